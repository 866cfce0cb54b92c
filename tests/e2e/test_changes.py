"""Every way of naming a change leads to the same answer."""

import os
import shutil

from harness import Scratch, read_files, write_files

POD = """\
apiVersion: v1
kind: Pod
metadata:
  name: cart
  labels: {app: cart}
spec:
  containers:
  - name: app
    image: cart:1
    ports:
    - containerPort: 7070
"""
SERVICE = """\
apiVersion: v1
kind: Service
metadata:
  name: cart
spec:
  selector: {app: cart}
  ports:
  - port: 80
    targetPort: 7070
"""
SHOP = {"app/pod.yaml": POD, "app/service.yaml": SERVICE}
EDIT = [("app/service.yaml", 9, 17, "7070", "7171")]
KUSTOMIZATION = "resources:\n- pod.yaml\n- service.yaml\n"
RULES = """\
types:
  Box: {where: self.kind = 'Box', key: name, attributes: {name: {}, size: {type: integer}}}
constraints:
  small: {context: Box, inv: self.size < 5}
"""


def edits_of(report):
    return [(edit["file"], edit["line"], edit["column"], edit["old"], edit["new"]) for edit in report["edits"]]


class Shop(Scratch):
    """A Pod and its Service. Changing the Pod's port calls for EDIT."""

    def change_port(self):
        self.replace("app/pod.yaml", "7070", "7171")

    def assert_edit(self, *arguments, **options):
        report = self.report(*arguments, **options)
        self.assertEqual((report["verdict"], edits_of(report)), ("adjustable", EDIT))
        return report

    def assert_consistent(self, *arguments, **options):
        report = self.report(*arguments, **options)
        self.assertEqual((report["verdict"], report["findings"]), ("consistent", []))
        return report

    def assert_refused(self, expected, *arguments, **options):
        outcome = self.knockon(*arguments, status=2, **options)
        self.assertIn(expected, outcome.stderr.decode())

    def diff(self, *arguments):
        return self.run_program("git", "diff", *arguments).stdout


