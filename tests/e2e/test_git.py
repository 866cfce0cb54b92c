"""Git's settings and states do not change the answer."""

import os

from harness import KNOCKON, read_files
from test_changes import KUSTOMIZATION, POD, SERVICE, SHOP, Shop

FIXED = SERVICE.replace("7070", "7171")


class Settings(Shop):
    def assert_all_ways(self, fixed=FIXED):
        self.change_port()
        self.assert_edit()
        self.assert_edit("--diff", "-", input=self.diff("--no-ext-diff", "--no-color", "--no-textconv"))
        self.git("add", "-A")
        self.assert_edit("--staged")
        before = read_files(self.repo)
        for arguments in ((), ("--staged",), ("--base", "HEAD")):
            patch = self.knockon("check", "--format", "patch", *arguments, status=1).stdout
            self.git("apply", input=patch)
            self.assertEqual(read_files(self.repo), before | {"app/service.yaml": fixed.encode()})
            self.write(before)
        self.knockon("fix", "--staged", status=1)
        self.assertEqual(read_files(self.repo), before | {"app/service.yaml": fixed.encode()})
        self.commit()
        self.assert_consistent("--base", "HEAD~", "--head", "HEAD")

    def check_out_again(self):
        for name in SHOP:
            (self.repo / name).unlink()
        self.git("checkout", "--", ".")

    def test_autocrlf(self):
        self.commit(SHOP)
        self.git("config", "core.autocrlf", "true")
        self.check_out_again()
        self.assert_all_ways(FIXED.replace("\n", "\r\n"))

    def test_eol_attribute(self):
        self.commit(SHOP | {".gitattributes": "*.yaml text eol=crlf\n"})
        self.check_out_again()
        self.assert_all_ways(FIXED.replace("\n", "\r\n"))

    def test_diff_settings(self):
        self.commit(SHOP | {".gitattributes": "*.yaml diff=shout\n"})
        for setting in (
            "diff.noprefix true",
            "diff.external false",
            "diff.shout.textconv false",
            "diff.renames copies",
            "diff.suppressBlankEmpty true",
            "diff.autoRefreshIndex false",
            "diff.relative true",
            "color.ui always",
            "core.abbrev 4",
            "status.showUntrackedFiles no",
        ):
            self.git("config", *setting.split())
        self.environment["GIT_EXTERNAL_DIFF"] = "false"
        self.assert_all_ways()

    def test_mnemonic_prefixes(self):
        self.commit(SHOP)
        self.git("config", "diff.mnemonicPrefix", "true")
        self.assert_all_ways()

    def test_sha_256(self):
        self.git("init", "-q", "--object-format=sha256")
        self.commit(SHOP)
        self.assert_all_ways()

    def test_linked_work_tree(self):
        self.commit(SHOP)
        self.git("worktree", "add", "-q", "../second")
        self.repo = self.home / "second"
        self.assert_all_ways()

    def test_partial_clone(self):
        self.commit(SHOP)
        self.change_port()
        self.commit()
        self.git("config", "uploadpack.allowFilter", "true")
        self.git("clone", "-q", "--filter=blob:none", "--no-checkout", self.repo.as_uri(), "../partial")
        self.assert_edit("--base", "HEAD~", "--head", "HEAD", cwd=self.home / "partial")

    def test_image_whose_content_is_missing(self):
        self.commit(SHOP | {"old.png": "a large picture"})
        blob = self.git("rev-parse", "HEAD:old.png").strip()
        (self.repo / "old.png").unlink()
        self.change_port()
        self.commit({"new.png": "another"})
        (self.repo / ".git" / "objects" / blob[:2] / blob[2:]).unlink()
        self.assert_edit("--base", "HEAD~", "--head", "HEAD")

    def test_repository_named_by_relative_variables_from_a_subfolder(self):
        self.commit(SHOP)
        self.change_port()
        self.environment |= {"GIT_DIR": "../.git", "GIT_WORK_TREE": ".."}
        self.assert_edit(cwd=self.repo / "app")

    def test_temporary_index_of_commit_all(self):
        self.commit(SHOP)
        self.write({".git/hooks/pre-commit": f"#!/bin/sh\nexec '{KNOCKON}' check --staged\n"})
        (self.repo / ".git/hooks/pre-commit").chmod(0o755)
        self.change_port()
        for arguments in (("-a",), ("pod.yaml",)):
            outcome = self.run_program("git", "commit", "-m", "port", *arguments, status=1, cwd=self.repo / "app")
            self.assertIn(b"7070 -> 7171", outcome.stderr)


