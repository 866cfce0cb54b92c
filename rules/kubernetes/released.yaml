# Navigations that users' rule files may rely on. No built-in rule does.
version: 1

definitions:
  Reference:
    namesKindThatChartsMake(): >-
      self.kind.matches('ConfigMap|Secret|Service|ServiceAccount|PersistentVolumeClaim|(Cluster)?Role|Deployment|.*Set|.*Class|Gateway|(HTTP|GRPC)Route|Certificate')
    hasNewNamespace(): self.namespace <> null and self.namespace@pre <> null and self.namespace@pre <> self.namespace
    mayHaveNewTarget(): >-
      self.name@pre = null or self.name@pre <> self.name or self.kind.endsWith('Route')
      or self.kind = 'ServiceAccount' and self.hasNewNamespace()
    mayHaveNewMaker(): >-
      self.namesakeReleases->exists(release | release.name@pre = null)
      or self.enclosing(File).nested(ValuesObject)->exists(object | object.kind@pre = null)
    spelledOutObjects(): self.enclosing(File).nested(ValuesObject)->select(object | object.kind <> null and object.kind.endsWith(self.kind))
    isClassOf(release): self.kind = 'StorageClass' and release.name <> null and ('-' + release.name + '-').indexOf('-' + self.firstWord + '-') > 0
    shippingReleases(): >-
      let own = self.enclosing(Resource) in
      Release.allInstances()->select(release | own <> null and own.kind = 'GrafanaDashboard' or self.isClassOf(release))
    possibleReleases(): Set{self.namesakeReleases, self.releases->select(release | Set{'Service', 'ServiceAccount'}->includes(self.kind))}
    neighbouringReleases(): >-
      self.possibleReleases()->select(release | release.enclosing(Resource) = null or release.enclosing(Resource) <> self.enclosing(Resource))
    holdsWord(word): word <> null and ('-' + self.name + '-').indexOf('-' + word + '-') > 0
    namedOperands(): >-
      Set{self.operands, self.namesakeOperands}->select(operand | operand.enclosing(Resource) <> self.enclosing(Resource) and self.holdsWord(operand.name))

links:
  namespace-maker:
    {from: NamespaceName, to: MadeNamespace, match: {name: name}, units: cross, check: false, as: makers, many: true}
  reference-delivery:
    {from: Reference, to: Delivery, match: {name: name, kind: kind}, units: ignore, check: false, as: deliveries, many: true}
  reference-certificate:
    {from: Reference, to: ServingCertificate, when: self.kind = 'Secret', match: {name: name}, units: cross, check: false,
     as: servingCertificates, many: true}
  reference-operand:
    {from: Reference, to: Operand, agree: {namespace: namespace}, guess: folder, check: false, as: operands, many: true}
  reference-namesake-operand:
    {from: Reference, to: Operand, match: {name: name}, agree: {namespace: namespace}, guess: folder, check: false,
     as: namesakeOperands, many: true}
  reference-named-switch:
    {from: Reference, to: NamedSwitch, match: {name: name}, units: ignore, check: false, as: namedSwitches, many: true}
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
  #   any release, for the ConfigMap of a GrafanaDashboard, as charts ship those;
  #   the release rook-ceph-cluster, for the StorageClass ceph-block;
  #   the chart, for a reference among its templates;
  #   values that now spell out a resource of that kind, or an ExternalSecret for a Secret.
  # Nothing makes its own input.
  reference-maker:
    from: Reference
    to: File
    when: self.namesKindThatChartsMake() and (self.mayHaveNewTarget() or self.mayHaveNewMaker())
    within: >-
      Set{self.chartHomes.enclosing(File), self.spelledOutObjects().enclosing(File), self.shippingReleases().enclosing(File),
          self.neighbouringReleases().enclosing(File), self.namedOperands().enclosing(File)}
    check: false
    as: madeIn
    many: true
