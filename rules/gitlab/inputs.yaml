# The inputs that a file declares, reads and is passed.
version: 1
placeholders: ['$[[']

types:
  # The document before the jobs, which declares inputs.
  PipelineHeader:
    noun: header
    duplicates: allow
    files: '*.{yml,yaml}'
    where: self.kind = null and self.spec <> null and self->size() = 1
    attributes:
      moreInputs: {path: 'spec.include[0].local'}
  PipelineInput:
    noun: input
    in: PipelineHeader
    at: spec.inputs.*
    key: name
    attributes:
      name: {path: $key}
      type: {fixed: true}
      default: {}
  PipelineInputDefault: {noun: default, in: PipelineInput, at: '{default,rules}'}
  PipelineInputRead:
    noun: input
    in: PipelineFile
    at: ['**', '**.$key']
    pattern: '\$\[\[\s*inputs\.(?<name>[\w-]+)'
    attributes:
      name: {}
  PipelineArgument:
    noun: input
    in: PipelineInclude
    at: inputs.*
    attributes:
      name: {path: $key}
      # A variable's value is not known.
      value: {path: ., pattern: '^[^$]+$'}
  PipelineInputOption:
    noun: option
    in: PipelineInput
    at: options[]
    key: text
    attributes:
      text: {path: .}

links:
  input:
    from: PipelineInputRead
    to: PipelineInput
    match: {name: name}
    within: File
    optional: self.enclosing(File).nested(PipelineHeader)->forAll(moreInputs <> null)
    message: this file declares no input "{self.name}"
    reason: GitLab refuses a file that reads an input which its header does not declare.
  include-input:
    from: PipelineArgument
    to: PipelineInput
    match: {name: name}
    within: self.enclosing(PipelineInclude).named()
    as: input
    inverse: arguments
    optional: self.enclosing(PipelineInclude).named().nested(PipelineHeader)->exists(moreInputs <> null)
    message: '"{self.enclosing(PipelineInclude).named().path}" has no input "{self.name}"'
    reason: GitLab refuses an include that passes an unknown input.
  input-option:
    from: PipelineArgument
    to: PipelineInputOption
    match: {value: text}
    within: self.input->select(input | input.nested(PipelineInputOption)->notEmpty())
    message: the input "{self.name}" has no option "{self.value}"
    reason: GitLab refuses an include that passes a value outside the input's options.
  input-default:
    from: PipelineInput
    to: PipelineInputOption
    when: self.nested(PipelineInputOption)->notEmpty()
    match: {default: text}
    within: self
    message: the default "{self.default}" of the input "{self.name}" is none of its options
    reason: GitLab refuses an input whose default is outside its options.

constraints:
  required-input:
    context: PipelineInclude
    inv: >-
      self.named().nested(PipelineInput)->forAll(input | input.nested(PipelineInputDefault)->isEmpty()
        implies input.arguments.enclosing(PipelineInclude)->includes(self))
    message: the include of "{self.named().path}" does not pass every input that has no default
    reason: GitLab refuses an include that leaves out an input without a default.
