# Common custom resources, and the conventions that the others follow. Most add places to the types of the
# Kubernetes pack, whose rules then apply.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # A folder of this repository that Flux or Argo CD deploys. Either may also point into another repository.
  SyncPath:
    noun: path
    in: Resource
    attributes:
      path: {path: .}
      source: {path: ../sourceRef.name, default: ''}
      sourceKind: {path: ../sourceRef.kind, default: ''}
      # The owner and name of an Argo CD source, however its URL is spelt.
      repository: {path: ../repoURL, pattern: '(?:[^/:]+/)?[^/:]+?(?=(?:\.git)?/?$)', default: '', fixed: true}
      revision: {path: ../targetRevision, default: HEAD, fixed: true}
    places:
      - {when: self.group = 'kustomize.toolkit.fluxcd.io', at: spec.path}
      - {when: self.group = 'argoproj.io', at: ['spec.sources[].helm.valueFiles[]', 'spec.template.spec.sources[].helm.valueFiles[]'],
         pattern: '^\$[\w-]+/(?<path>.+)'}
      - {when: self.group = 'argoproj.io', at: [spec.source.path, 'spec.sources[].path']}
      - {when: self.group = 'argoproj.io', at: [spec.template.spec.source.path, 'spec.template.spec.sources[].path']}

  # The folder from which Flux's operator syncs the cluster, also in the values of its chart.
  InstancePath:
    noun: path
    attributes:
      path: {path: .}
    places:
      - {in: Resource, when: self.kind = 'FluxInstance', at: spec.sync.path}
      - {in: Resource, when: self.kind = 'HelmRelease', at: spec.values.instance.sync.path}
      - {in: Values, at: instance.sync.path}

  # A source that stays at one version, whatever this change does.
  PinnedSource:
    noun: source
    in: Resource
    when: self.kind = 'GitRepository'
    where: self.spec.ref.tag <> null or self.spec.ref.commit <> null or self.spec.ref.semver <> null
    attributes:
      name: {path: null, fallback: Resource.name}

  # Flux updates the values that a comment marks with the name of an image policy.
  ImagePolicyName:
    noun: image policy
    in: Resource
    when: self.kind = 'ImagePolicy' and self.group = 'image.toolkit.fluxcd.io'
    at: metadata
    attributes:
      name:
        comments: '#\s*\{\s*"\$imagepolicy"\s*:\s*"(?<namespace>[\w.-]+):(?<name>[\w.-]+)[:"]'
      namespace: {}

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
    noun: gateway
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
    noun: listener name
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
    noun: subset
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
    set: &secret {kind: Secret, group: ''}
    places:
      - {where: self.kind = 'Certificate' and self.spec.secretName <> null, paths: {name: spec.secretName},
         set: &open-secret {<<: *secret, moreKeys: controller}}
      - {where: self.kind = 'ExternalSecret' and self.spec.target.name <> null, paths: {name: spec.target.name},
         set: *open-secret}
      - {where: self.kind = 'ExternalSecret' and self.spec.target.name = null, set: *open-secret}
      - {where: self.kind = 'SealedSecret'}
  DataKey:
    in: Resource
    when: self.kind = 'Secret'
    places:
      - {at: [spec.target.template.data.*, spec.template.data.*, spec.encryptedData.*]}
      - {at: 'spec.data[]', paths: {name: secretKey}}
  KeyReference:
    in: Reference
    places:
      - {at: valuesKey}
      - {when: self.defaultValuesKey <> null, at: name, set: {name: values.yaml}, paths: {file: null}}

  NamespaceName:
    in: Resource
    places:
      - {when: &flux "self.group = 'kustomize.toolkit.fluxcd.io' or self.group = 'helm.toolkit.fluxcd.io'",
         at: spec.targetNamespace}
      - {when: self.group = 'argoproj.io', at: [spec.destination.namespace, spec.template.spec.destination.namespace]}
      - {when: self.kind = 'AppProject', at: ['spec.destinations[].namespace', 'spec.sourceNamespaces[]']}
      - {when: &prometheus self.group = 'monitoring.coreos.com', at: 'spec.namespaceSelector.matchNames[]'}
      - {when: self.kind = 'ReferenceGrant', at: 'spec.from[].namespace'}

  Release:
    in: Resource
    when: self.kind = 'Application'
    where: self.chart <> null
    places:
      - {at: spec.source, paths: {name: helm.releaseName, namespace: ../destination.namespace}}
      - {at: 'spec.sources[]', paths: {name: helm.releaseName, namespace: ../../destination.namespace}}

  Pod:
    in: Resource
    when: &custom self.isCustom()
    at: spec.**
    where: self.spec.containers.image->exists(image | image <> null)
    set: {partial: true}

  # A monitor sees its own namespace, those that it lists, or any.
  NamespaceScope:
    in: Resource
    when: self.kind = 'ServiceMonitor' or self.kind = 'PodMonitor'
    places:
      # A mapping reads as unknown, which agrees with every namespace.
      - {at: spec, where: self.namespaceSelector.any = true, paths: {namespace: namespaceSelector}}
      - {at: spec, where: self.namespaceSelector.matchNames->isEmpty() and not (self.namespaceSelector.any <> null and self.namespaceSelector.any = true)}
      - {at: 'spec.namespaceSelector.matchNames[]', paths: {namespace: .}}

  Selector:
    in: Resource
    places:
      - {in: NamespaceScope, when: self.enclosing(Resource).kind = 'ServiceMonitor', at: [selector, ../../../selector],
         set: {selects: services}}
      - {when: self.group = 'security.istio.io' or self.group = 'telemetry.istio.io', at: spec.selector}
      - {when: self.group = 'networking.istio.io', at: spec.workloadSelector.labels, set: {flat: true}}
      - {when: self.kind = 'Rollout', at: spec.selector, set: {optional: true}}

  Authority:
    in: Resource
    pattern: '^[a-z0-9][a-z0-9.-]*$'
    places:
      - when: self.group = 'networking.istio.io'
        at: [spec.host, 'spec.{http,tcp,tls}[].route[].destination.host', 'spec.http[].mirror.host']
      - {when: self.kind = 'VirtualService', at: 'spec.hosts[]'}
      - {when: self.kind = 'Certificate', at: 'spec.dnsNames[]'}
      # A host that ends in .svc is one wherever it stands.
      - when: *custom
        at: spec.**
        pattern: '(?<![\w.}$-])(?:[a-z0-9-]+\.){2,3}svc(?:\.cluster\.local)?(?::\d+)?(?![\w-]|\.\w)'

  Reference:
    in: Resource
    attributes:
      defaultValuesKey: {path: null, fixed: true}
    places:
      # Flux
      - when: self.group = 'kustomize.toolkit.fluxcd.io'
        at: spec.dependsOn[]
        set: {kind: Kustomization, group: kustomize.toolkit.fluxcd.io}
      - {when: self.kind = 'HelmRelease', at: 'spec.dependsOn[]', set: {kind: HelmRelease}}
      - {when: self.kind = 'HelmRelease', at: 'spec.valuesFrom[]', where: self.valuesKey = null, set: {defaultValuesKey: values.yaml}}
      - {when: *flux, at: ['spec.valuesFrom[]', 'spec.postBuild.substituteFrom[]']}
      - {when: *flux, at: 'spec.{sourceRef,chartRef}', where: self.kind = 'ExternalArtifact', set: {optional: true}}
      - {when: *flux, at: 'spec.healthChecks[]', where: self.kind = 'HelmRelease'}
      - {when: *flux, at: 'spec.healthChecks[]', set: {optional: true}}
      - {when: self.kind = 'HelmRelease', at: 'spec.values.**.{existingSecret,secretName}', paths: &scalar {name: .},
         set: {kind: Secret}}
      - {when: self.kind = 'HelmRelease', at: 'spec.values.**.{existingClaim,claimName}', paths: *scalar,
         set: {kind: PersistentVolumeClaim}}
      - {when: &notification self.group = 'notification.toolkit.fluxcd.io', at: spec.providerRef,
         set: {kind: Provider, group: notification.toolkit.fluxcd.io}}
      - {when: *notification, at: 'spec.{eventSources,resources}[]', where: self.name <> '*', set: {optional: true}}
      - {when: self.group = 'image.toolkit.fluxcd.io', at: spec.imageRepositoryRef, set: {kind: ImageRepository}}
      - {when: self.group = 'image.toolkit.fluxcd.io', at: spec.sourceRef, set: {kind: GitRepository}}
      - {when: self.kind = 'GitRepository', at: 'spec.include[].repository', set: {kind: GitRepository}}
      # Argo CD
      - {when: self.group = 'argoproj.io', at: [spec.project, spec.template.spec.project], paths: *scalar,
         set: {kind: AppProject, optional: true}}
      # Gateway API
      - {when: &gateway self.group = 'gateway.networking.k8s.io', at: 'spec.parentRefs[]',
         where: &parent self.kind = null or self.kind = 'Gateway',
         set: &gateway-kind {kind: Gateway, group: gateway.networking.k8s.io}}
      - {when: self.kind = 'HelmRelease', at: 'spec.values.**.parentRefs[]', where: *parent, set: *gateway-kind}
      - {when: *gateway, at: ['spec.rules[].backendRefs[]', 'spec.rules[].filters[].requestMirror.backendRef'],
         where: self.kind = null, set: {kind: Service}}
      - {when: *gateway, at: 'spec.listeners[].tls.certificateRefs[]', where: self.kind = null, set: {kind: Secret}}
      - {when: *gateway, at: spec.gatewayClassName, paths: *scalar, set: {kind: GatewayClass}}
      - {when: self.kind = 'ReferenceGrant', at: 'spec.to[]', where: self.name <> null, paths: {group: group}, set: {optional: true}}
      # Istio
      - {when: self.group = 'networking.istio.io', at: 'spec.servers[].tls.credentialName', paths: *scalar,
         set: {kind: Secret}}
      - {when: self.kind = 'AuthorizationPolicy', at: 'spec.rules[].from[].source.{principals,notPrincipals}[]',
         pattern: '/ns/(?<namespace>[a-z0-9-]+)/sa/(?<name>[a-z0-9.-]+)$', set: {kind: ServiceAccount, optional: true}}
      # Traefik. A name with an @ belongs to another provider.
      - {when: &traefik "self.group = 'traefik.io' or self.group = 'traefik.containo.us'",
         at: &traefik-services ['spec.routes[].services[]', 'spec.weighted.services[]', spec.mirroring,
                                'spec.mirroring.mirrors[]', spec.errors.service],
         where: self.kind = null, set: {kind: Service}}
      - {when: *traefik, at: *traefik-services, where: &own-provider "not self.name.matches('.*@.*')"}
      - {when: self.kind = 'IngressRouteTCP', at: 'spec.routes[].middlewares[]', where: *own-provider,
         set: {kind: MiddlewareTCP}}
      - {when: *traefik, at: ['spec.routes[].middlewares[]', 'spec.chain.middlewares[]'], where: *own-provider,
         set: {kind: Middleware}}
      - {when: self.kind = 'IngressRoute', at: 'spec.routes[].services[].serversTransport', paths: *scalar,
         set: {kind: ServersTransport, optional: true}}
      - {when: *traefik, at: ['spec.{tls,defaultCertificate}.secretName', 'spec.{basicAuth,digestAuth}.secret'],
         paths: *scalar, set: {kind: Secret}}
      - {when: *traefik, at: spec.tls.options, where: *own-provider, set: {kind: TLSOption}}
      # Prometheus Operator
      - {when: *prometheus, at: 'spec.alerting.alertmanagers[]', set: {kind: Service, optional: true}}
      - {when: *prometheus, at: ['spec.secrets[]', spec.configSecret], paths: *scalar, set: {kind: Secret}}
      - {when: *prometheus, at: 'spec.configMaps[]', paths: *scalar, set: {kind: ConfigMap}}
      - when: *prometheus
        at: [spec.additionalScrapeConfigs, 'spec.*[].bearerTokenSecret', 'spec.*[].basicAuth.*', 'spec.*[].authorization.credentials']
        set: {kind: Secret}
      # cert-manager and External Secrets
      - {when: self.kind = 'Certificate', at: spec.issuerRef, where: self.kind = null or self.kind = 'Issuer', set: {kind: Issuer}}
      - {when: self.kind = 'Ingress', at: 'metadata.annotations."cert-manager.io/cluster-issuer"', paths: *scalar,
         set: {kind: ClusterIssuer}}
      - {when: self.kind = 'Ingress', at: 'metadata.annotations."cert-manager.io/issuer"', paths: *scalar, set: {kind: Issuer}}
      - {when: self.group = 'cert-manager.io', at: spec.ca.secretName, paths: *scalar, set: {kind: Secret}}
      - {at: 'metadata.annotations."cert-manager.io/inject-ca-from"', set: {kind: Certificate},
         pattern: '^(?<namespace>[a-z0-9-]+)/(?<name>[a-z0-9.-]+)$'}
      - {when: self.kind = 'ExternalSecret', at: spec.secretStoreRef, where: self.kind = null or self.kind = 'SecretStore',
         set: {kind: SecretStore}}
      - {when: self.group = 'cert-manager.io', at: spec.acme.privateKeySecretRef, set: {kind: Secret, optional: true}}
      # Conventions
      - {when: *custom, at: ['spec.**.*Ref', 'spec.**.*Refs[]'], where: self.kind <> null and self.name <> null,
         paths: {group: group}}
      - {when: *custom, at: ['spec.**.secretRef', 'spec.**.secretKeyRef', 'spec.**.*SecretRef'], where: self.kind = null, set: {kind: Secret}}
      - {when: *custom, at: ['spec.**.configMapRef', 'spec.**.configMapKeyRef'], where: self.kind = null, set: {kind: ConfigMap}}
      - {when: *custom, at: 'spec.*From[]', where: self.kind = 'Secret' or self.kind = 'ConfigMap'}
      - {when: *custom, at: spec.scaleTargetRef, where: self.kind = null, set: {kind: Deployment}}
      - {when: *custom, at: spec.serviceAccountName, paths: *scalar, set: {kind: ServiceAccount, optional: true}}

