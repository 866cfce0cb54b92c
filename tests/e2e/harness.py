"""Runs the built program in scratch folders, away from the user's own git settings."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
KNOCKON = Path(os.environ.get("KNOCKON", ROOT / "build" / "knockon")).resolve()
SANITIZED = bool(os.environ.get("KNOCKON_SANITIZED"))
LONG = bool(os.environ.get("KNOCKON_LONG"))  # `make test-long` tries more seeds
# Every file is read, and resolved links are freed at every chance. No result may depend on either.
EAGER = {"KNOCKON_READ_ALL": "1", "KNOCKON_FORGET_ALL": "1"}

Files = dict[str, str | bytes]
Outcome = subprocess.CompletedProcess[bytes]


def pinned_environment(home: Path) -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if name.endswith("SAN_OPTIONS")}
    return kept | {
        "PATH": f"{KNOCKON.parent}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(home),
        "LC_ALL": "C.UTF-8",
        "TZ": "UTC",
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CEILING_DIRECTORIES": str(home),
        "GIT_AUTHOR_NAME": "test",
        "GIT_AUTHOR_EMAIL": "test@example.com",
        "GIT_COMMITTER_NAME": "test",
        "GIT_COMMITTER_EMAIL": "test@example.com",
    }


def without_effort(report: dict[str, Any]) -> dict[str, Any]:
    """A JSON report without the parts that depend on how much was read."""
    return {key: value for key, value in report.items() if key not in ("stats", "skipped")}


def write_files(folder: Path, files: Files) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)


def read_files(folder: Path) -> dict[str, bytes]:
    paths = (path for path in folder.rglob("*") if path.is_file() and ".git" not in path.relative_to(folder).parts)
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


class Scratch(unittest.TestCase):
    """A test with a home folder of its own, and in it the folder `repo`, where commands run."""

    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="knockon-test-")
        self.addCleanup(folder.cleanup)
        self.home = Path(folder.name).resolve()
        self.repo = self.home / "repo"
        self.repo.mkdir()
        self.environment = pinned_environment(self.home)

    def run_program(self, *command: str | Path, status: int | None = 0, **options: Any) -> Outcome:
        """Fails the test unless the command exits with `status`; None takes any."""
        options = {"cwd": self.repo, "env": self.environment, "timeout": 120, **options}
        outcome: Outcome = subprocess.run(command, capture_output=True, check=False, **options)
        shown = (outcome.stdout[-2000:] + outcome.stderr[-4000:]).decode(errors="replace")
        self.assertNotRegex(outcome.stderr, rb"Sanitizer|runtime error", shown)
        if status is not None:
            self.assertEqual(outcome.returncode, status, f"{command}\n{shown}")
        return outcome

    def git(self, *arguments: str, **options: Any) -> str:
        return self.run_program("git", *arguments, **options).stdout.decode()

    def knockon(self, *arguments: str, **options: Any) -> Outcome:
        return self.run_program(KNOCKON, *arguments, **options)

    def report(self, *arguments: str, **options: Any) -> Any:
        """The JSON report of `check`, whose exit status must agree with its verdict."""
        outcome = self.knockon("check", "--format", "json", *arguments, status=None, **options)
        self.assertIn(outcome.returncode, (0, 1), outcome.stderr.decode(errors="replace"))
        report = json.loads(outcome.stdout)
        self.assertEqual(outcome.returncode, int(report["verdict"] != "consistent"))
        return report

    def write(self, files: Files) -> None:
        write_files(self.repo, files)

    def replace(self, name: str, old: str, new: str) -> None:
        content = (self.repo / name).read_bytes()
        self.assertIn(old.encode(), content)
        (self.repo / name).write_bytes(content.replace(old.encode(), new.encode()))

    def commit(self, files: Files | None = None) -> None:
        """Writes the files and commits everything, making the repository first if need be."""
        if not (self.repo / ".git").exists():
            self.git("init", "-q", "-b", "main")
        self.write(files or {})
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", "change")

    def copy_fixture(self, name: str) -> None:
        self.write(dict(read_files(ROOT / "fixtures" / name)))
