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
      labelField: {path: 'labels[0].fields[0].path'}
      # Always unknown, so that it agrees with every file.
      anywhere: {path: null}
      # Whose layer it is: kustomize, flux or argo. The last two lie over the folder at `sourcePath`.
      tool: {path: null, default: kustomize}
      sourcePath: {path: null}
      recurses: {type: boolean, path: null, default: false}
      # What leaves files of that folder out.
      ignoreFile: {path: null}
      includedFiles: {path: null}
      excludedFiles: {path: null}
      ignoreMissingComponents: {type: boolean, default: false, fixed: true}
      # A component, or one of a collection such as base/pond. An overlay is meant to complete it.
      isPart:
        type: boolean
        compute: >-
          self.tool = 'kustomize'
          and (self.kind <> null and self.kind = 'Component' or self.enclosing(File).folder.matches('(.*/)?bases?/.+'))

  Path:
    in: Kustomization
    attributes:
      path: {path: .}
      # resource: it joins the unit; patch: its documents change others; targeted: they change the patch's target;
      # input: anything else.
      use: {path: null, default: input}
      # The list that it stands in, where that matters to the build. One absent value would make a `select` undefined.
      list: {path: null, default: other}
      mayBeMissing: {type: boolean, compute: self.list = 'components' and self.enclosing(Kustomization).ignoreMissingComponents}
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
      - {in: Transformer, where: *not-inline}
      - {at: '{generators,validators}[]', where: *not-inline}
      - {at: [openapi.path, 'helmCharts[].valuesFile', 'helmCharts[].additionalValuesFiles[]']}

  Transformer: {in: Kustomization, at: 'transformers[]'}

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
  # One that it is told to give its prefix or suffix, whatever it names.
  AffixedField:
    noun: field
    at: '{namePrefix,nameSuffix}[]'
    where: self.path <> null
    attributes:
      referrer: {path: kind}
      anywhere: {path: null}

extend:
  Resource:
    attributes:
      generator: {path: null, fixed: true}
      # Of a generator: whether its name goes without a hash.
      unhashed: {type: boolean, path: null, default: false, fixed: true}
      allUnhashed: {type: boolean, path: null, default: false, fixed: true}
      # A generator that merges into a plain ConfigMap gives it no hash, so only the one that creates it counts.
      createdBy: {compute: "if self.generator = 'create' then self.generator else null endif", fixed: true}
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
      - {at: 'files[]', pattern: '(?s)^(?<name>[^=/]+)=.*'}
      # This key is the file's own name, which follows the file.
      - {at: 'files[]', pattern: '^(?:[^=]*/)?(?<name>[^=/]+)$'}
      # The match leaves the value out, so that it is a reference only where a generator deploys it.
      - {in: EnvFile, when: null, at: '[]', pattern: '^\s*\K(?<name>[\w.-]+)=(?=(?<assigned>.*))'}
  Label:
    attributes:
      # Of a kustomization's label: how far it reaches beyond the resources themselves.
      inSelectors: {type: boolean, path: null}
      inTemplates: {type: boolean, path: null}
      isCommon: {type: boolean, path: null, default: false}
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
  MadeNamespace:
    in: Kustomization
    at: namespace
    set: {isRenaming: true}

