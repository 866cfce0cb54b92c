# A named volume is known by its name, so another name is another volume.
version: 1
placeholders: ['$', '{{']

types:
  VolumeStorage:
    noun: volume
    in: Definition
    when: self.kind = 'volume' and not self.enclosing(Project).isOverride
    # The data of an external volume, or of one that mounts a device or a share, is kept elsewhere.
    where: (self.external = null or self.external = false) and self.driver_opts = null
    attributes:
      fixedName: {path: name}

constraints:
  volume-renamed:
    context: VolumeStorage
    severity: warning
    # One that gains or loses a `name` may well be keeping the name that Docker knows it by.
    inv: >-
      if self.fixedName = null and self.fixedName@pre = null
      then self.enclosing(Definition).name = self.enclosing(Definition).name@pre
      else self.fixedName = self.fixedName@pre endif
    message: >-
      under its new name, the volume "{self.enclosing(Definition).name}" is a new, empty one; copy the data over, or set
      `name` to what `docker volume ls` shows for the old one
    reason: Compose creates a volume that it does not find, and leaves the data in the old one.
