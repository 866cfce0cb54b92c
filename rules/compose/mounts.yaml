# What a mount joins: the paths that a container reads below its target, and the hosts that a mounted file names.
version: 1
placeholders: ['$', '{{']

types:
  ServiceMount:
    noun: mount
    in: Service
    key: target
    attributes:
      target: {pattern: '^/.*[^/]'}
      source: {}
    places:
      - {at: 'volumes[]', pattern: '^(?<source>.+?):(?<target>/[^:]*[^:/])/?(?::[\w,=]+)?$'}
      - {at: ['volumes[]', '{configs,secrets}[]'], where: self.target <> null}

  # An absolute path, and nested in it each folder on its way: /etc/kiln/kiln.toml, /etc/kiln and /etc.
  ContainerPath:
    noun: path
    attributes:
      path: {path: null}
      whole: {fixed: true, compute: if self.enclosing(ContainerPath) = null then self.path else self.enclosing(ContainerPath).whole endif}
    places:
      - {in: Setting, pattern: '(?:(?<![^\s"''=,(<>])|(?<=file://|unix://))(?<path>(?:/[\w.@+-]++){1,20})'}
      - {in: Service, at: working_dir, pattern: '^(?<path>(?:/[\w.@+-]++){1,20})'}
      - {in: ContainerPath, pattern: '^(?<path>/.+)(?=/)'}

  ConfigDocument:
    noun: document
    files: '*.{yaml,yml,json}'
    where: self.kind = null and self.jobs = null and self.openapi = null
    duplicates: allow
  ConfigHost:
    noun: host
    in: ConfigDocument
    attributes:
      name: {path: null}
    places:
      - {at: '**', pattern: '\b(?!s3a?:|gs:|file:|unix:|docker:)[a-z][a-z+]*+://(?:[^\s/@]*@)?+(?<name>[a-zA-Z][\w-]*+)(?=$|[/\s,]|:[\d$])'}
      - {at: '**.{targets,hosts,host,address,addresses,endpoint,endpoints,url,server,servers,brokers,replacement}[]',
         pattern: '^(?<name>[a-zA-Z][\w-]*+)(?=:\d{2,5}(?:$|/))'}

definitions:
  ServiceMount:
    holds(path): (path + '/').startsWith(self.target + '/')
    isMoved(): self.target@pre <> null and self.target@pre <> self.target
  ContainerPath:
    mounts(): self.enclosing(Service).nested(ServiceMount)
    # The innermost mount decides, and one that moved and still holds the path leaves it mounted.
    isCoveredBy(other): other.holds(self.whole) and (other.target.size() > self.path.size() or other.isMoved() and other.target <> self.path)
  Path:
    mounts(file): self.role <> 'build' and (self.file = file or file.path.startsWith(self.file.path + '/'))

links:
  mounted-path:
    from: ContainerPath
    to: ServiceMount
    when: not self.mounts()->exists(other | other.target <> null and self.isCoveredBy(other))
    match: {path: target}
    within: Service
    as: mount
    optional: true
    # The image may make the old path from the new one, as it does with app.conf.template. And with another source,
    # the mount holds other files.
    thin: self.mount.target.startsWith(self.path) or self.mount.source <> self.mount.source@pre
    message: service "{self.enclosing(Service).name}" reads "{self.whole}", but "{self.path}" is mounted elsewhere now
    reason: A path below a mount's old target leads into the image, which has no such file or keeps no data.
  mounting-project:
    from: ConfigDocument
    to: Project
    within: Path.allInstances()->select(path | path.file <> null and path.mounts(self.enclosing(File))).enclosing(Project).companions()
    units: ignore
    check: false
    as: projects
    many: true
  mounted-host:
    from: ConfigHost
    to: Name
    when: self.name = self.name@pre
    match: {name: name}
    within: self.enclosing(ConfigDocument).projects
    units: ignore
    inferred: true
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no service of the project that mounts this file answers to the host "{self.name}"
    reason: A program whose mounted configuration still calls a service by its old name cannot resolve it.
