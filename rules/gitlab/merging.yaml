# Which of a job's keywords are left once `include` and `extends` have been applied. A keyword counts only where it
# surely does, so that text which is replaced blocks nothing.
version: 1

definitions:
  PipelineFile:
    includedFiles(): self.ownIncludes().named().nested(PipelineFile)
    # Of two files that are included side by side, either may be the later.
    isLaidOver(other): self = other or self.entries->includes(self) or self.includedFiles()->includes(other)
  PipelineJob:
    # "Own" keywords are those written in this file.
    hasOwn(keyword): self.nested(PipelineKey)->exists(key | key.depth = 1 and key.name = keyword)
    isReplacedByAnotherFile(keyword): >-
      self.parts->exists(part | part.hasOwn(keyword) and not self.enclosing(PipelineFile).isLaidOver(part.enclosing(PipelineFile)))

    # These jobs, and what they extend up to three levels above.
    fourLevels(jobs): let a = jobs, b = a.parents->asSet(), c = b.parents->asSet() in Set{a, b, c, c.parents}
    fourUp(jobs): jobs.parents.parents->asSet().parents.parents->asSet()
    runningHeirs(): self.heirs->select(heir | heir.name = null or heir.runs)
    # Under `extends: [.a, .b]`, what comes through .b replaces what comes through .a.
    laterTemplates(): self.lineage.nested(PipelineJobName)->select(after <> null).templates.lineage
    outranks(other, later): >-
      if self.lineage->includes(other) then later->includes(self) or later->excludes(other)
      else later->includes(self) and later->excludes(other) and other.lineage->excludes(self) endif
    competesWith(other, keyword): other <> self and other.name <> self.name and other.hasOwn(keyword)
    givesTo(job, keyword): >-
      not self.isReplacedByAnotherFile(keyword) and let later = job.laterTemplates() in
      job.lineage->forAll(other | self.competesWith(other, keyword) implies self.outranks(other, later))
    takesEffect(keyword): self.runningHeirs()->exists(job | self.givesTo(job, keyword))

links:
  parents:
    {from: PipelineJob, to: PipelineJob, within: self.nested(PipelineJobName).templates, check: false, as: parents, many: true}
  # The job in each of its files, and all that it extends. GitLab allows eleven levels.
  lineage:
    from: PipelineJob
    to: PipelineJob
    within: >-
      let own = Set{self, self.parts}, far = self.fourUp(own) in
      Set{self.fourLevels(own), self.fourLevels(far), self.fourLevels(self.fourUp(far))}
    check: false
    as: lineage
    inverse: heirs
    many: true
