"""Times knockon against its yardsticks. Each figure is a ratio of medians whose runs took turns."""

import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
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


def make_repository(root: Path, files: int) -> Path:
    repositories.generate(root, files)
    # git reads a file again when it is as new as the index.
    time.sleep(1)
    for arguments in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "base"], ["repack", "-adq"]):
        git(root, *arguments)
    (root / ".git/yaml-files").write_bytes(git(root, "ls-files", "-z", "*.yaml"))
    return root


def row(work: str, target: str, measured: str, is_met: bool) -> None:
    print(f"| {work} | {target} | {measured} | {'met' if is_met else '**missed**'} |", flush=True)


def at_most(work: str, ratio: float, limit: float) -> None:
    row(work, f"at most {limit:g}", f"{ratio:.2f}", ratio <= limit)


@dataclass
class Speed:
    build: Path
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
        at_most(
            f"One port, 10,000 files ({check.seconds * 1000:.0f} ms) / libyaml scan", check.seconds / scan.seconds, 1.5
        )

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
            f"100 files with finding and patch ({check.seconds * 1000:.0f} ms) / `git status`",
            check.seconds / status.seconds,
            5,
        )

    def growth(self) -> None:
        checks = {size: self.port_change(size) for size in SIZES}
        take_turns(5, *checks.values())
        peaks = {size: check.peak_bytes() for size, check in checks.items()}
        for small, large in zip(SIZES, SIZES[1:], strict=False):
            at_most(f"Time, {large:,} / {small:,} files", checks[large].seconds / checks[small].seconds, 12)
            at_most(f"Memory, {large:,} / {small:,} files", peaks[large] / peaks[small], 12)
        for size in SIZES:
            allowed = 8 * sum(path.stat().st_size for path in self.roots[size].rglob("*.yaml")) + 50 * MEGABYTE
            at_most(
                f"Peak memory, {size:,} files ({peaks[size] / MEGABYTE:.0f} MB) / (8 times the YAML + 50 MB)",
                peaks[size] / allowed,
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
            at_most(f"{name}, less one Z3 start / plain check", (check.seconds - z3_start.seconds) / plain.seconds, 3)


def report(build: Path) -> None:
    os.environ.update(GIT_SETTINGS)
    with tempfile.TemporaryDirectory(prefix="knockon-bench-") as folder:
        speed = Speed(build, {size: make_repository(Path(folder) / str(size), size) for size in SIZES})
        print("| Work | Target | Measured | |\n|---|---|---|---|")
        speed.against_scan()
        speed.against_peers()
        speed.against_git()
        speed.growth()
        speed.large_repairs()