definitions:
  File:
    listers(): self.kustomizePaths.enclosing(File)
    isBuiltByFlux(): Sequence{self, self.listers(), self.listers().listers()}.syncLayers->exists(tool = 'flux')
  Kustomization:
    bringsUnreadResources(): self.chart <> null or self.plugin <> null or self.nested(Path)->exists(remote)
    isUnusedPart(): self.isPart and self.enclosing(File).kustomizePaths->isEmpty() and self.enclosing(File).syncLayers->isEmpty()
  Path:
    withFolder(): "'/' + self.enclosing(File).folder + ' ' + self.path"
    # It holds where the template is copied to.
    isNewInTemplate(): (self.path@pre = null or self.path@pre <> self.path) and self.withFolder().matches('.*/(templates?|skeleton)(/\S*)? \.\./.*')
    isRewrittenByKubebuilder(): >-
      self.withFolder().matches('.*/config/rbac role\.yaml')
      and self.enclosing(File).nested(Path)->exists(path.matches('leader_election_role.*'))
    # A new project lists what controller-gen or operator-sdk has yet to write.
    awaitsKubebuilder(): >-
      self.enclosing(File).folder@pre = null
      and self.withFolder().matches('.*/config/(default \.\./crd|rbac role\.yaml|webhook manifests\.yaml|crd bases/.*|manifests (bases/.*|\.\./samples))')
    isMissingFolder(): self.use <> 'input' and not self.mayBeMissing and not self.path.matches('.*\.(ya?ml|json)') and self.file = null
  Transformer:
    keepsReferences(): let found = self.nested(Path).file.nested(Resource) in found->notEmpty() and found->forAll(own | own.isSimpleBuiltIn())
  Resource:
    isSimpleBuiltIn(): >-
      self.apiVersion <> null and self.kind <> null and self.apiVersion = 'builtin'
      and self.kind.matches('(Annotations|ImageTag|ReplicaCount)Transformer')
    getsHash(): self.createdBy <> null and not self.unhashed and not self.allUnhashed
    # kustomize knows these by their kind, in any group.
    hasKnownFields(): >-
      not self.isCustom() or self.group = 'serving.knative.dev'
      or Set{'Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet', 'Job', 'CronJob', 'Ingress'}->includes(self.kind)
  Reference:
    # The definitions under `crds` say which fields are references too, and are not read.
    isRewritten(): >-
      let referrer = self.enclosing(Resource) in
      referrer.hasKnownFields() or self.enclosing(File).schemaLayers->notEmpty()
      or self.nameReferences->exists(entry | entry.referrer = null or entry.referrer = referrer.kind)
    isAffixed(): self.enclosing(File).affixedFields->exists(entry | entry.referrer = null or entry.referrer = self.enclosing(Resource).kind)
    namesKindWithoutAffixes(): Set{'Namespace', 'CustomResourceDefinition', 'APIService'}->includes(self.kind)

