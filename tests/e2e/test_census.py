"""`knockon rules` counts what the user's rules match, and each natural way to match nothing explains itself."""

import re

from harness import Scratch

FILES = {
    "config/pools.yaml": "kind: Pool\nname: main\nid: p1\nsize: 10\nmemory: 512Mi\n",
    "config/clients.yaml": (
        "kind: Client\nname: web\npool: main\nconnections: 4\nscript: bin/run.sh\n---\n"
        "kind: Client\nname: batch\npool: gone\nconnections: 2\n"
    ),
    "bin/run.sh": "true\n",
    "deploy/prod/exporter.yml": (
        "apiVersion: example.org/v1\nkind: Exporter\n"
        "metadata:\n  labels: {app.kubernetes.io/name: nightly, name: deeper}\n  name: nightly\n"
        "spec:\n  replicas: 2\n  sinks:\n    - auth: db-login\n  routes: {main: {port: 80}}\n"
    ),
    "deploy/prod/secret.yaml": "apiVersion: v1\nkind: Secret\nmetadata: {name: db-login}\nstringData: {key: hunter2}\n",
    "queues.yaml": "queues:\n  - {kind: Queue, name: mail}\n",
    "chart/cache.yaml": "kind: Cache\nname: {{ .Values.name }}\n",
    "testdata/probe.yaml": "kind: Probe\n",
    "hosts.conf": "a: b\n",
}
TYPES = """
types:
  Pool: {where: self.kind = 'Pool', key: name, attributes: {name: {}, id: {}, size: {type: integer}}}
  Client:
    where: self.kind = 'Client'
    attributes: {name: {}, poolName: {path: pool}, script: {}, connections: {type: integer}}
"""
WORKING = (
    TYPES
    + """
references:
  - {kind: Exporter, field: 'spec.sinks[].auth', to: Secret}
links:
  client-pool: {from: Client, to: Pool, match: {poolName: name}, as: pool}
constraints:
  fits: {context: Client, inv: self.connections <= self.pool.size}
  grows: {context: Pool, inv: self.size >= self.size@pre}
"""
)


def a_type(definition):
    return f"types:\n  T: {{{definition}}}"


def an_attribute(definition):
    return a_type(f"where: self.kind = 'Exporter', attributes: {{{definition}}}")


def a_link(definition):
    return f"{TYPES}links:\n  l: {{from: Client, {definition}}}"


def a_reference(kind="Exporter", field="spec.sinks[].auth", to="Secret"):
    return f"references:\n  - {{kind: {kind}, field: '{field}', to: {to}}}"


def an_extension(definition):
    return f"extend:\n  kubernetes::Reference: {{in: 'kubernetes::Resource', {definition}}}"


