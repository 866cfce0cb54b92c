"""docs/knockon.schema.json says what the loader takes. A failure names the key or the value that it lacks.

Asked for a key or a value that it does not know, the loader lists those that it does. These tests ask that at every
position of SAMPLE, so a new mapping of the language needs an example there.
"""

import copy
import json
import re

import jsonschema
import yaml
from casefile import all_cases
from harness import ROOT, Scratch

SCHEMA = json.loads((ROOT / "docs" / "knockon.schema.json").read_text())
# A link needs `to` unless it has a path, and a bound needs `of` unless it has an invariant.
CONDITIONAL = {"links": ["to"], "constraints": ["of"]}
UNKNOWN = "zzzzzzzzzzzzzzzzzzzz"
SAMPLE = yaml.safe_load("""
packs: [common]
readers: [{files: '*.conf', syntax: yaml}]
templates: [{pattern: '@@'}]
folders: {quiet: [samples]}
provided: [{names: Pool/<name>, by: Pool}]
severity: {fits: warning}
references: [{kind: Exporter, field: auth, to: Secret}]
types:
  Pool: {key: name, attributes: {name: {}, file: {}}, places: [{at: ., set: {file: a}, paths: {name: id}}]}
  Label: {in: Pool, attributes: {key: {}, value: {}}, set: {key: a}, paths: {value: .}}
  Any:
    attributes: {name: {}, library: {}, use: {}, op: {}, path: {}, from: {}, value: {}, fieldPath: {}, create: {},
                 delimiter: {}, index: {}}
extend:
  Pool: {attributes: {size: {type: integer}}, places: [{at: pool}]}
definitions:
  Pool: {isIdle(): self.size = 0}
links:
  twin: {from: Pool, to: Pool, match: {name: name}, agree: {file: file}, unresolved: {new: warning}, as: twin}
  near: {from: Pool, to: Pool, match: {name: name}, here: {habit: 3}}
  alike: {from: Pool, to: Pool, select: {terms: Label, labels: Label}}
  file: {from: Pool, path: {attribute: file}, as: source}
  inner: {from: Pool, to: Pool, within: self.twin, pointer: {attribute: file}}
  chart:
    from: Any
    to: Any
    match: {name: name}
    package:
      role: read
      layout: {manifest: m, defaults: d, templates: t, parts: p, data: D, shared: s, loader: L, source: self,
               overrides: self,
               types: {root: Any, part: Any, values: Any, key: Any, template: Any, read: Any, call: Any, define: Any}}
things: [{type: Pool, kind: pool, name: name, aliases: {p: pool}, valid: [{pattern: a, expected: b}]}]
units:
  layers:
    root: Any
    verbatim: {Any: 'true'}
    late: {Any: 'true'}
    filter: {only: name}
    build:
      documents: Any
      selectByTerms: {name: labels}
      mergeKeys: {ports: port}
      steps:
        - {gather: self, files: self.enclosing(File)}
        - {generate: self, fields: {a: name}, entries: self, into: data, key: name, value: value}
        - {patch: self, targets: self, fragments: self, operations: self}
        - {transform: true}
        - {write: self, fields: [{at: a, value: value}]}
        - {copy: self, copies: self, source: self, destinations: self, select: self, reject: self, paths: self}
        - {substitute: self, pattern: a, key: name}
        - {obscure: self}
  pool: {root: Pool, sets: {Pool.file: name}, prefixes: {Pool.name: name}, suffixes: {Pool.name: name}}
constraints:
  fits:
    context: Pool
    inv: self.size <= self.twin.size
    leaders: [self.twin.size]
    followers: [self.size]
    bounds: [{of: size, min: 1, reason: none is too few}]
""")


class EditorYaml(yaml.SafeLoader):
    """Editors read YAML 1.2, where `off` is a string."""


EditorYaml.add_constructor(
    "tag:yaml.org,2002:bool", lambda _, node: {"true": True, "false": False}.get(node.value, node.value)
)


def resolved(schema):
    """The schema behind a `$ref`, or that of a list's item where one item may stand for the list."""
    if "anyOf" in schema:
        return resolved(schema["anyOf"][-1])
    if "$ref" not in schema:
        return schema
    target = SCHEMA
    for step in schema["$ref"].split("/")[1:]:
        target = target[step]
    return resolved(target)


