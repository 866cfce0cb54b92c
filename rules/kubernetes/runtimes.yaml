# What a container's program is told, and must fit what its pod is given.
version: 1
placeholders: ['${', '{{', '$(', 'ENC[']

types:
  LifecycleHook:
    in: Container
    at: 'lifecycle.{preStop,postStart}'
    attributes:
      name: {path: $key}
      # Up from the hook, past its container, to the pod's spec.
      grace: {path: ../../../../terminationGracePeriodSeconds, type: integer, default: 30}

  HookSleep:
    noun: sleep
    in: LifecycleHook
    attributes:
      seconds: {path: ., type: integer, min: 1}
      isCommand: {type: boolean, path: null, default: true}
      command: {path: null, default: sleep}
    when: self.name = 'preStop'
    places:
      - {at: sleep.seconds, when: 'true', set: {isCommand: false}}
      # command: [sleep, "45"]
      - {at: 'exec.command[1]', pattern: '^(?<seconds>\d+)s?$', paths: {command: $previous}}
      # command: [sh, -c, "drain; sleep 45"]
      - {at: 'exec.command[]', pattern: '(?m)(?:^|[;&]\s*)(?:/[\w/]*/)?sleep +(?<seconds>\d+)s?(?= *(?:$|[;&]))'}

  # -Xmx or -Xms. To the JVM, 2g is 2Gi, and of two in one text the last counts.
  HeapFlag:
    in: Container
    pattern: '(?s)(?<![^\s"''])-Xm(?<flag>[sx])(?<size>\d+[kKmMgGtT]?)(?![^\s"''])(?!.*\s-Xm\k<flag>)'
    attributes:
      flag: {fixed: true}
      size: {type: bytes, min: 8m}
      variable: {path: null, default: JAVA_OPTS}
      # Other variables, such as MAVEN_OPTS or SPARK_EXECUTOR_OPTS, may be for a JVM that runs elsewhere or never.
      isRead:
        type: boolean
        compute: self.variable.matches('(?:\w*_)?(?:JAVA|JVM|HEAP|CATALINA)(?:_TOOL|_EXTRA)?_(?:OPTS|OPTIONS|ARGS|FLAGS|MEM)')
    places:
      - {at: 'env[].value', paths: {variable: ../name}}
      - {at: '{command,args}[]'}

  GoMemoryLimit:
    noun: GOMEMLIMIT
    in: Setting
    when: self.name = 'GOMEMLIMIT'
    attributes:
      size: {path: ., type: bytes, pattern: '^\d+(?:B|[KMGT]iB)?$', min: 8MiB}

definitions:
  Resource:
    isWholeWorkload(): self.nested(Selector)->notEmpty() or Set{'Pod', 'Job', 'CronJob'}->includes(self.kind)
  HookSleep:
    # Without an image or a selector, it is a patch, whose grace period may stand in its base.
    knowsGracePeriod(): >-
      self.enclosing(LifecycleHook).grace <> 30 or self.enclosing(Container).image <> null and self.enclosing(Resource).isWholeWorkload()
    # The API server takes a command that sleeps too long, so a new one may be meant to.
    isMeantToFinish(): not self.isCommand or self.seconds@pre <> null

constraints:
  hook-sleep:
    context: HookSleep
    inv: >-
      self.knowsGracePeriod() and self.command.endsWith('sleep') and self.isMeantToFinish()
      implies self.seconds <= self.enclosing(LifecycleHook).grace
    leaders: [self.enclosing(LifecycleHook).grace]
    followers: [self.seconds]
    bounds:
      - of: HookSleep.seconds
        max: self.enclosing(LifecycleHook).grace * 3 / 4
        reason: a repair leaves the program a quarter of the grace period to stop in
    message: >-
      container "{self.enclosing(Container).name}" sleeps {self.seconds} seconds in its {self.enclosing(LifecycleHook).name}
      hook, longer than the grace period of {self.enclosing(LifecycleHook).grace}
    reason: The API server refuses a sleep action that outlasts the grace period, and a command that does is killed.
  jvm-heap:
    context: HeapFlag
    # Where a flag is given twice, which one counts depends on the image's start script.
    inv: >-
      self.isRead and self.enclosing(Container).nested(HeapFlag)->one(isRead and flag = self.flag)
      implies self.size <= self.enclosing(Container).nested(Resources).memoryLimit->min()
    leaders: &limit [self.enclosing(Container).nested(Resources).memoryLimit]
    followers: [self.size]
    bounds:
      - inv: self.isRead implies 4 * self.size <= 3 * self.enclosing(Container).nested(Resources).memoryLimit->min()
        reason: a repair leaves the JVM a quarter of the memory limit for what is not heap
    message: >-
      container "{self.enclosing(Container).name}" has a heap of -Xm{self.flag}{self.size}, more than its memory limit of
      {self.enclosing(Container).nested(Resources).memoryLimit}
    reason: A JVM that grows its heap past the container's limit is killed.
  jvm-initial-heap:
    context: HeapFlag
    inv: >-
      let flags = self.enclosing(Container).nested(HeapFlag)->select(isRead) in
      self.isRead and self.flag = 's' and flags->one(flag = 's') and flags->one(flag = 'x')
      implies self.size <= flags->select(flag = 'x').size->max()
    leaders: ["self.enclosing(Container).nested(HeapFlag)->select(flag = 'x').size"]
    followers: [self.size]
    message: container "{self.enclosing(Container).name}" starts its heap at -Xms{self.size}, more than its -Xmx
    reason: A JVM whose initial heap is larger than its maximum does not start.
  go-memory-limit:
    context: GoMemoryLimit
    inv: self.size <= self.enclosing(Container).nested(Resources).memoryLimit->min()
    leaders: *limit
    followers: [self.size]
    bounds:
      - inv: 10 * self.size <= 9 * self.enclosing(Container).nested(Resources).memoryLimit->min()
        reason: a repair leaves a tenth of the memory limit for what Go does not count
    message: >-
      container "{self.enclosing(Container).name}" has a GOMEMLIMIT of {self.size}, more than its memory limit of
      {self.enclosing(Container).nested(Resources).memoryLimit}
    reason: Go collects harder only near GOMEMLIMIT, so under a lower memory limit the program is killed first.
