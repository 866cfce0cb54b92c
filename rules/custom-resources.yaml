# Common custom resources, and the conventions that the others follow. Most add places to the types of the
# Kubernetes pack, whose rules then apply.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # A folder of this repository that Flux or Argo CD deploys. Either may also point into another repository.
  SyncPath:
    in: Resource
    attributes:
      path: {path: .}
    places:
      - {when: self.group = 'kustomize.toolkit.fluxcd.io', at: spec.path}
      - {when: self.group = 'argoproj.io', at: [spec.source.path, 'spec.sources[].path', spec.template.spec.source.path]}

  MonitorPort:
    in: Resource
    attributes:
      name: {path: .}
      of: {path: null}
    places:
      - {when: self.kind = 'ServiceMonitor', at: 'spec.endpoints[].port', set: {of: service}}
      - {when: self.kind = 'PodMonitor', at: 'spec.podMetricsEndpoints[].port', set: {of: pod}}

  # Istio names a gateway as "name" or "namespace/name".
  GatewayName:
    in: Resource
    when: self.kind = 'VirtualService'
    at: ['spec.gateways[]', 'spec.{http,tcp,tls}[].match[].gateways[]']
    pattern: '^(?:(?<namespace>[a-z0-9-]+)/)?(?<name>(?!mesh$)[a-z0-9-]+)$'
    attributes:
      name: {}
      namespace: {fallback: Resource.namespace}

  Listener:
    in: Resource
    when: self.kind = 'Gateway' and self.group = 'gateway.networking.k8s.io'
    at: spec.listeners[]
    key: name
    attributes:
      name: {}
  Section:
    in: Reference
    when: self.kind = 'Gateway'
    at: sectionName
    attributes:
      name: {path: .}

  # The port beside the host of an Istio destination.
  DestinationPort:
    in: Authority
    when: self.enclosing(Resource).group = 'networking.istio.io'
    at: ../port.number
    attributes:
      number: {path: ., type: integer}

  SubsetName:
    in: Resource
    when: self.kind = 'VirtualService'
    at: spec.{http,tcp,tls}[].route[].destination
    attributes:
      name: {path: subset}
      host: {pattern: '^[^.]+'}
      namespace: {path: null, fallback: Resource.namespace}
  Subset:
    in: Resource
    when: self.kind = 'DestinationRule'
    at: spec.subsets[]
    key: name
    attributes:
      name: {}
      host: {path: ../../host, pattern: '^[^.]+'}
      namespace: {path: null, fallback: Resource.namespace}

extend:
  # The Secrets that controllers make.
  Resource:
    set: {kind: Secret, group: '', derived: true}
    places:
      - {where: self.kind = 'Certificate', paths: {name: spec.secretName}}
      - {where: self.kind = 'ExternalSecret' and self.spec.target.name <> null, paths: {name: spec.target.name}}
      - {where: self.kind = 'ExternalSecret' and self.spec.target.name = null}
      - {where: self.kind = 'SealedSecret'}
  DataKey:
    in: Resource
    when: self.kind = 'Secret' and self.derived
    places:
      - {at: [spec.target.template.data.*, spec.encryptedData.*]}
      - {at: 'spec.data[]', paths: {name: secretKey}}

  Pod:
    in: Resource
    when: &custom >-
      self.group.matches('.*\..*') and not self.group.matches('(?!gateway\.).*\.k8s\.io')
    at: spec.**
    where: self.spec.containers.image->exists(image | image <> null)
    set: {partial: true}

  Selector:
    in: Resource
    places:
      - {when: self.kind = 'ServiceMonitor', at: spec.selector, set: {selects: services}}
      - {when: self.kind = 'PodMonitor', at: spec.selector, set: {selects: anywhere}}
      - {when: self.group = 'security.istio.io' or self.group = 'telemetry.istio.io', at: spec.selector}
      - {when: self.group = 'networking.istio.io', at: spec.workloadSelector.labels, set: {flat: true}}
      - {when: self.kind = 'Rollout', at: spec.selector, set: {optional: true}}

  Authority:
    in: Resource
    when: self.group = 'networking.istio.io'
    at: [spec.host, 'spec.{http,tcp,tls}[].route[].destination.host', 'spec.http[].mirror.host']
    pattern: '^[a-z0-9][a-z0-9.-]*$'

  Reference:
    in: Resource
    places:
      # Flux
      - when: self.group = 'kustomize.toolkit.fluxcd.io'
        at: spec.dependsOn[]
        set: {kind: Kustomization, group: kustomize.toolkit.fluxcd.io}
      - {when: self.kind = 'HelmRelease', at: 'spec.dependsOn[]', set: {kind: HelmRelease}}
      - when: self.group = 'kustomize.toolkit.fluxcd.io' or self.group = 'helm.toolkit.fluxcd.io'
        at: ['spec.valuesFrom[]', 'spec.postBuild.substituteFrom[]']
      # Gateway API
      - {when: &gateway self.group = 'gateway.networking.k8s.io', at: 'spec.parentRefs[]', where: self.kind = null,
         set: {kind: Gateway, group: gateway.networking.k8s.io}}
      - {when: *gateway, at: 'spec.rules[].backendRefs[]', where: self.kind = null, set: {kind: Service}}
      - {when: *gateway, at: 'spec.listeners[].tls.certificateRefs[]', where: self.kind = null, set: {kind: Secret}}
      - {when: *gateway, at: spec.gatewayClassName, paths: &scalar {name: .}, set: {kind: GatewayClass}}
      # Istio
      - {when: self.group = 'networking.istio.io', at: 'spec.servers[].tls.credentialName', paths: *scalar,
         set: {kind: Secret}}
      # Traefik
      - {when: &traefik "self.group = 'traefik.io' or self.group = 'traefik.containo.us'",
         at: &traefik-services ['spec.routes[].services[]', 'spec.weighted.services[]'], where: self.kind = null,
         set: {kind: Service}}
      - {when: *traefik, at: *traefik-services, where: self.kind <> null}
      - {when: *traefik, at: ['spec.routes[].middlewares[]', 'spec.chain.middlewares[]'], set: {kind: Middleware}}
      - {when: *traefik, at: [spec.tls.secretName, 'spec.{basicAuth,digestAuth}.secret'], paths: *scalar, set: {kind: Secret}}
      - {when: *traefik, at: spec.tls.options, set: {kind: TLSOption}}
      # cert-manager and External Secrets
      - {when: self.kind = 'Certificate', at: spec.issuerRef, where: self.kind = null, set: {kind: Issuer}}
      - {when: self.kind = 'Ingress', at: 'metadata.annotations."cert-manager.io/cluster-issuer"', paths: *scalar,
         set: {kind: ClusterIssuer}}
      - {when: self.kind = 'Ingress', at: 'metadata.annotations."cert-manager.io/issuer"', paths: *scalar, set: {kind: Issuer}}
      - {when: self.group = 'cert-manager.io', at: spec.ca.secretName, paths: *scalar, set: {kind: Secret}}
      - {when: self.kind = 'ExternalSecret', at: spec.secretStoreRef, where: self.kind = null, set: {kind: SecretStore}}
      # Conventions
      - {when: *custom, at: ['spec.**.*Ref', 'spec.**.*Refs[]'], where: self.kind <> null and self.name <> null,
         paths: {group: group}}
      - {when: *custom, at: ['spec.**.secretRef', 'spec.**.secretKeyRef'], where: self.kind = null, set: {kind: Secret}}
      - {when: *custom, at: ['spec.**.configMapRef', 'spec.**.configMapKeyRef'], where: self.kind = null, set: {kind: ConfigMap}}

