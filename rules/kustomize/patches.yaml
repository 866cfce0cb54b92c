# Patches and replacements, and what they name in the layers beneath them.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # One entry of a list that changes resources.
  Patch:
    in: Kustomization
    attributes:
      list: {path: null}
      renames: {type: boolean, path: options.allowNameChange}
      changesKind: {type: boolean, path: options.allowKindChange}
    places:
      - {at: 'patchesStrategicMerge[]', set: {list: patchesStrategicMerge}}
      - {at: 'patches[]', set: {list: patches}}
      - {at: 'patchesJson6902[]', set: {list: patchesJson6902}}
      - {at: 'replacements[]', set: {list: replacements}}

  # A patch that may be written in the kustomization itself, and then names its own target.
  InlinePatch:
    in: Kustomization
    at: '{patches,patchesStrategicMerge}[]'
    where: self.target = null

  # The resources that a patch, a replacement or a variable is about.
  Target:
    noun: patch target
    attributes:
      name: {}
      kind: {fixed: true}
      namespace: {}
      group: {fixed: true}
      version: {}
      labelSelector: {}
      annotationSelector: {}
      # patch, source, select, reject or variable.
      role: {path: null}
      # Any other name is a regular expression.
      isNamed: {type: boolean, compute: "self.name <> null and self.name.matches('[a-z0-9:.-]+')"}
      fieldPath: {default: metadata.name}
      delimiter: {path: options.delimiter}
      index: {type: integer, path: options.index, fixed: true}
    places:
      - {in: Patch, at: target, set: {role: patch}}
      - {in: Replacement, at: source, set: {role: source}}
      - {in: Destination, at: select, set: {role: select}}
      - {in: Destination, at: 'reject[]', set: {role: reject}}
      - {in: Kustomization, at: 'vars[].objref', paths: {fieldPath: ../fieldref.fieldpath}, set: {role: variable}}

  # One of the names in `name: (cart|ledger)`.
  TargetName:
    noun: patch target
    in: Target
    when: self.name.matches('\^?\(?[a-z0-9.-]+(\|[a-z0-9.-]+)*\)?\$?') and not self.isNamed
    at: name
    pattern: '(?<name>[a-z0-9.-]+)'
    attributes:
      name: {}
      kind: {path: null, fallback: Target.kind, fixed: true}

  JsonPatch:
    noun: JSON patch
    where: self->exists(item | item.op.size() > 0 and item.path.startsWith('/'))
    places:
      - {}
      - {in: Patch, at: patch}
      - {in: Patch, at: patch, parse: yaml}
  Operation:
    noun: patch operation
    in: JsonPatch
    at: '[]'
    attributes:
      op: {fixed: true}
      path: {}
      from: {}
      newName: {path: null}
    places:
      - {where: self.path = '/metadata/name', paths: {newName: value}}
      - {}
  # What it means depends on where the operation puts it.
  OperationValue:
    noun: patch value
    in: Operation
    at: value.**
    where: self.matches('(?s).*')
    attributes:
      text: {path: .}
  OperationImage:
    noun: image
    in: Operation
    attributes:
      image: {path: ., pattern: '^[^@]+?(?=(?::[^:/@]+)?(?:@|$))'}
    places:
      - {when: self.path.endsWith('/image'), at: value}
      - {at: value.**.image}

  Directive:
    noun: patch directive
    in: Resource
    at: '**."$patch"'
    attributes:
      action: {path: ., fixed: true}

  Replacement:
    where: self.targets.select->notEmpty() and (self.source <> null or self.sourceValue <> null)
    attributes:
      value: {path: sourceValue}
    places:
      - {in: Patch}
      - {at: [., '[]']}
  Destination:
    noun: replacement target
    in: Replacement
    at: targets[]
    attributes:
      fieldPath: {path: null, default: metadata.name}
      delimiter: {path: options.delimiter}
      index: {type: integer, path: options.index, fixed: true}
      create: {type: boolean, path: options.create, fixed: true}
  FieldPath:
    in: Destination
    at: fieldPaths[]
    attributes:
      path: {path: .}

