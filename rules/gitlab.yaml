# GitLab CI. A pipeline is a file with all that it includes, and a child pipeline is one of its own.
version: 1
placeholders: ['$[[']

types:
  # An included file may have any name, so it is known by its shape.
  PipelineFile:
    # GitLab takes the last of two equal keys.
    duplicates: allow
    places:
      - {files: ['*gitlab-ci*.{yml,yaml}', '.gitlab/ci/**.{yml,yaml}'], where: self.spec = null}
      # `kind = null` also passes over lists, whose keys are lists. Compose has an `include` too.
      - files: '*.{yml,yaml}'
        when: not self.name.matches('.*compose.*')
        where: self.kind = null and self.jobs = null and self.services = null and self.looksLikePipeline()
    attributes:
      path: {compute: self.enclosing(File).path}
      main: {type: boolean, compute: "self.path.matches('\\.gitlab-ci\\.ya?ml')"}
      # Always unknown, so that it agrees with every file.
      anywhere: {path: null}

  # Any top-level key, since `!reference` can name the keywords too.
  PipelineJob:
    noun: job
    in: PipelineFile
    at: '*'
    key: name
    attributes:
      name: {path: $key}
      # True when it says what to do. Otherwise it only changes a job of the same name in another file.
      whole: {type: boolean, path: null, default: false}
      runs:
        type: boolean
        compute: >-
          not self.name.matches(
          '\..*|default|include|stages|variables|workflow|image|services|cache|before_script|after_script')
      stage: {}
    places:
      - where: self.script <> null or self.run <> null or self.trigger <> null or self.extends <> null
        set: {whole: true}
      - {}
  PipelineKey:
    noun: keyword
    key: name
    attributes:
      name: {path: $key}
      depth: {type: integer, path: null, fixed: true}
    at: '*'
    places:
      - {in: PipelineJob, set: {depth: 1}}
      - {in: PipelineKey, when: self.depth = 1, set: {depth: 2}}

  PipelineJobName:
    noun: job name
    in: PipelineJob
    tag: none
    attributes:
      name: {path: .}
      # The keyword that names the job.
      use: {path: null, fixed: true}
      optional: {type: boolean, path: null, default: false, fixed: true}
      isUnderRules: {type: boolean, path: null, default: false, fixed: true}
      # The template before this one under `extends`.
      after: {path: null}
    places:
      - {at: 'extends[]', paths: {after: $previous}, set: {use: extends}}
      # One job of a parallel set: "build: [linux, arm64]" or "build 1/3".
      - {at: 'needs[]', pattern: &one-of-several '^(?<name>.+?)(?:: \[.*\]| \d+/\d+)$', set: {use: needs, optional: true}}
      - {at: 'dependencies[]', pattern: *one-of-several, set: {use: dependencies, optional: true}}
      - {at: [needs, 'needs[]'], where: self.needsOwnJob(), paths: {name: job, optional: optional}, set: {use: needs}}
      - {at: 'needs[]', where: self.size() > 0, set: {use: needs}}
      - {at: 'rules[].needs[]', where: self.needsOwnJob(), paths: {name: job, optional: optional},
         set: {use: needs, isUnderRules: true}}
      - {at: 'rules[].needs[]', where: self.size() > 0, set: {use: needs, isUnderRules: true}}
      - {at: 'dependencies[]', set: {use: dependencies}}
      - {at: environment.on_stop, set: {use: environment}}
      - {at: [trigger.include, 'trigger.include[]'], where: self.artifact <> null, paths: {name: job}, set: {use: trigger}}

  # !reference [job, key, inner]
  PipelineQuote:
    noun: '!reference'
    in: PipelineFile
    tag: '!reference'
    attributes:
      name: {path: .}
      key: {path: '../[1]'}
      inner: {path: '../[2]'}
      givesStages: {type: boolean, path: null, default: false, fixed: true}
    places:
      - {at: ['stages[0]', 'stages[][0]'], set: {givesStages: true}}
      - {at: '**[0]'}

  # An `include`, which adds files to this pipeline, or a `trigger.include`, which makes a child of them.
  PipelineLayer: {noun: include, in: PipelineFile, at: include}
  PipelineTrigger: {noun: trigger, in: PipelineJob, at: trigger.include}

  PipelineInclude:
    noun: include
    in: [PipelineLayer, PipelineTrigger]
    at: [., '[]']
    attributes:
      # A local path starts from the root, with or without a slash.
      path: {path: local, pattern: '^(?!https?://)/?(?<path>[^*$]+)$'}
      # For ci/test-*.yml, these are "ci", "ci/test-" and ".yml".
      folder: {path: local, pattern: '^(?:\.?/)?(?<folder>[^*$]+)/[^*$/]*\*', fixed: true}
      start: {path: local, pattern: '^(?:\.?/)?(?<start>[^*$]*)\*[^$]*$', fixed: true}
      end: {path: local, pattern: '\*(?<end>[^*$]*)$', fixed: true}
      deep: {path: local, pattern: '\*\*|\*.*/', fixed: true}
      # A component of this project, at the commit that the pipeline runs for.
      component:
        pattern: >-
          (?x) ^ [^/]+ / \$\{?CI_PROJECT_ (?: PATH | NAMESPACE\}?/\$\{?CI_PROJECT_NAME ) \}?
          / (?<component>[\w.-]+) @ \$\{?CI_COMMIT_(?:SHA|SHORT_SHA|REF_NAME|BRANCH)\}? $
    places:
      - {where: self.size() > 0, paths: {path: ., folder: ., start: ., end: ., deep: .}}
      # A mapping: neither a list nor a string.
      - {where: self.kind = null and self.size() = null}
  PipelineExistsTest:
    noun: rule
    in: PipelineInclude
    at: ['rules[].exists[]', 'rules[].exists.paths[]']
    attributes:
      start: {path: ., pattern: '^(?:\.?/)?+\K[^*{]*'}
  PipelineComponent:
    noun: component
    files: ['templates/*.yml', 'templates/*/template.yml']
    where: self.kind = null and self.spec = null
    duplicates: allow
    attributes:
      name: {compute: "self.enclosing(File).path.replaceAll('^templates/|(/template)?\\.yml$', '')"}

