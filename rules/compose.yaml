# Docker Compose. A project is a deployment unit, with the files that it includes and its override file.
version: 1
placeholders: ['$', '{{']

types:
  Project:
    places:
      - files: ['{docker-,}compose*.{yaml,yml}', '*[.-]compose.{yaml,yml}', '{docker-,}stack*.{yaml,yml}']
        where: self.services <> null or self.include <> null
      # Under any other name, it takes more to be sure.
      - where: >-
          self.services->exists(service | service.image.size() > 0 or service.build <> null)
          and (self.version <> null or self.networks <> null or self.volumes <> null)
    attributes:
      folder: {compute: self.enclosing(File).folder}
      isOverride: {type: boolean, compute: "self.enclosing(File).name.matches('.*\\.override\\.ya?ml')"}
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
      containerName: {path: container_name, fixed: true}
      hostname: {fixed: true}
    places:
      - {where: self.image <> null or self.build <> null or self.extends <> null or self.provider <> null, set: {defines: true}}
      - {}

  Alias:
    in: Service
    at: networks.*.aliases[]
    attributes:
      name: {path: .}

  Definition:
    in: Project
    key: [name, kind]
    attributes:
      name: {path: $key}
      kind: {path: null, fixed: true}
    places:
      - {at: networks.*, set: {kind: network}}
      - {at: volumes.*, set: {kind: volume}}
      - {at: secrets.*, set: {kind: secret}}
      - {at: configs.*, set: {kind: config}}

  Use:
    in: Service
    attributes:
      name: {path: .}
      kind: {path: null, fixed: true}
    places:
      - {at: ['networks[]', networks.*.$key], set: {kind: network}}
      - {at: 'volumes[]', pattern: '^(?<name>[a-zA-Z0-9][\w.-]+)(?=:)', set: {kind: volume}}
      - {at: 'volumes[]', where: self.type = 'volume', paths: {name: source}, set: {kind: volume}}
      - {at: ['secrets[]', 'secrets[].source', 'build.secrets[]', 'build.secrets[].source'], where: &scalar self.size() > 0,
         set: {kind: secret}}
      - {at: ['configs[]', 'configs[].source'], where: *scalar, set: {kind: config}}

  ServiceName:
    in: Service
    attributes:
      name: {path: .}
      optional: {type: boolean, path: null, default: false}
    places:
      - {at: 'depends_on[]'}
      - {at: depends_on.*, where: self.required = false, paths: {name: $key}, set: {optional: true}}
      - {at: depends_on.*, paths: {name: $key}}
      - {at: ['links[]', 'volumes_from[]'], pattern: '^(?:service:)?(?!container:)(?<name>[\w.-]+)'}
      - {at: ['{network_mode,ipc,pid}', build.additional_contexts.*], pattern: '^service:(?<name>[\w.-]+)$'}

  Base:
    in: Service
    attributes:
      name: {path: service}
      file: {}
    places:
      - {at: extends, where: self.service <> null}
      - {at: extends, where: *scalar, paths: {name: .}}

  Include:
    in: Project
    at: ['include[]', 'include[].path[]']
    where: *scalar
    attributes:
      path: {path: .}

  Path:
    attributes:
      path: {path: .}
    places:
      - {in: Service, at: [build, build.context, 'env_file[]', 'env_file[].path'], where: *scalar}
      - {in: Service, at: 'volumes[]', pattern: '^(?<path>\.\.?/[^:]+)(?=:)'}
      - {in: Service, at: 'volumes[]', where: self.type = 'bind', paths: {path: source}}
      - {in: Definition, at: file}

  # An environment variable or an argument. Its name, or the argument before it, says whether it holds a host.
  Setting:
    in: Service
    attributes:
      name: {fixed: true}
    places:
      - {at: environment.*, paths: {name: $key}}
      - {at: ['environment[]', '{command,entrypoint}[]', 'healthcheck.test[]'], paths: {name: $previous}}

  Host:
    in: Setting
    attributes:
      name: {}
    places:
      - when: self.name.matches('(?i)-h|[\w.-]*(host|hostname|addr|address|url|uri|endpoint|server|broker)(s|es)?')
        pattern: '(?:^|,\s*)(?<name>[a-zA-Z][\w-]*)(?=$|[,/]|:[\d$])'
      - pattern: >-
          (?x) (?: :// (?:[^\s/@]*@)?
                 | (?<![\w-]) -h \s+
                 | (?i: (?:host|hostname|addr|address|url|uri|endpoint|server|broker)(?:s|es)? ) = ["']?
                 | (?<![\w-]) --[\w.-]*?(?:host|addr|address|endpoint|server) \s+ )
               (?<name>[a-zA-Z][\w-]*+) (?![.$@{]|:[^\d$])

links:
  override:
    {from: Project, to: Project, when: self.isOverride, match: {folder: folder}, target: self.isDefault,
     units: ignore, check: false, inverse: overrides}
  include:
    from: Include
    path: path
    when: not self.path.matches('.*://.*|git@.*')
    as: file
    message: the included file "{self.path}" does not exist
    reason: Compose refuses a project whose included file is missing.
  path:
    from: Path
    path: path
    when: not self.path.matches('.*://.*|git@.*|~.*')
    # Such files are often made locally and ignored by git.
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the path "{self.path}" does not exist
    reason: A build context or env file that is missing stops Compose, and a missing mount becomes an empty folder.
  extends-file:
    from: Base
    path: file
    as: document
    message: the file "{self.file}" to extend does not exist
    reason: Compose refuses a service that extends a missing file.
  extends:
    from: Base
    to: Service
    match: {name: name}
    within: if self.file = null then self.enclosing(File) else self.document endif
    unresolved: {new: warning}
    message: there is no service "{self.name}" to extend
    reason: Compose refuses a service that extends a missing one.
  service-fragment:
    <<: &in-project
      to: Service
      match: {name: name}
      # Files in one folder are combined with -f, which the repository does not show.
      units: cross
      guess: folder
    from: Service
    merges: true
    when: not self.defines
    unresolved: {new: ignore}
    message: service "{self.name}" has no image or build, and no other file defines it
    reason: Compose refuses a service that has neither an image nor a build.
  service-ref:
    <<: *in-project
    from: ServiceName
    optional: self.optional
    unresolved: {new: warning}
    message: service "{self.enclosing(Service).name}" needs the service "{self.name}", which is not defined
    reason: Compose refuses a project in which a service depends on a missing one.
  definition-ref:
    <<: *in-project
    from: Use
    to: Definition
    when: self.kind <> 'network' or self.name <> 'default'
    match: {name: name, kind: kind}
    unresolved: {new: warning}
    message: service "{self.enclosing(Service).name}" uses the {self.kind} "{self.name}", which is not defined
    reason: Compose refuses a service that uses a network, volume, secret or config which the project does not declare.
  host:
    <<: *in-project
    from: Host
    # A container also answers to its own name, its hostname and its aliases.
    when: self.containers->isEmpty() and self.hosts->isEmpty() and self.aliases->isEmpty()
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no service answers to the host "{self.name}"
    reason: A client that still calls the old name of a service cannot resolve it.
  host-container: {<<: *in-project, from: Host, match: {name: containerName}, check: false, as: containers, many: true}
  host-hostname: {<<: *in-project, from: Host, match: {name: hostname}, check: false, as: hosts, many: true}
  host-alias: {<<: *in-project, from: Host, to: Alias, check: false, as: aliases, many: true}

units:
  project:
    root: Project
    includes: Sequence{self.nested(Include).file, self.overrides.enclosing(File)}
