"""No report but the patch shows a Secret's values or the password in a URL."""

import json
import re

from casefile import all_cases
from harness import LONG, Scratch, write_files
from test_changes import SERVICE, Shop

FORMATS = ("text", "json", "github", "sarif", "gitlab", "markdown", "dot", "svg")
PASSWORD = "hunter2"
CLIENT = """\
apiVersion: v1
kind: Pod
metadata: {name: client}
spec:
  containers:
  - name: app
    image: app:1
    env:
"""
USER = CLIENT + "    - {name: A, valueFrom: {secretKeyRef: {name: login, key: old}}}\n"
SECRET = "apiVersion: v1\nkind: Secret\nmetadata: {name: login}\n"
RULES = """\
types:
  Login:
    where: self.kind = 'Secret'
    key: name
    attributes: {name: {path: metadata.name}, word: {path: stringData.word}}
  Copy: {where: self.kind = 'Copy', key: name, attributes: {name: {}, word: {}}}
links:
  login: {from: Copy, to: Login, match: {name: name}, as: login}
constraints:
  same:
    context: Copy
    inv: self.word = self.login.word
    leaders: [self.login]
    followers: [self]
    message: "{self.name} must hold {self.login.word}, or {self.login.word + '!'}"
"""


class Secrets(Shop):
    def assert_hidden(self, verdict):
        """Gives the reports by format."""
        requests = [word for name in FORMATS for word in ("--report", f"{name}=../report.{name}")]
        outcome = self.knockon("check", *requests, status=int(verdict != "consistent"))
        reports = {name: (self.home / f"report.{name}").read_text() for name in FORMATS}
        self.assertEqual(json.loads(reports["json"])["verdict"], verdict)
        for name, text in (reports | {"errors": outcome.stderr.decode()}).items():
            self.assertNotIn(PASSWORD, text, name)
        return reports

    def assert_key_rename_hides(self, secret):
        self.commit({"app.yaml": secret + "---\n" + USER})
        self.write({"app.yaml": secret.replace("old", "new") + "---\n" + USER})
        return self.assert_hidden("adjustable")

    def test_data_in_every_style(self):
        for data in (
            f"data:\n  old: {PASSWORD}\n",
            f"stringData: {{old: '{PASSWORD}', other: \"é{PASSWORD}\"}}\n",
            f"stringData:\n  old: |\n    {PASSWORD}\n    {PASSWORD}\n",
            f"x: &word {PASSWORD}\nstringData: {{old: *word}}\n",
            f"x: &words {{old: {PASSWORD}}}\nstringData: {{<<: *words}}\n",
        ):
            self.assert_key_rename_hides(SECRET + data)

    def test_json_on_one_line(self):
        secret = {"apiVersion": "v1", "kind": "Secret", "metadata": {"name": "login"}, "data": {"old": PASSWORD}}
        self.assert_key_rename_hides(json.dumps(secret) + "\n")

    def test_deleted_key(self):
        self.commit({"secret.yaml": SECRET + f"data: {{old: {PASSWORD}, kept: a}}\n", "pod.yaml": USER})
        self.replace("secret.yaml", f"old: {PASSWORD}, ", "")
        self.assert_hidden("rejected")

    def assert_service_rename_hides(self, client):
        self.commit({"service.yaml": SERVICE, "pod.yaml": client})
        self.replace("service.yaml", "name: cart", "name: basket")
        reports = self.assert_hidden("adjustable")
        self.assertIn("that would show a secret", reports["markdown"])
        self.knockon("fix")
        return reports

    def test_password_in_a_url_that_is_edited(self):
        reports = self.assert_service_rename_hides(
            CLIENT + f"    - {{name: A, value: 'http://me:{PASSWORD}@cart:80/'}}\n"
        )
        self.assertIn("http://me:*******@cart:80/", reports["text"])
        self.assertIn(f"me:{PASSWORD}@basket:80", (self.repo / "pod.yaml").read_text())

    def test_password_behind_escapes(self):
        self.assert_service_rename_hides(CLIENT + f'    - {{name: A, value: "http:\\/\\/me:{PASSWORD}@cart:80"}}\n')

    def test_password_in_a_comment_nearby(self):
        self.assert_service_rename_hides(
            CLIENT + f"    - {{name: A, value: 'http://cart:80'}} # ftp://a:{PASSWORD}@b\n"
        )

    def test_secret_in_the_context_of_a_hunk(self):
        client = CLIENT + "    - {name: A, value: 'http://cart:80'}\n---\n"
        for secret in (
            f"{{kind: Secret, data: {{a: {PASSWORD}}}}}\n",
            f"{{kind: List, items: [{{kind: Secret, data: {{a: {PASSWORD}}}}}]}}\n",
            f"{{kind: SecretList, items: [{{data: {{a: {PASSWORD}}}}}]}}\n",
        ):
            self.assert_service_rename_hides(client + secret)
        self.assert_service_rename_hides((client + secret).encode("utf-16"))

    def test_alias_that_becomes_a_url(self):
        anchor = f"x: &url http://me:{PASSWORD}@cart:80\n"
        self.assert_service_rename_hides(anchor + CLIENT + "    - {name: A, value: *url}\n")

    def test_value_that_a_rule_reads_or_copies(self):
        secret = SECRET + "stringData: {word: first}\n"
        self.commit(
            {".knockon.yaml": RULES, "secret.yaml": secret, "copy.yaml": "{kind: Copy, name: login, word: first}\n"}
        )
        self.replace("secret.yaml", "first", PASSWORD)
        self.assertIn("login must hold ***, or ***", self.assert_hidden("adjustable")["text"])
        self.knockon("fix")
        self.commit()
        self.write({"copy.yaml": "{kind: Copy, name: login, word: other}\n"})
        report = self.report()
        self.assertEqual(report["verdict"], "rejected")
        self.assertNotIn(PASSWORD, json.dumps([report["findings"][0][part] for part in ("message", "notes")]))

    def test_syntax_error_in_a_secret(self):
        self.commit({"secret.yaml": SECRET + "stringData: {a: b}\n"})
        for value in (f"*{PASSWORD}", f"'{PASSWORD}", f"@{PASSWORD}"):
            self.write({"secret.yaml": SECRET + f"stringData:\n  a: {value}\n"})
            message = self.knockon("check", status=2).stderr.decode()
            self.assertIn("secret.yaml: line", message)
            self.assertNotIn(PASSWORD, message)

    def test_passwords_in_any_text_that_a_mention_quotes(self):
        lines = (
            f"jdbc:postgresql://cart:5432/x?user=u&password={PASSWORD}",
            f"smtp://me@example.org:{PASSWORD}@b cart:25",
            f"postgres://u:a/{PASSWORD}@b/x cart:5432",
            f'{{"url": "http://cart", "clientSecret": "a {PASSWORD}"}}',
            f"API_TOKEN={PASSWORD} curl -u me:{PASSWORD} -H 'Authorization: Bearer {PASSWORD}abc' http://cart",
            f"kubectl create secret generic a --from-literal=b={PASSWORD} --server http://cart",
            f"stringData:\n  a: {PASSWORD} http://cart",
        )
        self.commit({"service.yaml": SERVICE, "notes.md": "\n".join(lines), ".env": f"A=http://cart {PASSWORD}\n"})
        self.replace("service.yaml", "name: cart", "name: basket")
        reports = self.assert_hidden("consistent")
        self.assertEqual(len(json.loads(reports["json"])["mentions"]), len(lines) + 1)

    def test_password_that_was_replaced_is_no_name(self):
        self.commit({"a.yaml": f"password: {PASSWORD}-old\n", "run.sh": f"login {PASSWORD}-old\n"})
        self.replace("a.yaml", "-old", "-new")
        self.assert_hidden("consistent")

    def test_what_a_generator_puts_into_a_secret(self):
        generator = f"secretGenerator:\n- name: login\n  literals: [old={PASSWORD}]\n  files: [a.conf]\n"
        self.commit(
            {
                "kustomization.yaml": generator + "resources: [pod.yaml, service.yaml]\n",
                "pod.yaml": USER,
                "service.yaml": SERVICE,
                "a.conf": f"http://cart {PASSWORD}\n",
            }
        )
        self.replace("kustomization.yaml", "old=", "new=")
        self.replace("service.yaml", "name: cart", "name: basket")
        self.assertIn("a.conf:1", self.assert_hidden("adjustable")["text"])

    def test_inline_patches(self):
        for patch in (
            f"- patch: |\n    {{apiVersion: v1, kind: Secret, metadata: {{name: login}}, data: {{old: {PASSWORD}}}}}\n",
            f"- target: {{kind: Secret}}\n  patch: |\n    - {{op: replace, path: /data/old, value: {PASSWORD}}}\n",
        ):
            secret = SECRET + "data: {old: a}\n"
            self.commit(
                {
                    "a.yaml": secret,
                    "b.yaml": USER,
                    "kustomization.yaml": f"resources: [a.yaml, b.yaml]\npatches:\n{patch}",
                }
            )
            self.replace("a.yaml", "old", "new")
            self.assertIn("kustomization.yaml", self.assert_hidden("adjustable")["text"])

    def test_host_in_an_env_file_can_be_reviewed(self):
        self.commit(
            {
                "kustomization.yaml": "resources: [service.yaml]\nconfigMapGenerator: [{name: a, envs: [a.env]}]\n",
                "service.yaml": SERVICE,
                "a.env": f"URL=http://cart:80/{PASSWORD}\n",
            }
        )
        self.replace("service.yaml", "name: cart", "name: basket")
        self.assertIn("cart -> basket", self.assert_hidden("adjustable")["text"])


