"""`knockon impact`: what would have to follow."""

import json
from typing import Any

from test_golden import Golden


class Impact(Golden):
    def rows(self, place: str, **options: Any) -> Any:
        return json.loads(self.knockon("impact", place, "--format", "json", **options).stdout)["impact"]

    def test_links_must_follow(self) -> None:
        self.start("shop")
        self.assert_reports("impact-port", ["text", "json"], "impact", "cart/deployment.yaml:21", status=0)

    def test_peers_may_follow_and_are_siblings(self) -> None:
        self.start("house")
        self.assert_reports("impact-house", ["text"], "impact", "rooms.yaml:5", status=0)
        self.assertEqual(
            [(row["label"], row["parent"], row["role"], row["certain"]) for row in self.rows("rooms.yaml:5")[1:]],
            [("status", 0, "follower", False), ("open", 1, "peer", False), ("open", 1, "peer", False)],
        )

    def test_foretells_the_edits_of_check(self) -> None:
        self.start("shop")
        for name, line, old, new in (
            ("cart/deployment.yaml", 21, "containerPort: 7070", "containerPort: 7171"),
            ("cart/deployment.yaml", 4, "name: cart\n", "name: basket\n"),
            ("cart/service.yaml", 4, "name: cart", "name: basket"),
            ("cart/service.yaml", 10, "port: 80", "port: 81"),
            ("cart/config.yaml", 4, "cart-settings", "settings"),
            ("cart/config.yaml", 6, "CURRENCY", "MONEY"),
        ):
            with self.subTest(f"{name}:{line}"):
                self.git("checkout", ".")
                foretold = [row for row in self.rows(f"{name}:{line}") if row["depth"] and row["certain"]]
                self.assertTrue(foretold)
                self.replace(name, old, new)
                self.assertCountEqual(
                    [(row["file"], row["line"], row["column"]) for row in foretold],
                    [(edit["file"], edit["line"], edit["column"]) for edit in self.report()["edits"]],
                )

    def test_reads_the_work_tree_from_any_folder(self) -> None:
        self.start("shop")
        self.replace("cart/service.yaml", "targetPort: 7070", "targetPort: metrics")
        rows = self.rows("cart/deployment.yaml:21")
        self.assertNotIn("cart/service.yaml", [row["file"] for row in rows])
        self.assertEqual(self.rows("../cart/deployment.yaml:21", cwd=self.repo / "frontend"), rows)
        self.assertEqual(self.rows(f"{self.repo}/cart/deployment.yaml:21"), rows)

    def test_follower_leads_nothing(self) -> None:
        self.start("shop")
        self.assertIn(b"Nothing has to follow", self.knockon("impact", "cart/service.yaml:11").stdout)

    def test_place_without_a_value(self) -> None:
        self.start("shop")
        self.write({"notes.txt": "text\n"})
        for place, message in {
            "cart/service.yaml": "needs FILE:LINE",
            "cart/service.yaml:0": "needs FILE:LINE",
            "cart/service.yaml:5": "no rule reads a value on this line",
            "cart/service.yaml:99": "no such line",
            "nowhere.yaml:1": "no such file",
            "../outside.yaml:1": "no such file",
            "notes.txt:1": "not a YAML file",
        }.items():
            with self.subTest(place):
                self.assertIn(message, self.knockon("impact", place, status=2).stderr.decode())
