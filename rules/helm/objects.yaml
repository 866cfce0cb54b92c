# Kubernetes references between the templates of one chart. A value is its text and its actions, and only what
# resolved in the base is judged. A key that several branches give is a list, which is why paths end in [].
version: 1
requires: [common, kubernetes]

types:
  ChartObject:
    noun: resource
    where: self.kind <> null
    duplicates: allow
    places:
      - {syntax: yaml-template}
      # A template without any action.
      - {files: '**/templates/**'}
    key: [name, kind]
    attributes:
      name: {path: metadata.name, mentions: none}
      kind: {fixed: true}
      # The actions that write its selector, as {{ include "selectorLabels" . }} does.
      selector: {path: 'spec."selector{{}}"'}
      podSelector: {path: 'spec.podSelector."matchLabels{{}}"', fallback: selector}
      selection: {path: 'spec.selector."matchLabels{{}}"', fallback: podSelector}

  # Lines that a template writes and that cannot be read, such as {{ include "volumes" . | nindent 8 }}.
  TemplateGap:
    noun: template action
    in: GoTemplate
    at: gaps[]
    key: text
    attributes:
      text: {path: .}

  ChartPod:
    noun: pod
    in: ChartObject
    places:
      - {at: [spec.template, spec.jobTemplate.spec.template]}
      - {when: self.kind = 'Pod'}
  ChartContainer:
    noun: container
    in: ChartPod
    at: 'spec.{containers,initContainers}[]'
    key: name
    attributes:
      name: {}
  ChartVolume:
    noun: volume
    in: ChartPod
    key: name
    attributes:
      name: {}
    places:
      - {at: 'spec.volumes[]'}
      - {at: '../volumeClaimTemplates[]', paths: {name: metadata.name}}
  ChartMount:
    noun: mount
    in: ChartContainer
    at: '{volumeMounts,volumeDevices}[].name[]'
    attributes:
      name: {path: .}

  ChartReference:
    noun: reference
    attributes:
      name: {path: .}
      kind: {path: null, fixed: true}
    places:
      - {in: ChartContainer, at: ['env[].valueFrom.configMapKeyRef.name[]', 'envFrom[].configMapRef.name[]'], set: {kind: ConfigMap}}
      - {in: ChartContainer, at: ['env[].valueFrom.secretKeyRef.name[]', 'envFrom[].secretRef.name[]'], set: {kind: Secret}}
      - {in: ChartVolume, at: ['configMap.name[]', 'projected.sources[].configMap.name[]'], set: {kind: ConfigMap}}
      - {in: ChartVolume, at: ['secret.secretName[]', 'projected.sources[].secret.name[]'], set: {kind: Secret}}
      - {in: ChartVolume, at: 'persistentVolumeClaim.claimName[]', set: {kind: PersistentVolumeClaim}}
      - {in: ChartPod, at: 'spec.imagePullSecrets[].name[]', set: {kind: Secret}}
      - {in: ChartPod, at: 'spec.{serviceAccountName,serviceAccount}[]', set: {kind: ServiceAccount}}
      - {in: ChartObject, when: self.kind = 'StatefulSet', at: 'spec.serviceName[]', set: {kind: Service}}
      - {in: ChartObject, when: self.kind = 'Ingress', at: 'spec.tls[].secretName[]', set: {kind: Secret}}
      - {in: ChartObject, at: ['webhooks[].clientConfig.service.name[]', 'spec.service.name[]'], set: {kind: Service}}
      - {in: ChartObject, at: ['subjects[]', roleRef, 'spec.{scaleTargetRef,targetRef,issuerRef}'], paths: {name: name, kind: kind}}
      - {in: ChartBackend, at: ['service.name[]', 'serviceName[]', 'name[]'], set: {kind: Service}}

  ChartBackend:
    noun: backend
    in: ChartObject
    places:
      - {when: self.kind = 'Ingress', at: ['spec.{defaultBackend,backend}', 'spec.rules[].http.paths[].backend']}
      - {when: self.kind.endsWith('Route'), at: 'spec.rules[].backendRefs[]', where: self.kind = null or self.kind = 'Service'}

  # Each port is a target twice, by its name and by its number.
  ChartPort:
    noun: port
    key: [name, by]
    attributes:
      name: {}
      by: {path: null, default: name, fixed: true}
    places:
      - {in: ChartContainer, at: 'ports[]', where: self.name <> null}
      - {in: ChartContainer, at: 'ports[]', paths: {name: containerPort}, set: {by: number}}
      - {in: ChartObject, when: &service self.kind = 'Service', at: 'spec.ports[]', where: self.name <> null}
      - {in: ChartObject, when: *service, at: 'spec.ports[]', paths: {name: port}, set: {by: number}}
  ChartPortUse:
    noun: port
    attributes:
      name: {path: .}
      # Whose port it is: the container's, the selected pods', or a Service's.
      of: {path: null}
    places:
      - in: ChartContainer
        at: ['{livenessProbe,readinessProbe,startupProbe}.{httpGet,tcpSocket,grpc}.port[]', 'lifecycle.*.httpGet.port[]']
        set: {of: container}
      - {in: ChartObject, when: *service, at: 'spec.ports[].targetPort[]', set: {of: pods}}
      - {in: ChartObject, when: self.kind = 'NetworkPolicy', at: 'spec.ingress[].ports[].port[]', set: {of: pods}}
      - {in: ChartObject, when: self.kind = 'PodMonitor', at: 'spec.podMetricsEndpoints[].port[]', set: {of: pods}}
      - {in: ChartObject, when: self.kind = 'ServiceMonitor', at: 'spec.endpoints[].port[]', set: {of: services}}
      - {in: ChartBackend, at: ['service.port.{name,number}[]', 'servicePort[]', 'port[]'], set: {of: backend}}

  ChartLabel:
    noun: label
    key: key
    attributes: &label
      key: {path: $key}
      value: {path: .}
    places:
      - {in: ChartPod, at: metadata.labels.*}
      - {in: ChartObject, when: *service, at: metadata.labels.*}
  ChartSelector:
    noun: selector
    in: ChartObject
    attributes:
      selects: {path: null, default: pods}
    places:
      - {when: *service, at: spec.selector}
      - {when: "Set{'PodDisruptionBudget', 'PodMonitor'}->includes(self.kind)", at: spec.selector.matchLabels}
      - {when: self.kind = 'NetworkPolicy', at: spec.podSelector.matchLabels}
      - {when: self.kind = 'ServiceMonitor', at: spec.selector.matchLabels, set: {selects: services}}
      - {at: spec.selector.matchLabels, where: self <> null, set: {selects: own}}
  ChartTerm:
    noun: selector label
    in: ChartSelector
    at: '*'
    attributes: *label

