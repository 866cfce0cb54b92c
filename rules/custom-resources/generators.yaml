# What the generators of an ApplicationSet find, and what its template reads of them.
version: 1
requires: [kubernetes]
placeholders: ['${']

types:
  ApplicationSet:
    noun: ApplicationSet
    in: Resource
    when: self.kind = 'ApplicationSet' and self.group = 'argoproj.io'
    at: spec
    attributes:
      goTemplate: {type: boolean, default: false, fixed: true}
      templatePath: {path: template.spec.source.path, fixed: true}
      recurses: {type: boolean, path: template.spec.source.directory.recurse, default: false, fixed: true}
      # `site`, of the path overlays/{{.site}}.
      folderParameter: {path: template.spec.source.path, pattern: '^[^{]+/\{\{\s*\.?(?:values\.)?(?<folderParameter>[\w-]+)\s*\}\}(?=/|$)'}

  # A path with wildcards, of a git generator.
  GeneratorPattern:
    noun: generator path
    in: ApplicationSet
    attributes:
      glob: {path: path}
      revision: {path: ../../revision, default: HEAD, fixed: true}
      exclude: {type: boolean, default: false, fixed: true}
      findsFiles: {type: boolean, path: null, default: false}
      # The same as a pattern. For files, a star also matches slashes.
      regex:
        fixed: true
        compute: >-
          self.glob.replaceAll('^\./|/$', '').replaceAll('\.', '[.]').replaceAll('\?', '[^/]')
          .replaceAll('\*+/?(?<=\*\*/)|\*+', if self.findsFiles then '.*' else '[^/]*' endif)
    where: self.path.matches('[\w./*?-]+')
    places:
      - {at: 'generators.**.git.directories[]'}
      - {at: 'generators.**.git.files[]', set: {findsFiles: true}}
  # The folders that a path has before its first wildcard or parameter.
  LeadingFolder:
    noun: folder
    attributes:
      path: {}
      revision: {path: ../targetRevision, default: HEAD, fixed: true}
      mayBeMissing: {type: boolean, path: null, default: false}
      isOfTemplate: {type: boolean, path: null, default: false}
    places:
      - {in: GeneratorPattern, at: path, pattern: &generated '^(?<path>[^*?]+?)(?=/[^/]*[*?]|$)', when: not self.exclude,
         paths: {revision: ../../../revision}}
      - {in: GeneratorPattern, at: path, pattern: *generated, paths: {revision: ../../../revision}, set: {mayBeMissing: true}}
      - {in: ApplicationSet, at: [template.spec.source.path, 'template.spec.sources[].path'], pattern: '^(?<path>[^{]+?)(?=/[^/]*\{\{)',
         set: {isOfTemplate: true}}

  # A key of a list generator's element, or of any generator's `values`.
  GeneratorParameter:
    noun: parameter
    in: ApplicationSet
    key: [name, section]
    attributes:
      name: {path: $key, pattern: '[^.]+$'}
      section: {path: $key, pattern: '^values(?=\.)', default: '', fixed: true}
      value: {path: ., mentions: none}
    places:
      - {at: 'generators.**.values.*', set: {section: values}}
      - {at: 'generators.**.list.elements[].*'}
  # What a generator and the template's path make together, as a glob of folders.
  GeneratedFolders:
    noun: generator
    attributes:
      glob:
        fixed: true
        compute: >-
          let path = self.enclosing(ApplicationSet).templatePath, own = self.enclosing(GeneratorParameter) in
          if own <> null then path.replaceAll('\{\{\s*\.?(values\.)?' + own.name + '\s*\}\}', own.value)
          else path.replaceAll('\{\{\s*(\.path\.)?path\s*\}\}', self.enclosing(GeneratorPattern).glob) endif
    places:
      - {in: GeneratorPattern, when: "not self.exclude and not self.findsFiles and self.enclosing(ApplicationSet).templatePath.matches('.*path\\s*\\}\\}.*')"}
      - {in: GeneratorParameter, when: self.name = self.enclosing(ApplicationSet).folderParameter}
  TemplateAction:
    noun: template action
    in: ApplicationSet
    at: ['template.**', templatePatch, 'generators.**']
    pattern: '(?s)\{\{.*?\}\}'
  ParameterUse:
    noun: parameter
    in: TemplateAction
    attributes:
      name: {}
      section: {default: '', path: null, fixed: true}
    places:
      - {when: self.enclosing(ApplicationSet).goTemplate, pattern: '"[^"]*"(*SKIP)(*FAIL)|(?<![\w)\]])(?:\.(?<section>values))?\.(?<name>\w+)'}
      - {when: not self.enclosing(ApplicationSet).goTemplate, pattern: '^\{\{\s*(?:(?<section>values)\.)?(?<name>[\w-]+)\s*\}\}'}
  # One that gives parameters which no file here spells.
  OtherGenerator:
    noun: generator
    in: ApplicationSet
    at: 'generators.**.{clusters,git,scmProvider,pullRequest,clusterDecisionResource,plugin}'

  # The `ref` of one of several sources, and the `$ref/` by which the others reach its files.
  SourceAlias:
    noun: source ref
    in: Resource
    when: &argo self.group = 'argoproj.io'
    at: ['spec.sources[]', 'spec.template.spec.sources[]']
    where: self.ref <> null
    key: name
    attributes:
      name: {path: ref}
      repository: {path: repoURL, fixed: true}
  SourceAliasUse:
    noun: source ref
    in: Resource
    when: *argo
    at: ['spec.**.sources[].helm.valueFiles[]', 'spec.**.sources[].helm.fileParameters[].path']
    pattern: '^\$(?<name>[\w-]+)(?=/)'
    attributes:
      name: {}

