"""Follows docs/guide.md from top to bottom in one repository. With UPDATE_GOLDEN=1 it rewrites the outputs.

A block that starts with a file's name in a comment writes that file, and a `diff` block edits it. A `console` block
is run, and must print what it shows, where a line of three dots stands for any lines.
"""

import json
import os
import re

import jsonschema
import pack_types
import yaml
from harness import ROOT, Scratch
from test_schema import SCHEMA

GUIDE = ROOT / "docs" / "guide.md"
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def side(lines, marker):
    return "".join(line[1:] for line in lines if line[0] in (" ", marker))


class Guide(Scratch):
    def edit(self, block):
        heading, *lines = block.splitlines(keepends=True)
        name = heading.removeprefix(" # ").strip()
        self.assertEqual((self.repo / name).read_text().count(side(lines, "-")), 1, block)
        self.replace(name, side(lines, "-"), side(lines, "+"))

    def run_command(self, command, shown):
        printed = self.run_program("sh", "-c", f"exec 2>&1; {command}", status=None).stdout.decode()
        if os.environ.get("UPDATE_GOLDEN") and not re.search(r"(?m)^\.\.\.$", shown):
            return printed
        pattern = r"(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n", shown)))
        # How many files a change needs varies with the built-in packs.
        pattern = re.sub(r"(?<=\\\()\d+\\ files?", lambda _: r"\d+ files?", pattern)
        self.assertTrue(re.fullmatch(pattern, printed), f"$ {command}\n{printed[-3000:]}")
        self.commands += 1
        return shown

    def follow(self, match):
        language, block = match.groups()
        if language == "console":
            steps = [step.partition("\n") for step in re.split(r"(?m)^\$ ", block)[1:]]
            block = "".join(f"$ {command}\n{self.run_command(command, shown)}" for command, _, shown in steps)
        elif language == "diff":
            self.edit(block)
        else:
            heading, _, content = block.partition("\n")
            self.assertRegex(heading, r"^# \S+$")
            self.write({heading[2:]: content})
        return f"```{language}\n{block}```"

    def test_every_step(self):
        self.commands = 0
        followed = BLOCK.sub(self.follow, GUIDE.read_text())
        if os.environ.get("UPDATE_GOLDEN"):
            GUIDE.write_text(followed)
        else:
            self.assertEqual(self.commands, followed.count("\n$ "))
        for path in (self.repo / ".knockon.yaml", *self.repo.glob("rules/*.yaml")):
            jsonschema.validate(yaml.safe_load(path.read_text()), SCHEMA)

    def test_the_references_examples(self):
        self.commands = 0
        for match in BLOCK.finditer((ROOT / "docs" / "rules.md").read_text()):
            if match[2].startswith(("# ", "$ ")):
                self.follow(match)
            if match[2].startswith("# .knockon.yaml"):
                self.knockon("rules")
        self.assertEqual(self.commands, 3)

    def follow_page(self, name):
        self.commands = 0
        page = (ROOT / "docs" / name).read_text()
        BLOCK.sub(self.follow, page)
        self.assertEqual(self.commands, page.count("\n$ "))

    def test_the_overlay_examples(self):
        self.follow_page("overlays.md")

    def test_the_helm_example(self):
        self.follow_page("helm.md")

    def test_the_readme_shows_real_output(self):
        self.commands = 0
        self.copy_fixture("shop")
        self.commit()
        self.follow(BLOCK.search((ROOT / "README.md").read_text()))
        self.assertEqual(self.commands, 4)

    def test_the_stated_changes(self):
        self.copy_fixture("shop")
        self.commit()
        self.follow_page("changes.md")


class PackTypes(Scratch):
    def test_the_pages_are_up_to_date(self):
        self.assertTrue(pack_types.PAGE.read_text() == pack_types.page(), f"run `{pack_types.COMMAND}`")

    def load(self, members):
        """Each type, as "pack::Type", must have the members that are named in backticks."""
        constraints = {
            name.replace("::", "-"): {
                "context": name,
                "inv": " and ".join(["true", *(f"self._'{own}'->size() >= 0" for own in re.findall("`(.*?)`", text))]),
            }
            for name, text in members
        }
        self.assertGreater(len(constraints), 5)
        self.write({"rules.json": json.dumps({"constraints": constraints}, indent=1)})
        self.knockon("rules", "--config", "rules.json")

    def test_the_loader_has_all_that_the_page_lists(self):
        types = pack_types.read_types().items()
        self.load((f"{pack}::{name}", " ".join(own.attributes + own.links)) for (pack, name), own in types)

    def test_the_loader_has_all_that_the_guide_lists(self):
        self.load(re.findall(r"(?m)^\| `([\w-]+::\w+)` \|.*\| (.*) \|$", GUIDE.read_text()))

    def test_the_example_loads(self):
        self.write({"rules.yaml": BLOCK.findall(pack_types.INTRODUCTION)[0][1]})
        self.assertEqual(self.knockon("rules", "--config", "rules.yaml").stderr, b"")
