# A Flux Kustomization, or the source of an Argo CD Application, is the outermost layer of the folder that it deploys.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  ValueFile:
    in: Kustomization
    when: self.tool = 'argo'
    at: ['../helm.valueFiles[]', 'helm.valueFiles[]']
    # `$values/` starts from another source, `/` from the root, and `*` is a pattern.
    where: not self.matches('[$/].*|.*(://|\*).*')
    attributes:
      path: {path: .}
      mayBeMissing: {type: boolean, path: ../../ignoreMissingValueFiles, default: false, fixed: true}

extend:
  Kustomization:
    in: Resource
    places:
      # The root of a repository other than Flux's own is no folder of this one.
      - when: &flux self.group = 'kustomize.toolkit.fluxcd.io' and self.enclosing(Patch) = null
        at: spec
        where: >-
          self.path <> null and (self.sourceRef.name = 'flux-system'
            or not self.path.matches('[./]*') and (self.sourceRef.kind = null or self.sourceRef.kind = 'GitRepository'))
        paths: {sourcePath: path, namespace: targetNamespace}
        set: &folder-of-flux {tool: flux, recurses: true, ignoreFile: .sourceignore}
      - {when: *flux, at: spec, paths: {namespace: targetNamespace}, set: {tool: flux}}
      - {when: self.kind = 'FluxInstance', at: spec.sync, paths: {sourcePath: path}, set: *folder-of-flux}
      - {when: self.kind = 'HelmRelease', at: spec.values.instance.sync, paths: {sourcePath: path}, set: *folder-of-flux}
      - when: &argo self.group = 'argoproj.io' and self.enclosing(Patch) = null
        at: [spec.source.kustomize, 'spec.sources[].kustomize', spec.template.spec.source.kustomize]
        paths: {sourcePath: ../path}
        set: {tool: argo}
      - when: *argo
        at: [spec.source, 'spec.sources[]', spec.template.spec.source]
        where: self.kustomize = null and self.path <> null
        paths: {sourcePath: path, recurses: directory.recurse, includedFiles: directory.include, excludedFiles: directory.exclude}
        set: {tool: argo}
  UnitRecreation:
    in: Kustomization
    places:
      - {when: self.tool = 'flux', where: self.force = true}
      - {when: self.tool = 'argo', at: ['../syncPolicy', '../../syncPolicy'], where: "self.syncOptions->includes('Force=true')"}
  Label:
    in: Kustomization
    at: commonMetadata.labels.*
  Image:
    in: Kustomization
    when: self.tool = 'argo'
    at: images[]
    paths: {name: null, newName: null, newTag: null, digest: null}
    pattern: >-
      (?x) ^ (?<name>[^=@]+?) (?: (?::[^=:/]+)? = (?<newName>[^@]+?) )? (?: :(?<newTag>[^:/@=]+) )? (?: @(?<digest>[^=]+) )? $

links:
  layer-source:
    from: Kustomization
    when: self.tool = 'flux' or not self.sourcePath.matches('[./]*')
    path: {attribute: sourcePath, from: root, entries: [kustomization.yaml, kustomization.yml, Kustomization], folders: true}
    target: not self.archived
    check: false
    as: source
    inverse: syncLayers
  value-file:
    from: ValueFile
    when: self.enclosing(Kustomization).source <> null
    path: {attribute: path, start: self.enclosing(Kustomization).source}
    target: not self.archived
    optional: self.mayBeMissing
    unresolved: {new: warning}
    message: the values file "{self.path}" does not exist
    reason: Argo CD cannot render an Application whose values file is missing.
