# Values that two objects, or two parts of one, must have in common.
version: 1
placeholders: ['{{', '$(', 'ENC[']

types:
  IngressHost:
    in: Resource
    when: &ingress self.kind = 'Ingress'
    at: spec.rules[]
    attributes:
      host: {}
  TlsHost:
    noun: TLS host
    in: Resource
    when: *ingress
    at: spec.tls[].hosts[]
    attributes:
      host: {path: .}

  EndpointPort:
    in: Reference
    when: self.enclosing(Resource).kind.startsWith('Endpoint') and self.kind = 'Service'
    at: ['../../subsets[].ports[]', '../../../ports[]']
    attributes:
      name: {}

  # A volume that is made by hand and its claim must give one class, which need not exist.
  StaticVolume:
    noun: PersistentVolume
    in: Resource
    when: self.kind = 'PersistentVolume'
    at: spec
    attributes:
      class: {path: storageClassName}
  StaticClaim:
    noun: PersistentVolumeClaim
    in: Resource
    when: self.kind = 'PersistentVolumeClaim'
    at: spec
    attributes:
      class: {path: storageClassName}
      volume: {path: volumeName}

  BindingNamespace:
    noun: namespace
    in: Resource
    when: self.kind = 'RoleBinding'
    where: self.roleRef.kind = 'ClusterRole'
    attributes:
      namespace: {path: null, fallback: Resource.namespace}

  # A Role that becomes a ClusterRole, or the like, stays what it is.
  KindOfObject:
    noun: kind
    key: [name, family]
    attributes:
      name: {path: metadata.name, mentions: none}
      family: {path: null, fixed: true}
      namespace: {path: metadata.namespace}
      kind: {}
    places:
      - {where: self.kind = 'Role' or self.kind = 'ClusterRole', set: {family: Role}}
      - {where: self.kind = 'Issuer' or self.kind = 'ClusterIssuer', set: {family: Issuer}}
      - {where: self.kind = 'SecretStore' or self.kind = 'ClusterSecretStore', set: {family: SecretStore}}
  NamedKind:
    noun: kind
    in: Reference
    when: Set{'Role', 'Issuer', 'SecretStore'}->includes(self.kind)
    where: self.kind <> null
    attributes:
      kind: {}
      name: {path: null, fallback: Reference.name}
      family: {path: null, fallback: Reference.kind}
      namespace: {path: null, fallback: Reference.namespace}

extend:
  Reference:
    in: Resource
    paths: {name: .}
    set: {kind: Service, optional: true}
    places:
      - {when: self.kind = 'Endpoints' and self.group = '', at: metadata.name}
      - {when: self.kind = 'EndpointSlice', at: 'metadata.labels."kubernetes.io/service-name"'}

definitions:
  TlsHost:
    covers(host): self.host = host or self.host.startsWith('*.') and self.host = host.replaceAll('^[^.]*', '*')
    othersCover(host): self.enclosing(Resource).nested(TlsHost)->exists(other | other <> self and other.covers(host))
  StaticClaim:
    namedVolumes(): self.enclosing(Resource).nested(Reference)->select(kind = 'PersistentVolume').clusterObjects
    hasClassObject(): self.enclosing(Resource).nested(Reference)->select(kind = 'StorageClass').clusterObjects->notEmpty()
  Reference:
    namesKindThatChanged(): self.nested(NamedKind).namesakes->exists(own | own.kind <> self.kind and own.kind@pre = self.kind)
    roleBindings(): self.enclosing(Resource).clusterUsers.enclosing(Resource)
    # A ClusterRole's resourceNames mean what is in the namespaces of its RoleBindings.
    isGrantedInSomeNamespaces(): >-
      self.enclosing(Grant) <> null and self.enclosing(Resource).kind = 'ClusterRole' and self.kind <> 'PersistentVolume'
      and self.roleBindings()->notEmpty() and self.roleBindings()->forAll(kind = 'RoleBinding' and namespace <> null)

links:
  binding-neighbour:
    {from: BindingNamespace, to: Resource, match: {namespace: namespace}, target: self.kind = 'ConfigMap' or self.kind = 'Secret',
     check: false, as: neighbours, many: true}
  granted-name:
    from: Reference
    to: Resource
    when: self.isGrantedInSomeNamespaces()
    match: {name: name, kind: kind}
    within: self.roleBindings().nested(BindingNamespace).neighbours
    optional: true
    message: no namespace in which this role is bound has the {self.kind} "{self.name}" any more
    reason: A role that lists the old name no longer grants access to the object.
  tls-host:
    from: TlsHost
    to: IngressHost
    when: self.enclosing(Resource).nested(IngressHost)->exists(rule | not self.othersCover(rule.host))
    match: {host: host}
    within: Resource
    as: rules
    many: true
    optional: true
    thin: self.rules->exists(rule | self.othersCover(rule.host))
    message: no rule of Ingress "{self.enclosing(Resource).name}" has the host "{self.host}" any more
    reason: A host that no TLS entry lists is served without its certificate.
  endpoint-port:
    from: EndpointPort
    to: ServicePort
    match: {name: name}
    within: self.enclosing(Reference).services
    unresolved: {new: ignore, deleted: ignore, redirected: warning}
    message: Service "{self.enclosing(Reference).name}" has no port "{self.name}"
    reason: A Service sends traffic only to the endpoints' port that has the name of its own.
  volume-class:
    from: StaticClaim
    to: StaticVolume
    when: self.volume <> null and not self.hasClassObject()
    match: {class: class}
    within: self.namedVolumes()
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: the claim "{self.enclosing(Resource).name}" asks for the class "{self.class}", which its volume does not have
    reason: A claim stays pending when the volume that it names has another class.
  volume-class-beside:
    from: StaticClaim
    to: StaticVolume
    when: self.volume = null and not self.hasClassObject()
    match: {class: class}
    within: File
    optional: true
    message: no volume beside the claim "{self.enclosing(Resource).name}" has the class "{self.class}" any more
    reason: Without a StorageClass of that name, a claim binds only to a volume that gives its class.
  named-object:
    {from: NamedKind, to: KindOfObject, match: {name: name, family: family}, agree: {namespace: namespace}, units: cross,
     check: false, as: namesakes, many: true}
  object-kind:
    from: NamedKind
    to: KindOfObject
    match: {kind: kind}
    within: self.namesakes
    optional: true
    message: '"{self.enclosing(Reference).name}" is no longer a {self.kind}'
    reason: A reference that gives the old kind of an object leads nowhere.
