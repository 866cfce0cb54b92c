"""`fix` edits nothing unless it can deliver its reports, and a report never claims edits that were not written."""

import json
import os
from concurrent.futures import ThreadPoolExecutor

from harness import KNOCKON, Scratch, read_files


class FixReports(Scratch):
    def setUp(self):
        super().setUp()
        self.copy_fixture("shop")
        self.commit()
        self.replace("cart/deployment.yaml", "containerPort: 7070", "containerPort: 7171")
        self.before = read_files(self.repo)

    def test_unwritable_report_stops_the_edits(self):
        for path in ("absent/report.json", "cart", "ingress.yaml/report.json", "/dev/full"):
            with self.subTest(path):
                outcome = self.knockon("fix", "--report", "json=../good.json", "--report", f"json={path}", status=2)
                self.assertIn(f"cannot write the report {path}:", outcome.stderr.decode())
                self.assertEqual(read_files(self.repo), self.before)
                self.assertFalse(json.loads((self.home / "good.json").read_text())["applied"])

    def test_unwritable_standard_output_stops_the_edits(self):
        self.run_program("sh", "-c", '"$0" fix >/dev/full', KNOCKON, status=2)
        self.assertEqual(read_files(self.repo), self.before)

    def test_each_destination_gets_one_report(self):
        pipe = self.home / "pipe"
        os.mkfifo(pipe)
        with ThreadPoolExecutor() as pool:
            piped = pool.submit(pipe.read_bytes)
            outcome = self.knockon("fix", "--format=json", "--report=json=../file", "--report=json=../pipe")
        for report in (outcome.stdout, piped.result(), (self.home / "file").read_bytes()):
            self.assertTrue(json.loads(report)["applied"])
        self.assertNotEqual(read_files(self.repo), self.before)
