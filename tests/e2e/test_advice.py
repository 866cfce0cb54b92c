"""A command that a report advises does what the report says, in every case."""

import re
import shlex

from casefile import all_cases
from harness import LONG, Scratch, read_files, write_files
from test_cases import FOLDERS, Cases

ADVICE = re.compile(r"[Rr]un `knockon (fix[^`]*)`")


class Advice(Scratch):
    lay_out = Cases.lay_out

    def follow_advice(self, case):
        trees = self.lay_out(case)
        report = self.knockon("check", *FOLDERS, *case.words("options"), status=None).stdout.decode()
        for command in ADVICE.findall(report):
            outcome = self.knockon(*shlex.split(command), status=None)
            self.assertNotEqual(read_files(self.repo), trees["head"], f"{report}\n{command}\n{outcome.stdout.decode()}")
            write_files(self.repo, trees["head"])


def add_test(case):
    setattr(Advice, "test_" + re.sub(r"\W+", "_", case.origin), lambda self: self.follow_advice(case))


# test_cases.py runs the plain `fix` of every case. Guesses and mentions go with the other verdicts and warnings.
for each in all_cases():
    if "refuses" not in each.fields and (LONG or each.words("warnings") or each.words("verdict") == ["rejected"]):
        add_test(each)
del Cases
