"""Generates Kubernetes repositories of a given size, and the changes that the benchmark makes to them."""

import random
import re
from collections.abc import Callable
from pathlib import Path

FILES_PER_APP = 5
APPS_PER_TEAM = 200

DEPLOYMENT = """\
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {name}
  labels:
    app.kubernetes.io/name: {name}
    app.kubernetes.io/part-of: {team}
  annotations:
    example.com/owner: {team}@example.com
spec:
  replicas: {replicas}
  selector:
    matchLabels:
      app.kubernetes.io/name: {name}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: {name}
        app.kubernetes.io/part-of: {team}
      annotations:
        prometheus.io/scrape: "true"
    spec:
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        fsGroup: 1000
      containers:
        - name: server
          image: registry.example.com/{team}/{name}:1.{minor}.0
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          ports:
            - name: http
              containerPort: 8080
            - name: metrics
              containerPort: 9090
          env:
            - name: UPSTREAM_URL
              value: http://{upstream}:80/v1
            - name: LOG_FORMAT
              value: json
{shared}
          readinessProbe:
            httpGet:
              path: /ready
              port: 8080
            periodSeconds: 10
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            initialDelaySeconds: 15
          resources:
            requests:
              cpu: {cpu}m
              memory: 256Mi
            limits:
              cpu: "1"
              memory: 512Mi
          volumeMounts:
            - name: config
              mountPath: /etc/{name}
              readOnly: true
      volumes:
        - name: config
          configMap:
            name: {name}-config
"""

SHARED = """\
            - name: {key}
              valueFrom:
                configMapKeyRef:
                  name: platform
                  key: {key}"""

SERVICE = """\
apiVersion: v1
kind: Service
metadata:
  name: {name}
  labels:
    app.kubernetes.io/name: {name}
    app.kubernetes.io/part-of: {team}
spec:
  type: ClusterIP
  selector:
    app.kubernetes.io/name: {name}
  ports:
    - name: http
      port: 80
      targetPort: 8080
    - name: metrics
      port: 9090
      targetPort: metrics
"""

CONFIG = """\
apiVersion: v1
kind: ConfigMap
metadata:
  name: {name}-config
data:
  LOG_LEVEL: info
  application.properties: |
    # Settings of {name}, which the server reads when it starts.
    server.shutdown=graceful
    server.compression.enabled=true
    cache.size={minor}000
    retry.attempts=3
    retry.backoff=250ms
    tracing.sample-rate=0.05
"""

INGRESS = """\
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {name}
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 8m
spec:
  ingressClassName: nginx
  tls:
    - hosts: [{name}.example.com]
      secretName: {name}-tls
  rules:
    - host: {name}.example.com
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {name}
                port:
                  number: 80
"""

KUSTOMIZATION = "apiVersion: kustomize.config.k8s.io/v1beta1\nkind: Kustomization\n"
QUOTA = "apiVersion: v1\nkind: ResourceQuota\nmetadata:\n  name: compute\nspec:\n  hard:\n    requests.cpu: {cpu}m\n"
KEYS = ["REGION", "ZONE", "TIER"]
PLATFORM = "apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: platform\ndata:\n" + "".join(
    f"  {key}: a\n" for key in KEYS
)


def write_kustomization(folder: Path, resources: list[str], settings: str = "") -> None:
    listed = "".join(f"  - {resource}\n" for resource in resources)
    (folder / "kustomization.yaml").write_text(f"{KUSTOMIZATION}{settings}resources:\n{listed}")


def write_team(folder: Path, numbers: range, dice: random.Random) -> None:
    requested = 0
    for number in numbers:
        replicas, cpu = dice.randint(1, 6), 50 * dice.randint(1, 12)
        requested += replicas * cpu
        values = {
            "name": f"app-{number}",
            "team": folder.name,
            "upstream": f"app-{dice.choice(numbers)}",
            "replicas": replicas,
            "cpu": cpu,
            "minor": dice.randint(1, 40),
            "shared": "\n".join(SHARED.format(key=key) for key in KEYS[: 2 + number % 2]),
        }
        app = folder / f"app-{number}"
        app.mkdir(parents=True)
        texts = {"deployment.yaml": DEPLOYMENT, "service.yaml": SERVICE, "config.yaml": CONFIG, "ingress.yaml": INGRESS}
        for name, text in texts.items():
            (app / name).write_text(text.format(**values))
        write_kustomization(app, list(texts))
    (folder / "quota.yaml").write_text(QUOTA.format(cpu=requested))
    write_kustomization(
        folder,
        ["../../platform", "quota.yaml", *(f"app-{number}" for number in numbers)],
        f"namespace: {folder.name}\n",
    )


def generate(root: Path, files: int) -> None:
    """Each team is a deployment unit of up to 200 applications, with a quota and one ConfigMap that all teams share."""
    dice = random.Random(files)
    apps = files // FILES_PER_APP
    (root / "platform").mkdir(parents=True)
    (root / "platform" / "config.yaml").write_text(PLATFORM)
    write_kustomization(root / "platform", ["config.yaml"])
    (root / "README.md").write_text("Manifests.\n")
    for first in range(0, apps, APPS_PER_TEAM):
        write_team(
            root / "teams" / f"team-{first // APPS_PER_TEAM}", range(first, min(apps, first + APPS_PER_TEAM)), dice
        )


def replace(path: Path, old: str, new: str) -> None:
    path.write_text(path.read_text().replace(old, new))


def change_port(root: Path) -> None:
    replace(root / "teams/team-0/app-7/deployment.yaml", "containerPort: 8080", "containerPort: 8081")


def change_image_tag(root: Path) -> None:
    replace(root / "teams/team-0/app-7/deployment.yaml", "app-7:1.", "app-7:2.")


def change_readme(root: Path) -> None:
    replace(root / "README.md", "Manifests", "Our manifests")


def rename_shared_config(root: Path) -> None:
    replace(root / "platform/config.yaml", "name: platform", "name: landscape")


def lower_many_limits(root: Path) -> None:
    for path in sorted(root.glob("teams/*/*/deployment.yaml"))[:1000]:
        replace(path, "memory: 512Mi", "memory: 192Mi")


def lower_quota(root: Path) -> None:
    path = root / "teams/team-0/quota.yaml"
    path.write_text(re.sub(r"\d+(?=m\n)", lambda found: str(int(found[0]) * 8 // 10), path.read_text()))


Change = Callable[[Path], None]
