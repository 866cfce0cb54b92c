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
          (?x) (?: (?<![^\s"'=(]) (?:\./)?+ | (?<=workspace\ }}/|WORKSPACE/|WORKSPACE}/) )
          (?<folder>[\w.-]++) / (?: (?<rest>[\w./-]++) (?= $ | [\s"');] | (?<=/)[*$] ) )?
          | \b (?:cd|pushd) \ + (?:\./)?+ (?<folder>[\w.-]++) (?!/)
        set: {depth: one}
      - {<<: *word, when: 'true', at: with.*, except: '/with/(repository|ref|tags|images?|name|key)$'}

definitions:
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
    inferred: true
    optional: true
    message: this job no longer checks anything out into "{self.folder}"
    reason: A step that works below a checkout's old folder finds nothing there.
  checkout-path:
    from: WorkspacePath
    when: self.checkouts->notEmpty() and self.checkouts->forAll(isOwn)
    path: {attribute: rest, from: root}
    thin: self.enclosing(Workflow).mayRunElsewhere()
    inferred: true
    optional: true
    message: the path "{self.rest}" in the checkout "{self.folder}" has moved
    reason: A path below the folder that this repository is checked out into breaks when its file moves.
