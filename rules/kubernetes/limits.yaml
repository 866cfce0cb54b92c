# Numbers that must fit: requests, limits, ranges, quotas and budgets.
version: 1
placeholders: ['${', '{{', '$(', 'ENC[']

types:
  Resources:
    in: Container
    at: resources
    attributes:
      namespace: {path: null, fallback: Resource.namespace}
      cpuRequest: {path: requests.cpu, type: quantity, min: 10m}
      cpuLimit: {path: limits.cpu, type: quantity, min: 10m}
      memoryRequest: {path: requests.memory, type: quantity, min: 16Mi}
      memoryLimit: {path: limits.memory, type: quantity, min: 16Mi}

  Autoscaler:
    in: Resource
    when: self.kind = 'HorizontalPodAutoscaler'
    at: spec
    attributes:
      minReplicas: {type: integer, min: 1}
      maxReplicas: {type: integer}

  Budget:
    noun: disruption budget
    in: Resource
    when: self.kind = 'PodDisruptionBudget'
    at: spec
    attributes:
      minAvailable: {type: integer, min: 1}
      minAvailablePercent: {path: minAvailable, pattern: '^\d+(?=%$)', type: integer}

  Range:
    noun: limit range
    in: Resource
    when: self.kind = 'LimitRange'
    at: spec.limits[]
    where: self.type = 'Container'
    attributes:
      namespace: {path: null, fallback: Resource.namespace}
      minCpu: {path: min.cpu, type: quantity}
      maxCpu: {path: max.cpu, type: quantity}
      minMemory: {path: min.memory, type: quantity}
      maxMemory: {path: max.memory, type: quantity}

  Quota:
    in: Resource
    when: self.kind = 'ResourceQuota'
    at: spec
    where: self.scopes = null and self.scopeSelector = null
    attributes:
      namespace: {path: null, fallback: Resource.namespace}
      cpu: {path: hard.cpu, type: quantity}
      memory: {path: hard.memory, type: quantity}
      cpuRequests: {path: 'hard."requests.cpu"', type: quantity, fallback: cpu}
      memoryRequests: {path: 'hard."requests.memory"', type: quantity, fallback: memory}
      cpuLimits: {path: 'hard."limits.cpu"', type: quantity}
      memoryLimits: {path: 'hard."limits.memory"', type: quantity}
      pods: {path: hard.pods, type: integer}

definitions:
  Budget:
    owners(): self.enclosing(Resource).nested(Selector).pods.enclosing(Resource)
    replicas(): self.owners().nested(Workload).replicas->sum()
  Quota:
    workloads(): Set{self.neighbours, self.tenants}
  Workload:
    resources(): self.enclosing(Resource).nested(Container)->reject(passing).nested(Resources)

links:
  # An omitted namespace is unknown, so only what is deployed beside a quota or a range is taken to be under it.
  workload-quota:
    {from: Workload, to: Quota, agree: {namespace: namespace}, guess: folder, check: false, inverse: neighbours}
  workload-namespace-quota:
    {from: Workload, to: Quota, match: {namespace: namespace}, check: false, inverse: tenants}
  container-range:
    {from: Resources, to: Range, agree: {namespace: namespace}, guess: folder, check: false, as: near, many: true}
  container-namespace-range:
    {from: Resources, to: Range, match: {namespace: namespace}, check: false, as: ranges, many: true}

