# What people call the things of this pack, as in `knockon refs schema/Pet`.
# rules/kubernetes/things.yaml explains the keys under `unused`.
version: 1

things:
  - type: Component
    when: self.group.matches('schemas|definitions|\$defs')
    kind: schema
    name: name
    unused: &unreferenced
      # A description without operations is a library. A discriminator takes in each schema that is built on its own, and
      # one that nothing refers to lists the messages of a socket or a stream.
      when: >-
        self.enclosing(Description).isRoot and self.enclosing(File).nested(PathOperation)->notEmpty()
        and not self.group.startsWith('x-')
      where: self.allOf = null and self.discriminator = null
      reason: Nothing refers to these components, though a generated client may export them
  - {type: Component, when: self.group = 'parameters', kind: parameter, name: name, unused: *unreferenced}
  - {type: Component, when: self.group = 'responses', kind: response, name: name, unused: *unreferenced}
  - {type: Component, kind: component, name: name, unused: *unreferenced}
  - {type: Operation, kind: operation, name: id}
  - {type: Tag, kind: tag, name: name, minor: true}
  - {type: Scope, kind: scope, name: name, minor: true}