def mappings(value, schema, path=()):
    """The path and the schema of each mapping in the sample."""
    schema = resolved(schema)
    if isinstance(value, dict) and "oneOf" in schema:
        (schema,) = (choice for choice in map(resolved, schema["oneOf"]) if choice["required"][0] in value)
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from mappings(item, schema, (*path, index))
    elif isinstance(value, dict):
        yield path, schema
        for key, child in value.items():
            inner = schema["properties"][key] if "properties" in schema else schema["additionalProperties"]
            yield from mappings(child, inner, (*path, key))


def records():
    """One example of each mapping whose keys are fixed."""
    return {id(schema): (path, schema) for path, schema in mappings(SAMPLE, SCHEMA) if "properties" in schema}.values()


def sample_at(path):
    sample = mapping = copy.deepcopy(SAMPLE)
    for step in path:
        mapping = mapping[step]
    return sample, mapping


def choices_in(error):
    found = re.search(f"unknown \\w+ '{UNKNOWN}'; expected one of: (.*)", error)
    return set(found[1].split()) if found else None


def choices_of(schema):
    if schema.get("type") == "boolean":
        return {"true", "false"}
    return set(schema["enum"]) - {None} if "enum" in schema else None


class Schema(Scratch):
    def complaint(self, rules):
        (self.repo / "rules.json").write_text(json.dumps(rules, indent=1))
        return self.knockon("rules", "--config", "rules.json", status=None).stderr.decode()

    def complaint_with(self, path, key):
        sample, mapping = sample_at(path)
        mapping[key] = UNKNOWN
        return self.complaint(sample)

    def test_both_take_the_sample(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        jsonschema.validate(SAMPLE, SCHEMA)
        self.assertEqual(self.complaint(SAMPLE), "")

    def test_the_sample_shows_every_mapping(self):
        self.assertEqual(len(records()), json.dumps(SCHEMA).count('"properties": {'))

    def test_same_keys(self):
        for path, schema in records():
            with self.subTest(path):
                self.assertEqual(choices_in(self.complaint_with(path, UNKNOWN)), set(schema["properties"]))
                self.assertIs(schema["additionalProperties"], False)

    def test_same_values(self):
        """The pack names have a test of their own."""
        for path, schema in records():
            for key in sorted(set(schema["properties"]) - {"version", "packs", "requires"}):
                inner = resolved(schema["properties"][key])
                with self.subTest((*path, key)):
                    complaint = self.complaint_with(path, key)
                    self.assertEqual(choices_in(complaint), choices_of(inner))
                    takes_only_mappings = inner.get("type") in ("object", ["object", "null"])
                    self.assertEqual("expected a mapping" in complaint, takes_only_mappings, complaint)

    def test_same_required_keys(self):
        for path, schema in records():
            for key in sample_at(path)[1]:
                sample, mapping = sample_at(path)
                del mapping[key]
                with self.subTest((*path, key)):
                    is_needed = bool(re.search(f"'{key}' is missing|a step needs one of", self.complaint(sample)))
                    self.assertEqual(
                        is_needed, key in [*schema.get("required", []), *CONDITIONAL.get(path[0] if path else "", [])]
                    )

    def test_same_packs(self):
        packs = {path.name.removesuffix(".yaml") for path in (ROOT / "rules").iterdir()}
        self.assertEqual(set(SCHEMA["definitions"]["pack"]["enum"]), packs)

    def test_rule_files_that_load_are_valid(self):
        texts = [path.read_text() for path in (*ROOT.glob("rules/**/*.yaml"), *ROOT.glob("fixtures/*/.knockon.yaml"))]
        texts += [case.trees["head"][".knockon.yaml"] for case in all_cases() if is_loaded(case)]
        validator = jsonschema.Draft7Validator(SCHEMA)
        for text in texts:
            rules = yaml.load(text, EditorYaml) or {}
            rules.pop("expansions", None)  # only packs have these
            rules.pop("joins", None)
            for thing in rules.get("things") or []:
                thing.pop("unused", None)
            self.assertEqual([error.message for error in validator.iter_errors(rules)], [])


def is_loaded(case):
    return ".knockon.yaml" in case.trees["head"] and not case.fields.get("refuses")
