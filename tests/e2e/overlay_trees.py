"""Small random kustomize trees: a base, a component, an overlay between, and two roots, one of which Flux may deploy.

A tree's files are templates. `@cart.volume@` stands for a name where it is used, and `@!cart.volume@` where it is
defined, so that a rename can be written out both as its author makes it and as it should end.
"""

import re
import textwrap

import yaml

SYMBOL = re.compile(r"@(!?)([\w.]+)@")
AFFIXES = re.compile(r"^(?:\w+-pre-)*|(?:-\w+-post)*(?:-[2456789bcdfghkmt]{10})?$")
APPS = ("cart", "ledger")
ROOTS = ("prod", "dev")
SYNC = "sync/dev.yaml"
# What Flux calls the settings that it writes over those of the folder.
FLUX_KEYS = {"namespace": "targetNamespace", "namePrefix": "namePrefix", "nameSuffix": "nameSuffix"}


def dump(value):
    """A symbol is dumped as a plain word, so that the names which take its place are not quoted."""
    text = yaml.safe_dump(value, sort_keys=False, width=200)
    return re.sub(r"'(@[^'\n]*)'", r"\1", text)


def document(kind, name, **body):
    groups = {"Deployment": "apps/", "Ingress": "networking.k8s.io/"}
    return {"apiVersion": f"{groups.get(kind, '')}v1", "kind": kind, "metadata": {"name": name}, **body}


def deployment(name, **pod):
    return document("Deployment", name, spec={"template": {"spec": pod}})


