# The stages of a pipeline.
version: 1
placeholders: ['$[[']

types:
  PipelineStage:
    noun: stage
    in: PipelineFile
    # GitLab flattens the lists that aliases put there.
    at: stages[][]
    tag: none
    key: name
    attributes:
      name: {path: .}
      # Always unknown, so that it agrees with every file.
      anywhere: {path: null}
  # A word in a hidden list, which `stages: [!reference [.early], ship]` makes a stage.
  PipelineListItem:
    noun: item
    in: PipelineJob
    when: self.name.startsWith('.')
    at: ['[]', '*stages[]']
    where: self.matches('[\\w.-]+')
    tag: none
    key: name
    attributes:
      name: {path: .}
  PipelineInnerQuote: {noun: '!reference', in: PipelineJob, when: self.name.startsWith('.'), at: ['[][0]', '*stages[][0]'], tag: '!reference'}

definitions:
  PipelineFile:
    stageQuotes(): self.nested(PipelineQuote)->select(givesStages and name <> null)
    listsStages(): self.nested(PipelineStage)->notEmpty() or self.stageQuotes()->notEmpty()
    # The list of the main file replaces any that it includes.
    hasStagesInEffect(): self.listsStages() and (self.entries->includes(self) or not self.entries->exists(entry | entry.listsStages()))
    quotedLists(): self.stageLists.stageQuotes().jobs.lineage
    listedStages(): self.stageLists.nested(PipelineStage).name
    quotedStages(): self.quotedLists().nested(PipelineListItem).name
    stageNames(): Sequence{self.listedStages(), self.quotedStages()}
    quotesUnknownStages(): >-
      self.stageLists.stageQuotes()->exists(quote | quote.jobs.lineage.nested(PipelineListItem)->isEmpty())
      or self.quotedLists().nested(PipelineInnerQuote)->notEmpty()
    mayLackStages(): >-
      self.isLibrary() or self.quotesUnknownStages() or self.openFiles->notEmpty() and not self.entries->exists(entry |
        entry.listsStages() and entry.nested(PipelineStage)->forAll(name <> null))
    knowsItsStages(): self.stageLists->notEmpty() and not self.mayLackNames() and not self.quotesUnknownStages()
  PipelineJob:
    namesDefaultStage(): Set{'build', 'test', 'deploy'}->includes(self.stage)
    mayLackStage(): >-
      let file = self.enclosing(PipelineFile) in
      file.mayLackStages() or file.stageLists->isEmpty() and self.namesDefaultStage() or not self.takesEffect('stage')
    getsAStage(): self.lineage->exists(part | part.hasOwn('stage'))
    extendsUnknown(): self.lineage.nested(PipelineJobName)->exists(use = 'extends' and templates->isEmpty())
    # The link `stage` sees every other way to lose a stage.
    losesDefaultStage(): >-
      self.namesDefaultStage() and self.stage = self.stage@pre and self.enclosing(PipelineFile).stageLists@pre->isEmpty()
      and self.takesEffect('stage')
    keepsDefaultStage(): >-
      let names = self.enclosing(PipelineFile).stageNames() in
      if self.stage = null then names->includes('test') or self.getsAStage() or self.extendsUnknown()
      else names->includes(self.stage) or not self.losesDefaultStage() endif

links:
  stages:
    from: PipelineFile
    to: PipelineFile
    agree: {anywhere: anywhere}
    target: self.hasStagesInEffect()
    guess: never
    check: false
    as: stageLists
    many: true
  stage:
    <<: &stage
      from: PipelineJob
      when: self.stage <> '.pre' and self.stage <> '.post'
      match: {stage: name}
      message: '"{self.name}" runs in the stage "{self.stage}", which the pipeline does not have'
    to: PipelineStage
    optional: self.mayLackStage() or self.enclosing(PipelineFile).quotedStages()->includes(self.stage)
    target: self.enclosing(PipelineFile).hasStagesInEffect()
    guess: never
    reason: GitLab makes no pipeline when a job's stage is not listed under stages.
  quoted-stage:
    <<: *stage
    to: PipelineListItem
    optional: self.mayLackStage() or self.enclosing(PipelineFile).listedStages()->includes(self.stage)
    within: self.enclosing(PipelineFile).quotedLists()
    unresolved: {new: ignore}
    reason: The items of a list that stages takes in by !reference are stages too.

constraints:
  default-stage:
    context: PipelineJob
    inv: self.runs and self.whole and self.enclosing(PipelineFile).knowsItsStages() implies self.keepsDefaultStage()
    message: '"{self.name}" runs in one of the default stages, which the list of stages leaves out'
    reason: A list of stages replaces build, test and deploy, and a job that names no stage runs in test.
