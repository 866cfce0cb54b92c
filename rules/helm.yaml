# Helm charts: their values, named templates, files and dependencies. Nothing is rendered.
version: 1
requires: [kubernetes]

readers:
  # Files that a chart gives to tpl.
  - files: ['**/files/**', '**/{conf,config,configs}/**/*.{conf,cfg,ini,toml,properties,tpl}']
    syntax: go-template
    pattern: '\{\{[^{}]*(?:\.Values\.|\binclude ")'
  - {files: ['**/templates/**/*.{tpl,txt}', '**/templates/**/_*'], syntax: go-template, pattern: '\{\{'}
  # Other tools have folders of this name too, with actions such as {{ inputs.name }} and ${{ parameters.name }}.
  - files: '**/templates/**/*.{yaml,yml,json}'
    syntax: yaml-template
    pattern: '(?<!\$)\{\{-?\s*(?:[.$]|/\*|(?:include|template|if|with|range|tpl|toYaml|define)\b|[^{}]*(?:\.(?:Values|Release|Chart|Files)\.|\(include "))'
  # These run to megabytes, and name nothing.
  - {files: ['**/templates/**/crds/**', '**/templates/**/crd[-_]*'], syntax: go-template, pattern: '(?<!\$)\{\{-?\s*(?:[.$]|(?:include|if)\b)'}

