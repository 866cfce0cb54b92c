"""Real commits through the hook of `knockon init`, and through the pre-commit program."""

import json
import os
import unittest
from typing import Any

from harness import KNOCKON, ROOT, SANITIZED
from test_demo import Shop

FINDING = "error[kubernetes/service-target-port]"


class Commits(Shop):
    def refused_commit(self, *arguments: str, **options: Any) -> str:
        before = self.git("rev-parse", "HEAD")
        outcome = self.run_program("git", "commit", "-m", "move", *arguments, status=1, **options)
        self.assertEqual(self.git("rev-parse", "HEAD"), before)
        return (outcome.stdout + outcome.stderr).decode()

    def accepted_commit(self, *arguments: str) -> list[str]:
        self.git("commit", "-q", "-m", "move", *arguments)
        return self.git("show", "--name-only", "--format=").split()


class InstalledHook(Commits):
    def setUp(self) -> None:
        super().setUp()
        self.knockon("init")

    def test_commit_is_blocked_fixed_and_committed(self) -> None:
        self.move_port()
        self.git("add", "-A")
        shown = self.refused_commit()
        self.assertIn(FINDING, shown)
        self.assertIn("Run `knockon fix --staged`", shown)
        self.assertIn(b"git add", self.knockon("fix", "--staged", status=1).stderr)
        self.assertIn("changes that this commit leaves out", self.refused_commit())
        self.git("add", "-A")
        self.assertEqual(len(self.accepted_commit()), 3)
        self.assert_port_moved()

    def test_commit_all_gets_advice_that_works(self) -> None:
        self.move_port()
        self.assertIn("Run `knockon fix` to", self.refused_commit("-a"))
        self.knockon("fix")
        self.assertEqual(len(self.accepted_commit("-a")), 3)
        self.assert_port_moved()

    def test_partial_commit_is_judged_by_what_it_holds(self) -> None:
        self.move_port()
        self.knockon("fix")
        self.git("add", "-A")
        shown = self.refused_commit("cart/deployment.yaml")
        self.assertIn(FINDING, shown)
        self.assertIn("changes that this commit leaves out", shown)
        self.assertEqual(len(self.accepted_commit("cart")), 3)

    def test_what_is_left_out_blocks_nothing(self) -> None:
        self.move_port()
        self.replace("cart/config.yaml", "48h", "24h")
        self.git("add", "cart/config.yaml")
        self.assertEqual(self.accepted_commit(), ["cart/config.yaml"])
        self.git("add", "-A")
        self.replace("cart/config.yaml", "24h", "12h")
        self.assertEqual(self.accepted_commit("cart/config.yaml"), ["cart/config.yaml"])

    def test_commit_from_a_subfolder(self) -> None:
        self.move_port()
        self.assertIn(FINDING, self.refused_commit("-a", cwd=self.repo / "frontend"))

    def test_linked_work_tree(self) -> None:
        self.git("worktree", "add", "-q", "../linked")
        self.repo = self.home / "linked"
        self.assertIn(b"already runs knockon", self.knockon("init").stdout)
        self.move_port()
        self.assertIn(FINDING, self.refused_commit("-a"))
        self.git("add", "-A")
        self.assertIn(FINDING, self.refused_commit())
        self.knockon("fix")
        self.assertEqual(len(self.accepted_commit("-a")), 3)

    def test_hook_finds_the_program_off_path(self) -> None:
        self.hide_knockon()
        self.move_port()
        self.assertIn(FINDING, self.refused_commit("-a"))

    def test_second_init_changes_nothing(self) -> None:
        hook = self.repo / ".git/hooks/pre-commit"
        before = hook.read_bytes()
        self.assertIn(b"already runs knockon", self.knockon("init").stdout)
        self.assertEqual(hook.read_bytes(), before)
        hook.chmod(0o644)
        self.assertIn(b"executable", self.knockon("init", status=2).stderr)


