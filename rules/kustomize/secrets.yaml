# Reports mask the whole of a file that a secretGenerator reads.
version: 1

extend:
  GeneratorFile:
    attributes:
      sensitive: {type: boolean, compute: self.private}
