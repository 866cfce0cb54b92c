# What people call the things of this pack, as in `knockon refs value/database.host`.
# rules/kubernetes/things.yaml explains the keys under `unused`.
version: 1

things:
  - {type: Chart, kind: chart, name: name}
  - type: ChartKey
    when: self.form = 'section' or self.form = 'tree' and self.enclosing(File).name = 'values.yaml'
    kind: value
    name: name
    dotted: true
    unused: {when: self.use = 'sets' and not self.isForHelm(), reason: No template reads these values}
  - type: ChartKey
    when: self.use = 'sets'
    kind: override
    name: name
    dotted: true
    minor: true
    unused: {when: not self.isForHelm(), reason: No template reads what these overrides set}
  - {type: NamedTemplate, kind: template, name: name, unused: {reason: Nothing includes these templates}}

definitions:
  ChartKey:
    # Helm itself switches subcharts by `tags`, and hands `exports` to a parent.
    isForHelm(): >-
      Set{'tags', 'exports'}->includes(self.name)
      or self.enclosing(ChartKey) <> null and Set{'tags', 'exports'}->includes(self.enclosing(ChartKey).name)
