"""Files are read on demand, and resolved links are freed on the way. That must spare work, and change no result."""

import json
import os
import random
import re
import shutil

from casefile import all_cases
from harness import EAGER, LONG, ROOT, Scratch, read_files, without_effort, write_files
from test_changes import SHOP, Shop

# Random changes for each case under tests/cases that has several files. test_cases.py tries its own change.
ROUNDS = int(os.environ.get("DEMAND_ROUNDS", "3" if LONG else "0"))
WORD = re.compile(rb"[A-Za-z0-9][\w-]*")
WORKFLOW = "on: push\njobs:\n  build: {runs-on: x}\n  test: {runs-on: x, needs: build}\n"


def replace_word(dice, files, name):
    """With a new word, or with one that the repository has elsewhere. Values are likelier than keys."""
    text = files[name]
    words = list(WORD.finditer(text))
    values = [word for word in words if not text.startswith(b":", word.end())]
    if values:
        word = dice.choice(values if dice.random() < 0.8 else words)
        fresh = str(int(word[0]) + 1).encode() if word[0].isdigit() else word[0] + b"2"
        new = fresh if dice.random() < 0.7 else dice.choice(WORD.findall(b" ".join(files.values())))
        files[name] = text[: word.start()] + new + text[word.end() :]


def delete_line(dice, files, name):
    lines = files[name].splitlines(keepends=True)
    if lines:
        del lines[dice.randrange(len(lines))]
    files[name] = b"".join(lines)


def delete_file(_dice, files, name):
    del files[name]


def move_file(dice, files, name):
    folder, slash, last = name.rpartition("/")
    files[dice.choice([f"moved/{last}", f"{folder}{slash}new-{last}"])] = files.pop(name)


def changed_at_random(dice, files):
    files = dict(files)
    change = dice.choice([replace_word] * 5 + [delete_line, delete_file, move_file])
    change(dice, files, dice.choice(sorted(files)))
    return files


class AgainstTheFullRun(Scratch):
    def outcome(self, options, environment):
        outcome = self.knockon(
            "check", "--from", "../base", "--to", ".", "--format", "json", *options, status=None, env=environment
        )
        return outcome.returncode, outcome.stderr, without_effort(json.loads(outcome.stdout or "{}"))

    def assert_same_result(self, title, base, head, options):
        for folder, files in ((self.home / "base", base), (self.repo, head)):
            shutil.rmtree(folder, ignore_errors=True)
            write_files(folder, files)
        full = self.outcome(options, self.environment | EAGER)
        changed = {name: head.get(name) for name in base.keys() | head.keys() if base.get(name) != head.get(name)}
        self.assertEqual(self.outcome(options, self.environment), full, f"{title}\n{changed}")

    def try_case(self, case):
        shared = {}
        for name in case.words("uses"):
            shared |= read_files(ROOT / "fixtures" / name)
        base = shared | {name: text.encode() for name, text in case.trees["base"].items()}
        dice = random.Random(case.title)
        for _ in range(ROUNDS if len(base) > 1 else 0):
            self.assert_same_result(case.title, base, changed_at_random(dice, base), case.words("options"))


def add_test(name, cases):
    def test(self):
        for case in cases:
            self.try_case(case)

    setattr(AgainstTheFullRun, "test_" + re.sub(r"\W+", "_", name), test)


by_file = {}
for each in all_cases() if ROUNDS else []:
    by_file.setdefault(each.origin.partition(".")[0], []).append(each)
for file_name, its_cases in by_file.items():
    add_test(file_name, its_cases)


class WhatIsRead(Shop):
    def setUp(self):
        super().setUp()
        others = {name.replace("app/", "till/"): text.replace("cart", "till") for name, text in SHOP.items()}
        lock = {"package-lock.json": json.dumps([["left", "right"]] * 1000) + " does not parse"}
        self.commit(SHOP | others | lock | {".github/workflows/ci.yml": WORKFLOW})

    def assert_reads(self, count, report):
        self.assertEqual((report["stats"]["files"], report["skipped"]), (count, []))

    def test_comment_needs_no_other_file(self):
        self.replace("app/pod.yaml", "spec:", "# The cart.\nspec:")
        self.assert_reads(1, self.assert_consistent())

    def test_image_tag_needs_no_other_file(self):
        self.replace("app/pod.yaml", "cart:1", "cart:2")
        self.assert_reads(1, self.assert_consistent())

    def test_workflow_needs_no_manifest(self):
        self.replace(".github/workflows/ci.yml", "  build:", "  compile:")
        report = self.report()
        self.assertEqual([edit["new"] for edit in report["edits"]], ["compile"])
        self.assert_reads(1, report)

    def test_port_needs_only_files_that_have_its_labels(self):
        self.change_port()
        self.assert_reads(2, self.assert_edit())

    def test_port_in_a_unit_needs_no_file_of_the_other_units(self):
        self.write({"app/kustomization.yaml": "resources: [pod.yaml, service.yaml, ../shared.yaml] # cart\n"})
        self.write({"till/kustomization.yaml": "resources: [pod.yaml, service.yaml, ../shared.yaml]\n"})
        self.commit({"shared.yaml": "{apiVersion: v1, kind: Namespace, metadata: {name: shop}}\n"})
        self.change_port()
        self.assert_reads(4, self.assert_edit())

    def test_everything_on_request(self):
        self.change_port()
        report = self.assert_edit(env=self.environment | {"KNOCKON_READ_ALL": "1"})
        self.assertEqual(report["stats"]["files"], 5)
        self.assertEqual([item["file"] for item in report["skipped"]], ["package-lock.json"])

    def test_name_behind_an_escape_is_found(self):
        self.replace("app/service.yaml", "name: cart", "name: shop")
        self.replace("app/service.yaml", "{app: cart}", '{app: "c\\x61rt"}')
        self.commit()
        self.change_port()
        self.assert_edit()
