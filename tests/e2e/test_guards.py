"""Guards that need a symbolic link, which no case can hold."""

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
