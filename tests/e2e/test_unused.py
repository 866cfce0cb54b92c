"""`knockon unused`. Each test starts from something that is listed, and shows what keeps it off the list."""

import json

from harness import Scratch

POD = "apiVersion: v1\nkind: Pod\nmetadata: {name: cart}\nspec:\n  containers:\n    - {name: app, image: shop}\n"
CHART = "apiVersion: v2\nname: cart\nversion: 1.0.0\n"


def resource(kind, name="spare", rest="", version="v1", metadata=""):
    return f"apiVersion: {version}\nkind: {kind}\nmetadata: {{name: {name}{metadata}}}\n{rest}"


class Unused(Scratch):
    files = {}

    def listed(self, *arguments, **options):
        outcome = self.knockon("unused", "--format", "json", *arguments, status=None, **options)
        rows = json.loads(outcome.stdout or self.fail(outcome.stderr))["unused"]
        self.assertEqual(outcome.returncode, int(bool(rows)))
        return [f"{row['kind']}/{row['name']}" for row in rows]

    def assert_lists(self, expected, changes=None, *arguments):
        files = self.files | (changes or {})
        self.repo = self.home / f"repo{len(list(self.home.iterdir()))}"
        self.write({name: text for name, text in files.items() if text is not None})
        self.assertEqual(self.listed(*arguments), expected)

    def assert_each_keeps(self, changes, expected=()):
        for name, change in changes.items():
            with self.subTest(name):
                self.assert_lists(list(expected), change)


class Objects(Unused):
    layer = "namespace: shop\nresources: [pod.yaml, spare.yaml, more.yaml]\n"
    files = {
        "app/kustomization.yaml": layer,
        "app/pod.yaml": POD,
        "app/spare.yaml": resource("ConfigMap"),
        "app/more.yaml": "",
    }

    def test_four_kinds_are_listed(self):
        for kind in ("ConfigMap", "Secret", "PersistentVolumeClaim", "ServiceAccount"):
            self.assert_lists([f"{kind}/spare"], {"app/spare.yaml": resource(kind)})
        self.assert_lists([], {"app/spare.yaml": resource("Service")})

    def test_made_and_generated_ones_are_listed(self):
        self.assert_lists(
            ["Secret/spare"], {"app/spare.yaml": resource("ExternalSecret", version="external-secrets.io/v1")}
        )
        generator = self.layer + "configMapGenerator: [{name: made, literals: [a=b]}]\n"
        self.assert_lists(["ConfigMap/made"], {"app/kustomization.yaml": generator, "app/spare.yaml": ""})

    def test_a_folder_without_a_kustomization_will_do(self):
        self.assert_lists(["ConfigMap/spare"], {"app/kustomization.yaml": None})

    def test_what_names_it_keeps_it(self):
        self.assert_each_keeps(
            {
                "a reference": {"app/pod.yaml": POD + "  volumes: [{name: v, configMap: {name: spare}}]\n"},
                "a script": {"run.sh": "kubectl get cm spare\n"},
                "a field that no rule knows": {"tool.yaml": "settings: spare\n"},
                "a document": {"README.md": "Edit `spare`.\n"},
                "its deployed name": {
                    "app/kustomization.yaml": self.layer + "namePrefix: live-\n",
                    "run.sh": "get live-spare\n",
                },
                "UTF-16": {"run.ps1": "kubectl get cm spare\r\n".encode("utf-16")},
            }
        )

    def test_a_namesake_and_its_user_do_not_keep_it(self):
        other = {
            "other/kustomization.yaml": "namespace: other\nresources: [all.yaml]\n",
            "other/all.yaml": POD + "  volumes: [{name: v, configMap: {name: spare}}]\n---\n" + resource("ConfigMap"),
        }
        self.assert_lists(["ConfigMap/spare"], other)

    def test_what_may_read_it_unnamed_keeps_it(self):
        rbac = "rbac.authorization.k8s.io/v1"
        unhashed = self.layer + "configMapGenerator: [{name: made, options: {disableNameSuffixHash: true}}]\n"
        generated = self.layer + "configMapGenerator: [{name: made}]\ngeneratorOptions: {labels: {dashboard: '1'}}\n"
        self.assert_each_keeps(
            {
                "no workload in view": {"app/pod.yaml": ""},
                "a remote base": {
                    "app/kustomization.yaml": "resources: [pod.yaml, spare.yaml, 'https://example.org/a//b']\n"
                },
                "a release": {
                    "app/more.yaml": resource("HelmRelease", "db", "spec: {}\n", "helm.toolkit.fluxcd.io/v2")
                },
                "a release from elsewhere": {
                    "db.yaml": resource(
                        "HelmRelease",
                        "db",
                        "spec: {targetNamespace: shop}\n",
                        "helm.toolkit.fluxcd.io/v2",
                        ", namespace: x",
                    )
                },
                "an operator": {"app/more.yaml": resource("Database", "db", version="example.org/v1")},
                "a placeholder": {"app/pod.yaml": POD + "  volumes: [{name: v, configMap: {name: '${NAME}'}}]\n"},
                "a role": {"app/more.yaml": resource("Role", "r", "rules: [{resources: [configmaps]}]\n", rbac)},
                "a cluster role": {
                    "app/more.yaml": resource("RoleBinding", "r", "roleRef: {kind: ClusterRole, name: view}\n", rbac)
                },
                "a label": {"app/spare.yaml": resource("ConfigMap", metadata=", labels: {grafana_dashboard: '1'}")},
                "a layer's label": {"app/kustomization.yaml": self.layer + "labels: [{pairs: {dashboard: '1'}}]\n"},
                "a generator's label": {"app/kustomization.yaml": generated, "app/spare.yaml": ""},
                "a fixed name": {"app/kustomization.yaml": unhashed, "app/spare.yaml": ""},
                "the cluster": {"app/kustomization.yaml": self.layer.replace("shop", "kube-system")},
                "a StatefulSet": {"app/spare.yaml": resource("PersistentVolumeClaim", "data-db-0")},
                "a person": {"app/spare.yaml": resource("Secret", rest="type: kubernetes.io/service-account-token\n")},
                "every pod": {"app/spare.yaml": resource("ServiceAccount", "default")},
            }
        )

    def test_plain_labels_and_other_rights_do_not_keep_it(self):
        role = resource("Role", "r", "rules: [{resources: [pods]}]\n", "rbac.authorization.k8s.io/v1")
        labelled = resource("ConfigMap", metadata=", labels: {app.kubernetes.io/name: cart}")
        self.assert_lists(["ConfigMap/spare"], {"app/more.yaml": role, "app/spare.yaml": labelled})

    def test_examples_and_test_data_are_passed_over(self):
        for folder in ("examples", "testdata", "archive"):
            self.assert_lists(
                [], {"app/spare.yaml": "", f"{folder}/all.yaml": POD + "---\n" + resource("ConfigMap", "shown")}
            )