class Tree:
    def __init__(self, dice):
        self.dice = dice
        self.files = {}
        self.names = {}
        self.generated = {app: dice.random() < 0.5 for app in APPS}
        self.add_base()
        self.add_layer("extra", None)
        middle = self.add_layer("middle", "base")
        self.folders = {}
        for root in ROOTS:
            below = dice.choice(["base", "middle"])
            components = ["extra"] * (dice.random() < 0.5)
            layer = self.add_layer(root, below, middle if below == "middle" else None, components)
            self.folders[root] = {"base", below, root, *components}
        if dice.random() < 0.5:
            self.add_sync(layer)

    def add_sync(self, layer):
        """Moves some of a root's settings into a Flux Kustomization, and leaves others for that to replace."""
        own = layer.settings
        self.names["site.setting"] = "SITE"
        patch = deployment("any", containers=[{"name": "site", "image": "site", "args": ["--site=${@site.setting@}"]}])
        layer.inline.append(dump(patch))
        last = {"patch": f"INLINE{len(layer.inline) - 1}", "target": {"kind": "Deployment"}}
        spec = {"path": f"./{layer.folder}", "sourceRef": {"kind": "GitRepository", "name": "flux-system"}}
        layer.add("patches", last)
        while own["patches"][:-1] and "patch" in own["patches"][-1] and self.dice.random() < 0.6:
            spec.setdefault("patches", []).insert(0, own["patches"].pop())
        for key in [key for key in FLUX_KEYS if key in own and self.dice.random() < 0.6]:
            spec[FLUX_KEYS[key]], own[key] = own[key], "unused"
        if "images" in own and self.dice.random() < 0.6:
            spec["images"], own["images"] = own["images"], [{"name": own["images"][0]["name"], "newName": "unused"}]
        if "components" in own and self.dice.random() < 0.6:
            spec["components"] = own.pop("components")
        spec["postBuild"] = {"substitute": {"@!site.setting@": "north"}}
        sync = document("Kustomization", layer.folder, spec=spec) | {"apiVersion": "kustomize.toolkit.fluxcd.io/v1"}
        self.files[f"{layer.folder}/kustomization.yaml"] = layer.text(own)
        self.files[SYNC] = layer.text(sync)
        self.folders[layer.folder].add("sync")

    def place_of(self, symbol):
        """Where a name is defined, as FILE:LINE:COLUMN."""
        for path, text in self.render({symbol: "\0"}).items():
            before, found, _ = text.partition("\0")
            if found:
                lines = before.split("\n")
                return f"{path}:{len(lines)}:{len(lines[-1]) + 1}"
        raise KeyError(symbol)

    def render(self, defined=None, used=None):
        """The files, with other names in place of some where they are defined and where they are used."""

        def name(match):
            return ((defined if match[1] else used) or {}).get(match[2], self.names[match[2]])

        return {path: SYMBOL.sub(name, text) for path, text in self.files.items()}

    def add_base(self):
        kustomization = {"resources": []}
        for app in APPS:
            # Real manifests often give one word to everything.
            shares_a_word = self.dice.random() < 0.5
            for what in ("workload", "service", "config", "container", "volume", "port", "label"):
                self.names[f"{app}.{what}"] = app if shares_a_word else f"{app}-{what}"
            self.names |= {f"{app}.image": f"shop/{app}", f"{app}.key": "LEVEL", f"{app}.variable": "MODE"}
            documents = [self.base_workload(app), *self.base_network(app)]
            if not self.generated[app]:
                data = {f"@!{app}.key@": "info", "ZONE": "west"}
                documents.append(document("ConfigMap", f"@!{app}.config@", data=data))
            else:
                entries = self.entries("base", app, [f"@!{app}.key@=info", "ZONE=west"])
                kustomization.setdefault("configMapGenerator", []).append({"name": f"@!{app}.config@", **entries})
            self.files[f"base/{app}.yaml"] = "---\n".join(map(dump, documents))
            kustomization["resources"].append(f"{app}.yaml")
        self.files["base/kustomization.yaml"] = dump(kustomization)

    def base_workload(self, app):
        from_config = {"configMapKeyRef": {"name": f"@{app}.config@", "key": f"@{app}.key@"}}
        main = {
            "name": f"@!{app}.container@",
            "image": f"@!{app}.image@:1",
            "ports": [{"name": f"@!{app}.port@", "containerPort": 8080}],
            "env": [
                {"name": f"@!{app}.variable@", "value": "plain"},
                {"name": "VERBOSITY", "valueFrom": from_config},
                {"name": "COPIED", "value": "left:right"},
            ],
            "volumeMounts": [{"name": f"@{app}.volume@", "mountPath": "/etc/app"}],
            "readinessProbe": {"httpGet": {"port": f"@{app}.port@"}},
        }
        volumes = [{"name": f"@!{app}.volume@", "configMap": {"name": f"@{app}.config@"}}]
        pod = {"containers": [main, {"name": "proxy", "image": "envoy:1"}], "volumes": volumes}
        template = {"metadata": {"labels": {"app": f"@!{app}.label@"}}, "spec": pod}
        spec = {"replicas": 1, "selector": {"matchLabels": {"app": f"@{app}.label@"}}, "template": template}
        workload = document("Deployment", f"@!{app}.workload@", spec=spec)
        workload["metadata"]["labels"] = {"part": f"{app}-part"}
        return workload

    def base_network(self, app):
        ports = [{"name": "web", "port": 80, "targetPort": f"@{app}.port@"}]
        yield document("Service", f"@!{app}.service@", spec={"selector": {"app": f"@{app}.label@"}, "ports": ports})
        backend = {"service": {"name": f"@{app}.service@", "port": {"number": 80}}}
        yield document("Ingress", f"{app}-route", spec={"defaultBackend": backend})

    def entries(self, folder, app, lines):
        if self.dice.random() < 0.5:
            return {"literals": lines}
        self.files[f"{folder}/{app}.env"] = "".join(f"{line}\n" for line in lines)
        return {"envs": [f"{app}.env"]}

    def add_layer(self, folder, below, beneath=None, components=()):
        layer = Layer(self, folder, beneath)
        if below:
            layer.settings["resources"] = [f"../{below}"]
            layer.add_affixes()
        else:
            layer.settings |= {"apiVersion": "kustomize.config.k8s.io/v1alpha1", "kind": "Component"}
        if components:
            layer.settings["components"] = [f"../{component}" for component in components]
        features = [layer.merge_patch] * 3 + [layer.json_patch] * 2
        features += [layer.labels] * 2 + [layer.image, layer.replicas, layer.configuration, layer.replacement]
        features += [layer.service_patch, layer.transformer]
        for feature in self.dice.sample(features, self.dice.randint(2, 6)):
            feature(self.dice.choice(APPS))
        self.files[f"{folder}/kustomization.yaml"] = layer.text(layer.settings)
        return layer


