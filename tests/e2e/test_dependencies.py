"""ci/dependencies.sh on systems that lack everything. Their package managers and Go only record their arguments."""

import os
import shutil
import unittest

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

    def provide_go(self, version: str) -> None:
        self.provide("go", f'[ "$1" != env ] || {{ echo go{version}; exit; }}; set -- "$GOTOOLCHAIN" "$@"')
        self.environment["GOTOOLCHAIN"] = "local"
        self.provide("kustomize")

    def test_only_the_missing_oracle_is_built(self) -> None:
        self.provide_go("1.24.0")
        self.assertIn("helm is missing", self.dependencies("--check", "oracles", status=1))
        self.dependencies("oracles", status=0)
        self.assertRegex(self.calls.read_text(), r"\Ago local install .* helm.sh/helm/v3/cmd/helm@\S+\n\Z")

    def test_older_go_fetches_its_own_toolchain(self) -> None:
        self.provide_go("1.21.13")
        self.provide("micromamba")
        self.dependencies("oracles", status=0)
        self.assertRegex(self.calls.read_text(), r"\Ago auto install .*\n\Z")

    def test_go_that_cannot_fetch_gives_way_to_conda_forge(self) -> None:
        self.provide_go("1.25.0")
        fetched = self.home / "fetched"
        (fetched / "bin").mkdir(parents=True)
        (self.bin / "go").rename(fetched / "bin/go")
        self.provide_go("1.19.8")
        (self.repo / "build/oracles").mkdir(parents=True)
        self.provide("micromamba", f'{shutil.which("mv", path=os.defpath)} "{fetched}" "$5"')
        self.dependencies("oracles", status=0)
        self.assertRegex(self.calls.read_text(), r"\Amicromamba create .* -c conda-forge go>=\S+\ngo local install ")

    def test_without_a_way_to_go_it_says_what_to_install(self) -> None:
        self.provide_go("1.19.8")
        self.provide("apt-get")
        self.provide("apt-cache", "echo '  Candidate: 2:1.19~1'; exit")
        self.assertIn("helm needs Go 1.21 or later", self.dependencies("oracles", status=1))
        self.assertEqual(self.calls.read_text(), "")

    @unittest.skipIf(os.path.exists("/usr/lib/go/bin/go"), "Debian's Go is installed")
    def test_debians_go_is_installed_when_it_is_new_enough(self) -> None:
        self.provide_go("1.19.8")
        self.provide("apt-get")
        self.provide("id", "echo 0; exit")
        self.provide("apt-cache", "echo '  Candidate: 2:1.22~2build1'; exit")
        self.dependencies("oracles", status=0)
        self.assertRegex(self.calls.read_text(), r"apt-get install .* golang-go\ngo auto install ")
