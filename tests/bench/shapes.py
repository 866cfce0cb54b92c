"""Changes whose cost must grow no faster than their input. Each function makes one for a given size."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

Files = dict[str, str]


class Change(NamedTuple):
    base: Files
    head: Files
    edits: int  # that complete it


def lay_out(change: Change, folder: Path) -> list[str]:
    """Writes both revisions, and gives the arguments that check them from that folder."""
    for revision, files in (("base", change.base), ("head", change.head)):
        for name, text in files.items():
            path = folder / revision / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
    return ["check", "--from", "base", "--to", "head", "--jobs", "1", "--timeout", "600", "--format", "json"]


def deployment(name: str) -> str:
    return f"""\
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {name}
spec:
  replicas: 1
  selector:
    matchLabels: {{app: {name}}}
  template:
    metadata:
      labels: {{app: {name}}}
    spec:
      containers:
        - name: main
          image: example.org/{name}:1
          ports:
            - containerPort: 8080
          env:
            - name: MODE
              value: plain
          envFrom:
            - configMapRef:
                name: {name}-config
"""


def service(name: str) -> str:
    spec = f"spec:\n  selector: {{app: {name}}}\n  ports:\n    - port: 80\n      targetPort: 8080\n"
    return f"apiVersion: v1\nkind: Service\nmetadata:\n  name: {name}\n{spec}"


def config_map(name: str) -> str:
    return f"apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: {name}-config\ndata:\n  LEVEL: info\n"


def patch(name: str, value: str) -> str:
    container = f"{{name: main, env: [{{name: MODE, value: {value}}}]}}"
    spec = f"spec:\n  template:\n    spec:\n      containers: [{container}]\n"
    return f"apiVersion: apps/v1\nkind: Deployment\nmetadata:\n  name: {name}\n{spec}"


def section(key: str, items: Iterable[str]) -> str:
    return f"{key}:\n" + "".join(f"  - {item}\n" for item in items)


def manifests(folder: str, name: str) -> Files:
    kinds = {"deployment": deployment, "service": service, "config": config_map}
    return {f"{folder}/{kind}.yaml": make(name) for kind, make in kinds.items()}


def applications(folder: str, names: list[str]) -> Files:
    files: Files = {}
    for name in names:
        files |= manifests(f"{folder}/{name}", name)
        listed = section("resources", ["deployment.yaml", "service.yaml", "config.yaml"])
        files[f"{folder}/{name}/kustomization.yaml"] = listed
    return files


def overlay(folder: str, bases: list[str], settings: str = "") -> Files:
    """It patches the Deployment app0."""
    return {
        f"{folder}/kustomization.yaml": section("resources", bases) + settings + section("patches", ["path: p.yaml"]),
        f"{folder}/p.yaml": patch("app0", folder.replace("/", "-")),
    }


def numbered(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{number}" for number in range(count)]


def replacing(base: Files, path: str, old: str, new: str, edits: int) -> Change:
    return Change(base, base | {path: base[path].replace(old, new)}, edits)


def changing_port(base: Files, folder: str = "base/app0") -> Change:
    return replacing(base, f"{folder}/deployment.yaml", "8080", "9090", edits=1)


def environments(count: int, names: list[str]) -> Files:
    files = applications("base", names)
    for name in numbered("env", count):
        files |= overlay(f"envs/{name}", [f"../../base/{app}" for app in names], f"namespace: {name}\n")
    return files


def listed_applications(count: int) -> Files:
    names = numbered("app", count)
    return applications("apps", names) | {"kustomization.yaml": section("resources", (f"apps/{n}" for n in names))}


def port_under_overlays(count: int) -> Change:
    return changing_port(environments(count, numbered("app", 30)))


def variable_that_overlays_patch(count: int) -> Change:
    return replacing(environments(count, ["app0"]), "base/app0/deployment.yaml", "MODE", "RUN_MODE", edits=count)


def name_that_overlays_patch(count: int) -> Change:
    base = environments(count, ["app0"])
    return replacing(base, "base/app0/deployment.yaml", "  name: app0\n", "  name: shop\n", edits=count)


def chain_of_overlays(count: int) -> Change:
    files = applications("base", ["app0"])
    for level in range(count):
        files |= overlay(f"level{level}", [f"../level{level - 1}" if level else "../base/app0"])
    return changing_port(files)


def diamond_of_overlays(count: int) -> Change:
    files = applications("base", ["app0"])
    names = numbered("tenant", count)
    for name in names:
        files |= overlay(f"tenants/{name}", ["../../base/app0"], f"namespace: {name}\n")
    return changing_port(files | {"all/kustomization.yaml": section("resources", (f"../tenants/{n}" for n in names))})


def patches_and_images_in_one_overlay(count: int) -> Change:
    names = numbered("app", count)
    files = applications("base", names) | {f"prod/{name}.yaml": patch(name, "prod") for name in names}
    files["prod/kustomization.yaml"] = (
        section("resources", (f"../base/{name}" for name in names))
        + section("patches", (f"path: {name}.yaml" for name in names))
        + section("images", (f"{{name: example.org/{name}, newTag: v2}}" for name in names))
        + section("replicas", (f"{{name: {name}, count: 2}}" for name in names))
    )
    return changing_port(files)


def folders_with_the_same_names(count: int) -> Change:
    files: Files = {}
    for folder in numbered("team", count):
        files |= manifests(folder, "web")
    return changing_port(files, "team0")


def ports_in_one_file(count: int) -> Change:
    text = "---\n".join(make(name) for name in numbered("app", count) for make in (deployment, service, config_map))
    return replacing({"all.yaml": text}, "all.yaml", "containerPort: 8080", "containerPort: 9090", edits=count)


def renames_in_one_file(count: int) -> Change:
    names = numbered("app", count)
    maps = (f"{config_map(name)}  OWNER: {name}\n" for name in names)
    files = {"apps.yaml": "---\n".join(map(deployment, names)), "config.yaml": "---\n".join(maps)}
    return replacing(files, "config.yaml", "-config", "-settings", edits=count)


def renames_in_many_files(count: int) -> Change:
    base = listed_applications(count)
    renamed = {path: text.replace("-config", "-settings") for path, text in base.items() if "/config" in path}
    return Change(base, base | renamed, edits=count)


def deleted_files(count: int) -> Change:
    base = listed_applications(count)
    return Change(base, {path: text for path, text in base.items() if "/service" not in path}, edits=count)


def moved_applications(count: int) -> Change:
    base = listed_applications(count)
    return Change(base, {path.replace("apps/", "services/"): text for path, text in base.items()}, edits=count)


def values_files_of_a_chart(count: int) -> Change:
    workers = numbered("worker", 20)
    values = "image:\n  repo: example.org/shop\n" + "".join(f"{name}:\n  replicas: 1\n  tag: v1\n" for name in workers)
    files = {"shop/Chart.yaml": "apiVersion: v2\nname: shop\nversion: 1.0.0\n", "shop/values.yaml": values}
    for name in workers:
        image = f"{{{{ .Values.image.repo }}}}:{{{{ .Values.{name}.tag }}}}"
        data = f"  image: {image}\n  replicas: {{{{ .Values.{name}.replicas | quote }}}}\n"
        files[f"shop/templates/{name}.yaml"] = config_map(name) + data
    files |= {f"shop/values-{name}.yaml": values for name in numbered("env", count)}
    return replacing(files, "shop/values.yaml", "repo:", "repository:", edits=count + len(workers))


def much_used_schema(count: int) -> Change:
    def response(schema: str) -> str:
        reference = f"{{$ref: '#/components/schemas/{schema}'}}"
        return f"{{description: it, content: {{application/json: {{schema: {reference}}}}}}}"

    text = "openapi: 3.0.3\ninfo: {title: shop, version: '1'}\npaths:\n"
    for name in numbered("Item", count):
        text += f"  /{name}/{{id}}:\n    get:\n      operationId: get{name}\n"
        text += "      parameters: [{name: id, in: path, required: true, schema: {type: string}}]\n"
        text += f"      responses:\n        '200': {response(name)}\n        default: {response('Error')}\n"
    text += "components:\n  schemas:\n    Error:\n      type: object\n"
    for name in numbered("Item", count):
        text += f"    {name}:\n      type: object\n      required: [id]\n      properties: {{id: {{type: string}}}}\n"
    return replacing({"openapi.yaml": text}, "openapi.yaml", "    Error:", "    Problem:", edits=count)


def jobs_that_extend_one_template(count: int) -> Change:
    text = "stages: [build]\n.level0:\n  stage: build\n  script: [make]\n"
    text += "".join(f".level{level}:\n  extends: .level{level - 1}\n" for level in range(1, 10))
    for number in range(count):
        text += f"job{number}:\n  extends: .level9\n" + (f"  needs: [job{number - 1}]\n" if number else "")
    return replacing({".gitlab-ci.yml": text}, ".gitlab-ci.yml", ".level0:", ".root:", edits=1)


def services_that_share_an_anchor(count: int) -> Change:
    text = "x-common: &common\n  image: example.org/shop:1\n  depends_on: [database]\nservices:\n"
    text += "  database:\n    image: example.org/database:1\n"
    text += "".join(f"  {name}:\n    <<: *common\n    command: {name}\n" for name in numbered("worker", count))
    return replacing({"compose.yaml": text}, "compose.yaml", "  database:", "  postgres:", edits=1)


class Shape(NamedTuple):
    make: Callable[[int], Change]
    size: int  # the benchmark compares this with ten times as much

    @property
    def title(self) -> str:
        return self.make.__name__.replace("_", " ").capitalize()


SHAPES = [
    Shape(port_under_overlays, 30),
    Shape(variable_that_overlays_patch, 100),
    Shape(name_that_overlays_patch, 100),
    Shape(chain_of_overlays, 19),
    Shape(diamond_of_overlays, 50),
    Shape(patches_and_images_in_one_overlay, 100),
    Shape(folders_with_the_same_names, 200),
    Shape(ports_in_one_file, 200),
    Shape(renames_in_one_file, 200),
    Shape(renames_in_many_files, 100),
    Shape(deleted_files, 100),
    Shape(moved_applications, 100),
    Shape(values_files_of_a_chart, 50),
    Shape(much_used_schema, 200),
    Shape(jobs_that_extend_one_template, 400),
    Shape(services_that_share_an_anchor, 400),
]
