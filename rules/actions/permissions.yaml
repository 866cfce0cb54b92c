# A called workflow may ask for no more than its caller gives. Forgejo and Gitea do not check that.
version: 1

types:
  PermissionList:
    noun: list of permissions
    files: .github/workflows/*
    at: permissions
    attributes:
      level: {path: null, fixed: true}
      # read-all or write-all
      everything: {path: .}
    places:
      - {in: Workflow, set: {level: workflow}}
      - {in: Job, set: {level: job}}
  Permission:
    in: PermissionList
    at: '*'
    key: name
    attributes:
      name: {path: $key}
      access: {path: .}

definitions:
  Permission:
    covers(wanted): self.name = wanted.name and (self.access = 'write' or self.access = wanted.access)
  PermissionList:
    gives(wanted): >-
      if self.everything = null then self.nested(Permission)->exists(own | own.covers(wanted))
      else self.everything = 'write-all' or wanted.access = 'read' endif
  Job:
    permissionLists(): >-
      if self.nested(PermissionList)->notEmpty() then self.nested(PermissionList)
      else self.enclosing(Workflow).nested(PermissionList)->select(level = 'workflow')->asSet() endif
    # A calling job without a list passes on what it gets.
    passesPermissionsOn(): self.workflow <> null and self.permissionLists()->isEmpty()
    calledWorkflows(): Sequence{self.workflow, self.workflow.nested(Job)->select(job | job.passesPermissionsOn()).workflow}
    askedPermissions(): self.calledWorkflows().nested(Permission)->select(access <> 'none' and name <> 'metadata')
    # Without a list, the repository's settings decide, and they never give id-token.
    gives(wanted): >-
      if self.permissionLists()->notEmpty() then self.permissionLists()->exists(list | list.gives(wanted))
      else wanted.name <> 'id-token' or self.enclosing(Workflow).nested(CallTrigger)->notEmpty() endif

constraints:
  called-permissions:
    context: Job
    inv: self.askedPermissions()->forAll(wanted | self.gives(wanted))
    message: >-
      job "{self.id}" calls "{self.uses}", which asks for permissions that the job does not give:
      {self.askedPermissions()->reject(wanted | self.gives(wanted))->collect(name + ' (' + access + ')')->asSet()}
    reason: GitHub does not start a workflow that calls one which asks for more permissions than it is given.
