"""The source reads one way: stages in the order of docs/method.md, and no circle among files."""

import graphlib
import re
import subprocess
import unittest
from pathlib import Path

from harness import KNOCKON, ROOT

STAGES = re.findall(r"^\| `([a-z]+)` \|", (ROOT / "docs" / "method.md").read_text(), re.MULTILINE)
SOURCES = sorted(path.relative_to(ROOT) for path in (ROOT / "checker").rglob("*.[ch]"))


class Layout(unittest.TestCase):
    def test_a_stage_includes_only_earlier_ones(self):
        self.assertEqual(sorted(STAGES), sorted({path.parts[1] for path in SOURCES}))
        for path in SOURCES:
            is_front_end = path.parts[1] in ("cli", "lsp")
            allowed = {*STAGES[: STAGES.index(path.parts[1]) + 1], *(["reporters"] if is_front_end else [])}
            included = set(re.findall(r'#include "([a-z]+)/', (ROOT / path).read_text()))
            self.assertLessEqual(included, allowed, path)

    def test_no_files_call_each_other_in_a_circle(self):
        objects = [Path(KNOCKON).parent / path.with_suffix(".o") for path in SOURCES if path.suffix == ".c"]
        if not objects[0].exists():
            self.skipTest("the program under test has no object files beside it")
        listing = subprocess.run(["nm", "-A", *objects], capture_output=True, text=True, check=True).stdout
        symbols = [(line.partition(":")[0], *line.split()[-2:]) for line in listing.splitlines()]
        homes = {name: file for file, kind, name in symbols if kind == "T"}
        order = graphlib.TopologicalSorter()
        for file, kind, name in symbols:
            if kind == "U" and name in homes:
                order.add(file, homes[name])
        self.assertGreater(len(list(order.static_order())), len(STAGES))