links:
  schema-layer:
    {from: File, to: Kustomization, agree: {folder: anywhere}, target: "self.nested(Path)->exists(list = 'crds')", guess: never,
     check: false, as: schemaLayers, many: true}
  path:
    from: Path
    when: not self.remote and let layer = self.enclosing(Kustomization) in layer.tool = 'kustomize' or layer.source <> null
    path:
      attribute: path
      start: self.enclosing(Kustomization).source
      entries: [kustomization.yaml, kustomization.yml, Kustomization]
      # Flux builds without kustomize's restriction to the folder.
      confined: &confined not self.enclosing(File).isBuiltByFlux()
    target: not self.archived
    as: file
    inverse: kustomizePaths
    optional: self.mayBeMissing or self.isNewInTemplate() or self.isRewrittenByKubebuilder() or self.awaitsKubebuilder()
    unresolved: {deleted: remove}
    message: the path "{self.path}" leads to no file or kustomization
    reason: kustomize refuses to build with a path that does not exist.
  generator-file:
    <<: &generated
      from: GeneratorFile
      path: {attribute: path, confined: *confined}
      message: the generator's file "{self.path}" does not exist
    when: not self.private and not self.path.matches('.*://.*')
    unresolved: {new: warning, deleted: remove}
    reason: kustomize refuses to build when a generator's file is missing.
  generator-private-file:
    <<: *generated
    when: self.private and not self.path.matches('.*://.*')
    as: privateFile
    inverse: generatorFiles
    unresolved: {new: warning, redirected: warning, deleted: warning}
    reason: kustomize needs a generator's secrets and env files too. Many are kept out of git, so only a move is an error.
  # The layers of a unit that bring in resources which cannot be read, or that are built into a unit elsewhere.
  open-layer:
    from: File
    to: Kustomization
    agree: {folder: anywhere}
    target: self.bringsUnreadResources() or self.isUnusedPart() or self.tool <> 'kustomize' and self.source = null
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
  affixed-field:
    {from: File, to: AffixedField, agree: {folder: anywhere}, guess: never, check: false, as: affixedFields, many: true}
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
    when: self.patchedImages->isEmpty()
    match: {name: image}
    as: containers
    # A release script may have written into the container what the override gives. And an override that gives the
    # old image again would undo the change.
    thin: self.readyContainers->notEmpty() or self.newName <> null and self.newName = self.name
    reason: An image override that matches nothing is dropped, so the wrong tag is deployed.
  # A JSON patch may be what gives a container that image.
  patched-image:
    {from: Image, to: OperationImage, beneath: true, guess: never, match: {name: image}, check: false, as: patchedImages, many: true}
  ready-image:
    {from: Image, to: Container, beneath: true, guess: never, when: self.newName <> self.name, match: {newName: image},
     check: false, as: readyContainers, many: true}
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
      not self.isRewritten() and not self.optional and not self.enclosing(File).openLayers->exists(isPart)
      implies let targets = Sequence{self.configMaps, self.secrets} in targets->isEmpty() or targets->exists(own | not own.getsHash())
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
    # A folder that is missing may be a submodule, or be fetched before the build.
    open: self.bringsUnreadResources() or self.isUnusedPart() or self.nested(Path)->exists(own | own.isMissingFolder())
    folders: self.tool <> 'kustomize'
    subfolders: self.recurses
    filter: {ignoreFile: ignoreFile, only: includedFiles, except: excludedFiles}
    # Flux and Argo CD write their settings into the folder's kustomization before they build it.
    amends: self.source
    late:
      Image: true
      Target: self.enclosing(Patch) = null or not Set{'patches', 'patchesStrategicMerge'}->includes(self.enclosing(Patch).list)
    sets: {Resource.namespace: namespace}
    prefixes: {Resource.name: namePrefix}
    suffixes: {Resource.name: nameSuffix}
    adds: self.nested(Label)->select(label | label.enclosing(Patch) = null)
    verbatim:
      Address: true
      Reference: not self.isRewritten() and not self.isAffixed() and not self.namesKindWithoutAffixes()
    # The steps of `kustomize build`, in its order.
    build:
      documents: Resource
      selectBy: [kind, name, namespace, group, version]
      selectByTerms: {labelSelector: metadata.labels, annotationSelector: metadata.annotations}
      keeps: [apiVersion, kind, metadata.name, metadata.namespace]
      # kustomize knows the merge keys of Kubernetes' own kinds only.
      keyed: self.group.matches('[a-z]*|(?!gateway\.|autoscaling\.).*\.k8s\.io')
      mergeKeys:
        containers: name
        initContainers: name
        ephemeralContainers: name
        env: name
        volumes: name
        volumeMounts: mountPath
        volumeDevices: devicePath
        imagePullSecrets: name
        hostAliases: ip
        topologySpreadConstraints: [topologyKey, whenUnsatisfiable]
        secrets: name
        webhooks: name
        ownerReferences: uid
        containers.ports: [containerPort, protocol]
        initContainers.ports: [containerPort, protocol]
        spec.ports: [port, protocol]
      steps:
        - {gather: self, files: self.source}
        - {gather: "self.nested(Path)->select(list = 'resources')", files: self.file}
        - generate: self.enclosing(File).nested(Resource)->select(generator <> null)
          fields: {apiVersion: apiVersion, kind: kind}
          entries: Sequence{self.nested(DataKey), self.nested(GeneratorFile)->select(hasVariables).privateFile.nested(DataKey)}
          into: data
          key: name
          value: assigned
          merges: self.generator = 'merge'
          replaces: self.generator = 'replace'
          carries: [generator, createdBy, unhashed, allUnhashed]
          unknown: >-
            self.nested(GeneratorFile)->exists(own | own.hasVariables
              and (own.privateFile = null or own.privateFile.nested(EnvFile)->isEmpty()))
          carriesIfUnknown: moreKeys
        - {gather: "self.nested(Path)->select(list = 'components')", files: self.file}
        - {obscure: "self.nested(Path)->select(list = 'components' and (path = null or remote))"}
        - <<: &patch
            targets: self.nested(Target)
            fragments: Sequence{self.nested(Resource), self.nested(Path).file.nested(Resource)}
            operations: Sequence{self.nested(Operation), self.nested(Path).file.nested(Operation)}
            renames: self.renames
            nameAt: metadata.name
            unknown: self.changesKind
          patch: self.nested(Patch)->select(list = 'patchesStrategicMerge')
        - {<<: *patch, patch: "self.nested(Patch)->select(list = 'patches')"}
        - transform: true
        - write: self.nested(Label)->select(label | label.enclosing(Patch) = null and not label.isCommon)
          fields: &label-fields
            - {<<: &label {key: key, value: value, create: true}, at: metadata.labels}
            - <<: *label
              when: &in-templates self.inSelectors or self.inTemplates
              to: Set{'Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet', 'ReplicationController', 'Job'}->includes(self.kind)
              at: [spec.template.metadata.labels, 'spec.volumeClaimTemplates[].metadata.labels']
            - <<: *label
              when: *in-templates
              to: self.kind = 'CronJob'
              at: [spec.jobTemplate.metadata.labels, spec.jobTemplate.spec.template.metadata.labels]
            - <<: *label
              when: self.inSelectors
              to: self.group = '' and (self.kind = 'Service' or self.kind = 'ReplicationController')
              at: spec.selector
            - <<: *label
              when: self.inSelectors
              to: Set{'Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet'}->includes(self.kind)
              at: spec.selector.matchLabels
            - <<: *label
              create: false
              when: self.inSelectors
              to: self.kind = 'Deployment' or self.kind = 'StatefulSet'
              at:
                - spec.template.spec.affinity.{podAffinity,podAntiAffinity}.**.labelSelector.matchLabels
                - spec.template.spec.topologySpreadConstraints[].labelSelector.matchLabels
            - <<: *label
              create: false
              when: self.inSelectors
              to: Set{'Job', 'CronJob', 'PodDisruptionBudget', 'NetworkPolicy'}->includes(self.kind)
              at:
                - spec.{selector,podSelector}.matchLabels
                - spec.jobTemplate.spec.selector.matchLabels
                - spec.{ingress,egress}[].{from,to}[].podSelector.matchLabels
        - {write: self.nested(Label)->select(isCommon), fields: *label-fields}
        # Such a file, or `fields`, may send labels into custom resources too.
        - obscure: >-
            Sequence{self}->select(layer | layer.nested(Label)->notEmpty()
              and (layer.labelField <> null or layer.nested(Path)->exists(list = 'configurations' or list = 'crds')))
          to: self.group.matches('.*\..*') or self.kind = 'Service'
        - {<<: *patch, patch: "self.nested(Patch)->select(list = 'patchesJson6902')"}
        - write: self.nested(Workload)->select(count | count.enclosing(Patch) = null)
          selects: true
          amendedBy: name
          fields: {to: self.nested(Workload)->notEmpty(), at: spec.replicas, value: replicas, create: true}
        - write: self.nested(Image)
          amendedBy: name
          fields:
            - <<: &image-field
                to: self.nested(Container)->notEmpty()
                at: '**.{containers,initContainers}[].image'
                equals: name
              pattern: &tag '^(?<name>[^@]+?)\K(?::[^:/@]+)?(?:@.*)?$'
              lead: ':'
              value: newTag
            - {<<: *image-field, when: self.newTag = null, pattern: *tag, lead: '@', value: digest}
            - {<<: *image-field, when: self.newTag <> null, pattern: '^(?<name>[^@]+?)(?::[^:/@]+)?\K$', lead: '@', value: digest}
            - {<<: *image-field, pattern: '^(?<name>[^@]+?)(?=(?::[^:/@]+)?(?:@|$))', value: newName}
        # A Namespace has the layer's namespace for its name by now, and a replacement may copy that.
        - write: Sequence{self}->select(layer | layer.namespace <> null and layer.nested(Patch)->exists(list = 'replacements'))
          fields: {to: self.kind = 'Namespace', at: metadata.name, value: namespace}
        - copy: self.nested(Patch)->select(list = 'replacements')
          copies: Sequence{self.nested(Replacement), self.nested(Path).file.nested(Replacement)}
          source: self.nested(Target)->select(role = 'source')
          destinations: self.nested(Destination)
          select: self.nested(Target)->select(role = 'select')
          reject: self.nested(Target)->select(role = 'reject')
          paths: self.nested(FieldPath)
        - substitute: self.nested(Path).file.nested(ReleaseVariable)
          pattern: '\{\{-?\s*\.Release\.(?<name>Name)\s*-?\}\}'
          key: name
          value: value
          own: true
        # What a patch from above sets goes before the Kustomization's own, and that before its ConfigMaps.
        - <<: &substitution
            pattern: '\$\$(*SKIP)(*FAIL)|\$\{(?<name>\w+)(?::?[=-](?:[^{}]|\{\w+\})*)?\}'
            key: name
            value: value
            to: self.nested(SubstitutionOff)->isEmpty()
          substitute: self.patchedVariables()
        - {<<: *substitution, substitute: self.ownVariables()}
        - {<<: *substitution, substitute: self.settingKeys(), value: assigned}
        # What a plug-in does is unknown.
        - obscure: self.nested(Transformer)->reject(own | own.keepsReferences())