extend:
  SecretValue:
    places:
      - {in: ChartObject, when: self.kind = 'Secret', at: '{data,stringData}.*', where: "not self.matches('(?s).*[{][{].*')"}
  UrlPassword:
    places:
      - {syntax: yaml-template, at: '**', pattern: '://[^\s/:@]*:\K[^\s/{]+(?=@)'}

definitions:
  ChartObject:
    chartHasNewGap(): self.chart.chartGaps->exists(gap | gap.text@pre = null or gap.text@pre <> gap.text)
    chartPods(): self.chart.chartObjects.nested(ChartPod)
    chartServices(): self.chart.chartObjects->select(object | object.kind <> null and object.kind = 'Service')
    selectedPods(): self.nested(ChartSelector).pods
    # Most selectors are written by a named template. One means the workloads whose own selector it writes too.
    podsWithSameSelector(): self.chartPods()->select(pod | self.hasSelectorOf(pod.enclosing(ChartObject)))
    hasSelectorOf(other): self.selection <> null and other.selection <> null and other.selection = self.selection
    hasKnownPods(): self.selectedPods()->notEmpty() or self.podsWithSameSelector()->notEmpty()
    fitsLabels(pod): self.selectedPods()->isEmpty() or self.selectedPods()->includes(pod)
    fitsWrittenSelector(pod): self.podsWithSameSelector()->isEmpty() or self.podsWithSameSelector()->includes(pod)
    allContainersAreReadable(): self.chartPods()->forAll(pod | pod.nested(ChartContainer)->notEmpty())
    allServicePortsAreReadable(): self.chartServices()->forAll(service | service.nested(ChartPort)->notEmpty())
    maySelect(pod): >-
      if self.hasKnownPods() then self.fitsLabels(pod) and self.fitsWrittenSelector(pod) else self.allContainersAreReadable() endif
  ChartPortUse:
    object(): self.enclosing(ChartObject)
    namedServices(): Sequence{self.enclosing(ChartBackend).nested(ChartReference).objects, self.object().nested(ChartSelector).services}
    maySelectAnyService(): self.of = 'services' and self.namedServices()->isEmpty() and self.object().allServicePortsAreReadable()

