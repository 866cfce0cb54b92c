"""`fix` loses nothing, and nothing leads knockon out of the repository. faults.c injects the faults."""

import errno
import os
import resource
import shlex
import signal
import stat

from harness import KNOCKON, ROOT, read_files, write_files
from test_changes import POD, RULES, SERVICE, SHOP, Shop

SERVICES = {"app/service.yaml": SERVICE, "net/more.yaml": SERVICE.replace("name: cart", "name: more")}
FOLDERS = ("--from", "../base", "--to", ".")


def preload_faults(test):
    """The test's environment, with faults.c built and preloaded."""
    compiler = shlex.split(os.environ.get("CC", "cc"))
    shim = test.home / "faults.so"
    test.run_program(*compiler, "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", shim, ROOT / "tests/e2e/faults.c")
    sanitizer = test.environment.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    return test.environment | {"LD_PRELOAD": str(shim), "ASAN_OPTIONS": sanitizer}


class Faults(Shop):
    def setUp(self):
        super().setUp()
        write_files(self.home / "base", SHOP | SERVICES)
        self.write(SHOP | SERVICES)
        self.change_port()
        self.old = read_files(self.repo)
        self.new = {name: content.replace(b"7070", b"7171") for name, content in self.old.items()}
        self.environment = preload_faults(self)

    def steps(self):
        """The calls of a fix that goes well, by their numbers."""
        log = self.home / "calls"
        self.knockon("fix", *FOLDERS, env=self.environment | {"FAULT_LOG": str(log)})
        self.assertEqual(read_files(self.repo), self.new)
        self.write(self.old)
        calls = log.read_text().split()
        self.assertEqual(set(calls[:-2]), {"create", "write", "chmod", "sync"})
        self.assertEqual(calls[-2:], ["rename", "rename"], "every file is prepared before any is replaced")
        return range(1, len(calls) + 1)

    def fix_with(self, fault, step, status, **options):
        environment = self.environment | {"FAULT": fault, "FAULT_AT": str(step)}
        return self.knockon("fix", *FOLDERS, status=status, env=environment, **options).stderr.decode()

    def assert_each_failure_is_undone(self, number):
        for step in self.steps():
            self.assertIn(f"{os.strerror(number)}; no file was changed", self.fix_with(f"error {number}", step, 2))
            self.assertEqual(read_files(self.repo), self.old)

    def test_full_disk_at_each_step(self):
        self.assert_each_failure_is_undone(errno.ENOSPC)

    def test_failure_at_each_step_without_hard_links(self):
        self.environment["FAULT_NO_LINKS"] = "1"
        self.assert_each_failure_is_undone(errno.EIO)

    def test_interrupted_write_is_taken_up_again(self):
        self.fix_with(f"error {errno.EINTR}", 2, 0)
        self.assertEqual(read_files(self.repo), self.new)

    def test_failed_restore_says_where_the_old_content_is(self):
        message = self.fix_with(f"errors {errno.EIO}", self.steps()[-1], 2)
        self.assertIn("app/service.yaml could not be restored", message)
        self.assertEqual((self.repo / "app" / message.split()[-1]).read_text(), SERVICE)

    def test_signal_at_each_step(self):
        steps = self.steps()
        trials = [(signal.SIGTERM, step) for step in steps] + [(signal.SIGINT, steps[-1]), (signal.SIGHUP, steps[-2])]
        for number, step in trials:
            self.fix_with(f"signal {number:d}", step, -number, preexec_fn=heed_signals)
            self.assertEqual(read_files(self.repo), self.old)

    def test_ignored_signal_does_not_stop_it(self):
        self.fix_with(
            f"signal {signal.SIGHUP:d}", 1, 0, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)
        )
        self.assertEqual(read_files(self.repo), self.new)

    def test_kill_leaves_whole_files_and_the_next_fix_finishes(self):
        for step in self.steps():
            self.write(self.old)
            self.fix_with(f"signal {signal.SIGKILL:d}", step, -signal.SIGKILL)
            for name in self.old:
                self.assertIn((self.repo / name).read_bytes(), (self.old[name], self.new[name]))
        self.knockon("fix", *FOLDERS)
        self.assertEqual({name: (self.repo / name).read_bytes() for name in self.new}, self.new)

    def test_file_saved_meanwhile_is_kept(self):
        for step in self.steps()[:-1]:
            self.write(self.old)
            self.assertIn("net/more.yaml: it has other content", self.fix_with("append net/more.yaml", step, 2))
            saved = self.old["net/more.yaml"] + b"# saved meanwhile\n"
            self.assertEqual(read_files(self.repo), self.old | {"net/more.yaml": saved})


def heed_signals():
    """The tests may run in the background or under nohup, where these are ignored."""
    for number in (signal.SIGINT, signal.SIGHUP, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)


