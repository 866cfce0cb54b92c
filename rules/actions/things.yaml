# What people call the things of this pack, as in `knockon refs job/build`.
version: 1

things:
  - {type: Workflow, kind: workflow, name: name, minor: true}
  - {type: Job, kind: job, name: id,
     valid: &id {pattern: '^[A-Za-z_][-\w]*$', expected: 'letters, digits, dashes and underscores, but no digit or dash first'}}
  - {type: Step, kind: step, name: id, valid: *id, minor: true}
  - {type: Input, kind: input, name: name, valid: *id}
  - {type: Output, kind: output, name: name, valid: *id}
  - {type: ScriptOutput, kind: output, name: name, minor: true}
  - {type: Secret, kind: secret, name: name}
  - {type: MatrixKey, kind: matrix, name: name, minor: true}
  - {type: Variable, kind: variable, name: name, minor: true, aliases: {env: variable}}
  - {type: ArtifactUpload, kind: artifact, name: name, minor: true}