class WorkTreeAndIndex(Shop):
    def setUp(self):
        super().setUp()
        self.commit(SHOP)

    def test_no_change(self):
        self.assert_consistent()
        self.assert_consistent("--staged")

    def test_unstaged_change_is_only_in_the_work_tree(self):
        self.change_port()
        self.assert_edit()
        self.assert_consistent("--staged")

    def test_staged_change_that_the_work_tree_undid(self):
        self.change_port()
        self.git("add", "-A")
        self.assert_edit()
        self.write(SHOP)
        self.assert_consistent()
        self.assert_edit("--staged")

    def test_unstaged_repair_does_not_count_for_the_index(self):
        self.change_port()
        self.git("add", "-A")
        self.replace("app/service.yaml", "7070", "7171")
        self.assert_consistent()
        self.assert_edit("--staged")

    def test_untracked_file_counts_unless_ignored(self):
        self.write({"app/more.yaml": SERVICE.replace("name: cart", "name: more").replace("7070", "http")})
        self.assertEqual([finding["file"] for finding in self.report()["findings"]], ["app/more.yaml"])
        self.assert_consistent("--staged")
        self.write({".gitignore": "more.yaml\n"})
        self.assert_consistent()

    def test_intent_to_add_is_not_in_the_index_yet(self):
        self.commit({"app/kustomization.yaml": KUSTOMIZATION})
        self.write({"app/kustomization.yaml": KUSTOMIZATION + "- more.yaml\n", "app/more.yaml": "{}\n"})
        self.git("add", "app/kustomization.yaml")
        self.git("add", "-N", "app/more.yaml")
        self.assert_consistent()
        self.assertEqual(self.report("--staged")["verdict"], "rejected")
        (self.repo / "app/more.yaml").unlink()
        self.assertEqual(self.report("--staged")["verdict"], "rejected")
        self.assertEqual(self.report()["verdict"], "rejected")

    def test_file_taken_out_of_the_index_only(self):
        self.commit({"app/kustomization.yaml": KUSTOMIZATION})
        self.git("rm", "-q", "--cached", "app/service.yaml")
        self.assert_consistent()
        self.assertEqual(edits_of(self.report("--staged")), [("app/kustomization.yaml", 3, 3, "service.yaml", None)])

    def test_subfolder_and_option_c(self):
        self.change_port()
        self.write({"docs/deep/note.txt": ""})
        self.assert_edit(cwd=self.repo / "docs/deep")
        self.assert_edit("-C", "repo/app", cwd=self.home)
        self.assert_edit("--diff", "-", input=self.diff(), cwd=self.repo / "app")
        self.knockon("fix", cwd=self.repo / "docs/deep")
        self.assert_consistent()

    def test_check_writes_nothing_even_under_dot_git(self):
        self.change_port()
        (self.repo / "app/service.yaml").touch()
        before = read_files(self.repo), read_files(self.repo / ".git")
        for arguments in ((), ("--staged",), ("--all",), ("--base", "main")):
            self.report(*arguments)
        self.assertEqual((read_files(self.repo), read_files(self.repo / ".git")), before)

    def test_file_with_only_a_new_time_stamp_excuses_nothing(self):
        pod = POD + "    envFrom: [{configMapRef: {name: cart-settings}}]\n"
        settings = "{apiVersion: v1, kind: ConfigMap, metadata: {name: cart-settings}}\n"
        readme = "kubectl create configmap cart-settings\n"
        self.commit({"app/pod.yaml": pod, "app/settings.yaml": settings, "README.md": readme})
        (self.repo / "app/settings.yaml").unlink()
        os.utime(self.repo / "README.md", (0, 0))
        self.assertEqual(self.report()["verdict"], "rejected")

    def test_all_reports_what_was_wrong_already(self):
        self.commit({"app/service.yaml": SERVICE.replace("7070", "http")})
        self.assert_consistent()
        self.assertEqual([finding["line"] for finding in self.report("--all")["findings"]], [9])
        shutil.rmtree(self.repo / ".git")
        self.assertEqual([finding["line"] for finding in self.report("--all")["findings"]], [9])


class Revisions(Shop):
    def setUp(self):
        super().setUp()
        self.commit(SHOP)
        self.git("switch", "-q", "-c", "topic")
        self.change_port()
        self.commit()
        self.git("switch", "-q", "main")
        self.commit({name: text.replace("7070", "9090") for name, text in SHOP.items()})
        self.git("switch", "-q", "topic")

    def test_base_is_the_merge_base(self):
        report = self.assert_edit("--base", "main", "--head", "topic")
        self.assertEqual(
            [(cause["old"], cause["new"]) for cause in report["findings"][0]["causes"]], [("7070", "7171")]
        )

    def test_head_is_the_work_tree_unless_named(self):
        self.assert_edit("--base", "main")
        self.knockon("fix", "--base", "main")
        self.assert_consistent("--base", "main")
        self.assert_edit("--base", "main", "--head", "HEAD")

    def test_annotated_tag_and_search_by_message(self):
        self.git("tag", "-a", "-m", "release", "v1", "main")
        self.assert_edit("--base", "v1")
        self.git("commit", "-q", "--amend", "-m", "open another port")
        self.assert_edit("--base", "v1", "--head", ":/another port")

    def test_bare_repository(self):
        self.git("clone", "-q", "--bare", ".", "../bare")
        self.assert_edit("--base", "main", "--head", "topic", cwd=self.home / "bare")
        self.assert_edit("--base", "topic~", "--diff", "-", input=self.diff("topic~", "topic"), cwd=self.home / "bare")
        self.assert_refused("--base and --head", "check", cwd=self.home / "bare")

    def test_unknown_and_unrelated_revisions(self):
        self.assert_refused("git knows no commit 'mian'", "check", "--base", "mian")
        self.git("checkout", "-q", "--orphan", "alone")
        self.git("commit", "-q", "-m", "another root")
        self.assert_refused("no merge base", "check", "--base", "main")

    def test_shallow_clone_is_told_how_to_deepen(self):
        self.git("clone", "-q", "--depth=1", "--no-single-branch", self.repo.as_uri(), "../shallow")
        self.assert_refused("git fetch --unshallow", "check", "--base", "origin/main", cwd=self.home / "shallow")


