# Kubernetes' own kinds. Every object is a Resource, and every field that names one is a Reference.
version: 1
placeholders: ['${', '{{', '$(', '<<', 'ENC[']

types:
  Resource:
    where: >-
      self.kind <> null and self.metadata.name <> null and not self.apiVersion.startsWith('kustomize.config.k8s.io/')
    at: ['.', 'items[]']
    key: [name, namespace, kind, group]
    attributes:
      name:
        path: metadata.name
        mentions: unit
        # These are named after their application, and so is much else that does not refer to them.
        referenced: >-
          not Set{'Deployment', 'StatefulSet', 'DaemonSet', 'Job', 'CronJob', 'Pod', 'Namespace', 'Ingress', 'HTTPRoute',
          'HelmRelease', 'Kustomization', 'Application', 'ApplicationSet', 'RoleBinding', 'ClusterRoleBinding',
          'ServiceMonitor', 'PodMonitor', 'PrometheusRule', 'HorizontalPodAutoscaler', 'PodDisruptionBudget',
          'NetworkPolicy', 'ExternalSecret'}->includes(self.kind)
      namespace: {path: metadata.namespace, mentions: none}
      # A key such as issuerName says the kind with a small letter.
      kind: {fixed: true, case: ignore}
      group: {path: apiVersion, pattern: '^[^/]*(?=/)', default: '', fixed: true}
      # Where a ConfigMap or a Secret gets keys that no YAML file shows.
      moreKeys: {path: null}
      # Only what was read back from a cluster has one.
      uid: {path: metadata.uid, fixed: true, mentions: none}

  # A Helm release. What it installs is unknown, but is usually named after it.
  Release:
    in: Resource
    when: self.kind = 'HelmRelease' or self.kind = 'HelmChart'
    attributes:
      name: {path: spec.releaseName, fallback: Resource.name}
      namespace: {path: spec.targetNamespace, fallback: Resource.namespace}

  # The values file of a Helm chart.
  Values:
    files: ['values*.{yaml,yml}', '*-values.{yaml,yml}']
    where: self.apiVersion = null

  Pod:
    in: Resource
    places:
      - when: >-
          Set{'Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet', 'ReplicationController', 'Job'}->includes(self.kind)
        at: spec.template
      - {when: self.kind = 'CronJob', at: spec.jobTemplate.spec.template}
      - {when: self.kind = 'PodTemplate', at: template}
      - {when: self.kind = 'Pod'}
    attributes:
      namespace: {path: null, fallback: Resource.namespace}
      # True for a template that an operator completes.
      partial: {type: boolean, path: null, default: false}

  Container:
    in: Pod
    places:
      - {at: 'spec.containers[]'}
      - {at: 'spec.{initContainers,ephemeralContainers}[]', set: {passing: true}}
    key: name
    attributes:
      name: {}
      passing: {type: boolean, path: null, default: false}
      image: {pattern: '^[^@]+?(?=(?::[^:/@]+)?(?:@|$))'}

  Workload:
    in: Resource
    when: Set{'Deployment', 'StatefulSet', 'ReplicaSet', 'ReplicationController'}->includes(self.kind)
    at: spec
    attributes:
      name: {path: null, fallback: Resource.name}
      namespace: {path: null, fallback: Resource.namespace}
      replicas: {type: integer, default: 1, min: 1}

  Reference:
    attributes:
      name: {}
      kind: {fixed: true}
      apiGroup: {path: apiVersion, pattern: '^[^/]*(?=/)', fixed: true}
      # Some controllers call the core group v1 or core.
      group: {path: null, pattern: '^(?!v1$|core$).*', fallback: apiGroup, fixed: true}
      namespace: {fallback: Resource.namespace}
      optional: {type: boolean, default: false, fixed: true}
    places:
      - {in: Container, at: ['env[].valueFrom.configMapKeyRef', 'envFrom[].configMapRef'], set: {kind: ConfigMap}}
      - {in: Container, at: ['env[].valueFrom.secretKeyRef', 'envFrom[].secretRef'], set: {kind: Secret}}
      - {in: Volume, at: [configMap, 'projected.sources[].configMap'], set: {kind: ConfigMap}}
      - {in: Volume, at: [secret, azureFile], paths: {name: secretName}, set: {kind: Secret}}
      - {in: Volume, at: ['projected.sources[].secret', '*.{secretRef,nodePublishSecretRef}'], set: {kind: Secret}}
      - {in: Volume, at: persistentVolumeClaim, paths: {name: claimName}, set: {kind: PersistentVolumeClaim}}
      - {in: Pod, at: 'spec.imagePullSecrets[]', set: {kind: Secret}}
      - {in: Pod, at: 'spec.{serviceAccountName,serviceAccount}', paths: &scalar {name: .}, set: {kind: ServiceAccount}}
      - {in: Pod, at: spec.priorityClassName, paths: *scalar, set: {kind: PriorityClass}}
      - {in: Pod, at: spec.runtimeClassName, paths: *scalar, set: {kind: RuntimeClass}}
      - {in: Values, at: '**.{storageClassName,storageClass}', paths: *scalar, set: {kind: StorageClass}}
      - {in: Resource, when: self.kind <> 'CustomResourceDefinition', at: 'spec.**.storageClassName',
         paths: *scalar, set: {kind: StorageClass}}
      - {in: Resource, when: self.kind = 'StatefulSet', at: spec.serviceName, paths: *scalar,
         set: {kind: Service, optional: true}}
      - {in: Resource, when: self.kind = 'ServiceAccount', at: '{secrets,imagePullSecrets}[]', set: {kind: Secret}}
      - {in: Resource, when: self.kind = 'Secret', at: 'metadata.annotations."kubernetes.io/service-account.name"',
         paths: *scalar, set: {kind: ServiceAccount}}
      - {in: Resource, when: self.kind = 'PersistentVolumeClaim', at: spec.volumeName, paths: *scalar,
         set: {kind: PersistentVolume}}
      - {in: Resource, when: self.kind = 'PersistentVolumeClaim', at: 'spec.{dataSource,dataSourceRef}',
         set: {optional: true}}
      - {in: Resource, when: self.kind = 'PersistentVolume', at: spec.claimRef,
         set: {kind: PersistentVolumeClaim, optional: true}}
      - {in: Resource, when: self.kind = 'PersistentVolume', at: ['spec.*.*SecretRef', spec.*.secretRef],
         set: {kind: Secret}}
      - {in: Resource, when: self.kind = 'PersistentVolume', at: spec.azureFile,
         paths: {name: secretName, namespace: secretNamespace}, set: {kind: Secret}}
      - {in: Resource, when: self.kind = 'StorageClass', paths: *scalar, set: {kind: Secret},
         at: ['parameters.{secretName,adminSecretName,userSecretName,secretRef}', parameters.*-secret-name]}
      - {in: Resource, when: self.kind = 'Node', at: spec.configSource.configMap, set: {kind: ConfigMap}}
      # An autoscaler finds its workload under any of the groups that have served that kind.
      - {in: Resource, when: self.kind = 'HorizontalPodAutoscaler', at: spec.scaleTargetRef, paths: {apiGroup: null}}
      - in: Resource
        when: self.kind = 'Ingress'
        at: [spec.defaultBackend.service, 'spec.rules[].http.paths[].backend.service']
        set: {kind: Service}
      - in: Resource
        when: self.kind = 'Ingress'
        at: [spec.backend, 'spec.rules[].http.paths[].backend']
        where: self.serviceName <> null
        paths: {name: serviceName}
        set: {kind: Service}
      - {in: Resource, when: self.kind = 'Ingress', at: 'spec.tls[].secretName', paths: *scalar, set: {kind: Secret}}
      - in: Resource
        when: self.kind = 'Ingress'
        at:
          - metadata.annotations."ingress.kubernetes.io/auth-secret"
          - metadata.annotations."nginx.ingress.kubernetes.io/auth-secret"
          - metadata.annotations."nginx.ingress.kubernetes.io/auth-tls-secret"
          - metadata.annotations."nginx.ingress.kubernetes.io/proxy-ssl-secret"
        pattern: &qualified '^(?:(?<namespace>[a-z0-9-]+)/)?(?<name>[a-z0-9.-]+)$'
        set: {kind: Secret}
      - {in: Resource, when: self.kind = 'Ingress', pattern: *qualified, set: {kind: ConfigMap},
         at: 'metadata.annotations."nginx.ingress.kubernetes.io/fastcgi-params-configmap"'}
      - {in: Resource, when: self.kind = 'Ingress', at: spec.ingressClassName, paths: *scalar, set: {kind: IngressClass}}
      # A kind that is set here is not fixed in the file, and so may follow to ClusterRole.
      - {in: Resource, when: self.kind = 'RoleBinding', at: roleRef, where: self.kind = 'Role', set: {kind: Role}}
      - {in: Resource, when: &binding "Set{'RoleBinding', 'ClusterRoleBinding'}->includes(self.kind)", at: roleRef}
      - {in: Resource, when: *binding, at: 'subjects[]', where: self.kind = 'ServiceAccount'}
      - {in: Grant, when: self.resource = 'configmaps', at: &granted 'resourceNames[]', paths: *scalar,
         set: {kind: ConfigMap, optional: true}}
      - {in: Grant, when: self.resource = 'secrets', at: *granted, paths: *scalar, set: {kind: Secret, optional: true}}
      - {in: Grant, when: self.resource = 'persistentvolumes', at: *granted, paths: *scalar,
         set: {kind: PersistentVolume, optional: true}}
      - in: Resource
        when: Set{'ValidatingWebhookConfiguration', 'MutatingWebhookConfiguration'}->includes(self.kind)
        at: webhooks[].clientConfig.service
        set: {kind: Service}
      - {in: Resource, when: self.kind = 'APIService', at: spec.service, set: {kind: Service}}
      - {in: Resource, when: self.kind = 'CustomResourceDefinition', at: spec.conversion.webhook.clientConfig.service,
         set: {kind: Service}}
      - {in: Resource, when: self.kind = 'ValidatingAdmissionPolicyBinding', at: spec.policyName, paths: *scalar,
         set: {kind: ValidatingAdmissionPolicy}}

  # A rule of a role that is about one kind of resource.
  Grant:
    noun: permission
    in: Resource
    when: Set{'Role', 'ClusterRole'}->includes(self.kind)
    at: rules[]
    where: self.resourceNames <> null and self.resources->size() = 1
    attributes:
      resource: {path: 'resources[0]', fixed: true}

  NamespaceName:
    noun: namespace
    places:
      - {in: Resource, at: metadata.namespace}
      - {in: Reference, at: namespace}
      - {in: Address, pattern: '\.(?<name>[a-z0-9-]+)\.svc\b'}
    attributes:
      name: {path: .}

  DataKey:
    noun: key
    in: Resource
    when: Set{'ConfigMap', 'Secret'}->includes(self.kind)
    at: '{data,binaryData,stringData}.*'
    key: name
    attributes:
      name: {path: $key, mentions: unit}

  KeyReference:
    noun: key
    in: Reference
    when: Set{'ConfigMap', 'Secret'}->includes(self.kind)
    at: [key, 'items[].key']
    attributes:
      name: {path: .}
      file: {path: ../path}

  Volume:
    in: Pod
    key: name
    attributes:
      name: {}
    places:
      - {at: 'spec.volumes[]'}
      - {at: '../volumeClaimTemplates[]', paths: {name: metadata.name}}

  Mount:
    in: Container
    at: '{volumeMounts,volumeDevices}[]'
    attributes:
      name: {}
      subPath: {}

  Label:
    key: key
    attributes:
      key: {path: $key}
      value: {path: .}
    places:
      - {in: Pod, at: metadata.labels.*}
      - {in: Resource, when: self.kind = 'Service' or self.kind = 'Namespace', at: metadata.labels.*}
      - {in: Resource, when: self.kind = 'Namespace', at: metadata.name, set: {key: kubernetes.io/metadata.name}}

  # A namespace in which a monitor looks. The custom resources give it its places.
  NamespaceScope:
    noun: namespace selector
    in: Resource
    attributes:
      namespace: {path: null, fallback: Resource.namespace}
    places: []

  Selector:
    attributes:
      # own: its workload's template; pods: those of its namespace; anywhere: those of any; services; namespaces.
      selects: {path: null, default: pods}
      flat: {type: boolean, path: null, default: false}
      optional: {type: boolean, path: null, default: false}
      namespace: {path: null, fallback: Resource.namespace}
      # The one namespace in which `anywhere` and `services` look, if it is known.
      searchedNamespace: {path: null, fallback: NamespaceScope.namespace}
    in: Resource
    places:
      - {when: self.kind = 'Service' and self.group = '', at: spec.selector, set: {flat: true}}
      - {when: self.kind = 'ReplicationController', at: spec.selector, set: {flat: true, selects: own}}
      - when: Set{'Deployment', 'StatefulSet', 'DaemonSet', 'ReplicaSet', 'Job'}->includes(self.kind)
        at: spec.selector
        set: {selects: own}
      - {when: self.kind = 'PodDisruptionBudget', at: spec.selector}
      - {when: self.kind = 'NetworkPolicy', at: spec.podSelector}
      - {in: Peer, when: not self.elsewhere, at: podSelector}
      - {in: Peer, when: self.elsewhere, at: podSelector, set: {selects: anywhere, optional: true},
         paths: {searchedNamespace: '../namespaceSelector.matchLabels."kubernetes.io/metadata.name"'}}
      - {in: NamespaceScope, when: self.enclosing(Resource).kind = 'PodMonitor', at: [selector, ../../../selector],
         set: {selects: anywhere}}
      - {in: Peer, at: namespaceSelector, set: {selects: namespaces}}
      - in: Pod
        at: ['spec.affinity.{podAffinity,podAntiAffinity}.**.labelSelector', 'spec.topologySpreadConstraints[].labelSelector']
        set: {optional: true}

  # The other end of a NetworkPolicy's rule.
  Peer:
    attributes:
      elsewhere: {type: boolean, path: null, default: false}
    places:
      - &ingress {in: Resource, when: self.kind = 'NetworkPolicy', at: 'spec.ingress[].from[]', where: self.namespaceSelector = null}
      - {<<: *ingress, where: self.namespaceSelector <> null, set: {elsewhere: true}}
      - &egress {in: EgressRule, at: 'to[]', where: self.namespaceSelector = null}
      - {<<: *egress, where: self.namespaceSelector <> null, set: {elsewhere: true}}
  EgressRule:
    in: Resource
    when: self.kind = 'NetworkPolicy'
    at: spec.egress[]

  Term:
    noun: selector label
    in: Selector
    attributes:
      key: {path: $key}
      value: {path: .}
      operator: {path: null, default: In, fixed: true}
      negated: {type: boolean, compute: self.operator = 'NotIn' or self.operator = 'DoesNotExist'}
    places:
      - {when: self.flat, at: '*'}
      - {when: not self.flat, at: matchLabels.*}
      - {when: not self.flat, at: 'matchExpressions[].values[]', paths: {key: ../../key, operator: ../../operator}}
      - when: not self.flat
        at: matchExpressions[]
        where: self.operator = 'Exists' or self.operator = 'DoesNotExist'
        paths: {key: key, value: null, operator: operator}

  ContainerPort:
    in: Container
    at: ports[]
    key: number
    attributes:
      number: {path: containerPort, type: integer, min: 1, max: 65535}
      name: {}
      protocol: {default: TCP, fixed: true}

  ServicePort:
    noun: Service port
    in: Resource
    when: self.kind = 'Service'
    at: spec.ports[]
    key: port
    attributes:
      port: {type: integer, min: 1, max: 65535}
      name: {}
      protocol: {default: TCP, fixed: true}
      targetNumber: {path: targetPort, type: integer, fallback: port, min: 1, max: 65535}
      targetName: {path: targetPort, pattern: &not-a-number '^(?!\d+$).+'}
      clusterIP: {path: ../../clusterIP, fixed: true}

  # A port that a container names itself, by number or by name.
  ProbePort:
    in: Container
    at: ['{livenessProbe,readinessProbe,startupProbe}.{httpGet,tcpSocket,grpc}.port', 'lifecycle.*.{httpGet,tcpSocket}.port']
    attributes: &number-or-name
      number: {path: ., type: integer}
      name: {path: ., pattern: *not-a-number}

  # A port of the Service that a Reference names.
  BackendPort:
    in: Reference
    when: self.kind = 'Service'
    at: [servicePort, 'port.{number,name}', port]
    where: self.size() > 0
    attributes: *number-or-name

  # A port of the pods that a NetworkPolicy selects. With an endPort, it only starts a range.
  PolicyPort:
    in: Resource
    when: self.kind = 'NetworkPolicy'
    at: spec.ingress[].ports[]
    where: self.endPort = null
    attributes:
      number: {path: port, type: integer}
      name: {path: port, pattern: *not-a-number}

  # An environment variable or an argument. Its name, or the argument before it, says whether it holds a host.
  Setting:
    in: Container
    attributes:
      name: {}
    places:
      - {at: 'env[].value', paths: {name: ../name}}
      - {in: Resource, when: self.kind = 'Service', at: spec.externalName, paths: {name: null}}
      - {at: ['{args,command}[]', '{livenessProbe,readinessProbe,startupProbe}.exec.command[]'], paths: {name: $previous}}

  # Text that is a host, perhaps with a port.
  Authority:
    noun: address
    in: [Setting, DataKey]
    places:
      - when: >-
          self.name.matches('(?i)-h|.*(host|hostname|addr|address|url|uri|endpoint|server|broker)(s|es)?')
        pattern: '(?:^|,\s*)\K[a-z0-9][a-z0-9.-]*(?::\d+)?(?=$|[,/])'
      - pattern: >-
          (?x) (?: :// (?:[^\s/@]*@)?
                 | (?<![\w-]) -h \s+ ["']?
                 | (?<![\w-]) --[\w.-]*?(?:host|addr|address|endpoint|server) [=\s]+ ["']?
                 | (?:_HOST|_ADDR|_ADDRESS|_ENDPOINT) \s*[=:]\s* ["']? )
               \K [a-z0-9][a-z0-9.-]*+ (?::\d+)?+ (?![\w$@{]|:\S)
      - pattern: '(?<![\w.}$-])(?:[a-z0-9-]+\.){2,3}svc(?:\.cluster\.local)?(?::\d+)?(?![\w-]|\.\w)'

  Address:
    in: Authority
    pattern: >-
      (?x) ^ (?:[a-z0-9-]+\.(?=[a-z0-9-]+\.[a-z0-9-]+\.svc\b))? (?<name>[a-z0-9-]+)
      (?: \.(?<namespace>[a-z0-9-]+)\.svc(?:\.cluster(?:\.local\.?)?)? | \.(?<domain>[a-z0-9-]+) )? (?::(?<port>\d+))? $
    attributes:
      name: {}
      namespace: {fallback: Resource.namespace}
      # The second of two labels: a namespace, or the end of a domain such as example.com.
      domain: {}
      port: {type: integer}

definitions:
  Mount:
    # A file for `kubectl patch` shows only a part of the pod.
    isNewInPatchFile(): >-
      self.name@pre = null and self.enclosing(File).name.matches('(.*[._-])?patch[._-].*')
      and self.enclosing(Resource).nested(Selector)->isEmpty()
  ServicePort:
    pods(): self.enclosing(Resource).nested(Selector).pods
    podsMayHideTarget(): self.pods().nested(ContainerPort)->isEmpty() or self.targetNumber@pre = null and self.pods()->exists(partial)
    podsShowTarget(): >-
      self.pods().nested(ProbePort)->exists(number = self.targetNumber)
      or self.pods().nested(Reference).configMaps.nested(ConfiguredPort)->exists(number = self.targetNumber)
    # That is controller-runtime's port.
    targetsWebhookServer(): self.targetNumber = 9443 and self.enclosing(Resource).name.matches('.*webhook.*')
  Resource:
    # Its group has a dot, and is none of those that the API server itself serves.
    isCustom(): self.group.matches('.*\..*') and not self.group.matches('(?!gateway\.|autoscaling\.).*\.k8s\.io')
  Reference:
    namesWorkload(): Set{'Deployment', 'StatefulSet', 'ReplicaSet', 'ReplicationController', 'DaemonSet'}->includes(self.kind)
    namesClusterKind(): self.kind.matches('Cluster.+|.*Class|PersistentVolume|ValidatingAdmissionPolicy')
    namesCoreKind(): Set{'ConfigMap', 'Secret', 'ServiceAccount', 'PersistentVolumeClaim', 'Service', 'Role'}->includes(self.kind)
    namesOtherKind(): >-
      not (self.namesCoreKind() or self.namesWorkload() or self.namesClusterKind()) or self.kind = 'Service' and self.group <> ''

links:
  configmap-ref:
    <<: &namespaced
      from: Reference
      to: Resource
      match: {name: name, kind: kind}
      agree: {namespace: namespace, group: group}
      many: true
      optional: self.optional or self.isInReleaseNamespace()
      unresolved: {new: warning}
      here: {near-miss: true}
      message: the {self.kind} "{self.name}" is not defined
    when: self.kind = 'ConfigMap' and not self.isGrantedInSomeNamespaces()
    as: configMaps
    reason: A pod whose ConfigMap is missing does not start.
  secret-ref:
    <<: *namespaced
    when: self.kind = 'Secret' and not self.isGrantedInSomeNamespaces()
    as: secrets
    here: {near-miss: true, habit: 5}
    unresolved: &outside {new: ignore, deleted: warning, redirected: warning}
    reason: A pod whose Secret is missing does not start. Most Secrets live outside the repository, so only a rename is an error.
  service-account-ref:
    <<: *namespaced
    when: self.kind = 'ServiceAccount' and self.name <> 'default'
    optional: self.optional or self.isInReleaseNamespace() or self.isNewSubjectOfOtherProject()
    as: accounts
    thin: self.isOneOfSeveralSubjects() and self.isUnchanged() and self.accounts->isEmpty()
    reason: No pod is created for a missing ServiceAccount, and a binding to one grants nothing.
  claim-ref:
    <<: *namespaced
    when: self.kind = 'PersistentVolumeClaim'
    optional: self.optional or self.isInReleaseNamespace() or self.isHiddenByClaimTemplate()
    as: claims
    inverse: claimUsers
    thin: self.mayNameComputedClaim() or self.isOneOfJobsClaims()
    reason: A pod whose claim is missing stays pending.
  service-ref:
    <<: *namespaced
    when: self.kind = 'Service' and (self.group = null or self.group = '') and self.name <> 'kubernetes'
    target: self.group = ''
    optional: self.optional or self.isInOtherInstallersNamespace() or self.takesBackendFromAnnotation()
    as: services
    thin: self.mayMakeWayForChart()
    reason: A route or webhook whose Service is missing answers with errors.
  role-ref:
    <<: *namespaced
    when: self.kind = 'Role' and self.name <> 'extension-apiserver-authentication-reader' and not self.namesKindThatChanged()
    optional: self.optional or self.isInOtherInstallersNamespace()
    reason: A binding to a missing Role grants nothing.
  workload-ref:
    <<: *namespaced
    when: self.namesWorkload()
    optional: self.optional or self.isInOtherInstallersNamespace()
    inverse: scalers
    reason: An autoscaler whose workload is missing scales nothing.
  cluster-ref:
    <<: *namespaced
    when: self.namesClusterKind()
    as: clusterObjects
    inverse: clusterUsers
    optional: self.optional or self.name = '' or self.onlyPairsVolumeAndClaim() or self.pinsExistingClaim()
    agree: {group: group}
    units: cross
    unresolved: *outside
    here: {near-miss: true, habit: 3}
    reason: Classes, volumes and cluster roles are named without a namespace. Many come with the cluster, so only a rename is an error.
  resource-ref:
    <<: *namespaced
    when: self.namesOtherKind() and not self.namesKindThatChanged()
    # Traefik's name@provider is no resource.
    optional: self.optional or self.name = '' or self.name.indexOf('@') > 0
    units: cross
    as: resources
    reason: A custom resource that names a missing one is never reconciled.
  reference-release:
    {from: Reference, to: Release, agree: {namespace: namespace}, guess: folder, check: false, as: releases, many: true}
  namespace-ref:
    from: NamespaceName
    to: Resource
    match: {name: name}
    # A Namespace that a kustomization names often has a dummy for its own name. kubebuilder's is `system`.
    when: self.name.matches('(?!(?:not-?used|unused|placeholder|dummy|(?:change|replace)-?me|system)$)[a-z0-9-]+')
    target: self.kind = 'Namespace' and self.name.matches('(?!(?:not-?used|unused|placeholder|dummy|(?:change|replace)-?me|system)$)[a-z0-9-]+')
    optional: self.namesakes->notEmpty()
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    here: {kind: Namespace}
    message: the Namespace "{self.name}" is not defined
    reason: Nothing can be created in a Namespace that does not exist.

  key-ref:
    from: KeyReference
    to: DataKey
    match: {name: name}
    within: >-
      Sequence{self.enclosing(Reference).configMaps, self.enclosing(Reference).secrets}
    optional: >-
      let source = self.enclosing(Reference) in
      source.optional or Sequence{source.configMaps, source.secrets}->exists(moreKeys <> null)
      or source.secrets.nested(TokenRequest)->notEmpty()
    unresolved: {new: warning}
    message: the {self.enclosing(Reference).kind} "{self.enclosing(Reference).name}" has no key "{self.name}"
    reason: A container that reads a missing key does not start.
  volume-mount:
    from: Mount
    to: Volume
    match: {name: name}
    within: Pod
    optional: self.enclosing(Pod).partial or self.enclosing(Container).image = null or self.isNewInPatchFile()
    as: volumes
    many: true
    message: container "{self.enclosing(Container).name}" mounts the volume "{self.name}", which its pod does not have
    reason: The API server refuses a pod that mounts a volume it does not declare.
  sub-path:
    from: Mount
    to: DataKey
    match: {subPath: name}
    when: self.volumes.nested(KeyReference)->isEmpty()
    within: Sequence{self.volumes.nested(Reference).configMaps, self.volumes.nested(Reference).secrets}
    optional: self.volumes.nested(Reference)->exists(optional or Sequence{configMaps, secrets}->exists(moreKeys <> null))
    unresolved: {new: warning, deleted: warning, redirected: warning}
    message: the volume "{self.name}" has no file "{self.subPath}"
    reason: A subPath that names no key mounts an empty folder in place of the file.
  sub-path-item:
    from: Mount
    to: KeyReference
    match: {subPath: file}
    within: self.volumes
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: the volume "{self.name}" has no file "{self.subPath}"
    reason: A subPath that names none of a volume's items mounts an empty folder in place of the file.

  workload-selector:
    from: Selector
    to: Pod
    when: self.selects = 'own'
    select: &labels {terms: Term, labels: Label}
    within: Resource
    # Without an image it is a patch, and the labels are in what it patches.
    optional: self.enclosing(Resource).nested(Container)->exists(image = null)
    unresolved: {new: warning}
    message: the selector of {self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" does not match its own pods
    reason: The API server refuses a workload whose selector does not match its template's labels.
  pod-selector:
    <<: &selector
      from: Selector
      to: Pod
      select: *labels
      # Controllers add these labels, so no template shows them.
      optional: >-
        self.optional or self.nested(Term)->exists(key.matches(
        '(statefulset|apps|batch)\.kubernetes\.io/.*|job-name|controller-uid|controller-revision-hash|.*pod-template-hash'))
      unresolved: {new: ignore, deleted: warning}
      message: '{self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" selects no pod'
    when: self.selects = 'pods'
    agree: {namespace: namespace}
    as: pods
    reason: A Service that selects no pod drops its traffic, and a policy that selects none stops applying.
  peer-selector:
    <<: *selector
    when: self.selects = 'anywhere'
    agree: {searchedNamespace: namespace}
    as: podsAnywhere
    reason: A policy or a monitor that names pods in other namespaces loses them when their labels change.
  namespace-selector:
    from: Selector
    to: Resource
    when: self.selects = 'namespaces'
    select: *labels
    target: self.kind = 'Namespace'
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: NetworkPolicy "{self.enclosing(Resource).name}" selects no Namespace
    reason: A policy that selects a Namespace by an old name or label blocks its traffic.

  service-target-port:
    from: ServicePort
    to: ContainerPort
    when: not self.enclosing(Resource).nested(Selector).pods.nested(ListenPort)->exists(number = self.targetNumber and declared->isEmpty())
    match: {targetNumber: number}
    agree: {protocol: protocol}
    within: &selected self.enclosing(Resource).nested(Selector).pods
    unresolved: {new: warning, deleted: warning}
    # A pod need not declare the ports that it listens on.
    optional: self.podsMayHideTarget() or self.podsShowTarget() or self.targetsWebhookServer()
    message: Service "{self.enclosing(Resource).name}" sends traffic to port {self.targetNumber}, which no pod of it opens
    reason: Traffic to a port that no pod listens on is refused.
  service-target-port-name:
    from: ServicePort
    to: ContainerPort
    match: {targetName: name}
    within: *selected
    unresolved: {new: warning}
    here: &beside {nature: true}
    message: Service "{self.enclosing(Resource).name}" sends traffic to the port "{self.targetName}", which no pod of it names
    reason: A Service has no endpoints for a port name that its pods do not declare.
  probe-port:
    from: ProbePort
    to: ContainerPort
    when: not self.enclosing(Container).nested(ListenPort)->exists(number = self.number and declared->isEmpty())
    match: {number: number}
    within: Container
    unresolved: {new: ignore, deleted: ignore, redirected: warning}
    message: container "{self.enclosing(Container).name}" is probed on port {self.number}, which it does not open
    reason: A probe of a closed port restarts the container or keeps it unready.
  probe-port-name:
    from: ProbePort
    to: ContainerPort
    match: {name: name}
    within: Container
    optional: self.enclosing(Pod).partial or self.enclosing(Container).image = null
    message: container "{self.enclosing(Container).name}" is probed on the port "{self.name}", which it does not name
    reason: A probe of a port name that the container does not declare always fails.
  policy-port:
    from: PolicyPort
    to: ContainerPort
    when: >-
      not self.enclosing(Resource).nested(Selector)->select(s | s.enclosing(Peer) = null).pods.nested(ListenPort)
        ->exists(number = self.number and declared->isEmpty())
    match: {number: number}
    within: &policed self.enclosing(Resource).nested(Selector)->select(s | s.enclosing(Peer) = null).pods
    unresolved: {new: ignore, deleted: ignore, redirected: ignore}
    message: NetworkPolicy "{self.enclosing(Resource).name}" admits port {self.number}, which its pods do not open
    reason: A policy that admits the old port blocks the new one.
  policy-port-name:
    from: PolicyPort
    to: ContainerPort
    match: {name: name}
    within: *policed
    unresolved: *outside
    message: NetworkPolicy "{self.enclosing(Resource).name}" admits the port "{self.name}", which its pods do not name
    reason: A policy that admits a port name which no pod declares blocks the traffic.
  backend-port:
    from: BackendPort
    to: ServicePort
    match: {number: port}
    within: self.enclosing(Reference).services
    optional: &external self.enclosing(Reference).services.nested(ServicePort)->isEmpty()
    unresolved: {new: warning}
    here: *beside
    message: Service "{self.enclosing(Reference).name}" has no port {self.number}
    reason: A route to a port that its Service does not have answers with errors.
  backend-port-name:
    from: BackendPort
    to: ServicePort
    # AWS's load balancer controller then takes the backend from an annotation.
    when: self.name <> 'use-annotation'
    match: {name: name}
    within: self.enclosing(Reference).services
    optional: *external
    unresolved: {new: warning}
    here: *beside
    message: Service "{self.enclosing(Reference).name}" has no port "{self.name}"
    reason: A route to a port name that its Service does not have answers with errors.

  service-address:
    <<: &address
      from: Address
      to: Resource
      target: self.kind = 'Service' and self.group = '' and self.name <> 'kubernetes'
      many: true
      unresolved: {new: ignore, deleted: warning, redirected: ignore}
      here: {kind: Service}
      message: no Service answers to the host "{self.name}"
    when: self.domain = null
    match: {name: name}
    agree: {namespace: namespace}
    as: services
    reason: A client that still calls the old name of a Service cannot resolve it.
  service-address-short:
    <<: *address
    match: {name: name, domain: namespace}
    as: shortServices
    reason: A client that still calls the old name.namespace of a Service cannot resolve it.
  service-address-port:
    from: Address
    to: ServicePort
    match: {port: port}
    within: Sequence{self.services, self.shortServices}
    # A headless Service does not translate ports.
    target: self.clusterIP = null or self.clusterIP <> 'None' or self.targetName <> null or self.port = self.targetNumber
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: Service "{self.name}" has no port {self.port}
    reason: A client that still calls the old port of a Service times out.
