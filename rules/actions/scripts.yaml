# The variables that a step's script reads.
version: 1

types:
  ScriptRead:
    noun: variable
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
    noun: variable
    in: Step
    at: run
    places:
      - pattern: >-
          (?xm) (?: (?: ^ | [;&|(){!] | \b(?:then|else|do|if|elif|while|until) ) [ \t]* (?<name>\w+) \+?=
          | ^ [ \t]* \$(?i:env:)? (?<name>\w+) [ ]* =
          | (?: \b(?:for|select) | \b(?:mapfile|readarray)(?:[ ]-\w+)* | \bprintf[ ]-v | \bgetopts[ ]\S+ | --arg(?:json)? ) [ ]+ (?<name>\w+)
          | \$\{ (?<name>\w+) :?= ) (?=(?<rest>.*))
      # These take several: read -r A B, local A=1 B=2.
      - pattern: '(?:\bread(?: -\w+)*|\G(?!\A)) +(?<name>[A-Za-z_]\w*)(?=(?<rest>.*))'
      - pattern: '(?:\b(?:export|local|readonly|declare)(?: -\w+)*|\G(?!\A)(?:"[^"\n]*"|\S)*+) +(?<name>\w+)\+?=(?=(?<rest>.*))'
    key: name
    attributes:
      name: {path: null}
      rest: {path: null}
  # Only in these is the order of reads and bindings worked out, which takes time by the square of the length.
  ShortScript: {noun: script, in: Step, at: run, where: self.size() < 8000}
  # A read that may come before the binding, and so get its value from outside: TAG=${TAG:-latest}
  ScriptEarlyRead:
    noun: variable
    in: ShortScript
    pattern: >-
      (?xm) (?(DEFINE) ( (?: ^ | [;&|(){!] | \b(?:then|else|do|if|elif|while|until) ) [ \t]*+ | \b(?:export|local|readonly|declare)\b [^\n;]*? [ ] ) )
      (?: (?1) (?<name>\w++) \+?= (?= .* \$\{? \k<name> \b )
      | \$\{? (?<name>\w++) (?= (?:\W++\w++)*? \W++ (?<![${]) \k<name> \b )
        (?= (?s:.*?) (?: (?1) \k<name> \+?= | \b(?:for|read)\b [^\n;$]*? [ ] \k<name> \b ) )
      | \bfor [ ] (?<name>\w++) (?= [^\n;]* \$\{? \k<name> \b ) )
    attributes:
      name: {path: null}

  # A script can write to GITHUB_ENV and GITHUB_OUTPUT in many ways, so any name that it sets may go there.
  ScriptAssignment:
    noun: variable
    in: Step
    at: [run, with.script]
    where: self.matches('(?s).*(GITHUB_ENV|GITHUB_OUTPUT|exportVariable).*')
    pattern: '(?<![\w$-])(?<name>[\w-]++)(?:=|<<)|exportVariable\(\s*["''](?<name>\w+)'
    attributes:
      name: {path: null}

definitions:
  ScriptBinding:
    # With another name and another value, nothing is left of an assignment. A loop keeps its body.
    isReplaced(): self.rest <> self.rest@pre and not self.rest.startsWith(' in ')
  Step:
    mayWrite(wanted): self.nested(ScriptAssignment)->exists(name = wanted)
  Steps:
    mayExport(wanted): >-
      Sequence{self.nested(Step), self.nested(Step).actions().nested(Step)}->exists(step | step.mayWrite(wanted))
  Variable:
    isExported(): self.value <> null and (self.value = '=' or self.value = '<<')
  ScriptRead:
    scopes(): Sequence{self.enclosing(Step).nested(Scope), self.enclosing(Steps).scope(), self.enclosing(Workflow).scope()}
    isBound(): self.bindings->notEmpty()
    isExportedByItsStep(): self.enclosing(Step).nested@pre(ScriptAssignment)->exists(name@pre = self.name)
    isInEnv(): self.settings->exists(variable | not variable.isExported())
    isExported(): self.settings->exists(variable | variable.isExported())

links:
  script-bindings:
    <<: &lookup
      from: ScriptRead
      match: {name: name}
      within: Step
      # The runner, an action or a sourced file may set any variable.
      unresolved: &set-anywhere {new: ignore}
      check: false
      many: true
    to: ScriptBinding
    as: bindings
  early-reads: {<<: *lookup, to: ScriptEarlyRead, as: earlyReads}
  script-settings: {<<: *lookup, to: Variable, match: {name: exactName}, within: self.scopes(), as: settings}
  script-variable:
    from: ScriptRead
    to: Variable
    when: not self.isBound() and not self.isExported()
    match: {name: exactName}
    target: not self.isExported()
    within: self.scopes()
    optional: self.enclosing(Steps).mayExport(self.name)
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the script reads the variable "{self.name}", which nothing here sets
    reason: A script that reads the old name of a variable gets nothing.
  exported-variable:
    from: ScriptRead
    to: Variable
    # What a step writes to GITHUB_ENV is set only for the later ones.
    when: not self.isBound() and not self.isInEnv() and not self.isExportedByItsStep()
    match: {name: exactName}
    target: self.isExported()
    within: self.enclosing(Steps).scope()
    optional: true
    unresolved: *set-anywhere
    message: the script reads "{self.name}", which an earlier step now writes to GITHUB_ENV under a new name
    reason: A script that reads the old name of a variable gets nothing.
  shell-variable:
    from: ScriptRead
    to: ScriptBinding
    when: self.settings->isEmpty() and self.enclosing(Step).nested(ShortScript)->notEmpty() and self.earlyReads->isEmpty()
    match: {name: name}
    within: Step
    optional: true
    unresolved: *set-anywhere
    thin: self.bindings->exists(binding | binding.isReplaced())
    message: the script reads "{self.name}", which it now sets under a new name
    reason: A shell gives an empty text for a variable that nothing has set.