links:
  sync-path:
    from: SyncPath
    path: {attribute: path, from: root}
    unresolved: {new: ignore}
    message: '{self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" deploys "{self.path}", which does not exist'
    reason: Flux and Argo CD stop syncing when their path is gone.
  monitor-selector:
    from: Selector
    to: Resource
    when: self.selects = 'services'
    select: {terms: Term, labels: Label}
    target: self.kind = 'Service'
    as: services
    unresolved: {new: ignore, deleted: warning}
    message: ServiceMonitor "{self.enclosing(Resource).name}" selects no Service
    reason: A monitor that selects no Service scrapes nothing, and no alert says so.
  monitor-port:
    from: MonitorPort
    to: ServicePort
    when: self.of = 'service'
    match: {name: name}
    within: self.enclosing(Resource).nested(Selector).services
    unresolved: {new: warning}
    message: ServiceMonitor "{self.enclosing(Resource).name}" scrapes the port "{self.name}", which its Service does not name
    reason: A monitor scrapes nothing from a port name that its Service does not have.
  pod-monitor-port:
    from: MonitorPort
    to: ContainerPort
    when: self.of = 'pod'
    match: {name: name}
    within: self.enclosing(Resource).nested(Selector).podsAnywhere
    unresolved: {new: warning}
    message: PodMonitor "{self.enclosing(Resource).name}" scrapes the port "{self.name}", which its pods do not name
    reason: A monitor scrapes nothing from a port name that its pods do not have.
  gateway-listener:
    from: Section
    to: Listener
    match: {name: name}
    within: self.enclosing(Reference).resources
    unresolved: {new: warning}
    message: Gateway "{self.enclosing(Reference).name}" has no listener "{self.name}"
    reason: A route is not attached when its Gateway has no listener of that name.
  istio-gateway:
    from: GatewayName
    to: Resource
    match: {name: name}
    agree: {namespace: namespace}
    target: self.kind = 'Gateway' and self.group = 'networking.istio.io'
    units: cross
    unresolved: {new: ignore, redirected: warning}
    message: the Istio Gateway "{self.name}" is not defined
    reason: A VirtualService whose Gateway is missing routes nothing.
  istio-port:
    from: DestinationPort
    to: ServicePort
    match: {number: port}
    within: self.enclosing(Authority).nested(Address).services
    unresolved: {new: warning}
    message: the destination's Service has no port {self.number}
    reason: Istio answers 503 for a destination port that the Service does not have.
  istio-subset:
    from: SubsetName
    to: Subset
    match: {name: name, host: host}
    agree: {namespace: namespace}
    unresolved: {new: warning}
    message: no DestinationRule of "{self.host}" has the subset "{self.name}"
    reason: Istio answers 503 for a subset that no DestinationRule defines.
