# Helm charts: their values, named templates, files and dependencies. Nothing is rendered.
version: 1
requires: [kubernetes]

readers:
  - {files: [Chart.lock, requirements.lock], syntax: yaml}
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

# A chart's tests install it afresh each time.
folders:
  samples: ['**/{charts,helm,helm-charts}/*/test', '**/{chart,helm}/test']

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
      parentManifest: {path: null, default: ../../Chart.yaml, fixed: true}

  ChartDependency:
    noun: dependency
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

  # What `helm dependency update` chose.
  ChartLock:
    noun: Chart.lock
    files: [Chart.lock, requirements.lock]
    attributes:
      manifest: {path: null, default: Chart.yaml, fixed: true}
  LockedDependency:
    in: ChartLock
    at: dependencies[]
    key: name
    attributes:
      name: {mentions: none, fixed: true}
      version: {fixed: true}

  # A tree of keys: a chart's defaults, an override of them, a schema, or a path such as cache.enabled.
  ChartValues:
    noun: values
    # Helm takes the last of two equal keys, and a file under ci/ may be another tool's.
    duplicates: allow
    attributes:
      use: {path: null, default: sets}
      form: {path: null, default: tree}
      # Set when its keys do not start at the top of the chart's values.
      definition: {path: null, fixed: true}
      top: {path: null, fixed: true, pattern: &definition '^#/(?:\$defs|definitions)/\K[^/]+$'}
      inner: {type: boolean, compute: self.isInSubchart() or self.isInnerDefinition()}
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
      - {in: ChartDependency, at: 'import-values[]', where: self.size() > 0, set: {use: exports, form: path}}
      - {in: ChartValues, when: self.use = 'takes', at: ../parent, set: {use: receives, form: path}}
      - {in: ChartDependency, at: condition, pattern: '[^,\s]+', set: {use: reads, form: path}}
      - {in: ChartDependency, at: import-values, set: {use: imports, form: none}}

  # A part of a schema that describes the same object as the one around it.
  SchemaBranch:
    noun: schema
    in: [ChartValues, ChartKey, SchemaBranch]
    when: self.form = 'schema'
    at: ['{allOf,anyOf,oneOf}[]', '{if,then,else,not}', '{dependentSchemas,dependencies}.*']
    attributes:
      form: {path: null, default: schema, fixed: true}

  ChartKey:
    noun: value
    in: [ChartValues, ChartKey]
    key: [name, form]
    attributes:
      name: {path: $key}
      form: {path: null, default: tree, fixed: true}
      # Where it is written, for the rules below.
      use: {path: null, fallback: ChartValues.use, default: names}
    places:
      - {when: self.form = 'tree', at: '*'}
      - {<<: &schema {in: [ChartValues, ChartKey, SchemaBranch], when: self.form = 'schema'}, at: properties.*, set: {form: schema}}
      - {<<: *schema, at: '{dependentRequired,dependentSchemas,dependencies}.*', set: {form: required}}
      - {<<: *schema, at: ['required[]', '{dependentRequired,dependencies}.*[]'], where: self.size() > 0, paths: {name: .}, set: {form: required}}
      # Each step of a path holds the rest.
      - {in: ChartValues, when: &path self.form = 'path', pattern: '^(?<name>[^.\[]+).*', set: {form: path}}
      - {in: ChartKey, when: *path, pattern: '^[^.\[]+\.\K(?<name>[^.\[]+).*', set: {form: path}}
      # The name of a subchart's section.
      - {in: ChartDependency, at: alias, paths: {name: .}, set: {form: section}}
      - {in: ChartDependency, at: name, when: self.alias = null, paths: {name: .}, set: {form: section}}

  # Each use of a schema's definition, and those of them that describe one key.
  SchemaUse:
    noun: schema
    files: values.schema.json
    at: '**."$ref"'
    attributes: &use
      name: {path: ., pattern: *definition, fixed: true}
  SchemaKeyUse:
    noun: schema property
    in: ChartKey
    when: self.form = 'schema'
    at: ['"$ref"', '{allOf,anyOf,oneOf}[]."$ref"']
    attributes: *use

  GoTemplate:
    noun: template
    places:
      - {syntax: go-template}
      # A string among the values, which counts only where a template gives it to tpl.
      - {in: ChartKey, when: self.form = 'tree', at: ['.', '[].**'], parse: go-template, where: self.keys->notEmpty() or self.calls->notEmpty()}
  TemplateKey: &word
    noun: value
    in: GoTemplate
    at: keys[]
    key: name
    attributes:
      name: {}
  TemplateCall: {<<: *word, noun: include, at: 'calls[]'}
  NamedTemplate: {<<: *word, noun: named template, at: 'defines[]'}
  TemplateVariable: {<<: *word, noun: variable, at: 'declarations[]', attributes: &variable {name: {mentions: none}}}
  TemplateVariableUse: {noun: template variable, <<: *word, at: 'variables[]', attributes: *variable}

  # A path that a template names.
  TemplatePath:
    noun: path
    in: GoTemplate
    attributes:
      path: {}
      start: {path: null, default: chart}
    places:
      - {in: TemplateString, when: &files "self.previous.matches('.*\\.Files\\.(Get|GetBytes|Lines)')", at: text, pattern: '^(?<path>.+)$'}
      - {in: TemplateString, when: "self.previous = null and self.next.matches('.*\\.Files\\.(Get|GetBytes|Lines)')", at: text, pattern: '^(?<path>.+)$'}
      - {in: TemplateString, when: self.previous.endsWith('.Template.BasePath'), at: text, pattern: '^/(?<path>[^%]+\.\w+)$', set: {start: templates}}
      - {in: TemplateString, when: self.next.endsWith('.Template.BasePath'), at: text, pattern: '^%s/(?<path>[^%]+\.\w+)$', set: {start: templates}}
      # Helm names each template by its path, which starts with the chart's name.
      - {in: TemplateCall, at: name, pattern: '^[^/]+/templates/(?<path>.+\.\w+)$', set: {start: templates}}
  TemplateString:
    noun: text
    in: GoTemplate
    at: strings[]
    where: self.previous.matches('.*\.(Files|Template)\.\w+') or self.next.matches('.*\.(Files|Template)\.\w+')
    attributes:
      previous: {}
      next: {}

