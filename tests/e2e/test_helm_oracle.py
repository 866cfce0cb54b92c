"""Renames one thing in a random chart. What Flux would install, by `kustomize build` and `helm template`, must stay."""

import json
import random
import re
import shutil
import unittest

import yaml
from harness import LONG, Scratch, write_files

SEEDS = 400 if LONG else 6
CHART = "apiVersion: v2\nname: {}\nversion: 1.0.0\n"
SECTIONS = ("web", "jobs", "global")
KEYS = ("size", "sizeLimit", "host")
SOURCES = ("parent", "file", "generator", "release", "patch", "operation")

# Each reads the key K of the section S. Q makes the name of a template or a variable unique.
READS = (
    "{{ .Values.S.K }}",
    "{{ with .Values.S }}{{ .K }}{{ end }}",
    "{{ range list 1 2 }}{{ $.Values.S.K }}{{ end }}",
    "{{ $Q := .Values.S }}{{ $Q.K }}",
    "{{ $Q := . }}{{ with .Release }}{{ $Q.Values.S.K }}{{ end }}",
    '{{ index .Values "S" "K" }}',
    '{{ (get .Values "S").K }}',
    '{{ dig "K" "none" .Values.S }}',
    '{{ dig "S" "K" "none" .Values.AsMap }}',
    '{{ if hasKey .Values.S "K" }}set{{ else }}unset{{ end }}',
    '{{ (.Values.S | default dict).K | default "none" }}',
    '{{ define "Q" }}{{ .K }}{{ end }}{{ include "Q" .Values.S }}',
    '{{ define "Q" }}{{ .part.K }}{{ .root.Values.S.K }}{{ end }}{{ template "Q" dict "part" .Values.S "root" $ }}',
    '{{ define "Q" }}{{ (index . 0).K }}{{ end }}{{ list .Values.S $ | include "Q" }}',
    '{{ tpl "{{ .Values.S.K }}" . }}',
    '{{ range $Q := list (dict "K" "own") }}{{ $Q.K }}{{ end }}',
)
DEPENDENCY = """dependencies:
  - name: kv
    version: 1.0.0
    alias: cache
    condition: cache.enabled
    import-values: [{child: jobs, parent: taken}]
"""
RELEASE = {"apiVersion": "helm.toolkit.fluxcd.io/v2", "kind": "HelmRelease", "metadata": {"name": "shop"}}
FROM_GIT = {"spec": {"chart": "./shop", "sourceRef": {"kind": "GitRepository", "name": "fleet"}}}


def dump(tree):
    return yaml.safe_dump(tree, sort_keys=False)


def tree_of(origin, paths):
    """Values that tell which source gave them, and that hold no key's name."""
    tree = {}
    for number, (*sections, key) in enumerate(paths):
        place = tree
        for section in sections:
            place = place.setdefault(section, {})
        place[key] = f"{origin}-{number}"
    return tree


def schema_of(tree):
    if not isinstance(tree, dict):
        return {}
    properties = {key: schema_of(value) for key, value in tree.items()}
    return {"properties": properties, "if": {"type": "object"}, "then": {"required": list(tree)}}


