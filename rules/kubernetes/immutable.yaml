# Changes that the API server refuses for an object that exists, or that leave data behind. The fields are those of
# the update validations in Kubernetes 1.35. All of these are warnings, since the object may not be deployed yet.
version: 1
placeholders: ['ENC[']

types:
  # A sign that the tool which deploys the object deletes it and makes it anew.
  Recreation:
    noun: replacement setting
    in: Resource
    when: >-
      Set{'Deployment', 'DaemonSet', 'ReplicaSet', 'StatefulSet', 'Job', 'PersistentVolumeClaim', 'PersistentVolume',
      'RoleBinding', 'ClusterRoleBinding', 'ConfigMap', 'Secret', 'Service', 'StorageClass', 'PriorityClass',
      'IngressClass'}->includes(self.kind)
    places:
      - at: 'metadata.{annotations,labels}."kustomize.toolkit.fluxcd.io/force"'
        where: self.toLowerCase() = 'enabled'
      - at: metadata.annotations."argocd.argoproj.io/sync-options"
        where: self.matches('(?s).*\bForce=true.*')
      - at: [metadata.annotations."argocd.argoproj.io/hook", metadata.annotations."helm.sh/hook"]
      - at: [metadata.annotations."kapp.k14s.io/update-strategy", metadata.annotations."kapp.k14s.io/versioned"]
      - at: spec.ttlSecondsAfterFinished

  # The same for all that a unit deploys. The pack kustomize gives it its places.
  UnitRecreation:
    noun: replacement setting
    attributes:
      anywhere: {path: null}
    places: []

  # One immutable field. It stands for the whole object, so that it is there in both revisions even if the field is not.
  ImmutableField:
    in: Resource
    key: field
    attributes: &field
      field: {path: null, fixed: true}
      # Without any value it is a fragment, or the cluster chose the value.
      mayBeLeftOut: {type: boolean, path: null, default: true}
      isLocked: {type: boolean, path: null, default: true}
      advice: {path: null, default: delete and recreate it}
    places:
      - {when: "Set{'Deployment', 'DaemonSet', 'ReplicaSet'}->includes(self.kind) and self.group = 'apps'", set: {field: selector}}
      - when: &stateful self.kind = 'StatefulSet' and self.group = 'apps'
        set: {field: selector}
      - {when: *stateful, set: {field: serviceName, advice: &orphan delete it with --cascade=orphan and apply it again}}
      - {when: *stateful, set: {field: podManagementPolicy, mayBeLeftOut: false, advice: *orphan}}
      - when: *stateful
        set:
          field: volumeClaimTemplates
          mayBeLeftOut: false
          advice: delete it with --cascade=orphan and apply it again; its existing claims stay as they are
      - when: &claim self.kind = 'PersistentVolumeClaim'
        set: {field: storageClassName, advice: &migrate copy its data to a new claim}
      - {when: *claim, set: {field: accessModes, advice: *migrate}}
      - {when: *claim, set: {field: volumeName, advice: *migrate}}
      - {when: *claim, set: {field: volumeMode, mayBeLeftOut: false, advice: *migrate}}
      - {when: self.kind = 'PersistentVolume', set: {field: volume source}}
      - {when: "Set{'RoleBinding', 'ClusterRoleBinding'}->includes(self.kind)", set: {field: roleRef}}
      - when: self.kind = 'ConfigMap' or self.kind = 'Secret'
        where: self.immutable <> null
        paths: {isLocked: immutable}
        set: {field: data, advice: 'give it a new name, or delete and recreate it'}
      - {when: self.kind = 'PersistentVolume', set: {field: controllerExpandSecretRef}}
      - {when: self.kind = 'Secret', where: self.kind = 'Secret', set: {field: type}}
      - {when: self.kind = 'Service' and self.group = '', where: self.spec.externalName = null, set: {field: clusterIP}}
      - {when: self.kind = 'StorageClass', set: {field: storage settings}}
      - {when: self.kind = 'PriorityClass', set: {field: value}}
      - {when: self.kind = 'IngressClass', set: {field: controller}}

  # It has a rule of its own, because some teams always delete their Jobs first.
  JobTemplate:
    in: Resource
    # A suspended Job may still be given other labels, nodes and resources.
    # One among scripts or in a scaffold is run or copied afresh.
    when: >-
      self.kind = 'Job' and self.group = 'batch'
      and not self.enclosing(File).folder.matches('(.*/)?(scripts|hack|templates?|skeleton)(/.*)?')
    where: self.spec.suspend = null or self.spec.suspend = false
    key: field
    set: {advice: 'give it a new name, or delete and recreate it'}
    attributes: *field
    places:
      - {set: {field: template}}
      # An indexed Job may change it together with its parallelism.
      - {where: self.spec.completionMode = null or self.spec.completionMode <> 'Indexed', set: {field: completions}}

  # A value inside an immutable field. One that only spells out the default is left out.
  ImmutableValue:
    in: ImmutableField
    attributes:
      value: {path: .}
      key: {path: $key}
      # The cluster would not have chosen it, so to add it is to change the field.
      isNeverImplied: {type: boolean, path: null, default: false}
    where: self.size() >= 0
    places:
      - {when: self.field = 'selector', at: spec.selector.**}
      - {when: self.field = 'serviceName', at: spec.serviceName}
      - {when: self.field = 'podManagementPolicy', at: spec.podManagementPolicy, where: self <> 'OrderedReady'}
      - when: self.field = 'volumeClaimTemplates'
        at: 'spec.volumeClaimTemplates[].{metadata,spec}.**'
        where: self <> 'Filesystem'
      - {when: self.field = 'storageClassName', at: spec.storageClassName}
      - {when: self.field = 'accessModes', at: 'spec.accessModes[]'}
      - {when: self.field = 'volumeName', at: spec.volumeName}
      - {when: self.field = 'volumeMode', at: spec.volumeMode, where: self <> 'Filesystem'}
      - {when: self.field = 'volume source', at: 'spec.{csi,nfs,hostPath,local,iscsi,fc}.**', where: self <> '' and self <> 'false',
         except: /controllerExpandSecretRef/}
      - {when: self.field = 'controllerExpandSecretRef', at: spec.csi.controllerExpandSecretRef.*}
      - {when: self.field = 'roleRef', at: 'roleRef.{kind,name}'}
      - {when: self.field = 'data', at: ['{data,binaryData,stringData}.*', immutable]}
      - {when: self.field = 'type', at: type, where: self <> 'Opaque', set: {isNeverImplied: true}}
      - {when: self.field = 'type', at: type}
      - {when: self.field = 'clusterIP', at: spec.clusterIP, where: self = 'None', set: {isNeverImplied: true}}
      - {when: self.field = 'clusterIP', at: spec.clusterIP, where: self <> ''}
      - when: self.field = 'storage settings'
        at: ['{provisioner,reclaimPolicy,volumeBindingMode}', parameters.*]
        where: self <> 'Delete' and self <> 'Immediate'
      - {when: self.field = 'value', at: value}
      - {when: self.field = 'controller', at: spec.controller}
      - {in: JobTemplate, when: self.field = 'template', at: 'spec.template.**'}
      - {in: JobTemplate, when: self.field = 'completions', at: spec.completions, where: self <> '1', set: {isNeverImplied: true}}
      - {in: JobTemplate, when: self.field = 'completions', at: spec.completions}

  # What gives a workload its storage, by the name of the object.
  StorageClaim:
    noun: claim
    in: Resource
    attributes:
      size: {path: resources.requests.storage, type: quantity}
      source: {path: dataSource.name}
      origin: {path: dataSourceRef.name, fallback: source}
      volume: {path: volumeName, fallback: origin}
      name: {path: null, fallback: Resource.name, deployed: true}
      namespace: {path: null, fallback: Resource.namespace, deployed: true}
    places:
      - {when: *claim, at: spec}
      - {when: *stateful, at: 'spec.volumeClaimTemplates[0].spec', paths: {size: null}}

