# The paths that lead into a checkout's folder:
#   - {uses: actions/checkout@v4, with: {path: source}}
#   - run: make -C source/docs
version: 1

types:
  Workspace:
    noun: checkout
    in: Job
    where: self.steps->exists(step | step.isCheckout() and step.with.path <> null)
    attributes:
      start: {path: defaults.run.working-directory}
  # A step that works in the workspace's own folder.
  WorkspaceStep:
    noun: step
    in: Workspace
    at: steps[]
    where: self._'working-directory' = null

  WorkspacePath:
    noun: path
    key: depth
    attributes:
      folder: {path: null}
      rest: {path: null}
      # The folder may have one name or two, so each path is cut in both ways.
      depth: {path: null, fixed: true}
      # As it is in grafana/loki, which may be an image.
      isBare: {type: boolean, path: null, default: false}
    places:
      - &directory
        in: Workspace
        at: ['steps[].working-directory', defaults.run.working-directory]
        pattern: '^(?:\./|\$\{\{ *github\.workspace *\}\}/)?+(?<folder>/?[\w.-]++)(?:/(?<rest>[\w./-]+)$|/|$)'
        set: {depth: one}
      - <<: *directory
        pattern: '^(?:\./|\$\{\{ *github\.workspace *\}\}/)?+(?<folder>/?[\w.-]++/[\w.-]++)(?:/(?<rest>[\w./-]+)$|/|$)'
        set: {depth: two}
      - &word
        in: WorkspaceStep
        when: self.enclosing(Workspace).start = null
        at: run
        pattern: >-
          (?x) (?: (?<![^\s"'=(]) \./ | (?<=workspace\ }}/|WORKSPACE/|WORKSPACE}/) | (?:\b(?:cd|pushd)|\ -C)\ + (?:\./)?+ )
          (?<folder>[\w.-]++) (?: / (?<rest>[\w./-]++) (?= $ | [\s"');] | (?<=/)[*$] ) )?
        set: {depth: one}
      - &bare
        <<: *word
        pattern: '(?<![^\s"''=(])(?<folder>[\w-][\w.-]*+)/(?:(?<rest>[\w./-]++)(?=$|[\s"'');]|(?<=/)[*$]))?'
        set: {depth: one, isBare: true}
      - {<<: *word, when: 'true', at: with.*}
      - {<<: *bare, when: 'true', at: with.*, except: '/with/(repository|ref|tags|images?|name|key)$'}

  # A folder at the top, whose bare name shows no other rule that it is a path.
  WorkingDirectory:
    noun: working directory
    pattern: '^(?<path>[\w-]+)$'
    attributes:
      path: {}
    places:
      - {in: [Workflow, Job], at: defaults.run.working-directory}
      - {in: Step, at: [working-directory, 'with.{working-directory,working_directory,workdir,context}']}

definitions:
  WorkingDirectory:
    checkouts(): if self.enclosing(Job) = null then self.enclosing(Workflow).nested(Checkout) else self.enclosing(Job).nested(Checkout) endif
  Workflow:
    # A checkout in a called workflow gives the caller's repository.
    mayRunElsewhere(): self.nested(CallTrigger)->notEmpty() and self.callers->isEmpty()

links:
  checkout-folder:
    from: WorkspacePath
    to: Checkout
    match: {folder: folder}
    within: Job
    as: checkouts
    many: true
    thin: self.isBare and self.file = null
    inferred: true
    optional: true
    message: this job no longer checks anything out into "{self.folder}"
    reason: A step that works below a checkout's old folder finds nothing there.
  checkout-path:
    from: WorkspacePath
    when: self.checkouts->notEmpty() and self.checkouts->forAll(isOwn)
    path: {attribute: rest, from: root}
    as: file
    thin: self.enclosing(Workflow).mayRunElsewhere()
    inferred: true
    optional: true
    message: the path "{self.rest}" in the checkout "{self.folder}" has moved
    reason: A path below the folder that this repository is checked out into breaks when its file moves.
  working-directory:
    from: WorkingDirectory
    when: self.checkouts()->exists(isOwn and folder = null) and not self.checkouts()->exists(folder <> null and folder = self.path)
    path: {attribute: path, from: root}
    target: not self.archived
    thin: self.enclosing(Workflow).mayRunElsewhere()
    inferred: true
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: there is no folder "{self.path}" to work in
    reason: A step whose working directory is missing fails.