class Diffs(Shop):
    def setUp(self):
        super().setUp()
        self.commit(SHOP)
        self.change_port()

    def test_from_a_file_and_from_a_pipe_without_the_work_tree(self):
        diff = self.diff()
        write_files(self.home, {"change.diff": diff})
        shutil.rmtree(self.repo / "app")
        self.assert_edit("--diff", "../change.diff")
        self.assert_edit("--diff", "-", input=diff)
        self.assert_consistent("--diff", "-", input=b"")

    def test_options_of_git_diff(self):
        for option in ("-U0", "-U50", "--no-prefix", "--full-index", "--patch-with-stat", "--patch-with-raw", "-W"):
            self.assert_edit("--diff", "-", input=self.diff(option))

    def test_series_of_mailed_patches(self):
        self.commit({"app/pod.yaml": POD.replace("7070", "1")})
        self.commit({"app/pod.yaml": POD.replace("7070", "7171")})
        series = self.git("format-patch", "--stdout", "HEAD~2").encode()
        self.assert_edit("--base", "HEAD~2", "--diff", "-", input=series)

    def test_made_before_lines_were_added_above(self):
        diff = self.diff()
        self.commit({"app/pod.yaml": "# one\n# two\n" + POD})
        self.assert_edit("--diff", "-", input=diff)

    def test_other_files_may_be_binary_or_change_mode(self):
        self.write({"logo.png": b"\x89PNG\0\1", "empty.yaml": ""})
        (self.repo / "app/service.yaml").chmod(0o755)
        self.git("add", "-A")
        self.assert_edit("--diff", "-", input=self.diff("--cached"))
        self.assert_edit("--diff", "-", input=self.diff("--cached", "--binary"))

    def test_refusals_name_the_cause(self):
        diff = self.diff()
        for expected, text in {
            "app/pod.yaml differs at line": diff.replace(b"-    - containerPort: 7070", b"-    - other: 1"),
            "it has no file app/other.yaml": diff.replace(b"pod.yaml", b"other.yaml"),
            "ends in the middle of a hunk": diff[: diff.rindex(b"\n+") + 1],
            "converted to CRLF": diff.replace(b"\n", b"\r\n"),
            "UTF-16": diff.decode().encode("utf-16"),
            "--no-color": self.diff("--color"),
            "not a git diff": b"hello\n",
        }.items():
            self.assert_refused(expected, "check", "--diff", "-", input=text)
        self.assert_refused("cannot read absent.diff", "check", "--diff", "absent.diff")


