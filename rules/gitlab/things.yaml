# What people call the things of this pack, as in `knockon refs job/build`.
# rules/kubernetes/things.yaml explains the keys under `unused`.
version: 1

things:
  - type: PipelineJob
    when: self.runs or self.name.startsWith('.')
    kind: job
    awaited: ['*.needs[]', '*.rules[].needs[]']
    name: name
    unused:
      # Other projects include what lies under templates/.
      when: >-
        self.name.startsWith('.') and not self.enclosing(PipelineFile).mayLackNames() and self.parts->size() = 1
        and not self.enclosing(File).path.matches('(.*/)?templates/.*')
      read-unnamed: 'extends:[^\n]*\$\[\[|-\s+["'']?\.[\w.:-]*\$\[\['
      reason: No job extends or quotes these hidden jobs
  - {type: PipelineStage, kind: stage, name: name}
  - {type: PipelineInput, kind: input, name: name}
  - {type: PipelineVariable, kind: variable, name: name, minor: true, aliases: {env: variable}}
