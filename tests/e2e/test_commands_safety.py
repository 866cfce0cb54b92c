"""`rename`, `mv` and `rm` lose nothing: not to a fault at any step, and not what git could not bring back."""

import errno
import os
import signal
import stat

from harness import Scratch, read_files
from test_fix import heed_signals, preload_faults

SETTINGS = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: cart}\n"
FLAGS = "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: flags}\n"
APPS = {
    "apps/kustomization.yaml": "resources: [cart]\n",
    "apps/cart/kustomization.yaml": "resources: [cart.yaml]\n",
    "apps/cart/cart.yaml": SETTINGS + FLAGS,
    ".gitignore": "*.env\n",
}
RENAME = ("rename", "apps/cart", "apps/north/shop/basket")
REMOVE = ("rm", "apps/cart")


class Apps(Scratch):
    def setUp(self):
        super().setUp()
        self.commit(APPS)

    def state(self):
        folders = {str(path.relative_to(self.repo)) for path in self.repo.glob("[!.]*/**")}
        return read_files(self.repo), folders

    def assert_refused(self, message, *command, status=1):
        before = self.state()
        outcome = self.knockon(*command, status=status)
        self.assertIn(message, (outcome.stdout + outcome.stderr).decode())
        self.assertEqual(self.state(), before)

    def start_again(self):
        self.git("clean", "-qfd")
        self.git("checkout", "-q", ".")


class Faults(Apps):
    def setUp(self):
        super().setUp()
        self.old = self.state()
        self.faulty = preload_faults(self)

    def steps(self, command):
        log = self.home / "calls"
        log.write_text("")
        self.knockon(*command, env=self.faulty | {"FAULT_LOG": str(log)})
        self.assertFalse([name for name in read_files(self.repo) if ".knockon-" in name])
        self.start_again()
        return log.read_text().split()

    def run_with(self, command, fault, step, status):
        environment = self.faulty | {"FAULT": fault, "FAULT_AT": str(step)}
        return self.knockon(*command, status=status, env=environment, preexec_fn=heed_signals).stderr.decode()

    def assert_each_step_is_undone(self, fault, status, message):
        for command in (RENAME, REMOVE):
            for step, call in enumerate(self.steps(command), start=1):
                with self.subTest(command=command[0], step=step, call=call):
                    self.assertIn(message, self.run_with(command, fault, step, status))
                    self.assertEqual(self.state(), self.old)

    def test_the_steps_include_moves_new_folders_and_deletions(self):
        self.assertEqual(self.steps(RENAME)[-6:], ["mkdir", "rename", "mkdir", "mkdir", "mkdir", "rename"])
        self.assertEqual(self.steps(REMOVE)[-3:], ["rename"] * 3)

    def test_full_disk_at_each_step(self):
        self.assert_each_step_is_undone(f"error {errno.ENOSPC}", 2, "No space left on device; no file was changed")

    def test_read_only_folder_at_each_step(self):
        self.assert_each_step_is_undone(f"error {errno.EACCES}", 2, "Permission denied; no file was changed")

    def test_signal_at_each_step(self):
        self.assert_each_step_is_undone(f"signal {signal.SIGTERM:d}", -signal.SIGTERM, "")

    def test_kill_at_each_step_leaves_every_old_or_new_file(self):
        for step in range(1, len(self.steps(RENAME)) + 1):
            self.run_with(RENAME, f"signal {signal.SIGKILL:d}", step, -signal.SIGKILL)
            kept = [text for name, text in read_files(self.repo).items() if ".knockon-" not in name]
            restored = [text.replace(b"north/shop/", b"").replace(b"basket", b"cart") for text in kept]
            self.assertEqual(sorted(restored), sorted(self.old[0].values()))
            self.start_again()

    def test_move_that_cannot_be_undone_is_named(self):
        message = self.run_with(RENAME, f"errors {errno.EIO}", len(self.steps(RENAME)), 2)
        self.assertIn("apps/cart/cart.yaml could not be moved back from apps/cart/basket.yaml", message)
        self.assertIn(APPS["apps/cart/cart.yaml"].encode(), read_files(self.repo).values())

    def test_file_saved_meanwhile_is_not_deleted(self):
        self.assertIn("cannot delete apps/cart/cart.yaml", self.run_with(REMOVE, "append apps/cart/cart.yaml", 1, 2))
        self.assertIn("# saved meanwhile", (self.repo / "apps/cart/cart.yaml").read_text())

    def test_file_made_meanwhile_is_not_overwritten(self):
        self.assertIn("File exists", self.run_with(RENAME, "append apps/cart/basket.yaml", 1, 2))
        self.assertEqual(read_files(self.repo), self.old[0] | {"apps/cart/basket.yaml": b"# saved meanwhile\n"})


