# What people call the things of this pack, as in `knockon refs secret/login`.
#
# `unused`, which only packs have, says which of them `knockon unused` may list when no link and no text names them:
#   when, where         conditions over the entity and over its YAML
#   reason              the heading that they are listed under
#   beside              one of these must be deployed with it, in its namespace, and its units must be wholly in view
#   unseen-readers      none of these may be in its namespace; their `namespace` is one more that they reach
#   except-namespaces   where such readers are without being in the repository
#   labels              the keys by which something may select it, unless they match `plain-labels`
#   read-unnamed        an expression that reads all things of the kind
#   local               only its own file can name it, and the files that name that one
#   listed-by           for files and folders: the layer that leaves them out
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
    awaited: spec.dependsOn[]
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
    unused:
      - &unnamed
        # People read the token of an account.
        when: Set{'ConfigMap', 'Secret'}->includes(self.kind) and self.nested(TokenRequest)->isEmpty()
        # A generator leaves the hash off a name for something that kustomize cannot see.
        where: >-
          if self.kind <> null then self.kind <> 'Certificate'
          else self.options.disableNameSuffixHash = null or self.options.disableNameSuffixHash = false endif
        reason: No workload or other resource names these
        beside: {type: Pod}
        # The cluster's own programs run there, and read by names that are in their code.
        except-namespaces: '^(?:(?:kube|openshift)-.*|flux-system|argocd)$'
        unseen-readers:
          - &release {type: Release, namespace: namespace}
          - &operand {type: Operand}
          - &placeholder {type: Reference, when: self.name = null}
          # A pod with these rights may fetch any by a name that is in its code.
          - {type: Resource, when: self.kind.endsWith('RoleBinding'), where: self.roleRef.kind = 'ClusterRole'}
          - type: Resource
            when: self.kind = 'Role'
            where: self.rules->exists(rule | rule.resources->exists(resource | resource.matches('configmaps|secrets|\\*')))
        labels:
          - '{metadata,options}.{labels,annotations}.*'
          - spec.template.metadata.{labels,annotations}.*
          - spec.target.template.metadata.{labels,annotations}.*
          - ../../generatorOptions.{labels,annotations}.*
          - ../../commonAnnotations.*
        plain-labels: >-
          (?x) ^ (?: app | name | env(ironment)? | tier | team | owner | version | description
                   | (app\.kubernetes\.io|kubectl\.kubernetes\.io|kustomize\.toolkit\.fluxcd\.io|sealedsecrets\.bitnami\.com) / .*
                   | argocd\.argoproj\.io/sync-.* ) $
      # A StatefulSet takes the claim data-db-0 by itself.
      - <<: *unnamed
        when: self.kind = 'PersistentVolumeClaim' and not self.name.matches('.+-.+-\\d+')
        unseen-readers: [*release, *operand, *placeholder]
      - <<: *unnamed
        when: self.kind = 'ServiceAccount' and self.name <> 'default'
        unseen-readers: [*release, *operand, *placeholder]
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
