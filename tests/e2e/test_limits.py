"""Past a limit the answer is a refusal that names it, within 2 GiB. Large real files stay well inside."""

import json
import os
import resource
import unittest

from harness import SANITIZED, write_files
from test_changes import POD, SHOP, Shop

MIB = 1 << 20
FOLDERS = ("--from", "../base", "--to", ".")
BOX = """\
packs: []
types:
  Box:
    where: self.kind = 'Box'
    key: name
    attributes: {name: {}, text: {}, size: {type: integer}}
  Item: {in: Box, at: 'items[]', attributes: {text: {path: .}, size: {path: ., type: integer}}}
"""


def cap_memory():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2048 * MIB, 2048 * MIB))


def rules_with(invariant, context="Box"):
    return BOX + f"constraints:\n  fits:\n    context: {context}\n    inv: {json.dumps(invariant)}\n"


def box(**fields):
    return json.dumps({"kind": "Box", "name": "a"} | fields)


class Capped(Shop):
    def setUp(self):
        super().setUp()
        write_files(self.home / "base", {"keep.yaml": "{}"})

    def assert_stops(self, files, *expected, arguments=FOLDERS):
        self.write(files)
        message = self.knockon("check", "--jobs", "2", *arguments, status=2, preexec_fn=cap_memory).stderr.decode()
        for text in expected:
            self.assertIn(text, message)


class Files(Capped):
    def test_size_on_disk_in_git_and_in_a_diff(self):
        self.commit()
        expected = "big.yaml: larger than the limit of 32 MiB"
        self.assert_stops({"big.yaml": "#" * 32 * MIB + "\n"}, expected)
        self.git("add", "-A")
        write_files(self.home, {"big.diff": self.diff("--cached")})
        (self.repo / "big.yaml").unlink()
        self.assert_stops({}, expected, arguments=["--staged"])
        self.assert_stops({}, expected, arguments=["--diff", "../big.diff"])

    def test_untouched_file_past_a_limit_is_only_listed(self):
        self.commit(SHOP | {"deep.yaml": POD + "deep: " + "[" * 201 + "]" * 201})
        self.change_port()
        for report in (self.assert_edit(), self.report("--all")):
            self.assertIn("limit of 200 levels", report["skipped"][0]["reason"])

    def test_size_of_a_diff(self):
        self.commit({"huge.diff": ""})
        os.truncate(self.repo / "huge.diff", 256 * MIB + 1)
        self.assert_stops({}, "huge.diff: larger than the limit of 256 MiB", arguments=["--diff", "huge.diff"])

    def test_diff_that_copies_a_large_file_many_times(self):
        self.commit({"a.yaml": "a: 1\n" + "#" * 8 * MIB})
        copy = "diff --git a/a.yaml b/{0}.yaml\ncopy from a.yaml\ncopy to {0}.yaml\n@@ -1 +1 @@\n-a: 1\n+a: 2\n"
        diff = "".join(copy.format(number) for number in range(1000))
        self.assert_stops({"copies.diff": diff}, "limit of 256 MiB in all", arguments=["--diff", "copies.diff"])

    def test_nesting(self):
        chain = "".join(f"- &a{n + 1} {'[' * 150}*a{n}{']' * 150}\n" for n in range(100))
        for text in ("[" * MIB, "{a: " * MIB, "- " * MIB, "- &a0 x\n" + chain):
            self.assert_stops({"deep.yaml": text}, "deep.yaml: line", "nested deeper than the limit of 200 levels")

    def test_values(self):
        self.assert_stops({"many.yaml": "[" + "1," * 4_000_001 + "]"}, "many.yaml", "limit of 4000000 values")

    def test_directives(self):
        text = "".join(f"%TAG !a{n}! x\n" for n in range(100_000)) + "---\n"
        self.assert_stops({"tags.yaml": text}, "tags.yaml: line 1001", "limit of 1000 %TAG directives")

    def test_alias_expansion(self):
        lists = "".join(f"- &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(30))
        merges = "".join(f"- &a{n + 1} {{<<: [*a{n}, *a{n}]}}\n" for n in range(60))
        for text in ("- &a0 x\n" + lists, "- &a0 {}\n" + merges, f"- &a {'x' * MIB}\n" + "- *a\n" * 100_000):
            self.assert_stops({"laughs.yaml": text}, "laughs.yaml: line", "aliases expand past the limit of 1000000")

    def test_entities(self):
        self.assert_stops({".knockon.yaml": BOX, "box.yaml": box(items=[1] * 1_000_001)}, "Item", "limit of 1000000 ")

    def test_inclusions(self):
        files = {f"{n}/kustomization.yaml": f"resources: [../{n + 1}, ../{n + 2}]\n" for n in range(60)}
        files |= {f"{n}/kustomization.yaml": "resources: [../app/pod.yaml, ../app/service.yaml]\n" for n in (60, 61)}
        self.assert_stops(files | SHOP, ".yaml: included more often than the limit of 10000 times")

    def error_within(self, mebibytes):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB, mebibytes * MIB))

        return self.knockon("check", "--jobs", "1", *FOLDERS, status=2, preexec_fn=cap).stderr.decode()

    @unittest.skipIf(SANITIZED, "the sanitizers need far more address space")
    def test_memory(self):
        self.write({"base/kustomization.yaml": "resources: [pods.yaml]\n"})
        self.write({"base/pods.yaml": "---\n".join(POD.replace("cart", f"cart{n}") for n in range(300))})
        layer = "resources: [../base]\ncommonLabels: {{tenant: t{}}}\n"
        self.write({f"t{n}/kustomization.yaml": layer.format(n) for n in range(300)})
        self.assertRegex(self.error_within(300), r"t\d+/kustomization.yaml: checking passes the limit of 120 MiB")

    @unittest.skipIf(SANITIZED, "the sanitizers need far more address space")
    def test_address_space(self):
        self.write({"many.yaml": "[" + "1," * 3_000_000 + "]"})
        self.assertIn("out of memory at this process's limit of 100 MiB (ulimit -v)", self.error_within(100))

    def test_depth_of_inclusions(self):
        files = {f"{n}/kustomization.yaml": f"resources: [../{n + 1}]\n" for n in range(250)}
        self.assert_stops(files | SHOP, "kustomization.yaml: included deeper than the limit of 200 levels")


