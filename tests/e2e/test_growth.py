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
# One for each index that keeps the work linear.
USUAL = {
    shapes.folders_with_the_same_names,
    shapes.variable_that_overlays_patch,
    shapes.patches_and_images_in_one_overlay,
    shapes.values_files_of_a_chart,
}
IN_LONG_RUNS = {
    shapes.name_that_overlays_patch,
    shapes.jobs_that_extend_one_template,
    shapes.moved_applications,
    shapes.port_under_overlays,
    shapes.ports_in_one_file,
    shapes.services_that_share_an_anchor,
}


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


def add_test(shape):
    setattr(Growth, f"test_{shape.make.__name__}", lambda self: self.assert_linear(shape))


for each in shapes.SHAPES:
    if each.make in USUAL or (LONG and each.make in IN_LONG_RUNS):
        add_test(each)
