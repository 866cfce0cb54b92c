# The values that kustomize gives to a release: by a generator, or by a JSON patch.
version: 1
requires: [kubernetes]
joins: kustomize

extend:
  ChartValuesEntry:
    in: Resource
    when: self.generator <> null
    at: files[]
    places:
      - pattern: '^(?<name>[^=]+)=(?<file>.+\.(?:ya?ml|json))$'
      - pattern: '^(?<file>(?:[^=]*/)?(?<name>[^=/]+\.(?:ya?ml|json)))$'
  ChartValues:
    in: Operation
    places:
      - {when: self.path = '/spec/values', at: value}
      - {at: path, pattern: '^/spec/values\K/.+', set: {form: pointer}}
  # Each step of the pointer holds the rest, and the last one holds the keys of the operation's value.
  ChartKey:
    places:
      - {in: ChartValues, when: &pointer self.form = 'pointer', pattern: '^/(?<name>[^/~]+)/.+', set: {form: pointer}}
      - {in: ChartValues, when: *pointer, pattern: '^/(?<name>[^/~]+)$', set: {form: operand}}
      - {in: ChartKey, when: *pointer, pattern: '^/[^/]+\K/(?<name>[^/~]+)/.+', set: {form: pointer}}
      - {in: ChartKey, when: *pointer, pattern: '^/[^/]+\K/(?<name>[^/~]+)$', set: {form: operand}}
      - {in: ChartKey, when: self.form = 'operand', at: ../value.*}

links:
  patched-values:
    from: Operation
    to: Chart
    package: {role: install, layout: value-read}
    within: self.resources.nested(ChartInstall).installedCharts()
    thin: self.resources.nested(ChartInstall)->exists(own | own.alsoInstallsOther())
    check: false
