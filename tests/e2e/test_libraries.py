"""Without Z3 or Graphviz, only what needs the library fails, and it says what to install."""

import os
import shlex
import shutil
import unittest

from harness import KNOCKON, ROOT, SANITIZED, Scratch, read_files
from test_demo import Shop


def hide_library(test: Scratch, name: str) -> None:
    shim = test.home / "hide_library.so"
    compiler = shlex.split(os.environ.get("CC", "cc"))
    test.run_program(*compiler, "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", shim, ROOT / "tests/e2e/hide_library.c")
    test.environment |= {"LD_PRELOAD": str(shim), "HIDE_LIBRARY": name}


def make_change_for_solver(test: Scratch) -> None:
    test.copy_fixture("house")
    test.commit()
    test.replace("rooms.yaml", "desired: 24", "desired: 20")


@unittest.skipIf(SANITIZED, "the sanitizers wrap dlopen themselves")
class Missing(Shop):
    def test_graphviz_is_needed_only_for_its_formats(self) -> None:
        hide_library(self, "libgvc")
        self.move_port()
        for name in ("text", "json", "patch", "github", "sarif", "gitlab", "markdown"):
            self.assertIn(b"7171", self.knockon("check", "--format", name, status=1).stdout, name)
        for name in ("dot", "svg", "png"):
            outcome = self.knockon("check", "--format", name, status=2)
            self.assertRegex(outcome.stderr, rb"^knockon: cannot find Graphviz\..* Install the package graphviz")
            self.assertEqual(outcome.stdout, b"")

    def test_z3_is_needed_only_to_solve(self) -> None:
        hide_library(self, "libz3")
        self.move_port()
        self.knockon("fix")
        self.assert_port_moved()
        make_change_for_solver(self)
        before = read_files(self.repo)
        self.assertRegex(self.knockon("fix", status=2).stderr, rb"cannot find Z3\..*z3-solver")
        self.assertEqual(read_files(self.repo), before)

    def test_damaged_library_is_named_and_a_strangers_is_not_tried(self) -> None:
        hide_library(self, "libz3")
        make_change_for_solver(self)
        packages = self.home / "a [tool]/lib/python3.99/site-packages"
        (packages / "z3/lib").mkdir(parents=True)
        (packages / "z3/lib/libz3.so").write_text("damaged")
        (self.home / "a [tool]/bin").mkdir()
        program = shutil.copy(KNOCKON, self.home / "a [tool]/bin")
        self.assertIn(b"cannot find Z3", self.run_program(program, "check", status=2).stderr)
        (packages / "knockon-1.dist-info").mkdir()
        self.assertRegex(self.run_program(program, "check", status=2).stderr, rb"cannot load Z3: .*z3/lib/libz3.so")
