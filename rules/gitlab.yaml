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
        where: >-
          self.kind = null and self.jobs = null and self.services = null
          and (self.include <> null and self.include.path->isEmpty() or self.stages->exists(stage | stage.size() > 0)
            or self->exists(job | job.kind = null and (job.script <> null or job.before_script <> null
              or job.extends <> null or job.stage <> null or job.needs <> null or job.trigger <> null or job.rules._'if'->notEmpty())))
    attributes:
      path: {compute: self.enclosing(File).path}
      main: {type: boolean, compute: "self.path.matches('\\.gitlab-ci\\.ya?ml')"}
      # Always unknown, so that it agrees with every file.
      anywhere: &anywhere {path: null}

  # The document before the jobs, which declares inputs.
  PipelineHeader:
    duplicates: allow
    files: '*.{yml,yaml}'
    where: self.kind = null and self.spec <> null and self->size() = 1
    attributes:
      moreInputs: {path: 'spec.include[0].local'}
  PipelineInput:
    in: PipelineHeader
    at: spec.inputs.*
    key: name
    attributes:
      name: {path: $key}
      type: {fixed: true}
  PipelineInputDefault: {in: PipelineInput, at: '{default,rules}'}
  PipelineInputRead:
    in: PipelineFile
    at: ['**', '**.$key']
    pattern: '\$\[\[\s*inputs\.(?<name>[\w-]+)'
    attributes:
      name: {}

  # Any top-level key, since `!reference` can name the keywords too.
  PipelineJob:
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
    key: name
    attributes:
      name: {path: $key}
      depth: {type: integer, path: null, fixed: true}
    at: '*'
    places:
      - {in: PipelineJob, set: {depth: 1}}
      - {in: PipelineKey, when: self.depth = 1, set: {depth: 2}}

  PipelineStage:
    in: PipelineFile
    at: stages[]
    tag: none
    key: name
    attributes:
      name: {path: .}
      anywhere: *anywhere

  PipelineJobName:
    in: PipelineJob
    tag: none
    attributes:
      name: {path: .}
      # The keyword that names the job.
      use: {path: null, fixed: true}
      optional: {type: boolean, path: null, default: false, fixed: true}
    places:
      - {at: 'extends[]', set: {use: extends}}
      # One job of a parallel set: "build: [linux, arm64]" or "build 1/3".
      - {at: 'needs[]', pattern: &one-of-several '^(?<name>.+?)(?:: \[.*\]| \d+/\d+)$', set: {use: needs, optional: true}}
      - {at: 'dependencies[]', pattern: *one-of-several, set: {use: dependencies, optional: true}}
      - {at: &needs [needs, 'needs[]', 'rules[].needs[]'], where: self.job <> null and self.pipeline = null and self.project = null,
         paths: {name: job, optional: optional}, set: {use: needs}}
      - {at: ['needs[]', 'rules[].needs[]'], where: self.size() > 0, set: {use: needs}}
      - {at: 'dependencies[]', set: {use: dependencies}}
      - {at: environment.on_stop, set: {use: environment}}
      - {at: [trigger.include, 'trigger.include[]'], where: self.artifact <> null, paths: {name: job}, set: {use: trigger}}

  # !reference [job, key, inner]
  PipelineQuote:
    in: PipelineFile
    at: '**[0]'
    tag: '!reference'
    attributes:
      name: {path: .}
      key: {path: '../[1]'}
      inner: {path: '../[2]'}

  # An `include`, which adds files to this pipeline, or a `trigger.include`, which makes a child of them.
  PipelineLayer: {in: PipelineFile, at: include}
  PipelineTrigger: {in: PipelineJob, at: trigger.include}

  PipelineInclude:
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
    places:
      - {where: self.size() > 0, paths: {path: ., folder: ., start: ., end: ., deep: .}}
      # A mapping: neither a list nor a string.
      - {where: self.kind = null and self.size() = null}
  PipelineArgument:
    in: PipelineInclude
    at: inputs.*
    attributes:
      name: {path: $key}

