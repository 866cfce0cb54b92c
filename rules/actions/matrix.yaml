# What a matrix holds below its keys: the values of an axis, and the keys of objects.
version: 1

types:
  MatrixValue:
    in: MatrixKey
    when: self.role = 'axis'
    at: '[]'
    where: self.size() > 0
    key: text
    attributes:
      text: {path: ., pattern: '^(?!.*\$\{\{).+', case: ignore}
  # The value that an entry of include or exclude asks of an axis.
  MatrixChoice:
    in: MatrixKey
    when: self.role <> 'axis'
    where: self.size() > 0
    attributes:
      text: {path: ., pattern: '^(?!.*\$\{\{).+', case: ignore}

  MatrixObject:
    in: MatrixKey
    where: self.kind = null and self->notEmpty() and self.size() = null
    at: [., '[]']
  MatrixProperty:
    in: MatrixObject
    at: '*'
    key: [name, flag]
    attributes:
      name: {path: $key, case: ignore}
      # One flag that goes while another comes is no rename, although both are `true`.
      value: {path: ., pattern: '^(?i:true|false|[01])$'}
      flag: {fixed: true, compute: "if self.value = null then '' else self.name endif"}

extend:
  # if [ "${{ matrix.engine }}" = "5.2" ]
  Access:
    in: Step
    at: run
    pattern: >-
      (?x) \$\{\{ \s* (?<context>matrix)\.(?<name>[\w-]+) \s* \}\} (["']?) \s+ [=!]?= \s+ (["']) (?<comparedText>[\w.-]+) \g{-2}

links:
  matrix-value:
    from: MatrixChoice
    to: MatrixValue
    match: {text: text}
    within: self.enclosing(MatrixKey).matrixAxis
    as: values
    many: true
    # An entry of include may add a combination with values of its own.
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the axis "{self.enclosing(MatrixKey).name}" has no value "{self.text}"
    reason: With a value that its axis has lost, an exclusion excludes nothing, and an inclusion makes a job of its own.
  matrix-comparison:
    from: Access
    to: MatrixValue
    when: >-
      self.context = 'matrix' and self.comparedText <> null
      and not self.matrixKeys.nested(MatrixChoice)->exists(choice | choice.text = self.comparedText and choice.values->isEmpty())
    match: {comparedText: text}
    # Only a number can stand without quotes.
    within: self.matrixKeys.nested(MatrixValue)->select(value | self.comparedNumber = null or value.text.matches('\d+(\.\d+)?'))
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the axis "{self.name}" has no value "{self.comparedText}"
    reason: A comparison with a value that the matrix has lost always gives the same answer.
  matrix-property:
    from: Access
    to: MatrixProperty
    when: self.context = 'matrix'
    match: {property: name}
    within: self.matrixKeys
    optional: self.enclosing(Job).madeEntries <> null or self.matrixKeys.nested(MatrixObject)->isEmpty()
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: no object of the matrix key "{self.name}" has "{self.property}"
    reason: A property that the objects of a matrix do not have is empty.
  matrix-entry-property:
    from: MatrixProperty
    to: MatrixProperty
    when: self.enclosing(MatrixKey).role = 'exclude'
    match: {name: name}
    within: self.enclosing(MatrixKey).matrixAxis
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no object of the axis "{self.enclosing(MatrixKey).name}" has "{self.name}"
    reason: An exclusion by a property that the objects do not have excludes nothing.
