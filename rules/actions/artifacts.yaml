# The artifacts that jobs pass to each other.
version: 1

types:
  ArtifactUpload:
    in: Step
    places:
      - {where: "self.uses.matches('.*/upload-artifact@.*') and self.with.name = null", set: {name: artifact}}
      - {where: "self.uses.matches('.*/upload-(pages-)?artifact(/merge)?@.*') and self.with.name <> null"}
      - {where: "self.uses.matches('.*/upload-pages-artifact@.*') and self.with.name = null", set: {name: github-pages, written: github-pages}}
      - where: self.uses.matches('.*/upload-artifact/merge@.*') and self.with.name = null
        set: {name: merged-artifacts, written: merged-artifacts}
      # Actions that upload what they make. The first may add a suffix to the name.
      - where: self.uses.startsWith('hynek/build-and-inspect-python-package@')
        set: {name: Packages, written: Packages, stem: Packages}
      - where: self.uses.startsWith('anchore/sbom-action@') and self.with._'artifact-name' <> null
        paths: {written: with.artifact-name, name: with.artifact-name, stem: with.artifact-name}
    key: written
    attributes: &artifact
      written: {path: with.name, default: artifact}
      # Only the contexts github and vars are the same in every job.
      name: {path: with.name, pattern: '^(?!.*\$\{\{(?!\s*(?:github\.(?!job)|vars\.)[\w.-]+\s*\}\})).+'}
      # The text before the first expression or wildcard: "wheels-" in wheels-${{ matrix.os }} and wheels-*.
      stem: {path: with.name, pattern: '^(?<stem>[^$*]*)(?:\$\{\{|\*)'}
  ArtifactDownload:
    in: Step
    attributes:
      <<: *artifact
      # Set when the artifact comes from another run.
      run: {path: with.run-id, fixed: true}
    places:
      - where: self.uses.matches('actions/(download-artifact|upload-artifact/merge)@.*') and self.with.pattern <> null
        paths: {written: with.pattern, name: null, stem: with.pattern}
      - {where: "self.uses.matches('(actions|forgejo)/download-artifact@.*') and self.with.repository = null"}

  # A job that calls a workflow of another repository, which may upload anything.
  RemoteCall:
    noun: workflow call
    in: Job
    where: self.uses.matches('[^.$].*')

definitions:
  Workflow:
    mayGetUploadsFromElsewhere(): self.nested(CallTrigger)->notEmpty() or self.nested(RemoteCall)->notEmpty()
  ArtifactDownload:
    # The workflows that start its own run, or the run that it waits for.
    starters(): >-
      let own = Set{self.enclosing(Workflow)} in
      if self.run = null then Set{own, own.callers.enclosing(Workflow)} else own.nested(Trigger).awaited->asSet() endif
    mayBe(upload): upload.written = self.written or upload.stem <> null and self.written.startsWith(upload.stem)
    # An upload that starts with more, or with less, may still be the one.
    overlaps(upload): >-
      (upload.stem = null or upload.stem <> self.stem)
      and (upload.written.startsWith(self.stem) or upload.stem <> null and self.stem.startsWith(upload.stem))

links:
  # The uploads of its own run, which spans the callers and what they call, or of the run that it waits for.
  run-uploads:
    from: ArtifactDownload
    to: ArtifactUpload
    within: >-
      let starters = self.starters(), workflows = Set{starters, starters.nested(Job).workflow} in
      Set{workflows.enclosing(File), workflows.nested(Step).action, workflows.nested(Step).ownAction}
    check: false
    as: uploads
    many: true
  artifact:
    from: ArtifactDownload
    to: ArtifactUpload
    match: {name: name}
    within: Set{self.uploads.enclosing(File), self.enclosing(Workflow).enclosing(File)}
    optional: &elsewhere >-
      self.run <> null or self.enclosing(Workflow).mayGetUploadsFromElsewhere() or self.uploads->exists(upload | self.mayBe(upload))
    unresolved: {new: warning, redirected: warning}
    message: no step of this run uploads the artifact "{self.name}"
    reason: A download of an artifact that was not uploaded fails.
  artifact-stem:
    from: ArtifactDownload
    to: ArtifactUpload
    when: self.name = null and self.stem <> '' and not self.uploads->exists(upload | self.overlaps(upload))
    match: {stem: stem}
    within: self.uploads
    optional: *elsewhere
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: no step of this run uploads an artifact whose name starts with "{self.stem}"
    reason: A download by a pattern or an expression finds nothing when the uploads start differently.