constraints:
  cpu-request:
    context: Resources
    inv: self.cpuRequest <= self.cpuLimit
    leaders: [self.cpuLimit]
    followers: [self.cpuRequest]
    message: container "{self.enclosing(Container).name}" requests {self.cpuRequest} CPU, more than its limit of {self.cpuLimit}
    reason: The API server refuses a request above its limit.
  memory-request:
    context: Resources
    inv: self.memoryRequest <= self.memoryLimit
    leaders: [self.memoryLimit]
    followers: [self.memoryRequest]
    message: container "{self.enclosing(Container).name}" requests {self.memoryRequest} of memory, more than its limit of {self.memoryLimit}
    reason: The API server refuses a request above its limit.
  autoscaler-range:
    context: Autoscaler
    inv: self.minReplicas <= self.maxReplicas
    leaders: [self.maxReplicas]
    followers: [self.minReplicas]
    message: autoscaler "{self.enclosing(Resource).name}" has minReplicas {self.minReplicas} above maxReplicas {self.maxReplicas}
    reason: The API server refuses an autoscaler whose minimum is above its maximum.
  disruption-budget:
    context: Budget
    inv: self.replicas() > 0 and self.owners().scalers->isEmpty() implies self.minAvailable <= self.replicas()
    leaders: [self.owners().nested(Workload)]
    followers: [self.minAvailable]
    bounds:
      - inv: >-
          let replicas = self.replicas() in self.owners().scalers->isEmpty()
          implies self.minAvailable < replicas and self.minAvailablePercent * replicas <= 100 * (replicas - 1)
        reason: a repair leaves a disruption budget room for one eviction
    message: PodDisruptionBudget "{self.enclosing(Resource).name}" wants {self.minAvailable} pods available, more than there are
    reason: A budget that its workload can never meet blocks every node drain.
  limit-range-cpu:
    context: Resources
    inv: >-
      Set{self.near, self.ranges}->forAll(range |
        self.cpuLimit <= range.maxCpu and self.cpuRequest <= range.maxCpu and self.cpuRequest >= range.minCpu)
    leaders: &ranges [self.near, self.ranges]
    followers: [self.cpuRequest, self.cpuLimit]
    message: the CPU of container "{self.enclosing(Container).name}" is outside its LimitRange
    reason: No pod is created when a container lies outside the namespace's LimitRange.
  limit-range-memory:
    context: Resources
    inv: >-
      Set{self.near, self.ranges}->forAll(range |
        self.memoryLimit <= range.maxMemory and self.memoryRequest <= range.maxMemory and self.memoryRequest >= range.minMemory)
    leaders: *ranges
    followers: [self.memoryRequest, self.memoryLimit]
    message: the memory of container "{self.enclosing(Container).name}" is outside its LimitRange
    reason: No pod is created when a container lies outside the namespace's LimitRange.
  quota-cpu-requests:
    context: Quota
    inv: self.workloads()->collect(w | w.replicas * w.resources().cpuRequest->select(x | x <> null)->sum())->sum() <= self.cpuRequests
    leaders: [self]
    followers:
      - &replicas self.workloads().replicas
      - self.workloads().enclosing(Resource).nested(Resources).cpuRequest
    bounds:
      - &stateful
        of: Workload.replicas
        when: self.enclosing(Resource).kind = 'StatefulSet'
        min: self.replicas@pre
        reason: a repair never scales a StatefulSet, whose members may form a quorum
      - &autoscaled
        of: Workload.replicas
        min: >-
          self.enclosing(Resource).scalers.enclosing(Resource).nested(Autoscaler)
          ->select(minReplicas <> null)->collect(minReplicas.min(maxReplicas))->max()
        max: self.enclosing(Resource).scalers.enclosing(Resource).nested(Autoscaler).maxReplicas->min()
        reason: a repair keeps to the range of the workload's autoscaler
      # A lower limit or LimitRange may take a value further down, but the quota may not.
      - of: Resources.cpuRequest
        min: >-
          Sequence{self.cpuRequest@pre / 2, self.cpuLimit, self.near.maxCpu, self.ranges.maxCpu}->select(x | x <> null)->min()
        reason: &half-request a repair cuts no request by more than half
    message: the workloads under ResourceQuota "{self.enclosing(Resource).name}" request more CPU than its {self.cpuRequests}
    reason: &over-quota Pods past a ResourceQuota are not created, so a rollout stalls.
  quota-memory-requests:
    context: Quota
    inv: self.workloads()->collect(w | w.replicas * w.resources().memoryRequest->select(x | x <> null)->sum())->sum() <= self.memoryRequests
    leaders: [self]
    followers:
      - *replicas
      - self.workloads().enclosing(Resource).nested(Resources).memoryRequest
    bounds:
      - *stateful
      - *autoscaled
      - of: Resources.memoryRequest
        min: >-
          Sequence{self.memoryRequest@pre / 2, self.memoryLimit, self.near.maxMemory, self.ranges.maxMemory}->select(x | x <> null)->min()
        reason: *half-request
    message: the workloads under ResourceQuota "{self.enclosing(Resource).name}" request more memory than its {self.memoryRequests}
    reason: *over-quota
  quota-cpu-limits:
    context: Quota
    inv: self.workloads()->collect(w | w.replicas * w.resources().cpuLimit->select(x | x <> null)->sum())->sum() <= self.cpuLimits
    leaders: [self]
    followers:
      - *replicas
      - self.workloads().enclosing(Resource).nested(Resources).cpuLimit
    bounds:
      - *stateful
      - *autoscaled
      - of: Resources.cpuLimit
        min: Sequence{self.cpuLimit@pre / 2, self.near.maxCpu, self.ranges.maxCpu}->select(x | x <> null)->min()
        reason: &half-limit a repair cuts no limit by more than half
    message: the workloads under ResourceQuota "{self.enclosing(Resource).name}" have higher CPU limits than its {self.cpuLimits}
    reason: *over-quota
  quota-memory-limits:
    context: Quota
    inv: self.workloads()->collect(w | w.replicas * w.resources().memoryLimit->select(x | x <> null)->sum())->sum() <= self.memoryLimits
    leaders: [self]
    followers:
      - *replicas
      - self.workloads().enclosing(Resource).nested(Resources).memoryLimit
    bounds:
      - *stateful
      - *autoscaled
      - of: Resources.memoryLimit
        min: Sequence{self.memoryLimit@pre / 2, self.near.maxMemory, self.ranges.maxMemory}->select(x | x <> null)->min()
        reason: *half-limit
    message: the workloads under ResourceQuota "{self.enclosing(Resource).name}" have higher memory limits than its {self.memoryLimits}
    reason: *over-quota
  quota-pods:
    context: Quota
    inv: self.workloads().replicas->sum() <= self.pods
    leaders: [self]
    followers: [*replicas]
    bounds: [*stateful, *autoscaled]
    message: the workloads under ResourceQuota "{self.enclosing(Resource).name}" have more pods than its {self.pods}
    reason: *over-quota