links:
  include:
    from: PipelineInclude
    path: {attribute: path, from: root, folders: false}
    as: file
    inverse: pipelineIncludes
    optional: self.enclosing(PipelineFile).entries->isEmpty()
    message: the included file "{self.path}" does not exist
    reason: GitLab makes no pipeline when a local include is missing.
  wildcard-folder:
    {from: PipelineInclude, to: File, match: {folder: folder}, units: ignore, check: false, as: neighbours, many: true}

  # The file that GitLab starts from. Without one, this is a library, and its users may define any name.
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
      or self.nested(PipelineLayer).nested(PipelineInclude)->exists(include |
        if include.start = null then include.file = null or include.file.nested(PipelineFile)->isEmpty()
        else include.neighbours->exists(file | file.path.startsWith(include.start) and file.path.endsWith(include.end)
          and file.nested(PipelineFile)->isEmpty()) endif)
    as: openFiles
  stages:
    {<<: *in-pipeline, target: self.nested(PipelineStage)->notEmpty(), as: stageLists}

  extends:
    <<: &job-name {from: PipelineJobName, to: PipelineJob, match: {name: name}, guess: never, many: true}
    when: self.use = 'extends'
    as: templates
    inverse: extensions
    optional: &open >-
      self.enclosing(PipelineFile).entries->isEmpty() or self.enclosing(PipelineFile).openFiles->notEmpty()
    message: '"{self.enclosing(PipelineJob).name}" extends "{self.name}", which is not defined'
    reason: GitLab makes no pipeline when a job extends a missing one.
  needs:
    <<: *job-name
    when: self.use <> 'extends'
    target: self.runs and self.whole
    as: needed
    # A template's list counts only where a job inherits it.
    optional: >-
      let job = self.enclosing(PipelineJob) in
      self.optional or self.enclosing(PipelineFile).entries->isEmpty() or self.enclosing(PipelineFile).openFiles->notEmpty()
      or not job.runs and not job.extensions.enclosing(PipelineJob)->exists(heir |
        (heir.runs or heir.extensions->notEmpty()) and not heir.nested(PipelineKey)->exists(name = self.use))
    message: '"{self.enclosing(PipelineJob).name}" names the job "{self.name}" under {self.use}, but there is no such job'
    reason: GitLab makes no pipeline when needs, dependencies or on_stop names a job that is missing or hidden.
  # A library's files are joined by its users, so one beside it is only likely to be meant.
  library-name:
    <<: *job-name
    when: >-
      self.enclosing(PipelineFile).entries->isEmpty() and self.enclosing(PipelineFile).entries@pre->isEmpty()
      and self.templates->isEmpty() and self.needed->isEmpty()
    target: self.enclosing(PipelineFile).entries->isEmpty() or self.enclosing(PipelineFile).entries@pre->isEmpty()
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
    optional: *open
    message: '"{self.name}" has no script, and no other file of the pipeline has a job of that name'
    reason: Settings for an included job become a job without a script when its name changes, which GitLab refuses.
  stage:
    from: PipelineJob
    to: PipelineStage
    when: self.stage <> '.pre' and self.stage <> '.post'
    match: {stage: name}
    guess: never
    # The list of the main file replaces any that it includes. Without a list, there are three stages.
    optional: >-
      let file = self.enclosing(PipelineFile) in
      file.entries->isEmpty()
      or file.openFiles->notEmpty() and not file.entries->exists(entry |
        entry.nested(PipelineStage)->notEmpty() and entry.nested(PipelineStage)->forAll(name <> null))
      or file.stageLists->isEmpty() and Set{'build', 'test', 'deploy'}->includes(self.stage)
      or not self.runs and not self.extensions.enclosing(PipelineJob)->exists(heir |
        (heir.runs or heir.extensions->notEmpty()) and not heir.nested(PipelineKey)->exists(name = 'stage'))
    message: '"{self.name}" runs in the stage "{self.stage}", which the pipeline does not have'
    reason: GitLab makes no pipeline when a job's stage is not listed under stages.

  reference:
    from: PipelineQuote
    to: PipelineJob
    match: {name: name}
    guess: never
    as: jobs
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
    # The key may come down a longer chain of extends.
    optional: &inherited >-
      self.enclosing(PipelineFile).entries->isEmpty() or self.enclosing(PipelineFile).openFiles->notEmpty()
      or self.jobs.nested(PipelineJobName).templates.nested(PipelineJobName)->exists(use = 'extends')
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

  input:
    from: PipelineInputRead
    to: PipelineInput
    match: {name: name}
    within: File
    optional: self.enclosing(File).nested(PipelineHeader)->forAll(moreInputs <> null)
    message: this file declares no input "{self.name}"
    reason: GitLab refuses a file that reads an input which its header does not declare.
  include-input:
    from: PipelineArgument
    to: PipelineInput
    match: {name: name}
    within: self.enclosing(PipelineInclude).file
    inverse: arguments
    optional: self.enclosing(PipelineInclude).file.nested(PipelineHeader)->exists(moreInputs <> null)
    message: '"{self.enclosing(PipelineInclude).path}" has no input "{self.name}"'
    reason: GitLab refuses an include that passes an unknown input.

units:
  pipeline:
    root: PipelineLayer
    includes: >-
      self.nested(PipelineInclude)->collect(include | if include.start = null then Sequence{include.file} else
        PipelineFile.allInstances().enclosing(File)->select(file |
          file.path.startsWith(include.start) and file.path.endsWith(include.end)
          and (include.deep <> null or file.folder = (if include.folder = null then '.' else include.folder endif))) endif)

constraints:
  # The link `stage` cannot see a stage that nothing spelt out.
  default-stage:
    context: PipelineJob
    inv: >-
      let file = self.enclosing(PipelineFile) in
      let stages = file.stageLists.nested(PipelineStage).name in
      self.runs and self.whole and stages->notEmpty() and file.entries->notEmpty() and file.openFiles->isEmpty() implies
        if self.stage = null
        then stages->includes('test') or self.parts.nested(PipelineKey)->exists(depth = 1 and (name = 'stage' or name = 'extends'))
        else stages->includes(self.stage) or self.stage <> self.stage@pre or file.stageLists@pre->notEmpty()
          or not Set{'build', 'test', 'deploy'}->includes(self.stage) endif
    message: '"{self.name}" runs in one of the default stages, which the list of stages leaves out'
    reason: A list of stages replaces build, test and deploy, and a job that names no stage runs in test.
  required-input:
    context: PipelineInclude
    inv: >-
      self.file.nested(PipelineInput)->forAll(input | input.nested(PipelineInputDefault)->isEmpty()
        implies input.arguments.enclosing(PipelineInclude)->includes(self))
    message: the include of "{self.path}" does not pass every input that has no default
    reason: GitLab refuses an include that leaves out an input without a default.