class Paths(Unused):
    files = {
        "apps/kustomization.yaml": "resources: [cart]\n",
        "apps/cart/kustomization.yaml": "resources: [pod.yaml]\n",
        "apps/cart/pod.yaml": POD,
        "apps/till/kustomization.yaml": "resources: [pod.yaml]\n",
        "apps/till/pod.yaml": POD.replace("cart", "till"),
    }

    def test_the_outermost_is_listed(self):
        self.assert_lists(
            ["file/apps/cart/old.yaml", "folder/apps/till"],
            {
                "apps/cart/old.yaml": resource("ConfigMap"),
                "apps/till/older.yaml": resource("Service"),
            },
        )

    def test_a_path_narrows_the_list(self):
        self.assert_lists(["file/apps/cart/old.yaml"], {"apps/cart/old.yaml": resource("Service")}, "apps/cart")
        self.assertEqual(self.listed("old.yaml", cwd=self.repo / "apps/cart"), ["file/old.yaml"])
        self.assertIn(b"no such file or folder", self.knockon("unused", "nowhere", status=2).stderr)

    def test_what_may_deploy_it_keeps_it(self):
        flux = resource(
            "Kustomization",
            "k",
            "spec: {path: ./apps/till, sourceRef: {name: flux-system}}\n",
            "kustomize.toolkit.fluxcd.io/v1",
        )
        self.assert_each_keeps(
            {
                "Flux": {"sync.yaml": flux},
                "a script": {"deploy.sh": "kubectl apply -k apps/till\n"},
                "a list of names": {"deploy.sh": "for app in till; do go; done\n"},
                "a variable": {"deploy.sh": "kubectl apply -k apps/${APP}\n"},
                "a generator": {"set.yaml": "directories: [{path: apps/*}]\n"},
                "a comment": {"apps/kustomization.yaml": "resources:\n  - cart\n  # - till\n"},
                "being an overlay": {"apps/till/kustomization.yaml": "resources: [pod.yaml, ../cart]\n"},
                "no listed folder": {"apps/kustomization.yaml": "resources: []\n"},
            }
        )

    def test_a_filter_and_a_namesake_do_not_keep_it(self):
        self.assert_lists(["folder/apps/till"], {"ci.yaml": "paths: [apps/**, lib/till]\n", "lib/till/a.txt": ""})

    def test_only_resources_are_expected_in_a_list(self):
        self.assert_lists(
            ["folder/apps/till"],
            {
                "apps/cart/notes.yaml": "a: 1\n",
                "apps/cart/login.example.yaml": resource("Service"),
                "apps/cart/catalog-info.yaml": resource("Component", version="backstage.io/v1alpha1"),
            },
        )


