# Charts and operators make resources that no file shows. A reference that the change writes may name one of those,
# and so may any reference once the change adds the chart, or drops a route that a chart can make.
version: 1
placeholders: ['${', '{{', '$(', 'ENC[']

types:
  # A custom resource that an operator may turn into others. Those that only route, watch or fetch make none.
  Operand:
    in: Resource
    when: >-
      self.group.matches('(?!(.*\.)?(k8s\.io|fluxcd\.io|istio\.io|external-secrets\.io)$|cert-manager\.io$|traefik\.).*\..*')
      and not self.kind.matches('.*(Monitor|Rule|Policy|Route|Dashboard|Secret|Project|Application|ApplicationSet)')
    attributes:
      name: {path: null, fallback: Resource.name}
      namespace: {path: null, fallback: Resource.namespace}
  # A resource that a release's values spell out, as under rawResources or extraObjects. The chart may choose its name.
  ValuesObject:
    in: Resource
    when: self.kind = 'HelmRelease'
    at: ['spec.values.*[]', spec.values.*.*]
    where: self.apiVersion <> null and (self.spec <> null or self.metadata <> null)
    attributes:
      kind: {fixed: true}
  # The cluster fills in the keys of this Secret.
  TokenRequest:
    in: Resource
    when: self.kind = 'Secret'
    where: self.type = 'kubernetes.io/service-account-token'
  IssuerRequest:
    in: Resource
    when: self.kind = 'Ingress'
    at: metadata.annotations.{"cert-manager.io/issuer","cert-manager.io/cluster-issuer","kubernetes.io/tls-acme"}
  # Argo CD and Flux make the Namespace that they install into, when they are asked to.
  MadeNamespace:
    attributes:
      name: {path: ., fixed: true, mentions: none}
    places:
      - {in: NamespaceRequest, at: [destination.namespace, targetNamespace]}
  NamespaceRequest:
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
  namespace-maker:
    {from: NamespaceName, to: MadeNamespace, match: {name: name}, units: cross, check: false, as: makers, many: true}
  # The accounts that this repository keeps in the namespace of a binding's new subject.
  subject-neighbour:
    from: Reference
    to: Resource
    when: >-
      self.kind = 'ServiceAccount' and self.name@pre = null and self.namespace <> null
      and self.enclosing(Resource).kind.endsWith('RoleBinding')
    match: {kind: kind}
    agree: {namespace: namespace}
    units: cross
    check: false
    as: fellowAccounts
    many: true
  reference-operand:
    {from: Reference, to: Operand, agree: {namespace: namespace}, guess: folder, check: false, as: operands, many: true}
  reference-unnamed-target:
    {from: Reference, to: Resource, match: {kind: kind}, target: self.name = null, units: cross, check: false,
     as: unnamedTargets, many: true}
  reference-unnamed-neighbour:
    {from: Reference, to: Resource, match: {kind: kind}, target: self.name = null, guess: never, check: false,
     as: unnamedNeighbours, many: true}
  reference-namesake-release:
    from: Reference
    to: Release
    match: {firstWord: firstWord}
    agree: {namespace: namespace}
    units: cross
    check: false
    as: namesakeReleases
    many: true
  # The files of what may make the target:
  #   the release cilium, for the ConfigMap cilium-dashboard, and for any Service beside it, such as hubble-ui;
  #   the OpenTelemetryCollector events, for the ServiceAccount events-collector;
  #   any release, for the ConfigMap of a GrafanaDashboard, as charts ship those.
  # Nothing makes its own input.
  reference-maker:
    from: Reference
    to: File
    when: >-
      (self.name@pre = null or self.name@pre <> self.name or self.kind.endsWith('Route')
        or self.namesakeReleases->exists(release | release.name@pre = null))
      and self.kind.matches('ConfigMap|Secret|Service|ServiceAccount|PersistentVolumeClaim|(Cluster)?Role|Deployment|.*Set|.*Class|(HTTP|GRPC)Route')
    within: >-
      let own = self.enclosing(Resource) in
      Set{Release.allInstances()->select(release | own.kind = 'GrafanaDashboard').enclosing(File),
          Set{self.namesakeReleases, self.releases->select(release | Set{'Service', 'ServiceAccount'}->includes(self.kind))}
            ->select(release | release.enclosing(Resource) = null or release.enclosing(Resource) <> own).enclosing(File),
          self.operands->select(operand | operand.enclosing(Resource) <> own and operand.name <> null
            and ('-' + self.name + '-').indexOf('-' + operand.name + '-') > 0).enclosing(File)}
    check: false
    as: madeIn
    many: true
