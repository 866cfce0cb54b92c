# What the first release offered, as its program printed it. Never rewrite this to make a test pass.
rules: >-
  actions/action-argument actions/action-output actions/env-context actions/event-input actions/input-context
  actions/job-context actions/job-output actions/local-action actions/matrix-context actions/matrix-entry
  actions/needs actions/needs-context actions/path-filter actions/required-input actions/required-secret
  actions/reusable-workflow actions/script-output actions/secret-argument actions/secret-context actions/step-context
  actions/workflow-argument actions/workflow-output actions/workflow-run compose/build-path
  compose/definition-override compose/definition-ref compose/extends compose/extends-file compose/host compose/include
  compose/path compose/profile compose/secret-file compose/service-fragment compose/service-override
  compose/service-ref custom-resources/bootstrap-path custom-resources/gateway-listener custom-resources/istio-gateway
  custom-resources/istio-port custom-resources/istio-subset custom-resources/monitor-port
  custom-resources/monitor-selector custom-resources/pod-monitor-port custom-resources/sync-path
  knockon/leftover-mention kubernetes/autoscaler-range kubernetes/backend-port kubernetes/backend-port-name
  kubernetes/claim-ref kubernetes/cluster-ref kubernetes/configmap-ref kubernetes/cpu-request
  kubernetes/disruption-budget kubernetes/key-ref kubernetes/limit-range-cpu kubernetes/limit-range-memory
  kubernetes/memory-request kubernetes/namespace-ref kubernetes/namespace-selector kubernetes/peer-selector
  kubernetes/pod-selector kubernetes/policy-port kubernetes/policy-port-name kubernetes/probe-port
  kubernetes/probe-port-name kubernetes/quota-cpu-limits kubernetes/quota-cpu-requests kubernetes/quota-memory-limits
  kubernetes/quota-memory-requests kubernetes/quota-pods kubernetes/resource-ref kubernetes/role-ref
  kubernetes/secret-ref kubernetes/service-account-ref kubernetes/service-address kubernetes/service-address-port
  kubernetes/service-address-short kubernetes/service-ref kubernetes/service-target-port
  kubernetes/service-target-port-name kubernetes/sub-path kubernetes/sub-path-item kubernetes/volume-mount
  kubernetes/workload-ref kubernetes/workload-selector kustomize/generator-file kustomize/generator-private-file
  kustomize/image kustomize/patch kustomize/patch-container kustomize/path kustomize/replicas kustomize/target
  openapi/discriminator openapi/entry openapi/file openapi/operation openapi/property openapi/ref openapi/scope
  openapi/security openapi/tag
options of check: >-
  --all --base --color --config --diff --fail-fast --format --from --head --help --jobs --partial --report --staged
  --strategy --timeout --to --version -C
options of fix: >-
  --all --base --color --config --format --from --help --jobs --partial --report --staged --strategy --timeout --to
  --version -C
options of impact: >-
  --color --config --format --help --jobs --report --timeout --version -C
options of rules: >-
  --color --config --help --jobs --timeout --version -C
options of init: >-
  --color --config --help --jobs --timeout --version -C
fields of impact: >-
  impact impact.certain impact.column impact.depth impact.end_column impact.end_line impact.file impact.label
  impact.line impact.parent impact.revision impact.role impact.rule impact.value version
fields of check: >-
  applied edits edits.column edits.end_column edits.end_line edits.file edits.group edits.label edits.line edits.new
  edits.old edits.revision edits.rule findings findings.causes findings.causes.column findings.causes.end_column
  findings.causes.end_line findings.causes.file findings.causes.label findings.causes.line findings.causes.new
  findings.causes.old findings.causes.revision findings.chain findings.chain.depth findings.chain.edit findings.column
  findings.end_column findings.end_line findings.file findings.fingerprint findings.group findings.line
  findings.message findings.notes findings.notes.column findings.notes.end_column findings.notes.end_line
  findings.notes.file findings.notes.line findings.notes.message findings.notes.revision findings.revision
  findings.rule findings.severity findings.status groups groups.id groups.method groups.minimal groups.status skipped
  skipped.file skipped.reason skipped.touched stats stats.entities stats.files stats.instances_checked
  stats.preexisting verdict version
keys: >-
  adds agree as at attribute attributes check compute constraints context default deleted dot entries exclude extend
  fallback files fixed folders followers from guess in includes inv inverse key labels leaders links many mark match
  max mentions merges message min new optional packs path paths pattern peers placeholders places prefixes reason
  redirected requires root rules select set sets severity suffixes target templates terms to type types units unparsed
  unresolved values version when where within
