"""Times knockon against its yardsticks, on generated repositories."""

import json
import subprocess
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import repositories
from timing import MEGABYTE, Command, at_most, commit_all, compare, each_at_most, git, heading, libyaml_scan, take_turns

SIZES = [100, 1_000, 10_000, 100_000]


@dataclass
class Speed:
    build: Path
    roots: dict[int, Path]

    def knockon(self, root: Path, *arguments: str, status: int = 0) -> Command:
        return Command([str(self.build / "knockon"), *arguments], root, statuses=(status,))

    def check(self, root: Path, change: repositories.Change, edits: int) -> Command:
        """Stages the change, and makes sure that knockon gives the right answer before it is timed."""
        git(root, "reset", "-q", "--hard")
        change(root)
        git(root, "add", "-A")
        command = self.knockon(root, "check", "--staged", status=int(edits != 0))
        outcome = subprocess.run([*command.arguments, "--format=json"], cwd=root, stdout=subprocess.PIPE, check=False)
        report = json.loads(outcome.stdout)
        if (report["verdict"], len(report["edits"])) != ("adjustable" if edits else "consistent", edits):
            raise RuntimeError(f"{change.__name__}: {report['verdict']} with {len(report['edits'])} edits")
        return command

    def against_scan(self) -> None:
        root = self.roots[10_000]
        check = self.check(root, repositories.change_port, edits=2)
        compare("One port in 10,000 files / a libyaml scan", check, libyaml_scan(self.build, root), 1.5, rounds=7)

    def against_git(self) -> None:
        check = self.check(self.roots[10_000], repositories.change_readme, edits=0)
        diff = Command(["git", "diff", "--cached", "--name-status"], self.roots[10_000])
        take_turns(21, check, diff)
        at_most("No YAML touched, ms more than `git diff --cached`", (check.cpu - diff.cpu) * 1000, 10)

    def commands_against_check(self) -> None:
        changed = self.roots[1_000]
        clean = changed.with_name("clean")
        git(changed, "clone", "-q", ".", str(clean))
        check = self.check(changed, repositories.rename_shared_config, edits=500)
        for arguments in (["refs", "configmap/platform"], ["rename", "configmap/platform", "landscape", "--dry-run"]):
            work = f"`{arguments[0]}` with 500 references / `check` of that rename"
            compare(work, self.knockon(clean, *arguments), check, 1.5, rounds=7)

    def growth(self) -> None:
        checks = [self.check(self.roots[size], repositories.change_port, edits=2) for size in SIZES]
        take_turns(3, *checks)
        peaks = [check.peak_bytes() for check in checks]
        times = [large.cpu / small.cpu for small, large in pairwise(checks)]
        each_at_most(f"Time for ten times the files, from {SIZES[0]:,} to {SIZES[-1]:,}", times, 12)
        shown = ", ".join(f"{peak / MEGABYTE:.0f}" for peak in peaks)
        each_at_most(f"Memory for those ({shown} MB)", [large / small for small, large in pairwise(peaks)], 12)


def report(build: Path, folder: Path) -> None:
    speed = Speed(build, {size: folder / str(size) for size in SIZES})
    for size, root in speed.roots.items():
        repositories.generate(root, size)
        commit_all(root)
    heading("Generated repositories")
    speed.against_scan()
    speed.against_git()
    speed.commands_against_check()
    speed.growth()
