"""`knockon refs`, and how a THING is understood."""

import json

from harness import Scratch

POD = "apiVersion: v1\nkind: Pod\nmetadata: {name: cart}\nspec:\n  containers:\n    - name: app\n      image: shop\n"
USER = POD + "      envFrom: [{secretRef: {name: login}}]\n"
SECRET = "apiVersion: v1\nkind: Secret\nmetadata: {name: login}\nstringData: {password: hunter2}\n"


def environment(name):
    layer = f"namespace: {name}\nresources: [pod.yaml, secret.yaml]\n"
    return {f"{name}/kustomization.yaml": layer, f"{name}/pod.yaml": USER, f"{name}/secret.yaml": SECRET}


class Refs(Scratch):
    def answer(self, *arguments, **options):
        return json.loads(self.knockon("refs", "--format", "json", *arguments, **options).stdout)

    def places(self, *arguments, **options):
        answer = self.answer(*arguments, **options)
        lists = {name: rows for name, rows in answer.items() if name != "version" and rows}
        return {name: [f"{row['file']}:{row['line']}" for row in rows] for name, rows in lists.items()}

    def refusal(self, *arguments):
        outcome = self.knockon("refs", *arguments, status=2)
        self.assertEqual(outcome.stdout, b"")
        return outcome.stderr.decode()

    def test_text_report(self):
        maker = "apiVersion: external-secrets.io/v1\nkind: ExternalSecret\nmetadata: {name: vault}\n"
        maker += "spec: {target: {name: login}}\n"
        files = {"z/secret.yaml": maker, "z/pod.yaml": USER, "a/pod.yaml": USER.replace("cart", "till")}
        self.write(files | {"README.md": "Rotate login.\n", "run.sh": "get login\n"})
        self.assertEqual(
            self.knockon("refs", "secret/login").stdout.decode(),
            'Definition of Secret "login":\n'
            "  z/secret.yaml:4:23  spec: {target: {name: login}}\n"
            'Made by ExternalSecret "vault":\n'
            "  z/secret.yaml:3:18  metadata: {name: vault}\n"
            "References in z:\n"
            '  z/pod.yaml:8:36  envFrom: [{secretRef: {name: login}}]  (Pod "cart")\n'
            "References in a:\n"
            '  a/pod.yaml:8:36  envFrom: [{secretRef: {name: login}}]  (Pod "till")\n'
            "Mentions:\n"
            "  run.sh:1:5  get login\n"
            "  README.md:1:8  Rotate login.\n"
            "Found 2 references and 2 mentions.\n",
        )

    def test_every_way_to_name_a_thing_gives_one_answer(self):
        self.write(environment("live") | environment("trial"))
        expected = {"definitions": ["live/secret.yaml:3"], "references": ["live/pod.yaml:8"]}
        for arguments in (
            ["live/secret.yaml:3"],
            ["live/secret.yaml:3:20"],
            ["live/pod.yaml:8"],
            [f"{self.repo}/live/pod.yaml:8:36"],
            ["secret/login", "--in", "live"],
            ["Secrets/login", "-n", "live"],
            ["login", "--in", "./live/"],
        ):
            with self.subTest(arguments):
                self.assertEqual(self.places(*arguments), expected)
        self.commit()
        self.assertEqual(self.places("login", "--in", ".", cwd=self.repo / "live"), expected)

    def test_wrong_and_ambiguous_things_list_the_candidates(self):
        self.write(environment("live") | environment("trial") | {"blob": b"\x89PNG\0\0\0\1"})
        both = "\n  live/secret.yaml:3:18  secret/login -n live\n  trial/secret.yaml:3:18  secret/login -n trial\n"
        self.assertIn("with --in or -n:" + both, self.refusal("login"))
        self.assertIn("the nearest is:" + both, self.refusal("secret/logn"))
        self.assertIn("the nearest is:" + both, self.refusal("cm/login"))
        self.assertIn("elsewhere there is:" + both, self.refusal("login", "-n", "other"))
        self.assertIn("the nearest is:\n  live/pod.yaml\n", self.refusal("live/pdo.yaml"))
        for thing, message in {
            "": "nothing here is called",
            "secret/": "nothing here is called",
            "live/pod.yaml:99": "no such line",
            "live/pod.yaml:1:99": "there is no name here",
            "nowhere.yaml:1": "no such file",
            "../outside.yaml:1": "no such file",
            "blob:1": "cannot be read as text",
        }.items():
            with self.subTest(thing):
                self.assertIn(message, self.refusal(thing))

    def test_a_secret_that_lives_elsewhere_has_its_users_listed(self):
        self.write({"a.yaml": USER, "b.yaml": USER.replace("secretRef", "configMapRef")})
        self.assertEqual(
            self.refusal("secret/login"),
            "knockon: nothing here defines 'secret/login', which is named at:\n  a.yaml:8:36\n",
        )

    def test_a_long_list_of_candidates_is_counted(self):
        self.write({f"application-{number}/secret.yaml": SECRET for number in range(100)})
        self.assertRegex(self.refusal("login"), r"secret/login\n  and \d+ more\n$")

    def test_a_bare_name_prefers_a_resource_to_its_parts(self):
        self.write(
            {"secret.yaml": SECRET, "pod.yaml": POD + "  volumes: [{name: login, secret: {secretName: login}}]\n"}
        )
        self.assertEqual(self.places("login")["definitions"], ["secret.yaml:3"])
        self.assertEqual(self.places("volume/login")["definitions"], ["pod.yaml:8"])

    def test_a_reference_in_a_base_has_a_definition_in_each_overlay(self):
        self.write({"base/kustomization.yaml": "resources: [pod.yaml]\n", "base/pod.yaml": USER})
        for name in ("live", "trial"):
            self.write(
                {f"{name}/kustomization.yaml": "resources: [../base, secret.yaml]\n", f"{name}/secret.yaml": SECRET}
            )
        self.assertEqual(self.places("base/pod.yaml:8")["definitions"], ["live/secret.yaml:3", "trial/secret.yaml:3"])
        self.assertEqual(self.places("pod/cart", "--in", "live")["definitions"], ["base/pod.yaml:3"])

    def test_patches_refer_and_do_not_define(self):
        patches = """patches:
  - path: patch.yaml
  - target: {kind: Pod}
    patch: '[{op: add, path: /spec/imagePullSecrets, value: [{name: login}]}]'
"""
        self.write(environment("live") | {"live/patch.yaml": SECRET})
        self.write({"live/kustomization.yaml": "resources: [pod.yaml, secret.yaml]\n" + patches})
        self.assertEqual(
            self.places("secret/login"),
            {
                "definitions": ["live/secret.yaml:3"],
                "references": ["live/kustomization.yaml:5", "live/patch.yaml:3", "live/pod.yaml:8"],
            },
        )

    def test_a_value_has_its_reads_and_overrides(self):
        self.write({
            "Chart.yaml": "name: cart\n",
            "values.yaml": "db:\n  host: a\nproxy:\n  host: b\n",
            "values-live.yaml": "db:\n  host: c\n",
            "templates/a.yaml": "{{ with .Values.db }}\na: {{ .host }}\n{{ end }}\nb: {{ .Values.proxy.host }}\n",
        })  # fmt: skip
        expected = {"definitions": ["values.yaml:2"], "references": ["templates/a.yaml:2", "values-live.yaml:2"]}
        for thing in ("value/db.host", "db.host", "templates/a.yaml:2", "values-live.yaml:2"):
            self.assertEqual(self.places(thing), expected)
        self.assertIn("values.yaml:2:3  value/db.host\n  values.yaml:4:3  value/proxy.host", self.refusal("value/host"))

    def test_a_workload_is_used_by_what_selects_its_pods(self):
        self.copy_fixture("shop")
        selectors = self.places("deploy/cart")["references"]
        self.assertIn("cart/service.yaml", [place.partition(":")[0] for place in selectors])

    def test_the_same_number_elsewhere_is_no_mention_of_a_port(self):
        self.copy_fixture("shop")
        self.write({"notes.txt": "7070\n"})
        self.assertEqual(list(self.places("cart/deployment.yaml:21")), ["definitions", "references"])

    def test_paths(self):
        self.write(environment("live") | {"kustomization.yaml": "resources: [live]\n", "run.sh": "cat live/pod.yaml\n"})
        self.assertEqual(self.places("live/secret.yaml")["references"], ["live/kustomization.yaml:2"])
        self.assertEqual(self.places("live/pod.yaml")["mentions"], ["run.sh:1"])
        self.assertEqual(self.places("kustomization.yaml:1:13")["definitions"], ["live:1"])

    def test_a_format_that_no_rule_knows(self):
        self.write(
            {"vars.yml": "listen_port: 7070\n", "run.j2": "{{ listen_port }}\n", "Dockerfile": "ARG listen_port=1\n"}
        )
        self.assertEqual(
            self.places("vars.yml:1"), {"definitions": ["vars.yml:1"], "mentions": ["Dockerfile:1", "run.j2:1"]}
        )
        self.assertEqual(self.places("Dockerfile:1")["mentions"], ["run.j2:1", "vars.yml:1"])

    def test_a_users_own_kind(self):
        self.copy_fixture("house")
        with (self.repo / ".knockon.yaml").open("a") as rules:
            rules.write("things: [{type: AirConditioner, kind: cooler, name: name, aliases: {ac: cooler}}]\n")
        name = self.answer("cooling.yaml:2")["definitions"][0]["name"]
        self.assertEqual({place.partition(":")[0] for place in self.places(f"ac/{name}")["references"]}, {"rooms.yaml"})
        self.replace(".knockon.yaml", "kind: cooler, ", "")
        self.assertIn("either 'kind' or 'kind-from'", self.refusal(name))

    def test_secrets_stay_masked(self):
        self.write({"secret.yaml": SECRET})
        for form in ("text", "json"):
            self.assertNotIn(b"hunter2", self.knockon("refs", "secret.yaml:4:25", "--format", form).stdout)

    def test_files_as_people_save_them(self):
        files = {"secret.yaml": "# é\n" + SECRET, "pod.yaml": USER, "notes.txt": "login é login\n"}
        self.write(files)
        things = ("login", "pod.yaml:8:36", "notes.txt:1:1", "notes.txt:1:9")
        expected = [self.answer(thing) for thing in things]
        for encoding, ending in (("utf-8-sig", "\n"), ("utf-8", "\r\n"), ("utf-16", "\r\n")):
            with self.subTest(encoding):
                self.write({name: text.rstrip().replace("\n", ending).encode(encoding) for name, text in files.items()})
                self.assertEqual([self.answer(thing) for thing in things], expected)