definitions:
  Resource:
    keepsItsName(): >-
      self.name = self.name@pre and (self.namespace = null or self.namespace@pre = null or self.namespace = self.namespace@pre)
    isRecreated(): self.nested(Recreation)->notEmpty() or self.enclosing(File).recreations->notEmpty()
    # What only Jobs use is their scratch space, and a new name is how they start afresh.
    isScratchSpace(): self.claimUsers->notEmpty() and self.claimUsers->forAll(user | user.enclosing(Resource).kind = 'Job')
  ImmutableValue:
    # A value that becomes a variable, or stops being one, most likely stays what it is.
    tradesWithVariable(): >-
      self.value <> null and self.value@pre <> null and (self.value.indexOf('${') > 0 xor self.value@pre.indexOf('${') > 0)
    isAsItWas(): self.key = self.key@pre and (self.value = self.value@pre or self.tradesWithVariable())

links:
  unit-recreation:
    {from: File, to: UnitRecreation, agree: {folder: anywhere}, guess: never, check: false, as: recreations, many: true}

constraints:
  immutable-field:
    <<: &immutable
      severity: warning
      inv: >-
        let now = self.nested(ImmutableValue), before = self.nested@pre(ImmutableValue) in
        let isLeftOut = self.mayBeLeftOut and (now->isEmpty() or before->isEmpty() and not now->exists(isNeverImplied)) in
        self.isLocked@pre and self.enclosing(Resource).keepsItsName() and not isLeftOut
        implies now->size() = before->size() and now->forAll(own | before->includes(own) and own.isAsItWas())
          or self.enclosing(Resource).isRecreated()
      message: >-
        the {self.field} of {self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" cannot be changed once it
        exists; {self.advice}
    context: ImmutableField
    reason: The API server refuses to update an immutable field, so the change is not deployed until the object is replaced.
  immutable-job:
    <<: *immutable
    context: JobTemplate
    reason: The API server refuses a new template for a Job that still exists, even one that has finished.
  claim-shrinks:
    context: StorageClaim
    severity: warning
    inv: self.name = self.name@pre and (self.namespace = null or self.namespace = self.namespace@pre) implies self.size >= self.size@pre
    message: >-
      the claim "{self.enclosing(Resource).name}" cannot shrink from {self.size@pre} once it exists; copy its data to a
      new claim
    reason: The API server refuses a claim that asks for less than its volume has.
  claim-renamed:
    context: StorageClaim
    severity: warning
    inv: >-
      self.volume = null and not self.enclosing(Resource).isScratchSpace()
      implies self.name = self.name@pre and self.namespace = self.namespace@pre
    message: >-
      {self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" gets new, empty storage under its new name or
      namespace; move the data of "{self.enclosing(Resource).name@pre}" first
    reason: A claim is known by its name, and the data of the old one is left behind or pruned with it.
