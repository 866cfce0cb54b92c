# What people call the things of this pack, as in `knockon refs value/database.host`.
version: 1

things:
  - {type: Chart, kind: chart, name: name}
  - type: ChartKey
    when: self.form = 'section' or self.form = 'tree' and self.enclosing(File).name = 'values.yaml'
    kind: value
    name: name
    dotted: true
  - {type: NamedTemplate, kind: template, name: name}
