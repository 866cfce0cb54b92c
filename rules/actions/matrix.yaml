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
      after: {path: $previous, default: ''}

  # An item of include or exclude, and the values that it asks for.
  MatrixEntry:
    in: Job
    at: 'strategy.matrix.{include,exclude}[]'
    attributes:
      role: {path: ../$key, fixed: true}
  MatrixChoice:
    noun: matrix value
    in: MatrixEntry
    at: '*'
    where: self.size() > 0
    key: axis
    attributes:
      axis: {path: $key}
      text: {path: ., pattern: '^(?!.*\$\{\{).+', case: ignore}

  MatrixObject:
    noun: matrix entry
    in: MatrixKey
    where: self.kind = null and self->notEmpty() and self.size() = null
    at: [., '[]']
  MatrixProperty:
    noun: matrix key
    in: MatrixObject
    at: '*'
    key: [name, flag]
    attributes:
      name: {path: $key, case: ignore}
      # One flag that goes while another comes is no rename, although both are `true`.
      value: {path: ., pattern: '^(?i:true|false|[01])$'}
      flag: {fixed: true, compute: "if self.value = null then '' else self.name endif"}

  # An axis, or an item of one, that is worked out when the workflow runs.
  MatrixExpression: {noun: expression, in: MatrixKey, at: '[]', pattern: '\$\{\{'}

definitions:
  MatrixKey:
    isMade(): self.nested(MatrixExpression)->notEmpty()
    keepsLength(): self.nested(MatrixValue)->size() = self.nested@pre(MatrixValue)->size()
    hasOrHad(text): Sequence{self.nested(MatrixValue).text, self.nested@pre(MatrixValue).text@pre}->includes(text)
  MatrixValue:
    isSteady(): >-
      self.text@pre = null or self.text = self.text@pre or self.after = self.after@pre and self.enclosing(MatrixKey).keepsLength()
  MatrixChoice:
    axes(): self.enclosing(Job).nested(MatrixKey)->select(role = 'axis' and name = self.axis)
    isIncluded(): self.enclosing(MatrixEntry).role = 'include'
    addsValue(): self.isIncluded() and self.values->isEmpty()
  Access:
    comparesAddedValue(): >-
      self.enclosing(Job).nested(MatrixChoice)->exists(choice | choice.axis = self.name and choice.text = self.comparedText and choice.addsValue())

extend:
  # if [ "${{ matrix.engine }}" = "5.2" ]
  Access:
    in: Step
    at: run
    pattern: >-
      (?x) \$\{\{ \s* (?<context>matrix)\.(?<name>[\w-]+) \s* \}\} (["']?) \s+ [=!]?= \s+ (["']) (?<comparedText>[\w.-]+) \g{-2}

links:
  # The values that were replaced are followed only where one took another's place:
  #   [18, 20] -> [18, 22], but neither [18, 20] -> [20, 22] nor [18, 20] -> [22].
  steady-values:
    from: MatrixKey
    to: MatrixValue
    within: self.nested(MatrixValue)->select(value | value.isSteady())
    check: false
    as: steadyValues
    many: true
  matrix-value:
    from: MatrixChoice
    to: MatrixValue
    # An entry with a value that its axis never had is a combination of its own.
    when: self.enclosing(MatrixEntry).nested(MatrixChoice)->forAll(choice | choice.axes()->forAll(key | key.hasOrHad(choice.text)))
    match: {text: text}
    within: self.axes()->collect(key | Set{key.steadyValues, key.nested(MatrixValue)->select(text = self.text)})
    as: values
    many: true
    optional: self.isIncluded() or self.axes()->exists(key | key.isMade())
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the axis "{self.axis}" has no value "{self.text}"
    reason: With a value that its axis has lost, an exclusion excludes nothing, and an inclusion makes a job of its own.
  matrix-comparison:
    from: Access
    to: MatrixValue
    when: self.context = 'matrix' and self.comparedText <> null and not self.comparesAddedValue()
    match: {comparedText: text}
    # Only a number can stand without quotes.
    within: self.matrixKeys.steadyValues->select(value | self.comparedNumber = null or value.text.matches('\d+(\.\d+)?'))
    optional: true
    message: the axis "{self.name}" has no value "{self.comparedText}"
    reason: A comparison with a value that the matrix has lost always gives the same answer.
  matrix-property:
    from: Access
    to: MatrixProperty
    when: self.context = 'matrix'
    match: {property: name}
    within: self.matrixKeys
    optional: >-
      self.orElse <> null or self.enclosing(Job).hasMadeMatrix() or self.matrixKeys->exists(key | key.isMade())
      or self.matrixKeys.nested(MatrixObject)->isEmpty()
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: no object of the matrix key "{self.name}" has "{self.property}"
    reason: A property that the objects of a matrix do not have is empty.
  matrix-entry-property:
    from: MatrixProperty
    to: MatrixProperty
    when: self.enclosing(MatrixKey).role = 'exclude'
    match: {name: name}
    within: self.enclosing(MatrixKey).matrixAxis
    optional: self.enclosing(MatrixKey).matrixAxis.isMade()
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no object of the axis "{self.enclosing(MatrixKey).name}" has "{self.name}"
    reason: An exclusion by a property that the objects do not have excludes nothing.