types:
  Chart:
    files: Chart.yaml
    duplicates: allow
    where: self.name <> null
    key: name
    attributes:
      name: {mentions: none}
      version: {}
      kind: {path: type, default: application, fixed: true}
      library: {type: boolean, compute: self.kind = 'library'}

  ChartDependency:
    at: dependencies[]
    duplicates: allow
    places:
      - {in: Chart}
      - {files: requirements.yaml}
    key: name
    attributes:
      name: {mentions: none}
      alias: {}
      folder: {path: repository, pattern: '^file://\K.+'}
      # A range such as ^1.0.0 is no pin.
      pin: {path: version, pattern: '^=?\s*\Kv?\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$'}

  # Something that installs a chart of this repository.
  ChartInstall:
    in: Resource
    attributes:
      # From the root, or else from the file.
      path: {}
      home: {path: null, default: charts}
      name: {path: null, fixed: true}
      folder: {compute: "self.home + '/' + self.name"}
      source: {path: chart.spec.sourceRef.name}
    places:
      - when: self.kind = 'HelmRelease'
        at: spec
        where: self.chart.spec.sourceRef.kind = 'GitRepository'
        paths: {path: chart.spec.chart}
      # One that is pinned to a tag or a commit does not see this change.
      - when: self.group = 'argoproj.io'
        at: [spec.source, 'spec.sources[]', spec.template.spec.source, 'spec.template.spec.sources[]']
        where: >-
          self.path <> null and (self.targetRevision = null or not self.targetRevision.matches('(.*[-/])?v?\d+\.[\d*x].*|[0-9a-f]{7,64}'))
      - in: File
        files: ['kustomization.{yaml,yml}', Kustomization]
        at: helmCharts[]
        where: self.name <> null and (self.repo = null or self.version = null)
        paths: {path: null, name: name, home: ../../helmGlobals.chartHome}
  # Nor does a HelmRelease whose GitRepository is.
  PinnedChartSource:
    in: Resource
    when: self.kind = 'GitRepository'
    at: spec.ref.{tag,semver,commit}
    attributes:
      name: {path: null, fallback: Resource.name}

  # A file of values that an install names.
  ChartValuesPath:
    in: ChartInstall
    attributes:
      path: {path: .}
      # What it starts from: the root, the chart or the file.
      start: {path: null, default: root}
      full: {compute: "if self.start = 'chart' then self.enclosing(ChartInstall).path + '/' + self.path else self.path endif"}
    places:
      - {at: 'chart.spec.{valuesFile,valuesFiles}[]'}
      - {at: 'helm.valueFiles[]', pattern: '^(?:\$[\w-]+)?/(?<path>.+)'}
      - {at: 'helm.valueFiles[]', where: "not self.matches('[$/].*')", set: {start: chart}}
      - {at: '{valuesFile,additionalValuesFiles}[]', set: {start: file}}

  # A tree of keys: a chart's defaults, an override of them, a schema, or a path such as cache.enabled.
  ChartValues:
    # Helm takes the last of two equal keys, and a file under ci/ may be another tool's.
    duplicates: allow
    attributes:
      use: {path: null, default: sets}
      form: {path: null, default: tree}
      # Set when its keys do not start at the top of the chart's values.
      definition: {path: null, fixed: true}
      top: {path: null, fixed: true, pattern: &definition '^#/(?:\$defs|definitions)/\K[^/]+$'}
      inner: {type: boolean, compute: "self.use = 'takes' or self.definition <> null and (self.top = null or self.top <> self.definition)"}
    places:
      - files:
          - '*values*.{yaml,yml}'
          - &stages '{dev,development,test,testing,qa,uat,stage,staging,preprod,prod,production,live,local}.{yaml,yml}'
          - '**/{ci,values,env,envs,environments,overrides}/**/*.{yaml,yml}'
        where: self.apiVersion = null or self.kind = null
      - {files: values.schema.json, set: {use: describes, form: schema}}
      - files: values.schema.json
        at: ['"$defs".*', definitions.*]
        set: {use: describes, form: schema}
        paths: {definition: $key, top: '../../"$ref"'}
      - {in: ChartDependency, at: 'import-values[].child', set: {use: takes, form: path}}
      - {in: ChartDependency, at: condition, pattern: '[^,\s]+', set: {use: reads, form: path}}
      - {in: ChartDependency, at: import-values, set: {use: imports, form: none}}
      - {in: ChartInstall, at: [values, valuesInline, helm.valuesObject]}
      - {in: ChartInstall, at: helm.values, parse: yaml}
      - {in: ChartInstall, at: 'helm.{parameters,fileParameters}[].name', pattern: '^[^\\]+$', set: {form: path}}

  ChartKey:
    in: [ChartValues, ChartKey]
    key: [name, form]
    attributes:
      name: {path: $key}
      form: {path: null, default: tree, fixed: true}
      # Where it is written, for the rules below.
      use: {path: null, fallback: ChartValues.use, default: names}
    places:
      - {when: self.form = 'tree', at: '*'}
      - {when: &schema self.form = 'schema', at: [properties.*, '{allOf,anyOf,oneOf}[].properties.*'], set: {form: schema}}
      - {when: *schema, at: 'required[]', paths: {name: .}, set: {form: required}}
      # Each step of a path holds the rest.
      - {in: ChartValues, when: &path self.form = 'path', pattern: '^(?<name>[^.\[]+).*', set: {form: path}}
      - {in: ChartKey, when: *path, pattern: '^[^.\[]+\.\K(?<name>[^.\[]+).*', set: {form: path}}
      # The name of a subchart's section.
      - {in: ChartDependency, at: alias, paths: {name: .}, set: {form: section}}
      - {in: ChartDependency, at: name, when: self.alias = null, paths: {name: .}, set: {form: section}}

  # Each use of a schema's definition, and those of them that describe one key.
  SchemaUse:
    files: values.schema.json
    at: '**."$ref"'
    attributes: &use
      name: {path: ., pattern: *definition, fixed: true}
  SchemaKeyUse:
    in: ChartKey
    when: *schema
    at: ['"$ref"', '{allOf,anyOf,oneOf}[]."$ref"']
    attributes: *use

  GoTemplate:
    places:
      - {syntax: go-template}
      # A string among the values, which counts only where a template gives it to tpl.
      - {in: ChartKey, when: self.form = 'tree', at: ['.', '[].**'], parse: go-template, where: self.keys->notEmpty() or self.calls->notEmpty()}
  TemplateKey: &word
    in: GoTemplate
    at: keys[]
    key: name
    attributes:
      name: {}
  TemplateCall: {<<: *word, at: 'calls[]'}
  NamedTemplate: {<<: *word, at: 'defines[]'}

  # A path that a template names.
  TemplatePath:
    in: GoTemplate
    attributes:
      path: {}
      start: {path: null, default: chart}
    places:
      - {in: TemplateString, when: &files "self.previous.matches('.*\\.Files\\.(Get|GetBytes|Lines)')", at: text, pattern: '^(?<path>.+)$'}
      - {in: TemplateString, when: "self.previous = null and self.next.matches('.*\\.Files\\.(Get|GetBytes|Lines)')", at: text, pattern: '^(?<path>.+)$'}
      - {in: TemplateString, when: self.previous.endsWith('.Template.BasePath'), at: text, pattern: '^/(?<path>[^%]+\.\w+)$', set: {start: templates}}
      - {in: TemplateString, when: self.next.endsWith('.Template.BasePath'), at: text, pattern: '^%s/(?<path>[^%]+\.\w+)$', set: {start: templates}}
  TemplateString:
    in: GoTemplate
    at: strings[]
    where: self.previous.matches('.*\.(Files|Template)\.\w+') or self.next.matches('.*\.(Files|Template)\.\w+')
    attributes:
      previous: {}
      next: {}

