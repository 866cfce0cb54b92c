# What people call the things of this pack, as in `knockon refs service/cart`.
version: 1

things:
  - {type: Service, kind: service, name: name, aliases: {svc: service}, awaited: ['services.*.depends_on[]', services.*.depends_on.*],
     valid: &name {pattern: '^[-.\w]+$', expected: 'letters, digits, dashes, dots and underscores'}}
  - {type: Definition, kind-from: kind, name: name, valid: *name}
  - {type: Variable, kind: variable, name: name, minor: true, interface: true, aliases: {env: variable}}