class States(Shop):
    def test_sparse_checkout_still_sees_what_it_left_out(self):
        self.commit({"pods/pod.yaml": POD, "app/service.yaml": SERVICE})
        for index in ("--no-sparse-index", "--sparse-index"):
            self.git("sparse-checkout", "set", "--cone", index, "pods")
            self.assert_consistent()
            self.write({"pods/pod.yaml": POD.replace("7070", "7171")})
            self.assert_edit()
            self.assert_refused("sparse checkout", "fix")
            self.assertFalse((self.repo / "app").exists())
            self.git("checkout", "--", "pods")

    def test_assume_unchanged_work_is_not_overwritten(self):
        self.commit(SHOP)
        self.git("update-index", "--assume-unchanged", "app/service.yaml")
        self.write({"app/service.yaml": SERVICE + "# mine\n"})
        self.change_port()
        self.assert_edit()
        self.assert_refused("no file was changed", "fix")
        self.assertEqual((self.repo / "app/service.yaml").read_text(), SERVICE + "# mine\n")

    def test_submodule_is_not_entered(self):
        self.commit({"service.yaml": SERVICE})
        self.repo = self.repo.rename(self.home / "inner").with_name("repo")
        self.repo.mkdir()
        self.commit(SHOP)
        self.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", str(self.home / "inner"), "app/vendor")
        self.write({"app/kustomization.yaml": KUSTOMIZATION + "- vendor/service.yaml\n"})
        self.assert_consistent()
        self.commit()
        self.git("commit", "-q", "--allow-empty", "-m", "ahead", cwd=self.repo / "app/vendor")
        self.change_port()
        self.assert_edit()
        self.assert_edit("--diff", "-", input=self.diff())
        self.git("add", "-A")
        self.assert_edit("--staged")

    def start_merge(self, theirs, ours):
        self.commit(SHOP | {"note.txt": "0\n"})
        self.git("switch", "-q", "-c", "topic")
        self.commit(theirs)
        self.git("switch", "-q", "main")
        self.commit(ours)
        self.git("merge", "--no-commit", "topic", status=None)

    def test_merge_with_a_conflict_elsewhere(self):
        self.start_merge({"app/pod.yaml": POD.replace("7070", "7171"), "note.txt": "1\n"}, {"note.txt": "2\n"})
        self.assert_edit()
        self.assert_refused("note.txt has an unresolved merge conflict", "check", "--staged")
        self.git("add", "-A")
        self.assert_edit("--staged")

    def test_merge_with_a_conflict_in_a_manifest(self):
        ours = {"app/pod.yaml": POD.replace("7070", "7070 # main")}
        self.start_merge({"app/pod.yaml": POD.replace("7070", "7171")}, ours)
        self.assert_refused("app/pod.yaml: line 11, column 1: an unresolved merge conflict", "check")
        self.write({"app/pod.yaml": POD.replace("7070", "7171")})
        self.assert_edit()
        self.write(ours)
        self.assert_consistent()

    def test_file_replaced_by_a_folder_or_a_pipe(self):
        self.commit(SHOP | {"a.yaml": "a: 1\n", "b.yaml": "b: 1\n"})
        for name in ("a.yaml", "b.yaml"):
            (self.repo / name).unlink()
        self.write({"a.yaml/inner.yaml": "a: 1\n"})
        os.mkfifo(self.repo / "b.yaml")
        self.change_port()
        skipped = self.assert_edit()["skipped"]
        self.assertEqual([(item["file"], item["reason"]) for item in skipped], [("b.yaml", "not a regular file")])

    def test_lost_object_is_an_error(self):
        self.commit(SHOP)
        name = self.git("rev-parse", "HEAD:app/pod.yaml").strip()
        (self.repo / ".git/objects" / name[:2] / name[2:]).unlink()
        self.change_port()
        self.assert_refused("git has no content for app/pod.yaml", "check")