class Moving(Apps):
    def test_ignored_files_links_and_modes_go_along(self):
        self.write({"apps/cart/local.env": "a=1\n", "apps/cart/logo.png": b"\x89PNG\0"})
        (self.repo / "apps/cart/link").symlink_to("logo.png")
        (self.repo / "apps/cart/cart.yaml").chmod(0o750)
        self.knockon("rename", "apps/cart", "basket")
        basket = self.repo / "apps/basket"
        self.assertEqual((basket / "local.env").read_text(), "a=1\n")
        self.assertEqual((basket / "link").read_bytes(), b"\x89PNG\0")
        self.assertEqual(stat.S_IMODE((basket / "basket.yaml").stat().st_mode), 0o750)
        self.assertFalse((self.repo / "apps/cart").exists())

    def test_a_link_that_loses_its_target_is_named(self):
        (self.repo / "apps/cart/ignore").symlink_to("../../.gitignore")
        (self.repo / "apps/cart/inner").symlink_to("kustomization.yaml")
        (self.repo / "shortcut").symlink_to("apps/cart")
        self.commit()
        self.assertIn(b"shortcut: it is a symbolic link to what is deleted", self.knockon(*REMOVE, "--dry-run").stdout)
        said = self.knockon("mv", "apps/cart", "apps/north/cart").stdout
        self.assertIn(b"shortcut: it is a symbolic link, which must now lead to apps/north/cart", said)
        self.assertIn(b"north/cart/ignore: it is a symbolic link, which must now lead to ../../../.gitignore", said)
        self.assertNotIn(b"inner:", said)

    def test_a_sparse_checkout_must_hold_what_moves(self):
        self.git("update-index", "--skip-worktree", "apps/cart/cart.yaml")
        (self.repo / "apps/cart/cart.yaml").unlink()
        self.assert_refused("apps/cart/cart.yaml is not in the work tree", "mv", "apps/cart", "apps/basket")

    def test_an_ignored_file_is_not_overwritten(self):
        self.write({"local.env": "a=1\n"})
        self.assert_refused("local.env exists", "mv", ".gitignore", "local.env", "--dry-run")

    def test_a_link_to_a_folder_is_not_followed(self):
        (self.home / "outside").mkdir()
        (self.repo / "link.env").symlink_to(self.home / "outside")
        self.assert_refused("no file was changed", "mv", ".gitignore", "link.env/moved", status=2)
        self.assertEqual(os.listdir(self.home / "outside"), [])

    def test_paths_start_at_the_current_folder_which_stays(self):
        self.commit({"docs/a.txt": "one\n"})
        self.knockon("mv", "a.txt", "../b.txt", cwd=self.repo / "docs")
        self.assertEqual((self.repo / "b.txt").read_text(), "one\n")
        self.assertTrue((self.repo / "docs").is_dir())

    def test_a_submodule_is_left_to_git(self):
        self.git("update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},apps/cart/vendor")
        (self.repo / "apps/cart/vendor").mkdir()
        self.assert_refused("apps/cart/vendor is a submodule", "mv", "apps/cart", "apps/basket")
        self.assert_refused("apps/cart/vendor is a submodule", *REMOVE)

    def test_uncommitted_work_is_part_of_the_base(self):
        self.write({"apps/cart/cart.yaml": "# mine\n" + SETTINGS})
        self.knockon("rename", "cm/cart", "tuning")
        self.assertEqual(
            (self.repo / "apps/cart/cart.yaml").read_text(), "# mine\n" + SETTINGS.replace("cart", "tuning")
        )


class Removing(Apps):
    def test_untracked_file(self):
        self.write({"apps/cart/notes.txt": "mine\n"})
        self.assert_refused("git could not bring back apps/cart/notes.txt", *REMOVE)

    def test_edited_file_until_it_is_staged(self):
        self.write({"apps/cart/cart.yaml": SETTINGS})
        self.assert_refused("git could not bring back apps/cart/cart.yaml", *REMOVE)
        self.git("add", "-A")
        self.knockon(*REMOVE)
        self.assertFalse((self.repo / "apps/cart").exists())

    def test_new_time_stamp_is_no_edit(self):
        os.utime(self.repo / "apps/cart/cart.yaml", (1, 1))
        self.knockon(*REMOVE)
        self.assertFalse((self.repo / "apps/cart").exists())

    def test_only_the_edited_document_of_a_file(self):
        edited = SETTINGS + "data: {mode: mine}\n"
        self.write({"apps/cart/cart.yaml": edited + FLAGS})
        self.assert_refused('git could not bring back ConfigMap "cart"', "rm", "cm/cart")
        self.knockon("rm", "cm/flags")
        self.assertEqual((self.repo / "apps/cart/cart.yaml").read_text(), edited)

    def test_ignored_file_stays(self):
        self.write({"apps/cart/local.env": "a=1\n"})
        self.knockon(*REMOVE)
        self.assertEqual(os.listdir(self.repo / "apps/cart"), ["local.env"])

    def test_patch_deletes_links_and_binary_files(self):
        (self.repo / "apps/cart/link").symlink_to("cart.yaml")
        self.commit({"apps/cart/logo.png": b"\x89PNG\0\n\xff"})
        self.git("apply", "-", input=self.knockon(*REMOVE, "--dry-run", "--format", "patch").stdout)
        self.assertFalse((self.repo / "apps/cart").exists())

    def test_nothing_without_git(self):
        (self.repo / ".git").rename(self.home / "git")
        self.assert_refused("this is no repository", *REMOVE)
