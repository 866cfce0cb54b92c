"""Reads the cases under tests/cases. tests/cases/README.md has the format."""

import re
from dataclasses import dataclass, field
from pathlib import Path

CASES = Path(__file__).resolve().parents[1] / "cases"
FIELDS = {"verdict", "errors", "warnings", "silent", "options", "says", "refuses", "uses"}
# The first character of a line says which of the three trees hold it.
TREES = {" ": "base head fixed", "-": "base", "+": "head fixed", "<": "base head", ">": "fixed", "!": "head"}


@dataclass
class Case:
    title: str
    origin: str
    fields: dict[str, list[str]] = field(default_factory=dict)
    trees: dict[str, dict[str, str]] = field(default_factory=lambda: {"base": {}, "head": {}, "fixed": {}})
    listing: list[str] = field(default_factory=list)

    def words(self, name: str) -> list[str]:
        return " ".join(self.fields.get(name, [])).split()


def open_file(case: Case, heading: str) -> dict[str, str]:
    """Starts a file, and gives its name in each tree that has it."""
    old, arrow, new = heading.partition(" -> ")
    names = {"base": old, "head": new if arrow else old, "fixed": new if arrow else old}
    if heading.startswith("+ "):
        names = {"head": heading[2:], "fixed": heading[2:]}
    elif heading.startswith("- "):
        names = {"base": heading[2:]}
    for tree, name in names.items():
        case.trees[tree][name] = ""
    return names


def read_cases(path: Path) -> list[Case]:
    cases: list[Case] = []
    names: dict[str, str] = {}
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), start=1):
        origin = f"{path.relative_to(CASES)}:{number}"
        if line.startswith("=== "):
            cases.append(Case(line[4:], origin))
            names = {}
        elif not line or line.startswith("#"):
            continue
        elif line.startswith("== "):
            names = open_file(cases[-1], line[3:])
            cases[-1].listing.append(line)
        elif names and line[0] in TREES:
            cases[-1].listing.append(line)
            for tree in set(TREES[line[0]].split()) & names.keys():
                cases[-1].trees[tree][names[tree]] += line[1:] + "\n"
        elif not names and line.partition(": ")[0] in FIELDS:
            name, _, value = line.partition(": ")
            cases[-1].fields.setdefault(name, []).append(value)
        else:
            raise ValueError(f"{origin}: cannot read {line!r}")
    return cases


def all_cases() -> list[Case]:
    return [case for path in sorted(CASES.rglob("*.case")) for case in read_cases(path)]


def add_test(suite: type, case: Case) -> None:
    name = "test_" + re.sub(r"\W+", "_", f"{case.origin.partition('.')[0]} {case.title}")
    if hasattr(suite, name):
        raise ValueError(f"{case.origin}: another case has this title")
    setattr(suite, name, lambda test: test.run_case(case))


def add_tests(suite: type, cases: list[Case]) -> None:
    """Gives the class a test for each case, which calls its `run_case`."""
    for case in cases:
        add_test(suite, case)
