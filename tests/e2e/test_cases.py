"""Runs each case under tests/cases: its findings, its patch, its fix, and a second fix that changes nothing.

Reading every file, and freeing resolved links at every chance, must give the same report.
"""

import json
import zlib

from casefile import add_tests, all_cases
from harness import EAGER, LONG, ROOT, SANITIZED, Scratch, read_files, without_effort, write_files

FOLDERS = ("--from", "../base", "--to", ".")


def rules_with(report, severity):
    return sorted({finding["rule"] for finding in report["findings"] if finding["severity"] == severity})


class Cases(Scratch):
    def lay_out(self, case):
        shared = {}
        for name in case.words("uses"):
            shared |= read_files(ROOT / "fixtures" / name)
        trees = {
            tree: shared | {name: text.encode() for name, text in files.items()} for tree, files in case.trees.items()
        }
        write_files(self.home / "base", trees["base"])
        write_files(self.repo, trees["head"])
        return trees

    def run_case(self, case):
        trees = self.lay_out(case)
        if SANITIZED and zlib.crc32(case.title.encode()) % 2:  # what is used after it was freed then shows
            self.environment["KNOCKON_FORGET_ALL"] = "1"
        options = (*FOLDERS, *case.words("options"))
        for expected in case.fields.get("refuses", []):
            self.assertIn(expected, self.knockon("check", *options, status=2).stderr.decode())
        if "refuses" in case.fields:
            return
        report = self.report(*options, "--report", "text=../report.txt", "--report", "patch=../report.patch")
        text = (self.home / "report.txt").read_text()
        self.assertEqual([report["verdict"]], case.words("verdict"), text)
        self.assertEqual(rules_with(report, "error"), sorted(case.words("errors")), text)
        self.assertEqual(rules_with(report, "warning"), sorted(case.words("warnings")), text)
        self.assertFalse(set(case.words("silent")) & {finding["rule"] for finding in report["findings"]})
        for expected in case.fields.get("says", []):
            self.assertIn(expected, text)
        self.assertEqual(read_files(self.repo), trees["head"], "check wrote to the files")
        if len(trees["base"]) > 1 and (LONG or not SANITIZED):
            eager = self.knockon("check", *options, "--format", "json", status=None, env=self.environment | EAGER)
            self.assertEqual(without_effort(json.loads(eager.stdout)), without_effort(report))
        if trees["fixed"] == trees["head"]:
            self.assertEqual((self.home / "report.patch").read_text(), "")
        elif LONG or not SANITIZED:  # `check` has made the same edits in memory
            self.check_repair(trees, options, status=int(report["verdict"] != "adjustable"))

    def check_repair(self, trees, options, status):
        self.knockon("fix", *options, status=status)
        for name, content in read_files(self.repo).items():
            self.assertEqual(content.decode(), trees["fixed"][name].decode(), name)
        self.knockon("fix", *options, status=status)
        self.assertEqual(read_files(self.repo), trees["fixed"], "a second fix changed something")
        write_files(self.repo, trees["head"])
        self.git("apply", "../report.patch")
        self.assertEqual(read_files(self.repo), trees["fixed"], "the patch differs from the fix")


add_tests(Cases, all_cases())
