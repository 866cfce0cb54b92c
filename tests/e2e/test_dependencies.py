"""ci/dependencies.sh on systems that lack everything. Their package managers and Go only record their arguments."""

import shutil

from harness import ROOT, Scratch


class BareSystem(Scratch):
    def setUp(self) -> None:
        super().setUp()
        self.bin = self.home / "bin"
        self.bin.mkdir()
        for name in ("sh", "awk", "cat", "dirname", "env", "sed"):
            (self.bin / name).symlink_to(shutil.which(name))
        self.environment["PATH"] = str(self.bin)
        self.calls = self.home / "calls"
        self.calls.touch()
        shutil.copytree(ROOT / "ci", self.repo / "ci")

    def provide(self, name: str, script: str = "") -> None:
        (self.bin / name).write_text(f'#!/bin/sh\n{script}\necho {name} "$@" >>"{self.calls}"\n')
        (self.bin / name).chmod(0o755)

    def dependencies(self, *arguments: str, status: int) -> str:
        return self.run_program("sh", "ci/dependencies.sh", *arguments, status=status).stderr.decode()

    def test_each_system_gets_its_own_command_and_nothing_is_run(self) -> None:
        expected = {
            "dnf": r"sudo dnf install gcc .* z3-devel libyaml-devel pcre2-devel jansson-devel graphviz-devel\n",
            "apk": r"sudo apk add gcc .* z3-dev yaml-dev pcre2-dev jansson-dev graphviz-dev\n",
            "pacman": r"sudo pacman -S --needed gcc .* z3 libyaml pcre2 jansson graphviz\n",
            "brew": r"brew install gcc .* z3 libyaml pcre2 jansson graphviz\n.*no package for them: stdio.h ar\n",
        }
        for manager, command in expected.items():
            self.provide(manager)
            self.assertRegex(self.dependencies("build", status=1), command)
            (self.bin / manager).unlink()
        self.assertRegex(self.dependencies("build", status=1), r"Debian names: gcc .* libz3-dev")
        self.assertEqual(self.calls.read_text(), "")

    def test_manual_has_the_same_commands(self) -> None:
        for manager in ("apt-get", "dnf", "apk", "pacman"):
            self.provide(manager)
            command = self.dependencies("--check", "build", status=1).splitlines()[1].strip()
            self.assertIn(f"`{command}`", (ROOT / "docs/install.md").read_text())
            (self.bin / manager).unlink()

    def test_apt_installs_only_what_is_missing_unless_asked_to_check(self) -> None:
        self.provide("apt-get")
        self.provide("id", "echo 0; exit")
        self.provide("clang-format")
        self.assertIn("sudo apt-get install clang-tidy shellcheck", self.dependencies("--check", "lint", status=1))
        self.assertEqual(self.calls.read_text(), "")
        self.dependencies("lint", status=0)
        self.assertIn("--no-install-recommends clang-tidy shellcheck", self.calls.read_text())

    def test_hook_that_cannot_build_offers_the_packages_and_the_wheel(self) -> None:
        self.provide("brew")
        shown = self.run_program("sh", "ci/pre-commit.sh", "check", status=2).stderr.decode()
        self.assertRegex(shown, r"(?s)brew install .* z3 .*wheel.*docs/install.md")

    def test_unknown_job(self) -> None:
        self.assertIn("unknown job 'biuld'", self.dependencies("build", "biuld", status=2))

    def test_only_the_missing_oracle_is_built(self) -> None:
        self.provide("go", '[ "$1" != env ] || { echo go1.24.0; exit; }')
        self.provide("kustomize")
        self.assertIn("helm is missing", self.dependencies("--check", "oracles", status=1))
        self.dependencies("oracles", status=0)
        self.assertRegex(self.calls.read_text(), r"\Ago install .* helm.sh/helm/v3/cmd/helm@\S+\n\Z")
