# The variables that a job's scripts, rules and other settings read.
version: 1
placeholders: ['$[[']

types:
  PipelineVariable:
    noun: variable
    in: PipelineJob
    key: [name, flag]
    attributes:
      name: {path: $key}
      # One flag that goes while another comes is no rename, although both are "true".
      value: {path: ., pattern: '^(?i:true|false|[01]|)$'}
      flag: {fixed: true, compute: "if self.value = null then '' else self.name endif"}
    places:
      - {when: self.name = 'variables', at: '*'}
      - {at: ['{variables,id_tokens,secrets}.*', 'rules[].variables.*', 'parallel.matrix[].*']}
  # An item of `inherit: {variables: [...]}`, and the setting itself.
  PipelineInheritedName:
    noun: inherited variable
    in: PipelineJob
    at: inherit.variables[]
    where: not self.matches('true|false')
    attributes:
      name: {path: .}
  PipelineInheritanceLimit:
    noun: inherit setting
    in: PipelineJob
    at: inherit.{variables,default}
    where: self.size() = null or self = 'false'
    attributes:
      of: {path: $key, fixed: true}

  # The choices for a pipeline that is started by hand, the one that is preset, and the rules that test for one.
  PipelineOption:
    noun: option
    in: PipelineVariable
    at: options[]
    key: text
    attributes:
      text: {path: .}
  PipelineOptionQuote: {noun: '!reference', in: PipelineVariable, at: 'options.**[0]', tag: '!reference'}
  PipelinePreset:
    noun: value
    in: PipelineVariable
    where: self.options <> null
    attributes:
      text: {path: value}
  PipelineComparison:
    noun: comparison
    in: PipelineJob
    at: ['rules[].if', '[].if']
    pattern: '\$(?<name>\w+)\s*[=!]=\s*(["''])(?<text>[^"'']+)\2'
    attributes:
      name: {path: null}
      text: {path: null}

  # GitLab and the runner set some variables whatever the files say.
  PipelineVariableRead:
    noun: variable
    at: '**'
    places:
      - {in: PipelineKey, when: self.depth = 1}
      - {in: PipelineJob, at: [., '[].**']}
    pattern: >-
      (?x) (?<![\\$]) \$\{? (?i:env:)?+
      (?! (?: CI | GITLAB_\w+ | PATH | HOME | PWD | USER | SHELL | LANG ) \b
        | CI_ (?: API | BUILDS | COMMIT | CONCURRENT | CONFIG | DEBUG | DEFAULT_BRANCH | DEPENDENCY_PROXY | DEPLOY | DISPOSABLE | ENVIRONMENT
          | EXTERNAL_PULL | GITLAB | HAS_OPEN | JOB | KUBERNETES | MERGE_REQUEST | NODE | OPEN_MERGE | PAGES | PIPELINE | PROJECT | REGISTRY
          | RELEASE | REPOSITORY | RUNNER | SERVER | SHARED | TEMPLATE | TRIGGER | UPSTREAM ) (?:_|\b) )
      (?<name>[A-Za-z_]\w*)
    attributes:
      name: {path: null}
  # A name that a script binds itself: NAME=1, for NAME in, read NAME, jq --arg NAME.
  PipelineBinding:
    noun: variable
    in: PipelineJob
    at: '{before_script,script,after_script}.**'
    pattern: >-
      (?xm) (?: (?: ^ | [;&|({] | \b(?:export|local|readonly|declare|then|else|do)(?:[ ]-\w+)* ) [ \t]* (?<name>\w+) \+?=
      | (?: \bfor | \bread(?:[ ]-\w+)* | --arg(?:json)? ) [ ]+ (?<name>\w+) ) (?=(?<rest>.*))
    key: name
    attributes:
      name: {path: null}
      rest: {path: null}
  # A line of a dotenv report, which later jobs get ahead of any `variables`.
  PipelineExport:
    noun: variable
    in: PipelineJob
    at: '**'
    where: self.indexOf('env') > 0
    pattern: '\b(?:echo|printf) +["'']?(?<name>\w+)=[^\n]*(?:>|\btee\b)[^\n]*env\b'
    attributes:
      name: {path: null}

definitions:
  PipelineFile:
    # They pass their variables on to this pipeline.
    triggeringJobs(): self.entries.enclosing(File).pipelineIncludes.enclosing(PipelineJob)->select(job | job <> null)
  PipelineBinding:
    readsItself(): self.rest.indexOf('$' + self.name) > 0 or self.rest.indexOf('${' + self.name) > 0
  PipelineInheritedName:
    isOrWas(wanted): &is-or-was Sequence{self.name, self.name@pre}->exists(known | known <> null and known = wanted)
  PipelineJob:
    globalScopes(): self.enclosing(PipelineFile).variableFiles.nested(PipelineJob)->select(part | part.isGlobal())
    isGlobal(): self.name <> null and self.name.matches('variables|workflow')
    limitsInheritance(what): self.lineage.nested(PipelineInheritanceLimit)->exists(limit | limit.of = what)
    inherits(wanted): >-
      not self.limitsInheritance('variables')
      or self.lineage.nested(PipelineInheritedName)->exists(item | item.isOrWas(wanted))
    scopesOf(wanted): Set{self.lineage, self.globalScopes()->select(part | self.inherits(wanted))}
    sets(wanted): self.nested(PipelineVariable)->exists(variable | variable.isOrWas(wanted))
    defaults(): self.enclosing(PipelineFile).defaultFiles.nested(PipelineJob)->select(part | part.givesDefaults())
    # The reads that a job may run, though they are not written in it.
    sharedReads(): >-
      Sequence{self.lineage->select(part | part <> self and self.parts->excludes(part)), self.defaults()}.nested(PipelineVariableRead)
    givesDefaults(): self.name <> null and self.name.matches('default|variables|image|services|cache|before_script|after_script')
    takesDefault(keyword): >-
      not self.limitsInheritance('default') and not self.lineage->exists(part | part.hasOwn(keyword))
  PipelineVariableRead:
    isOrWas(wanted): *is-or-was
    job(): self.enclosing(PipelineJob)
    keyword(): if self.job().name = 'default' or not self.job().givesDefaults() then self.enclosing(PipelineKey).name else self.job().name endif
    isRunBy(job): >-
      self.keyword() = 'variables'
      or if self.job().givesDefaults() then job.takesDefault(self.keyword()) else self.job().givesTo(job, self.keyword()) endif
    outerScopes(): >-
      Set{self.job(), self.enclosing(PipelineFile).triggeringJobs()}->collect(job | job.scopesOf(self.name))->asSet()
    # A job that extends the reader, and leaves the variable as it is, needs the outer one.
    needsOuterScope(): >-
      self.outerScopes()->exists(part | part.sets(self.name)) and self.job().runningHeirs()->exists(heir |
        heir.lineage->forAll(part | self.job().lineage->includes(part) or not part.sets(self.name)))
  PipelineVariable:
    isOrWas(wanted): *is-or-was
    generalOnes(): self.enclosing(PipelineJob).globalScopes()->select(name = 'variables').nested(PipelineVariable)
    isOverride(): self.generalOnes()->exists(other | other.isOrWas(self.name))
    # A job's own variable matters to the outer one only where a shared script reads both.
    readsPassingOver(job): >-
      job.sharedReads()->select(read | read.isOrWas(self.name) and read.isRunBy(job) and read.variables->excludes(self))
    overridden(): >-
      if self.enclosing(PipelineJob).name = 'workflow' then self.generalOnes()
      else self.enclosing(PipelineJob).runningHeirs()->collect(job | self.readsPassingOver(job).variables) endif

links:
  global-variables:
    <<: &in-pipeline {from: PipelineFile, to: PipelineFile, agree: {anywhere: anywhere}, guess: never, check: false, many: true}
    target: self.nested(PipelineJob)->exists(part | part.isGlobal())
    as: variableFiles
  defaults:
    {<<: *in-pipeline, target: self.nested(PipelineJob)->exists(part | part.givesDefaults()), as: defaultFiles}
  # The job, what it extends or what extends it, and the pipeline's own variables.
  variable-scopes:
    from: PipelineJob
    to: PipelineJob
    within: Set{self.heirs.lineage, self.globalScopes()}
    check: false
    as: scopes
    many: true
  exports:
    {from: PipelineVariableRead, to: PipelineExport, match: {name: name}, guess: never, check: false, as: exports, many: true}
  variable:
    from: PipelineVariableRead
    to: PipelineVariable
    when: self.exports->isEmpty() and not self.job().scopes.nested(PipelineBinding)->exists(name = self.name)
    match: {name: name}
    within: >-
      if self.needsOuterScope() then self.outerScopes() else Set{self.outerScopes(), self.job().heirs.lineage} endif
    target: self.enclosing(PipelineJob).name <> 'workflow' or not self.isOverride()
    as: variables
    many: true
    # The project's settings hold variables too.
    optional: true
    unresolved: {new: ignore}
    message: '"{self.job().name}" reads the variable "{self.name}", which has a new name'
    reason: A script or a rule that reads the old name of a variable gets nothing.
  shell-variable:
    from: PipelineVariableRead
    to: PipelineBinding
    when: self.exports->isEmpty() and not self.job().scopes->exists(part | part.sets(self.name))
    match: {name: name}
    target: not self.readsItself()
    within: self.job().lineage
    optional: true
    unresolved: {new: ignore}
    # The read may come first, and get a variable of the project's settings.
    thin: true
    message: '"{self.job().name}" reads "{self.name}", which a script now sets under a new name'
    reason: A shell gives an empty text for a variable that nothing has set.
  variable-override:
    from: PipelineVariable
    to: PipelineVariable
    when: self.enclosing(PipelineJob).name <> 'variables'
    match: {name: name}
    within: self.overridden()
    optional: true
    message: '"{self.enclosing(PipelineJob).name}" overrides the variable "{self.name}", which has a new name'
    reason: An override under the old name leaves the general value in place, without a word.
  inherited-variable:
    from: PipelineInheritedName
    to: PipelineVariable
    match: {name: name}
    within: self.enclosing(PipelineJob).globalScopes()
    optional: true
    message: '"{self.enclosing(PipelineJob).name}" inherits the variable "{self.name}", which has a new name'
    reason: A job that lists the variables to inherit gets no others.
  preset-option:
    from: PipelinePreset
    to: PipelineOption
    match: {text: text}
    within: PipelineVariable
    optional: self.enclosing(PipelineVariable).nested(PipelineOptionQuote)->notEmpty()
    message: the value "{self.text}" of {self.enclosing(PipelineVariable).name} is none of its options
    reason: GitLab makes no pipeline when a variable's value is not among its options.
  compared-option:
    from: PipelineComparison
    to: PipelineOption
    match: {text: text}
    within: >-
      self.enclosing(PipelineJob).globalScopes().nested(PipelineVariable)->select(variable | variable.isOrWas(self.name))
    optional: true
    message: '{self.name} has no option "{self.text}"'
    reason: A rule that tests for an option's old name no longer sees that choice.
