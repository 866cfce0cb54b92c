# Docker Compose. A project is a deployment unit, with the files that it includes and its override file.
version: 1
placeholders: ['$', '{{']

types:
  Project:
    noun: Compose file
    places:
      - files: ['{docker-,podman-,}compose*.{yaml,yml}', '*[._-]compose*.{yaml,yml}', '{docker-,}stack*.{yaml,yml}']
        where: self.services <> null or self.include <> null or self.networks <> null or self.volumes <> null
      # Under any other name, it takes more to be sure.
      - where: self.services->exists(service | service.runsSomething() and (self.hasComposeLayout() or service.hasComposeKey()))
      # Or nothing but settings for services that another file defines.
      - where: self.hasComposeLayout() and self.services->notEmpty() and self.services->forAll(service | service.isServiceSettings())
    attributes:
      # Always unknown, so that it agrees with every folder.
      anywhere: {path: null}
      folder: {compute: self.enclosing(File).folder}
      isOverride: {type: boolean, compute: "self.enclosing(File).name.matches('(docker-)?compose\\.override\\.ya?ml')"}
      isDefault: {type: boolean, compute: "self.enclosing(File).name.matches('(docker-)?compose\\.ya?ml')"}

  Extension: {mark: anchors, in: Project, at: x-*}

  Service:
    in: Project
    at: services.*
    key: name
    attributes:
      name: {path: $key, mentions: unit}
      # Without an image, a build or something to extend, it only adds to a service that is defined elsewhere.
      defines: {type: boolean, path: null, default: false}
      profile: {path: 'profiles[0]'}
    places:
      - where: self.image <> null or self.build <> null or self.extends <> null or self.provider <> null
        set: {defines: true}
      - {}

  # What a service answers to. Unlike the service, its key is a target even when it only serves to be extended.
  Name:
    noun: host name
    in: Service
    attributes:
      name: {path: .}
      isKey: {type: boolean, path: null, default: false}
    places:
      - {at: $key, set: {isKey: true}}
      - {at: ['{container_name,hostname}', 'networks.*.aliases[]']}
      - {at: 'links[]', pattern: ':(?<name>[\w.-]+)$'}

  # Text that often repeats a service's name without meaning the service. A key is never a leftover mention.
  Lookalike:
    noun: value
    in: Service
    key: text
    attributes:
      text: {path: .}
    places:
      - {at: [image, build.target, user, working_dir, 'volumes[].target', 'profiles[]']}
      - {at: 'volumes[]', pattern: '(?<text>:/.*)'}
      - {at: [environment.*, 'environment[]'], pattern: '\b(?<text>[a-z][a-z+:]*+)(?<=:)//'}

  Definition:
    in: Project
    at: '{networks,volumes,secrets,configs,models}.*'
    key: [name, kind]
    attributes:
      name: {path: $key}
      kind: {path: ../$key, pattern: '.+(?=s)', fixed: true}

  Use:
    noun: reference
    in: Service
    key: [name, kind]
    attributes:
      name: {path: .}
      kind: {path: null, fixed: true}
      fileName: {path: null}
    places:
      - {at: ['networks[]', networks.*.$key], set: {kind: network}}
      - {at: ['models[]', models.*.$key], set: {kind: model}}
      - {at: 'volumes[]', pattern: '^(?<name>[a-zA-Z0-9][\w.-]+)(?=:)', set: {kind: volume}}
      - {at: 'volumes[]', where: self.type = 'volume', paths: {name: source}, set: {kind: volume}}
      - {at: ['secrets[]', 'build.secrets[]', 'build.secrets[].source'], where: &scalar self.size() > 0,
         set: {kind: secret}}
      - {at: 'secrets[].source', paths: {fileName: ../target}, set: {kind: secret}}
      - {at: ['configs[]', 'configs[].source', credential_spec.config], where: *scalar, set: {kind: config}}

  Dependency:
    in: Service
    key: name
    attributes:
      name: {path: .}
      required: {type: boolean, path: null, default: true}
    places:
      - {at: 'depends_on[]'}
      - {at: depends_on.*, paths: {name: $key, required: required}}
      - {at: ['links[]', 'volumes_from[]'], pattern: '^(?:service:)?+(?!container:)(?<name>[\w.-]+)(?=:|$)'}
      - at: ['{network_mode,ipc,pid}', build.additional_contexts.*, 'build.additional_contexts[]']
        pattern: '(?:^|=)service:(?<name>[\w.-]+)$'

  Base:
    noun: extended service
    in: Service
    attributes:
      name: {path: service}
      file: {}
    places:
      - {at: extends, where: self.file <> null}
      - {at: extends, where: self.service <> null, set: {file: ''}}
      - {at: extends, where: *scalar, paths: {name: .}, set: {file: ''}}

  Include:
    in: Project
    where: *scalar
    attributes:
      path: {path: .}
      # Where the paths of the included file start: in this folder, or else beside the first file of its list.
      directory: {path: null}
      first: {path: null}
    places:
      - {at: 'include[]'}
      - {at: 'include[].path', paths: {directory: ../project_directory}}
      - {at: 'include[].path[]', paths: {directory: ../../project_directory, first: '../../path[0]'}}

  Path:
    in: Service
    attributes:
      path: {path: .}
      role: {path: null, default: file}
      required: {type: boolean, path: null, default: true}
    places:
      - {at: [build, build.context], where: *scalar, set: {role: build}}
      # A Dockerfile is relative to the context.
      - {at: build, where: "self.context = null or self.context.matches('\\./?')", paths: {path: dockerfile},
         set: {role: build}}
      - {at: ['{env_file,label_file}[]', 'develop.watch[].path'], where: *scalar}
      - {at: 'env_file[].path', paths: {required: ../required}}
      - {at: 'volumes[]', pattern: '^(?<path>\.\.?(?:/[^:]*)?)(?=:)', set: {role: mount}}
      - {at: 'volumes[]', where: self.type = 'bind', paths: {path: source}}
      - {in: Definition, at: file}
      - {in: Project, at: ['include[].env_file[]', 'include[].project_directory']}

  # An environment variable or an argument. Its name, or the argument before it, says whether it holds a host.
  Setting:
    in: Service
    attributes:
      name: {}
    places:
      - {at: environment.*, paths: {name: $key}}
      - {at: 'environment[]', pattern: '(?s)^(?<name>[^=]+)=\K.+'}
      - {at: ['{command,entrypoint}[]', 'healthcheck.test[]'], paths: {name: $previous}}

  Variable:
    in: Service
    key: name
    attributes:
      name: {path: $key}
      value: {path: .}
    places:
      - {at: environment.*}
      - {at: 'environment[]', pattern: '(?s)^(?<name>[^=]+)(?:=(?<value>.*))?'}

  Host:
    in: Setting
    attributes:
      name: {}
    places:
      - when: >-
          self.name.matches('(?i)-h|(?!.*v(irtual.?)?host)[\w.-]*(host|hostname|addr|address|url|uri|endpoint)(s|es)?')
        pattern: '(?:^(?:\$\{\w+:?-)?|,\s*)(?<name>[a-zA-Z][\w-]*+)(?=$|[,}]|:[\d$])(?![^\s,]*@)'
      # BROKER=redis may name a kind of broker, but BROKER=redis:6379 does not.
      - when: self.name.matches('(?i)[\w.-]*(server|broker|connect|node|peer|upstream|backend|target|proxy)s?')
        pattern: '(?:^(?:\$\{\w+:?-)?|,\s*)(?<name>[a-zA-Z][\w-]*+)(?=:(?:\d\d|\$))(?![^\s,]*@)'
      - pattern: >-
          (?x) \b (?:s3a?|gs|az|file|unix|sqlite|docker|docker-image) :// (*SKIP)(*FAIL)
          | (?: :// (?:[^\s/@]*@)?+ | @tcp\( | :\d++, (?=[\w-]+:\d)
              | (?<![\w-]) (?<!du\ |df\ |ls\ ) -h \s+
              | (?i: (?<!v) (?:host|hostname|addr|address|url|uri|endpoint) (?:s|es)? ) = ["']?
              | (?i: server|broker ) s? = (?=[\w-]+ (?:;|[:,]\d\d))
              | (?<![\w-]) -- [\w.-]*? (?<!v) (?:host|addr|address|endpoint) \s+ )
            (?:\$\{\w+:?-)? (?<name>[a-zA-Z][\w-]*+) (?![.${]|:[^\d$]|[^\s,]*@)

  SecretFile:
    in: Setting
    pattern: '/run/secrets/(?<name>[\w.-]++)(?![$/])'
    attributes:
      name: {}

definitions:
  raw:
    hasComposeLayout(): self->size() = 1 or self.version <> null or self.networks <> null or self.volumes <> null
    runsSomething(): self.image.size() > 0 or self.build <> null
    hasComposeKey(): self.depends_on <> null or self.container_name <> null or self.restart <> null
    publishesOrMounts(): self.ports->exists(port | port.matches('[\\d$].*')) or self.volumes->exists(item | item.matches('.*:.*'))
    setsProcess(): >-
      self.environment <> null or self.env_file <> null or self.command <> null or self.entrypoint <> null or self.healthcheck <> null
    setsDeployment(): self.profiles <> null or self.networks <> null or self.deploy.resources <> null or self.deploy.replicas <> null
    isServiceSettings(): >-
      self.name = null and self.enabled = null
      and (self.publishesOrMounts() or self.hasComposeKey() or self.setsProcess() or self.setsDeployment())
  Service:
    isExtended(): self.nested(Name).extenders->notEmpty()
    isFragment(): not self.defines and not self.isExtended()
    standsAlone(): self.isExtended() or self.defines and self.nested(Dependency)->forAll(service <> null)
  Project:
    includers(): self.enclosing(File).includers
    isIncludedFirst(): not self.includers()->forAll(first <> null and first <> path)
    needsAnotherFile(): >-
      self.isOverride or self.nested(Service)->exists(own | own.isFragment())
      or self.nested(Dependency).service->exists(service | service.enclosing(Project) <> self)
    # Of an overlay whose first file is not known, neither is where its paths start.
    hasKnownStart(): >-
      self.isDefault or self.starts->notEmpty() or self.includers()->notEmpty() or self.nested(Service)->forAll(own | own.standsAlone())
    neededServices(): >-
      Sequence{self.nested(Service).extended, self.nested(Dependency).service->select(other | other.enclosing(Project) <> self)}
    filesBeneath(): if self.beneath = null then self.neededServices().enclosing(File) else Sequence{self.beneath.enclosing(File)} endif
    # It may then be laid over any other Compose file. One that only just got the default name is likely to stay so.
    mayBeOverlay(): not self.isDefault or self.isDefault@pre <> null and not self.isDefault@pre
    mayGetService(wanted): self.mayBeOverlay() and Service.allInstances()->exists(other | other.defines and other.name = wanted)
    hasUnreadInclude(): self.nested(Include)->exists(file = null or file.nested(Project)->isEmpty())
    # The files that it is known to run with.
    companions(): >-
      let tops = Set{self, self.beneath, self.starts.nested(Project), self.includers().enclosing(Project)} in
      Set{tops, tops.overrides, tops.nested(Include).file.nested(Project)}
  Use:
    isDefinedBy(definitions): definitions->exists(other | other.name = self.name and other.kind = self.kind)

links:
  override-file:
    {from: Project, to: Project, when: self.isOverride, match: {folder: folder}, target: self.isDefault,
     units: ignore, check: false, inverse: overrides}
  # A file that is incomplete by itself is laid over the default file with -f, which the repository does not show.
  overlay-file:
    from: Project
    to: Project
    when: not self.isDefault and not self.isIncludedFirst() and self.needsAnotherFile()
    agree: {folder: anywhere}
    target: self.isDefault
    guess: above
    units: ignore
    check: false
    as: beneath
    inverse: overlays
  include-directory: {from: Include, path: directory, check: false, as: startFolder}
  include-first: {from: Include, path: first, when: self.directory = null, check: false, as: startFile}
  # The paths of an overlay start from the first file, and those of an included file where its includer says.
  start:
    from: Project
    to: File
    within: >-
      if self.includers()->notEmpty() or self.isDefault then Sequence{self.includers().startFolder, self.includers().startFile}
      else self.filesBeneath() endif
    units: ignore
    check: false
    as: starts
    many: true

  include:
    <<: &local-file
      # A file that becomes an example is meant to be copied back to its old name.
      target: not self.name.matches('(?i)(.*[._-])?(example|sample|template|tmpl|dist)([._-].*)?')
      unresolved: {new: warning}
    from: Include
    path: path
    when: not self.path.matches('.*://.*|git@.*')
    as: file
    inverse: includers
    message: the included file "{self.path}" does not exist
    reason: Compose refuses a project whose included file is missing.
  build-path:
    <<: *local-file
    from: Path
    path: {attribute: path, start: &start self.enclosing(Project).starts}
    when: self.role = 'build' and not self.path.matches('.*://.*|git@.*|~.*') and self.enclosing(Project).hasKnownStart()
    # An overlay that stays behind when the first file moves may be about to follow it, or to be copied there.
    thin: &left-behind >-
      self.enclosing(File).includers->isEmpty()
      and self.enclosing(Project).starts->exists(first | first.folder <> first.folder@pre)
    unresolved: {new: ignore, redirected: warning}
    message: service "{self.enclosing(Service).name}" is built from "{self.path}", which does not exist
    reason: A service whose build context or Dockerfile is missing cannot be built.
  path:
    <<: *local-file
    from: Path
    # `../src` must not become `src`, which would name a volume.
    path: {attribute: path, dot: true, start: *start}
    when: self.role <> 'build' and not self.path.startsWith('~') and self.enclosing(Project).hasKnownStart()
    as: file
    thin: *left-behind
    optional: not self.required
    # Such files are often made locally and ignored by git.
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the path "{self.path}" does not exist
    reason: A missing env file, secret or config stops Compose, and a missing mount becomes an empty folder.
  extends-file:
    <<: *local-file
    from: Base
    path: file
    when: not self.file.matches('.*://.*|git@.*')
    as: document
    message: the file "{self.file}" to extend does not exist
    reason: Compose refuses a service that extends a missing file.
  extends:
    from: Base
    to: Name
    match: {name: name}
    target: self.isKey
    within: (if self.file = '' then self.enclosing(File) else self.document endif).nested(Project)
    inverse: extenders
    message: there is no service "{self.name}" to extend
    reason: Compose refuses a service that extends a missing one.

  service-fragment:
    <<: &in-project
      to: Service
      match: {name: name}
      units: cross
      guess: above
    from: Service
    as: extended
    many: true
    merges: true
    when: self.isFragment()
    optional: >-
      let project = self.enclosing(Project) in
      project.beneath.nested(Service)->exists(other | other.defines and other.name = self.name) or project.hasUnreadInclude()
    thin: self.extended->isEmpty() and self.enclosing(Project).mayGetService(self.name)
    unresolved: {new: ignore}
    message: service "{self.name}" has no image or build, and no file that is known to run with it defines it
    reason: Compose refuses a service that has neither an image nor a build.
  service-override:
    from: Service
    to: Service
    when: self.defines
    match: {name: name}
    within: self.enclosing(Project).beneath
    as: overridden
    optional: true
    message: service "{self.name}" no longer overrides the service of the default file
    reason: An override under the old name starts a second service, and the renamed one loses its settings.
  variable-override:
    from: Variable
    to: Variable
    match: {name: name}
    within: Sequence{self.enclosing(Service).extended, self.enclosing(Service).overridden}
    target: self.enclosing(Service).defines
    optional: true
    message: the variable "{self.name}" no longer overrides that of the file beneath
    reason: An override under the old name leaves the value of the file beneath in place, without a word.
  service-ref:
    <<: *in-project
    from: Dependency
    as: service
    # It may also be defined by the file beneath, or by an included one that cannot be read.
    optional: >-
      let project = self.enclosing(Project) in
      project.beneath.nested(Service).name->includes(self.name) or project.hasUnreadInclude()
    thin: self.service = null and self.enclosing(Project).mayGetService(self.name)
    unresolved: {new: warning}
    message: service "{self.enclosing(Service).name}" needs the service "{self.name}", which is not defined
    reason: Compose refuses a project in which a service depends on a missing one.
  definition-override:
    from: Definition
    to: Definition
    match: {name: name, kind: kind}
    within: self.enclosing(Project).beneath
    optional: true
    message: the {self.kind} "{self.name}" no longer overrides that of the default file
    reason: A network, volume, secret or config that is overridden under its old name loses those settings.
  definition-ref:
    <<: *in-project
    from: Use
    to: Definition
    when: self.kind <> 'network' or self.name <> 'default'
    match: {name: name, kind: kind}
    optional: >-
      let project = self.enclosing(Project) in
      self.isDefinedBy(project.beneath.nested(Definition)) or project.hasUnreadInclude()
    as: definitions
    many: true
    thin: self.definitions->isEmpty() and self.enclosing(Project).mayBeOverlay() and self.isDefinedBy(Definition.allInstances())
    unresolved: {new: warning}
    message: service "{self.enclosing(Service).name}" uses the {self.kind} "{self.name}", which is not defined
    reason: Compose refuses a service that uses a network, volume, secret, config or model which is not declared.
  secret-file:
    <<: *in-project
    from: SecretFile
    guess: folder
    to: Definition
    when: self.enclosing(Service).nested(Use)->forAll(fileName = null)
    target: self.kind = 'secret'
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no secret is mounted at /run/secrets/{self.name}
    reason: A secret without a target is mounted under its own name, so renaming it moves the file.
  host:
    <<: *in-project
    from: Host
    to: Name
    guess: folder
    when: self.name <> 'localhost'
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no service answers to the host "{self.name}"
    reason: A client that still calls a service by its old name, container name or alias cannot resolve it.
  overlay-host:
    from: Host
    to: Name
    when: self.enclosing(Project).beneath.folder <> self.enclosing(Project).folder
    match: {name: name}
    within: self.enclosing(Project).beneath
    optional: true
    message: no service of the default file answers to the host "{self.name}"
    reason: An overlay in another folder that still calls a service by its old name cannot resolve it.

units:
  project:
    root: Project
    includes: Sequence{self.nested(Include).file, self.overrides.enclosing(File)}

constraints:
  profile:
    context: Dependency
    inv: >-
      let client = self.enclosing(Service) in
      self.required and client.defines and client.profile = null and client.nested(Base)->isEmpty()
      implies self.service.profile = null
    severity: warning
    message: service "{self.enclosing(Service).name}" always starts, but needs "{self.name}", which is in a profile
    reason: Unless that profile is enabled, Compose refuses the project as if the service were missing.
