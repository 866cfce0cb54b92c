# A file that a service mounts may reach another service by its name:
#   hosts: [http://finder:7700]
version: 1

types:
  MountedHost:
    at: '**'
    duplicates: allow
    pattern: '://(?:[^\s/@]*@)?+(?<name>[a-zA-Z][\w-]*+)(?![.${]|:[^\d$])'
    attributes:
      name: {}

links:
  mounted-file:
    from: Path
    to: File
    path: {attribute: path, dot: true, start: self.enclosing(Project).starts}
    units: ignore
    check: false
    inverse: composeMounts
  mounted-host:
    from: MountedHost
    to: Name
    inferred: true
    when: self.name <> 'localhost'
    match: {name: name}
    within: self.enclosing(File).composeMounts.enclosing(Project)
    units: ignore
    thin: true
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no service answers to the host "{self.name}"
    reason: A mounted settings file that still calls a service by its old name cannot reach it.
