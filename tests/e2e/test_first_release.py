"""What scripts and rule files may rely on since the first release. test_names.py covers the clashes of names."""

import json
import re
from typing import Any

import yaml
from harness import ROOT, write_files
from test_demo import Shop
from test_schema import SCHEMA

RECORD = yaml.safe_load((ROOT / "tests/golden/first-release.yaml").read_text())


def field_paths(value: Any, path: str = "") -> set[str]:
    if isinstance(value, list):
        return {found for item in value for found in field_paths(item, path)}
    if isinstance(value, dict):
        return {found for key in value for found in (path + key, *field_paths(value[key], f"{path}{key}."))}
    return set()


def probe(expected: str) -> dict[str, str]:
    """A constraint that every entity of the type breaks, with a message in the form of `expected`."""
    context, _, *members = expected.split(" | ")
    parts = [re.match(r"(\w+)([=#])", member).groups() for member in members]
    shown = [f"{name}{sign}{{self._'{name}'{'->size()' if sign == '#' else ''}}}" for name, sign in parts]
    return {"context": context, "inv": "false", "severity": "warning", "message": " | ".join([context, "@", *shown])}


class FirstRelease(Shop):
    def assert_kept(self, section: str, present: Any) -> None:
        self.assertEqual(set(RECORD[section].split()) - set(present), set())

    def test_rule_ids(self) -> None:
        self.assert_kept("rules", re.findall(r"(?m)^\S+", self.knockon("rules").stdout.decode()))

    def test_options(self) -> None:
        for command in ("check", "fix", "impact", "rules", "init"):
            shown = self.knockon(command, "--help").stdout.decode()
            self.assert_kept(f"options of {command}", re.findall(r"(?m)^  (-\S+)", shown))

    def test_json_fields(self) -> None:
        impact = self.knockon("impact", "cart/deployment.yaml:21", "--format=json").stdout
        self.assert_kept("fields of impact", field_paths(json.loads(impact)))
        self.move_port()
        self.replace("cart/deployment.yaml", "256Mi", "1Gi")
        self.write({"broken.yaml": "a: {% if b %}\n"})
        self.assert_kept("fields of check", field_paths(self.report()))

    def test_keys_of_rule_files(self) -> None:
        """test_schema.py holds that the loader takes every key of the schema."""
        self.assert_kept("keys", re.findall(r"properties\.([\w-]+)", " ".join(field_paths(SCHEMA))))

    def test_what_pipelines_name(self) -> None:
        self.assert_kept("paths", (str(path.relative_to(ROOT)) for path in (ROOT / "ci").rglob("*")))
        self.assert_kept("action", field_paths(yaml.safe_load((ROOT / "ci/github/action.yml").read_text())))
        hooks = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
        self.assert_kept("hooks", (hook["id"] for hook in hooks))

    def test_types_match_what_they_matched(self) -> None:
        (self.home / "empty").mkdir()
        for number, scene in enumerate(RECORD["scenes"]):
            write_files(self.home / str(number), scene["files"])
            constraints = {f"probe-{index}": probe(expected) for index, expected in enumerate(scene["finds"])}
            self.write({"probes.json": json.dumps({"constraints": constraints}, indent=1)})
            findings = self.report("--from=../empty", f"--to=../{number}", "--config=probes.json")["findings"]
            found = [each["message"].replace("@", f"{each['file']}:{each['line']}", 1) for each in findings]
            for expected in scene["finds"]:
                with self.subTest(expected):
                    self.assertIn(expected, found)
