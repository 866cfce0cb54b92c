# What asks a chart, an operator or the cluster for a resource that no file shows. provided.yaml says which.
version: 1
placeholders: ['${', '{{', '$(', 'ENC[']

types:
  # A custom resource that an operator may turn into others. Those that only route, watch or fetch make none.
  Operand:
    noun: custom resource
    in: Resource
    when: >-
      self.group.matches('(?!(.*\.)?(k8s\.io|fluxcd\.io|istio\.io|external-secrets\.io)$|cert-manager\.io$|traefik\.).*\..*')
      and not self.kind.matches('.*(Monitor|Rule|Policy|Route|Dashboard|Secret|Project|Application|ApplicationSet)')
    attributes:
      name: {path: null, fallback: Resource.name}
      namespace: {path: null, fallback: Resource.namespace}
  # A resource that a release's values spell out, as under rawResources or extraObjects. The chart may choose its name.
  ValuesObject:
    noun: resource in values
    where: self.apiVersion.size() > 0 and self.kind.size() > 0 and (self.spec <> null or self.metadata <> null)
    places:
      - {in: Resource, when: self.kind = 'HelmRelease', at: ['spec.values.*[]', spec.values.*.*, spec.values.*.*.manifest]}
      - {in: Values, at: '**.{rawResources,extraObjects,extraManifests,extraResources,extraDeploy}.**'}
    attributes:
      kind: {fixed: true}
  # A part of a release's values that usually makes its chart render a resource of this kind.
  ValuesSwitch:
    noun: value
    key: name
    attributes:
      name: {path: $key, mentions: none}
      value: {path: ., mentions: none}
      kind: {path: null, fixed: true}
    places:
      - {in: Values, at: &account '{serviceAccount,serviceAccounts}.*', set: {kind: ServiceAccount}}
      - {in: ReleaseValues, at: *account, set: {kind: ServiceAccount}}
  # Values that switch on a resource and name it: gateway: {enabled: true, name: front-door}
  NamedSwitch:
    noun: value
    where: self.name.size() > 0 and (self.enabled = true or self.create = true)
    places:
      - {in: Values, at: '**'}
      - {in: ReleaseValues, at: '**'}
    attributes:
      name: {mentions: none}
      kind: {path: $key, fixed: true}
  # What a controller makes or copies, in namespaces that no file shows.
  Delivery:
    noun: generated resource
    in: Resource
    attributes:
      name: {path: null, fallback: Resource.name, mentions: none}
      kind: {path: null, fallback: Resource.kind, fixed: true}
    places:
      - when: self.kind = 'Secret' or self.kind = 'ConfigMap'
        at: [metadata.annotations, spec.secretTemplate.annotations, spec.template.metadata.annotations,
             spec.target.template.metadata.annotations]
        where: >-
          self._'reflector.v1.k8s.emberstack.com/reflection-auto-enabled' <> null or self._'kubed.appscode.com/sync' <> null
          or self._'replicator.v1.mittwald.de/replicate-to' <> null or self._'replicator.v1.mittwald.de/replicate-to-matching' <> null
      - {when: self.kind = 'Bundle' and self.group = 'trust.cert-manager.io', at: spec.target.configMap, set: {kind: ConfigMap}}
      - {when: self.kind = 'Bundle' and self.group = 'trust.cert-manager.io', at: spec.target.secret, set: {kind: Secret}}
      - {when: self.kind = 'ClusterSecret', set: {kind: Secret}}
      - {when: self.kind = 'ClusterExternalSecret', at: spec.externalSecretSpec.target.name, paths: {name: .}, set: {kind: Secret}}
      - {when: self.kind = 'ClusterExternalSecret', at: spec, paths: {name: externalSecretName}, set: {kind: Secret}}
      - {when: self.kind = 'FluxInstance', at: spec.sync, paths: {name: name, kind: kind}}
      - {when: self.kind = 'FluxInstance', at: spec.sync.name, paths: {name: .}, set: {kind: Kustomization}}
  ReleaseValues: {in: Resource, when: self.kind = 'HelmRelease', at: spec.values}
  # A plain file among a chart's templates is installed with all that the chart and its dependencies make.
  ChartHome: {noun: chart, files: Chart.yaml, duplicates: allow, attributes: {anywhere: {path: null}}}
  # Flux puts this in the place of a name such as ${APP}.
  Substitution:
    in: Resource
    when: self.group = 'kustomize.toolkit.fluxcd.io'
    at: spec.postBuild.substitute.*
    attributes:
      value: {path: .}
  # The cluster fills in the keys of this Secret.
  TokenRequest:
    in: Resource
    when: self.kind = 'Secret'
    where: self.type = 'kubernetes.io/service-account-token'
  # OpenShift puts a Service's certificate into a Secret of this name.
  ServingCertificate:
    in: Resource
    when: self.kind = 'Service'
    at: metadata.annotations.{"service.alpha.openshift.io/serving-cert-secret-name","service.beta.openshift.io/serving-cert-secret-name"}
    attributes:
      name: {path: ., mentions: none}
  IssuerRequest:
    noun: issuer annotation
    in: Resource
    when: self.kind = 'Ingress'
    at: metadata.annotations.{"cert-manager.io/issuer","cert-manager.io/cluster-issuer","kubernetes.io/tls-acme"}
  # Argo CD and Flux make the Namespace that they install into, when they are asked to. kustomize gives its
  # `namespace` as a name to any Namespace beneath.
  MadeNamespace:
    noun: namespace
    attributes:
      name: {path: ., mentions: none}
      isRenaming: {type: boolean, path: null, default: false}
      anywhere: {path: null}
    places:
      - {in: NamespaceRequest, at: [destination.namespace, targetNamespace]}
  NamespaceRequest:
    noun: namespace
    in: Resource
    places:
      - {when: self.kind = 'HelmRelease', at: spec, where: self.install.createNamespace = true}
      - {when: self.group = 'argoproj.io', at: [spec, spec.template.spec],
         where: "self.syncPolicy.syncOptions->includes('CreateNamespace=true')"}

