# GitHub Actions, and the workflows of Forgejo and Gitea. GitHub ignores the case of the names in a workflow.
version: 1

types:
  Workflow:
    files: '.{github,forgejo,gitea}/workflows/*.{yaml,yml}'
    where: self.jobs <> null
    attributes:
      name: {}
  Action:
    files: action.{yaml,yml}
    where: self.runs <> null

  Job:
    in: Workflow
    at: jobs.*
    key: id
    attributes:
      id: {path: $key, case: ignore}
      uses: {pattern: '^\./.+|^\$/(?<uses>.+)'}
      secrets: {pattern: inherit}
      madeMatrix: {path: strategy.matrix, pattern: '\$\{\{'}
      madeEntries: {path: strategy.matrix.include, pattern: '\$\{\{'}

  # The steps of a job or of a composite action.
  Steps: {noun: list of steps, in: [Job, Action]}

  # Fixed strings do not count towards the likeness that makes a rename: most steps share their shell.
  Step:
    in: Steps
    at: ['steps[]', 'runs.steps[]', 'steps[].parallel[]', 'runs.steps[].parallel[]']
    where: self.parallel = null
    key: id
    attributes:
      id: {case: ignore}
      uses: {pattern: '^\./.*'}
      # `./` starts from whatever the job checked out, and `$/` from this repository.
      usesOwn: {path: uses, pattern: '^\$/(?<usesOwn>.+)'}
      shell: {fixed: true}
  Checkout:
    in: Step
    attributes:
      folder: {path: with.path, pattern: '^(?:\./)?+\K.*[^/]', fixed: true}
      isOwn: {type: boolean, path: null, default: false}
    places:
      - {where: self.isCheckout() and self.namesOwnRepository() and self.namesOwnCommit(), set: {isOwn: true}}
      - {where: self.isCheckout()}
  # A step that waits for a background step, or stops it.
  StepName:
    noun: step name
    in: Step
    at: '{wait,cancel}[]'
    attributes:
      id: {path: ., case: ignore}

  Output:
    key: name
    attributes:
      name: {path: $key, case: ignore}
    places:
      - {in: [Job, Action], at: outputs.*}
      - {in: Workflow, at: on.workflow_call.outputs.*}

  # It counts as renamed only while its value stays the same, and is more than a flag.
  ScriptOutput:
    noun: output
    in: Step
    at: run
    where: self.matches('(?s).*(GITHUB_OUTPUT|::set-output).*')
    places:
      - pattern: '\b(?:echo|printf) +["'']?(?:::set-output name=)?(?<name>[\w-]+)(?:=|<<|::)(?<value>[^>\n]*)'
      # The lines after `cat <<EOF >> "$GITHUB_OUTPUT"`.
      - pattern: '(?m)(?:^(?=.*<<)(?=.*\bcat\b).*GITHUB_OUTPUT|\G(?!\A)).*+\s+\K(?<name>[\w-]+)=(?<value>.*)'
    key: [name, identity]
    attributes:
      name: {case: ignore}
      value: {}
      identity: {fixed: true, compute: "if self.value.matches('.*\\$.*') then self.value else self.name endif"}

  Input:
    key: [name, trigger]
    attributes:
      name: {path: $key, case: ignore}
      trigger: {path: null, fixed: true}
      type: {fixed: true}
      required: {fixed: true}
      default: {}
    places:
      - {in: Action, at: inputs.*}
      - {in: Workflow, at: on.workflow_call.inputs.*, set: {trigger: call}}
      - {in: Workflow, at: on.workflow_dispatch.inputs.*, set: {trigger: dispatch}}

  Argument:
    noun: input
    at: with.*
    places:
      - {in: Job, when: self.uses <> null}
      - {in: Step, when: self.uses <> null or self.usesOwn <> null}
    attributes:
      name: {path: $key, case: ignore}

  Secret:
    in: Workflow
    at: on.workflow_call.secrets.*
    key: name
    attributes:
      name: {path: $key, case: ignore}
      required: {fixed: true}
  SecretArgument:
    noun: secret
    in: Job
    when: self.uses <> null
    at: secrets.*
    attributes:
      name: {path: $key, case: ignore}

  MatrixKey:
    in: Job
    key: [name, role, flag]
    attributes:
      name: {path: $key, case: ignore}
      role: {path: null, fixed: true}
      # One flag that goes while another comes is no rename, although both are `true`.
      value: &value {path: ., pattern: '^(?i:true|false|[01])$'}
      flag: &flag {fixed: true, compute: "if self.value = null then '' else self.name endif"}
    places:
      - {at: strategy.matrix.*, set: {role: axis}}
      - {at: 'strategy.matrix.include[].*', set: {role: include}}
      - {at: 'strategy.matrix.exclude[].*', set: {role: exclude}}

  # The variables of one level, without those of the levels inside it.
  Scope:
    noun: env block
    attributes:
      level: {path: null, fixed: true}
    places:
      - {in: Workflow, set: {level: workflow}}
      - {in: [Job, Action], set: {level: job}}
      - {in: Step, set: {level: step}}
  Variable:
    in: Scope
    key: [name, identity]
    attributes:
      name: {path: $key, mentions: file, case: ignore}
      value: *value
      flag: *flag
      # What a script writes to GITHUB_ENV counts as renamed only while its value stays the same, and is more than a flag.
      script: {path: null}
      identity: {fixed: true, compute: if self.script = null then self.flag else self.script endif}
      # A shell tells capitals from small letters.
      exactName: {path: $key}
    places:
      - {at: env.*}
      - &written
        at: ['steps[].run', 'runs.steps[].run', 'steps[].parallel[].run']
        where: self.matches('(?s).*GITHUB_ENV.*')
        pattern: '\b(?:echo|printf) +["'']?(?<exactName>(?<name>\w+))(?<value>=|<<)(?<script>[^>\n]*\$[^>\n]*(?=>))?'
      # The lines after `cat <<EOF | tee -a "$GITHUB_ENV"`.
      - <<: *written
        pattern: '(?m)(?:^(?=.*<<)(?=.*\bcat\b).*GITHUB_ENV|\G(?!\A)).*+\s+\K(?<exactName>(?<name>\w+))(?<value>=)(?<script>.*\$.*)?'

  Need:
    noun: needed job
    in: Job
    at: needs[]
    attributes:
      id: {path: ., case: ignore}

  CallTrigger:
    noun: workflow_call trigger
    in: Workflow
    places:
      - {at: on.workflow_call}
      - {at: 'on[]', where: self = 'workflow_call'}

  Trigger:
    noun: awaited workflow
    in: Workflow
    at: on.workflow_run.workflows[]
    attributes:
      name: {path: ., pattern: '^[^*]+$'}

  PathFilter:
    in: Workflow
    at: 'on.*.{paths,paths-ignore}[]'
    pattern: '^!?(?<path>[\w.-]+(?:/[\w.-]+)*)(?:/\*\*)?$'
    attributes:
      path: {}

  # An `if` is an expression even without the braces.
  Expression:
    pattern: '\$\{\{(?:''[^'']*+''|[^''}]++|\}(?!\}))*+\}\}'
    attributes:
      # The values of a step's env block are worked out before its keys are set.
      seesStep: {type: boolean, path: null, default: true}
    places:
      - {in: [Job, Step], at: if, pattern: '(?s)^(?!.*\$\{\{).+'}
      - {in: Step, at: env.*, set: {seesStep: false}}
      - {in: Step, at: '**'}
      - in: Steps
        at:
          - '{name,if,runs-on,environment,concurrency,outputs,env,defaults,strategy,container,services}.**'
          - '{with,secrets,timeout-minutes,continue-on-error,snapshot}.**'
          - runs.{args,env}.**
      - {in: Workflow, at: '{run-name,concurrency,env,on}.**'}

  # context.name, context.name.property or context.name.outputs.output, and the literal that it is compared with
  Access:
    noun: reference
    in: Expression
    pattern: >-
      (?x) '[^']*' (*SKIP)(*FAIL)
      | (?<![\w.-]) (?<context>needs|jobs|steps|matrix|env|secrets|(?:github\.event\.)?inputs)
        (?: \.(?<name>[A-Za-z_][\w-]*) | \['(?<name>[\w-]+)'\] )
        (?: \.outputs (?: \.(?<output>[A-Za-z_][\w-]*) | \['(?<output>[\w-]+)'\] )
          | \.(?<property>[A-Za-z_][\w-]*) | \['(?<property>[\w-]+)'\]
          | (?= \s*[=!]=\s* (?: '(?<comparedText>[^']+)'(?!') | (?<comparedText>(?<comparedNumber>\d[\d.]*+))(?!\w) ) ) )?
        (?= \s* (?<orElse>\|\|) )?
    attributes:
      name: {case: ignore}
      context: {fixed: true}
      output: {case: ignore}
      property: {path: null, case: ignore}
      comparedText: {path: null, case: ignore}
      comparedNumber: {path: null}
      # Set in `matrix.os || 'linux'`, which is written for a name that may be missing.
      orElse: {path: null, fixed: true}