paths: >-
  ci/dependencies.sh ci/gate.sh ci/github/action.yml ci/github/workflow.yml ci/gitlab/job.yml ci/pre-commit.sh
action: >-
  inputs.artifact inputs.base inputs.config outputs.reports outputs.status
hooks: >-
  knockon knockon-fix

# Each find is a type, a place, and then `attribute=value` or `link#count` for the entity there.
scenes:
  - finds:
      - "File | compose.yaml:1 | path=compose.yaml | name=compose.yaml | folder=."
      - "compose::Project | compose.yaml:1 | folder=. | isOverride=false | isDefault=true"
      - "compose::Name | compose.yaml:2 | name=db | isKey=true"
      - "compose::Service | compose.yaml:2 | name=db | defines=true"
      - "compose::Lookalike | compose.yaml:2 | text=postgres:17"
      - "compose::Dependency | compose.yaml:3 | name=db | required=true | service#1"
      - "compose::Use | compose.yaml:3 | name=back | kind=network"
      - "compose::Definition | compose.yaml:4 | name=back | kind=network"
    files:
      compose.yaml: |
        services:
          db: {image: postgres:17}
          api: {image: shop/api, depends_on: [db], networks: [back]}
        networks: {back: {}}
  - finds:
      - "File | kustomization.yaml:1 | openLayers#1"
      - "kustomize::Kustomization | kustomization.yaml:1 | nameSuffix=-eu | kind=Kustomization | chart=redis | plugin=plugin.yaml"
    files:
      kustomization.yaml: |
        kind: Kustomization
        nameSuffix: -eu
        helmCharts: [{name: redis}]
        generators: [plugin.yaml]
  - finds:
      - "actions::Action | .github/actions/describe/action.yml:1"
      - "actions::Step | .github/workflows/ci.yml:4 | uses=./.github/actions/describe | action#1"
    files:
      .github/actions/describe/action.yml: |
        runs: {using: node20, main: index.js}
      .github/workflows/ci.yml: |
        jobs:
          build:
            steps:
              - {id: meta, uses: ./.github/actions/describe}
  - finds:
      - "actions::Job | .github/workflows/ci.yml:2 | madeMatrix=${{"
      - "actions::Job | .github/workflows/ci.yml:3 | madeEntries=${{"
      - "actions::MatrixKey | .github/workflows/ci.yml:3 | name=include | role=axis | flag="
    files:
      .github/workflows/ci.yml: |
        jobs:
          a: {strategy: {matrix: '${{ vars.M }}'}}
          b: {strategy: {matrix: {include: '${{ vars.M }}'}}}
  - finds:
      - "actions::Job | .github/workflows/ci.yml:2 | secrets=inherit"
    files:
      .github/workflows/deploy.yml: |
        on:
          workflow_call:
            secrets:
              TOKEN: {required: true}
        jobs:
          deploy:
            env: {TOKEN: "${{ secrets.TOKEN }}"}
            steps: [{run: make deploy}]
      .github/workflows/ci.yml: |
        jobs:
          deploy: {uses: ./.github/workflows/deploy.yml, secrets: inherit}
  - finds:
      - "actions::Job | .github/workflows/ci.yml:2 | uses=./.github/workflows/preview.yml | file#1 | workflow#1"
      - "actions::Argument | .github/workflows/ci.yml:2 | name=stage"
      - "actions::Workflow | .github/workflows/deploy.yml:1 | callers#1"
      - "actions::Input | .github/workflows/deploy.yml:1 | type=string | arguments#1"
      - "actions::Input | .github/workflows/deploy.yml:1 | default=latest"
    files:
      .github/workflows/deploy.yml: |
        on: {workflow_call: {inputs: {stage: {type: string, required: true}, tag: {required: true, default: latest}}}}
        jobs: {deploy: {steps: [{run: make deploy}]}}
      .github/workflows/preview.yml: |
        on: {workflow_call: {inputs: {stage: {type: string}}}}
        jobs: {preview: {steps: [{run: make preview}]}}
      .github/workflows/ci.yml: |
        jobs:
          test: {uses: ./.github/workflows/preview.yml, with: {stage: test}}
          live: {uses: ./.github/workflows/deploy.yml, with: {stage: live}}
  - finds:
      - "actions::MatrixKey | .github/workflows/ci.yml:5 | value=true"
    files:
      .github/workflows/ci.yml: |
        jobs:
          test:
            strategy:
              matrix:
                include: [{python: "3.14", experimental: true}]
            continue-on-error: ${{ matrix.experimental == true }}
  - finds:
      - "actions::Output | .github/workflows/ci.yml:2 | name=tag"
      - "actions::Need | .github/workflows/ci.yml:3 | id=build | job#1"
      - "actions::Access | .github/workflows/ci.yml:7 | job#1"
    files:
      .github/workflows/ci.yml: |
        jobs:
          build: {outputs: {tag: v1}, steps: [{run: make}]}
          test: {needs: build, steps: [{run: make test}]}
          deploy:
            needs: [build, test]
            steps:
              - run: deploy ${{ needs.build.outputs.tag }}
  - finds:
      - "actions::PathFilter | .github/workflows/api.yml:2 | path=api"
    files:
      .github/workflows/api.yml: |
        on:
          push: {paths: ["api/**"]}
        jobs:
          test: {steps: [{run: make test}]}
      api/main.go: |
        package main
  - finds:
      - "actions::Scope | .github/workflows/deploy.yml:1 | level=workflow"
      - "actions::Workflow | .github/workflows/deploy.yml:1"
      - "actions::Input | .github/workflows/deploy.yml:1 | name=stage | trigger=call | required=true"
      - "actions::Secret | .github/workflows/deploy.yml:1 | name=token | required=true"
      - "actions::Job | .github/workflows/deploy.yml:2 | id=deploy"
      - "actions::Steps | .github/workflows/deploy.yml:2"
      - "actions::Step | .github/workflows/deploy.yml:2"
    files:
      .github/workflows/deploy.yml: |
        on: {workflow_call: {inputs: {stage: {required: true}}, secrets: {token: {required: true}}}}
        jobs: {deploy: {steps: [{run: make deploy}]}}
  - finds:
      - "actions::SecretArgument | .github/workflows/ci.yml:4 | name=token"
      - "actions::Secret | .github/workflows/deploy.yml:4 | arguments#1"
    files:
      .github/workflows/deploy.yml: |
        on:
          workflow_call:
            secrets:
              token: {required: true}
        jobs:
          deploy: {steps: [{run: make deploy}]}
      .github/workflows/ci.yml: |
        jobs:
          deploy:
            uses: ./.github/workflows/deploy.yml
            secrets: {token: "${{ secrets.DEPLOY }}"}
  - finds:
      - "actions::Step | .github/workflows/ci.yml:4 | id=meta"
      - "actions::ScriptOutput | .github/workflows/ci.yml:5 | name=tag | value=$(git describe)\"  | identity=$(git describe)\""
      - "actions::Expression | .github/workflows/ci.yml:6 | seesStep=true"
      - "actions::Access | .github/workflows/ci.yml:6 | name=meta | context=steps | output=tag | step#1"
    files:
      .github/workflows/ci.yml: |
        jobs:
          build:
            steps:
              - id: meta
                run: echo "tag=$(git describe)" >> "$GITHUB_OUTPUT"
              - run: make VERSION=${{ steps.meta.outputs.tag }}
  - finds:
      - "actions::Step | .github/workflows/ci.yml:4 | shell=bash"
    files:
      .github/workflows/ci.yml: |
        jobs:
          build:
            steps:
              - {id: version, name: Version, shell: bash, run: ./version.sh}
              - run: echo ${{ steps.version.outputs.number }}
  - finds:
      - "actions::Variable | .github/workflows/ci.yml:4 | name=TAG | value== | flag=TAG"
    files:
      .github/workflows/ci.yml: |
        jobs:
          build:
            steps:
              - run: echo "TAG=$(git describe)" >> "$GITHUB_ENV"
              - run: make ${{ env.TAG }}
  - finds:
      - "actions::Workflow | .github/workflows/ci.yml:1 | name=CI"
      - "actions::Trigger | .github/workflows/release.yml:2 | name=CI"
    files:
      .github/workflows/ci.yml: |
        name: CI
        jobs:
          test: {steps: [{run: make test}]}
      .github/workflows/release.yml: |
        on:
          workflow_run: {workflows: [CI], types: [completed]}
        jobs:
          publish: {steps: [{run: make publish}]}
  - finds:
      - "compose::Host | compose.yaml:3 | name=db"
      - "compose::Setting | compose.yaml:3 | name=DB_HOST"
    files:
      compose.yaml: |
        services:
          db: {image: postgres:17, container_name: db}
          api: {image: shop/api, environment: {DB_HOST: db}}
  - finds:
      - "compose::Include | compose.yaml:1 | path=storage.yaml | file#1"
    files:
      compose.yaml: |
        include: [storage.yaml]
      storage.yaml: |
        services:
          db: {image: postgres:17}
  - finds:
      - "compose::Name | common.yaml:2 | extenders#1"
      - "compose::Base | compose.yaml:3 | name=app | file=common.yaml | document#1"
    files:
      compose.yaml: |
        services:
          api:
            extends: {file: common.yaml, service: app}
      common.yaml: |
        services:
          app: {image: shop/app}
  - finds:
      - "compose::Project | compose.dev.yaml:1 | beneath#1"
      - "compose::Path | compose.dev.yaml:2 | path=./src | role=mount | required=true"
      - "compose::Project | compose.yaml:1 | overlays#1"
    files:
      compose.yaml: |
        services:
          api: {image: shop/api}
      compose.dev.yaml: |
        services:
          api: {volumes: ["./src:/app"]}
      src/main.py: |
        print()
  - finds:
      - "compose::Project | compose.yaml:1 | overrides#1"
    files:
      compose.yaml: |
        networks:
          front: {driver: bridge}
      compose.override.yaml: |
        networks:
          front: {attachable: true}
  - finds:
      - "compose::SecretFile | compose.yaml:5 | name=password"
    files:
      compose.yaml: |
        services:
          db:
            image: postgres:17
            secrets: [password]
            environment: {POSTGRES_PASSWORD_FILE: /run/secrets/password}
        secrets:
          password: {environment: DB_PASSWORD}
  - finds:
      - "compose::Service | compose.yaml:2 | profile=debug"
      - "compose::Use | compose.yaml:2 | fileName=pem"
    files:
      compose.yaml: |
        services:
          api: {image: api, profiles: [debug], secrets: [{source: key, target: pem}]}
        secrets:
          key: {environment: KEY}
  - finds:
      - "custom-resources::GatewayName | app.yaml:9 | name=edge | namespace=net"
    files:
      app.yaml: |
        apiVersion: networking.istio.io/v1
        kind: Gateway
        metadata: {name: edge, namespace: net}
        spec: {selector: {istio: ingressgateway}}
        ---
        apiVersion: networking.istio.io/v1
        kind: VirtualService
        metadata: {name: web, namespace: shop}
        spec: {gateways: [mesh, net/edge]}
  - finds:
      - "custom-resources::Listener | app.yaml:4 | name=web"
      - "kubernetes::Reference | app.yaml:9 | group=gateway.networking.k8s.io | resources#1"
      - "custom-resources::Section | app.yaml:9 | name=web"
    files:
      app.yaml: |
        apiVersion: gateway.networking.k8s.io/v1
        kind: Gateway
        metadata: {name: edge}
        spec: {listeners: [{name: web, port: 443, protocol: HTTPS}]}
        ---
        apiVersion: gateway.networking.k8s.io/v1
        kind: HTTPRoute
        metadata: {name: shop}
        spec: {parentRefs: [{name: edge, sectionName: web}]}
  - finds:
      - "custom-resources::SubsetName | routes.yaml:4 | name=tls | host=api"
      - "kubernetes::Authority | routes.yaml:4"
      - "custom-resources::DestinationPort | routes.yaml:4 | number=80"
      - "kubernetes::Address | routes.yaml:9 | name=cart"
      - "custom-resources::Subset | routes.yaml:9 | name=tls | host=cart"
    files:
      routes.yaml: |
        apiVersion: networking.istio.io/v1
        kind: VirtualService
        metadata: {name: pay}
        spec: {http: [{route: [{destination: {host: api.example.com, port: {number: 80}, subset: tls}}]}]}
        ---
        apiVersion: networking.istio.io/v1
        kind: DestinationRule
        metadata: {name: cart}
        spec: {host: cart, subsets: [{name: tls, labels: {version: v1}}]}
  - finds:
      - "custom-resources::SyncPath | application.yaml:4 | path=cart | source= | sourceKind="
    files:
      application.yaml: |
        apiVersion: argoproj.io/v1alpha1
        kind: Application
        metadata: {name: shop}
        spec: {source: {repoURL: 'https://example.com/deploy.git', path: cart}}
      cart/account.yaml: |
        apiVersion: v1
        kind: ServiceAccount
        metadata: {name: cart}
  - finds:
      - "kubernetes::Address | mesh.yaml:4 | services#1"
      - "custom-resources::Subset | mesh.yaml:4 | namespace=shop"
      - "custom-resources::SubsetName | mesh.yaml:11 | namespace=shop"
      - "kubernetes::Reference | mesh.yaml:16 | namespace=shop"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Service
        metadata: {name: cart, namespace: shop}
        spec: {ports: [{port: 80}]}
        ---
        apiVersion: v1
        kind: ServiceAccount
        metadata: {name: web, namespace: shop}
      mesh.yaml: |
        apiVersion: networking.istio.io/v1
        kind: DestinationRule
        metadata: {name: versions, namespace: shop}
        spec: {host: cart, subsets: [{name: v1}]}
        ---
        apiVersion: networking.istio.io/v1
        kind: VirtualService
        metadata: {name: routes, namespace: shop}
        spec:
          hosts: [cart]
          http: [{route: [{destination: {host: cart.shop.svc.cluster.local, subset: v1}}]}]
        ---
        apiVersion: security.istio.io/v1
        kind: AuthorizationPolicy
        metadata: {name: callers, namespace: shop}
        spec: {rules: [{from: [{source: {principals: [cluster.local/ns/shop/sa/web]}}]}]}
  - finds:
      - "kubernetes::Autoscaler | scaler.yaml:4 | minReplicas=4 | maxReplicas=10"
    files:
      scaler.yaml: |
        apiVersion: autoscaling/v2
        kind: HorizontalPodAutoscaler
        metadata: {name: cart}
        spec: {minReplicas: 4, maxReplicas: 10}
  - finds:
      - "kubernetes::Budget | app.yaml:14 | minAvailable=3"
    files:
      app.yaml: |
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart}
        spec:
          replicas: 5
          template:
            metadata: {labels: {app: cart}}
            spec:
              containers: [{name: app, image: shop/app}]
        ---
        apiVersion: policy/v1
        kind: PodDisruptionBudget
        metadata: {name: cart}
        spec: {selector: {matchLabels: {app: cart}}, minAvailable: 3}
  - finds:
      - "kubernetes::ContainerPort | pod.yaml:8 | number=7070 | name=web | protocol=TCP"
      - "kubernetes::ProbePort | pod.yaml:9 | number=web | name=web"
    files:
      pod.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: cart}
        spec:
          containers:
          - name: app
            image: shop/app
            ports: [{name: web, containerPort: 7070}]
            readinessProbe: {httpGet: {port: web}}
  - finds:
      - "kubernetes::Grant | app.yaml:9 | resource=configmaps"
    files:
      app.yaml: |
        apiVersion: v1
        kind: ConfigMap
        metadata: {name: settings}
        data: {LOG_LEVEL: info}
        ---
        apiVersion: rbac.authorization.k8s.io/v1
        kind: Role
        metadata: {name: reader}
        rules: [{apiGroups: [''], resources: [configmaps], resourceNames: [settings, lock], verbs: [get]}]
  - finds:
      - "kubernetes::KeyReference | pod.yaml:5 | name=site | file=site.conf"
      - "kubernetes::Mount | pod.yaml:9 | name=config | subPath=site.conf | volumes#1"
    files:
      pod.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: web}
        spec:
          volumes: [{name: config, configMap: {name: proxy, items: [{key: site, path: site.conf}]}}]
          containers:
          - name: app
            image: shop/app
            volumeMounts: [{name: config, mountPath: /etc/nginx/nginx.conf, subPath: site.conf}]
  - finds:
      - "kubernetes::Label | app.yaml:3 | key=app | value=cart"
      - "kubernetes::ServicePort | app.yaml:4 | port=9090 | name=metrics | protocol=TCP | targetNumber=9090"
      - "kubernetes::Selector | app.yaml:9 | selects=services | flat=false | optional=false | services#1"
      - "kubernetes::Term | app.yaml:9 | key=app | value=cart | operator=In | negated=false"
      - "custom-resources::MonitorPort | app.yaml:9 | name=metrics | of=service"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Service
        metadata: {name: web, labels: {app: cart}}
        spec: {ports: [{name: metrics, port: 9090}]}
        ---
        apiVersion: monitoring.coreos.com/v1
        kind: ServiceMonitor
        metadata: {name: web}
        spec: {selector: {matchLabels: {app: cart}}, endpoints: [{port: metrics}]}
  - finds:
      - "kubernetes::Peer | app.yaml:9 | elsewhere=true"
      - "kubernetes::Selector | app.yaml:9 | namespace=shop"
      - "kubernetes::Selector | app.yaml:9 | podsAnywhere#1"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: scraper, namespace: ops, labels: {app: metrics}}
        ---
        apiVersion: networking.k8s.io/v1
        kind: NetworkPolicy
        metadata: {name: scraping, namespace: shop}
        spec:
          ingress: [{from: [{namespaceSelector: {}, podSelector: {matchLabels: {app: metrics}}}]}]
  - finds:
      - "kubernetes::Quota | app.yaml:4 | neighbours#1 | tenants#1"
      - "kubernetes::Range | app.yaml:9 | namespace=shop | minCpu=10m | minMemory=8Mi"
      - "kubernetes::Resources | app.yaml:14 | near#1 | ranges#1"
      - "kubernetes::ServicePort | app.yaml:19 | clusterIP=None"
      - "kubernetes::Release | app.yaml:21 | name=cache | namespace=shop"
    files:
      app.yaml: |
        apiVersion: v1
        kind: ResourceQuota
        metadata: {name: all, namespace: shop}
        spec: {hard: {pods: 4}}
        ---
        apiVersion: v1
        kind: LimitRange
        metadata: {name: each, namespace: shop}
        spec: {limits: [{type: Container, min: {cpu: 10m, memory: 8Mi}}]}
        ---
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart, namespace: shop}
        spec: {template: {spec: {containers: [{name: app, resources: {requests: {cpu: 1}}}]}}}
        ---
        apiVersion: v1
        kind: Service
        metadata: {name: cart}
        spec: {clusterIP: None, ports: [{port: 80}]}
        ---
        apiVersion: helm.toolkit.fluxcd.io/v2
        kind: HelmRelease
        metadata: {name: cache, namespace: shop}
  - finds:
      - "kubernetes::Range | app.yaml:4 | maxCpu=1 | maxMemory=1Gi"
    files:
      app.yaml: |
        apiVersion: v1
        kind: LimitRange
        metadata: {name: bounds, namespace: test}
        spec: {limits: [{type: Container, max: {cpu: 1, memory: 1Gi}}]}
        ---
        apiVersion: v1
        kind: Pod
        metadata: {name: cart, namespace: shop}
        spec:
          containers:
          - name: app
            image: shop/app
            resources: {limits: {cpu: 500m, memory: 512Mi}}
  - finds:
      - "kubernetes::Reference | app.yaml:15 | releases#1"
      - "kubernetes::Reference | app.yaml:16 | secrets#1"
    files:
      app.yaml: |
        apiVersion: v1
        kind: ConfigMap
        metadata: {name: overrides}
        data: {prod.yaml: 'replicas: 2'}
        ---
        apiVersion: v1
        kind: Secret
        metadata: {name: login}
        type: Opaque
        ---
        apiVersion: helm.toolkit.fluxcd.io/v2
        kind: HelmRelease
        metadata: {name: db}
        spec:
          valuesFrom: [{kind: ConfigMap, name: overrides, valuesKey: prod.yaml}]
          values: {auth: {existingSecret: login}}
  - finds:
      - "kubernetes::Resource | app.yaml:3 | namespace=test"
      - "kubernetes::NamespaceName | app.yaml:3 | name=test"
      - "kubernetes::Quota | app.yaml:4 | namespace=test | cpu=1 | memory=1Gi | cpuRequests=1 | memoryRequests=1Gi | cpuLimits=1 | memoryLimits=1Gi | pods=2"
      - "kubernetes::Workload | app.yaml:9 | name=cart | namespace=shop | replicas=1"
      - "kubernetes::Pod | app.yaml:11 | namespace=shop"
      - "kubernetes::Container | app.yaml:15 | name=app | passing=false | image=shop/app"
      - "kubernetes::Resources | app.yaml:17 | namespace=shop | cpuRequest=1 | cpuLimit=1 | memoryRequest=1Gi | memoryLimit=1Gi"
    files:
      app.yaml: |
        apiVersion: v1
        kind: ResourceQuota
        metadata: {name: team, namespace: test}
        spec: {hard: {cpu: 1, memory: 1Gi, limits.cpu: 1, limits.memory: 1Gi, pods: 2}}
        ---
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart, namespace: shop}
        spec:
          replicas: 1
          template:
            metadata: {labels: {app: cart}}
            spec:
              containers:
              - name: app
                image: shop/app
                resources: {requests: {cpu: 1, memory: 1Gi}, limits: {cpu: 1, memory: 1Gi}}
  - finds:
      - "kubernetes::Resource | app.yaml:3 | scalers#2"
      - "kubernetes::Reference | app.yaml:18 | apiGroup=apps"
    files:
      app.yaml: |
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart}
        spec:
          template:
            metadata: {labels: {app: shop}}
            spec:
              containers: [{name: app, image: shop/app}]
        ---
        apiVersion: keda.sh/v1alpha1
        kind: ScaledObject
        metadata: {name: queue}
        spec: {scaleTargetRef: {name: cart}}
        ---
        apiVersion: autoscaling.k8s.io/v1
        kind: VerticalPodAutoscaler
        metadata: {name: sizes}
        spec: {targetRef: {apiVersion: apps/v1, kind: Deployment, name: cart}}
  - finds:
      - "kubernetes::Resource | app.yaml:4 | moreKeys=controller"
    files:
      app.yaml: |
        apiVersion: external-secrets.io/v1
        kind: ExternalSecret
        metadata: {name: payments}
        spec: {target: {name: pay}, data: [{secretKey: token, remoteRef: {key: shop/stripe}}]}
        ---
        apiVersion: bitnami.com/v1alpha1
        kind: SealedSecret
        metadata: {name: login}
        spec: {encryptedData: {pass: AgBy3i4O}}
        ---
        apiVersion: v1
        kind: Pod
        metadata: {name: cart}
        spec:
          containers:
          - name: app
            image: shop/app
            envFrom: [{secretRef: {name: pay}}]
            env: [{name: DB, valueFrom: {secretKeyRef: {name: login, key: pass}}}]
  - finds:
      - "kubernetes::Selector | app.yaml:13 | pods#1"
      - "kubernetes::PolicyPort | app.yaml:13 | number=web | name=web"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: cart, labels: {app: cart}}
        spec:
          containers:
          - name: app
            image: shop/app
            ports: [{name: web, containerPort: 7070}]
        ---
        apiVersion: networking.k8s.io/v1
        kind: NetworkPolicy
        metadata: {name: cart}
        spec: {podSelector: {matchLabels: {app: cart}}, ingress: [{ports: [{port: web}]}]}
  - finds:
      - "kubernetes::ServicePort | app.yaml:4 | targetName=http"
      - "kubernetes::Reference | app.yaml:9 | services#1"
      - "kubernetes::BackendPort | app.yaml:9 | number=http | name=http"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Service
        metadata: {name: cart}
        spec: {ports: [{name: http, port: 80, targetPort: http}]}
        ---
        apiVersion: networking.k8s.io/v1
        kind: Ingress
        metadata: {name: web}
        spec: {defaultBackend: {service: {name: cart, port: {name: http}}}}
  - finds:
      - "kubernetes::Setting | app.yaml:13 | name=CART_ADDR"
      - "kubernetes::Address | app.yaml:13 | namespace=front | domain=shop | port=7070 | shortServices#1"
    files:
      app.yaml: |
        apiVersion: v1
        kind: Service
        metadata: {name: cart, namespace: shop}
        spec: {ports: [{port: 7070}]}
        ---
        apiVersion: v1
        kind: Pod
        metadata: {name: web, namespace: front}
        spec:
          containers:
          - name: app
            image: shop/app
            env: [{name: CART_ADDR, value: 'cart.shop:7070'}]
  - finds:
      - "kubernetes::Values | values.yaml:1"
    files:
      values.yaml: |
        replicas: 2
        services:
          db: {image: postgres:17}
          api: {image: shop/api, environment: {DB_HOST: db}}
  - finds:
      - "kustomize::GeneratorFile | kustomization.yaml:3 | path=nginx.conf | private=false"
    files:
      kustomization.yaml: |
        configMapGenerator:
        - name: proxy
          files: [nginx.conf]
      nginx.conf: |
        listen 80;
  - finds:
      - "kustomize::Image | kustomization.yaml:2 | name=shop/cart"
    files:
      kustomization.yaml: |
        resources: [pod.yaml]
        images: [{name: shop/cart, newTag: v2}]
      pod.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: web}
        spec: {containers: [{name: app, image: 'shop/cart:v1'}]}
  - finds:
      - "kustomize::InlinePatch | kustomization.yaml:2"
      - "kustomize::Target | kustomization.yaml:2 | name=cart"
    files:
      kustomization.yaml: |
        resources: [app.yaml]
        patches: [{path: scale.yaml}, {target: {name: cart}, patch: '[]'}]
        replicas: [{name: cart, count: 2}]
      app.yaml: |
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart}
        spec: {replicas: 1}
      scale.yaml: |
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart}
        spec: {paused: true}
  - finds:
      - "kustomize::Kustomization | kustomization.yaml:1"
      - "kustomize::Path | kustomization.yaml:1 | path=pod.yaml | use=resource | remote=false | file#1"
      - "kubernetes::Resource | kustomization.yaml:2 | name=settings | kind=ConfigMap | group= | generator=create"
      - "kubernetes::DataKey | kustomization.yaml:2 | name=LEVEL"
      - "File | pod.yaml:1 | kustomizePaths#1"
      - "kubernetes::Pod | pod.yaml:1 | partial=false"
      - "kubernetes::Volume | pod.yaml:4 | name=config"
      - "kubernetes::Reference | pod.yaml:4 | name=settings | kind=ConfigMap | optional=false | configMaps#1"
    files:
      kustomization.yaml: |
        resources: [pod.yaml]
        configMapGenerator: [{name: settings, literals: [LEVEL=info]}]
      pod.yaml: |
        apiVersion: v1
        kind: Pod
        metadata: {name: cart}
        spec: {volumes: [{name: config, configMap: {name: settings}}]}
  - finds:
      - "kustomize::Kustomization | kustomization.yaml:1 | namePrefix=dev-"
    files:
      kustomization.yaml: |
        namePrefix: dev-
        resources: [app.yaml]
      app.yaml: |
        apiVersion: v1
        kind: Service
        metadata: {name: cart}
        spec: {ports: [{port: 80}]}
        ---
        apiVersion: networking.k8s.io/v1
        kind: Ingress
        metadata: {name: web}
        spec: {defaultBackend: {service: {name: cart, port: {number: 80}}}}
        ---
        apiVersion: v1
        kind: Pod
        metadata: {name: web}
        spec:
          containers:
          - name: app
            image: shop/app
            env: [{name: CART_HOST, value: dev-cart}]
  - finds:
      - "kustomize::Kustomization | kustomization.yaml:1 | namespace=shop"
    files:
      kustomization.yaml: |
        namespace: shop
        resources: [namespace.yaml]
      namespace.yaml: |
        apiVersion: v1
        kind: Namespace
        metadata: {name: shop}
  - finds:
      - "kustomize::Target | kustomization.yaml:3 | kind=Deployment"
    files:
      kustomization.yaml: |
        resources: [app.yaml]
        patches:
        - target: {kind: Deployment, name: cart}
          patch: '[{op: add, path: /spec/paused, value: true}]'
      app.yaml: |
        apiVersion: apps/v1
        kind: Deployment
        metadata: {name: cart}
        spec:
          template:
            metadata: {labels: {app: shop}}
            spec:
              containers: [{name: app, image: shop/app}]
  - finds:
      - "openapi::Description | api.json:1 | isRoot=true"
      - "openapi::Component | api.json:2 | name=Sku | prefix=components/ | group=schemas | section=components/schemas"
      - "openapi::Ref | api.json:2 | name=Item | section=components/schemas | property=sku | file=common.yaml | document#1 | component#1"
      - "File | common.yaml:1 | refs#1"
      - "openapi::Component | common.yaml:3 | type=object"
      - "openapi::Property | common.yaml:3 | name=sku | type=string"
    files:
      common.yaml: |
        components:
          schemas:
            Item: {type: object, properties: {sku: {type: string}}}
      api.json: |
        {"openapi": "3.1.0", "components": {"schemas": {
          "Sku": {"$ref": "common.yaml#/components/schemas/Item/properties/sku"}
        }}}
  - finds:
      - "openapi::Entry | v1/schemas.yaml:1 | name=Item | type=object"
      - "openapi::Library | v1/schemas.yaml:1"
      - "openapi::Ref | v1/schemas.yaml:2 | entry=Item"
    files:
      v1/schemas.yaml: |
        Item: {type: object, required: [sku]}
        Cart: {type: array, items: {$ref: "#/Item"}}
      v2/schemas.yaml: |
        Item: {type: object, required: [sku]}
  - finds:
      - "openapi::Identifier | cart.yaml:1"
    files:
      api.yaml: |
        openapi: 3.1.0
      cart.yaml: |
        $id: https://example.com/cart.yaml
        items: {$ref: item.yaml}
      item.yaml: |
        $id: https://example.com/item.yaml
  - finds:
      - "openapi::Operation | api.yaml:4 | id=getCart"
      - "openapi::OperationName | api.yaml:7 | id=getCart"
    files:
      api.yaml: |
        openapi: 3.1.0
        paths:
          /cart:
            get: {operationId: getCart, summary: Read the cart}
        components:
          links:
            Cart: {operationId: getCart}
  - finds:
      - "openapi::SchemaName | api.yaml:8 | name=Card"
    files:
      api.yaml: |
        openapi: 3.1.0
        components:
          schemas:
            Card: {type: object, required: [number]}
            Payment:
              discriminator:
                propertyName: method
                mapping: {card: Card}
  - finds:
      - "openapi::SchemeName | api.yaml:2 | name=oauth | scheme#1"
      - "openapi::ScopeName | api.yaml:2 | name=read"
      - "openapi::Scope | api.yaml:10 | name=read"
    files:
      api.yaml: |
        openapi: 3.1.0
        security: [{oauth: [read]}]
        components:
          securitySchemes:
            oauth:
              type: oauth2
              flows:
                clientCredentials:
                  scopes:
                    read: Read the cart
  - finds:
      - "openapi::Tag | api.yaml:2 | name=Cart"
      - "openapi::TagName | api.yaml:5 | name=Cart"
    files:
      api.yaml: |
        openapi: 3.1.0
        tags: [{name: Cart}]
        paths:
          /cart:
            get: {tags: [Cart]}
