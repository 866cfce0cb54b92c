# What people call the things of this pack, as in `knockon refs schema/Pet`.
version: 1

things:
  - {type: Component, when: "self.group.matches('schemas|definitions|\\$defs')", kind: schema, name: name}
  - {type: Component, when: self.group = 'parameters', kind: parameter, name: name}
  - {type: Component, when: self.group = 'responses', kind: response, name: name}
  - {type: Component, kind: component, name: name}
  - {type: Operation, kind: operation, name: id}
  - {type: Tag, kind: tag, name: name, minor: true}
  - {type: Scope, kind: scope, name: name, minor: true}
