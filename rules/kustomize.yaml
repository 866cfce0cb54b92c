# Kustomize. Each kustomization that no other includes is a deployment unit. The parts in kustomize/ say what its
# patches do, and add the layers of Flux and Argo CD.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

readers:
  - {files: Kustomization, syntax: yaml}
  - {files: &env-files ['*.env', .env, '.env.*', env, '*.properties'], syntax: text}

types:
  Kustomization:
    files: &kustomizations ['kustomization.{yaml,yml}', Kustomization]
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
      # Whose layer it is: kustomize, flux or argo. The last two lie over the folder at `sourcePath`.
      tool: {path: null, default: kustomize}
      sourcePath: {path: null}
      recurses: {type: boolean, path: null, default: false}

  Path:
    in: Kustomization
    attributes:
      path: {path: .}
      # resource: it joins the unit; patch: its documents change others; targeted: they change the patch's target;
      # input: anything else.
      use: {path: null, default: input}
      # The list that it stands in, where that matters to the build.
      list: {path: null}
      remote: {type: boolean, compute: "self.path.matches('.*(//|\\?ref=).*|git@.*|(github|gitlab)\\.com/.*')"}
    places:
      - {at: '{resources,bases}[]', set: {use: resource, list: resources}}
      - {at: 'components[]', set: {use: resource, list: components}}
      - {at: 'crds[]', set: {use: resource, list: crds}}
      - {in: Patch, where: &not-inline "not self.matches('(?s).*[\\n:].*')", set: {use: patch, list: patches}}
      - {in: Patch, when: self.list = 'patches', where: self.path <> null and self.target = null, paths: {path: path},
         set: {use: patch, list: patches}}
      - {in: Patch, when: self.list = 'patches', where: self.path <> null and self.target <> null, paths: {path: path},
         set: {use: targeted, list: patches}}
      - {in: Patch, where: self.path <> null, paths: {path: path}, set: {list: patches}}
      - {at: 'configurations[]', where: *not-inline, set: {list: configurations}}
      - {at: 'transformers[]', where: *not-inline, set: {list: transformers}}
      - {at: '{generators,validators}[]', where: *not-inline}
      - {at: [openapi.path, 'helmCharts[].valuesFile', 'helmCharts[].additionalValuesFiles[]']}

  # A file that a generator reads.
  GeneratorFile:
    in: Resource
    pattern: '^(?:[^=]*=)?(?<path>.+)$'
    attributes:
      path: {}
      # True for secrets and variables, which are often left out of the repository on purpose.
      private: {type: boolean, path: null, default: true}
      hasVariables: {type: boolean, path: null, default: false}
    places:
      - {when: self.generator <> null and self.kind = 'ConfigMap', at: 'files[]', set: {private: false}}
      - {when: self.generator <> null, at: 'files[]'}
      - {when: self.generator <> null, at: ['envs[]', env], set: {hasVariables: true}}

  EnvFile: {files: *env-files, syntax: text}
  # Any such file may feed a secretGenerator.
  EnvValue: {mark: sensitive, in: EnvFile, at: '[]', pattern: '=\K.+'}

  Image:
    in: Kustomization
    at: images[]
    where: self.name <> null
    attributes:
      name: {}
      newName: {}
      newTag: {}
      digest: {}

  # A field of a custom resource that kustomize is told to rewrite when it renames a resource of this kind.
  NameReference:
    at: nameReference[].fieldSpecs[]
    attributes:
      kind: {path: ../../kind}
      referrer: {path: kind}

