# A Service's full address means that Service wherever it stands, as in a settings file that a generator reads:
#   "modelUrl": "http://oracle-api.oracle.svc.cluster.local:8080/v1"
version: 1

types:
  FullAddress:
    files: '*.json'
    at: '**'
    duplicates: allow
    pattern: '(?<![\w}$-])(?<name>[a-z0-9-]+)\.(?<namespace>[a-z0-9-]+)\.svc(?![\w-])'
    attributes:
      name: {}
      namespace: {}
    places:
      - {}
      - {files: ['*.env', .env, '.env.*', env, '*.properties'], syntax: text, at: '[]'}

links:
  service-address-in-file:
    from: FullAddress
    to: Resource
    inferred: true
    target: self.kind = 'Service' and self.group = '' and self.name <> 'kubernetes'
    match: {name: name}
    agree: {namespace: namespace}
    many: true
    thin: true
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no Service answers to the host "{self.name}"
    reason: A settings file that still holds the old address of a Service cannot reach it.
