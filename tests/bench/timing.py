"""Runs commands in turns, and prints rows of targets."""

import os
import resource
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

MEGABYTE = 1_000_000


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Command:
    arguments: list[str]
    folder: Path
    statuses: tuple[int, ...] = (0,)
    standard_input: Path = Path(os.devnull)
    times: list[float] = field(default_factory=list)
    cpu_times: list[float] = field(default_factory=list)

    def run(self) -> None:
        with self.standard_input.open("rb") as source:
            start, cpu_start = time.perf_counter(), children_cpu_seconds()
            status = subprocess.call(
                self.arguments, cwd=self.folder, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            )
            self.times.append(time.perf_counter() - start)
            self.cpu_times.append(children_cpu_seconds() - cpu_start)
        if status not in self.statuses:
            raise RuntimeError(f"{self.arguments[:3]} exited with {status}")

    @property
    def cpu(self) -> float:
        """User and system seconds, of all threads and of the programs that it started."""
        return statistics.median(self.cpu_times)

    @property
    def shown(self) -> str:
        return f"{self.cpu * 1000:.0f} ms"

    def peak_bytes(self) -> int:
        """It counts as a run."""
        # A child of this large process would start with its peak, so GNU time stands between.
        start = children_cpu_seconds()
        outcome = subprocess.run(
            ["time", "-f", "%M", *self.arguments], cwd=self.folder, capture_output=True, check=False
        )
        self.cpu_times.append(children_cpu_seconds() - start)
        if outcome.returncode not in self.statuses:
            raise RuntimeError(f"{self.arguments[:3]} exited with {outcome.returncode}")
        return int(outcome.stderr.split()[-1]) * 1024


def take_turns(rounds: int, *commands: Command) -> None:
    for _ in range(rounds):
        for command in commands:
            command.run()


def git(root: Path, *arguments: str) -> bytes:
    settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"]
    return subprocess.run(["git", *settings, *arguments], cwd=root, check=True, stdout=subprocess.PIPE).stdout


def commit_all(root: Path) -> None:
    # git reads a file again when it is as new as the index.
    time.sleep(1)
    for arguments in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "base"], ["repack", "-adq"]):
        git(root, *arguments)


def libyaml_scan(build: Path, root: Path) -> Command:
    (root / ".git/yaml-files").write_bytes(git(root, "ls-files", "-z", "*.yaml", "*.yml"))
    return Command([str(build / "tests/bench/scan")], root, standard_input=root / ".git/yaml-files")


def heading(title: str) -> None:
    print(f"\n| {title} | Target | Measured | |\n|---|---|---|---|")


def row(work: str, target: str, measured: str, is_met: bool) -> None:
    print(f"| {work} | {target} | {measured} | {'met' if is_met else '**missed**'} |", flush=True)


def each_at_most(work: str, ratios: list[float], limit: float) -> None:
    row(work, f"at most {limit:g}", ", ".join(f"{ratio:.2f}" for ratio in ratios), max(ratios) <= limit)


def at_most(work: str, ratio: float, limit: float) -> None:
    each_at_most(work, [ratio], limit)


def compare(work: str, command: Command, yardstick: Command, limit: float, rounds: int) -> None:
    take_turns(rounds, command, yardstick)
    at_most(f"{work} ({command.shown}, {yardstick.shown})", command.cpu / yardstick.cpu, limit)