class EveryWay(Shop):
    """Makes a change in the work tree, and names it in each way."""

    def assert_everywhere(self, base, head, expected):
        self.commit(base)
        write_files(self.home / "base", base)
        for name in base.keys() - head.keys():
            (self.repo / name).unlink()
        self.write(head)
        reports = [self.report(), self.report("--from", "../base", "--to", ".")]
        self.git("add", "-A")
        reports.append(self.report("--staged"))
        for moves in ("--no-renames", "-M", "-C"):
            reports.append(self.report("--diff", "-", input=self.diff("--cached", moves)))
        self.commit()
        reports += [self.report("--base", "HEAD~"), self.report("--base", "HEAD~", "--head", "HEAD")]
        self.assertEqual(edits_of(reports[0]), expected)
        for report in reports:
            self.assertEqual(report, reports[0])
        return reports[0]

    def test_changed_file(self):
        self.assert_everywhere(SHOP, SHOP | {"app/pod.yaml": POD.replace("7070", "7171")}, EDIT)

    def test_file_moved_and_changed(self):
        self.assert_everywhere(SHOP, {"new/cart.yaml": POD.replace("7070", "7171"), "app/service.yaml": SERVICE}, EDIT)

    def test_moved_file_takes_its_path_along(self):
        kept = {"app/pod.yaml": POD, "app/kustomization.yaml": KUSTOMIZATION}
        edit = ("app/kustomization.yaml", 3, 3, "service.yaml", "net/cart.yaml")
        self.assert_everywhere(kept | SHOP, kept | {"app/net/cart.yaml": SERVICE}, [edit])

    def test_moved_file_that_is_not_yaml(self):
        kept = {"kustomization.yaml": "configMapGenerator:\n- name: settings\n  envs:\n  - old.env\n"}
        edit = ("kustomization.yaml", 4, 5, "old.env", "new.env")
        self.assert_everywhere(kept | {"old.env": "A=1\n"}, kept | {"new.env": "A=1\n"}, [edit])

    def test_deleted_file(self):
        kept = {"app/pod.yaml": POD, "app/kustomization.yaml": KUSTOMIZATION}
        self.assert_everywhere(kept | SHOP, kept, [("app/kustomization.yaml", 3, 3, "service.yaml", None)])

    def test_added_file(self):
        base = {"app/pod.yaml": POD}
        report = self.assert_everywhere(base, base | {"app/kustomization.yaml": KUSTOMIZATION}, [])
        self.assertEqual(report["verdict"], "rejected")

    def test_new_rule_does_not_blame_the_change_for_old_values(self):
        base = {"box.yaml": "{kind: Box, name: a, size: 9}\n"}
        report = self.assert_everywhere(base, base | {".knockon.yaml": RULES}, [])
        self.assertEqual(report["verdict"], "consistent")
        self.assertEqual([finding["rule"] for finding in self.report("--all")["findings"]], ["small"])


class RuleFiles(Shop):
    def test_mistake_is_caught_when_nothing_else_changes(self):
        for name in ("policy/box.yaml", ".knockon.yaml"):
            self.commit({".knockon.yaml": "rules: [policy/*.yaml]\n", "policy/box.yaml": RULES})
            self.write({name: RULES.replace("self.size", "self.sise")})
            self.assert_refused(f"{name}:4:", "check")
            self.git("add", "-A")
            self.assert_refused("did you mean 'size'", "check", "--staged")
            self.commit()
            self.assert_refused(f"{name}:4:", "check", "--base", "HEAD~", "--head", "HEAD")

    def test_the_named_head_gives_the_rules(self):
        self.commit({".knockon.yaml": RULES, "box.yaml": "{kind: Box, name: a, size: 1}\n"})
        self.replace("box.yaml", "1", "9")
        self.git("add", "-A")
        self.replace(".knockon.yaml", "< 5", "< 50")
        self.assert_consistent()
        self.assertEqual(self.report("--staged")["verdict"], "rejected")


class Beginnings(Shop):
    def test_before_the_first_commit(self):
        self.git("init", "-q")
        self.assert_consistent()
        self.write({"app/pod.yaml": POD, "app/kustomization.yaml": KUSTOMIZATION})
        self.assertEqual(self.report(cwd=self.repo / "app")["verdict"], "rejected")
        self.assert_consistent("--staged")
        self.git("add", "-A")
        self.assertEqual(self.report("--staged")["verdict"], "rejected")
        self.assertEqual(self.report("--diff", "-", input=self.diff("--cached"))["verdict"], "rejected")

    def test_folders_need_no_git(self):
        write_files(self.home / "base", SHOP)
        self.write(SHOP)
        self.change_port()
        self.assert_refused("--from and --to", "check")
        self.environment["PATH"] = str(self.home)
        self.assert_refused("cannot run git", "check")
        self.assert_edit("--from", "../base", "--to", ".")
        self.assert_refused("cannot open the folder absent", "check", "--from", "absent", "--to", ".")