# Each rule file, and what its warnings must say.
MISSES = {
    "kind_in_lower_case": (a_type("where: self.kind = 'pool'"), "kind is never 'pool'; did you mean 'Pool'?"),
    "second_clause": (a_type("where: self.kind = 'Pool' and self.name = 'mian'"), "did you mean 'main'?"),
    "key_in_where": (a_type("where: self.Kind = 'Pool'"), "no key 'Kind' there; did you mean 'kind'?"),
    "unequal_to_absent": (a_type("where: self.tier <> 'test'"), "there is no key 'tier'"),
    "where_about_the_document": (
        a_type("where: self.kind = 'Exporter', at: 'spec.sinks[]'"),
        "'where' is tested on what 'at' finds",
    ),
    "entities_in_a_list": (a_type("where: self.kind = 'Queue'"), "add \"at: 'queues[]'\""),
    "kind_only_in_a_template": (a_type("where: self.kind = 'Cache'"), "chart/cache.yaml is skipped"),
    "excluded": ("exclude: queues.yaml\n" + a_type("files: queues.yaml"), "queues.yaml is skipped"),
    "list_without_brackets": (a_type("at: spec.sinks.auth"), "it meets a list; did you mean 'spec.sinks[].auth'?"),
    "star_for_a_list": (a_type("at: spec.sinks.*"), "did you mean 'spec.sinks[]'?"),
    "brackets_for_a_mapping": (a_type("at: 'spec.routes[].port'"), "did you mean 'spec.routes.*.port'?"),
    "json_path": (a_type("at: $.spec.sinks"), "nothing in front"),
    "json_pointer": (a_type("at: /spec/sinks"), "keys with dots between them"),
    "path_starts_too_low": (a_type("at: 'sinks[]'"), "did you mean 'spec.sinks[]'?"),
    "glob_of_other_ending": (a_type("files: exporter.yaml"), "did you mean 'exporter.{yaml,yml}'?"),
    "glob_not_from_the_root": (a_type("files: prod/*.yaml"), "did you mean '**/prod/*.yaml'?"),
    "glob_of_one_level": (a_type("files: deploy/*.yaml"), "did you mean 'deploy/**/*.yaml'?"),
    "glob_is_a_folder": (a_type("files: config/"), "did you mean 'config/**'?"),
    "file_of_no_reader": (a_type("files: hosts.conf"), "hosts.conf is not read"),
    "parent_of_another_pack": (a_type("in: Service, at: spec"), "it lies in compose::Service, and there is none"),
    "start_of_a_nested_path": (a_type("in: Resource, at: status"), "leads nowhere in any kubernetes::Resource"),
    "when": (a_type("in: Resource, when: self.kind = 'Exportr'"), "did you mean 'Exporter'?"),
    "pattern": (a_type("at: pool, pattern: '^\\d+$'"), "'pattern' matches no text, such as the value at config/cl"),
    "only_test_data": (a_type("where: self.kind = 'Probe'"), "name those files under 'include'"),
    "name_under_metadata": (
        an_attribute("name: {}"),
        "T.name is never found: there is no key 'name' there; did you mean 'metadata.name'?\n",
    ),
    "attribute_through_a_list": (
        an_attribute("auth: {path: spec.sinks.auth}"),
        "did you mean 'spec.sinks[].auth'? An attribute is one value, so make that the 'at' of a type with 'in: T'",
    ),
    "default_hides_a_slip": (an_attribute("replicas: {default: 1}"), "did you mean 'spec.replicas'?"),
    "key_with_dots": (
        an_attribute("app: {path: metadata.labels.app.kubernetes.io/name}"),
        "did you mean 'metadata.labels.\"app.kubernetes.io/name\"'?",
    ),
    "attribute_is_a_list": (an_attribute("sinks: {path: spec.sinks}"), "exporter.yml:9 holds a list"),
    "attribute_of_wrong_type": (
        a_type("where: self.kind = 'Pool', attributes: {memory: {type: integer}}"),
        "config/pools.yaml:5 is of type quantity, not integer",
    ),
    "attribute_of_a_scalar": (a_type("at: 'spec.sinks[].auth', attributes: {name: {}}"), "the path '.' is that value"),
    "link_to_another_packs_secret": (a_link("to: Secret, match: {poolName: name}"), "there is no actions::Secret"),
    "link_to_wrong_attribute": (a_link("to: Pool, match: {poolName: id}"), "did you mean to match 'name'?"),
    "link_target": (
        a_link("to: Resource, match: {poolName: name}, target: self.kind = 'secret'"),
        "'target' is true of no kubernetes::Resource: kind is never 'secret'; did you mean 'Secret'?",
    ),
    "link_within": (a_link("to: Pool, match: {poolName: name}, within: File"), "though the name exists"),
    "path_from_the_root": (a_link("path: script"), "did you mean 'from: root'?"),
    "undefined_invariant": (
        an_attribute("n: {type: integer}") + "\nconstraints:\n  c: {context: T, inv: self.n > 0}",
        "c judges nothing: no T has a value for 'n'",
    ),
    "premise": (
        "constraints:\n  c: {context: Resource, inv: self.kind = 'exporter' implies self.name <> 'x'}",
        "c judges nothing: kind is never 'exporter'; did you mean 'Exporter'?",
    ),
    "extension_without_a_name": (an_extension("at: 'spec.sinks[].auth', set: {kind: Secret}"), "for its 'name'"),
    "extension_without_a_kind": (an_extension("at: 'spec.sinks[].auth', paths: {name: .}"), "for its 'kind'"),
    "reference_kind": (a_reference(kind="exporter"), "did you mean 'Exporter'?"),
    "reference_field": (a_reference(field="spec.sinks.auth"), "did you mean 'spec.sinks[].auth'?"),
    "reference_to_a_mapping": (a_reference(field="spec.routes"), "holds neither a name nor a mapping with a 'name'"),
    "reference_target": (a_reference(to="Secrets"), "did you mean 'Secret'?"),
    "reference_to_the_wrong_kind": (a_reference(to="Pool"), "no reference has a target, such as that at deploy/prod/"),
}


class Census(Scratch):
    def rules(self, text, *arguments, **options):
        self.git("init", "-q")
        self.write(FILES | {".knockon.yaml": text + "\n"})
        outcome = self.knockon("rules", *arguments, **options)
        return outcome.stdout.decode(), outcome.stderr.decode()

    def test_counts(self):
        listing, warnings = self.rules(WORKING)
        self.assertEqual(warnings, "")
        self.assertEqual(
            re.sub("  +", " | ", listing.partition("in this repository:\n")[2]),
            " | reference | Exporter spec.sinks[].auth -> Secret | 1 reference, 1 with a target\n"
            " | type | Pool | 1 entity in 1 file\n"
            " | type | Client | 2 entities in 1 file\n"
            " | link | client-pool | 2 references, 1 with a target\n"
            " | constraint | fits | 2 entities, true of 1 and false of 0\n"
            " | constraint | grows | 1 entity, judged when they change\n",
        )

    def test_count_of_one_rule(self):
        self.assertIn("In this repository: 2 references, 1 with a target.", self.rules(WORKING, "client-pool")[0])

    def test_no_section_without_rules_of_ones_own(self):
        self.assertNotIn("your own", self.rules("packs: [compose]")[0])

    def test_optional_attribute_is_no_miss(self):
        self.assertEqual(self.rules(an_attribute("paused: {type: boolean, default: false}"))[1], "")

    def test_warning_quotes_no_value(self):
        rules = a_type("where: self.stringData.key = 'something else'")
        self.assertRegex(self.rules(rules)[1], r"^knockon: warning: \.knockon\.yaml:2: T .* never 'something else'\n$")

    def test_kind_in_place_of_a_type(self):
        _, error = self.rules(a_link("to: Deployment, match: {poolName: name}"), status=2)
        self.assertIn("that is the kind of a kubernetes::Resource", error)

    def test_misnamed_rule_file(self):
        self.commit({".knockon.yml": WORKING})
        self.assertIn(b".knockon.yml is not read; name it .knockon.yaml", self.knockon("rules").stderr)


def miss_test(rules, expected):
    return lambda self: self.assertIn(expected, self.rules(rules)[1])


for name, miss in MISSES.items():
    setattr(Census, f"test_miss_{name}", miss_test(*miss))
