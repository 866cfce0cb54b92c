"""The demo and the fixtures, and the helpers of the other tests that use them."""

import shutil
from pathlib import Path

from harness import KNOCKON, ROOT, Scratch, read_files


class Shop(Scratch):
    """Starts with fixtures/shop, committed."""

    def setUp(self) -> None:
        super().setUp()
        self.copy_fixture("shop")
        self.commit()

    def move_port(self) -> None:
        """A change that three more values must follow."""
        self.replace("cart/deployment.yaml", "containerPort: 7070", "containerPort: 7171")

    def assert_port_moved(self) -> None:
        files = read_files(self.repo)
        self.assertEqual([name for name in files if name.startswith("cart/") and b"7070" in files[name]], [])
        self.assertIn(b"targetPort: 7171  # the API", files["cart/service.yaml"])

    def publish(self, *names: str) -> str:
        """The git URL of a new repository with these parts of the checkout, whether committed or not."""
        origin = self.home / "knockon"
        origin.mkdir()
        for name in names:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, origin / name)
        self.git("init", "-q", "-b", "main", cwd=origin)
        self.git("add", "-A", cwd=origin)
        self.git("commit", "-q", "-m", "publish", cwd=origin)
        return origin.as_uri()

    def share_compiled_files(self) -> None:
        """Several tests build the program from its source. With ccache, only the first of them compiles it."""
        self.environment["CFLAGS"] = "-O0"
        if shutil.which("ccache"):
            self.environment |= {"CC": "ccache cc", "CCACHE_DIR": str(KNOCKON.parent / "compiled")}

    def publish_source(self) -> str:
        self.share_compiled_files()
        parts = "Makefile .pre-commit-hooks.yaml checker reporters rules ci docs fixtures tests"
        return self.publish(*parts.split())

    def hide_knockon(self) -> None:
        """Takes the build off PATH, and skips the test where another knockon is installed."""
        self.environment["PATH"] = self.environment["PATH"].split(":", 1)[1]
        if shutil.which("knockon", path=self.environment["PATH"]):
            self.skipTest("knockon is installed on this machine")

    def use_program_in(self, folder: Path) -> None:
        self.environment["PATH"] = f"{folder}:{self.environment['PATH'].split(':', 1)[1]}"


class Demo(Scratch):
    def test_shows_the_finding_the_patch_and_the_clean_check(self) -> None:
        shown = self.run_program("sh", ROOT / "ci/demo.sh", KNOCKON).stdout.decode()
        self.assertRegex(
            shown,
            r"(?s)error\[kubernetes/service-target-port\].*3 edits complete this change"
            r".*\n\+      targetPort: 7171.*Wrote 3 edits.*Cannot remove.*moved 5 files"
            r".*\$ knockon check\nConsistent \(\d+ files\)\.\n$",
        )

    def test_ignores_the_users_git_settings_and_leaves_nothing(self) -> None:
        (self.home / ".gitconfig").write_text("[commit]\ngpgsign = true\n[gpg]\nprogram = false\n")
        self.environment |= {"TMPDIR": str(self.repo), "GIT_DIR": str(self.repo / "other.git")}
        self.run_program("sh", ROOT / "ci/demo.sh", KNOCKON)
        self.assertEqual(list(self.repo.iterdir()), [])

    def test_fails_when_the_program_finds_nothing(self) -> None:
        self.write({"knockon": "#!/bin/sh\n"})
        (self.repo / "knockon").chmod(0o755)
        outcome = self.run_program("sh", ROOT / "ci/demo.sh", "./knockon", status=1)
        self.assertIn(b"should have exited with 1", outcome.stderr)

    def test_fixtures_have_no_findings(self) -> None:
        for name in ("shop", "house"):
            with self.subTest(name):
                shutil.copytree(ROOT / "fixtures" / name, self.home / name)
                self.git("init", "-q", cwd=self.home / name)
                report = self.report("--all", cwd=self.home / name)
                self.assertEqual((report["findings"], report["skipped"]), ([], []))
                self.assertGreater(report["stats"]["instances_checked"], 5)
