# Reports mask the whole of a secret's file.
version: 1

extend:
  Path:
    attributes:
      sensitive: {type: boolean, compute: "self.enclosing(Definition).kind = 'secret'"}
