# The variables that a job's scripts, rules and other settings read.
version: 1
placeholders: ['$[[']

types:
  PipelineVariable:
    in: PipelineJob
    key: [name, flag]
    attributes:
      name: {path: $key}
      # One flag that goes while another comes is no rename, although both are "true".
      value: {path: ., pattern: '^(?i:true|false|[01]|)$'}
      flag: {fixed: true, compute: "if self.value = null then '' else self.name endif"}
    places:
      - {when: self.name = 'variables', at: '*'}
      - {at: [variables.*, 'rules[].variables.*', 'parallel.matrix[].*']}

  # GitLab and the runner set some variables whatever the files say.
  PipelineVariableRead:
    in: PipelineJob
    at: '**'
    pattern: '(?<![\\$])\$\{?(?i:env:)?+(?!(?:CI|CI_\w+|GITLAB_\w+|PATH|HOME|PWD|USER|SHELL|LANG)\b)(?<name>[A-Za-z_]\w*)'
    attributes:
      name: {path: null}
  # A name that a script binds itself: NAME=1, for NAME in, read NAME, jq --arg NAME.
  PipelineBinding:
    in: PipelineJob
    at: '{before_script,script,after_script}.**'
    pattern: >-
      (?xm) (?: ^ | [;&|({] | \b(?:export|local|readonly|declare|then|else|do)(?:[ ]-\w+)* ) [ \t]* (?<name>\w+) \+?=
      | (?: \bfor | \bread(?:[ ]-\w+)* | --arg(?:json)? ) [ ]+ (?<name>\w+)
    attributes:
      name: {path: null}

links:
  global-variables:
    from: PipelineFile
    to: PipelineFile
    agree: {anywhere: anywhere}
    target: self.nested(PipelineJob)->exists(name = 'variables')
    guess: never
    check: false
    as: variableFiles
    many: true
  # The job, what it extends or what extends it, and the pipeline's own variables.
  variable-scopes:
    from: PipelineJob
    to: PipelineJob
    within: >-
      let templates = self.nested(PipelineJobName).templates in
      Set{self.parts, templates, templates.nested(PipelineJobName).templates, self.extensions.enclosing(PipelineJob),
          self.enclosing(PipelineFile).variableFiles.nested(PipelineJob)->select(name = 'variables')}
    check: false
    as: scopes
    many: true
  variable:
    from: PipelineVariableRead
    to: PipelineVariable
    when: not self.enclosing(PipelineJob).scopes.nested(PipelineBinding)->exists(name = self.name)
    match: {name: name}
    within: self.enclosing(PipelineJob).scopes
    # The project's settings hold variables too.
    optional: true
    message: '"{self.enclosing(PipelineJob).name}" reads the variable "{self.name}", which has a new name'
    reason: A script or a rule that reads the old name of a variable gets nothing.
