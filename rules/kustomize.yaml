# Kustomize. Each kustomization that no other includes is a deployment unit. Nothing is rendered.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  Kustomization:
    files: kustomization.{yaml,yml}
    # Flux has a Kustomization too.
    where: self.apiVersion = null or self.apiVersion.startsWith('kustomize.config.k8s.io/')
    attributes:
      namespace: {}
      namePrefix: {}
      nameSuffix: {}

  Path:
    in: Kustomization
    attributes:
      path: {path: .}
      # resource: it joins the unit; patch: its documents change others; input: anything else.
      use: {path: null, default: input}
    places:
      - {at: '{resources,bases,components,crds}[]', set: {use: resource}}
      - {at: 'patchesStrategicMerge[]', where: &not-inline "not self.matches('(?s).*[\\n:].*')", set: {use: patch}}
      - {at: 'patches[]', where: *not-inline, set: {use: patch}}
      - {at: 'patches[]', where: self.path <> null and self.target = null, paths: {path: path}, set: {use: patch}}
      - {at: 'patches[]', where: self.path <> null and self.target <> null, paths: {path: path}, set: {use: targeted}}
      - {at: '{patchesJson6902,replacements}[]', where: self.path <> null, paths: {path: path}}
      - {at: '{configurations,transformers,generators,validators}[]', where: *not-inline}
      - {at: [openapi.path, 'helmCharts[].valuesFile', 'helmCharts[].additionalValuesFiles[]']}

  # A file that a generator reads. It is often left out of the repository on purpose.
  GeneratorFile:
    in: Resource
    when: self.derived and self.generator <> null
    at: ['files[]', 'envs[]', env]
    pattern: '^(?:[^=]*=)?(?<path>.+)$'
    attributes:
      path: {}

  Image:
    in: Kustomization
    at: images[]
    attributes:
      name: {}

  # The resource that a patch, a replacement or a variable is about.
  Target:
    in: Kustomization
    at:
      - '{patches,patchesJson6902}[].target'
      - replacements[].source
      - replacements[].targets[].select
      - vars[].objref
    # Anything else is a regular expression.
    where: self.name.matches('[a-z0-9:.-]+')
    attributes:
      name: {}
      kind: {fixed: true}

extend:
  Resource:
    attributes:
      generator: {path: null, fixed: true}
    files: kustomization.{yaml,yml}
    paths: {name: name, namespace: namespace, generator: behavior}
    places:
      - {at: 'configMapGenerator[]', where: self.behavior <> null, set: {kind: ConfigMap, derived: true}}
      - {at: 'configMapGenerator[]', where: self.behavior = null, set: {kind: ConfigMap, derived: true, generator: create}}
      - {at: 'secretGenerator[]', where: self.behavior <> null, set: {kind: Secret, derived: true}}
      - {at: 'secretGenerator[]', where: self.behavior = null, set: {kind: Secret, derived: true, generator: create}}
  DataKey:
    in: Resource
    when: self.generator <> null
    places:
      - {at: ['literals[]', 'files[]'], pattern: '(?s)^(?<name>[^=]+)=.*'}
      # This key is the file's own name, which follows the file.
      - {at: 'files[]', pattern: '^(?:[^=]*/)?(?<name>[^=/]+)$'}
  Label:
    in: Kustomization
    at: [commonLabels.*, 'labels[].pairs.*']
  Workload:
    in: Kustomization
    at: replicas[]
    paths: {name: name, replicas: count}
  NamespaceName:
    in: Kustomization
    at: namespace

links:
  path:
    from: Path
    when: not self.path.matches('.*(://|\?ref=|//).*|git@.*|(github|gitlab)\.com/.*')
    path: {attribute: path, entries: [kustomization.yaml, kustomization.yml, Kustomization]}
    as: file
    inverse: kustomizePaths
    unresolved: {deleted: remove}
    message: the path "{self.path}" leads to no file or kustomization
    reason: kustomize refuses to build with a path that does not exist.
  generator-file:
    from: GeneratorFile
    path: path
    unresolved: {new: warning, redirected: warning, deleted: warning}
    message: the generator's file "{self.path}" does not exist
    reason: kustomize refuses to build when a generator's file is missing.
  patch:
    from: Resource
    to: Resource
    merges: true
    when: >-
      self.generator <> null and self.generator <> 'create'
      or self.enclosing(File).kustomizePaths->exists(use = 'patch')
    match: {name: name, kind: kind}
    agree: {namespace: namespace}
    guess: never
    unresolved: {new: warning}
    message: this patches the {self.kind} "{self.name}", which its kustomization does not have
    reason: kustomize refuses a patch, or a generator that merges, when there is nothing to apply it to.
  # With a target, the name in the patch means nothing.
  targeted-patch:
    from: Resource
    to: Resource
    merges: true
    when: self.enclosing(File).kustomizePaths->exists(use = 'targeted')
    match: {name: name, kind: kind}
    guess: never
    check: false
  target:
    from: Target
    to: Resource
    match: {name: name}
    agree: {kind: kind}
    guess: never
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the kustomization has no resource "{self.name}"
    reason: A patch whose target matches nothing is dropped without a word.
  replicas:
    from: Workload
    to: Workload
    merges: true
    when: self.enclosing(Kustomization) <> null
    match: {name: name}
    guess: never
    unresolved: {new: warning}
    message: the kustomization has no workload "{self.name}" to scale
    reason: kustomize refuses a replica count for a workload that it does not have.
  image:
    from: Image
    to: Container
    match: {name: image}
    guess: never
    unresolved: {new: ignore, deleted: ignore, redirected: warning}
    message: no container of the kustomization has the image "{self.name}"
    reason: An image override that matches nothing is dropped, so the wrong tag is deployed.

units:
  kustomization:
    root: Kustomization
    includes: self.nested(Path)->select(use <> 'input').file
    sets: {Resource.namespace: namespace}
    prefixes: {Resource.name: namePrefix}
    suffixes: {Resource.name: nameSuffix}
    adds: self.nested(Label)
