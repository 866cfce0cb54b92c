# The variables of a project's .env, which Compose puts into ${NAME}.
version: 1

readers:
  - {files: &env-files [.env, '.env.{example,sample,template,dist,default,defaults}', '{example,sample,default}.env'], syntax: text}

types:
  DotEnv:
    noun: .env file
    syntax: text
    files: *env-files
    attributes:
      folder: {compute: self.enclosing(File).folder}
      # Any other is there to be copied to .env.
      isLoaded: {type: boolean, compute: self.enclosing(File).name = '.env'}
  DotEnvVariable:
    noun: variable
    in: DotEnv
    at: '[]'
    pattern: '^\s*(?:export\s+)?(?<name>[A-Za-z_]\w*)\s*=\s*(?<value>.*)'
    key: [name, identity]
    attributes:
      name: {path: null, mentions: none}
      value: {path: null}
      # It counts as renamed only while its value stays the same, and is more than a flag.
      identity:
        fixed: true
        compute: if self.value.matches('(?i)\W?(true|false|[01]|)\W?') then self.name else self.value endif
  DotEnvValue:
    mark: sensitive
    syntax: text
    files: *env-files
    at: '[]'
    pattern: '=\K.+'

  Interpolation:
    noun: variable
    duplicates: allow
    pattern: '\$\$(*SKIP)(*FAIL)|\$\{(?<name>[A-Za-z_]\w*)(?<fallback>:?[-+])?|\$(?<name>[A-Za-z_]\w*)'
    attributes:
      name: {path: null}
      fallback: {path: null, fixed: true}
    places:
      - {in: Project, at: '**'}
      # Comments and single quotes are left as they are.
      - in: DotEnv
        at: '[]'
        where: not self.matches('\s*(#|[^=]*=\s*\').*')
  # $$NAME is left to the container, which does not get .env unless env_file says so.
  ServiceWithoutEnvFile: {noun: service, in: Service, where: self.env_file = null, duplicates: allow}
  EscapedVariable:
    noun: variable
    in: ServiceWithoutEnvFile
    at: '**'
    pattern: '\$\$\{?(?<name>\w+)'
    key: name
    attributes:
      name: {path: null}
  # `environment: [NAME]` hands the variable on under its own name, which the container relies on.
  PassedVariable:
    noun: variable
    in: Service
    attributes:
      name: {path: ., fixed: true}
    places:
      - {at: ['environment[]', 'build.args[]'], where: self.matches('\\w+')}

things:
  - {type: DotEnvVariable, kind: variable, name: name, minor: true, aliases: {env: variable}}

definitions:
  Project:
    # Compose reads the .env beside the first file, and an included file's own for what that leaves open.
    firstFiles(): >-
      if self.includers()->notEmpty() then Set{self, self.includers().enclosing(Project)}
      else if self.starts->isEmpty() then Set{self} else self.starts.nested(Project)->asSet() endif endif
    readEnvFiles(): >-
      let files = self.firstFiles().ownEnvFiles in if files->exists(isLoaded) then files->select(isLoaded) else files endif
  Interpolation:
    envFiles(): if self.enclosing(Project) = null then Set{self.enclosing(DotEnv)} else self.enclosing(Project).envFiles endif

links:
  own-env-file:
    from: Project
    to: DotEnv
    match: {folder: folder}
    units: ignore
    guess: folder
    check: false
    as: ownEnvFiles
    many: true
  env-file:
    from: Project
    to: DotEnv
    within: self.readEnvFiles()
    units: ignore
    check: false
    as: envFiles
    many: true
  interpolation:
    from: Interpolation
    to: DotEnvVariable
    match: {name: name}
    within: self.envFiles()
    units: ignore
    optional: self.fallback <> null or not self.envFiles()->exists(isLoaded)
    thin: not self.envFiles()->exists(isLoaded)
    # The shell that runs Compose has variables too.
    unresolved: &may-be-exported {new: ignore, deleted: warning, redirected: ignore}
    message: '{self.envFiles().enclosing(File).name} no longer sets the variable "{self.name}"'
    reason: Compose puts the default, or an empty text, in place of a variable that nothing sets.
  passed-variable:
    from: PassedVariable
    to: DotEnvVariable
    match: {name: name}
    within: self.enclosing(Project).envFiles
    units: ignore
    severity: warning
    unresolved: *may-be-exported
    message: service "{self.enclosing(Service).name}" hands on "{self.name}", which .env no longer sets; give it a value here
    reason: A variable that is listed without a value is left out of the container unless Compose has one of that name.
