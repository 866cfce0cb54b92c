# The values of a parallel matrix, by which a need picks one of its jobs.
version: 1
placeholders: ['$[[']

types:
  PipelineMatrixValue:
    noun: matrix value
    in: PipelineJob
    at: parallel.matrix[].*[]
    tag: none
    key: text
    attributes:
      text: {path: .}
  PipelineMatrixQuote: {noun: '!reference', in: PipelineJob, at: 'parallel.**[0]', tag: '!reference'}
  # GitLab picks the job by its values alone, so the keys above them need not agree.
  PipelineMatrixChoice:
    noun: matrix value
    in: PipelineJobName
    when: self.use = 'needs' or self.use = 'dependencies'
    tag: none
    attributes:
      text: {path: .}
    places:
      - {at: 'parallel.matrix[].*[]'}
      # "build: [linux, arm64]"
      - {pattern: '(?:: \[|\G(?!^), )\K(?<text>[^,\]]+)(?=.*\]$)'}

links:
  matrix-value:
    from: PipelineMatrixChoice
    to: PipelineMatrixValue
    match: {text: text}
    within: >-
      self.enclosing(PipelineJobName).needed.lineage->select(job | job.nested(PipelineMatrixValue)->notEmpty())
    optional: self.enclosing(PipelineJobName).mayDangle() or self.enclosing(PipelineJobName).needed.lineage->exists(job | job.hasUnknownMatrix())
    message: the matrix of "{self.enclosing(PipelineJobName).name}" has no value "{self.text}"
    reason: GitLab makes no pipeline when a need picks a combination that the matrix does not have.

definitions:
  PipelineJob:
    hasUnknownMatrix(): self.nested(PipelineMatrixQuote)->notEmpty() or self.nested(PipelineMatrixValue)->exists(text = null)
