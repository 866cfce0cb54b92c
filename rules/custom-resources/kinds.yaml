# References that no rule lists, but that say their kind. They count only where they resolved in the base.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

extend:
  Resource:
    attributes:
      kindEnd: {path: kind, pattern: '[A-Z][a-z0-9]*$', fixed: true, case: ignore}

  # These have no `kind`, so the rules for listed fields pass over them. A field that is listed is found there first.
  Reference:
    in: Resource
    attributes:
      # What the key says: "issuer" for issuerName, issuerRef and targetIssuer.name. A database, a user or a bucket
      # has a name of its own, which need not be that of its resource.
      keyKind:
        path: null
        pattern: >-
          (?x) ^ (?! (?:.*[a-z](?=[A-Z]))?
                     (?i: database|datasource|schema|table|user|role|group|host|domain|zone|bucket|topic|queue|stream
                        | job|node|file|folder|image|app|application ) (?:Name)?$ )
          (?: (?:source|target|default|existing|parent|owner|tls|ca|auth|credentials?) (?!Name$|Refs?$) (?=[A-Z]) )?
          (?<keyKind>\w+?) (?:Name|Refs?)? $
        fixed: true
      # Its last word: "Store" for objectStoreName.
      keyEnd: {path: null, pattern: '(?<keyEnd>(?:^|[A-Z])[a-z0-9]+?)(?:Name|Refs?)?$', fixed: true, case: ignore}
      saidKind: {path: null, fallback: keyKind, fixed: true, case: ignore}
      # The kind without a namespace that may be meant.
      clusterKind:
        compute: >-
          if self.saidKind.matches('[Cc]luster[A-Z].*|.*Class') then self.saidKind else 'Cluster' + self.keyKind endif
        fixed: true
        case: ignore
      ownGroup: {path: null, fallback: Resource.group, fixed: true}
    # Kubernetes' own kinds have few such fields, and the targets of Flux's and Argo CD's patches lie in what they deploy.
    when: >-
      self.group.matches('.*\..*') and not Set{'apiextensions.k8s.io', 'rbac.authorization.k8s.io', 'networking.k8s.io',
        'admissionregistration.k8s.io', 'kustomize.toolkit.fluxcd.io', 'helm.toolkit.fluxcd.io'}->includes(self.group)
      and not (self.group = 'argoproj.io' and self.kind.startsWith('Application'))
    places:
      - &stated
        at: '*.**'
        where: self.kind.size() > 0 and self.name <> null
        paths: {kind: null, saidKind: kind, group: apiGroup}
      - {<<: *stated, when: self.kind = 'HelmRelease', at: spec.values.**}
      - {<<: *stated, when: null, at: 'metadata.ownerReferences[]'}
      - {<<: *stated, when: self.kind = 'IngressClass', at: spec.parameters}
      - {<<: *stated, when: self.kind = 'Ingress', at: [spec.defaultBackend.resource, 'spec.rules[].http.paths[].backend.resource']}
      - {<<: *stated, when: self.kind = 'HorizontalPodAutoscaler', at: 'spec.metrics[].object.describedObject'}
      - {<<: *stated, when: self.kind = 'StatefulSet', at: 'spec.volumeClaimTemplates[].spec.{dataSource,dataSourceRef}'}

      - {at: 'spec.**.*', where: &named self.kind = null and self.name <> null, paths: {kind: null, keyKind: $key, keyEnd: $key}}
      - {at: 'spec.**.*Refs[]', where: *named, paths: {kind: null, keyKind: ../$key, keyEnd: ../$key}}
      - &bare
        at: ['spec.**.*Name', 'spec.**.*Ref']
        where: self.size() > 0
        paths: {name: ., kind: null, keyKind: $key, keyEnd: $key, namespace: ../namespace}
      - {<<: *bare, when: self.kind = 'HelmRelease', at: 'spec.values.**.*Name', set: {optional: true}}
      - {when: self.kind = 'HelmRelease', at: 'spec.values.**.*Ref', where: *named, paths: {kind: null, keyKind: $key, keyEnd: $key},
         set: {optional: true}}

links:
  said-kind:
    <<: &by-kind
      from: Reference
      to: Resource
      agree: {namespace: namespace, group: group}
      units: cross
      many: true
      # Secrets and classes often live outside the repository, and a chart may take over what is named after it.
      optional: >-
        self.optional or self.saidKind.matches('[Ss]ecret|.*Class')
        or self.releases->exists(release | self.name.startsWith(release.name))
      unresolved: {new: ignore, redirected: ignore}
      message: the {self.saidKind} "{self.name}" is not defined
    # A Cluster's own clusterName is no reference to itself.
    when: >-
      not self.saidKind.matches('[Cc]luster[A-Z].*|.*Class') and (self.keyKind = null
      or self.name <> self.enclosing(Resource).name or not self.enclosing(Resource).kind.matches('(?i).*' + self.keyEnd))
    match: {name: name, saidKind: kind}
    as: saidResources
    reason: A field that gives a kind and a name, or whose key says the kind as cluster.name does, leads nowhere once that resource is gone.
  said-cluster-kind:
    <<: *by-kind
    when: >-
      self.clusterKind <> null and self.saidResources->isEmpty() and (self.keyKind = null
      or self.name <> self.enclosing(Resource).name or not self.enclosing(Resource).kind.matches('(?i).*' + self.keyEnd))
    match: {name: name, clusterKind: kind}
    agree: {group: group}
    as: saidClusterResources
    reason: The same holds for a kind without a namespace, such as the ClusterIssuer of an issuerName.
  said-kind-end:
    <<: *by-kind
    when: >-
      self.keyKind <> null and self.saidResources->isEmpty() and self.saidClusterResources->isEmpty()
      and (self.name <> self.enclosing(Resource).name or not self.enclosing(Resource).kind.matches('(?i).*' + self.keyEnd))
    match: {name: name, keyEnd: kindEnd, ownGroup: group}
    agree: {namespace: namespace}
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    reason: Within one API group, a key often gives only the end of a kind, as poolName does for a CephBlockPool.
