# What people call the things of this pack, as in `knockon refs job/build`.
version: 1

things:
  - {type: PipelineJob, when: "self.runs or self.name.startsWith('.')", kind: job, name: name}
  - {type: PipelineStage, kind: stage, name: name}
  - {type: PipelineInput, kind: input, name: name}
  - {type: PipelineVariable, kind: variable, name: name, minor: true, aliases: {env: variable}}
