"""Helm charts: what `impact` lists, what gets read, and `helm template` as the judge of a completed rename."""

import json
import random
import re
import shutil
import unittest

from harness import Scratch, write_files
from test_limits import cap_memory

CHART = "apiVersion: v2\nname: {}\nversion: 1.0.0\n"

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
    '{{ if hasKey .Values.S "K" }}set{{ else }}unset{{ end }}',
    '{{ (.Values.S | default dict).K | default "none" }}',
    '{{ define "Q" }}{{ .K }}{{ end }}{{ include "Q" .Values.S }}',
    '{{ define "Q" }}{{ .part.K }}{{ .root.Values.S.K }}{{ end }}{{ template "Q" dict "part" .Values.S "root" $ }}',
    '{{ define "Q" }}{{ (index . 0).K }}{{ end }}{{ list .Values.S $ | include "Q" }}',
    '{{ tpl "{{ .Values.S.K }}" . }}',
    '{{ range $Q := list (dict "K" "own") }}{{ $Q.K }}{{ end }}',
)
SEEDS = 40
SECTIONS = ("web", "jobs", "store")
KEYS = ("size", "sizeLimit", "host", "mode")


class RandomChart:
    """A parent with a subchart, whose sections share the names of their keys."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.serial = 0
        self.files = {
            "Chart.yaml": CHART.format("shop") + "dependencies:\n  - name: kv\n    version: 1.0.0\n    alias: cache\n",
            "values.yaml": self.values("default")
            + "text: '{{ .Values.web.host }}'\ncache:\n"
            + self.values("parent", "  "),
            "values-prod.yaml": self.values("prod") + "cache:\n" + self.values("prod-cache", "  "),
            "templates/_names.tpl": '{{ define "shop.name" }}{{ .Chart.Name }}{{ end }}\n',
            "templates/all.yaml": self.template('{{ include "shop.name" . }}')
            + '  text: "{{ tpl .Values.text . }} {{ .Values.cache.web.size }} {{ template "shop.name" . }}"\n',
            "charts/kv/Chart.yaml": CHART.format("kv"),
            "charts/kv/values.yaml": self.values("inner"),
            "charts/kv/templates/all.yaml": self.template("kv"),
        }

    def values(self, origin, indent=""):
        lines = []
        for section in SECTIONS:
            keys = KEYS if origin in ("default", "inner") else self.random.sample(KEYS, 2)
            lines += [
                f"{section}:",
                *(f"  {key}: {origin}-{SECTIONS.index(section)}-{KEYS.index(key)}" for key in keys),
            ]
        return "".join(f"{indent}{line}\n" for line in lines)

    def read(self, section, key):
        self.serial += 1
        names = {"S": section, "K": key, "Q": f"q{self.serial}"}
        return re.sub(r"\b[SKQ]\b", lambda letter: names[letter[0]], self.random.choice(READS))

    def template(self, name):
        lines = [
            f"  {section}{number}: '{self.read(section, key)} {self.read(section, key)}'\n"
            for section in SECTIONS
            for number, key in enumerate(KEYS)
        ]
        return f"apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: {name}\ndata:\n" + "".join(lines)

    def rename(self):
        """The file, and its text after one definition in it got a new name."""
        name = self.random.choice(("values.yaml", "charts/kv/values.yaml") * 3 + ("Chart.yaml", "templates/_names.tpl"))
        section = self.random.choice(SECTIONS)
        key = self.random.choice(KEYS)
        text = self.files[name]
        if name == "Chart.yaml":
            return name, text.replace("alias: cache", "alias: renamed")
        if name.endswith(".tpl"):
            return name, text.replace("shop.name", "shop.renamed")
        start = text.index(f"{section}:\n")
        old = self.random.choice((section, key, key))
        return name, text[:start] + text[start:].replace(f"{old}:", "renamed:", 1)


class Helm(Scratch):
    def render(self, folder):
        command = ("helm", "template", "release", folder, "--values", folder / "values-prod.yaml")
        lines = self.run_program(*command).stdout.decode().splitlines()
        return sorted(line for line in lines if not line.startswith("# Source:"))

    @unittest.skipUnless(shutil.which("helm"), "helm is not installed; sh ci/dependencies.sh oracles builds it")
    def test_a_completed_rename_renders_as_before(self):
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                chart = RandomChart(seed)
                base, head = self.home / f"base{seed}", self.home / f"head{seed}"
                write_files(base, chart.files)
                write_files(head, chart.files | dict([chart.rename()]))
                self.knockon("check", "--from", str(base), "--to", str(head), status=1)
                self.knockon("fix", "--from", str(base), "--to", str(head))
                self.assertEqual(self.render(head), self.render(base))

    def test_impact_lists_reads_and_overrides(self):
        self.commit(
            {
                "shop/Chart.yaml": CHART.format("shop"),
                "shop/values.yaml": "db:\n  pool: 5\n  host: localhost\npool: 1\n",
                "shop/values-prod.yaml": "pool: 2\ndb:\n  pool: 40\n",
                "shop/templates/_db.tpl": '{{ define "pool" }}\n{{ .pool }}\n{{ end }}\n',
                "shop/templates/all.yaml": 'a: {{ include "pool" .Values.db }}\nb: {{ .Values.pool }}\n'
                "c: {{ .Values.db.pool }}\n",
                "all/Chart.yaml": CHART.format("all") + "dependencies: [{name: shop, repository: 'file://../shop'}]\n",
                "all/values.yaml": "shop:\n  db: {pool: 9}\n",
            }
        )
        rows = json.loads(self.knockon("impact", "shop/values.yaml:2", "--format", "json").stdout)["impact"]
        self.assertCountEqual(
            [(row["file"], row["line"], row["rule"]) for row in rows if row["depth"]],
            [
                ("shop/templates/_db.tpl", 2, "helm/value-read"),
                ("shop/templates/all.yaml", 3, "helm/value-read"),
                ("shop/values-prod.yaml", 3, "helm/override"),
                ("all/values.yaml", 2, "helm/override"),
            ],
        )

    def test_only_the_charts_that_a_change_reaches_are_read(self):
        def files_read(other_templates):
            chart = {"Chart.yaml": CHART.format("shop"), "values.yaml": "level: info\n"}
            files = {f"{folder}/{name}": text for folder in ("shop", "mail") for name, text in chart.items()}
            files["shop/templates/all.yaml"] = "level: {{ .Values.level }}\n"
            self.commit(
                files | {f"mail/templates/{i}.yaml": "size: {{ .Values.size }}\n" for i in range(other_templates)}
            )
            self.replace("shop/values.yaml", "level", "verbosity")
            self.write({"shop/templates/new.yaml": "kind: Pod\nname: {{ .Release.Name }}\n"})
            report = self.report()
            self.assertEqual([edit["file"] for edit in report["edits"]], ["shop/templates/all.yaml"])
            (self.repo / "shop/templates/new.yaml").unlink()
            return report["stats"]["files"]

        self.assertEqual(files_read(1), files_read(20))

    def test_secrets_in_templates_are_not_shown(self):
        secret = "kind: Secret\nstringData: {token: hunter2, level: {{ .Values.level }}}\n"
        url = "---\nkind: ConfigMap\ndata: {url: 'https://shop:hunter3@db', level: {{ .Values.level }}}\n"
        self.commit(
            {"Chart.yaml": CHART.format("shop"), "values.yaml": "level: info\n", "templates/all.yaml": secret + url}
        )
        self.replace("values.yaml", "level", "verbosity")
        text = self.knockon("check", status=1).stdout.decode()
        self.assertIn("token:", text)
        self.assertIn("https://shop:", text)
        self.assertNotIn("hunter", text)

    def test_a_staged_change_of_a_helper_alone_is_checked(self):
        self.commit(
            {
                "Chart.yaml": CHART.format("shop"),
                "templates/_names.tpl": '{{ define "shop.name" }}shop{{ end }}\n',
                "templates/all.yaml": 'name: {{ include "shop.name" . }}\n',
            }
        )
        self.replace("templates/_names.tpl", "shop.name", "shop.title")
        self.git("add", "-A")
        self.assertEqual([edit["new"] for edit in self.report("--staged")["edits"]], ["shop.title"])

    def test_a_template_that_does_not_parse_is_listed_as_skipped(self):
        self.commit({"Chart.yaml": CHART.format("shop"), "templates/all.yaml": "a: {{ .Values.a }}\n"})
        self.write({"templates/all.yaml": "a: {{ if .Values.a }}\n"})
        self.assertEqual([file["file"] for file in self.report()["skipped"]], ["templates/all.yaml"])

    def test_a_template_that_cannot_be_followed_to_its_end_gives_no_edit(self):
        calls = "".join(f'{{{{ define "t{i}" }}}}{{{{ include "t{i + 1}" . }}}}{{{{ end }}}}' for i in range(5000))
        template = calls + 'a: {{ .Values.level }}\nb: {{ include "t0" . }}\n'
        self.commit(
            {"Chart.yaml": CHART.format("shop"), "values.yaml": "level: info\n", "templates/all.yaml": template}
        )
        self.replace("values.yaml", "level", "verbosity")
        report = self.report()
        self.assertEqual((report["verdict"], len(report["guesses"])), ("consistent", 1))

    def test_a_long_template_in_a_value_is_not_parsed_once_for_each_word(self):
        text = "".join(f"  line{i}: {{{{ .Values.web.key{i} }}}}\n" for i in range(1000))
        self.commit({"Chart.yaml": CHART.format("shop"), "values.yaml": "config: |\n  level: info\n" + text})
        self.replace("values.yaml", "info", "debug")
        self.knockon("check", "--jobs", "1", preexec_fn=cap_memory)
