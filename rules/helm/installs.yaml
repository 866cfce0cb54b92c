# What installs a chart of this repository, and every source of the values that it gives.
version: 1
requires: [kubernetes]

types:
  ChartInstall:
    noun: release
    in: Resource
    attributes:
      # From the root, or else from the file.
      path: {}
      home: {path: null, default: charts}
      name: {path: null, fixed: true}
      folder: {compute: "self.home + '/' + self.name"}
      source: {path: chart.spec.sourceRef.name}
      chartRef: {path: chartRef.name}
      tool: {path: null, default: flux, fixed: true}
      # Its chart comes from a registry.
      remote: {type: boolean, path: null, default: false, fixed: true}
    places:
      # A patch of a release may leave the chart out.
      - {when: &release self.kind = 'HelmRelease', at: spec, where: self.mayInstallFromGit(), paths: {path: chart.spec.chart}}
      - {when: *release, at: spec, where: not self.mayInstallFromGit(), paths: {path: null}, set: {remote: true}}
      - {when: self.kind = 'HelmChart', at: spec, where: self.sourceRef.kind = 'GitRepository', paths: {path: chart, source: sourceRef.name}}
      # One that is pinned to a tag or a commit does not see this change.
      - when: self.group = 'argoproj.io'
        at: [spec.source, 'spec.sources[]', spec.template.spec.source, 'spec.template.spec.sources[]']
        where: self.path <> null and (self.targetRevision = null or not self.targetRevision.isPinned())
        set: {tool: argo}
      - in: File
        files: ['kustomization.{yaml,yml}', Kustomization]
        at: helmCharts[]
        where: self.name <> null and (self.repo = null or self.version = null)
        paths: {path: null, name: name, home: ../../helmGlobals.chartHome}
        set: {tool: kustomize}
      - {in: File, files: ['helmfile*.{yaml,yml}', '**/helmfile.d/*.{yaml,yml}'], at: 'releases[]', paths: {path: null, name: chart},
         set: {tool: helmfile, home: .}}
      - {in: File, files: 'skaffold*.{yaml,yml}', at: ['{deploy,manifests}.helm.releases[]', 'profiles[].{deploy,manifests}.helm.releases[]'],
         paths: {path: null, name: chartPath}, set: {tool: skaffold, home: .}}
      - &command
        in: File
        files: ['**/.github/**/*.{yaml,yml}', 'action.{yaml,yml}']
        at: ['jobs.*.steps[].run', 'runs.steps[].run']
        duplicates: allow
        pattern: '\bhelm (?:install|upgrade|template|lint) (?:\\\r?\n|[^\n;|&])*'
        paths: {path: null, source: null, chartRef: null}
        set: {tool: command}
      - {<<: *command, files: ['*.gitlab-ci.{yaml,yml}', '**/.gitlab/**/*.{yaml,yml}'], at: '*.{script,before_script,after_script}[]'}
  # Nor does a HelmRelease whose GitRepository is.
  PinnedChartSource:
    noun: chart source
    in: Resource
    when: self.kind = 'GitRepository'
    at: spec.ref.{tag,semver,commit}
    attributes:
      name: {path: null, fallback: Resource.name}

  # A word of a command that may be the chart's folder: not the release's name, nor its namespace.
  ChartArgument:
    noun: argument
    in: ChartInstall
    when: &in-command self.tool = 'command'
    pattern: '(?<=\s)(?<!install |upgrade |-n |--namespace )["'']?(?<path>[\w.][\w./-]*)["'']?(?=\s|$)'
    attributes:
      path: {}
      # A link from the written path would keep the rule for paths in any field away from it.
      folder: {compute: self.path}

  # A file of values that an install names.
  ChartValuesPath:
    noun: values file
    in: ChartInstall
    attributes:
      path: {path: .}
      # What it starts from: the root, the chart or the file.
      start: {path: null, default: root}
      full: {compute: "if self.start = 'chart' then self.enclosing(ChartInstall).path + '/' + self.path else self.path endif"}
    places:
      - {when: not self.remote, at: 'chart.spec.{valuesFile,valuesFiles}[]'}
      - {when: self.tool = 'flux', at: 'valuesFiles[]'}
      - {at: 'helm.valueFiles[]', pattern: '^(?:\$[\w-]+)?/(?<path>.+)'}
      - {at: 'helm.valueFiles[]', where: "not self.matches('[$/].*')", set: {start: chart}}
      - {at: '{valuesFile,additionalValuesFiles}[]', set: {start: file}}
      - {when: self.tool = 'skaffold', at: 'valuesFiles[]', set: {start: file}}
      - {when: self.tool = 'helmfile', at: '{values,secrets}[]', where: self.size() > 0, set: {start: file}}
      - {when: *in-command, pattern: '\s(?:-f|--values)[ =]+["'']?(?<path>[\w.][\w./-]*)(?=["''\s]|$)'}

  # A ConfigMap or a Secret that a release takes values from. With a targetPath, it gives one value and no keys.
  ChartValuesFrom:
    noun: valuesFrom entry
    in: ChartInstall
    at: valuesFrom[]
    where: self.targetPath = null
    attributes:
      name: {mentions: none}
      kind: {fixed: true}
      namespace: {path: null, fallback: Resource.namespace}
      entry: {path: valuesKey, default: values.yaml}
  # An entry of one that may hold values, or that a generator fills from a file.
  ChartValuesEntry:
    noun: values entry
    in: Resource
    when: self.kind = 'ConfigMap' or self.kind = 'Secret'
    attributes:
      name: {path: $key, mentions: none}
      file: {path: null}
    places:
      - {at: ['{data,stringData}.values*', '{data,stringData}.*values.yaml']}

