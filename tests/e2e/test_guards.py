"""Guards that need a symbolic link or very many files, which no case can hold."""

from harness import Scratch


class PathsThroughLinks(Scratch):
    def setUp(self):
        super().setUp()
        self.copy_fixture("folders")
        (self.repo / "current").symlink_to("one")
        self.commit({"sync.yaml": "sync: [current/a.yaml]\n", "one/a.yaml": "pools: {main: {}}\n"})

    def test_path_is_not_rewritten_when_it_may_be_the_link_that_has_to_change(self):
        self.git("mv", "one", "two")
        report = self.report("--guess")
        self.assertEqual((report["verdict"], report["edits"]), ("rejected", []))

    def test_link_that_follows_its_folder_keeps_the_path_whole(self):
        self.git("mv", "one", "two")
        (self.repo / "current").unlink()
        (self.repo / "current").symlink_to("two")
        self.assertEqual(self.report()["findings"], [])


class Rearrangement(Scratch):
    def move_away_among(self, others):
        self.commit(
            {
                "apps/kustomization.yaml": "resources: [pond]\n",
                "apps/pond/kustomization.yaml": "resources: [pond.yaml]\n",
                "apps/pond/pond.yaml": "{apiVersion: v1, kind: ConfigMap, metadata: {name: pond}}\n",
                **{f"notes/{page}.yaml": f"page: {page}\n" for page in range(others)},
            }
        )
        self.git("mv", "apps/pond", "pond")
        self.git("mv", "notes", "pages")
        report = self.report()
        return [edit["new"] for edit in report["edits"]], len(report["guesses"])

    def test_entry_follows_out_of_its_folder_however_many_files_move(self):
        self.assertEqual(self.move_away_among(40), (["../pond"], 0))