class Init(Commits):
    def test_hooks_path(self) -> None:
        self.move_port()
        for setting, folder in ((".hooks/git", self.repo / ".hooks/git"), ("~/all hooks", self.home / "all hooks")):
            with self.subTest(setting):
                self.git("config", "core.hooksPath", setting)
                self.knockon("init", cwd=self.repo / "cart")
                self.assertTrue(os.access(folder / "pre-commit", os.X_OK))
                self.assertIn(FINDING, self.refused_commit("-a"))
        self.assertFalse((self.repo / ".git/hooks/pre-commit").exists())

    def test_someone_elses_hook_stays_and_the_advice_works(self) -> None:
        hook = self.repo / ".git/hooks/pre-commit"
        theirs = "#!/bin/sh\n# knockon check --staged\necho theirs\n"
        self.write({".git/hooks/pre-commit": theirs})
        hook.chmod(0o755)
        advice = self.knockon("init", status=2).stderr.decode().splitlines()[-1]
        self.assertEqual(hook.read_text(), theirs)
        hook.write_text(f"{theirs}{advice}\necho more\n")
        self.knockon("init")
        self.move_port()
        self.assertIn(FINDING, self.refused_commit("-a"))

    def test_dangling_link_is_not_written_through(self) -> None:
        (self.repo / ".git/hooks").mkdir(exist_ok=True)
        (self.repo / ".git/hooks/pre-commit").symlink_to(self.home / "gone")
        self.knockon("init", status=2)
        self.assertFalse((self.home / "gone").exists())

    def test_first_commit(self) -> None:
        self.git("checkout", "-q", "--orphan", "fresh")
        self.knockon("init")
        self.assertEqual(len(self.accepted_commit()), 9)

    def test_needs_a_work_tree(self) -> None:
        self.git("init", "-q", "--bare", "../bare")
        self.assertIn(b"bare", self.knockon("-C", "../bare", "init", status=2).stderr)
        (self.home / "plain").mkdir()
        self.assertIn(b"not a git repository", self.knockon("-C", "../plain", "init", status=2).stderr)


