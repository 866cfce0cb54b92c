"""Times knockon on public repositories. They are only read: each is checked out anew, at a fixed commit."""

import shutil
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from repositories import replace
from timing import MEGABYTE, Command, at_most, compare, git, heading, libyaml_scan

POLICY = Path(__file__).resolve().parent / "policy.rego"
COMMITS = {
    "ipni/storetheindex": "e7d0adb0",
    "digitalocean/openapi": "7c1300c4",
    "redhat-appstudio/infra-deployments": "e952b7605e4f",
    "bitnami/charts": "5165628ae0",
    "onedr0p/home-ops": "d9078e4dd5",
}


def check_out(clones: Path, name: str, folder: Path) -> Path | None:
    """None, after a row that says so, when `clones` has no OWNER/NAME."""
    if not (clones / name).is_dir():
        print(f"| {name} | | no clone | not measured |")
        return None
    root = folder / name
    if not root.exists():
        git(folder, "clone", "-q", "--shared", "--no-checkout", str(clones / name), name)
        git(root, "checkout", "-q", COMMITS[name])
        # git reads a file again when it is as new as the index.
        time.sleep(1)
        git(root, "update-index", "-q", "--really-refresh")
    return root


@dataclass
class Tree:
    build: Path
    root: Path

    def knockon(self, *arguments: str) -> Command:
        return Command([str(self.build / "knockon"), *arguments], self.root, statuses=(0, 1))

    def memory(self, work: str, megabytes: int, *arguments: str) -> None:
        command = self.knockon(*arguments)
        peak = command.peak_bytes()
        at_most(f"{work} ({command.shown}), in MB", peak / MEGABYTE, megabytes)

    def questions(self, place: str) -> None:
        for question in ("impact", "refs"):
            command = Command([str(self.build / "knockon"), question, place], self.root)
            work = f"`{question}` in {self.root.name} / a libyaml scan"
            compare(work, command, libyaml_scan(self.build, self.root), 2, rounds=3)


def port_beside_linters(tree: Tree) -> None:
    replace(tree.root / "deploy/manifests/base/storetheindex-single/deployment.yaml", "Port: 3000", "Port: 3009")
    check = tree.knockon("check")
    linters = {
        "kube-linter": ["lint", "deploy"],
        "conftest": ["test", "--combine", "--policy", str(POLICY), *yaml_files(tree.root, "deploy")],
    }
    for name, arguments in linters.items():
        work = f"One port in storetheindex / {name} on it"
        if shutil.which(name):
            compare(work, check, Command([name, *arguments], tree.root, statuses=(0, 1)), 0.33, rounds=7)
        else:
            print(f"| {work} | | not on PATH | not measured |")


def yaml_files(root: Path, folder: str) -> list[str]:
    return git(root, "ls-files", f"{folder}/*.yaml").decode().splitlines()


def comment_beside_git(tree: Tree) -> None:
    replace(tree.root / "specification/resources/droplets/droplets_get.yml", "operationId:", "# Note.\noperationId:")
    status = Command(["git", "status"], tree.root)
    compare("A comment among 2,900 OpenAPI files / `git status`", tree.knockon("check"), status, 2, rounds=21)


def many_overlays(tree: Tree) -> None:
    tree.questions("components/authentication/base/admin-checker/rbac/admin-checker-sa.yaml:5")
    tree.memory("A commit that adds a cluster to infra-deployments", 200, "check", "--base", "HEAD^", "--head", "HEAD")
    git(tree.root, "mv", "components", "parts")
    tree.memory("`git mv components parts` there", 200, "check")


def many_charts(tree: Tree) -> None:
    tree.questions("bitnami/redis/values.yaml:116")
    tree.memory("`check --all` on bitnami/charts", 250, "check", "--all")


def report(build: Path, folder: Path, clones: Path) -> None:
    works: dict[str, Callable[[Tree], None]] = {
        "ipni/storetheindex": port_beside_linters,
        "digitalocean/openapi": comment_beside_git,
        "redhat-appstudio/infra-deployments": many_overlays,
        "bitnami/charts": many_charts,
    }
    heading("Public repositories")
    for name, work in works.items():
        root = check_out(clones, name, folder)
        if root:
            work(Tree(build, root))
            git(root, "reset", "-q", "--hard")
