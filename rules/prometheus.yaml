# Prometheus' rule files, also inside a PrometheusRule, and the tests that `promtool test rules` runs on them.
version: 1
placeholders: ['{{', '${']

types:
  AlertGroup:
    noun: rule group
    places:
      - {at: 'groups[]', where: self.rules <> null}
      - {in: AlertResource, at: 'spec.groups[]'}
    key: name
    attributes:
      name: {mentions: none}
  AlertResource:
    noun: rule resource
    where: self.kind = 'PrometheusRule' or self.kind = 'VMRule'

  AlertingRule:
    noun: alert
    in: AlertGroup
    at: rules[]
    where: self.alert <> null
    key: name
    attributes:
      name: {path: alert}
  RecordingRule:
    in: AlertGroup
    at: rules[]
    where: self.record <> null
    key: name
    attributes:
      name: {path: record}
  AlertLabel:
    noun: label
    in: AlertingRule
    at: '{labels,annotations}.*'
    key: [key, section]
    attributes:
      key: {path: $key}
      value: {path: .}
      section: {path: ../$key, fixed: true}

  # A rule file that a test or the server loads. Paths start from the file that lists them.
  AlertFile:
    noun: rule file
    at: rule_files[]
    attributes:
      path: {path: ., pattern: '^[^*?\[]+$'}
      # For ../rules/*.yaml, these are "../rules" and ".yaml".
      folder: {path: ., pattern: '^(?<folder>[^*?\[]+)/\*[^*?\[/]*$', default: .}
      end: {path: ., pattern: '^(?:[^*?\[]+/)?\*(?<end>[^*?\[/]*)$', fixed: true}

  AlertTest:
    at: 'tests[].alert_rule_test[]'
    attributes:
      name: {path: alertname}
  AlertExpectation:
    noun: expected label
    in: AlertTest
    attributes:
      key: {path: $key}
      value: {path: .}
      section: {path: null, fixed: true}
    places:
      - {at: 'exp_alerts[].exp_labels.*', set: {section: labels}}
      - {at: 'exp_alerts[].exp_annotations.*', set: {section: annotations}}
  AlertSeriesLabel:
    noun: label
    at: tests[].input_series[].series
    pattern: '[{,]\s*(?<key>\w+)\s*='
    attributes:
      key: {path: null}
  AlertGroupOrder:
    noun: rule group
    at: group_eval_order[]
    attributes:
      name: {path: .}

  # Text in PromQL, or a series in its notation.
  AlertQuery:
    noun: query
    places:
      - {in: [AlertingRule, RecordingRule], at: expr}
      - {at: ['tests[].input_series[].series', 'tests[].promql_expr_test[].expr', 'tests[].promql_expr_test[].exp_samples[].labels']}
  # By convention, only what a rule records has a colon in its name. Strings, comments and ranges are passed over.
  RecordedName:
    noun: series
    in: AlertQuery
    pattern: >-
      (?x) (?: "(?:[^"\\]|\\.)*+" | '(?:[^'\\]|\\.)*+' | `[^`]*+` | \#.* | \[[^\]]*+\] ) (*SKIP)(*FAIL)
      | (?<![\w:$]) (?<name>(?:[A-Za-z_]\w*+)?:[\w:]+)
    attributes:
      name: {path: null}

  # An alert that a query on ALERTS, or Alertmanager, picks by its name.
  AlertMatcher:
    noun: matcher
    attributes:
      name: {path: .}
    places:
      - {in: AlertQuery, pattern: &equal '\balertname\s*!?=\s*"?(?<name>\w+)(?="|\s*(?:[,}]|$))'}
      - {at: ['route.**.matchers[]', 'inhibit_rules[].{source_matchers,target_matchers}[]'], pattern: *equal}
      - {at: ['route.**.match.alertname', 'inhibit_rules[].{source_match,target_match}.alertname']}
      - in: AlertRouting
        at: ['spec.route.**.matchers[]', 'spec.inhibitRules[].{sourceMatch,targetMatch}[]']
        where: self.name = 'alertname' and self.regex = null and (self.matchType = null or not self.matchType.endsWith('~'))
        paths: {name: value}
  AlertRouting:
    noun: AlertmanagerConfig
    where: self.kind = 'AlertmanagerConfig'

definitions:
  AlertFile:
    matchesWildcard(file): >-
      file.name.endsWith(self.end) and file.folder = (if self.directory.path = '' then '.' else self.directory.path endif)

links:
  rule-file:
    from: AlertFile
    path: {attribute: path, folders: false}
    as: file
    # The server's files are often mounted beside its configuration, and a test's are often generated.
    optional: self.enclosing(File).nested(AlertTest)->isEmpty()
    unresolved: {new: warning, redirected: warning}
    message: the rule file "{self.path}" does not exist
    reason: Prometheus and promtool load no rules from a path that matches nothing.
  rule-folder:
    {from: AlertFile, when: self.end <> null, path: folder, check: false, as: directory}
  loaded-groups:
    from: AlertFile
    to: AlertGroup
    within: >-
      if self.end = null then Set{self.file}
      else AlertGroup.allInstances().enclosing(File)->select(file | self.matchesWildcard(file))->asSet() endif
    check: false
    as: groups
    inverse: loaders
    many: true

  tested-alert:
    from: AlertTest
    to: AlertingRule
    match: {name: name}
    within: Set{self.enclosing(File).nested(AlertFile).groups.enclosing(File), self.enclosing(File).nested(AlertFile).file}
    as: alerts
    many: true
    optional: self.enclosing(File).nested(AlertFile)->exists(file = null and groups->isEmpty())
    unresolved: {new: warning}
    message: no rule file of this test has the alert "{self.name}"
    reason: A test of a missing alert fails, or passes without testing anything.
  expected-label:
    from: AlertExpectation
    to: AlertLabel
    match: {key: key, value: value, section: section}
    within: self.enclosing(AlertTest).alerts
    # An alert also has the labels of its series.
    optional: self.section = 'labels' and self.enclosing(File).nested(AlertSeriesLabel)->exists(key = self.key)
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the test expects "{self.key}" to be "{self.value}", which the alert "{self.enclosing(AlertTest).name}" does not say
    reason: promtool compares an alert's labels and annotations in full.
  group-order:
    from: AlertGroupOrder
    to: AlertGroup
    match: {name: name}
    within: self.enclosing(File).nested(AlertFile).groups.enclosing(File)
    unresolved: {new: ignore, deleted: ignore, redirected: ignore}
    message: no rule file of this test has the group "{self.name}"
    reason: A group that group_eval_order does not name is evaluated in no set order.

  recorded-name:
    <<: &anywhere
      from: RecordedName
      match: {name: name}
      units: cross
      # Other rules may come with a chart or from another repository.
      unresolved: {new: ignore, deleted: warning, redirected: ignore}
    to: RecordingRule
    message: no rule records "{self.name}"
    reason: A query of a series that nothing records is empty, so its alert never fires.
  matched-alert:
    <<: *anywhere
    from: AlertMatcher
    to: AlertingRule
    message: no rule has the alert "{self.name}"
    reason: A route or an inhibition that names the old alert no longer applies to it.
