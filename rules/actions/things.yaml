# What people call the things of this pack, as in `knockon refs job/build`.
# rules/kubernetes/things.yaml explains the keys under `unused`.
version: 1

things:
  - {type: Workflow, kind: workflow, name: name, minor: true}
  - {type: Job, kind: job, name: id, awaited: 'jobs.*.needs[]',
     valid: &id {pattern: '^[A-Za-z_][-\w]*$', expected: 'letters, digits, dashes and underscores, but no digit or dash first'}}
  - {type: Step, kind: step, name: id, valid: *id, minor: true}
  - type: Input
    kind: input
    name: name
    valid: *id
    unused:
      # An action that is a program gets its inputs as variables.
      - &input
        when: self.trigger <> null and self.trigger = 'dispatch' or self.enclosing(Action).nested(Step)->notEmpty()
        local: true
        read-unnamed: >-
          (?ix) toJSON\(\s* (?:github(?:\.event)?(?:\.inputs)? | inputs) \s*\) | \binputs\s*(?:\[|\.\*)
          | event_path | \bcontext\.payload\b
        reason: No step reads these inputs
      - <<: *input
        when: self.trigger = 'call'
        reason: &passed No step reads these, but a caller in another repository that passes one would fail without it
  - type: Output
    kind: output
    name: name
    valid: *id
    unused:
      # What no workflow here calls is there for other repositories.
      when: self.enclosing(Job) <> null or self.enclosing(Workflow) <> null and self.enclosing(Workflow).callers->notEmpty()
      local: true
      read-unnamed: '(?i)toJSON\(\s*(?:needs|jobs)[\w.-]*(?<!result)\s*\)|\b(?:needs|jobs|outputs)\s*(?:\[|\.\*)'
      reason: No job reads these outputs
  - {type: ScriptOutput, kind: output, name: name, minor: true}
  - type: Secret
    kind: secret
    name: name
    unused: {local: true, read-unnamed: '(?i)toJSON\(\s*secrets\s*\)|\bsecrets\s*(?:\[|\.\*)|secrets:\s*inherit', reason: *passed}
  - {type: MatrixKey, kind: matrix, name: name, minor: true}
  - {type: Variable, kind: variable, name: name, minor: true, aliases: {env: variable}}
  - {type: ArtifactUpload, kind: artifact, name: name, minor: true}
