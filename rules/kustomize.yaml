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
      kind: {fixed: true}
      # Set when it also builds resources from a chart or a plug-in.
      chart: {path: 'helmCharts[0].name'}
      plugin: {path: 'generators[0]'}
      # Always unknown, so that it agrees with every file.
      anywhere: {path: null}

  Path:
    in: Kustomization
    attributes:
      path: {path: .}
      # resource: it joins the unit; patch: its documents change others; input: anything else.
      use: {path: null, default: input}
      remote: {type: boolean, compute: "self.path.matches('.*(//|\\?ref=).*|git@.*|(github|gitlab)\\.com/.*')"}
    places:
      - {at: '{resources,bases,components,crds}[]', set: {use: resource}}
      - {at: 'patchesStrategicMerge[]', where: &not-inline "not self.matches('(?s).*[\\n:].*')", set: {use: patch}}
      - {at: 'patches[]', where: *not-inline, set: {use: patch}}
      - {at: 'patches[]', where: self.path <> null and self.target = null, paths: {path: path}, set: {use: patch}}
      - {at: 'patches[]', where: self.path <> null and self.target <> null, paths: {path: path}, set: {use: targeted}}
      - {at: '{patchesJson6902,replacements}[]', where: self.path <> null, paths: {path: path}}
      - {at: '{configurations,transformers,generators,validators}[]', where: *not-inline}
      - {at: [openapi.path, 'helmCharts[].valuesFile', 'helmCharts[].additionalValuesFiles[]']}

  # A file that a generator reads.
  GeneratorFile:
    in: Resource
    pattern: '^(?:[^=]*=)?(?<path>.+)$'
    attributes:
      path: {}
      # True for secrets and variables, which are often left out of the repository on purpose.
      private: {type: boolean, path: null, default: true}
    places:
      - {when: self.generator <> null and self.kind = 'ConfigMap', at: 'files[]', set: {private: false}}
      - {when: self.generator <> null, at: ['files[]', 'envs[]', env]}

  Image:
    in: Kustomization
    at: images[]
    attributes:
      name: {}

  # The resource that a patch, a replacement or a variable is about.
  Target:
    attributes:
      name: {}
      kind: {fixed: true}
    places:
      - in: Kustomization
        at:
          - '{patches,patchesJson6902}[].target'
          - replacements[].source
          - replacements[].targets[].select
          - replacements[].targets[].reject[]
          - vars[].objref
        # Anything else is a regular expression.
        where: self.name.matches('[a-z0-9:.-]+')
      - in: InlinePatch
        at: [., patch]
        pattern: '(?m)^kind: (?<kind>\w+)\nmetadata:\n(?:  .*\n)*?  name: (?<name>[a-z0-9:.-]+)$'

  # A patch that may be written in the kustomization itself, and then names its own target.
  InlinePatch:
    in: Kustomization
    at: '{patches,patchesStrategicMerge}[]'
    where: self.target = null

extend:
  Resource:
    attributes:
      generator: {path: null, fixed: true}
    files: kustomization.{yaml,yml}
    paths: {name: name, namespace: namespace, generator: behavior, moreKeys: 'envs[0]'}
    places:
      - {at: 'configMapGenerator[]', where: self.behavior <> null, set: {kind: ConfigMap}}
      - {at: 'configMapGenerator[]', where: self.behavior = null, set: {kind: ConfigMap, generator: create}}
      - {at: 'secretGenerator[]', where: self.behavior <> null, set: {kind: Secret}}
      - {at: 'secretGenerator[]', where: self.behavior = null, set: {kind: Secret, generator: create}}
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
  Release:
    in: Kustomization
    places:
      - {at: 'helmCharts[]', where: self.releaseName <> null, paths: {name: releaseName}}
  NamespaceName:
    in: Kustomization
    at: namespace

links:
  path:
    from: Path
    when: not self.remote
    path: {attribute: path, entries: [kustomization.yaml, kustomization.yml, Kustomization], confined: true}
    target: not self.archived
    as: file
    inverse: kustomizePaths
    unresolved: {deleted: remove}
    message: the path "{self.path}" leads to no file or kustomization
    reason: kustomize refuses to build with a path that does not exist.
  generator-file:
    <<: &generated
      from: GeneratorFile
      path: {attribute: path, confined: true}
      message: the generator's file "{self.path}" does not exist
    when: not self.private
    unresolved: {new: warning, deleted: remove}
    reason: kustomize refuses to build when a generator's file is missing.
  generator-private-file:
    <<: *generated
    when: self.private
    unresolved: {new: warning, redirected: warning, deleted: warning}
    reason: kustomize needs a generator's secrets and env files too. Many are kept out of git, so only a move is an error.
  # The layers of a unit that bring in resources which cannot be read, or that are built into a unit elsewhere.
  open-layer:
    from: File
    to: Kustomization
    agree: {folder: anywhere}
    target: >-
      self.chart <> null or self.plugin <> null or self.nested(Path)->exists(remote)
      or self.kind = 'Component' and self.enclosing(File).kustomizePaths->isEmpty()
    guess: never
    check: false
    as: openLayers
    many: true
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
    as: patched
    many: true
    optional: &open self.enclosing(File).openLayers->notEmpty()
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
  patch-container:
    from: Container
    to: Container
    when: self.enclosing(Resource).patched->notEmpty()
    match: {name: name}
    within: self.enclosing(Resource).patched
    target: self.enclosing(Resource).patched->isEmpty()
    # With an image, it is a container of its own.
    optional: self.image <> null
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: this patches the container "{self.name}", which its pod does not have
    reason: A patch of a container that is not there adds one without an image, which the API server refuses.
  target:
    from: Target
    to: Resource
    match: {name: name}
    agree: {kind: kind}
    guess: never
    optional: *open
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
    optional: *open
    unresolved: {new: warning}
    message: the kustomization has no workload "{self.name}" to scale
    reason: kustomize refuses a replica count for a workload that it does not have.
  image:
    from: Image
    to: Container
    match: {name: image}
    guess: never
    optional: *open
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