class PlantedPasswords(Scratch):
    """Plants a password in each sensitive place of the cases, alike in the base and the head."""

    PLANTS = (
        (r"(://)(?=[a-z][\w.-]*[:/])", rf"\1me:{PASSWORD}@"),
        (r"(?m)^(.*[\w\]}])$(?=\n)", rf"\1  # password={PASSWORD}"),
        (r"(kind: Secret\n(?:(?!---).*\n)*?(?:data|stringData):\s+\{?[\w.-]+: )[\w=]+", rf"\1{PASSWORD}"),
        (r"(secretGenerator:\s(?:(?!\n\w)[\s\S])*?literals:\s+[-\[] ?[\w.-]+=)\w+", rf"\1{PASSWORD}"),
    )

    def plant(self, text):
        for pattern, replacement in reversed(self.PLANTS):
            text = re.sub(pattern, replacement, text)
        return text

    def test_no_report_but_the_patch_shows_one(self):
        cases = [case for case in all_cases() if case.words("errors") or case.words("warnings")]
        with_secrets = [
            case
            for case in cases
            if re.search("kind: Secret\n.*[dD]ata:|secretGen", "\n".join(case.listing), re.DOTALL)
        ]
        masked = 0
        for number, case in enumerate(cases if LONG else with_secrets + cases[::40]):
            for tree in ("base", "head"):
                write_files(
                    self.home / f"{tree}{number}", {name: self.plant(text) for name, text in case.trees[tree].items()}
                )
            requests = [f"--report={name}=/dev/stdout" for name in FORMATS[1:-1]]
            outcome = self.knockon(
                "check", f"--from=../base{number}", f"--to=../head{number}", "--mentions", *requests, status=None
            )
            self.assertNotIn(PASSWORD.encode(), outcome.stdout + outcome.stderr, case.origin)
            masked += b"****" in outcome.stdout
        self.assertGreater(masked, len(with_secrets) // 2)