extend:
  ChartValues:
    in: ChartInstall
    places:
      - {when: self.tool = 'flux' and not self.remote, at: values}
      - {when: self.tool = 'flux' and not self.remote, at: 'valuesFrom[].targetPath', pattern: &unescaped '^[^\\]+$', set: &dotted {form: path}}
      - {at: [valuesInline, helm.valuesObject]}
      - {at: helm.values, parse: yaml}
      - {at: 'helm.{parameters,fileParameters}[].name', pattern: *unescaped, set: *dotted}
      - {when: self.tool = 'helmfile', at: 'values[]'}
      - {when: self.tool = 'helmfile', at: '{set,setString}[].name', pattern: *unescaped, set: *dotted}
      - {when: self.tool = 'skaffold', at: overrides}
      - {when: self.tool = 'skaffold', at: '{setValues,setValueTemplates,setFiles}.*.$key', pattern: *unescaped, set: *dotted}
      - {when: *in-command, pattern: '(?:\s--set(?:-\w+)?[ =]+["'']?|,)\K\w[\w.\[\]-]*(?==)', set: *dotted}
      - {in: ChartValuesEntry, when: self.file = null, parse: yaml}

definitions:
  raw:
    isPinned(): self.matches('(.*[-/])?v?\d+\.[\d*x].*|[0-9a-f]{7,64}')
    mayInstallFromGit(): >-
      (self.chart.spec.sourceRef.kind = null or self.chart.spec.sourceRef.kind = 'GitRepository')
      and (self.chartRef.kind = null or self.chartRef.kind = 'HelmChart')
  ChartInstall:
    namedCharts(): Sequence{self.manifest, self.nearManifest, self.nested(ChartArgument).manifest}.nested(Chart)
    # A release and its patches are one install, and so is the HelmChart that it refers to.
    withParts(): Sequence{self, self.parts, self.parts.helmCharts.nested(ChartInstall)}
    installedCharts(): self.withParts().namedCharts()
    alsoInstallsOther(): self.withParts()->exists(part | part.remote or part.pins->notEmpty())
  ChartValuesEntry:
    installs(): self.takers.enclosing(ChartInstall)
    isReadable(): self.nested(ChartKey)->notEmpty() or self.source <> null
  ChartValuesPath:
    isReadable(): (self.file <> null or self.nearFile <> null) and self.path.matches('(?i).*\.(ya?ml|json)')
    # Any file beside the chart's defaults is read, so it is no matter which of them `values-{{env}}.yaml` is.
    liesInChart(): self.start = 'chart' and not self.path.matches('.*/.*')
  File:
    valuesInstalls(): Sequence{self.valuesPaths.enclosing(ChartInstall), self.nearValuesPaths.enclosing(ChartInstall),
      self.valuesEntries.installs()}