links:
  object-chart: {from: ChartObject, to: Chart, package: {role: home, layout: value-read}, check: false, as: chart, inverse: chartObjects}
  gap-chart: {from: TemplateGap, to: Chart, package: {role: home, layout: value-read}, check: false, inverse: chartGaps}

  object-ref:
    <<: &output
      package: {role: output, layout: value-read}
      many: true
      # What is gone may have moved into lines that cannot be read.
      optional: self.enclosing(ChartObject).chartHasNewGap()
      unresolved: {new: ignore, redirected: warning}
    from: ChartReference
    to: ChartObject
    match: {name: name, kind: kind}
    within: &objects self.enclosing(ChartObject).chart.chartObjects
    as: objects
    # Many of these also come from outside the chart.
    unresolved: {new: ignore, redirected: ignore, deleted: warning}
    message: no template of this chart makes the {self.kind} "{self.name}"
    reason: The chart renders, but its pods or routes name something that it no longer installs.
  object-volume:
    <<: *output
    from: ChartMount
    to: ChartVolume
    match: {name: name}
    within: ChartPod
    message: container "{self.enclosing(ChartContainer).name}" mounts the volume "{self.name}", which its pod does not have
    reason: The API server refuses a pod that mounts a volume it does not declare.

  object-own-selector:
    <<: *output
    from: ChartSelector
    to: ChartPod
    when: self.selects = 'own'
    select: &labels {terms: ChartTerm, labels: ChartLabel}
    within: ChartObject
    message: the selector of this {self.enclosing(ChartObject).kind} does not match its own pods
    reason: The API server refuses a workload whose selector does not match its template's labels.
  object-selector:
    <<: *output
    from: ChartSelector
    to: ChartPod
    when: self.selects = 'pods'
    select: *labels
    within: *objects
    as: pods
    message: this {self.enclosing(ChartObject).kind} selects no pod of its chart
    reason: A Service that selects no pod drops its traffic, and a policy that selects none stops applying.
  object-service-selector:
    <<: *output
    from: ChartSelector
    to: ChartObject
    when: self.selects = 'services'
    select: *labels
    within: *objects
    as: services
    message: this {self.enclosing(ChartObject).kind} selects no Service of its chart
    reason: A monitor that selects no Service scrapes nothing.

  object-probe-port:
    <<: &port
      <<: *output
      from: ChartPortUse
      to: ChartPort
      match: {name: name}
      # A pod need not declare the numbers that it listens on.
      unresolved: {new: ignore, redirected: ignore, deleted: warning}
    when: self.of = 'container'
    within: ChartContainer
    message: container "{self.enclosing(ChartContainer).name}" is probed on the port "{self.name}", which it does not have
    reason: A probe of a port that the container does not have always fails.
  object-pod-port:
    <<: *port
    when: self.of = 'pods'
    within: let own = self.object() in own.chartPods()->select(pod | own.maySelect(pod))
    message: this {self.enclosing(ChartObject).kind} names the port "{self.name}", which no pod of its chart has
    reason: A Service has no endpoints for a port name that its pods do not declare, and a policy blocks the traffic.
  object-service-port:
    <<: *port
    when: self.of = 'services' or self.of = 'backend'
    within: self.object().chartServices()->select(service | self.maySelectAnyService() or self.namedServices()->includes(service))
    message: this {self.enclosing(ChartObject).kind} names the port "{self.name}", which its Service does not have
    reason: A route to a port that its Service does not have answers with errors, and a monitor scrapes nothing.
