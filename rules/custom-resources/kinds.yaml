# References that no rule lists, but that say their kind. They count only where they resolved in the base.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  KindedName:
    noun: reference
    in: Resource
    attributes:
      name: {}
      namespace: {fallback: Resource.namespace}
      apiGroup: {path: apiVersion, pattern: '^[^/]*(?=/)', fixed: true}
      group: {path: apiGroup, fallback: apiGroup, fixed: true}
      ownGroup: {path: null, fallback: Resource.group, fixed: true}
      # What the key says: "issuer" for issuerName, issuerRef and targetIssuer.name. A database, a user or a bucket
      # has a name of its own, which need not be that of its resource.
      keyKind:
        path: $key
        pattern: >-
          (?x) ^ (?! (?:.*[a-z](?=[A-Z]))?
                     (?i: database|datasource|schema|table|user|role|group|host|domain|zone|bucket|topic|queue|stream
                        | job|node|file|folder|image|app|application|externalCluster ) (?:Name)?$ )
          (?: (?:source|target|default|existing|parent|owner|tls|ca|auth|credentials?) (?!Name$|Refs?$) (?=[A-Z]) )?
          (?<keyKind>\w+?) (?:Name|Refs?)? $
        fixed: true
      # Its last word: "Store" for objectStoreName.
      keyEnd: {path: $key, pattern: '(?<keyEnd>(?:^|[A-Z])[a-z0-9]+?)(?:Name|Refs?)?$', fixed: true, case: ignore}
      kind: {path: null, fallback: keyKind, fixed: true, case: ignore}
      # The kind without a namespace that may be meant.
      clusterKind:
        compute: if self.kind.matches('[Cc]luster[A-Z].*|.*Class') then self.kind else 'Cluster' + self.keyKind endif
        fixed: true
        case: ignore
      # A Cluster's own clusterName is no reference to itself.
      isOwnName:
        type: boolean
        compute: >-
          let own = self.enclosing(Resource) in
          self.keyKind <> null and self.name = own.name and own.kind.toLowerCase().endsWith(self.keyEnd.toLowerCase())
    when: not self.hasListedFields() and not self.deploysOthers() and not self.recordsItsSource()
    places:
      - &stated
        at: '*.**'
        except: ^/spec/(issuerRef|secretStoreRef)$
        where: self.kind.size() > 0 and self.name <> null
        paths: {kind: kind, keyKind: null, keyEnd: null}
      - {<<: *stated, when: &release self.kind = 'HelmRelease', at: spec.values.**}
      - {<<: *stated, when: null, at: 'metadata.ownerReferences[]'}
      - {<<: *stated, when: self.kind = 'IngressClass', at: spec.parameters}
      - {<<: *stated, when: self.kind = 'Ingress', at: [spec.defaultBackend.resource, 'spec.rules[].http.paths[].backend.resource']}
      - {<<: *stated, when: self.kind = 'HorizontalPodAutoscaler', at: 'spec.metrics[].object.describedObject'}
      - {<<: *stated, when: self.kind = 'StatefulSet', at: 'spec.volumeClaimTemplates[].spec.{dataSource,dataSourceRef}'}

      - {at: 'spec.**.*', where: &named self.kind = null and self.name <> null}
      - {at: 'spec.**.*Refs[]', where: *named, paths: {keyKind: ../$key, keyEnd: ../$key}}
      - &bare {at: ['spec.**.*Name', 'spec.**.*Ref'], where: self.size() > 0, paths: {name: ., namespace: ../namespace}}
      - {<<: *bare, when: *release, at: 'spec.values.**.*Name'}
      - {when: *release, at: 'spec.values.**.*Ref', where: *named}

      # A claim in Helm values outside a HelmRelease. Its namespace is a mapping here, and so unknown.
      - &claim
        in: Values
        when: null
        at: '**.{existingClaim,claimName}'
        paths: {name: ., namespace: .., keyKind: null, keyEnd: null}
        set: {kind: PersistentVolumeClaim}
      - <<: *claim
        in: Resource
        when: self.kind = 'Application'
        at: ['spec.source.helm.valuesObject.**.{existingClaim,claimName}', 'spec.sources[].helm.valuesObject.**.{existingClaim,claimName}']

extend:
  Resource:
    attributes:
      kindEnd: {path: kind, pattern: '[A-Z][a-z0-9]*$', fixed: true, case: ignore}

definitions:
  Resource:
    # The Kubernetes pack has the references of these groups.
    hasListedFields(): >-
      self.group.matches('|apps|batch|autoscaling|policy|extensions|(apiextensions|rbac\.authorization|networking|admissionregistration)\.k8s\.io')
    # The targets of its patches lie in what it deploys.
    deploysOthers(): >-
      self.group.matches('(kustomize|helm)\.toolkit\.fluxcd\.io') or self.group = 'argoproj.io' and self.kind.startsWith('Application')
    # It says where its data came from, and outlives that.
    recordsItsSource(): self.kind.matches('Volume(Group)?Snapshot(Content)?|.*Restore')
  KindedName:
    isOftenOutside(): self.kind.matches('[Ss]ecret|.*Class')
    isNamedAfterRelease(): >-
      self.releases->exists(release | self.name.startsWith(release.name))
      and self.kind.matches('(?i)ConfigMap|Service|ServiceAccount|(Cluster)?Role|Deployment|.*Set')
    # serviceAccountName in a release's values may well be one that its chart creates.
    mayBeMadeByValues(): >-
      self.enclosing(File).nested(ValuesObject)->exists(object | object.kind = self.kind)
      or self.keyKind <> null and self.enclosing(Resource).kind = 'HelmRelease'
    comesWithInstaller(): self.enclosing(Resource).kind = 'ClusterServiceVersion' or self.kind = 'GitRepository' and self.name = 'flux-system'

links:
  kinded-release:
    {from: KindedName, to: Release, agree: {namespace: namespace}, guess: folder, check: false, as: releases, many: true}
  said-kind:
    <<: &by-kind
      from: KindedName
      to: Resource
      inferred: true
      agree: {namespace: namespace, group: group}
      units: cross
      many: true
      optional: self.isOftenOutside() or self.isNamedAfterRelease() or self.mayBeMadeByValues() or self.comesWithInstaller()
      message: the {self.kind} "{self.name}" is not defined
    when: not self.isOwnName and not self.kind.matches('[Cc]luster[A-Z].*|.*Class')
    match: {name: name, kind: kind}
    as: resources
    reason: A field that gives a kind and a name, or whose key says the kind as cluster.name does, leads nowhere once that resource is gone.
  said-cluster-kind:
    <<: *by-kind
    when: not self.isOwnName and self.resources->isEmpty()
    match: {name: name, clusterKind: kind}
    agree: {group: group}
    as: clusterResources
    reason: A field such as issuerName may also name a resource without a namespace, such as a ClusterIssuer.
  said-kind-end:
    <<: *by-kind
    when: self.keyKind <> null and not self.isOwnName and self.resources->isEmpty() and self.clusterResources->isEmpty()
    match: {name: name, keyEnd: kindEnd, ownGroup: group}
    agree: {namespace: namespace}
    unresolved: {deleted: warning}
    reason: Within one API group, a key often gives only the end of a kind, as poolName does for a CephBlockPool.