class PreCommitProgram(Commits):
    def configure(self, hook: str, *arguments: str, url: str = "") -> None:
        url = url or self.publish(".pre-commit-hooks.yaml", "ci")
        revision = self.git("ls-remote", url, "HEAD").split()[0]
        config = {"repos": [{"repo": url, "rev": revision, "hooks": [{"id": hook, "args": arguments}]}]}
        self.commit({".pre-commit-config.yaml": json.dumps(config)})

    def pre_commit(self, *arguments: str, status: int = 0) -> str:
        return self.run_program("pre-commit", *arguments, status=status).stdout.decode()

    def test_check_hook_blocks_a_commit(self) -> None:
        self.configure("knockon")
        self.pre_commit("install")
        self.move_port()
        shown = self.refused_commit("-a")
        self.assertIn(FINDING, shown)
        self.assertNotIn("not on your PATH", shown)
        self.knockon("fix")
        self.assertEqual(len(self.accepted_commit("-a")), 3)

    def test_program_that_only_the_hook_has_is_named(self) -> None:
        self.hide_knockon()
        program = self.home / "py_env-python3/bin/knockon"
        program.parent.mkdir(parents=True)
        program.symlink_to(KNOCKON)
        self.environment["PATH"] = f"{program.parent}:{self.environment['PATH']}"
        hook = ("sh", ROOT / "ci/pre-commit.sh", "check")
        self.assertNotIn(b"PATH", self.run_program(*hook).stdout)
        self.move_port()
        self.git("add", "-A")
        self.assertIn(f"The hook's copy is {program}\n", self.run_program(*hook, status=1).stdout.decode())

    def test_fix_hook_edits_and_the_next_commit_passes(self) -> None:
        self.configure("knockon-fix")
        self.pre_commit("install")
        self.move_port()
        self.git("add", "-A")
        self.replace("cart/config.yaml", "48h", "24h")
        self.assertIn("files were modified by this hook", self.refused_commit())
        self.assert_port_moved()
        self.assertEqual(len(self.accepted_commit("-a")), 4)

    def test_fix_hook_edits_nothing_during_a_checkout(self) -> None:
        self.configure("knockon-fix")
        self.git("checkout", "-q", "-b", "topic")
        self.move_port()
        self.commit()
        self.git("checkout", "-q", "main")
        self.pre_commit("install", "--hook-type=post-checkout", "--hook-type=post-merge")
        self.git("checkout", "-q", "topic")
        self.assertEqual(self.git("status", "--short"), "")

    def test_push_is_checked(self) -> None:
        self.configure("knockon")
        self.git("init", "-q", "--bare", "../origin")
        self.git("push", "-q", "../origin", "main")
        self.pre_commit("install", "--hook-type=pre-push")
        self.move_port()
        self.commit()
        self.assertIn(FINDING, self.git("push", "../origin", "main", status=1))

    def test_deleted_file_is_noticed(self) -> None:
        self.configure("knockon")
        self.git("rm", "-q", "cart/autoscaler.yaml")
        self.assertIn("error[kustomize/path]", self.pre_commit("run", status=1))

    def test_all_files_finds_what_is_already_committed(self) -> None:
        self.configure("knockon")
        self.assertIn("Passed", self.pre_commit("run", "--all-files"))
        self.replace("cart/deployment.yaml", "256Mi", "1Gi")
        self.commit()
        self.assertIn("Passed", self.pre_commit("run"))
        self.assertIn("kubernetes/memory-request", self.pre_commit("run", "--all-files", status=1))
        self.replace("cart/config.yaml", "48h", "24h")
        self.git("add", "-A")
        self.assertIn("Passed", self.pre_commit("run"))
        self.assertIn("kubernetes/memory-request", self.pre_commit("run", "--all-files", status=1))

    def test_all_files_fixes_the_uncommitted_change(self) -> None:
        self.configure("knockon-fix")
        self.move_port()
        self.pre_commit("run", "--all-files", status=1)
        self.assert_port_moved()
        self.pre_commit("run", "--all-files")

    def test_range_is_checked(self) -> None:
        self.configure("knockon")
        self.move_port()
        self.commit()
        self.commit({"notes.txt": "unrelated\n"})
        self.assertIn(FINDING, self.pre_commit("run", "--from-ref", "HEAD~2", "--to-ref", "HEAD~", status=1))
        self.assertIn("Passed", self.pre_commit("run", "--from-ref", "HEAD~", "--to-ref", "HEAD"))

    def test_range_is_fixed_only_when_it_is_checked_out(self) -> None:
        self.configure("knockon-fix")
        self.move_port()
        self.commit()
        self.commit()
        self.assertIn(FINDING, self.pre_commit("run", "--from-ref", "HEAD~2", "--to-ref", "HEAD~", status=1))
        self.assertEqual(self.git("status", "--short"), "")
        self.pre_commit("run", "--from-ref", "HEAD~2", "--to-ref", "HEAD", status=1)
        self.assert_port_moved()

    def test_args_reach_knockon(self) -> None:
        self.configure("knockon", "--format=github")
        self.move_port()
        self.git("add", "-A")
        self.assertIn("::error file=cart/service.yaml", self.pre_commit("run", status=1))

    def test_value_apart_from_its_option_is_explained(self) -> None:
        self.configure("knockon", "--timeout", "5")
        self.assertIn("--name=value", self.pre_commit("run", status=1))

    @unittest.skipIf(SANITIZED, "it builds its own program")
    def test_builds_knockon_when_it_is_not_installed(self) -> None:
        self.hide_knockon()
        self.configure("knockon", url=self.publish_source())
        self.move_port()
        self.git("add", "-A")
        self.assertIn(FINDING, self.run_program("pre-commit", "run", status=1, timeout=900).stdout.decode())
        self.assertNotIn("being built", self.pre_commit("run", status=1))
