"""Which changes are worth loading the rules for, and files that git stores in another form."""

from test_changes import SHOP, Shop

# Settings with a mistake stop a run exactly when its change is relevant.
MISTAKE = {".knockon.yaml": "severity: 3\n"}
KINDS = (["--staged"], [])
MARKED = "VERSION = 1  # knockon: same version\n"


class Relevance(Shop):
    def assert_relevance(self, name, old, new, is_relevant, settings=MISTAKE):
        self.commit(SHOP | settings | {name: old})
        self.write({name: new})
        self.knockon("check", status=2 if is_relevant else 0)
        self.git("add", "-A")
        for kind in KINDS:
            self.knockon("check", *kind, status=2 if is_relevant else 0)

    def test_source_code_is_irrelevant(self):
        self.assert_relevance("main.py", "a = 1\n", "a = 2\n", False)

    def test_file_that_a_pack_reads(self):
        self.assert_relevance("data.JSON", "1\n", "2\n", True)

    def test_file_that_the_settings_read(self):
        settings = {".knockon.yaml": "severity: 3\nreaders: [{files: '*.conf', syntax: text}]\n"}
        self.assert_relevance("a.conf", "1\n", "2\n", True, settings)

    def test_marked_file_of_any_name(self):
        self.assert_relevance("main.py", MARKED, MARKED.replace("1", "2"), True)

    def test_marker_in_a_binary_file(self):
        self.assert_relevance("image.bin", "\0" + MARKED, "\0\0" + MARKED, False)

    def test_marker_in_a_huge_file(self):
        filler = "#\n" * 600_000
        self.assert_relevance("dump.sql", MARKED + filler, MARKED + filler + "#", False)

    def test_marker_that_only_the_index_has(self):
        self.commit(SHOP | MISTAKE | {"main.py": MARKED})
        self.write({"main.py": MARKED.replace("1", "2")})
        self.git("add", "-A")
        self.write({"main.py": ""})
        self.knockon("check", "--staged", status=2)
        (self.repo / "main.py").unlink()
        self.knockon("check", "--staged", status=2)

    def test_link_that_leads_elsewhere(self):
        (self.repo / "current").symlink_to("one")
        self.commit(SHOP | MISTAKE)
        (self.repo / "current").unlink()
        (self.repo / "current").symlink_to("two")
        self.knockon("check", status=2)

    def test_staged_settings_count_and_not_those_on_disk(self):
        self.commit(SHOP | {".knockon.yaml": "version: 1\n"})
        self.change_port()
        self.git("add", "-A")
        self.write({".knockon.yaml": "packs: []\n"})
        self.assert_edit("--staged")
        (self.repo / ".knockon.yaml").unlink()
        self.assert_edit("--staged")


class Filters(Shop):
    def commit_filtered(self, attributes):
        self.commit()
        for direction in ("clean", "smudge"):
            self.git("config", f"filter.rot.{direction}", "tr a-zA-Z n-za-mN-ZA-M")
        self.commit(SHOP | {attributes: "pod*.yaml filter=rot\n"})

    def skipped(self, *arguments):
        return [(item["file"], item["reason"]) for item in self.assert_consistent(*arguments)["skipped"]]

    def assert_change_is_skipped(self):
        self.change_port()
        self.assertEqual(self.skipped(), [("app/pod.yaml", "behind the git filter 'rot'")])
        self.git("add", "-A")
        self.assertEqual(self.skipped("--staged"), [("app/pod.yaml", "behind the git filter 'rot'")])

    def test_changed_file_is_listed_as_skipped(self):
        self.commit_filtered(".gitattributes")
        self.assert_change_is_skipped()

    def test_attributes_outside_the_files(self):
        self.commit_filtered(".git/info/attributes")
        self.assert_change_is_skipped()

    def test_unchanged_file_is_read_from_disk_on_both_sides(self):
        self.commit_filtered(".gitattributes")
        self.replace("app/service.yaml", "targetPort: 7070", "targetPort: 7071")
        self.assertEqual(self.report()["verdict"], "rejected")

    def test_moved_file_is_followed(self):
        self.commit_filtered(".gitattributes")
        self.commit({"kustomization.yaml": "resources: [app/pod.yaml]\n"})
        self.git("mv", "app/pod.yaml", "pod.yaml")
        self.assertEqual([edit["new"] for edit in self.report("--staged")["edits"]], ["pod.yaml"])

    def test_lfs_pointer_is_listed_as_skipped(self):
        pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 9\n"
        self.commit({"big.yaml": pointer.format("a" * 64)})
        self.commit({"big.yaml": pointer.format("b" * 64)})
        self.assertEqual(
            self.skipped("--base", "HEAD~", "--head", "HEAD"), [("big.yaml", "behind the git filter 'lfs'")]
        )
