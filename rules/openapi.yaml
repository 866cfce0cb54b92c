# OpenAPI 2 and 3. A description may be split over files that have no `openapi` key of their own.
version: 1
placeholders: ['{{']

types:
  Description:
    where: >-
      self.apiVersion = null and (self.openapi <> null or self.swagger <> null or self.paths <> null
      or self.components.schemas <> null or self.components.responses <> null or self.components.parameters <> null
      or self.definitions <> null)

  Component:
    in: Description
    key: [name, section]
    attributes:
      name: {path: $key, mentions: none}
      section: {path: ../$key, fixed: true}
    at: [components.*.*, '{definitions,parameters,responses,securityDefinitions}.*']

  Ref:
    in: File
    at: ['**.$ref', '**.discriminator.mapping.*']
    pattern: >-
      (?x) ^ (?!\w+://) (?<file>[^\#]+\.(?:yaml|yml|json))?
      (?: \#/ (?:components/)? (?<section>[A-Za-z]+) / (?<name>[^/~%]+) (?:/.*)? | (?<=yaml|yml|json) (?:\#.*)? ) $
    attributes:
      name: {}
      section: {fixed: true}
      file: {}

  # A discriminator may also name a schema without a path.
  SchemaName:
    in: Description
    at: '**.discriminator.mapping.*'
    pattern: '^(?<name>[\w-]+)$'
    attributes:
      name: {}

  Tag:
    in: Description
    at: tags[]
    key: name
    attributes:
      name: {}
  TagName:
    in: Description
    at: ['{paths,webhooks}.*.*.tags[]', 'x-tagGroups[].tags[]']
    attributes:
      name: {path: .}

  SchemeName:
    in: Description
    at: ['security[].*', '{paths,webhooks}.*.*.security[].*']
    attributes:
      name: {path: $key}

links:
  file:
    from: Ref
    path: {attribute: file, folders: false}
    as: document
    unresolved: {new: warning}
    message: the file "{self.file}" does not exist
    reason: A reference to a missing file makes the description invalid.
  ref:
    from: Ref
    to: Component
    when: Set{'schemas', 'responses', 'parameters', 'examples', 'requestBodies', 'headers', 'securitySchemes', 'links',
      'callbacks', 'pathItems', 'definitions'}->includes(self.section)
    match: {name: name, section: section}
    within: (if self.file = null then self.enclosing(File) else self.document endif).nested(Description)
    message: there is no "{self.name}" under {self.section}
    reason: A reference to a missing component makes the description invalid.
  discriminator:
    from: SchemaName
    to: Component
    match: {name: name}
    target: self.section = 'schemas'
    within: Description
    message: there is no schema "{self.name}"
    reason: A discriminator that maps to a missing schema breaks generated clients.
  tag:
    from: TagName
    to: Tag
    match: {name: name}
    within: Description
    # A tag need not be declared.
    unresolved: {new: ignore, deleted: ignore, redirected: warning}
    message: the tag "{self.name}" is not declared
    reason: An operation with the old tag falls out of its group in the documentation and in generated clients.
  security:
    from: SchemeName
    to: Component
    match: {name: name}
    target: self.section = 'securitySchemes' or self.section = 'securityDefinitions'
    within: Description
    optional: self.enclosing(Description).nested(Component)->isEmpty()
    message: there is no security scheme "{self.name}"
    reason: A requirement of a missing security scheme makes the description invalid.