definitions:
  SyncPath:
    isFromBootstrapSource(): self.source = 'flux-system' and self.sourceKind = 'GitRepository'
    # A tag or a commit does not move with this change.
    isPinned(): >-
      self.revision <> null and self.revision.matches('v?\d+\.\d.*|[0-9a-f]{7,64}') or self.pinnedSources->notEmpty()

links:
  pinned-source:
    {from: SyncPath, to: PinnedSource, when: self.sourceKind = 'GitRepository', match: {source: name}, units: ignore, check: false,
     as: pinnedSources, many: true}
  instance-path:
    from: InstancePath
    path: {attribute: path, from: root}
    target: not self.archived
    unresolved: {new: ignore, redirected: warning}
    message: Flux syncs the cluster from "{self.path}", which does not exist
    reason: Flux stops syncing the whole cluster when the path of its instance is gone.
  sync-path:
    <<: &synced
      from: SyncPath
      path: {attribute: path, from: root, exclusive: true}
      target: not self.archived
      per: [source, sourceKind, repository]
      here: {habit: 2}
      # It is a record of what a cluster once ran.
      thin: self.enclosing(Resource).uid <> null
      message: '{self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" deploys "{self.path}", which does not exist'
    when: not self.isFromBootstrapSource() and not self.isPinned()
    unresolved: {new: ignore, redirected: warning}
    reason: Flux and Argo CD stop syncing when their path is gone. A new path may lie in another repository.
  bootstrap-path:
    <<: *synced
    when: self.isFromBootstrapSource()
    unresolved: {new: warning}
    reason: The GitRepository flux-system is usually this repository, and Flux stops syncing a path that it does not have.
  monitor-selector:
    from: Selector
    to: Resource
    when: self.selects = 'services'
    select: {terms: Term, labels: Label}
    agree: {searchedNamespace: namespace}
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
    within: self.enclosing(Authority).nested(Address)->collect(Sequence{services, shortServices})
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
