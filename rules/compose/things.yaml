# What people call the things of this pack, as in `knockon refs service/cart`.
version: 1

things:
  - {type: Service, kind: service, name: name, aliases: {svc: service}}
  - {type: Definition, kind-from: kind, name: name}
  - {type: Variable, kind: variable, name: name, minor: true, aliases: {env: variable}}
