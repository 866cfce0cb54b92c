# Files that are included under `rules` are often alternatives, which must define the same names.
version: 1

types:
  PipelineIncludeRules: {noun: rules, in: PipelineInclude, at: rules}

definitions:
  PipelineFile:
    isConditional(): >-
      let includes = self.enclosing(File).pipelineIncludes in
      includes->notEmpty() and includes->forAll(include | include.nested(PipelineIncludeRules)->notEmpty())
  PipelineJob:
    isAlwaysUsed(): >-
      Sequence{self.extensions.enclosing(PipelineFile), self.quotes.enclosing(PipelineFile)}->exists(file | not file.isConditional())

links:
  alternative:
    from: PipelineJob
    to: PipelineJob
    when: self.enclosing(PipelineFile).isConditional() and self.parts->forAll(part | part.enclosing(PipelineFile).isConditional())
    match: {name: name}
    within: >-
      self.enclosing(PipelineFile).entries.includedFiles()->select(file | file <> self.enclosing(PipelineFile) and file.isConditional())
    # Whether one file is ever included without the other depends on the rules.
    thin: true
    optional: not self.isAlwaysUsed()
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: '"{self.name}" is now defined only when this file is included, and no longer by its alternative'
    reason: GitLab makes no pipeline when the rules choose a file that lacks a name which the others use.
