# The variables of a path, as in /books/{id}, and the parameters that describe them.
version: 1
placeholders: ['{{', '${']

types:
  PathTemplate:
    noun: path
    in: Description
    at: paths./*
    duplicates: allow
    key: path
    attributes:
      path: {path: $key}
  PathVariable:
    in: PathTemplate
    at: $key
    pattern: '(?<segment>[^/{}]*/?[^/{}]*)\{(?<name>[\w.-]+)[+*]?\}'
    # What stands before it tells the two of /carts/{a}/items/{b} apart.
    key: [name, segment]
    attributes:
      name: {}
      segment: {fixed: true}

  PathOperation:
    noun: operation
    in: PathTemplate
    at: '{get,put,post,delete,patch,head,options,trace,query}'
    key: method
    attributes:
      method: {path: $key, fixed: true}

  PathParameter:
    where: self._'in' = 'path'
    key: name
    attributes:
      name: {mentions: none, pattern: '^.+?(?=[+*]?$)'}
    places:
      - {in: [PathTemplate, PathOperation], at: 'parameters[]'}
      - {in: Component, when: self.group = 'parameters'}
      # A file may hold just one path item or operation.
      - {at: ['parameters[]', '{get,put,post,delete,patch,head,options,trace,query}.parameters[]']}

  # A part of a path item that is written elsewhere.
  PathPart:
    noun: $ref
    in: [PathTemplate, PathOperation]
    at: [$ref, 'parameters[].$ref']
    pattern: >-
      (?x) ^ (?=.) (?<file>[^\#%:]+\.(?:yaml|yml|json))?
      (?: \#/ (?<section>(?:components/)?parameters) / (?<name>[^/~%]+) $ )? (?<rest>.+)?
    key: [name, section, file]
    attributes:
      name: {mentions: none}
      section: {fixed: true}
      file: {}
      rest: {}

definitions:
  PathTemplate:
    sharedParameters(): self.nested(PathParameter)->select(each | each.enclosing(PathOperation) = null)
    hasVariable(wanted): self.nested(PathVariable)->exists(name = wanted)
  PathParameter:
    uses(): >-
      if self.enclosing(Component) <> null then self.enclosing(Component).pathParts
      else self.enclosing(File).pathParts->select(name = null and rest = null) endif

links:
  path-part-file:
    from: PathPart
    path: {attribute: file, folders: false}
    as: document
    inverse: pathParts
    check: false
  path-part-component:
    from: PathPart
    to: Component
    match: {name: name, section: section}
    within: (if self.file = null then self.enclosing(File) else self.document endif).nested(Description)
    as: component
    inverse: pathParts
    check: false
  path-parameter:
    from: PathParameter
    to: PathVariable
    match: {name: name}
    # A shared parameter is left alone when it is also used where its path is not known.
    when: >-
      let shared = self.enclosing(Component) in shared = null or shared.componentRefs->size() = shared.pathParts->size()
    within: >-
      if self.enclosing(PathTemplate) <> null then Set{self.enclosing(PathTemplate)} else self.uses().enclosing(PathTemplate)->asSet() endif
    units: ignore
    message: the path has no variable {{{self.name}}
    reason: A path parameter must have the name of a variable in its path, or the description is invalid.

constraints:
  # It counts, so that a renamed variable gives no second finding.
  path-variable:
    context: PathOperation
    inv: >-
      let path = self.enclosing(PathTemplate) in
      path.nested(PathPart)->isEmpty() implies
      path.sharedParameters()->size() + self.nested(PathParameter)->size() >= path.nested(PathVariable)->size()
    severity: warning
    message: a variable of {self.enclosing(PathTemplate).path} has no parameter under `{self.method}`
    reason: Each variable of a path needs a parameter, or generated clients cannot fill it in.
  shared-path-parameter:
    context: PathPart
    inv: >-
      self.component.pathParts->size() > 1
      implies self.component.nested(PathParameter)->forAll(parameter | self.enclosing(PathTemplate).hasVariable(parameter.name))
    message: this path has no variable for the parameter "{self.component.nested(PathParameter).name}", which other paths share
    reason: A path parameter must have the name of a variable in each path that uses it.