extend:
  Reference:
    attributes:
      firstWord: &first-word {compute: "self.name.replaceAll('[-.].*', '')", fixed: true}
  Release:
    attributes:
      firstWord: *first-word

links:
  # One definition serves the whole cluster, whatever unit it comes with.
  namespace-namesake:
    {from: NamespaceName, to: Resource, match: {name: name}, target: self.kind = 'Namespace', units: ignore, check: false,
     as: namesakes, many: true}
  renamed-namespace:
    {from: MadeNamespace, to: Resource, when: self.isRenaming, beneath: true, target: self.kind = 'Namespace', guess: never,
     agree: {anywhere: name}, check: false, as: namespaces, many: true}
  reference-chart:
    from: Reference
    to: ChartHome
    when: self.enclosing(File).folder.matches('(.*/)?(templates|crds)(/.*)?')
    agree: {name: anywhere}
    guess: above
    check: false
    as: chartHomes
    many: true
  # The accounts that this repository keeps in the namespace of a binding's new subject.
  subject-neighbour: &accounts-in-namespace
    from: Reference
    to: Resource
    when: >-
      self.kind = 'ServiceAccount' and (self.name@pre = null or self.name@pre <> self.name) and self.namespace <> null
      and self.enclosing(Resource).kind.endsWith('RoleBinding')
    match: {kind: kind}
    agree: {namespace: namespace}
    units: cross
    check: false
    as: accountsInNamespace
    many: true
  # A release's values name what is in the namespace that it installs into, which need not be its own.
  reference-installed:
    from: Reference
    to: Resource
    when: let own = self.enclosing(Resource) in own.kind = 'HelmRelease' and own.nested(Release)->exists(namespace <> own.namespace)
    match: {name: name, kind: kind}
    target: self.namespace <> null
    units: cross
    check: false
    as: installedTargets
    many: true
  # What this repository keeps of the kind that a new route or autoscaler names: in that namespace, and anywhere.
  reference-same-kind: &same-kind-in-namespace
    <<: &same-kind
      from: Reference
      to: Resource
      when: >-
        Set{'Service', 'Deployment', 'StatefulSet', 'DaemonSet', 'Role'}->includes(self.kind)
        and (self.name@pre = null or self.name@pre <> self.name)
      match: {kind: kind}
      units: cross
      check: false
      many: true
    agree: {namespace: namespace}
    as: sameKindInNamespace
  reference-same-kind-anywhere: {<<: *same-kind, as: sameKindAnywhere}
  # The names under which these three were released.
  reference-fellow: {<<: *same-kind-in-namespace, as: fellows}
  reference-kindred: {<<: *same-kind, as: kindred}
  subject-fellow: {<<: *accounts-in-namespace, as: fellowAccounts}
  reference-switch:
    {from: Reference, to: ValuesSwitch, match: {kind: kind}, units: ignore, guess: folder, check: false, as: switches, many: true}
  reference-unnamed-target:
    {from: Reference, to: Resource, match: {kind: kind}, target: self.name = null, units: cross, check: false,
     as: unnamedTargets, many: true}
  reference-unnamed-neighbour:
    {from: Reference, to: Resource, match: {kind: kind}, target: self.name = null, guess: never, check: false,
     as: unnamedNeighbours, many: true}
