"""Four times the input takes about four times the instructions. valgrind counts them, so nothing is timed."""

import json
import re
import shutil
import sys
import unittest

from harness import KNOCKON, LONG, ROOT, SANITIZED, Scratch

sys.path.append(str(ROOT / "tests" / "bench"))
import shapes  # noqa: E402

# Work that grows with the square would give 16.
MOST_GROWTH = 5
# Each takes seconds under valgrind, so `make test-long` has the others.
USUAL = {shapes.variable_that_overlays_patch, shapes.renames_in_one_file, shapes.deleted_files, shapes.much_used_schema}
# In these, each patch meets its unit's other patches of the same resource.
NOT_LINEAR = {shapes.chain_of_overlays, shapes.diamond_of_overlays}


@unittest.skipIf(SANITIZED or not shutil.which("valgrind"), "it needs valgrind, and a program without sanitizers")
class Growth(Scratch):
    def instructions(self, shape, size):
        change, folder = shape.make(size), self.home / str(size)
        counter = ("valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null")
        outcome = self.run_program(*counter, KNOCKON, *shapes.lay_out(change, folder), cwd=folder, status=1)
        self.assertEqual(len(json.loads(outcome.stdout)["edits"]), change.edits)
        return int(re.search(rb"I +refs: +([\d,]+)", outcome.stderr)[1].replace(b",", b""))

    def assert_linear(self, shape):
        start, small, large = (self.instructions(shape, size) for size in (1, shape.size // 2, shape.size * 2))
        self.assertLess((large - start) / (small - start), MOST_GROWTH)


class LargeOverlay(Scratch):
    """Past a few documents, a patch finds its own through an index of names."""

    def test_patch_finds_a_document_by_the_name_that_an_inner_layer_gave_it(self):
        operation = "[{op: replace, path: /spec/template/spec/containers/0/ports/0/containerPort, value: 8080}]"
        patches = shapes.section("patches", [f"{{target: {{kind: Deployment, name: eu-app7}}, patch: '{operation}'}}"])
        files = {f"eu/{name}": text for name, text in shapes.listed_applications(10).items()}
        self.commit(files | {"prod/kustomization.yaml": "resources: [../eu]\n" + patches})
        self.replace("eu/kustomization.yaml", "resources:", "namePrefix: eu-\nresources:")
        self.commit()
        self.replace("prod/kustomization.yaml", "8080", "9090")
        found = [(finding["rule"], finding["file"]) for finding in self.report()["findings"]]
        self.assertEqual(found, [("kubernetes/service-target-port", "eu/apps/app7/service.yaml")])


class WhatIsJudged(Scratch):
    def test_renamed_folder_has_only_its_paths_judged(self):
        self.commit({f"apps/{name}": text for name, text in shapes.environments(10, ["app0"]).items()})
        self.git("mv", "apps", "services")
        report = self.report()
        self.assertEqual(report["findings"], [])
        self.assertLess(report["stats"]["instances_checked"], 100)  # judging everything takes 186

    def test_new_overlay_leaves_the_patches_of_the_others_alone(self):
        self.commit(shapes.environments(20, ["app0"]))
        self.write({"envs/new/kustomization.yaml": "resources: [../../base/app0]\n"})
        self.assertLess(self.report()["stats"]["instances_checked"], 100)  # with the patches, 192


class ManyNames(Scratch):
    """Past a few dozen, old names are looked up in an index of the files."""

    def test_names_are_found_after_an_escape_and_in_utf16(self):
        change = shapes.renames_in_many_files(40)
        note = "apiVersion: example.org/v1\nkind: Note\nmetadata: {{name: {}}}\nspec: {{text: {}}}\n"
        notes = {
            "a.yaml": note.format("a", '"see\\napp9-config"'),
            "b.yaml": note.format("b", "see app8-config").encode("utf-16"),
        }
        self.commit(change.base | notes)
        self.replace("kustomization.yaml", "resources:\n", "resources:\n  - a.yaml\n  - b.yaml\n")
        self.commit()
        self.write({name: text for name, text in change.head.items() if name != "kustomization.yaml"})
        self.assertEqual([guess["file"] for guess in self.report()["guesses"]], sorted(notes))


def add_test(shape):
    setattr(Growth, f"test_{shape.make.__name__}", lambda self: self.assert_linear(shape))


for each in shapes.SHAPES:
    if each.make in USUAL or (LONG and each.make not in NOT_LINEAR):
        add_test(each)
