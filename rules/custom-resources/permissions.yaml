# Lists that permit a reference: a ReferenceGrant's namespaces, and an AppProject's destinations.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # A route's backend, or a listener's certificate, in another namespace.
  ForeignReference:
    noun: reference
    in: Reference
    when: >-
      self.enclosing(Resource).group = 'gateway.networking.k8s.io' and (self.kind = 'Service' or self.kind = 'Secret')
      and self.namespace <> self.enclosing(Resource).namespace
    attributes:
      fromNamespace: {compute: self.enclosing(Resource).namespace, fixed: true}
      fromKind: {compute: self.enclosing(Resource).kind, fixed: true}
      toNamespace: {path: null, fallback: Reference.namespace, fixed: true}
  GrantedSource:
    noun: grant
    in: Resource
    when: self.kind = 'ReferenceGrant'
    at: spec.from[]
    attributes:
      fromNamespace: {path: namespace}
      fromKind: {path: kind}
      toNamespace: {path: null, fallback: Resource.namespace}

  ApplicationDestination:
    in: Resource
    when: self.kind = 'Application' and self.group = 'argoproj.io'
    at: spec.destination
    attributes:
      namespace: {}
  ProjectDestination:
    in: Resource
    when: self.kind = 'AppProject'
    at: spec.destinations[]
    attributes:
      namespace: {}

definitions:
  ApplicationDestination:
    projects(): self.enclosing(Resource).nested(Reference)->select(kind = 'AppProject').resources
  ProjectDestination:
    mayAllow(wanted): self.namespace = null or self.namespace = wanted or self.namespace.matches('.*[*?!\\[{].*')

links:
  reference-grant:
    from: ForeignReference
    to: GrantedSource
    match: {fromNamespace: fromNamespace, fromKind: fromKind}
    agree: {toNamespace: toNamespace}
    units: cross
    severity: warning
    unresolved: {new: ignore}
    message: no ReferenceGrant lets a {self.fromKind} of "{self.fromNamespace}" name something in "{self.toNamespace}"
    reason: The Gateway API refuses a reference into another namespace unless a ReferenceGrant there permits it.

constraints:
  project-destination:
    context: ApplicationDestination
    inv: >-
      self.projects()->forAll(project | project.nested(ProjectDestination)->exists(own | own.mayAllow(self.namespace)))
    severity: warning
    message: the project of Application "{self.enclosing(Resource).name}" has no destination in the namespace "{self.namespace}"
    reason: Argo CD refuses an Application whose destination its AppProject does not list.