definitions:
  File:
    liesIn(folder): (self.path + '/').startsWith(folder + '/')
    isGenerated(): GeneratorPattern.allInstances()->exists(own | not own.exclude and own.finds(self.path))
    isSynced(): SyncPath.allInstances()->exists(own | own.path <> null and self.liesIn(own.path.replaceAll('^\./|/$', '')))
  GeneratorPattern:
    finds(path): path.matches(if self.findsFiles then self.regex else self.regex + '/.+' endif)
    # The folder or the file that gave an Application.
    found(path): path.replaceAll('^(?:' + self.regex + ')\K/.*', '')
    isExcluded(path): self.enclosing(ApplicationSet).nested(GeneratorPattern)->exists(other | other.exclude and other.finds(path))
    loses(file): >-
      file.path@pre <> null and file.path <> file.path@pre and not file.archived
      and self.finds(file.path@pre) and not self.isExcluded(file.path@pre)
      and not file.isGenerated() and not file.isSynced()
    lost(): >-
      File.allInstances()->select(file | self.loses(file))->collect(file | self.found(file.path@pre))->asSet()
      ->reject(old | File.allInstances()->exists(file | file.liesIn(old)))
    keepsItsFolder(): self.nested(LeadingFolder)->forAll(own | own.folder.path = own.folder.path@pre)
  GeneratorParameter:
    parentFolders(): self.enclosing(ApplicationSet).nested(LeadingFolder)->select(isOfTemplate).folder
    namesFolder(): >-
      self.name = self.enclosing(ApplicationSet).folderParameter and self.value.matches('[\w./-]+') and self.parentFolders()->notEmpty()
  ParameterUse:
    # Argo CD gives these itself.
    mayComeFromOtherGenerator(): >-
      self.enclosing(ApplicationSet).nested(OtherGenerator)->notEmpty() and self.section = ''
      and self.name.matches('name|nameNormalized|server|project|path|url|branch|number|repository|organization')

links:
  generator-folder:
    from: LeadingFolder
    when: not self.revision.matches('v?\d+\.\d.*|[0-9a-f]{7,64}')
    path: {attribute: path, from: root}
    target: not self.archived
    as: folder
    optional: self.mayBeMissing
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: ApplicationSet "{self.enclosing(Resource).name}" looks in "{self.path}", which does not exist
    reason: An ApplicationSet deletes the Applications that its generator no longer finds.
  element-folder:
    from: GeneratorParameter
    when: self.namesFolder()
    path: {attribute: value, start: self.parentFolders()}
    target: not self.archived
    # It may also name the Application, which Argo CD then deletes and makes anew.
    thin: self.enclosing(ApplicationSet).nested(ParameterUse)->select(use | use.name = self.name)->size() > 1
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: ApplicationSet "{self.enclosing(Resource).name}" deploys the folder "{self.value}", which does not exist
    reason: The Application that an element makes cannot sync when its path is gone.
  parameter:
    from: ParameterUse
    to: GeneratorParameter
    match: {name: name, section: section}
    within: ApplicationSet
    thin: self.mayComeFromOtherGenerator()
    optional: self.mayComeFromOtherGenerator()
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: no generator of ApplicationSet "{self.enclosing(Resource).name}" gives the parameter "{self.name}"
    reason: A template that reads a missing parameter fails, or makes Applications with its placeholder in them.
  source-alias:
    from: SourceAliasUse
    to: SourceAlias
    match: {name: name}
    within: Resource
    unresolved: {new: warning}
    message: no source of "{self.enclosing(Resource).name}" has the ref "{self.name}"
    reason: Argo CD cannot render an Application whose values file starts from a ref that no source has.

units:
  generated-application:
    root: GeneratedFolders
    eachFolder: glob
    subfolders: self.enclosing(ApplicationSet).recurses

constraints:
  left-generator:
    context: GeneratorPattern
    severity: warning
    inv: not self.exclude and self.glob = self.glob@pre and self.keepsItsFolder() implies self.lost()->isEmpty()
    message: >-
      "{self.glob}" no longer finds {self.lost()} in its new place, so ApplicationSet "{self.enclosing(Resource).name}"
      deletes that Application
    reason: An ApplicationSet deletes an Application that its generator no longer finds, as a rule with all its resources.
