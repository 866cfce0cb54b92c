# GitHub Actions, and the workflows of Forgejo and Gitea.
version: 1
placeholders: ['${{']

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
      id: {path: $key}
      uses: {pattern: '^\./.+'}

  # The steps of a job or of a composite action.
  Steps:
    places:
      - {in: Job}
      - {in: Action}

  Step:
    in: Steps
    at: ['steps[]', 'runs.steps[]']
    attributes:
      id: {}
      uses: {pattern: '^\./.*'}

  Output:
    key: name
    attributes:
      name: {path: $key}
    places:
      - {in: [Job, Action], at: outputs.*}
      - {in: Workflow, at: on.workflow_call.outputs.*}

  Input:
    key: name
    attributes:
      name: {path: $key}
      callable: {type: boolean, path: null, default: true}
    places:
      - {in: Action, at: inputs.*}
      - {in: Workflow, at: on.workflow_call.inputs.*}
      - {in: Workflow, at: on.workflow_dispatch.inputs.*, set: {callable: false}}

  Argument:
    in: [Job, Step]
    when: self.uses <> null
    at: with.*
    attributes:
      name: {path: $key}

  Secret:
    in: Workflow
    at: on.workflow_call.secrets.*
    key: name
    attributes:
      name: {path: $key}
  SecretArgument:
    in: Job
    when: self.uses <> null
    at: secrets.*
    attributes:
      name: {path: $key}

  MatrixKey:
    in: Job
    at: [strategy.matrix.*, 'strategy.matrix.include[].*']
    key: name
    attributes:
      name: {path: $key}

  Variable:
    in: [Workflow, Job, Step]
    at: env.*
    key: name
    attributes:
      name: {path: $key, mentions: file}

  Need:
    in: Job
    at: needs[]
    attributes:
      id: {path: .}

  Trigger:
    in: Workflow
    at: on.workflow_run.workflows[]
    attributes:
      name: {path: .}

  # An `if` is an expression even without the braces.
  Expression:
    pattern: '(?s)\$\{\{.*?\}\}'
    places:
      - {in: Step, at: if, pattern: &bare '(?s)^(?!.*\$\{\{).+'}
      - {in: Step, at: '**'}
      - {in: Job, at: if, pattern: *bare}
      - in: Steps
        at:
          - '{name,if,runs-on,environment,concurrency,outputs,env,defaults,strategy,container,services}.**'
          - '{with,secrets,timeout-minutes,continue-on-error}.**'
      - {in: Workflow, at: '{run-name,concurrency,env,on}.**'}

  # context.name, or context.name.outputs.output
  Access:
    in: Expression
    pattern: >-
      (?x) '[^']*' (*SKIP)(*FAIL)
      | (?<![\w.-]) (?:github\.event\.(?=inputs))? (?<context>needs|jobs|steps|matrix|env|inputs)
        (?: \.(?<name>[A-Za-z_][\w-]*) | \['(?<name>[\w-]+)'\] )
        (?: \.outputs (?: \.(?<output>[A-Za-z_][\w-]*) | \['(?<output>[\w-]+)'\] ) )?
    attributes:
      name: {}
      context: {fixed: true}
      output: {}

links:
  needs:
    from: Need
    to: Job
    match: {id: id}
    within: Workflow
    message: job "{self.enclosing(Job).id}" needs the job "{self.id}", which is not defined
    reason: A workflow in which a job needs a missing one does not start.
  job-context:
    from: Access
    to: Job
    when: self.context = 'needs' or self.context = 'jobs'
    match: {name: id}
    within: Workflow
    as: job
    unresolved: &silent {new: warning}
    message: there is no job "{self.name}"
    reason: An expression that names a missing job is empty, so conditions on it go wrong without a word.
  job-output:
    from: Access
    to: Output
    when: self.job.uses = null
    match: {output: name}
    within: self.job
    optional: self.job.nested(Step)->isEmpty()
    unresolved: *silent
    message: job "{self.name}" has no output "{self.output}"
    reason: An output that a job does not declare is empty.
  workflow-output:
    from: Access
    to: Output
    match: {output: name}
    target: self.enclosing(Job) = null
    within: self.job.workflow
    unresolved: *silent
    message: the workflow that job "{self.name}" calls has no output "{self.output}"
    reason: An output that a called workflow does not declare is empty.
  step-context:
    from: Access
    to: Step
    when: self.context = 'steps'
    match: {name: id}
    within: Steps
    as: step
    unresolved: *silent
    message: there is no step "{self.name}"
    reason: An expression that names a missing step is empty.
  step-output:
    from: Access
    to: Output
    when: self.context = 'steps'
    match: {output: name}
    within: self.step.action
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the action of step "{self.name}" has no output "{self.output}"
    reason: An output that a local action does not declare is empty.
  matrix-context:
    from: Access
    to: MatrixKey
    when: self.context = 'matrix'
    match: {name: name}
    within: Job
    # A key that only some combinations have is often tested for.
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the matrix has no key "{self.name}"
    reason: A key that the matrix does not have is empty.
  env-context:
    from: Access
    to: Variable
    when: self.context = 'env'
    match: {name: name}
    within: File
    # Steps also set variables while they run.
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no env block sets "{self.name}"
    reason: A variable that nothing sets is empty.
  input-context:
    from: Access
    to: Input
    when: self.context = 'inputs'
    match: {name: name}
    within: File
    unresolved: {new: warning, deleted: warning}
    message: there is no input "{self.name}"
    reason: An input that is not declared is empty.
  reusable-workflow:
    from: Job
    path: {attribute: uses, from: root, folders: false}
    as: workflow
    message: job "{self.id}" calls "{self.uses}", which does not exist
    reason: A workflow that calls a missing one does not start.
  local-action:
    from: Step
    path: {attribute: uses, from: root, entries: [action.yml, action.yaml, Dockerfile]}
    as: action
    # The job may check out another repository at that path.
    unresolved: {new: warning, redirected: warning}
    message: there is no action at "{self.uses}"
    reason: A step whose local action is missing fails.
  argument:
    from: Argument
    to: Input
    match: {name: name}
    target: self.callable
    within: if self.enclosing(Step) = null then self.enclosing(Job).workflow else self.enclosing(Step).action endif
    unresolved: {new: warning, deleted: warning}
    message: what is called here has no input "{self.name}"
    reason: A call of a workflow with an unknown input does not start, and an action ignores the value.
  secret-argument:
    from: SecretArgument
    to: Secret
    match: {name: name}
    within: self.enclosing(Job).workflow
    message: the called workflow takes no secret "{self.name}"
    reason: A call of a workflow with an unknown secret does not start.
  workflow-run:
    from: Trigger
    to: Workflow
    match: {name: name}
    units: ignore
    guess: folder
    unresolved: {new: warning, deleted: warning}
    message: no workflow is named "{self.name}"
    reason: A workflow that waits for a missing one never runs.