definitions:
  raw:
    looksLikePipeline(): >-
      self.include <> null and self.include.path->isEmpty() or self.stages->exists(stage | stage.size() > 0)
      or self->exists(job | job.kind = null and job.hasJobKeyword())
    hasJobKeyword(): >-
      self.script <> null or self.before_script <> null or self.extends <> null or self.stage <> null
      or self.needs <> null or self.trigger <> null or self.rules._'if'->notEmpty()
    needsOwnJob(): self.job <> null and self.pipeline = null and self.project = null
  PipelineFile:
    # No file that GitLab starts from reaches it, so its users may define any name.
    isLibrary(): self.entries->isEmpty()
    wasLibrary(): self.entries@pre->isEmpty()
    mayLackNames(): self.isLibrary() or self.openFiles->notEmpty()
    ownIncludes(): self.nested(PipelineLayer).nested(PipelineInclude)
  PipelineInclude:
    named(): if self.component = null then Set{self.file}->select(file | file <> null) else self.components.enclosing(File)->asSet() endif
    fitsWildcard(file): file.path.startsWith(self.start) and file.path.endsWith(self.end)
    reaches(file): self.deep <> null or file.folder = (if self.folder = null then '.' else self.folder endif)
    isOnlyIfItExists(): self.nested(PipelineExistsTest)->exists(test | self.path.startsWith(test.start))
    isLeftOut(): self.file = null and self.path <> null and self.isOnlyIfItExists()
    findsUnknownFile(): self.neighbours->exists(file | self.fitsWildcard(file) and file.nested(PipelineFile)->isEmpty())
    isUnreadable(): >-
      if self.start <> null then self.findsUnknownFile() else self.named().nested(PipelineFile)->isEmpty() and not self.isLeftOut() endif
    found(): PipelineFile.allInstances().enclosing(File)->select(file | self.fitsWildcard(file) and self.reaches(file))->asSet()
  PipelineJobName:
    keyword(): if self.isUnderRules then 'rules' else self.use endif
    mayDangle(): >-
      self.optional or self.enclosing(PipelineFile).mayLackNames() or not self.enclosing(PipelineJob).takesEffect(self.keyword())
  PipelineQuote:
    # The key may come down a longer chain of extends.
    mayInheritKey(): self.jobs.nested(PipelineJobName).templates.nested(PipelineJobName)->exists(use = 'extends')