definitions:
  ChartValues:
    isInSubchart(): self.use = 'takes' or self.use = 'exports'
    isInnerDefinition(): self.definition <> null and (self.top = null or self.top <> self.definition)
    hasOtherUses(): self.inner and self.schemaUses->size() > self.schemaKeyUses->size()
  ChartDependency:
    # The chart that `file://` names, or else those under charts/.
    localCharts(): >-
      Sequence{self.manifest.nested(Chart),
               Sequence{self}->select(own | own.folder = null).enclosing(File).unpackedCharts}
    fitsPin(version): self.pin = null or version.replaceAll('^v', '') = self.pin.replaceAll('^v', '')
    # An old lock repeats a range.
    fitsLocalChart(version): self.manifest.nested(Chart)->forAll(chart | chart.version = version) or not version.matches('v?\d+\.\d+\.\d.*')
    isLockedAs(entry): entry.name = self.name and self.fitsPin(entry.version) and self.fitsLocalChart(entry.version)

links:
  unpacked-in:
    from: Chart
    when: self.enclosing(File).folder.matches('(.*/)?charts/[^/]+')
    path: parentManifest
    check: false
    inverse: unpackedCharts
  lock-of: {from: ChartLock, path: manifest, check: false, inverse: chartLocks}
  dependency-path:
    from: ChartDependency
    path: {attribute: folder, entries: [Chart.yaml]}
    as: manifest
    unresolved: {new: warning}
    message: the dependency "{self.name}" has no chart at {self.folder}
    reason: Helm cannot build a dependency whose folder holds no chart.
  dependency-name:
    from: ChartDependency
    to: Chart
    match: {name: name}
    within: self.localCharts()
    units: ignore
    # The folder charts/ may hold it as an archive, or get it later.
    optional: self.folder = null
    as: charts
    many: true
    unresolved: {new: warning}
    message: the dependency's chart is not called "{self.name}"
    reason: Helm finds a dependency by the name in its Chart.yaml.
  dependency-version:
    from: ChartDependency
    to: Chart
    match: {pin: version}
    within: Sequence{self.manifest.nested(Chart), self.charts}
    units: ignore
    unresolved: {new: warning}
    message: the dependency "{self.name}" is pinned to {self.pin}, which is not its chart's version
    reason: Helm refuses a file:// dependency whose version does not fit, and drops the alias and condition of one under charts/.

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
    thin: self.enclosing(ChartValues).hasOtherUses()
    message: the schema names "{self.name}", which the chart's values no longer have
    reason: A schema that has a key's old name refuses the new one, or stops checking it.
  condition:
    <<: *given
    when: self.use = 'reads'
    message: the condition reads "{self.name}", which the chart's values no longer have
    reason: Helm installs a subchart whose condition names no value.
  import:
    <<: *given
    when: Set{'takes', 'exports', 'receives'}->includes(self.use)
    message: import-values names "{self.name}", which the values no longer have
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
    when: not self.name.matches('.+/templates/.+\.\w+')
    package: {role: call, layout: value-read}
    # It is an error where a rendered template gets there.
    unresolved: {new: warning, deleted: warning}
    message: no template "{self.name}" is defined
    reason: A chart that includes an undefined template does not render.
  template-variable:
    from: TemplateVariableUse
    to: TemplateVariable
    match: {name: name}
    package: {role: variable, layout: value-read}
    message: the variable ${self.name} is not declared here
    reason: A template with an undefined variable does not parse.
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

constraints:
  stale-lock:
    context: ChartDependency
    inv: self.enclosing(File).chartLocks->forAll(lock | lock.nested(LockedDependency)->exists(entry | self.isLockedAs(entry)))
    severity: warning
    message: Chart.lock is out of step with the dependency "{self.name}"; run `helm dependency update`
    reason: Helm refuses to build dependencies from a lock that does not fit Chart.yaml.
