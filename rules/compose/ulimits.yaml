# The limits that a container's processes run under.
version: 1
placeholders: ['$']

types:
  Ulimit:
    in: Service
    at: ulimits.*
    where: self.soft <> null
    key: name
    attributes:
      name: {path: $key, fixed: true}
      soft: {type: integer, min: 1}
      hard: {type: integer, min: 1}

constraints:
  ulimit:
    context: Ulimit
    # -1 means no limit.
    inv: self.hard = -1 or self.soft <= self.hard
    peers: [self.soft, self.hard]
    message: the soft limit of {self.name}, {self.soft}, is above its hard limit of {self.hard}
    reason: Docker does not start a container whose soft limit is above the hard one.
