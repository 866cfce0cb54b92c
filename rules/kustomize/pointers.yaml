# The paths of JSON patches, and the field paths of replacements and variables.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  FieldPointer:
    noun: field path
    attributes:
      text: {path: .}
      field: {path: $key, fixed: true}
      op: {path: null, fixed: true}
      action:
        compute: >-
          if self.op = null then 'read'
          else if self.field = 'from' then (if self.op = 'move' then 'remove' else 'read' endif)
          else if self.op = 'move' or self.op = 'copy' then 'add' else self.op endif endif endif
    places:
      - {in: JsonPatch, at: '[].{from,path}', paths: {op: ../op}}
      - {in: Destination, at: 'fieldPaths[]', when: self.create, set: {op: create, field: fieldPaths}}
      - {in: Destination, at: 'fieldPaths[]', set: {op: write, field: fieldPaths}}
      - {in: Target, when: self.role = 'source', at: fieldPath}
      - {in: Target, when: self.role = 'variable', at: '../fieldref.{fieldpath,fieldPath}'}

  # The key in /data/mode or data.[app.conf]. A generator has it under `literals` or in a file.
  PointedKey:
    noun: key
    in: FieldPointer
    places:
      - {pattern: '^(?|/data/(?<name>[\w.-]+)|data\.\[(?<name>[\w.-]+)\])$'}
      - {pattern: '^data\.(?<name>[\w.-]+)$', set: {isBare: true}}
    attributes:
      name: {}
      isBare: {type: boolean, path: null, default: false}

  # A layer adds fields whose path has this word in it. Without a word, it may add any.
  AddedField:
    noun: field
    in: Kustomization
    key: word
    attributes:
      word: {path: null, fixed: true}
      anywhere: {path: null}
    places:
      - {at: &labels ['{commonLabels,labels}', '**.commonMetadata.labels'], set: {word: labels}}
      - {at: *labels, set: {word: selector}}
      - {at: [commonAnnotations, '**.commonMetadata.annotations', buildMetadata], set: {word: annotations}}
      - {when: self.namespace <> null, set: {word: namespace}}
      - {at: replicas, set: {word: replicas}}
      - {at: 'transformers[0]'}
      # A remote patch or component.
      - {at: ['{patches,patchesJson6902}[].path', '{patchesStrategicMerge,components}[]'], where: "self.matches('\\w+://\\S+')"}

definitions:
  Target:
    # Annotations and patterns are not evaluated, so it is unknown what they leave out.
    isEvaluated(): self.annotationSelector = null and (self.isNamed or self.name = null and (self.kind <> null or self.labelSelector <> null))
  FieldPointer:
    targets(): >-
      (if self.enclosing(JsonPatch) <> null
      then Sequence{self.enclosing(Patch), self.enclosing(File).kustomizePaths.enclosing(Patch)}.nested(Target)
      else Sequence{self.enclosing(Target), self.enclosing(Destination).nested(Target)} endif)->select(each | each <> null)
    rejected(): self.targets()->select(role = 'reject').resources
    selected(): >-
      self.targets()->select(role <> 'reject' and annotationSelector = null and (version = null or ofVersion->notEmpty())).resources
    mayBeAddedByLayer(): >-
      self.enclosing(File).addedFields->exists(word = null or self.text.toLowerCase().indexOf(word) > 0)
      or self.resources->exists(name = null) and self.enclosing(File).unnamedPatchLayers->notEmpty()

links:
  added-field:
    from: File
    to: AddedField
    agree: {folder: anywhere}
    guess: never
    check: false
    as: addedFields
    many: true
  # The layers with a patch for a name such as ${APP}, which may add any field to a resource that is named so too.
  unnamed-patch:
    from: File
    to: Kustomization
    agree: {folder: anywhere}
    target: >-
      Sequence{self.nested(Patch).nested(Resource),
        self.nested(Path)->select(use = 'patch').file.nested(Resource)}->exists(name = null)
    guess: never
    check: false
    as: unnamedPatchLayers
    many: true
  pointer-resources:
    from: FieldPointer
    to: Resource
    beneath: true
    when: self.targets()->select(own | own.role = 'reject' and not own.isEvaluated())->isEmpty()
    within: let rejected = self.rejected() in self.selected()->select(each | rejected->excludes(each))
    check: false
    as: resources
    inverse: fieldPointers
    many: true

  json-patch-path:
    <<: &pointer
      from: FieldPointer
      to: Resource
      within: self.resources
      target: self.generator = null
    when: self.enclosing(JsonPatch) <> null
    pointer: &steps
      attribute: text
      action: self.action
      others: self.resources.fieldPointers
      names: [name, containerPort, port, mountPath, host, path, key, secretKey, type]
    # While kustomize works, each resource has annotations.
    optional: self.action <> 'remove' and self.text.matches('/metadata/annotations(/[^/]*)?') or self.mayBeAddedByLayer()
    message: the patched resource has no "{self.text}"
    reason: kustomize refuses a JSON patch whose path leads nowhere, and under a key's old name it patches the wrong thing.
  field-path:
    <<: *pointer
    when: self.enclosing(JsonPatch) = null
    pointer: {<<: *steps, syntax: fields}
    # Whatever installs a base gives it a namespace.
    optional: self.action = 'read' and self.text = 'metadata.namespace' and self.text@pre = null or self.mayBeAddedByLayer()
    message: the resource has no field "{self.text}"
    reason: kustomize refuses a replacement or a variable whose field is missing, or else creates it under its old name.
  generated-key:
    from: PointedKey
    to: DataKey
    beneath: true
    when: >-
      let own = self.enclosing(FieldPointer).resources in Sequence{own, own.patches}->exists(generator <> null)
    match: {name: name}
    within: >-
      let own = self.enclosing(FieldPointer).resources in let all = Sequence{own, own.patches} in
      Sequence{all.nested(DataKey), all.nested(GeneratorFile).privateFile.nested(DataKey)}
    as: key
    optional: Set{'add', 'replace', 'create'}->includes(self.enclosing(FieldPointer).action)
    # The key may be in a file that git does not have.
    unresolved: {new: ignore, redirected: warning}
    message: the generator has no key "{self.name}"
    reason: kustomize refuses a replacement or a patch whose key is missing, or else adds it under its old name.

constraints:
  field-path-dot:
    context: PointedKey
    inv: self.isBare and self.key <> null implies not self.name.matches('.*\..*')
    message: the key "{self.name}" has a dot, and so needs brackets in a field path
    reason: In a field path, a dot outside brackets starts the next field.
