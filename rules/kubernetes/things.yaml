# What people call the things of this pack, as in `knockon refs secret/login`.
version: 1

things:
  - type: Resource
    kind-from: kind
    name: name
    namespace: namespace
    aliases:
      {cm: ConfigMap, svc: Service, sa: ServiceAccount, pvc: PersistentVolumeClaim, pv: PersistentVolume, ns: Namespace,
       po: Pod, deploy: Deployment, sts: StatefulSet, ds: DaemonSet, rs: ReplicaSet, rc: ReplicationController,
       cj: CronJob, ing: Ingress, netpol: NetworkPolicy, hpa: HorizontalPodAutoscaler, pdb: PodDisruptionBudget,
       quota: ResourceQuota, limits: LimitRange, sc: StorageClass, pc: PriorityClass, ep: Endpoints,
       crd: CustomResourceDefinition, crds: CustomResourceDefinition, hr: HelmRelease, ks: Kustomization,
       es: ExternalSecret, cert: Certificate, app: Application, gtw: Gateway, vs: VirtualService, dr: DestinationRule}
    valid:
      - when: self.kind = 'Service' and self.group = ''
        pattern: '^[a-z](?:[-a-z0-9]{0,61}[a-z0-9])?$'
        expected: up to 63 lower-case letters, digits and dashes, from a letter to a letter or digit
      - &label-name
        when: self.kind = 'Namespace'
        pattern: '^[a-z0-9](?:[-a-z0-9]{0,61}[a-z0-9])?$'
        expected: up to 63 lower-case letters, digits and dashes, with no dash at an end
      - when: self.group = 'rbac.authorization.k8s.io'
        pattern: '^(?!\.\.?$)[^/%]+$'
        expected: any text without a slash or a percent sign
      # Tools that only borrow the look of a manifest have groups of their own, and other rules.
      - when: self.group.matches('[a-z]*|.*\.(k8s\.io|fluxcd\.io|coreos\.com)|argoproj\.io|cert-manager\.io|external-secrets\.io')
        pattern: '^(?=.{1,253}$)(?<word>[a-z0-9](?:[-a-z0-9]*[a-z0-9])?)(?:\.(?&word))*$'
        expected: up to 253 lower-case letters, digits, dashes and dots, with a letter or digit at each end
  - {type: ServingCertificate, kind: Secret, name: name, made: true}
  - {type: Delivery, kind-from: kind, name: name, made: true, aliases: {cm: ConfigMap}}
  - {type: Container, kind: container, name: name, minor: true, valid: &inner-name {<<: *label-name, when: 'true'}}
  - {type: Volume, kind: volume, name: name, minor: true, valid: *inner-name}
  - {type: DataKey, kind: key, name: name, minor: true, interface: true,
     valid: {pattern: '^[-.\w]{1,253}$', expected: 'up to 253 letters, digits, dashes, dots and underscores'}}
  - {type: ContainerPort, kind: port, name: name, minor: true,
     valid: {pattern: '^(?=.{1,15}$)(?=.*[a-z])[a-z0-9]+(?:-[a-z0-9]+)*$', expected: 'up to 15 lower-case letters, digits and single dashes'}}
  - {type: ServicePort, kind: port, name: name, minor: true, valid: *inner-name}
  - {type: ContainerVariable, kind: variable, name: name, minor: true, interface: true, aliases: {env: variable}}