class Values(Unused):
    template = "a: {{ .Values.db.host }}\n"
    files = {
        "cart/Chart.yaml": CHART,
        "cart/values.yaml": "db: {host: a, pool: 5}\n",
        "cart/templates/a.yaml": template,
    }

    def reading(self, more):
        return {"cart/templates/a.yaml": self.template + more}

    def test_a_key_or_a_whole_section_is_listed(self):
        self.assert_lists(["value/db.pool"])
        self.assert_lists(["value/proxy"], {"cart/values.yaml": "db: {host: a}\nproxy: {host: b, port: 1}\n"})

    def test_a_checksum_of_another_template_hides_nothing(self):
        checksum = 'b: {{ include (print $.Template.BasePath "/a.yaml") . | sha256sum }}\n'
        self.assert_lists(["value/db.pool"], {"cart/templates/b.yaml": checksum})

    def test_overrides_that_set_nothing_are_listed(self):
        self.assert_lists(
            ["override/db.hots", "override/db.pool", "value/db.pool"],
            {"cart/values-live.yaml": "db: {hots: a, pool: 1}\n"},
        )
        self.assert_lists(["value/db.pool"], {"cart/other-values.yaml": "tool: {speed: 1}\n"})

    def test_what_may_read_it_keeps_it(self):
        parent = "name: shop\nversion: 1.0.0\ndependencies: [{name: cart, repository: 'file://../cart'%s}]\n"
        self.assert_each_keeps(
            {
                "the whole section": self.reading("b: {{ toYaml .Values.db }}\n"),
                "all values": self.reading("b: {{ toYaml .Values }}\n"),
                "a computed key": self.reading("b: {{ index .Values.db .Release.Name }}\n"),
                "a library that is not here": self.reading('b: {{ include "common.all" . }}\n'),
                "a template that does not parse": {"cart/templates/b.yaml": "b: {{ if .Values.x }}\n"},
                "an alias": {"cart/values.yaml": "db: {pool: &n 5, host: *n}\n"},
                "being a library": {"cart/Chart.yaml": CHART + "type: library\n"},
                "a parent": {
                    "shop/Chart.yaml": parent % "",
                    "shop/templates/a.yaml": "{{ with .Values.cart.db }}a: {{ .pool }}{{ end }}\n",
                },
                "an import": {"shop/Chart.yaml": parent % ", import-values: [{child: db, parent: x}]"},
                "a script": {"up.sh": "helm install --set db.pool=3\n"},
                "global": {"cart/values.yaml": "db: {host: a}\nglobal: {pool: 5}\n"},
                "tags": {"cart/values.yaml": "db: {host: a}\ntags: {cache: true}\n"},
                "a subchart": {"cart/Chart.yaml": CHART + "dependencies: [{name: db}]\n"},
            }
        )

    def test_another_chart_does_not_keep_it(self):
        self.assert_lists(["value/db.pool"], {"till/Chart.yaml": CHART, "till/README.md": "db.pool\n"})

    def test_prose_keeps_it_unless_asked(self):
        schema = json.dumps({"properties": {"db": {"required": ["pool"]}}})
        comment = "# db.pool is the size\ndb: {host: a, pool: 5}\n"
        for change in (
            {"cart/README.md": "| db.pool |\n"},
            {"cart/values.schema.json": schema},
            {"cart/values.yaml": comment},
        ):
            self.assert_lists([], change)
            self.assertIn(b"names 1 thing; --documented lists it", self.knockon("unused").stdout)
            self.assert_lists(["value/db.pool"], change, "--documented")
        self.assert_lists([], {"up.sh": "helm install --set db.pool=3\n"}, "--documented")


class Templates(Unused):
    files = {
        "Chart.yaml": CHART,
        "templates/a.yaml": 'a: {{ include "cart.name" . }}\n',
        "templates/_all.tpl": '{{ define "cart.name" }}a{{ end }}{{ define "cart.spare" }}b{{ end }}',
    }

    def test_one_that_nothing_includes_is_listed(self):
        self.assert_lists(["template/cart.spare"])

    def test_what_may_include_it_keeps_it(self):
        self.assert_each_keeps(
            {
                "a computed name": {"templates/b.yaml": 'b: {{ include (printf "%s.spare" .Chart.Name) . }}\n'},
                "being a library": {"Chart.yaml": CHART + "type: library\n"},
                "rendering nothing": {"templates/a.yaml": None},
                "a subchart that is not here": {
                    "Chart.yaml": CHART.replace("cart", "shop") + "dependencies: [{name: cart}]\n"
                },
                "a chart that fetches it": {
                    "shop/Chart.yaml": "name: shop\ndependencies: [{name: cart, repository: 'oci://example.org'}]\n",
                    "shop/templates/a.yaml": 'a: {{ include "cart.spare" . }}\n',
                },
                "a subchart's own": {
                    "charts/db/Chart.yaml": "name: db\n",
                    "charts/db/templates/a.yaml": '{{ define "cart.spare" }}c{{ end }}{{ include "cart.spare" . }}\n',
                },
            }
        )