links:
  include:
    from: PipelineInclude
    path: {attribute: path, from: root, folders: false}
    as: file
    inverse: pipelineIncludes
    optional: self.enclosing(PipelineFile).isLibrary() or self.isOnlyIfItExists()
    message: the included file "{self.path}" does not exist
    reason: GitLab makes no pipeline when a local include is missing.
  component:
    from: PipelineInclude
    to: PipelineComponent
    match: {component: name}
    units: ignore
    as: components
    many: true
    optional: self.enclosing(PipelineFile).isLibrary()
    message: this project has no component "{self.component}" under templates/
    reason: GitLab makes no pipeline when an included component is missing.
  wildcard-folder:
    {from: PipelineInclude, to: File, match: {folder: folder}, units: ignore, check: false, as: neighbours, many: true}

  # The file that GitLab starts from.
  entry:
    <<: &in-pipeline {from: PipelineFile, to: PipelineFile, agree: {anywhere: anywhere}, guess: never, check: false, many: true}
    target: >-
      self.main or self.enclosing(File).pipelineIncludes.enclosing(PipelineTrigger)
        ->exists(trigger | trigger.nested(PipelineInclude)->size() = 1)
    as: entries
  # The files that bring in names which cannot be read.
  open-file:
    <<: *in-pipeline
    target: >-
      self.nested(PipelineJob)->exists(name = null) or self.nested(PipelineStage)->exists(name = null)
      or self.ownIncludes()->exists(include | include.isUnreadable())
    as: openFiles

  extends:
    <<: &job-name {from: PipelineJobName, to: PipelineJob, match: {name: name}, guess: never, many: true}
    when: self.use = 'extends'
    as: templates
    inverse: extensions
    optional: self.enclosing(PipelineFile).mayLackNames() or self.enclosing(PipelineJob).isReplacedByAnotherFile('extends')
    message: '"{self.enclosing(PipelineJob).name}" extends "{self.name}", which is not defined'
    reason: GitLab makes no pipeline when a job extends a missing one.
  needs:
    <<: *job-name
    when: self.use <> 'extends'
    target: self.runs and self.whole
    as: needed
    optional: self.mayDangle()
    message: '"{self.enclosing(PipelineJob).name}" names the job "{self.name}" under {self.use}, but there is no such job'
    reason: GitLab makes no pipeline when needs, dependencies or on_stop names a job that is missing or hidden.
  # A library's files are joined by its users, so one beside it is only likely to be meant.
  library-name:
    <<: *job-name
    when: >-
      self.enclosing(PipelineFile).isLibrary() and self.enclosing(PipelineFile).wasLibrary()
      and self.templates->isEmpty() and self.needed->isEmpty()
    target: self.enclosing(PipelineFile).isLibrary() or self.enclosing(PipelineFile).wasLibrary()
    guess: folder
    thin: 'true'
    unresolved: {new: ignore, redirected: ignore}
    message: no file beside this one defines "{self.name}" any more
    reason: The users of a library of templates get no pipeline when a name that its files share is gone.
  namesakes:
    {from: PipelineJob, to: PipelineJob, match: {name: name}, guess: never, check: false, as: parts, many: true}
  override:
    from: PipelineJob
    to: PipelineJob
    when: self.runs and not self.whole
    match: {name: name}
    target: self.runs and self.whole
    guess: never
    optional: &open self.enclosing(PipelineFile).mayLackNames()
    message: '"{self.name}" has no script, and no other file of the pipeline has a job of that name'
    reason: Settings for an included job become a job without a script when its name changes, which GitLab refuses.

  reference:
    from: PipelineQuote
    to: PipelineJob
    match: {name: name}
    guess: never
    as: jobs
    inverse: quotes
    many: true
    optional: *open
    message: '!reference names "{self.name}", which is not defined'
    reason: GitLab makes no pipeline when a !reference leads nowhere.
  reference-key:
    from: PipelineQuote
    to: PipelineKey
    match: {key: name}
    target: self.depth = 1
    within: Sequence{self.jobs, self.jobs.nested(PipelineJobName).templates}
    as: keys
    many: true
    optional: &inherited self.enclosing(PipelineFile).mayLackNames() or self.mayInheritKey()
    message: '!reference names the key "{self.key}", which "{self.name}" does not have'
    reason: GitLab makes no pipeline when a !reference names a key that its job does not have.
  reference-inner-key:
    from: PipelineQuote
    to: PipelineKey
    match: {inner: name}
    target: self.depth = 2
    within: self.keys
    optional: *inherited
    message: '!reference names "{self.inner}", which "{self.name}" does not have under {self.key}'
    reason: GitLab makes no pipeline when a !reference names a variable or another inner key that is missing.

units:
  pipeline:
    root: PipelineLayer
    includes: self.nested(PipelineInclude)->collect(include | if include.start = null then include.named() else include.found() endif)
