"""The fifth rule of proof: files that cannot reach a reference change no outcome, in the base or in the change."""

import random

from casefile import add_tests, all_cases
from harness import LONG, ROOT, Scratch, read_files, write_files

FOLDER = "zz-unrelated"
POD = """apiVersion: v1
kind: Pod
metadata: {name: NAME, namespace: NAME}
spec:
  containers: [{name: NAME, image: NAME, envFrom: [{configMapRef: {name: NAME}}, {secretRef: {name: NAME-vault}}]}]
"""
SETTINGS = "{apiVersion: v1, kind: ConfigMap, metadata: {name: NAME, namespace: NAME}, data: {NAME: fast}}\n"
APPLICATIONS = [
    {"kustomization.yaml": "resources: [pod.yaml, settings.yaml]\n", "pod.yaml": POD, "settings.yaml": SETTINGS},
    {"kustomization.yaml": "resources: ['https://example.org/NAME.yaml', pod.yaml]\n", "pod.yaml": POD},
    {"pod.yaml": POD, "settings.yaml": SETTINGS},
    {"compose.yaml": "services: {NAME: {image: NAME}}\n"},
    {"NAME.sh": "kubectl create secret generic NAME\n", "NAME.yaml.j2": "name: {% NAME %}\n", "notes.md": "NAME\n"},
]


def unrelated_files(dice, tag):
    files = {}
    for number in range(dice.choice((1, 4, 15))):
        name = f"quince-{tag}{number}"
        for path, text in dice.choice(APPLICATIONS).items():
            files[f"{FOLDER}/{name}/{path.replace('NAME', name)}"] = text.replace("NAME", name).encode()
    return files


def outcome(report):
    def own(section, *keys):
        return [
            [item[key] for key in ("file", "line", *keys)] for item in report[section] if FOLDER not in item["file"]
        ]

    return own("findings", "rule", "severity", "status"), own("edits", "new"), own("guesses", "new")


class Unrelated(Scratch):
    def run_case(self, case):
        dice = random.Random(case.title)
        shared = {}
        for name in case.words("uses"):
            shared |= read_files(ROOT / "fixtures" / name)
        for tree, folder in (("base", self.home / "base"), ("head", self.repo)):
            write_files(folder, shared | {name: text.encode() for name, text in case.trees[tree].items()})
        options = ("--from", "../base", "--to", ".", *case.words("options"))
        alone = outcome(self.report(*options))
        old = unrelated_files(dice, "old")
        write_files(self.home / "base", read_files(self.home / "base") | old)
        write_files(self.repo, read_files(self.repo) | old | unrelated_files(dice, "new"))
        self.assertEqual(outcome(self.report(*options)), alone)


def reads_every_file(case):
    return "allInstances" in case.trees["head"].get(".knockon.yaml", "")


CASES = [
    case for case in all_cases() if "refuses" not in case.fields and case.trees["base"] and not reads_every_file(case)
]
add_tests(Unrelated, CASES if LONG else random.Random(5).sample(CASES, 100))
