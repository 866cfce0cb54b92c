"""Helm charts: what `impact` lists, and what gets read."""

import json

from harness import Scratch
from test_limits import cap_memory

CHART = "apiVersion: v2\nname: {}\nversion: 1.0.0\n"


class Helm(Scratch):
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

    def test_a_stated_rename_of_a_global_key_warns_of_a_subchart_that_is_not_here(self):
        remote = "dependencies: [{name: cache, repository: 'https://charts.example.org'}]\n"
        self.commit(
            {
                "Chart.yaml": CHART.format("shop") + remote,
                "values.yaml": "global: {zone: north}\nlevel: info\n",
                "templates/all.yaml": "a: {{ .Values.global.zone }} {{ .Values.level }}\n",
            }
        )
        for name, rules in (("level", []), ("global.zone", ["helm/unread-subchart"])):
            outcome = self.knockon("rename", f"value/{name}", "other", "--dry-run", "--format", "json")
            report = json.loads(outcome.stdout)
            self.assertEqual([item["rule"] for item in report["findings"] if item["severity"] == "warning"], rules)
            self.assertIn("templates/all.yaml", [edit["file"] for edit in report["edits"]])

    def test_a_stated_rename_warns_of_a_library_that_is_not_here(self):
        self.commit(
            {
                "Chart.yaml": CHART.format("shop") + "dependencies: [{name: kit}, {name: cache}]\n",
                "values.yaml": "level: info\n",
                "templates/all.yaml": 'a: {{ .Values.level }} {{ include "kit.labels" . }}\n',
            }
        )
        text = self.knockon("rename", "value/level", "verbosity").stdout.decode()
        self.assertIn('the subchart "kit" cannot be read', text)
        self.assertNotIn('"cache" cannot', text)

    def test_a_stated_rename_in_a_map_that_is_used_whole_takes_overrides_along(self):
        self.commit(
            {
                "Chart.yaml": CHART.format("shop"),
                "values.yaml": "labels: {tier: web}\n",
                "values-prod.yaml": "labels: {tier: edge}\n",
                "templates/all.yaml": "a: {{ toYaml .Values.labels }}\n",
            }
        )
        self.knockon("rename", "value/labels.tier", "layer")
        self.assertEqual((self.repo / "values-prod.yaml").read_text(), "labels: {layer: edge}\n")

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
