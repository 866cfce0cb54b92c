# Which routes a Gateway's listener admits.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  AllowedNamespaces:
    in: Listener
    attributes:
      from: {path: allowedRoutes.namespaces.from, default: Same}
  RouteParent:
    in: Reference
    when: self.kind = 'Gateway' and self.enclosing(Resource).group = 'gateway.networking.k8s.io'
    attributes:
      routeNamespace: {path: null, fallback: Resource.namespace, deployed: true}
      gatewayNamespace: {path: namespace}
      section: {path: sectionName}

extend:
  Selector:
    in: AllowedNamespaces
    when: self.from = 'Selector'
    at: allowedRoutes.namespaces.selector
    set: {selects: routeNamespaces}

definitions:
  RouteParent:
    listeners(): >-
      self.enclosing(Reference).resources.nested(Listener)->select(own | self.section = null or own.name = self.section)

links:
  listener-namespaces:
    from: Selector
    to: Resource
    when: self.selects = 'routeNamespaces'
    select: {terms: Term, labels: Label}
    target: self.kind = 'Namespace'
    units: cross
    # The label may have changed in order to shut its routes out.
    thin: true
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the listener "{self.enclosing(Listener).name}" selects no Namespace
    reason: A listener accepts no route from a Namespace that its selector does not match.

constraints:
  listener-admits:
    context: RouteParent
    severity: warning
    inv: >-
      self.routeNamespace <> self.gatewayNamespace and self.listeners()->notEmpty()
      implies self.listeners().nested(AllowedNamespaces)->exists(from <> 'Same')
    message: >-
      Gateway "{self.enclosing(Reference).name}" admits routes only from its own namespace, and this one is in
      "{self.routeNamespace}"
    reason: A route from another namespace is not accepted unless the listener's allowedRoutes admit it.
