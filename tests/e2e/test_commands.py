"""Runs each case of tests/cases/commands: the dry run, its patch, the command, and `check` on what it leaves."""

import json
import shlex

from casefile import CASES, add_tests, read_cases
from harness import ROOT, Scratch, read_files, write_files

SAVED_AS = {
    "CRLF": lambda text: text.replace(b"\n", b"\r\n"),
    "a byte-order mark": lambda text: b"\xef\xbb\xbf" + text,
    "UTF-16": lambda text: text.decode().encode("utf-16"),
    "no final newline": lambda text: text.removesuffix(b"\n"),
}


class Commands(Scratch):
    def trees(self, case):
        shared = {}
        for name in case.words("uses"):
            shared |= read_files(ROOT / "fixtures" / name)
        before, after = ({name: text.encode() for name, text in case.trees[tree].items()} for tree in ("base", "fixed"))
        return shared | before, {name: text for name, text in shared.items() if name not in before} | after

    def run_case(self, case):
        before, after = self.trees(case)
        command = shlex.split(case.fields["options"][0])
        status = 2 if "refuses" in case.fields else 1 if case.words("verdict") == ["rejected"] else 0
        self.commit(before)
        reports = ("--format", "patch", "--report", "json=../report.json")
        patch = self.knockon(*command, "--dry-run", *reports, status=status).stdout
        self.assertEqual(read_files(self.repo), before, "the dry run wrote to the files")
        outcome = self.knockon(*command, status=status)
        said = (outcome.stdout + outcome.stderr).decode()
        for expected in case.fields.get("says", []) + case.fields.get("refuses", []):
            self.assertIn(expected, said)
        self.assert_files(before if status else after)
        if status:
            self.assertEqual(patch, b"")
            return
        self.assert_paths_are_reported(before, after)
        self.assertEqual(self.git("diff", "--cached", "--name-only"), "", "the index was touched")
        self.assertFalse([path for path in self.repo.glob("[!.]*/**") if not any(path.iterdir())])
        self.assertEqual(self.report()["verdict"], "consistent")
        self.restore(before)
        self.git("apply", "--allow-empty", "-", input=patch)
        self.assert_files(after)
        if "in any encoding" in case.title:
            self.run_saved_otherwise(command, before, after)

    def run_saved_otherwise(self, command, before, after):
        for name, save in SAVED_AS.items():
            with self.subTest(name):
                self.restore({})
                self.commit({path: save(text) for path, text in before.items()})
                self.knockon(*command)
                self.assertEqual(read_files(self.repo), {path: save(text) for path, text in after.items()})

    def assert_files(self, expected):
        found = read_files(self.repo)
        self.assertEqual(sorted(found), sorted(expected))
        for name, content in found.items():
            self.assertEqual(content.decode(), expected[name].decode(), name)

    def assert_paths_are_reported(self, before, after):
        report = json.loads((self.home / "report.json").read_text())
        left = [move["from"] for move in report["moves"]] + report["deletions"]
        self.assertEqual(sorted(left), sorted(before.keys() - after.keys()))
        self.assertEqual(sorted(move["to"] for move in report["moves"]), sorted(after.keys() - before.keys()))

    def restore(self, files):
        self.git("clean", "-qfd")
        self.git("rm", "-qrf", "--ignore-unmatch", ".")
        write_files(self.repo, files)


add_tests(Commands, [case for path in sorted(CASES.glob("commands/*.commands")) for case in read_cases(path)])
