"""However the packs grow, a rule file that was written against the first release loads and means the same."""

import json
import re
from collections import Counter

from harness import ROOT, Scratch
from pack_types import pack_files

ROWS = re.findall(r'\{"([\w-]*)",\s+"(\w+)",((?:\s+"[^"]*")+)\}', (ROOT / "checker/language/released.c").read_text())
RELEASED = {(pack, name): members.replace('"', "").split() for pack, name, members in ROWS}


def member_names():
    """Every name that some pack gives to an attribute or a link."""
    names = {"archived"}
    for _, rules in pack_files():
        for definition in (*rules.get("types", {}).values(), *rules.get("extend", {}).values()):
            names |= set(definition.get("attributes", {}))
        for link in rules.get("links", {}).values():
            names |= {link[key] for key in ("as", "inverse") if key in link}
    return names


def qualified(pack, name):
    return f"{pack}::{name}" if pack else name


class Names(Scratch):
    def load(self, rules, status=0):
        (self.home / "rules.yaml").write_text(json.dumps(rules, indent=1))
        return self.knockon("rules", "--config", "../rules.yaml", status=status)

    def test_released_types_and_members_are_all_there(self):
        self.assertEqual(len(RELEASED), 97)
        constraints = {
            f"{pack}-{name}": {
                "context": qualified(pack, name),
                "inv": " and ".join(["true", *(f"self._'{member}'->size() >= 0" for member in members)]),
            }
            for (pack, name), members in RELEASED.items()
        }
        self.load({"constraints": constraints})

    def test_bare_name_keeps_its_released_type(self):
        uses = Counter(name for _, name in RELEASED)
        sole = [(pack, name) for pack, name in RELEASED if pack and uses[name] == 1]
        extend = {name: {"attributes": {"mine": {"type": "boolean"}}} for _, name in sole}
        constraints = {name: {"context": qualified(pack, name), "inv": "self.mine"} for pack, name in sole}
        self.load({"extend": extend, "constraints": constraints})

    def test_name_that_two_released_packs_have_is_refused(self):
        outcome = self.load({"constraints": {"c": {"context": "Path", "inv": "true"}}}, status=2)
        self.assertIn(b"write 'compose::Path' or 'kustomize::Path'", outcome.stderr)

    def test_own_attribute_hides_a_newer_member_from_nobody_else(self):
        extend, constraints = {}, {}
        names = member_names()
        for (pack, name), members in RELEASED.items():
            fresh = sorted(names - set(members))
            if pack:
                extend[qualified(pack, name)] = {"attributes": {new: {"type": "duration"} for new in fresh}}
                for number, new in enumerate(fresh):
                    rule = {"context": qualified(pack, name), "inv": f"self._'{new}' + self._'{new}' > '1s'"}
                    constraints[f"{pack}-{name}-{number}"] = rule
        self.load({"extend": extend, "constraints": constraints})

    def test_own_link_hides_a_newer_member(self):
        self.load(
            {
                "types": {"Note": {"attributes": {"file": {}}}},
                "links": {"note-file": {"from": "Note", "path": "file", "inverse": "archived"}},
                "constraints": {"c": {"context": "File", "inv": "self.archived->forAll(n | n.file <> '')"}},
            }
        )

    def test_bare_member_passes_over_a_newer_namesake(self):
        """File has `archived` too, and is the inner of the two."""
        note = {"attributes": {"archived": {"type": "integer"}}}
        rule = {"context": "Note", "inv": "File.allInstances()->exists(archived > 1)"}
        self.load({"types": {"Note": note}, "constraints": {"c": rule}})

    def test_released_member_cannot_be_defined_again(self):
        outcome = self.load({"extend": {"Resource": {"attributes": {"namespace": {}}}}}, status=2)
        self.assertIn(b"Resource already has this attribute", outcome.stderr)

    def test_own_type_hides_a_packs_and_matches(self):
        names = sorted({name for _, rules in pack_files() for name in rules.get("types", {})})
        types = {
            name: {"where": f"self.kind = '{name}'", "attributes": {"size": {"type": "integer"}}} for name in names
        }
        constraints = {name: {"context": name, "inv": "self.size < 2"} for name in names}
        self.commit({".knockon.yaml": json.dumps({"types": types, "constraints": constraints}, indent=1)})
        self.write({"things.yaml": "---\n".join(f"kind: {name}\nsize: 2\n" for name in names)})
        self.assertEqual([finding["rule"] for finding in self.report()["findings"]], names)

    def test_own_rule_keeps_an_id_that_a_pack_has(self):
        outcome = self.load({"constraints": {"kubernetes/secret-ref": {"context": "File", "inv": "true"}}})
        self.assertRegex(outcome.stdout, rb"(?m)^kubernetes/secret-ref +error$")
        self.assertRegex(outcome.stdout, rb"(?m)^kubernetes/secret-ref-builtin +error +A pod")


class DoubtfulNames(Scratch):
    RULES = """\
types:
  Exporter: {where: self.kind = 'Exporter', attributes: {auth: {}}}
links:
  auth: {from: Exporter, to: Secret, match: {auth: name}}
"""
    WARNING = r"\.knockon\.yaml:4: 'Secret' means actions::Secret here, not .*kubernetes::Resource whose kind is Secret"

    def test_told_while_the_rule_file_is_written(self):
        self.commit()
        self.write({".knockon.yaml": self.RULES})
        self.assertRegex(self.knockon("check").stderr.decode(), self.WARNING)
        self.commit()
        self.write({"exporter.yaml": "kind: Exporter\n"})
        self.assertEqual(self.knockon("check").stderr, b"")
        self.assertRegex(self.knockon("rules").stderr.decode(), self.WARNING)

    def test_not_told_when_the_file_names_the_pack(self):
        for rules in (self.RULES.replace("Secret", "'actions::Secret'"), self.RULES + "requires: actions\n"):
            self.commit({".knockon.yaml": rules})
            self.assertNotIn(b"means", self.knockon("rules").stderr)