links:
  dependency-path:
    from: ChartDependency
    path: &manifest {attribute: folder, entries: [Chart.yaml]}
    as: manifest
    unresolved: {new: warning}
    message: the dependency "{self.name}" has no chart at {self.folder}
    reason: Helm cannot build a dependency whose folder holds no chart.
  dependency-name:
    from: ChartDependency
    to: Chart
    match: {name: name}
    within: self.manifest
    units: ignore
    unresolved: {new: warning}
    message: the chart at {self.folder} is not called "{self.name}"
    reason: Helm finds a dependency by the name in its Chart.yaml.
  dependency-version:
    from: ChartDependency
    to: Chart
    match: {pin: version}
    within: self.manifest
    units: ignore
    unresolved: {new: warning}
    message: the dependency "{self.name}" is pinned to {self.pin}, which is not the version at {self.folder}
    reason: Helm refuses a file:// dependency whose version does not fit.

  install-source:
    {from: ChartInstall, to: PinnedChartSource, match: {source: name}, units: ignore, check: false, as: pins, many: true}
  install-path:
    from: ChartInstall
    when: self.pins->isEmpty()
    path: {<<: *manifest, attribute: path, from: root}
    check: false
    inverse: chartInstalls
  install-folder: {from: ChartInstall, path: *manifest, check: false, inverse: nearChartInstalls}
  values-path:
    {from: ChartValuesPath, when: self.start <> 'file', path: {attribute: full, from: root}, check: false, as: file}
  near-values-path: {from: ChartValuesPath, when: self.start = 'file', path: path, check: false, as: nearFile}

  schema-use: &schema-use
    {from: SchemaUse, to: ChartValues, match: {name: definition}, within: File, units: ignore, check: false, inverse: schemaUses}
  schema-key-use: {<<: *schema-use, from: SchemaKeyUse, inverse: schemaKeyUses}

  value-read:
    from: TemplateKey
    to: ChartKey
    match: {name: name}
    package:
      role: read
      layout:
        manifest: Chart.yaml
        defaults: values.yaml
        templates: templates
        parts: charts
        data: Values
        shared: global
        loader: Files
        scopes: Subcharts
        files: ['*.{yaml,yml,json}', '{ci,values,env,envs,environments,overrides,examples,tests}/**']
        types:
          {root: Chart, part: ChartDependency, values: ChartValues, key: ChartKey, template: GoTemplate,
           read: TemplateKey, call: TemplateCall, define: NamedTemplate}
        source: self.manifest.nested(Chart)
        overrides: >-
          let installs = Sequence{self.enclosing(File).chartInstalls, self.enclosing(File).nearChartInstalls} in
          Sequence{installs.nested(ChartValues), installs.nested(ChartValuesPath).file.nested(ChartValues),
                   installs.nested(ChartValuesPath).nearFile.nested(ChartValues)}
        under: >-
          Sequence{self.schemaKeyUses.enclosing(ChartKey),
                   self.enclosing(ChartDependency).nested(ChartKey)->select(key | key.form = 'section')}
    unresolved: {deleted: warning}
    message: a template reads "{self.name}", which the chart's values no longer have
    reason: A missing key renders as nothing, and a read through a missing section stops the rendering.
  override:
    <<: &given
      from: ChartKey
      to: ChartKey
      match: {name: name}
      package: {role: key, layout: value-read}
      unresolved: {deleted: warning}
    when: self.use = 'sets'
    message: '"{self.name}" is set here, but the chart no longer reads it'
    reason: Helm ignores a value that no template reads, and says nothing.
  schema-key:
    <<: *given
    when: self.use = 'describes'
    # A definition may also describe the items of a list, which keep the old name.
    thin: let values = self.enclosing(ChartValues) in values.inner and values.schemaUses->size() > values.schemaKeyUses->size()
    message: the schema names "{self.name}", which the chart's values no longer have
    reason: A schema that has a key's old name refuses the new one, or stops checking it.
  condition:
    <<: *given
    when: self.use = 'reads'
    message: the condition reads "{self.name}", which the chart's values no longer have
    reason: Helm installs a subchart whose condition names no value.
  import:
    <<: *given
    when: self.use = 'takes'
    message: the chart imports "{self.name}", which its subchart's values no longer have
    reason: Helm imports nothing from a key that the subchart lacks, and renders without those values.
  subchart-section:
    <<: *given
    package: {role: section, layout: value-read}
    message: '"{self.name}" is for a subchart, but the chart has none of that name'
    reason: A subchart gets only the values under its alias, or else its name.

  named-template:
    from: TemplateCall
    to: NamedTemplate
    match: {name: name}
    package: {role: call, layout: value-read}
    # It is an error where a rendered template gets there.
    unresolved: {new: warning, deleted: warning}
    message: no template "{self.name}" is defined
    reason: A chart that includes an undefined template does not render.
  chart-file:
    <<: &file
      from: TemplatePath
      to: File
      match: {path: path}
    when: self.start = 'chart'
    package: {role: file, layout: value-read}
    unresolved: {new: ignore}
    message: the chart has no file {self.path}
    reason: Helm renders a missing file as an empty string.
  template-file:
    <<: *file
    when: self.start = 'templates'
    package: {role: template, layout: value-read}
    message: the chart has no template {self.path}
    reason: A chart that includes a missing template does not render.
