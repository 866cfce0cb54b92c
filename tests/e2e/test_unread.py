"""A report says what could not be read, when that bears on the change."""

from harness import Scratch
from test_changes import KUSTOMIZATION, POD, SERVICE

CONFIG = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: old}\n"
USER = POD + "    envFrom: [{configMapRef: {name: old}}]\n"
FAULTY = {
    "repeated key": USER + "spec: {}\n",
    "syntax error": USER.replace("  labels", "\tlabels"),
    "template": USER + "built: {{ date }}\n",
}
TEMPLATE = "data:\n  {{- with .Values.db }}\n  a: b\n  {{- end }}\n"


class Unread(Scratch):
    def rename_config(self, user):
        self.commit({"config.yaml": CONFIG, "pod.yaml": user})
        self.replace("config.yaml", "old", "new")

    def test_a_follower_that_cannot_be_read_is_named_in_every_format(self):
        for fault, user in FAULTY.items():
            self.rename_config(user)
            for name in ("text", "markdown", "github", "sarif", "gitlab", "dot"):
                report = self.knockon("check", "--format", name).stdout.decode()
                self.assertIn("pod.yaml", report, (fault, name))
                self.assertNotIn("Consistent", report, (fault, name))
            self.assertEqual([item["needs_look"] for item in self.report()["skipped"]], [True], fault)

    def test_one_that_spells_nothing_that_changed_is_not(self):
        self.rename_config(FAULTY["syntax error"].replace("old", "other"))
        self.assertRegex(self.knockon("check").stdout.decode(), r"\AConsistent")

    def test_the_follower_of_a_port_and_of_impact(self):
        self.commit({"pod.yaml": POD, "service.yaml": SERVICE + "spec: {}\n", "kustomization.yaml": KUSTOMIZATION})
        for place in ("pod.yaml:11", "pod.yaml:11:22"):
            self.assertRegex(self.knockon("impact", place).stdout.decode(), r"skipped service.yaml: .*\n.*needs a look")
        self.assertIn(b"no rule reads a value in this column", self.knockon("impact", "pod.yaml:11:2", status=2).stderr)
        self.replace("pod.yaml", "7070", "7171")
        self.assertIn(b"skipped service.yaml", self.knockon("check").stdout)

    def test_a_listed_link_that_leaves_the_repository(self):
        (self.home / "pod.yaml").write_text(USER)
        (self.repo / "pod.yaml").symlink_to(self.home / "pod.yaml")
        self.commit({"config.yaml": CONFIG, "kustomization.yaml": "resources: [config.yaml, pod.yaml]\n"})
        self.replace("config.yaml", "old", "new")
        self.assertIn(b"skipped pod.yaml: a symbolic link", self.knockon("check").stdout)

    def test_a_fault_in_one_document_does_not_hide_the_others(self):
        for fault in ("repeated key", "syntax error"):
            faulty = FAULTY[fault].replace("name: cart", "name: other")
            self.rename_config(f"{faulty}---\n{USER}---\n{faulty}")
            self.assertIn(b"skipped pod.yaml: one of its documents, at line", self.knockon("fix").stdout)
            fixed = USER.replace("old", "new")
            self.assertEqual((self.repo / "pod.yaml").read_text(), f"{faulty}---\n{fixed}---\n{faulty}")

    def test_a_fault_that_the_change_brings_is_still_refused(self):
        for fault in ("repeated key", "syntax error"):
            self.commit({"all.yaml": f"{CONFIG}---\n{USER}"})
            self.write({"all.yaml": f"{CONFIG}---\n{FAULTY[fault]}"})
            self.assertIn(b"all.yaml: line", self.knockon("check", status=2).stderr)

    def test_a_new_file_that_does_not_parse_is_refused_once_a_unit_lists_it(self):
        self.commit({"config.yaml": CONFIG, "kustomization.yaml": "resources: [config.yaml]\n"})
        self.write({"pod.yaml": FAULTY["syntax error"]})
        self.assertIn(b"skipped pod.yaml: line 5", self.knockon("check").stdout)
        self.replace("kustomization.yaml", "]", ", pod.yaml]")
        self.assertIn(b"pod.yaml: line 5, column 1", self.knockon("check", status=2).stderr)

    def test_a_template_that_lost_its_end(self):
        self.commit({"Chart.yaml": "apiVersion: v2\nname: c\n", "templates/a.yaml": TEMPLATE})
        self.replace("templates/a.yaml", "  {{- end }}\n", "")
        self.assertRegex(self.knockon("check").stdout.decode(), r"templates/a.yaml: line \d.*\n.*needs a look")

    def test_spellings_that_the_parser_of_go_takes(self):
        for line in ('    command: ["it\\\'s", "it\\\'s"]\n', "    args: [--label, zone:, b:]\n"):
            self.rename_config(USER + line)
            self.knockon("fix")
            self.assertEqual((self.repo / "pod.yaml").read_text(), USER.replace("old", "new") + line)

    def test_a_file_that_git_crypt_locked(self):
        self.commit({"login.yaml": b"\0GITCRYPT\0\xd8\x01"})
        self.assertIn(b"login.yaml: encrypted by git-crypt", self.knockon("check", "--all").stdout)

    def test_a_repository_of_another_owner(self):
        self.commit({"config.yaml": CONFIG})
        self.environment["GIT_TEST_ASSUME_DIFFERENT_OWNER"] = "1"
        message = self.knockon("check", status=2).stderr.decode()
        self.assertRegex(message, r"\n  \| git config .*safe.directory.*\n\Z")
