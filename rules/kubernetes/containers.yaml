# What a container's arguments, variables and annotations say about it.
version: 1
placeholders: ['${', '{{', '$(', 'ENC[']

types:
  # A port that a flag or a variable tells the container to listen on. It is open whether or not it is declared.
  ListenPort:
    in: Setting
    attributes:
      number: {path: null, type: integer, fixed: true}
    places:
      # --health-addr=:8081, or 0.0.0.0:8081
      - pattern: '(?:^|[=\s"''])(?:\w+://)?(?:0\.0\.0\.0|\[::\]|\*|\+)?:(?<number>\d+)(?![\w.:-])'
      # --metrics-port=9090, but not --database-port=5432
      - pattern: >-
          (?xi) (?:^|\s) --? (?:[\w.-]*? (?:https?|server|listen|healthz?|check|probe|metrics|management|admin|web|grpc|secure|bind|status) [._-]?)?
          port [=\s]+ (?<number>\d+) \b
      - when: >-
          self.name.matches('(?i)-*([\w.-]*(https?|server|listen|healthz?|check|probe|metrics|management|admin|web|grpc|secure|bind|status)[._-]?)?port')
        pattern: '^(?<number>\d+)$'

  # A port in a ConfigMap: `listen 8080;`, `port: 8080`, or the value of HTTP_PORT.
  ConfiguredPort:
    in: DataKey
    when: self.enclosing(Resource).kind = 'ConfigMap'
    attributes:
      number: {path: null, type: integer, fixed: true}
    pattern: '(?i)(?:^(?=\d+$)|(?:listen|port)["'']?[ :=]+["'']?(?:[\w.*]*:)?)(?<number>\d{2,5})\b'

  EgressPort:
    in: EgressRule
    at: ports[]
    where: self.endPort = null
    attributes:
      number: {path: port, type: integer}
      name: {path: port, pattern: '^(?!\d+$).+'}
      protocol: {default: TCP, fixed: true}

  PolicyRange:
    in: Resource
    when: self.kind = 'NetworkPolicy'
    at: spec.ingress[].ports[]
    where: self.endPort <> null
    attributes:
      first: {path: port, type: integer}
      last: {path: endPort, type: integer}

  # On a Service too, the annotation gives a port of the pods.
  ScrapePort:
    at: 'metadata.annotations."prometheus.io/port"'
    attributes:
      number: {path: ., type: integer}
    places:
      - {in: Pod}
      - {in: Resource, when: self.kind = 'Service'}

  ContainerVariable:
    noun: variable
    in: Container
    at: env[]
    key: name
    attributes:
      name: {}
  VariableSource: {in: Container, at: 'envFrom[0]'}
  # $(NAME). A second dollar sign escapes it.
  VariableExpansion:
    noun: variable
    in: Container
    pattern: '\$\$(*SKIP)(*FAIL)|\$\((?<name>[A-Za-z_][\w.-]*)\)'
    attributes:
      name: {path: null}
      # The variable whose value this is. It cannot expand itself.
      owner: {path: null, default: '', fixed: true}
    places:
      - {at: ['{args,command}[]', 'volumeMounts[].subPathExpr', '{livenessProbe,readinessProbe,startupProbe}.exec.command[]']}
      - {at: 'env[].value', paths: {owner: ../name}}

definitions:
  PolicyRange:
    covered(port): self.first@pre <= port.number@pre and port.number@pre <= self.last@pre
  PolicyPort:
    names(port): self.number <> null and self.number = port.number or self.name <> null and port.name <> null and self.name = port.name
  Resource:
    policedPods(): self.nested(Selector)->select(s | s.enclosing(Peer) = null).pods
    admits(port): >-
      self.nested(PolicyRange)->exists(first <= port.number and port.number <= last) or self.nested(PolicyPort)->exists(own | own.names(port))

links:
  # The rules for ports leave one alone that is served and no longer declared.
  declared-port:
    from: ListenPort
    to: ContainerPort
    within: self.enclosing(Container).nested(ContainerPort)->select(port | port.number = self.number)
    check: false
    as: declared
    many: true

  # None unless every peer is here: one that is not, or one that stands for all pods, may still want the old port.
  egress-pods:
    from: EgressRule
    to: Pod
    when: >-
      self.nested(Peer)->forAll(peer | peer.nested(Selector)->exists(selector |
        selector.nested(Term)->notEmpty() and Sequence{selector.pods, selector.podsAnywhere}->notEmpty()))
    within: self.nested(Selector)->collect(Sequence{pods, podsAnywhere})
    check: false
    as: pods
    many: true
  egress-port:
    <<: &egress {from: EgressPort, to: ContainerPort, within: self.enclosing(EgressRule).pods, agree: {protocol: protocol}}
    when: not self.enclosing(EgressRule).pods.nested(ListenPort)->exists(number = self.number and declared->isEmpty())
    match: {number: number}
    unresolved: {new: ignore, deleted: ignore, redirected: ignore}
    message: NetworkPolicy "{self.enclosing(Resource).name}" lets traffic out to port {self.number}, which its peers do not open
    reason: A client whose policy names the old port cannot reach the new one.
  egress-port-name:
    <<: *egress
    match: {name: name}
    unresolved: {new: ignore, deleted: warning, redirected: warning}
    message: NetworkPolicy "{self.enclosing(Resource).name}" lets traffic out to the port "{self.name}", which its peers do not name
    reason: A policy that names a port which no peer declares blocks the traffic.

  scraped-pods:
    from: ScrapePort
    to: Pod
    within: if self.enclosing(Pod) = null then self.enclosing(Resource).nested(Selector).pods->asSet() else Set{self.enclosing(Pod)} endif
    check: false
    as: pods
    many: true
  scrape-port:
    from: ScrapePort
    to: ContainerPort
    when: not self.pods.nested(ListenPort)->exists(number = self.number and declared->isEmpty())
    match: {number: number}
    within: self.pods
    unresolved: {new: ignore, deleted: ignore, redirected: ignore}
    message: '{self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" is scraped on port {self.number}, which its pods do not open'
    reason: Prometheus gets no metrics from the old port.

  variable-expansion:
    from: VariableExpansion
    to: ContainerVariable
    when: self.name <> self.owner
    match: {name: name}
    within: Container
    optional: self.enclosing(Container).nested(VariableSource)->notEmpty() or self.enclosing(Pod).partial
    # A new one may be a command for the shell.
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: container "{self.enclosing(Container).name}" has no variable "{self.name}" to expand
    reason: Kubernetes leaves $(NAME) as it is when the container has no such variable, so the program gets that text.

constraints:
  policy-range:
    context: PolicyRange
    inv: >-
      let policy = self.enclosing(Resource) in policy.policedPods().nested(ContainerPort)->forAll(port |
        self.covered(port) and port.number <> port.number@pre implies policy.admits(port))
    severity: warning
    message: a port of its pods has left the range {self.first} to {self.last} that NetworkPolicy "{self.enclosing(Resource).name}" admits
    reason: A policy blocks a port that moved out of its range. Which end should give way is for a person to say.
