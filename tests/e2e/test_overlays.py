"""What the cases cannot show of layers: symbolic links, and patches that make a document explode."""

from harness import Scratch, write_files

BASE = {
    "kustomization.yaml": "resources: [settings.yaml]\n",
    "settings.yaml": "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: settings}\ndata: {DB: test-db}\n",
}
OVERLAY = "resources: [base]\nconfigMapGenerator: [{name: settings, behavior: merge, literals: [DB=live-db]}]\n"
POD = """apiVersion: v1
kind: Pod
metadata: {name: cart}
spec:
  pad: {a: b}
  containers: [{name: app, image: cart, resources: {requests: {memory: 1Gi}, limits: {memory: 2Gi}}}]
"""


def edits_of(report):
    return [(edit["file"], edit["old"], edit["new"]) for edit in report["edits"]]


class SymbolicLinks(Scratch):
    def link_base(self, folder, target):
        write_files(folder, BASE)
        self.write({"prod/kustomization.yaml": OVERLAY})
        (self.repo / "prod/base").symlink_to(target)
        self.commit()

    def test_a_base_behind_a_link_is_beneath_its_overlay(self):
        self.link_base(self.repo / "shared/base", "../shared/base")
        self.replace("shared/base/settings.yaml", "DB", "DATABASE")
        self.assertEqual(edits_of(self.report()), [("prod/kustomization.yaml", "DB", "DATABASE")])

    def test_the_link_is_read_from_git(self):
        self.link_base(self.repo / "shared/base", "../shared/base")
        self.replace("shared/base/settings.yaml", "DB", "DATABASE")
        self.commit()
        self.git("clone", "-q", "--bare", ".", "../bare")
        report = self.report("--base", "HEAD~", "--head", "HEAD", cwd=self.home / "bare")
        self.assertEqual(edits_of(report), [("prod/kustomization.yaml", "DB", "DATABASE")])

    def test_what_lies_behind_a_link_that_leaves_the_repository_is_unknown(self):
        self.link_base(self.home / "outside", "../../outside")
        self.replace("prod/kustomization.yaml", "name: settings", "name: tuning")
        self.assertEqual(self.report()["verdict"], "consistent")


class Allowance(Scratch):
    def severities_after(self, doublings):
        operations = ", ".join(f"{{op: copy, from: /spec/pad, path: /spec/pad/k{i}}}" for i in range(doublings))
        patches = f"patches: [{{target: {{kind: Pod}}, patch: '[{operations}]'}}]\n"
        self.commit({"kustomization.yaml": f"resources: [pod.yaml]\n{patches}", "pod.yaml": POD})
        self.replace("pod.yaml", "1Gi", "3Gi")
        return [finding["severity"] for finding in self.report()["findings"]]

    def test_a_few_copies_are_judged(self):
        self.assertEqual(self.severities_after(3), ["error"])

    def test_a_unit_that_doubles_past_the_allowance_is_unknown(self):
        self.assertEqual(self.severities_after(60), ["warning"])