definitions:
  raw:
    isCheckout(): self.uses.startsWith('actions/checkout@')
    namesOwnRepository(): self.with.repository = null or self.with.repository.matches('.*github\\.repository *}}')
    namesOwnCommit(): >-
      self.with.ref = null or self.with.ref.matches('.*github\\.(sha|ref|ref_name|head_ref|event\\.pull_request\\.head\\.(sha|ref)) *}}')
  Workflow:
    scope(): self.nested(Scope)->select(level = 'workflow')
  Job:
    scope(): self.nested(Scope)->select(level = 'job')
    hasMadeMatrix(): self.madeMatrix <> null or self.madeEntries <> null
  Steps:
    scope(): Sequence{self.enclosing(Job).scope(), self.enclosing(Action).nested(Scope)->select(level = 'job')}
  Step:
    actions(): Sequence{self.action, self.ownAction}.nested(Action)
  Access:
    stepScope(): self.enclosing(Step).nested(Scope)->select(scope | self.enclosing(Expression).seesStep)

links:
  needs:
    from: Need
    to: Job
    match: {id: id}
    within: Workflow
    as: job
    message: job "{self.enclosing(Job).id}" needs the job "{self.id}", which is not defined
    reason: A workflow in which a job needs a missing one does not start.
  job-context:
    from: Access
    to: Job
    when: self.context = 'needs' or self.context = 'jobs'
    match: {name: id}
    within: Workflow
    as: job
    unresolved: &runs-anyway {new: warning}
    message: there is no job "{self.name}"
    reason: An expression that names a missing job is empty, so conditions on it go wrong without a word.
  job-output:
    from: Access
    to: Output
    when: self.job.nested(Step)->notEmpty()
    match: {output: name}
    within: self.job
    unresolved: *runs-anyway
    message: job "{self.name}" has no output "{self.output}"
    reason: An output that a job does not declare is empty.
  workflow-output:
    from: Access
    to: Output
    match: {output: name}
    target: self.enclosing(Job) = null
    within: self.job.workflow
    unresolved: *runs-anyway
    message: the workflow that job "{self.name}" calls has no output "{self.output}"
    reason: An output that a called workflow does not declare is empty.
  step-context:
    from: Access
    to: Step
    when: self.context = 'steps'
    match: {name: id}
    within: Steps
    as: step
    unresolved: *runs-anyway
    message: there is no step "{self.name}"
    reason: An expression that names a missing step is empty.
  background-step:
    from: StepName
    to: Step
    match: {id: id}
    within: Steps
    message: there is no step "{self.id}" to wait for or to cancel
    reason: A workflow that waits for a missing step, or cancels one, does not start.
  action-output:
    from: Access
    to: Output
    match: {output: name}
    within: self.step.actions()
    unresolved: &set-at-run-time {new: ignore, deleted: warning, redirected: ignore}
    message: the action of step "{self.name}" has no output "{self.output}"
    reason: An output that a local action no longer gives is empty.
  script-output:
    from: Access
    to: ScriptOutput
    match: {output: name}
    within: self.step
    optional: self.step.nested(ScriptOutput)->isEmpty() or self.step.mayWrite(self.output)
    unresolved: *set-at-run-time
    message: the script of step "{self.name}" does not write the output "{self.output}"
    reason: An output that a script no longer writes to GITHUB_OUTPUT is empty.
  matrix-context:
    from: Access
    to: MatrixKey
    when: self.context = 'matrix'
    match: {name: name}
    target: self.role <> 'exclude'
    within: Job
    as: matrixKeys
    many: true
    optional: self.enclosing(Job).hasMadeMatrix() or self.orElse <> null
    # A key that no combination has yet is often tested for.
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the matrix has no key "{self.name}"
    reason: A key that the matrix does not have is empty.
  matrix-entry:
    from: MatrixKey
    to: MatrixKey
    when: self.role <> 'axis'
    match: {name: name}
    target: self.role = 'axis'
    within: Job
    as: matrixAxis
    optional: self.role = 'include'
    message: the matrix has no axis "{self.name}"
    reason: An exclusion by an unknown key stops the workflow, and an inclusion by one changes the combinations.
  env-context:
    from: Access
    to: Variable
    when: self.context = 'env'
    match: {name: name}
    within: Sequence{self.stepScope(), self.enclosing(Steps).scope(), self.enclosing(Workflow).scope()}
    optional: self.orElse <> null or self.enclosing(Steps).mayExport(self.name)
    unresolved: *set-at-run-time
    message: nothing here sets the variable "{self.name}"
    reason: A variable that nothing sets is empty.
  input-context: &input
    from: Access
    to: Input
    when: self.context = 'inputs'
    match: {name: name}
    within: File
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: there is no input "{self.name}"
    reason: An input that is not declared is empty.
  event-input:
    <<: *input
    when: self.context = 'github.event.inputs'
    target: self.trigger = 'dispatch'
    # In an action or a called workflow, the event is the caller's.
    optional: self.enclosing(Workflow) = null or self.enclosing(Workflow).callers->notEmpty()
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    reason: An input that workflow_dispatch does not declare is missing from its event.
  secret-context:
    from: Access
    to: Secret
    when: self.context = 'secrets' and self.enclosing(Workflow).callers->forAll(secrets = null)
    match: {name: name}
    within: Workflow
    # The repository and its environments hold secrets too.
    unresolved: *set-at-run-time
    message: the workflow takes no secret "{self.name}"
    reason: A secret that a called workflow is not given is empty.

  reusable-workflow:
    from: Job
    path: {attribute: uses, from: root, folders: false}
    target: self.path.matches('\.\w+/workflows/[^/]+\.ya?ml')
    as: file
    message: job "{self.id}" calls "{self.uses}", which does not exist
    reason: A workflow that calls a missing one does not start.
  called-workflow:
    {from: Job, to: Workflow, within: self.file, check: false, as: workflow, inverse: callers}
  workflow-argument:
    from: Argument
    to: Input
    match: {name: name}
    target: self.trigger = 'call'
    within: &callable self.enclosing(Job).workflow->select(called | called.nested(CallTrigger)->notEmpty())
    inverse: arguments
    message: the called workflow has no input "{self.name}"
    reason: A call of a workflow with an unknown input does not start.
  secret-argument:
    from: SecretArgument
    to: Secret
    match: {name: name}
    within: *callable
    inverse: arguments
    message: the called workflow takes no secret "{self.name}"
    reason: A call of a workflow with an unknown secret does not start.
  local-action:
    from: Step
    path: {attribute: uses, from: root, entries: [action.yml, action.yaml, Dockerfile]}
    as: action
    optional: self.enclosing(Steps).nested(Checkout)->exists(own | self.uses.startsWith('./' + own.folder + '/'))
    # The job may check out another repository at that path.
    unresolved: {new: warning, redirected: warning}
    message: there is no action at "{self.uses}"
    reason: A step whose local action is missing fails.
  own-action:
    from: Step
    path: {attribute: usesOwn, from: root, entries: [action.yml, action.yaml, Dockerfile]}
    as: ownAction
    message: there is no action at "$/{self.usesOwn}"
    reason: A path that starts with $/ lies in this repository, and a step whose action is missing there fails.
  action-argument:
    from: Argument
    to: Input
    match: {name: name}
    within: self.enclosing(Step).actions()
    # A container action takes these two without declaring them.
    optional: self.name = 'args' or self.name = 'entrypoint'
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: the action has no input "{self.name}"
    reason: An action ignores a value that it has no input for.
  workflow-run:
    from: Trigger
    to: Workflow
    match: {name: name}
    units: ignore
    guess: folder
    as: awaited
    many: true
    unresolved: {new: warning, deleted: warning}
    message: no workflow is named "{self.name}"
    reason: A workflow that waits for a missing one never runs.
  path-filter:
    from: PathFilter
    path: {attribute: path, from: root, exclusive: true}
    target: not self.archived
    optional: true
    message: the filter still names "{self.path}", which has moved
    reason: A filter on the old path no longer decides whether changes to those files start the workflow.

constraints:
  needs-context:
    context: Access
    inv: self.context = 'needs' implies self.enclosing(Job).nested(Need).job->includes(self.job)
    message: job "{self.enclosing(Job).id}" reads from "{self.name}" without needing it
    reason: The needs context holds only the jobs that a job lists under needs.
  workflow-call:
    context: Job
    inv: self.workflow <> null implies self.workflow.nested(CallTrigger)->notEmpty()
    message: job "{self.id}" calls "{self.uses}", which has no workflow_call trigger
    reason: Only a workflow with the trigger workflow_call can be called.
  required-input:
    context: Job
    inv: >-
      self.workflow.nested(Input)->forAll(input | input.trigger = 'call' and input.required = 'true'
        and input.default = null implies input.arguments.enclosing(Job)->includes(self))
    message: job "{self.id}" does not pass every input that "{self.uses}" requires
    reason: A call of a workflow without a required input does not start.
  required-secret:
    context: Job
    inv: >-
      self.secrets = null implies self.workflow.nested(Secret)->forAll(secret | secret.required = 'true'
        implies secret.arguments.enclosing(Job)->includes(self))
    message: job "{self.id}" does not pass every secret that "{self.uses}" requires
    reason: A call of a workflow without a required secret does not start.