links:
  install-source:
    {from: ChartInstall, to: PinnedChartSource, match: {source: name}, units: ignore, check: false, as: pins, many: true}
  install-path:
    from: ChartInstall
    when: self.pins->isEmpty()
    path: {attribute: path, entries: [Chart.yaml], from: root}
    check: false
    as: manifest
    inverse: chartInstalls
  install-folder:
    {from: ChartInstall, path: {attribute: folder, entries: [Chart.yaml]}, check: false, as: nearManifest, inverse: nearChartInstalls}
  install-argument: {from: ChartArgument, path: {attribute: folder, entries: [Chart.yaml], from: root}, check: false, as: manifest}
  install-parts:
    <<: &lookup {written: true, check: false, many: true}
    from: ChartInstall
    to: ChartInstall
    when: self.enclosing(Resource).kind = 'HelmRelease'
    within: Resource
    as: parts
  install-helm-chart:
    {<<: *lookup, from: ChartInstall, to: Resource, match: {chartRef: name}, target: self.kind = 'HelmChart', as: helmCharts}

  values-path:
    {from: ChartValuesPath, when: self.start <> 'file', path: {attribute: full, from: root}, check: false, as: file, inverse: valuesPaths}
  near-values-path: {from: ChartValuesPath, when: self.start = 'file', path: full, check: false, as: nearFile, inverse: nearValuesPaths}
  values-object:
    {<<: *lookup, from: ChartValuesFrom, to: Resource, match: {name: name, kind: kind}, agree: {namespace: namespace}, guess: folder,
     as: objects}
  values-entry:
    {<<: *lookup, from: ChartValuesFrom, to: ChartValuesEntry, match: {entry: name}, within: self.objects, as: entries, inverse: takers}
  values-entry-file: {from: ChartValuesEntry, path: file, check: false, as: source, inverse: valuesEntries}

  inline-values:
    <<: &install {to: Chart, package: {role: install, layout: value-read}, check: false}
    from: ChartInstall
    when: not self.remote
    within: self.installedCharts()
    thin: self.alsoInstallsOther()
  entry-values:
    {<<: *install, from: ChartValuesEntry, within: self.installs().installedCharts(), thin: self.installs()->exists(own | own.alsoInstallsOther())}
  file-values:
    {<<: *install, from: File, within: self.valuesInstalls().installedCharts(), thin: self.valuesInstalls()->exists(own | own.alsoInstallsOther())}

  unread-values:
    <<: &unseen
      to: Chart
      package: {role: unseen, layout: value-read}
      within: self.enclosing(ChartInstall).installedCharts()
      unresolved: {deleted: warning}
      reason: Helm ignores a value under a key's old name, and the release falls back to the default.
    from: ChartValuesFrom
    when: not self.entries->exists(entry | entry.isReadable())
    message: the values in the {self.kind} "{self.name}" cannot be read here; if they set the old key, rename it there too
  unread-values-file:
    <<: *unseen
    from: ChartValuesPath
    when: self.enclosing(ChartInstall).tool <> 'command' and not self.isReadable() and not self.liesInChart()
    message: the values file "{self.path}" cannot be read here; if it sets the old key, rename it there too
  unread-subchart:
    <<: *unseen
    from: ChartDependency
    when: self.charts->isEmpty()
    within: self.enclosing(File).nested(Chart)
    message: the subchart "{self.name}" cannot be read here, and may still read the key by its old name
    reason: Each subchart reads the values under `global`, and a library reads those of its caller.
