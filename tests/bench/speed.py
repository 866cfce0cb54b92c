"""Times knockon against its yardsticks. Each figure is a ratio of medians whose runs took turns."""

import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import repositories

HERE = Path(__file__).resolve().parent
SIZES = [100, 1_000, 10_000, 100_000]
MEGABYTE = 1_000_000
CROSS_RESOURCE_CHECKS = [
    "dangling-service",
    "dangling-ingress",
    "dangling-networkpolicy",
    "dangling-networkpolicypeer-podselector",
    "dangling-horizontalpodautoscaler",
    "dangling-servicemonitor",
    "non-existent-service-account",
    "mismatching-selector",
    "env-value-from",
    "readiness-port",
    "liveness-port",
]
GIT_SETTINGS = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


@dataclass
class Command:
    arguments: list[str]
    folder: Path
    statuses: tuple[int, ...] = (0,)
    standard_input: Path = Path(os.devnull)
    times: list[float] = field(default_factory=list)

    def run(self) -> None:
        with self.standard_input.open("rb") as source:
            start = time.perf_counter()
            status = subprocess.call(
                self.arguments, cwd=self.folder, stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            )
            self.times.append(time.perf_counter() - start)
        if status not in self.statuses:
            raise RuntimeError(f"{self.arguments[:3]} exited with {status}")

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)

    @property
    def shown(self) -> str:
        return f"{self.seconds * 1000:.0f} ms"

    def peak_bytes(self) -> int:
        # A child of this large process would start with its peak, so GNU time stands between.
        outcome = subprocess.run(
            ["time", "-f", "%M", *self.arguments], cwd=self.folder, capture_output=True, check=False
        )
        return int(outcome.stderr.split()[-1]) * 1024


def take_turns(rounds: int, *commands: Command) -> None:
    for round_number in range(rounds + 1):
        for command in commands:
            command.run()
            if round_number == 0:
                command.times.clear()


def git(root: Path, *arguments: str) -> bytes:
    settings = ["-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"]
    return subprocess.run(["git", *settings, *arguments], cwd=root, check=True, stdout=subprocess.PIPE).stdout


def make_repository(root: Path, size: int, generate: Callable[[Path, int], None] = repositories.generate) -> Path:
    generate(root, size)
    # git reads a file again when it is as new as the index.
    time.sleep(1)
    for arguments in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "base"], ["repack", "-adq"]):
        git(root, *arguments)
    (root / ".git/yaml-files").write_bytes(git(root, "ls-files", "-z", "*.yaml"))
    return root


def row(work: str, target: str, measured: str, is_met: bool) -> None:
    print(f"| {work} | {target} | {measured} | {'met' if is_met else '**missed**'} |", flush=True)


def each_at_most(work: str, ratios: list[float], limit: float) -> None:
    row(work, f"at most {limit:g}", ", ".join(f"{ratio:.2f}" for ratio in ratios), max(ratios) <= limit)


def at_most(work: str, ratio: float, limit: float) -> None:
    each_at_most(work, [ratio], limit)


