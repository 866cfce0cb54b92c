# The values of bjw-s's app-template chart, whose sections name each other by their keys.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  AppTemplate:
    noun: app-template release
    in: Resource
    places:
      - {when: &release self.kind = 'HelmRelease', at: spec, where: self.chart.spec.chart = 'app-template'}
      # Behind a chartRef, only the values tell the chart.
      - {when: *release, at: spec, where: self.chartRef <> null and self.values.controllers <> null}
      - {when: self.group = 'argoproj.io', at: [spec.source, 'spec.sources[]'], where: self.chart = 'app-template'}
  AppValues:
    noun: values
    places:
      - {in: AppTemplate, at: [values, helm.valuesObject]}
      - {in: AppTemplate, at: helm.values, parse: yaml}
      # A chart that has it as a dependency.
      - {files: 'values*.{yaml,yml}', at: app-template}

  AppItem:
    noun: entry
    in: AppValues
    key: [name, section]
    attributes:
      name: {path: $key}
      section: {path: null, fixed: true}
    places:
      - {at: controllers.*, set: {section: controller}}
      - {at: service.*, set: {section: service}}
      - {at: configMaps.*, set: {section: configMap}}
      - {at: secrets.*, set: {section: secret}}
      - {at: serviceAccount.*, set: {section: serviceAccount}}
      - {at: rbac.roles.*, set: {section: role}}
  AppContainer:
    noun: container
    in: AppItem
    when: self.section = 'controller'
    at: '{containers,initContainers}.*'
    key: name
    attributes:
      name: {path: $key}
  AppPort:
    noun: port
    in: AppItem
    when: self.section = 'service'
    at: ports.*
    key: name
    attributes:
      name: {path: $key}
      number: {path: port, type: integer, min: 1, max: 65535}

  AppItemName:
    noun: reference
    in: AppValues
    attributes:
      name: {path: .}
      section: {path: null, fixed: true}
      optional: {type: boolean, path: null, default: false}
    places:
      - {at: '{service,networkpolicies,podMonitor}.*.controller', set: {section: controller}}
      - {at: 'persistence.*.advancedMounts.*', paths: {name: $key}, set: {section: controller}}
      - at: ['ingress.*.hosts[].paths[].service', ingress.*.defaultBackend.service, 'route.*.rules[].backendRefs[]', serviceMonitor.*.service]
        where: self.identifier <> null
        paths: {name: identifier}
        set: {section: service}
      # Before version 3, `name` could be the key too.
      - {at: 'ingress.*.hosts[].paths[].service', where: self.identifier = null, paths: {name: name}, set: {section: service, optional: true}}
      - {at: persistence.*, where: self.type = 'configMap', paths: {name: identifier}, set: {section: configMap}}
      - {at: persistence.*, where: self.type = 'secret', paths: {name: identifier}, set: {section: secret}}
      - {in: AppContainer, at: 'envFrom[].configMapRef.identifier', set: {section: configMap}}
      - {in: AppContainer, at: 'envFrom[].secretRef.identifier', set: {section: secret}}
      # These take a key or the name of an object.
      - {in: AppContainer, at: 'envFrom[].{config,configMap}', set: {section: configMap, optional: true}}
      - {in: AppContainer, at: 'envFrom[].secret', set: {section: secret, optional: true}}
      - {at: [controllers.*.serviceAccount.identifier, 'rbac.bindings.*.subjects[].identifier'], set: {section: serviceAccount}}
      - {at: rbac.bindings.*.roleRef.identifier, set: {section: role}}
  AppContainerName:
    noun: container name
    attributes:
      name: {path: $key}
    places:
      - {in: AppItemName, when: self.section = 'controller', at: '*'}
      - {in: AppItem, when: self.section = 'controller', at: 'statefulset.volumeClaimTemplates[].advancedMounts.*'}
      - {in: AppContainer, at: 'dependsOn[]', paths: {name: .}}
  AppPortName:
    noun: port name
    attributes:
      name: {path: ., pattern: '^(?!\d+$).+'}
      number: {path: ., type: integer}
    places:
      - {in: AppItemName, when: self.section = 'service', at: port}
      - {in: AppValues, at: 'serviceMonitor.*.endpoints[].port'}

  # What `persistence` can name. The values may make ConfigMaps and Secrets of their own.
  AppStorage:
    noun: persistence entry
    in: AppValues
    key: kind
    attributes:
      kind: {path: null, fixed: true}
      own: {type: boolean, path: null, default: false}
    places:
      - {where: self.configMaps = null, set: {kind: ConfigMap}}
      - {where: self.configMaps <> null, set: {kind: ConfigMap, own: true}}
      - {where: self.secrets = null, set: {kind: Secret}}
      - {where: self.secrets <> null, set: {kind: Secret, own: true}}
  # Without `items`, a subPath is a key of what is mounted.
  AppMounts:
    noun: list of mounts
    in: Reference
    when: self.enclosing(AppStorage) <> null
    where: self.items = null and (self.globalMounts <> null or self.advancedMounts <> null)

extend:
  Reference:
    in: AppStorage
    at: persistence.*
    places:
      - {when: self.kind = 'ConfigMap' and not self.own, where: &config self.type = 'configMap' and self.name <> null, set: {kind: ConfigMap}}
      - {when: self.kind = 'ConfigMap' and self.own, where: *config, set: {kind: ConfigMap, optional: true}}
      - {when: self.kind = 'Secret' and not self.own, where: &secret self.type = 'secret' and self.name <> null, set: {kind: Secret}}
      - {when: self.kind = 'Secret' and self.own, where: *secret, set: {kind: Secret, optional: true}}
  KeyReference:
    in: AppMounts
    at: ['globalMounts[].subPath', 'advancedMounts.*.*[].subPath']

definitions:
  AppValues:
    itemsOf(wanted): self.nested(AppItem)->select(item | item.section = wanted)
  AppItemName:
    # A chart that is built on the same library brings whole sections as its defaults. Since version 5, values
    # without an account get one that is named after the release.
    mayNameDefault(): self.name@pre = null or self.section = 'serviceAccount'
    sectionIsAbsent(): self.enclosing(AppValues).itemsOf(self.section)->isEmpty()
  AppPortName:
    mayMean(service): let named = self.enclosing(AppItemName) in named = null or named.items->includes(service)

links:
  app-item:
    from: AppItemName
    to: AppItem
    match: {name: name, section: section}
    within: AppValues
    optional: self.optional or self.mayNameDefault() and self.sectionIsAbsent()
    as: items
    many: true
    # More values may come from valuesFrom.
    unresolved: &unresolved {new: warning}
    message: these values have no {self.section} "{self.name}"
    reason: app-template does not render, or leaves the mount out, when a section names a key that another lacks.
  app-container:
    from: AppContainerName
    to: AppContainer
    match: {name: name}
    within: Sequence{self.enclosing(AppItemName).items, self.enclosing(AppItem)}
    unresolved: {new: warning, deleted: warning}
    message: the controller has no container "{self.name}"
    reason: app-template leaves out a mount for a container that its controller does not have, and says nothing.
  app-port:
    from: AppPortName
    to: AppPort
    match: {name: name}
    within: &services self.enclosing(AppValues).itemsOf('service')->select(item | self.mayMean(item))
    unresolved: *unresolved
    message: the service has no port "{self.name}"
    reason: A route or a monitor that names a port which its service does not have reaches nothing.
  app-port-number:
    from: AppPortName
    to: AppPort
    match: {number: number}
    within: *services
    unresolved: *unresolved
    message: the service has no port {self.number}
    reason: A route to a port that its service does not have answers with errors.