class Workflows(Unused):
    path = ".github/workflows/build.yml"
    workflow = """on:
  workflow_dispatch: {inputs: {level: {}}}
jobs:
  build:
    outputs: {tag: '${{ steps.meta.outputs.tag }}'}
    steps: [{id: meta, uses: some/action@v1}]
"""
    files = {path: workflow}

    def test_inputs_and_outputs_are_listed(self):
        self.assert_lists(["input/level", "output/tag"], {"main.go": "level := tag\n"})

    def test_what_may_read_them_keeps_them(self):
        step = "  ship: {needs: build, steps: [{run: 'echo ${{ "

        def job(expression):
            return {self.path: self.workflow + step + expression + " }}'}]}\n"}

        self.assert_each_keeps(
            {
                "by name": job("inputs.level"),
                "all inputs": job("toJSON(inputs)"),
                "the event": job("github.event_path"),
                "a script that starts it": {"go.sh": "gh workflow run build.yml -f level=1\n"},
            },
            ["output/tag"],
        )
        self.assert_each_keeps(
            {"by name": job("needs.build.outputs.tag"), "all": job("toJSON(needs)")}, ["input/level"]
        )

    def test_a_generated_file_is_passed_over(self):
        self.assert_lists([], {self.path: "# Generated. DO NOT EDIT.\n" + self.workflow})

    def test_outputs_for_other_repositories_stay(self):
        called = "on:\n  workflow_call: {outputs: {digest: {value: a}}, secrets: {token: {}}}\njobs: {a: {steps: []}}\n"
        self.assert_lists(["secret/token"], {self.path: called})
        self.assertIn(b"a caller in another repository", self.knockon("unused", status=1).stdout)
        caller = {self.path: called, ".github/workflows/ci.yml": f"jobs: {{a: {{uses: ./{self.path}}}}}\n"}
        self.assert_lists(["output/digest", "secret/token"], caller)

    def test_only_a_composite_action_shows_what_it_reads(self):
        action = "inputs: {level: {}}\nruns: {using: %s}\n"
        self.assert_lists(
            ["input/level"], {self.path: None, "a/action.yml": action % "composite, steps: [{run: make}]"}
        )
        self.assert_lists([], {self.path: None, "a/action.yml": action % "node20, main: index.js"})


class HiddenJobs(Unused):
    pipeline = ".spare: &spare {image: a}\nbuild: {script: [make]}\n"
    files = {".gitlab-ci.yml": pipeline}

    def test_one_that_nothing_extends_is_listed(self):
        self.assert_lists(["job/.spare"])

    def test_what_may_use_it_keeps_it(self):
        self.assert_each_keeps(
            {
                "extends": {".gitlab-ci.yml": self.pipeline + "test: {extends: .spare}\n"},
                "an alias": {".gitlab-ci.yml": self.pipeline + "test: {<<: *spare, script: [make]}\n"},
                "a remote include": {".gitlab-ci.yml": self.pipeline + "include: [{project: a/b, file: c.yml}]\n"},
                "being a library": {".gitlab-ci.yml": None, "jobs.gitlab-ci.yml": self.pipeline},
                "being published": {".gitlab-ci.yml": "include: [templates/a.yml]\n", "templates/a.yml": self.pipeline},
            }
        )


class Components(Unused):
    paths = "paths: {/a: {get: {responses: {'200': {$ref: '#/components/responses/Fine'}}}}}\n"
    components = "openapi: 3.1.0\ncomponents:\n  responses: {Fine: {description: a}}\n  schemas:\n    Spare: %s\n"
    files = {"api.yaml": components % "{type: object}" + paths}

    def test_one_that_nothing_refers_to_is_listed(self):
        self.assert_lists(["schema/Spare"])
        self.assert_lists(
            ["schema/Spare"],
            {"api.yaml": self.components % "{items: {$ref: '#/components/schemas/Spare'}}" + self.paths},
        )

    def test_what_may_use_it_keeps_it(self):
        self.assert_each_keeps(
            {
                "another file": {"b.yaml": "openapi: 3.1.0\nx: {$ref: 'api.yaml#/components/schemas/Spare'}\n"},
                "code": {"client.ts": "let a: Spare;\n"},
                "a discriminator": {"api.yaml": self.components % "{allOf: [{type: object}]}" + self.paths},
                "a socket": {"api.yaml": self.components % "{discriminator: {propertyName: type}}" + self.paths},
                "being a library": {"api.yaml": self.components % "{type: object}"},
            }
        )