class Layer:
    def __init__(self, tree, folder, beneath):
        self.tree, self.dice, self.folder = tree, tree.dice, folder
        self.final_affixes = beneath.final_affixes if beneath else ("", "")
        # In another namespace, a patch finds a changed name only if it gives the namespace too.
        self.affixes = self.final_affixes if beneath and "namespace" not in beneath.settings else ("", "")
        self.settings, self.inline = {}, []

    def text(self, content):
        """Inline patches are block scalars, as people write them."""

        def block(match):
            patch, indent = self.inline[int(match[2])].rstrip("\n"), " " * (len(match[1]) + 2)
            return f"{match[1]}patch: |-\n" + textwrap.indent(patch, indent)

        return re.sub(r"(?m)^([ -]*)patch: INLINE(\d+)", block, dump(content))

    def add(self, key, item):
        self.settings.setdefault(key, []).append(item)

    def add_file(self, content):
        name = f"part{len(self.tree.files)}.yaml"
        self.tree.files[f"{self.folder}/{name}"] = dump(content)
        return name

    def add_affixes(self):
        for key, value in (("namePrefix", "{}-pre-"), ("nameSuffix", "-{}-post"), ("namespace", "{}")):
            if self.dice.random() < 0.35:
                self.settings[key] = value.format(self.folder)
        prefix, suffix = self.final_affixes
        self.final_affixes = self.settings.get("namePrefix", "") + prefix, suffix + self.settings.get("nameSuffix", "")

    def name(self, symbol):
        """A layer may go by the written name, or by the one that the layers beneath have made of it."""
        return f"@{symbol}@".join(self.dice.choice([("", ""), self.affixes]))

    def target(self, app):
        by_name = {"name": self.name(f"{app}.workload")}
        either = {"name": f"(@{app}.workload@|other)"}
        return {"kind": "Deployment"} | self.dice.choice(
            [by_name, by_name, either, {"labelSelector": f"part={app}-part"}]
        )

    def add_patch(self, content, target=None):
        entry = {"target": target} if target else {}
        way = self.dice.random()
        if way < 0.15 and not target:
            self.add("patchesStrategicMerge", self.add_file(content))
        elif way < 0.15 and isinstance(content, list) and "name" in target:
            self.add("patchesJson6902", {"path": self.add_file(content)} | entry)
        elif way < 0.5:
            self.add("patches", {"path": self.add_file(content)} | entry)
        else:
            self.add("patches", {"patch": f"INLINE{len(self.inline)}"} | entry)
            self.inline.append(dump(content))

    def merge_patch(self, app):
        own, volume = self.folder, f"@{app}.volume@"
        from_config = {"configMapKeyRef": {"name": f"@{app}.config@", "key": f"@{app}.key@"}}
        changes = [
            {"env": [{"name": f"@{app}.variable@", "value": own}]},
            {"env": [{"name": f"@{app}.variable@", "$patch": "delete"}]},
            {"env": [{"name": f"FROM_{own}", "valueFrom": from_config}]},
            {"volumeMounts": [{"name": volume, "mountPath": f"/{own}"}]},
            {"livenessProbe": {"httpGet": {"port": f"@{app}.port@"}}, "readinessProbe": None},
            {"ports": [{"containerPort": 9090, "name": "metrics"}]},
            {"args": [f"--{own}"]},
        ]
        if own in ROOTS:
            host = f"@{app}.service@".join(self.final_affixes)
            changes.append({"env": [{"name": "PEER_URL", "value": f"http://{host}:80"}]})
        main = {"name": f"@{app}.container@"} | self.dice.choice(changes)
        pod = self.dice.choice(
            [{"containers": [main]}] * 5
            + [
                {"containers": [{"name": "proxy", "$patch": "delete"}]},
                {"containers": [{"name": "proxy", "image": "envoy:2", "volumeMounts": changes[3]["volumeMounts"]}]},
                {"volumes": [{"name": volume, "configMap": {"defaultMode": 256}}]},
                {"volumes": [{"name": volume, "configMap": None, "emptyDir": {"medium": "Memory"}}]},
            ]
        )
        if self.dice.random() < 0.3:
            self.add_patch(deployment("any", **pod), self.target(app))
        else:
            self.add_patch(deployment(self.name(f"{app}.workload"), **pod))

    def service_patch(self, app):
        own = {"name": self.folder, "port": 81 + len(self.folder), "targetPort": f"@{app}.port@"}
        ports = [self.dice.choice([own, {"port": 80, "nodePort": 30080}])]
        patch = document("Service", self.name(f"{app}.service"), spec={"ports": ports})
        patch["metadata"]["labels"] = {"exposed": self.folder}
        self.add_patch(patch)

    def transformer(self, _):
        notes = {"annotations": {"by": self.folder}, "fieldSpecs": [{"path": "metadata/annotations", "create": True}]}
        self.add(
            "transformers",
            self.add_file(document("AnnotationsTransformer", "notes", **notes) | {"apiVersion": "builtin"}),
        )

    def json_patch(self, app):
        pod, own = "/spec/template/spec", f"{self.folder}-{len(self.tree.files)}-{len(self.inline)}"
        from_config = {"name": f"@{app}.config@"}
        mount = {"name": f"@{app}.volume@", "mountPath": f"/{own}"}
        operations = [
            {"op": "replace", "path": "/spec/replicas", "value": self.dice.randint(2, 9)},
            {"op": "add", "path": f"{pod}/volumes/-", "value": {"name": own, "configMap": from_config}},
            {
                "op": "add",
                "path": f"{pod}/containers/-",
                "value": {"name": own, "image": "job", "volumeMounts": [mount]},
            },
            {"op": "add", "path": f"{pod}/containers/0/envFrom", "value": [{"configMapRef": dict(from_config)}]},
            {"op": "copy", "from": "/spec/replicas", "path": "/spec/minReadySeconds"},
        ]
        self.add_patch(self.dice.sample(operations, self.dice.randint(1, 2)), self.target(app))

    def labels(self, _):
        # Each reach has its own key: kustomize 5.7 lets a label leak to wherever a layer beneath has put that key.
        keys = {"commonLabels": "team", "includeSelectors": "team", "includeTemplates": "stage", None: "note"}
        reach = self.dice.choice([*keys])
        pairs = {keys[reach]: self.folder}
        if reach == "commonLabels":
            self.settings[reach] = pairs
        else:
            self.add("labels", {"pairs": pairs} | ({reach: True} if reach else {}))

    def image(self, app):
        digest = "sha256:" + "0" * 64
        changes = [{"newTag": self.folder}, {"digest": digest}, {"newTag": "v2", "digest": digest}]
        if self.folder in ROOTS:
            changes += [{"newName": f"mirror/{self.folder}"}, {"newName": "mirror:5000/app", "newTag": "v3"}]
        self.add("images", {"name": f"@{app}.image@"} | self.dice.choice(changes))

    def replicas(self, app):
        self.add("replicas", {"name": self.name(f"{app}.workload"), "count": self.dice.randint(2, 9)})

    def configuration(self, app):
        name, key = f"@{app}.config@", f"@{app}.key@"
        way = self.dice.choice(["merge", "merge", "replace", "patch", "operation"])
        if way == "patch":
            self.add_patch(document("ConfigMap", name, data={key: self.folder}))
        elif way == "operation":
            operation = {"op": "replace", "path": f"/data/{key}", "value": self.folder}
            self.add_patch([operation], {"kind": "ConfigMap", "name": name})
        else:
            entries = self.tree.entries(self.folder, app, [f"{key}={self.folder}", f"ONLY_{self.folder}=1"])
            self.add("configMapGenerator", {"name": name, "behavior": way, **entries})

    def replacement(self, app):
        from_key = {"kind": "ConfigMap", "name": f"@{app}.config@", "fieldPath": f"data.@{app}.key@"}
        source = self.dice.choice([from_key, from_key, {"kind": "Service", "name": f"@{app}.service@"}])
        path = f"spec.template.spec.containers.[name=@{app}.container@].env.[name=COPIED].value"
        target = {"select": {"kind": "Deployment", "name": f"@{app}.workload@"}, "fieldPaths": [path]}
        if self.dice.random() < 0.4:
            target["options"] = {"delimiter": ":", "index": self.dice.randint(-1, 2)}
        change = {"source": source, "targets": [target]}
        self.add("replacements", change if self.dice.random() < 0.5 else {"path": self.add_file(change)})
