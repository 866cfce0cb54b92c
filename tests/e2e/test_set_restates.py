"""A case in which the author changed one value, stated with `set` instead, ends in the bytes that `fix` gives."""

import json

from casefile import all_cases
from harness import LONG, ROOT, Scratch, read_files, write_files

ONE_IN = 1 if LONG else 6
NOT_ONE_VALUE = {"An alias follows only within its document", "A version and its digest each follow where they stand"}


def differing_lines(case):
    base, head = case.trees["base"], case.trees["head"]
    if base.keys() != head.keys() or any(base[name].count("\n") != head[name].count("\n") for name in base):
        return []
    return [
        (name, number, old, new)
        for name in base
        for number, (old, new) in enumerate(zip(base[name].split("\n"), head[name].split("\n"), strict=True), start=1)
        if old != new
    ]


def one_line_cases():
    cases = [case for case in all_cases() if case.words("verdict") == ["adjustable"] and "options" not in case.fields]
    return [case for case in cases if len(differing_lines(case)) == 1 and case.title not in NOT_ONE_VALUE][::ONE_IN]


def changed_value(report, old_line, new_line):
    """The cause that is all of the line's change, or None, as when the author also changed its quotes."""
    for cause in (cause for finding in report["findings"] for cause in finding["causes"]):
        start = cause["column"] - 1
        if (
            cause["old"]
            and cause["new"]
            and old_line[:start] + old_line[start:].replace(cause["old"], cause["new"], 1) == new_line
        ):
            return cause
    return None


class SetRestates(Scratch):
    def restate(self, case, folder):
        shared = {}
        for name in case.words("uses"):
            shared |= read_files(ROOT / "fixtures" / name)
        trees = {
            tree: shared | {name: text.encode() for name, text in files.items()} for tree, files in case.trees.items()
        }
        write_files(folder / "base", trees["base"])
        write_files(folder / "head", trees["head"])
        [(name, number, old_line, new_line)] = differing_lines(case)
        checked = self.knockon("check", "--from", "base", "--to", "head", "--format", "json", cwd=folder, status=1)
        cause = changed_value(json.loads(checked.stdout), old_line, new_line)
        if cause:
            # Where a string starts, `set` takes all of it. The key of `mode=fast` is renamed.
            is_key_in_string = old_line[cause["column"] - 1 :].startswith(cause["old"] + "=")
            self.knockon(
                "rename" if is_key_in_string else "set",
                f"{name}:{number}:{cause['column']}",
                "--",
                cause["new"],
                cwd=folder / "base",
            )
            self.assertEqual(read_files(folder / "base"), trees["fixed"])
        return cause is not None

    def test_each_one_value_case(self):
        cases = one_line_cases()
        restated = 0
        for number, case in enumerate(cases):
            with self.subTest(case.origin):
                restated += self.restate(case, self.home / str(number))
        self.assertGreater(restated, len(cases) * 0.8)