class Rules(Capped):
    def assert_rule_stops(self, invariant, data, *expected):
        self.assert_stops({".knockon.yaml": rules_with(invariant), "box.yaml": data}, *expected)

    def test_expression_depth(self):
        many = 50_000
        for invariant in (
            "(" * many + "true" + ")" * many,
            "not " * many + "true",
            "true" + " and true" * many,
            "true" + " implies true" * many,
            "self.size" + ".abs()" * many + " > 0",
            "let x = 1 in " * many + "true",
        ):
            self.assert_rule_stops(invariant, box(), ".knockon.yaml:11:", "limit of 200")

    def test_navigations_in_an_expression(self):
        step = "if true then b{0}.nested(Item).enclosing(Box) else b{0}.enclosing(File).nested(Box) endif"
        lets = "".join(f"let b{n + 1} = {step.format(n)} in " for n in range(30))
        invariant = f"let b0 = Box.allInstances()->collect(b | b) in {lets} b30->notEmpty()"
        self.assert_rule_stops(invariant, box(), ".knockon.yaml:11:", "limit of 1000 ways")

    def test_steps(self):
        items = "self.nested(Item)"
        doubled = "".join(f"let s{n + 1} = s{n} + s{n} in " for n in range(60))
        for invariant in (
            f"{items}->forAll(a | {items}->forAll(b | {items}->forAll(c | c.size > 0)))",
            f"{items}->collect(a | {items}->collect(b | {items}))->notEmpty()",
            f"let s0 = self.name in {doubled} s60.size() > 0",
        ):
            self.assert_rule_stops(
                invariant, box(items=[1] * 2000), "rule fits, at box.yaml", "limit of 20000000 steps"
            )

    def test_instances(self):
        rules = rules_with("self.size > 0", "Item")
        files = {f"{name}.yaml": box(name=name, items=[1] * 500_001) for name in "ab"}
        self.assert_stops(files | {".knockon.yaml": rules}, "rule fits: more instances than the limit of 1000000")

    def test_backtracking_in_one_search_and_in_many(self):
        invariant = "self.nested(Item)->forAll(i | not i.text.matches('(a+)+[bc]'))"
        for items in (["a" * 60], ["a" * 20] * 100_000):
            self.assert_rule_stops(invariant, box(items=items), "rule fits", "backtracks past the limit of 10000000")

    def test_backtracking_in_a_place(self):
        rules = BOX + "  Part: {in: Item, pattern: '^(a+)+[bc]'}\n"
        files = {".knockon.yaml": rules, "box.yaml": box(items=["a" * 20] * 100_000)}
        self.assert_stops(files, "box.yaml: while looking for Part", "backtracks past the limit of 10000000")

    def test_overflow_is_never_silent(self):
        for invariant, data in (
            ("self.size + 1 > 0", box(size=2**63 - 1)),
            ("self.size * self.size > 0", box(size=2**32)),
            ("self.size > 0", box(size=2**64 + 1)),
            ("self.nested(Item).size->sum() > 0", box(items=[2**62] * 2)),
            ("Set{1, 2}->includes(self.size)", box(size=2**64 + 1)),
            ("self.nested(Item).size->includes(1)", box(items=[2**64 + 1])),
            ("self.nested(Item)->isUnique(i | i.size)", box(items=[2**64, 2**65])),
        ):
            self.assert_rule_stops(invariant, data, "rule fits, at box.yaml: a number passes the limit of 64 bits")
        self.assert_rule_stops(f"self.size < {2**64}", box(), ".knockon.yaml:11:")

    def test_overflow_in_a_link(self):
        rules = BOX + "links:\n  sized: {from: Item, to: Box, match: {size: size}}\n"
        self.assert_stops({".knockon.yaml": rules, "box.yaml": box(size=2**64, items=[2**65])}, "limit of 64 bits")

    def test_instance_too_large_to_encode_is_undecided(self):
        items = "self.nested(Item)"
        rules = rules_with(f"{items}->forAll(a | {items}->forAll(b | a.size + b.size <= self.size))")
        rules += f"    leaders: [self.size]\n    followers: [{items}]\n"
        self.commit({".knockon.yaml": rules, "box.yaml": box(size=9, items=[2] * 600)})
        self.replace("box.yaml", '"size": 9', '"size": 3')
        report = self.report("--timeout", "60", preexec_fn=cap_memory)
        self.assertEqual((report["verdict"], report["edits"]), ("undecided", []))

    def test_solver_time_out_is_undecided(self):
        # No sum of two positive cubes is a cube, which the solver cannot prove.
        rules = """\
types:
  Cubes:
    key: name
    attributes: {name: {}, add: {type: integer}, x: &n {type: integer, min: 1}, y: *n, z: *n}
constraints:
  sum:
    context: Cubes
    inv: self.x * self.x * self.x + self.y * self.y * self.y + self.add = self.z * self.z * self.z
    leaders: [self.add]
    followers: [self.x, self.y, self.z]
"""
        self.commit({".knockon.yaml": rules, "cubes.yaml": "{name: a, x: 1, y: 1, z: 2, add: 6}\n"})
        self.replace("cubes.yaml", "add: 6", "add: 0")
        report = self.report("--timeout", "1")
        self.assertEqual((report["verdict"], report["edits"]), ("undecided", []))


