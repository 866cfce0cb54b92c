"""A definition is renamed to a random name and back, after which every byte is as it was."""

import json
import random
import re
import string
import unittest

from casefile import all_cases
from harness import LONG, Scratch, read_files

SEED = 21
CASES_TRIED = 100


class RenameBack(Scratch):
    def setUp(self):
        super().setUp()
        self.dice = random.Random(SEED)

    def ask(self, place):
        """What `refs` says at the place, or at each of its names when the line has several."""
        outcome = self.knockon("refs", place, "--format", "json", status=None)
        if b"has several names" in outcome.stderr:
            places = re.findall(r"^  (.+?:\d+:\d+)", outcome.stderr.decode(), re.MULTILINE)
            return [answer for each in places for answer in self.ask(each)]
        return [json.loads(outcome.stdout)] if outcome.returncode == 0 else []

    def definitions(self):
        """The place and text of each that has a kind or a reference. Numbers and paths are not renamed."""
        files = {
            name: text.decode().splitlines() for name, text in read_files(self.repo).items() if name != ".knockon.yaml"
        }
        places = [
            f"{name}:{number}"
            for name, lines in sorted(files.items())
            for number, line in enumerate(lines, start=1)
            if not re.match("---|#|kind:|apiVersion:", line)
        ]
        found = {}
        for place, answer in [(each, answer) for each in places for answer in self.ask(each)]:
            for row in answer["definitions"]:
                is_here = f"{row['file']}:{row['line']}" == place and row["kind"] not in ("file", "folder")
                if is_here and (row["kind"] or answer["references"]):
                    text = files[row["file"]][row["line"] - 1][row["column"] - 1 : row["end_column"] - 1].strip("'\"")
                    found[row["file"], row["line"], row["column"]] = text
        return {place: text for place, text in found.items() if re.fullmatch(r"\.?[A-Za-z][\w./-]*", text)}

    def rename_back(self, name, line, new, old):
        """An edit before it on its line may have moved the definition."""
        text = (self.repo / name).read_text().splitlines()[line - 1]
        column = next(
            row["column"]
            for match in re.finditer(re.escape(new), text)
            for answer in self.ask(f"{name}:{line}:{match.start() + 1}")
            for row in answer["definitions"]
            if (row["file"], row["line"]) == (name, line)
        )
        outcome = self.knockon("rename", f"{name}:{line}:{column}", old, status=None)
        if b"the name is taken" in outcome.stdout + outcome.stderr:  # The case had it twice to begin with.
            self.git("checkout", "-q", ".")
        else:
            self.assertEqual(outcome.returncode, 0, outcome.stdout + outcome.stderr)

    def round_trips(self, title):
        """Gives how many renames changed more than the definition, and how many were refused."""
        self.commit()
        before = read_files(self.repo)
        followed = refused = 0
        for (name, line, column), old in self.definitions().items():
            with self.subTest(f"{title}: {name}:{line}:{column} {old}"):
                new = "." * old.startswith(".") + "".join(
                    self.dice.choices(string.ascii_lowercase, k=self.dice.randint(6, 12))
                )
                outcome = self.knockon("rename", f"{name}:{line}:{column}", new, status=None)
                self.assertIn(outcome.returncode, (0, 1), outcome.stderr)
                if outcome.returncode == 0:
                    followed += sum(text.count(new.encode()) for text in read_files(self.repo).values()) > 1
                    self.rename_back(name, line, new, old)
                refused += outcome.returncode
                self.assertEqual(read_files(self.repo), before)
            self.git("checkout", "-q", ".")
        return followed, refused

    def test_each_definition_of_the_fixtures(self):
        for fixture in ("shop", "house", "catalogue"):
            self.repo = self.home / fixture
            self.copy_fixture(fixture)
            followed, refused = self.round_trips(fixture)
            self.assertGreater(followed, 1, fixture)
            self.assertEqual(refused, 0, fixture)

    @unittest.skipUnless(LONG, "`make test-long` runs it")
    def test_each_definition_of_some_cases(self):
        cases = [case for case in all_cases() if case.trees["base"] and not case.fields.get("refuses")]
        followed = 0
        for number, case in enumerate(self.dice.sample(cases, CASES_TRIED)):
            self.repo = self.home / f"case{number}"
            self.write(case.trees["base"])
            followed += self.round_trips(case.title)[0]
        self.assertGreater(followed, CASES_TRIED // 2)
