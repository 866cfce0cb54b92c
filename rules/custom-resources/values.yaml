# What custom resources and the values of charts spell as Kubernetes' own kinds do.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # A part that lists volumes beside their mounts, for a pod that an operator or a chart makes.
  VolumeSection:
    noun: list of volumes
    where: self.volumes <> null and self.volumeMounts <> null or self.extraVolumes <> null and self.extraVolumeMounts <> null
    in: Resource
    when: self.isCustom()
    at: spec.**
  SectionVolume:
    noun: volume
    in: VolumeSection
    at: '{volumes,extraVolumes}[]'
    key: name
    attributes:
      name: {}
  SectionMount:
    noun: mount
    in: VolumeSection
    at: '{volumeMounts,extraVolumeMounts}[]'
    attributes:
      name: {}

  # The class that an ingress controller's chart makes, and its uses.
  ReleasedClass:
    noun: class
    in: Resource
    when: &release self.kind = 'HelmRelease'
    at: spec.values.controller
    where: self.ingressClassResource.name <> null
    attributes:
      name: {path: ingressClassResource.name}
  ClassName:
    in: Resource
    attributes:
      name: {path: .}
    places:
      - {when: self.kind = 'Ingress', at: spec.ingressClassName}
      - {when: *release, at: ['spec.values.**.ingressClassName', 'spec.values.**.ingress.className', 'spec.values.ingress.*.className']}
      - {when: *release, at: 'spec.values.{args,extraArgs}[]', pattern: &flag '^--ingress-class=(?<name>[a-z0-9.-]+)$'}
      - {in: Setting, pattern: *flag}

extend:
  Reference:
    in: Resource
    when: self.kind = 'Ingress'
    places:
      # GKE
      - at: metadata.annotations."networking.gke.io/managed-certificates"
        pattern: '(?<name>[a-z0-9.-]+)'
        set: {kind: ManagedCertificate}
      - {at: 'metadata.annotations."networking.gke.io/v1beta1.FrontendConfig"', paths: {name: .}, set: {kind: FrontendConfig}}
      - when: self.kind = 'Service'
        at: metadata.annotations.{"cloud.google.com/backend-config","beta.cloud.google.com/backend-config"}
        pattern: ':\s*"\K(?<name>[a-z0-9.-]+)(?=")'
        set: {kind: BackendConfig}

links:
  section-mount:
    from: SectionMount
    to: SectionVolume
    match: {name: name}
    within: VolumeSection
    # The operator or the chart has volumes of its own.
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: this mounts the volume "{self.name}", which the list beside it does not have
    reason: The pod that is made from these settings is refused when it mounts a volume that it does not declare.
  released-class:
    from: ClassName
    to: ReleasedClass
    match: {name: name}
    units: cross
    optional: true
    message: no release makes the IngressClass "{self.name}" any more
    reason: No controller serves an Ingress that still has the old name of its class.
