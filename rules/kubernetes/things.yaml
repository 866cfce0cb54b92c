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
  - {type: ServingCertificate, kind: Secret, name: name, made: true}
  - {type: Delivery, kind-from: kind, name: name, made: true, aliases: {cm: ConfigMap}}
  - {type: Container, kind: container, name: name, minor: true}
  - {type: Volume, kind: volume, name: name, minor: true}
  - {type: DataKey, kind: key, name: name, minor: true}
  - {type: ContainerPort, kind: port, name: name, minor: true}
  - {type: ServicePort, kind: port, name: name, minor: true}
  - {type: ContainerVariable, kind: variable, name: name, minor: true, aliases: {env: variable}}
