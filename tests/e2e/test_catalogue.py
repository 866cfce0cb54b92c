"""Keeps the rule catalogue true, and every built-in rule tested both ways."""

import unittest

from casefile import all_cases
from catalogue import COMMAND, fired, listed_rules, pages, written_pages


class Catalogue(unittest.TestCase):
    def test_the_pages_are_up_to_date(self):
        made = pages(listed_rules(), all_cases())
        written = {path: path.read_text(encoding="utf-8") for path in written_pages()}
        stale = sorted(path.name for path in made.keys() | written.keys() if made.get(path) != written.get(path))
        self.assertEqual(stale, [], f"run `{COMMAND}`")

    def test_every_rule_has_a_case_that_fires_and_one_that_is_silent(self):
        rules = {rule.id for rule in listed_rules()}
        cases = all_cases()
        firing = {rule for case in cases for rule in fired(case)}
        silent = {rule for case in cases for rule in case.words("silent")}
        missing = [f"{rule} never fires" for rule in sorted(rules - firing)]
        missing += [f"{rule} has no silent case" for rule in sorted(rules - silent)]
        self.assertFalse(missing, "\n" + "\n".join(missing))