extend:
  Resource:
    in: Patch
    where: self.kind.size() > 0 and self.metadata <> null
    places:
      - {at: [., patch], parse: yaml}
      - {when: self.list = 'patchesStrategicMerge'}
      # The file of a patch that has a target needs no apiVersion.
      - in: File
        where: >-
          self.kind.matches('ConfigMap|Secret|Deployment|StatefulSet|DaemonSet|Job|CronJob|Service|Ingress|ServiceAccount')
          and self.metadata.name <> null and self.apiVersion = null
  Label:
    in: Resource
    at: metadata.labels.*
  Term:
    in: Target
    at: labelSelector
    paths: {key: null, value: null}
    places:
      - pattern: '(?:^|,)\s*(?<key>[\w./-]+)\s*==?\s*(?<value>[\w.-]+)'
      - {pattern: '(?:^|,)\s*(?<key>[\w./-]+)\s*!=\s*(?<value>[\w.-]+)', set: {operator: NotIn}}
      - {pattern: '(?:^|,)\s*(?<key>[\w./-]+)\s+notin\s*\(\s*(?<value>[\w.-]+)\s*\)', set: {operator: NotIn}}
      - pattern: '\([^)]*\)(*SKIP)(*FAIL)|(?:^|,)\s*(?<key>[\w./-]+)(?=\s*(?:,|$)|\s+in\b)'
      - {pattern: '(?:^|,)\s*!\s*(?<key>[\w./-]+)', set: {operator: DoesNotExist}}

definitions:
  File:
    isOfUnusedComponent(): >-
      Sequence{self, self.listers()}.nested(Kustomization)->exists(own | own.kind = 'Component' and own.isUnusedPart())
  DataKey:
    owners(): Sequence{self.enclosing(Resource), self.enclosing(File).generatorFiles.enclosing(Resource)}
  Resource:
    # With those of a generator's env files.
    keys(): Sequence{self.nested(DataKey), self.nested(GeneratorFile).privateFile.nested(DataKey)}
    isUntargetedPatch(): >-
      self.enclosing(Patch) <> null and self.enclosing(Patch).nested(Target)->isEmpty()
      or self.enclosing(File).kustomizePaths->exists(use = 'patch')

