"""The wheel, installed in each usual way. run.sh sets the scene."""

import os
import re
import sys
import zipfile
from pathlib import Path

import test_hooks
import test_libraries
from harness import KNOCKON, ROOT, Scratch

(WHEEL,) = KNOCKON.parent.glob("knockon-*.whl")


class Contents(Scratch):
    def test_program_needs_only_the_c_library(self) -> None:
        with zipfile.ZipFile(WHEEL) as wheel:
            self.assertEqual([name for name in wheel.namelist() if name.endswith(".py")], [])
            (name,) = (name for name in wheel.namelist() if name.endswith("/scripts/knockon"))
            program = wheel.extract(name, self.home)
        needed = re.findall(r"NEEDED +(lib[a-z0-9]+)", self.run_program("objdump", "-p", program).stdout.decode())
        self.assertIn("libc", needed)
        self.assertLessEqual(set(needed), {"libc", "libm", "libdl", "libpthread"})

    def test_notices(self) -> None:
        with zipfile.ZipFile(WHEEL) as wheel:
            notices = {Path(name).stem: wheel.read(name) for name in wheel.namelist() if name.endswith(".txt")}
        self.assertEqual(set(notices), {"libyaml", "pcre2", "jansson"})
        for text in notices.values():
            self.assertRegex(text, rb"(?is)copyright.*(permission is hereby granted|redistribution and use)")

    def test_metadata_names_the_oldest_python(self) -> None:
        with zipfile.ZipFile(WHEEL) as wheel:
            (name,) = (name for name in wheel.namelist() if name.endswith(".dist-info/METADATA"))
            self.assertIn("Requires-Python: >=3.8", wheel.read(name).decode().splitlines())

    def test_auditwheel_agrees_with_the_tag(self) -> None:
        shown = self.run_program(KNOCKON.parent / "wheel/tools/bin/auditwheel", "show", WHEEL).stdout.decode()
        (tag,) = re.findall(r'consistent with the following platform tag: "(manylinux\w+)"', " ".join(shown.split()))
        self.assertIn(tag, WHEEL.name)


class Installed(test_hooks.Commits):
    def setUp(self) -> None:
        super().setUp()
        self.hide_knockon()
        downloads = os.environ["PIP_FIND_LINKS"]
        self.environment |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": downloads, "PIP_BREAK_SYSTEM_PACKAGES": "1"}
        self.environment |= {"UV_OFFLINE": "1", "UV_FIND_LINKS": downloads, "UV_PYTHON": sys.executable}

    def pip_install(self, *options: str | Path) -> None:
        self.run_program("pip", "--python", sys.executable, "install", "--ignore-installed", *options, WHEEL)

    def assert_solves(self, program: Path) -> None:
        self.assertEqual(program.read_bytes()[:4], b"\x7fELF")
        test_libraries.make_change_for_solver(self)
        outcome = self.run_program(program, "fix", env=self.environment | {"LD_DEBUG": "files"})
        self.assertIn(b"stopped -> running", outcome.stdout)
        (library,) = re.findall(r"calling init: (.*libz3.*)", outcome.stderr.decode())
        self.assertIn(self.home, Path(library).parents)

    def test_pip_in_a_virtual_environment(self) -> None:
        prefix = self.home / "an environment"
        self.run_program(sys.executable, "-m", "venv", prefix)
        self.run_program(prefix / "bin/pip", "install", WHEEL)
        self.assertTrue((prefix / "share/knockon/gate.sh").is_file())
        self.assertTrue((prefix / "share/man/man1/knockon.1").is_file())
        self.assert_solves(prefix / "bin/knockon")

    def test_pip_for_one_user(self) -> None:
        self.pip_install("--user")
        self.assert_solves(self.home / ".local/bin/knockon")

    def test_pip_into_a_target(self) -> None:
        self.pip_install("--target", self.home / "target")
        self.assert_solves(self.home / "target/bin/knockon")

    def test_uv_tool(self) -> None:
        self.run_program("uv", "tool", "install", WHEEL)
        self.assert_solves(self.home / ".local/bin/knockon")

    def test_uv_tool_builds_it_from_a_git_url(self) -> None:
        url = self.publish(
            "Makefile", "pyproject.toml", "README.md", "checker", "reporters", "rules", "ci", "docs", "tests"
        )
        self.share_compiled_files()
        self.run_program("uv", "tool", "install", f"git+{url}", timeout=900)
        self.assert_solves(self.home / ".local/bin/knockon")

    def test_pre_commit_installs_it(self) -> None:
        (block,) = re.findall(r"(?s)```yaml\n(repos:\n  - repo: local.*?)```", (ROOT / "docs/hooks.md").read_text())
        self.commit({".pre-commit-config.yaml": re.sub(r"knockon @ \S+?\.whl", f"knockon @ {WHEEL.as_uri()}", block)})
        self.run_program("pre-commit", "install", "--install-hooks")
        test_libraries.make_change_for_solver(self)
        test_libraries.hide_library(self, "libz3")
        shown = self.refused_commit("-a")
        self.assertIn("stopped -> running", shown)
        (program,) = re.findall(r"The hook's copy is (.*)", shown)
        self.run_program(program, "fix")
        self.git("commit", "-am", "completed")


class NewestPreCommit(test_hooks.Commits):
    """The end-to-end tests run the distribution's pre-commit, which is older."""

    configure = test_hooks.PreCommitProgram.configure
    pre_commit = test_hooks.PreCommitProgram.pre_commit
    test_commit = test_hooks.PreCommitProgram.test_check_hook_blocks_a_commit
    test_checkout = test_hooks.PreCommitProgram.test_fix_hook_edits_nothing_during_a_checkout
