# A component that no kustomization lists has nothing to patch yet, and is checked against what lies nearest.
version: 1
requires: [kubernetes]

links:
  unused-component-patch:
    from: Resource
    to: Resource
    when: >-
      self.enclosing(Patch) <> null and self.enclosing(Patch).nested(Target)->isEmpty()
      and self.enclosing(Kustomization).kind = 'Component' and self.enclosing(File).kustomizePaths->isEmpty()
    target: self.enclosing(Patch) = null
    match: {name: name, kind: kind}
    units: ignore
    many: true
    thin: true
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: this component patches the {self.kind} "{self.name}", which is no longer there
    reason: A component that is switched off fails to build once it is switched on.
