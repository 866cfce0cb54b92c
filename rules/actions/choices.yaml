# The options of an input that is chosen by hand.
version: 1

types:
  InputOption:
    noun: option
    in: Input
    at: options[]
    key: text
    attributes:
      text: {path: ., case: ignore}

links:
  default-option:
    from: Input
    to: InputOption
    when: self.type = 'choice' and self.default <> '' and self.nested(InputOption)->notEmpty()
    match: {default: text}
    within: self
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: the default "{self.default}" of the input "{self.name}" is none of its options
    reason: A run that leaves this input at its default is refused.
  compared-option:
    from: Access
    to: InputOption
    when: self.context.endsWith('inputs') and self.comparedNumber = null and self.enclosing(Workflow).nested(CallTrigger)->isEmpty()
    match: {comparedText: text}
    within: self.enclosing(Workflow).nested(Input)->select(input | input.name = self.name)
    optional: true
    message: the input "{self.name}" has no option "{self.comparedText}"
    reason: A comparison with an option's old name always gives the same answer.