class Writing(Shop):
    def setUp(self):
        super().setUp()
        self.commit(SHOP)
        self.change_port()
        self.service = self.repo / "app/service.yaml"

    def test_mode_and_owner_are_kept(self):
        owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(self.service, *owner)
        self.service.chmod(0o451)
        self.knockon("fix", umask=0o077)
        status = self.service.stat()
        self.assertEqual((stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid), (0o451, *owner))
        self.assertIn("7171", self.service.read_text())

    def test_limit_on_file_size(self):
        before = read_files(self.repo)
        self.assert_refused(
            "File too large", "fix", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))
        )
        self.assertEqual(read_files(self.repo), before)

    def test_staged_fix_spares_unstaged_work(self):
        self.git("add", "-A")
        self.service.write_text(SERVICE + "# mine\n")
        self.assert_refused("app/service.yaml has unstaged changes", "fix", "--staged")
        self.assertEqual(self.service.read_text(), SERVICE + "# mine\n")
        self.service.unlink()
        self.assert_refused("app/service.yaml has unstaged changes", "fix", "--staged")

    def test_staged_fix_minds_neither_time_stamps_nor_other_files(self):
        self.git("add", "-A")
        os.utime(self.service, (1, 1))
        self.replace("app/pod.yaml", "cart:1", "cart:2")
        self.knockon("fix", "--staged", status=1)
        self.assertEqual(self.git("diff", "--name-only").split(), ["app/pod.yaml", "app/service.yaml"])
        self.git("add", "app/service.yaml")
        self.knockon("fix", "--staged")

    def test_unwritable_report(self):
        self.assert_refused("absent/report.json", "check", "--report", "json=absent/report.json")
        self.assert_refused("No space left", "check", "--report", "json=/dev/full")
        for redirection in (">/dev/full", ">&-"):
            outcome = self.run_program("sh", "-c", f'"$0" check {redirection}', KNOCKON, status=2)
            self.assertIn(b"cannot write to standard output", outcome.stderr)


class Outside(Shop):
    def setUp(self):
        super().setUp()
        self.outside = self.home / "outside"
        write_files(self.outside, {"service.yaml": SERVICE, "rules.yaml": RULES})

    def test_links_to_files_and_folders_are_not_followed(self):
        (self.repo / "service.yaml").symlink_to("../outside/service.yaml")
        (self.repo / "more").symlink_to(self.outside)
        self.commit({"app/pod.yaml": POD})
        write_files(self.home / "base", {"app/pod.yaml": POD})
        self.change_port()
        for arguments in ((), FOLDERS, ("--all",)):
            skipped = self.assert_consistent(*arguments)["skipped"]
            self.assertEqual(
                [(item["file"], item["reason"]) for item in skipped], [("service.yaml", "a symbolic link")]
            )
        self.knockon("fix")
        self.assertEqual((self.outside / "service.yaml").read_text(), SERVICE)

    def test_tracked_folder_replaced_by_a_link(self):
        self.commit({"app/pod.yaml": POD, "net/service.yaml": SERVICE})
        self.change_port()
        self.git("add", "-A")
        self.git("update-index", "--assume-unchanged", "net/service.yaml")
        (self.repo / "net/service.yaml").unlink()
        (self.repo / "net").rmdir()
        (self.repo / "net").symlink_to(self.outside)
        self.assert_refused("cannot write net/service.yaml", "fix", "--staged")
        self.assertEqual((self.outside / "service.yaml").read_text(), SERVICE)

    def test_rule_files_outside_are_not_read(self):
        (self.repo / "more").symlink_to(self.outside)
        (self.repo / "linked.yaml").symlink_to("../outside/rules.yaml")
        self.commit()
        for glob in ("../outside/rules.yaml", f"{self.outside}/rules.yaml", "more/rules.yaml", "**/../*/rules.yaml"):
            self.write({".knockon.yaml": f"rules: ['{glob}']\n"})
            self.assert_refused("no YAML file in the repository matches", "check")
        self.write({".knockon.yaml": "rules: [linked.yaml]\n"})
        self.assert_refused("linked.yaml: cannot use this rule file: a symbolic link", "check")
        (self.repo / "linked.yaml").replace(self.repo / ".knockon.yaml")
        self.assert_refused(".knockon.yaml: cannot use this rule file: a symbolic link", "check")

    def test_diff_paths_that_lead_outside(self):
        self.commit(SHOP)
        for path in ("../outside/service.yaml", "app/../../x.yaml", f"{self.outside}/service.yaml", ".git/x.yaml"):
            for diff in (
                f"diff --git a/{path} b/{path}\nnew file mode 100644\n@@ -0,0 +1 @@\n+a: 1\n",
                f"diff --git a/x b/y\ncopy from {path}\ncopy to y.yaml\n",
                f"diff --git a/x b/y\nrename from app/pod.yaml\nrename to {path}\n",
            ):
                self.assert_refused("outside the repository", "check", "--diff", "-", input=diff.encode())