links:
  patch:
    from: Resource
    to: Resource
    merges: true
    beneath: true
    when: self.generator <> null and self.generator <> 'create' or self.isUntargetedPatch()
    match: {name: name, kind: kind}
    agree: {namespace: namespace}
    guess: never
    as: patched
    inverse: patches
    many: true
    optional: &open self.enclosing(File).openLayers->notEmpty() or self.renamers->notEmpty()
    unresolved: {new: warning}
    message: this patches the {self.kind} "{self.name}", which its kustomization does not have
    reason: kustomize refuses a patch, or a generator that merges, when there is nothing to apply it to.
  # With a target, the name in the patch means nothing.
  targeted-patch:
    from: Resource
    to: Resource
    merges: true
    beneath: true
    when: self.enclosing(Patch).nested(Target)->notEmpty() or self.enclosing(File).kustomizePaths->exists(use = 'targeted')
    within: >-
      Sequence{self.enclosing(Patch), self.enclosing(File).kustomizePaths.enclosing(Patch)}.nested(Target).resources
    check: false
    as: aimedAt
    inverse: aimedPatches
    many: true
  # A component that no kustomization lists yet is most likely meant for the nearest resource of that name.
  unused-component-patch:
    <<: &of-unused-component
      to: Resource
      match: {name: name, kind: kind}
      agree: {namespace: namespace}
      written: true
      optional: true
      thin: true
      message: this component patches the {self.kind} "{self.name}", which has another name now
      reason: A component that keeps the old name of a resource fails or does nothing, once a kustomization lists it.
    from: Resource
    when: self.isUntargetedPatch() and self.enclosing(File).isOfUnusedComponent() and self.patched->isEmpty()
  unused-component-target:
    <<: *of-unused-component
    from: Target
    when: self.isNamed and self.enclosing(File).isOfUnusedComponent() and self.named->isEmpty()
  patch-version:
    from: Resource
    to: Resource
    beneath: true
    when: self.generator = null
    match: {apiVersion: apiVersion}
    within: self.patched
    unresolved: {new: warning}
    message: this patches the {self.kind} "{self.name}" as {self.apiVersion}, which it is not
    reason: kustomize finds no resource for a patch with another apiVersion, and refuses to build.
  patch-new-name:
    <<: &new-name
      to: Operation
      beneath: true
      match: {name: newName}
      guess: never
      optional: true
      as: renamers
      many: true
      message: no patch gives a resource the name "{self.name}" any more
      reason: A layer that goes by the name which a JSON patch gave a resource misses it when that name changes.
    from: Resource
    when: self.enclosing(Patch) <> null or self.enclosing(File).kustomizePaths->exists(use = 'patch')
  target-new-name: {<<: *new-name, from: Target}

  patch-container:
    <<: &override
      beneath: true
      when: Sequence{self.enclosing(Resource).patched, self.enclosing(Resource).aimedAt}->notEmpty()
      match: {name: name}
      within: Sequence{self.enclosing(Resource).patched, self.enclosing(Resource).aimedAt}
      # What overrides nothing adds something, so these only follow.
      optional: true
    from: Container
    to: Container
    as: overridden
    many: true
    # With an image, it is a container of its own.
    optional: self.image <> null
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: this patches the container "{self.name}", which its pod does not have
    reason: A patch of a container that is not there adds one without an image, which the API server refuses.
  patch-volume:
    <<: *override
    from: Volume
    to: Volume
    message: this no longer overrides the volume "{self.name}"
    reason: A patch of a volume under its old name adds a second one, and the base's is mounted.
  patch-service-port:
    <<: *override
    from: ServicePort
    to: ServicePort
    match: {port: port}
    message: this no longer overrides the Service's port {self.port}
    reason: A patch of a port under its old number adds a second port.
  patch-label:
    <<: *override
    from: Label
    to: Label
    match: {key: key}
    message: this no longer overrides the label "{self.key}"
    reason: A patch of a label under its old key leaves the base's value in place.
  patch-port:
    <<: *override
    from: ContainerPort
    to: ContainerPort
    match: {number: number}
    within: self.enclosing(Container).overridden
    message: this no longer overrides the container's port {self.number}
    reason: A patch of a port under its old number adds a second port.
  patch-variable:
    <<: *override
    from: ContainerVariable
    to: ContainerVariable
    within: self.enclosing(Container).overridden
    message: this no longer overrides the variable "{self.name}"
    reason: A patch of a variable under its old name leaves the base's value in place.
  patch-key:
    <<: *override
    from: DataKey
    to: DataKey
    when: self.enclosing(Resource) <> null or self.enclosing(File).generatorFiles->notEmpty()
    within: let own = self.owners() in Sequence{own.patched, own.aimedAt, own.patched.patches}.keys()
    message: this no longer overrides the key "{self.name}"
    reason: A patch or a generator that keeps the old key leaves the base's value in place, without a word.

  named-target:
    <<: &named
      from: Target
      to: Resource
      beneath: true
      match: {name: name}
      agree: {kind: kind, namespace: namespace}
      guess: never
    when: self.isNamed
    check: false
    as: named
    many: true
  target:
    <<: *named
    when: self.isNamed and self.role <> 'source' and self.role <> 'variable'
    optional: *open
    unresolved: &dropped {new: ignore, deleted: warning, redirected: warning}
    message: the kustomization has no resource "{self.name}"
    reason: A patch whose target matches nothing is dropped without a word.
  replacement-source:
    <<: *named
    when: self.isNamed and (self.role = 'source' or self.role = 'variable')
    optional: *open
    unresolved: {new: warning}
    message: the kustomization has no resource "{self.name}" to take a value from
    reason: kustomize refuses a replacement or a variable whose source is missing.
  target-name:
    <<: *named
    from: TargetName
    agree: {kind: kind}
    as: named
    many: true
    optional: self.enclosing(File).openLayers->notEmpty()
    unresolved: *dropped
    message: the kustomization has no resource "{self.name}"
    reason: A resource that a patch's pattern no longer matches goes unpatched without a word.
  target-labels:
    from: Target
    to: Resource
    beneath: true
    when: self.name = null or self.isNamed
    select: {terms: Term, labels: Label}
    agree: {kind: kind, name: name}
    guess: never
    as: labelled
    # A component serves many, and not each of them has something with those labels.
    optional: self.enclosing(File).openLayers->notEmpty() or self.enclosing(Kustomization).kind = 'Component'
    unresolved: *dropped
    message: no resource of the kustomization has the labels "{self.labelSelector}"
    reason: A patch whose labelSelector matches nothing is dropped without a word.
  target-version:
    from: Target
    to: Resource
    beneath: true
    match: {version: version}
    within: self.resources
    as: ofVersion
    many: true
    unresolved: *dropped
    message: no resource that this is about has the version "{self.version}"
    reason: A patch whose target has another version is dropped without a word.
  target-kind:
    from: Target
    to: Resource
    beneath: true
    when: self.name = null and self.labelSelector = null and self.annotationSelector = null
    match: {kind: kind}
    agree: {namespace: namespace, group: group}
    guess: never
    check: false
    as: ofKind
    many: true
  # The written resources that a target selects. None where it takes a pattern or annotations to tell.
  target-resources:
    from: Target
    to: Resource
    beneath: true
    within: Sequence{self.named, self.nested(TargetName).named, self.labelled, self.ofKind}
    check: false
    as: resources
    inverse: targetedBy
    many: true
  operation-resources:
    from: Operation
    to: Resource
    beneath: true
    within: >-
      Sequence{self.enclosing(Patch), self.enclosing(File).kustomizePaths.enclosing(Patch)}.nested(Target).resources
    check: false
    as: resources
    inverse: operations
    many: true