@dataclass
class Speed:
    build: Path
    folder: Path
    roots: dict[int, Path]

    def check(self, root: Path, change: repositories.Change, edits: int | None) -> Command:
        """Stages the change, and makes sure that knockon gives the right answer before it is timed."""
        git(root, "reset", "-q", "--hard")
        change(root)
        time.sleep(1)
        git(root, "add", "-A")
        arguments = [str(self.build / "knockon"), "check", "--staged"]
        report = json.loads(
            subprocess.run([*arguments, "--format", "json"], cwd=root, stdout=subprocess.PIPE, check=False).stdout
        )
        is_right = report["verdict"] == ("consistent" if edits == 0 else "adjustable") and edits in (
            None,
            len(report["edits"]),
        )
        if not is_right or not all(group["minimal"] for group in report["groups"]):
            raise RuntimeError(
                f"{change.__name__}: {report['verdict']} with {len(report['edits'])} edits, or not proved minimal"
            )
        return Command(arguments, root, statuses=(int(edits != 0),))

    def port_change(self, size: int) -> Command:
        return self.check(self.roots[size], repositories.change_port, edits=2)

    def against_scan(self) -> None:
        root = self.roots[10_000]
        check, scan = (
            self.port_change(10_000),
            Command([str(self.build / "tests/bench/scan")], root, standard_input=root / ".git/yaml-files"),
        )
        take_turns(15, check, scan)
        at_most(f"One port, 10,000 files ({check.shown}) / a libyaml scan", check.seconds / scan.seconds, 1.5)

    def against_peers(self) -> None:
        checks = []
        if shutil.which("kube-linter"):
            listed = subprocess.check_output(["kube-linter", "checks", "list", "--format", "json"])
            checks = [check["name"] for check in json.loads(listed) if check["name"] in CROSS_RESOURCE_CHECKS]
        peers = {
            "kube-linter": ["lint", "--do-not-auto-add-defaults", "--include", ",".join(checks), "."],
            "conftest": ["test", "--combine", "--policy", str(HERE / "policy.rego"), "teams", "platform"],
        }
        for name, arguments in peers.items():
            if not shutil.which(name):
                print(f"| {name} / knockon | at least 10 | not on PATH | not measured |")
                continue
            check, peer = self.port_change(10_000), Command([name, *arguments], self.roots[10_000], statuses=(0, 1))
            take_turns(3, check, peer)
            row(
                f"{name} / knockon, the same change",
                "at least 10",
                f"{peer.seconds / check.seconds:.1f}",
                peer.seconds >= 10 * check.seconds,
            )

    def against_git(self) -> None:
        check = self.check(self.roots[10_000], repositories.change_readme, edits=0)
        diff = Command(["git", "diff", "--cached", "--name-status"], self.roots[10_000])
        take_turns(41, check, diff)
        at_most("No YAML touched, ms more than `git diff --cached`", (check.seconds - diff.seconds) * 1000, 10)
        check, status = self.port_change(100), Command(["git", "status"], self.roots[100])
        take_turns(41, check, status)
        at_most(
            f"100 files with finding and patch ({check.shown}) / `git status`",
            check.seconds / status.seconds,
            5,
        )

    def unread_changes(self) -> None:
        root = make_repository(self.folder / "medium", 2_500)
        for name, change in (
            ("A comment", repositories.change_comment),
            ("An image tag", repositories.change_image_tag),
        ):
            check, status = self.check(root, change, edits=0), Command(["git", "status"], root)
            take_turns(41, check, status)
            at_most(f"{name}, 2,500 files ({check.shown}) / `git status`", check.seconds / status.seconds, 2)

    def namesakes(self) -> None:
        few, many = (
            self.check(
                make_repository(self.folder / f"clusters-{copies}", copies, repositories.generate_clusters),
                repositories.change_port,
                edits=2,
            )
            for copies in (3, 30)
        )
        take_turns(15, few, many)
        at_most(f"One port, 30 copies of 400 files ({many.shown}) / 3 copies", many.seconds / few.seconds, 11)

    def data_file(self) -> None:
        root = make_repository(self.folder / "data", 100, repositories.generate_with_data)
        (root / ".git/data-file").write_text(repositories.DATA_FILE + "\0")
        check, plain = self.check(root, repositories.change_port, edits=2), self.port_change(100)
        scan = Command([str(self.build / "tests/bench/scan")], root, standard_input=root / ".git/data-file")
        take_turns(41, check, plain, scan)
        at_most(
            "Time added by an untouched 1.6 MB of JSON / its scan", (check.seconds - plain.seconds) / scan.seconds, 1
        )
        at_most("Peak memory of that run, in MB", check.peak_bytes() / MEGABYTE, 100)

    def growth(self) -> None:
        checks = [self.port_change(size) for size in SIZES]
        take_turns(5, *checks)
        peaks = [check.peak_bytes() for check in checks]
        each_at_most(
            "Time for ten times the files, from 100 to 100,000",
            [large.seconds / small.seconds for small, large in pairwise(checks)],
            12,
        )
        each_at_most("Memory for ten times the files", [large / small for small, large in pairwise(peaks)], 12)
        sizes = [sum(path.stat().st_size for path in self.roots[size].rglob("*.yaml")) for size in SIZES]
        each_at_most(
            f"Peak memory ({', '.join(f'{peak / MEGABYTE:.0f}' for peak in peaks)} MB) / (8 times the YAML + 50 MB)",
            [peak / (8 * size + 50 * MEGABYTE) for peak, size in zip(peaks, sizes, strict=True)],
            1,
        )

    def large_repairs(self) -> None:
        twin = self.roots[10_000].with_name("twin")
        shutil.copytree(self.roots[10_000], twin)
        plain, z3_start = self.port_change(10_000), Command([str(self.build / "tests/bench/evaluation"), "z3"], twin)
        works: list[tuple[str, repositories.Change, int | None]] = [
            ("One rename with 5,000 followers", repositories.rename_shared_config, 5000),
            ("1,000 independent groups for Z3", repositories.lower_many_limits, 1000),
            ("200 workloads under a lowered quota", repositories.lower_quota, None),
        ]
        for name, change, edits in works:
            check = self.check(twin, change, edits)
            take_turns(7, check, plain, z3_start)
            ratio = (check.seconds - z3_start.seconds) / plain.seconds
            at_most(f"{name} ({check.shown}), less one Z3 start / the one-port check", ratio, 3)
        check = self.check(twin, repositories.move_application, edits=1)
        take_turns(7, check, plain)
        at_most(f"One moved folder ({check.shown}) / the one-port check", check.seconds / plain.seconds, 3)


def report(build: Path) -> None:
    os.environ.update(GIT_SETTINGS)
    with tempfile.TemporaryDirectory(prefix="knockon-bench-") as folder:
        speed = Speed(build, Path(folder), {size: make_repository(Path(folder) / str(size), size) for size in SIZES})
        print("| Work | Target | Measured | |\n|---|---|---|---|")
        speed.against_scan()
        speed.against_peers()
        speed.against_git()
        speed.unread_changes()
        speed.namesakes()
        speed.data_file()
        speed.growth()
        speed.large_repairs()