class LargeButReal(Capped):
    def test_api_description_of_three_megabytes(self):
        def schema(n):
            link = {"$ref": f"#/components/schemas/Thing{n // 2}"}
            return {"description": "What it is for. " * 30, "properties": {"id": {"type": "string"}, "parent": link}}

        schemas = {f"Thing{n}": schema(n) for n in range(6000)}
        text = json.dumps({"openapi": "3.0.3", "paths": {}, "components": {"schemas": schemas}})
        self.assertGreater(len(text), 3 * MIB)
        self.commit({"api.json": text})
        self.replace("api.json", '"Thing77"', '"Widget"')
        self.knockon("fix", "--jobs", "2", preexec_fn=cap_memory)
        renamed = text.replace('Thing77"', 'Widget"')
        self.assertTrue((self.repo / "api.json").read_text() == renamed)

    def test_bundle_of_custom_resource_definitions(self):
        def properties(depth):
            pad = "  " * (30 - depth)
            field = f"{pad}  description: |-\n{pad}    See https://example.com/docs for more.\n"
            inner = properties(depth - 1) if depth else ""
            return "".join(f"{pad}field{n}:\n{field}" for n in range(30)) + inner.replace(
                f"{pad}  field0", f"{pad}  first"
            )

        definition = (
            "apiVersion: apiextensions.k8s.io/v1\nkind: CustomResourceDefinition\nmetadata: {name: a%d}\nspec:\n"
        )
        bundle = "".join(definition % n + properties(25) + "---\n" for n in range(60))
        self.assertGreater(len(bundle), 6 * MIB)
        self.commit(SHOP | {"app/pod.yaml": bundle + POD})
        self.change_port()
        self.assertEqual(self.assert_edit("--jobs", "2", preexec_fn=cap_memory)["skipped"], [])
