"""What an expression needs is freed as it goes, and a key that is only tested costs nothing on a long list."""

import json
import resource

from harness import SANITIZED, write_files
from test_changes import Shop

PAIRS = json.dumps([[f"left-{number}", f"right-{number}"] for number in range(50_000)])


def cap_memory():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))


class Memory(Shop):
    def assert_is_found(self, where, data, others):
        rules = {
            "packs": [],
            "types": others | {"Data": {"where": where}},
            "constraints": {"found": {"context": "Data", "inv": "false", "severity": "warning"}},
        }
        write_files(self.home / "base", {"keep.yaml": "{}"})
        self.write({".knockon.yaml": json.dumps(rules), "data.json": data})
        arguments = ("--jobs", "1", "--format", "json", "--from", "../base", "--to", ".")
        report = json.loads(self.knockon("check", *arguments, preexec_fn=cap_memory).stdout)
        self.assertEqual([(found["rule"], found["file"]) for found in report["findings"]], [("found", "data.json")])

    def test_a_key_of_a_long_list_is_tested_without_its_items(self):
        others = {f"T{n}": {"where": f"self.a{n} <> null and self.b.c.startsWith('x')"} for n in range(200)}
        self.assert_is_found("self->size() = 50000", PAIRS, others)

    def test_the_body_of_an_iteration_is_freed_after_each_item(self):
        where = "self.rows <> null and self.rows->forAll(row | self.rows->size() = 2500)"
        self.assert_is_found(where, json.dumps({"rows": [1] * 2500}), {})
