"""Writes the rule catalogue under docs/ from `knockon rules` and the cases. Run it after changing either."""

import json
import subprocess
import tempfile
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pack_types
from casefile import Case, all_cases
from harness import KNOCKON, ROOT, pinned_environment, read_files, write_files

COMMAND = "python3 tests/e2e/catalogue.py"
NOTICE = f"<!-- Made by `{COMMAND}`. Edit the rules or the cases instead. -->"
TITLES = {
    "actions": "GitHub Actions",
    "compose": "Docker Compose",
    "custom-resources": "Custom resources",
    "knockon": "Any format",
    "openapi": "OpenAPI",
}
INTRODUCTION = """\
Each built-in rule, with its reason and a change that breaks it. Every example is a test, and the messages and edits
are what knockon gives for it. Lines that do not matter to the example are left out.

The severity is the most that a rule gives. Many only warn when the target was deleted, when the reference is new,
or when the link is a guess. `knockon rules ID` prints a rule as it is written, and [rules.md](rules.md) says how to
change its severity or silence one finding."""


@dataclass(frozen=True)
class Rule:
    id: str
    severity: str
    reason: str

    @property
    def pack(self) -> str:
        return self.id.partition("/")[0]


def knockon(folder: Path, *arguments: str) -> str:
    outcome = subprocess.run(
        [KNOCKON, *arguments], cwd=folder, env=pinned_environment(folder), capture_output=True, text=True, check=False
    )
    if outcome.returncode not in (0, 1):
        raise RuntimeError(f"knockon {' '.join(arguments)}: {outcome.stderr}")
    return outcome.stdout


def listed_rules() -> list[Rule]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        rows = [line.split()[:2] for line in knockon(folder, "rules").splitlines()]
        # The list has only the first sentence of a reason.
        return [Rule(rule, severity, knockon(folder, "rules", rule).splitlines()[2]) for rule, severity in rows]


def fired(case: Case) -> set[str]:
    return {*case.words("errors"), *case.words("warnings")}


def example_of(rule: Rule, cases: list[Case]) -> Case | None:
    """The first case that fires the rule, preferring one that needs no set-up and fires nothing else."""

    def distractions(case: Case) -> tuple[bool, bool, bool]:
        needs_setup = bool(case.words("uses") or case.words("options")) or ".knockon.yaml" in case.trees["head"]
        is_foreign = not case.origin.startswith((rule.pack, "leftovers"))
        return needs_setup, is_foreign, len(fired(case)) > 1

    return min((case for case in cases if rule.id in fired(case)), key=distractions, default=None)


def report_of(case: Case) -> Any:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        for tree in ("base", "head"):
            for fixture in case.words("uses"):
                write_files(folder / tree, dict(read_files(ROOT / "fixtures" / fixture)))
            write_files(folder / tree, dict(case.trees[tree]))
        arguments = ("check", "--from", "base", "--to", "head", "--format", "json", *case.words("options"))
        return json.loads(knockon(folder, *arguments))


def depth(line: str) -> int:
    """A list item lies deeper than a key in the same column."""
    text = line[1:].lstrip(" ")
    return 2 * (len(line) - len(text)) + text.startswith("- ")


def compact(lines: list[str], marked: set[int]) -> list[str]:
    """The changed lines and the marked lines of the head, with the keys above them and their document's kind."""
    kept: set[int] = set()
    above: list[int] = []
    kind: list[int] = []
    number = 0
    for index, line in enumerate(lines):
        number += line[0] != "-"
        kind = [index] if line[1:].startswith("kind:") else [] if line[1:] == "---" else kind
        above = [*(other for other in above if depth(lines[other]) < depth(line)), index]
        if line[0] != " " or number in marked:
            kept.update(above, kind)
    return [line for index, line in enumerate(lines) if index in kept or (line == " ---" and is_between(index, kept))]


def is_between(index: int, kept: set[int]) -> bool:
    return min(kept, default=index) < index < max(kept, default=index)


def change_of(case: Case, places: list[Any]) -> list[str]:
    """The author's change as a diff, without what `knockon fix` adds to it."""
    files: dict[str, list[str]] = {}
    for line in case.listing:
        if line.startswith("== "):
            lines = files[line[3:]] = []
        elif line[0] != ">":
            lines.append({"<": " ", "!": "+"}.get(line[0], line[0]) + line[1:])
    shown = []
    for heading, lines in files.items():
        name = heading.removeprefix("+ ").removeprefix("- ")
        state = {"+ ": " (added)", "- ": " (deleted)"}.get(heading[:2], "")
        marked = {place["line"] for place in places if place["file"] == name.rpartition(" -> ")[2]}
        body = [] if heading.startswith("- ") else compact(lines, marked)
        if body or state or " -> " in name:
            shown += [f"@@ {name}{state} @@", *body]
    return shown


def edit_text(edit: Any) -> str:
    old, new = edit["old"], edit["new"]
    action = f"add {new}" if old is None else f"remove {old}" if new is None else f"{old} -> {new}"
    return f"edit {edit['file']}: {action}"


def section(rule: Rule, case: Case | None) -> list[str]:
    parts = [f"## {rule.id}", wrap(f"**{rule.severity.capitalize()}.** {rule.reason}")]
    if case:
        report = report_of(case)
        findings = [finding for finding in report["findings"] if finding["rule"] == rule.id]
        outcome = [f"{finding['severity']}: {finding['message']}" for finding in findings]
        outcome = [*dict.fromkeys(outcome), *map(edit_text, report["edits"]), f"verdict: {report['verdict']}"]
        change = change_of(case, findings + report["edits"])
        parts += [wrap(f"{case.title}:"), fenced("diff", change), fenced("text", outcome)]
    return parts


def wrap(text: str) -> str:
    return textwrap.fill(text, 120, break_long_words=False, break_on_hyphens=False)


def fenced(language: str, lines: list[str]) -> str:
    return "\n".join([f"```{language}", *lines, "```"])


def pages(rules: list[Rule], cases: list[Case]) -> dict[Path, str]:
    index = ["| Pack | Rules |", "|---|---|"]
    made = {}
    for pack in sorted({rule.pack for rule in rules}):
        own = [rule for rule in rules if rule.pack == pack]
        title = TITLES.get(pack, pack.capitalize())
        parts = [f"# Rules: {title}", NOTICE, "Part of the [rule catalogue](../catalogue.md)."]
        parts += [part for rule in own for part in section(rule, example_of(rule, cases))]
        made[ROOT / "docs" / "catalogue" / f"{pack}.md"] = parts
        links = (f"[{rule.id.partition('/')[2]}](catalogue/{pack}.md#{rule.id.replace('/', '')})" for rule in own)
        index.append(f"| [{title}](catalogue/{pack}.md) | {', '.join(links)} |")
    made[ROOT / "docs" / "catalogue.md"] = ["# Rule catalogue", NOTICE, INTRODUCTION, "\n".join(index)]
    return {path: "\n\n".join(parts) + "\n" for path, parts in made.items()}


def written_pages() -> list[Path]:
    found = [*ROOT.glob("docs/catalogue.md"), *ROOT.glob("docs/catalogue/*.md")]
    return [path for path in found if path != pack_types.PAGE]


def main() -> None:
    made = pages(listed_rules(), all_cases())
    for path in written_pages():
        path.unlink()
    for path, text in made.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