class RandomRelease:
    """A chart with a subchart, whose sections share the names of their keys, and a release that Flux installs.

    Each key gets its value from one source, so that no source hides another's."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.serial = 0
        own = [(section, key) for section in SECTIONS for key in KEYS]
        inner = [("cache", *path) for path in own if path[0] != "global"]
        self.given = {source: [] for source in SOURCES}
        for path in own + inner:
            self.given[self.random.choice(SOURCES if path in inner else SOURCES[1:])].append(path)
        self.files = self.chart(own) | self.release()

    def values(self, source):
        return tree_of(source, self.given[source])

    def read(self, section, key):
        self.serial += 1
        names = {"S": section, "K": key, "Q": f"q{self.serial}"}
        return re.sub(r"\b[SKQ]\b", lambda letter: names[letter[0]], self.random.choice(READS))

    def template(self, name, paths):
        lines = [f"  k{number}: '{self.read(*path)} {self.read(*path)}'\n" for number, path in enumerate(paths)]
        return f"apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: {name}\ndata:\n" + "".join(lines)

    def chart(self, own):
        defaults = tree_of("default", own)
        more = (
            '  text: "{{ tpl .Values.text . }} {{ .Values.cache.web.size }} {{ template "shop.name" . }}"\n'
            '{{- range $path, $_ := .Files.Glob "files/*" }}\n'
            "  file: {{ tpl ($.Files.Get $path) $ }}\n"
            "{{- end }}\n"
        )
        return {
            "shop/Chart.yaml": CHART.format("shop") + DEPENDENCY,
            "shop/values.yaml": dump(defaults | {"text": "{{ .Values.web.host }}"} | self.values("parent")),
            "shop/values.schema.json": json.dumps(schema_of(defaults), indent=1),
            "shop/files/start.sh": "run {{ .Values.jobs.size }}",
            "shop/templates/_names.tpl": '{{ define "shop.name" }}{{ .Chart.Name }}{{ end }}\n',
            "shop/templates/all.yaml": self.template('{{ include "shop.name" . }}', own + [("taken", "host")]) + more,
            "shop/charts/kv/Chart.yaml": CHART.format("kv"),
            "shop/charts/kv/values.yaml": dump(tree_of("inner", own) | {"enabled": True}),
            "shop/charts/kv/templates/all.yaml": self.template("kv", own),
        }

    def release(self):
        chart = {"spec": FROM_GIT["spec"] | {"valuesFiles": ["regions/north.yaml"]}}
        # An operation cannot add to a section that is not there.
        sections = {"web": {}, "jobs": {}, "global": {}, "cache": {"web": {}, "jobs": {}}}
        spec = {"chart": chart, "valuesFrom": [{"kind": "ConfigMap", "name": "tuning"}], "values": sections}
        operations = [
            {"op": "add", "path": "/spec/values/" + "/".join(path), "value": f"operation-{number}"}
            for number, path in enumerate(self.given["operation"])
        ]
        for number, (*steps, key) in enumerate(self.given["release"]):
            place = sections
            for step in steps:
                place = place[step]
            place[key] = f"release-{number}"
        patches = [{"path": "shop.yaml"}] + [{"path": "add.yaml", "target": {"kind": "HelmRelease"}}] * bool(operations)
        generator = {"name": "tuning", "files": ["values.yaml=tuning.yaml"], "options": {"disableNameSuffixHash": True}}
        return {
            "regions/north.yaml": dump(self.values("file")),
            "base/kustomization.yaml": dump({"resources": ["shop.yaml"], "configMapGenerator": [generator]}),
            "base/shop.yaml": dump(RELEASE | {"spec": spec}),
            "base/tuning.yaml": dump(self.values("generator")),
            "live/kustomization.yaml": dump({"resources": ["../base"], "patches": patches}),
            "live/shop.yaml": dump(RELEASE | {"spec": {"values": self.values("patch")}}),
            "live/add.yaml": dump(operations),
        }

    def definition(self):
        """The file of something to rename, and where its name stands in that."""
        defaults = ("shop/values.yaml", "shop/charts/kv/values.yaml")
        name = self.random.choice(
            defaults * 4 + ("shop/Chart.yaml", "shop/templates/_names.tpl", "shop/templates/all.yaml")
        )
        section = self.random.choice(SECTIONS)
        key = rf"(?ms)^{section}:.*?^  ({self.random.choice(KEYS)}):"
        patterns = {
            "shop/Chart.yaml": "alias: (cache)",
            "shop/templates/_names.tpl": r'"(shop\.name)"',
            "shop/templates/all.yaml": r"\$(\w+)(?: :=|,)",
        }
        whole = key if section == "global" else self.random.choice((key, f"(?m)^({section}):"))
        match = re.search(patterns.get(name, whole), self.files[name])
        return name, match.start(1), match.end(1)


@unittest.skipUnless(
    shutil.which("helm") and shutil.which("kustomize"), "`sh ci/dependencies.sh oracles` builds helm and kustomize"
)
class HelmOracle(Scratch):
    def install(self, folder):
        built = {
            doc["kind"]: doc
            for doc in yaml.safe_load_all(self.run_program("kustomize", "build", folder / "live").stdout)
        }
        sources = {
            "from.yaml": built["ConfigMap"]["data"]["values.yaml"],
            "own.yaml": dump(built["HelmRelease"]["spec"]["values"]),
        }
        write_files(self.home, sources)
        files = [folder / "regions/north.yaml", *(self.home / name for name in sources)]
        command = ("helm", "template", "shop", folder / "shop", *(f"--values={file}" for file in files))
        lines = self.run_program(*command).stdout.decode().splitlines()
        return sorted(line for line in lines if not line.startswith("# Source:"))

    def test_a_stated_or_a_completed_rename_installs_the_same(self):
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                release = RandomRelease(seed)
                self.commit(release.files)
                before = self.install(self.repo)
                name, start, end = release.definition()
                text = release.files[name]
                if seed % 2:
                    line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
                    self.knockon("rename", f"{name}:{line}:{column}", "renamed")
                else:
                    self.write({name: text[:start] + "renamed" + text[end:]})
                    self.knockon("fix")
                self.assertIn("renamed", (self.repo / name).read_text())
                self.assertEqual(self.install(self.repo), before)