extend:
  Resource:
    attributes:
      generator: {path: null, fixed: true}
      # Of a generator: whether its name goes without a hash.
      unhashed: {type: boolean, path: null, default: false, fixed: true}
      allUnhashed: {type: boolean, path: null, default: false, fixed: true}
      apiVersion: {mentions: none}
      version: {path: apiVersion, pattern: '[^/]+$', mentions: none}
    files: *kustomizations
    paths: {name: name, namespace: namespace, generator: behavior, moreKeys: 'envs[0]',
            unhashed: options.disableNameSuffixHash, allUnhashed: ../../generatorOptions.disableNameSuffixHash}
    set: {apiVersion: v1, version: v1}
    places:
      - {at: 'configMapGenerator[]', where: self.behavior <> null, set: {kind: ConfigMap}}
      - {at: 'configMapGenerator[]', where: self.behavior = null, set: {kind: ConfigMap, generator: create}}
      - {at: 'secretGenerator[]', where: self.behavior <> null, set: {kind: Secret}}
      - {at: 'secretGenerator[]', where: self.behavior = null, set: {kind: Secret, generator: create}}
  DataKey:
    attributes:
      # The value that a generator gives it.
      assigned: {path: null}
    in: Resource
    when: self.generator <> null
    places:
      - {at: 'literals[]', pattern: '(?s)^(?<name>[^=]+)=(["'']?)(?<assigned>.*)\2$'}
      - {at: 'files[]', pattern: '(?s)^(?<name>[^=]+)=.*'}
      # This key is the file's own name, which follows the file.
      - {at: 'files[]', pattern: '^(?:[^=]*/)?(?<name>[^=/]+)$'}
      # The match leaves the value out, so that it is a reference only where a generator deploys it.
      - {in: EnvFile, when: null, at: '[]', pattern: '^\s*\K(?<name>[\w.-]+)=(?=(?<assigned>.*))'}
  Label:
    attributes:
      # Of a kustomization's label: how far it reaches beyond the resources themselves.
      inSelectors: {type: boolean, path: null}
      inTemplates: {type: boolean, path: null}
      isCommon: {type: boolean, path: null}
    in: Kustomization
    places:
      - {at: 'labels[].pairs.*', paths: {inSelectors: ../../includeSelectors, inTemplates: ../../includeTemplates}}
      - {at: commonLabels.*, set: {inSelectors: true, isCommon: true}}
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
    when: not self.remote and let layer = self.enclosing(Kustomization) in layer.tool = 'kustomize' or layer.source <> null
    path:
      attribute: path
      start: self.enclosing(Kustomization).source
      entries: [kustomization.yaml, kustomization.yml, Kustomization]
      # Flux builds without kustomize's restriction to the folder.
      confined: &confined >-
        let own = self.enclosing(File) in let above = own.kustomizePaths.enclosing(File) in
        not Sequence{own, above, above.kustomizePaths.enclosing(File)}.syncLayers->exists(tool = 'flux')
    target: not self.archived
    as: file
    inverse: kustomizePaths
    unresolved: {deleted: remove}
    message: the path "{self.path}" leads to no file or kustomization
    reason: kustomize refuses to build with a path that does not exist.
  generator-file:
    <<: &generated
      from: GeneratorFile
      path: {attribute: path, confined: *confined}
      message: the generator's file "{self.path}" does not exist
    when: not self.private
    unresolved: {new: warning, deleted: remove}
    reason: kustomize refuses to build when a generator's file is missing.
  generator-private-file:
    <<: *generated
    when: self.private
    as: privateFile
    inverse: generatorFiles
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
  name-reference:
    from: Reference
    to: NameReference
    match: {kind: kind}
    guess: never
    check: false
    as: nameReferences
    many: true
  replicas:
    from: Workload
    to: Workload
    merges: true
    beneath: true
    when: self.enclosing(Kustomization) <> null and self.enclosing(Patch) = null
    match: {name: name}
    guess: never
    optional: &open self.enclosing(File).openLayers->notEmpty()
    unresolved: {new: warning}
    message: the kustomization has no workload "{self.name}" to scale
    reason: kustomize refuses a replica count for a workload that it does not have.
  image:
    <<: &image
      from: Image
      beneath: true
      guess: never
      many: true
      optional: self.enclosing(File).openLayers->notEmpty() or self.containers->notEmpty() or self.renamers->notEmpty()
      unresolved: {new: ignore, deleted: ignore, redirected: warning}
      message: no container of the kustomization has the image "{self.name}"
    to: Container
    match: {name: image}
    as: containers
    reason: An image override that matches nothing is dropped, so the wrong tag is deployed.
  image-chain:
    <<: *image
    to: Image
    match: {name: newName}
    target: self.newName <> self.name
    as: renamers
    reason: An override of an image that a layer beneath has renamed is dropped unless it gives the new name.

constraints:
  name-hash:
    context: Reference
    inv: >-
      let referrer = self.enclosing(Resource) in
      referrer.group.matches('.*\..*') and not referrer.group.matches('(?!gateway\.).*\.k8s\.io|serving\.knative\.dev')
        and not self.optional and not self.nameReferences->exists(entry | entry.referrer = null or entry.referrer = referrer.kind)
      implies Sequence{self.configMaps, self.secrets}->forAll(generator = null or unhashed or allUnhashed)
    message: >-
      the generated {self.kind} "{self.name}" gets a hash in its name, which kustomize does not write into a
      {self.enclosing(Resource).kind}
    reason: kustomize rewrites names only in Kubernetes' own kinds, and in fields that a `configurations` file lists.

units:
  kustomization:
    root: Kustomization
    includes: >-
      Sequence{self.nested(Path)->select(use <> 'input' or list = 'patches' or list = 'configurations').file, self.source,
        self.enclosing(File).nested(GeneratorFile)->select(hasVariables).privateFile}
    outermost: self.tool <> 'kustomize'
    component: self.kind = 'Component'
    open: self.chart <> null or self.plugin <> null or self.nested(Path)->exists(remote)
    folders: self.tool <> 'kustomize'
    subfolders: self.recurses
    sets: {Resource.namespace: namespace}
    prefixes: {Resource.name: namePrefix}
    suffixes: {Resource.name: nameSuffix}
    adds: self.nested(Label)->select(label | label.enclosing(Patch) = null)
    verbatim:
      Address: true
      Reference: >-
        let referrer = self.enclosing(Resource) in
        referrer.group.matches('.*\..*') and not referrer.group.matches('(?!gateway\.|autoscaling\.).*\.k8s\.io|serving\.knative\.dev')
        and not Set{'Namespace', 'CustomResourceDefinition', 'APIService'}->includes(self.kind)
        and not self.nameReferences->exists(entry | entry.referrer = null or entry.referrer = referrer.kind)
