# The variables of `env` that a step's script reads.
version: 1

types:
  ScriptRead:
    in: Step
    attributes:
      name: {path: null}
    places:
      # $NAME, ${NAME}, and PowerShell's $env:NAME. Those that the runner sets are there without any `env`.
      - at: run
        pattern: >-
          (?x) (?<![\\$]) \$ (?:\{[\#!]?)? (?i:env:)?+
          (?! (?:PATH|HOME|PWD|USER|SHELL|TMPDIR|LANG|CI|JAVA_HOME|GITHUB_(?!TOKEN)\w+|RUNNER_\w+) \b) (?<name>[A-Za-z_]\w*)
      - at: [run, with.script]
        pattern: '\b(?:process\.env\.|os\.(?:environ\[|environ\.get\(|getenv\()["''])(?<name>[A-Za-z_]\w*)'

  # A name that the script binds itself: NAME=1, for NAME in, read NAME, jq --arg NAME.
  ScriptBinding:
    in: Step
    at: run
    pattern: >-
      (?xm) (?: ^ | [;&|({] | \b(?:export|local|readonly|declare|then|else|do)(?:[ ]-\w+)* ) [ \t]* (?<name>\w+) \+?=
      | ^ [ \t]* \$(?i:env:)? (?<name>\w+) [ ]* =
      | (?: \bfor | \bread(?:[ ]-\w+)* | --arg(?:json)? ) [ ]+ (?<name>\w+)
    attributes:
      name: {path: null}

  # A variable that a script passes on to the later steps.
  ScriptExport:
    in: Step
    at: run
    where: self.matches('(?s).*GITHUB_ENV.*')
    pattern: '\b(?:echo|printf) +["'']?(?<name>\w+)(?:=|<<)'
    attributes:
      name: {path: null}

extend:
  # A shell tells capitals from small letters.
  Variable:
    attributes:
      exactName: {path: $key}

links:
  script-variable:
    from: ScriptRead
    to: Variable
    when: >-
      not self.enclosing(Step).nested(ScriptBinding)->exists(name = self.name)
      and not self.enclosing(Steps).nested(ScriptExport)->exists(name = self.name)
    match: {name: exactName}
    target: self.value = null or self.value <> '=' and self.value <> '<<'
    within: >-
      Sequence{self.enclosing(Step).nested(Scope),
               self.enclosing(Job).nested(Scope)->select(level = 'job'),
               self.enclosing(Workflow).nested(Scope)->select(level = 'workflow')}
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the script reads the variable "{self.name}", which nothing here sets
    reason: A script that reads the old name of a variable gets nothing.
