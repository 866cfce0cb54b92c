"""The output is the same for any number of threads. `make test-threads` runs this under ThreadSanitizer."""

import sys

from harness import ROOT, Scratch

sys.path.append(str(ROOT / "tests" / "bench"))
import repositories  # noqa: E402


class Jobs(Scratch):
    def setUp(self):
        super().setUp()
        repositories.generate(self.repo, 300)
        self.commit()

    def same_for_any_jobs(self):
        reports = [self.report("--jobs", str(jobs), "--report", f"patch=../{jobs}.patch") for jobs in (1, 2, 7)]
        patches = {(self.home / f"{jobs}.patch").read_bytes() for jobs in (1, 2, 7)}
        self.assertEqual(reports[1:], reports[:-1])
        self.assertEqual(len(patches), 1)
        self.assertEqual(reports[0]["verdict"], "adjustable")
        self.assertTrue(all(group["minimal"] for group in reports[0]["groups"]))
        return reports[0]

    def test_a_rename_with_many_followers(self):
        repositories.rename_shared_config(self.repo)
        self.assertEqual(len(self.same_for_any_jobs()["edits"]), 150)

    def test_many_groups_for_the_solver(self):
        repositories.lower_many_limits(self.repo)
        report = self.same_for_any_jobs()
        self.assertEqual((len(report["groups"]), {edit["new"] for edit in report["edits"]}), (60, {"192Mi"}))

    def test_a_lowered_quota(self):
        repositories.lower_quota(self.repo)
        self.assertGreater(len(self.same_for_any_jobs()["edits"]), 1)

    def test_one_port_touches_few_instances(self):
        repositories.change_port(self.repo)
        self.assertLess(self.same_for_any_jobs()["stats"]["instances_checked"], 10)
