# OpenAPI 2 and 3. A description may be split over files that have no `openapi` key of their own.
version: 1
placeholders: ['{{', '${']

types:
  Description:
    noun: API description
    attributes:
      isRoot: {type: boolean, path: null, default: false}
      infoTitle: {path: info.title}
    places:
      - {where: self.openapi.size() > 0 or self.swagger.size() > 0, set: {isRoot: true}}
      - where: self.apiVersion = null and (self.hasComponents() or self.hasSchemaSection())

  # A file of bare components, as in `schemas.yaml#/Pet`.
  Library:
    noun: document
    where: self.apiVersion = null and self.openapi = null and self.swagger = null and self->exists(entry | entry.isComponent())

  # A JSON Schema with an $id resolves its references against that, not against its path.
  Identifier: {noun: $id, at: $id}

  # A bundle gives each of its schemas an $id, and "#" then means that schema.
  InnerIdentifier: {noun: $id, at: '*.**.$id', pattern: '^[^#].*'}
  Dialect: {noun: $schema, at: $schema}

  Component:
    in: Description
    key: [name, section]
    attributes:
      name: {path: $key, mentions: none}
      prefix: {path: null, default: ''}
      group: {path: ../$key}
      section: {fixed: true, compute: self.prefix + self.group}
      # A fixed string does not count towards the likeness that makes a rename.
      type: {fixed: true}
    places:
      - {at: [components.*.*, components.$ref], set: {prefix: components/}}
      - {at: '{definitions,$defs,schemas,parameters,responses,securityDefinitions}.*'}
  Entry:
    in: Library
    at: '*'
    key: name
    attributes:
      name: {path: $key}
      type: {fixed: true}
  Property:
    in: Component
    at: properties.*
    key: name
    attributes:
      name: {path: $key}
      type: {fixed: true}

  # References have keys, so that they are still recognised when a path or a schema around them is renamed.
  Ref:
    noun: $ref
    at: ['**.$ref', '**.discriminator.mapping.*', '**.discriminator.defaultMapping', '**.links.*.operationRef']
    # What stands under `example: {$ref: x}` is data, but `properties: {example: {$ref: x}}` names a property.
    except: &data >-
      (?x) ^ (?> / (?: properties|patternProperties|dependentSchemas|dependencies|definitions|\$defs|schemas|responses
                     |parameters|headers|requestBodies|callbacks|links|encoding|mapping|pathItems|webhooks ) / [^/]*
               | / [^/]* )*?
      (?: / (?:example|x-example|const|enum) / | (?!^) /default/
        | / (?:examples|x-examples) / (?: -/ | [^/]*~1 | [^/]*/[^/]*/ ) )
    pattern: >-
      (?x) ^ (?=.) (?<file>[^\#%:]+\.(?:yaml|yml|json|md))? (?: (?=(?<fragment>\#/.*)) )?
      (?: \#/ (?<section>components/[A-Za-z]+|definitions|\$defs|schemas|parameters|responses) / (?<name>[^/~%]+)
            (?: /properties/(?<property>[^/~%]+) )? (?:/.*)?
        | \#/ (?<entry>[^/~%]+) (?:/.*)?
        | (?:\#.*)? ) $
    key: [name, section, property, entry, file, fragment]
    attributes:
      name: {mentions: none}
      section: {fixed: true}
      property: {}
      entry: {}
      file: {}
      fragment: {}

  # A discriminator may also name a schema without a path.
  SchemaName:
    in: Description
    at: ['**.discriminator.mapping.*', '**.discriminator.defaultMapping']
    except: *data
    pattern: '^(?<name>[\w-]+)$'
    key: name
    attributes:
      name: {}

  Operation:
    in: Description
    at: ['{paths,webhooks}.*.*', components.pathItems.*.*]
    where: self.operationId.size() > 0
    key: id
    attributes:
      id: {path: operationId}
  OperationName:
    in: Description
    at: ['**.responses.*.links.*.operationId', components.links.*.operationId]
    key: id
    attributes:
      id: {path: .}

  Tag:
    in: Description
    at: tags[]
    key: name
    attributes:
      name: {}
  TagName:
    noun: tag
    key: name
    attributes:
      name: {path: ., mentions: none}
    places:
      - in: Description
        at: ['{paths,webhooks}.*.*.tags[]', 'components.pathItems.*.*.tags[]', 'x-tagGroups[].tags[]', 'tags[].parent']
      # A file may hold just one path item.
      - {at: '{get,put,post,delete,patch,head,options}.tags[]'}

  SchemeName:
    noun: security scheme
    key: name
    attributes:
      name: {path: $key, pattern: '^[\w.-]+$', mentions: none}
    places:
      - in: Description
        at: ['security[].*', '{paths,webhooks}.*.*.security[].*', 'components.pathItems.*.*.security[].*']
      - {at: '{get,put,post,delete,patch,head,options}.security[].*'}
  Scope:
    at: [flows.*.scopes.*, scopes.*]
    places:
      - {in: [Component, SchemeEntry, SchemeFile]}
    key: name
    attributes:
      name: {path: $key}
  # A security scheme that is written elsewhere: as a file, at the top of one, or among its components.
  SchemeFile: {noun: security scheme, where: self.type = 'oauth2', duplicates: allow}
  SchemeEntry:
    noun: security scheme
    duplicates: allow
    files: '*.{yaml,yml,json}'
    at: '*'
    where: self.type = 'oauth2'
    attributes:
      name: {path: $key}
  SchemeRef:
    noun: $ref
    in: Component
    when: self.holdsSchemes()
    at: $ref
    pattern: '^(?=.)(?<file>[^#%:]+\.(?:yaml|yml|json))?(?:#/(?:.*/)?(?<name>[^/~%]+))?$'
    attributes:
      file: {}
      name: {}
  ScopeName:
    noun: scope
    in: SchemeName
    at: '[]'
    attributes:
      name: {path: .}

definitions:
  raw:
    hasComponents(): >-
      self.components.schemas <> null or self.components.responses <> null or self.components.parameters <> null
      or self.components.securitySchemes <> null
    hasSchemaSection(): self.definitions <> null or self._'$defs' <> null or self.schemas <> null
    isComponent(): >-
      self.type.matches('object|array|string|integer|number|boolean') or self._'in'.size() > 0
      or self.description.size() > 0 and (self.content <> null or self.allOf <> null)
  Component:
    holdsSchemes(): self.group = 'securitySchemes' or self.group = 'securityDefinitions'
    scopes(): Set{self.nested(Scope), self.nested(SchemeRef).scopes()}->select(scope | scope <> null)
  SchemeRef:
    targetFile(): if self.file = null then self.enclosing(File) else self.document endif
    scopes(): >-
      if self.name = null then Set{self.targetFile().nested(SchemeFile).nested(Scope)}
      else self.targetFile().nested(Scope)->select(scope | scope.belongsTo(self.name))->asSet() endif
  Scope:
    belongsTo(wanted): >-
      Sequence{self.enclosing(Component).name, self.enclosing(SchemeEntry).name}->exists(known | known <> null and known = wanted)
  File:
    isRoot(): self.nested(Description)->exists(isRoot)
    # A piece may have an `openapi` key, but it gives itself away by names that dangle.
    hadDanglingNames(): >-
      self.nested@pre(Ref)->select(old | old.file@pre = null and old.name@pre <> null and old.pointee@pre = null)
        ->collect(old | old.name@pre)->asSet()->size() > 1
    isStray(): >-
      self.refs->isEmpty() and self.nested(Description)->isEmpty() and self.nested(Dialect)->isEmpty()
      and Description.allInstances()->exists(isRoot)
  Ref:
    own(): self.enclosing(File)
    targetFile(): if self.file = null then self.own() else self.document endif
    isNew(): self.name@pre = null or self.name@pre <> self.name
    isDefinedElsewhere(): Component.allInstances()->exists(other | other.name = self.name and other.section = self.section)
    hasNamesake(): Component.allInstances()->exists(other | other.name = self.name)
    isInPiece(): >-
      (self.isNew() or self.isDefinedElsewhere()) and self.own().hadDanglingNames()
      or self.isNew() and self.isDefinedElsewhere() and self.own().nested(Description)->forAll(infoTitle = null)
    # Some tools paste the pieces together before they resolve anything.
    mayNameAnotherPiece(): not self.own().isRoot() and self.hasNamesake() or self.isInPiece()
    # In a piece, "#" may mean the description that it is pasted into, or a schema somewhere inside the piece.
    mayStartElsewhere(): >-
      not self.own().isRoot() and self.own().nested(Dialect)->isEmpty()
      and (self.own().refs->isEmpty() or self.section <> null or self.fragment.matches('#/(components|paths|webhooks)/.*'))
    # A schema with no definitions at all gets them from a tool.
    mayNameGeneratedPart(): self.section <> null and self.name@pre = null and self.own().nested(Description)->isEmpty()

links:
  file:
    from: Ref
    path: {attribute: file, folders: false}
    when: self.enclosing(File).nested(Identifier)->isEmpty()
    as: document
    inverse: refs
    # What has moved on to another file is left to the link `pointer`, here and below.
    optional: self.pointee <> null
    # The file may be generated or downloaded before the description is built.
    unresolved: {new: warning, redirected: warning}
    here: {habit: 3}
    # A piece that no description takes in, while others are, breaks nothing yet.
    thin: &stray self.pointee = null and self.own().isStray()
    message: the file "{self.file}" does not exist
    reason: A reference to a missing file makes the description invalid.
  ref:
    from: Ref
    to: Component
    match: {name: name, section: section}
    within: self.targetFile().nested(Description)
    as: component
    inverse: componentRefs
    # A whole section may be a $ref.
    optional: >-
      self.pointee <> null or self.targetFile().nested(Component)->exists(name = '$ref')
      or self.file = null and (self.own().nested(InnerIdentifier)->notEmpty() or self.mayNameAnotherPiece())
    message: there is no "{self.name}" under {self.section}
    reason: A reference to a missing component makes the description invalid.
  entry:
    from: Ref
    to: Entry
    match: {entry: name}
    within: self.targetFile().nested(Library)
    optional: self.pointee <> null or self.file = null and self.entry.matches('components|definitions|paths')
    unresolved: {new: warning}
    here: {habit: 3}
    thin: *stray
    message: there is no "{self.entry}" at the top of that file
    reason: A reference to a missing entry of a file makes the description invalid.
  property:
    from: Ref
    to: Property
    match: {property: name}
    within: self.component
    optional: self.pointee <> null or self.component.nested(Property)->isEmpty()
    message: schema "{self.name}" has no property "{self.property}"
    reason: A reference to a missing property makes the description invalid.
  # The steps that the three links above do not know.
  pointer:
    from: Ref
    to: File
    when: self.file <> null or self.enclosing(File).nested(InnerIdentifier)->isEmpty()
    within: self.targetFile()
    pointer: {attribute: fragment, syntax: fragment, open: [$ref], file: document}
    as: pointee
    units: ignore
    # Two whole descriptions that never refer to each other may be pasted into one, where a file's name would break.
    thin: >-
      self.file = null and let other = self.pointee in
      other <> null and other <> self.enclosing(File) and other.nested@pre(Operation)->notEmpty()
      and other.refs->isEmpty()
    optional: self.file = null and (self.mayStartElsewhere() or self.mayNameGeneratedPart())
    message: the pointer "{self.fragment}" leads to nothing
    reason: A reference whose pointer leads nowhere makes the description or the schema invalid.
  discriminator:
    from: SchemaName
    to: Component
    match: {name: name}
    target: self.group = 'schemas'
    within: Description
    optional: >-
      not self.enclosing(Description).isRoot or self.enclosing(Description).nested(Component)->exists(name = '$ref')
    message: there is no schema "{self.name}"
    reason: A discriminator that maps to a missing schema breaks generated clients.
  operation:
    from: OperationName
    to: Operation
    match: {id: id}
    within: Description
    # The operation may be in another file.
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: there is no operation "{self.id}"
    reason: A link to a missing operation cannot be followed.
  tag:
    from: TagName
    to: Tag
    match: {name: name}
    # A piece belongs to the descriptions that refer to it.
    within: &description >-
      if self.enclosing(Description) = null then self.enclosing(File).refs.enclosing(File).nested(Description)
      else self.enclosing(File).nested(Description) endif
    # A tag need not be declared.
    unresolved: {new: ignore, deleted: ignore, redirected: warning}
    message: the tag "{self.name}" is not declared
    reason: An operation with the old tag falls out of its group in the documentation and in generated clients.
  security:
    from: SchemeName
    to: Component
    match: {name: name}
    target: self.holdsSchemes()
    within: *description
    as: scheme
    optional: >-
      self.enclosing(Description) = null or not self.enclosing(Description).isRoot
      or self.enclosing(Description).nested(Component)->exists(name = '$ref')
    message: there is no security scheme "{self.name}"
    reason: A requirement of a missing security scheme makes the description invalid.
  scheme-file: {from: SchemeRef, path: {attribute: file, folders: false}, as: document, check: false}
  scope:
    from: ScopeName
    to: Scope
    match: {name: name}
    # Only OAuth 2 schemes list their scopes.
    within: self.enclosing(SchemeName).scheme.scopes()
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: the security scheme "{self.enclosing(SchemeName).name}" has no scope "{self.name}"
    reason: A client cannot be granted a scope that the scheme does not offer.
