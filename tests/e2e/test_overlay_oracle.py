"""Holds what knockon takes a unit to deploy, its repairs of renames and `knockon rename` against `kustomize build`.

KNOCKON_OVERLAY_SEEDS=500 tries more trees, and KNOCKON_OVERLAY_SEEDS=41-41 only one.
"""

import json
import os
import random
import re
import shutil

import yaml
from harness import LONG, ROOT, Scratch, read_files, write_files
from overlay_trees import AFFIXES, FLUX_KEYS, ROOTS, SYNC, Tree

KUSTOMIZE = shutil.which("kustomize") or shutil.which("kustomize", path=ROOT / "build" / "oracles" / "bin")
FIRST, _, LAST = os.environ.get("KNOCKON_OVERLAY_SEEDS", "100" if LONG else "10").rpartition("-")
SEEDS = range(int(FIRST or 1), int(LAST) + 1)
MARK = "zq"
HASH = re.compile(r"-[2456789bcdfghkmt]{10}\b")
AREAS = [
    "metadata.labels",
    "data",
    "spec.replicas",
    "spec.minReadySeconds",
    "spec.selector",
    "spec.ports",
    "spec.defaultBackend",
    "spec.template.metadata",
    "spec.template.spec.volumes",
]


def view_rules(excluded):
    """Rules that fail for every value, so that the findings list all that rules see."""
    resource = "{self.enclosing(Resource).kind}|{self.enclosing(Resource).name}"
    scalar = {"where": "self.size() >= 0", "attributes": {"key": {"path": "$key"}, "value": {"path": "."}}}
    scalar["attributes"] |= {"item": {"path": "../name", "default": ""}, "area": {"path": None}}
    places = [{"at": [area, f"{area}.**"], "set": {"area": area}} for area in AREAS]
    values = "{self.item}|{self.key}|{self.value}"
    shown = {
        "Seen": ("self.value = null", f"{resource}|{{self.area}}|{values}"),
        "SeenInContainer": ("self.value = null", f"{resource}|{{self.enclosing(Container).name}}|{values}"),
        "DataKey": (
            "self.assigned = null or self.enclosing(Resource) = null",
            f"{resource}|data||{{self.name}}|{{self.assigned}}",
        ),
    }
    scalar["attributes"]["key"]["default"] = ""
    return {
        "exclude": [f"{folder}/**" for folder in excluded],
        "types": {
            "Seen": {"in": "Resource", "places": places, **scalar},
            "SeenInContainer": {"in": "Container", "at": "**", **scalar},
        },
        "constraints": {
            f"view-{context.lower()}": {"context": context, "inv": invariant, "message": message}
            for context, (invariant, message) in shown.items()
        },
    }


def scalars(node, key="", item=""):
    """Each scalar, with its key and the name beside it."""
    if isinstance(node, dict):
        for inner, value in node.items():
            yield from scalars(value, inner, node.get("name", ""))
    elif isinstance(node, list):
        for value in node:
            yield from scalars(value)
    elif node is not None:
        yield item, key, node


def at(node, path):
    for step in path.split("."):
        node = node.get(step) if node else None
    return node


def fact(kind, name, area, item, key, value):
    """Rules see names as they are written; it is links that know their affixes and hashes."""
    value = AFFIXES.sub("", value) if key == "name" else value
    return kind, AFFIXES.sub("", name), area, AFFIXES.sub("", item), key, value


def facts_of_build(text):
    facts = set()
    for built in yaml.load_all(text, yaml.BaseLoader):
        areas = [(area, at(built, area), area.rpartition(".")[2]) for area in AREAS]
        areas += [(container["name"], container, "") for container in at(built, "spec.template.spec.containers") or []]
        for area, node, key in areas:
            facts |= {fact(built["kind"], built["metadata"]["name"], area, *found) for found in scalars(node, key)}
    return facts


def amended(kustomization, spec):
    """The kustomization as Flux rewrites it before it builds."""
    own = kustomization | {key: spec[name] for key, name in FLUX_KEYS.items() if name in spec}
    replaced = {image["name"] for image in spec.get("images", [])}
    own["images"] = [image for image in own.get("images", []) if image["name"] not in replaced]
    return own | {key: own.get(key, []) + spec.get(key, []) for key in ("patches", "components", "images")}


class OverlayOracle(Scratch):
    def lay_out(self, folder, files):
        shutil.rmtree(self.home / folder, ignore_errors=True)
        write_files(self.home / folder, files)

    def build(self, folder, root):
        files = read_files(self.home / folder)
        spec = yaml.safe_load(files[SYNC])["spec"] if SYNC in files else {}
        variables = {}
        if spec.get("path") == f"./{root}":
            path = f"{root}/kustomization.yaml"
            self.lay_out("amended", files | {path: yaml.safe_dump(amended(yaml.safe_load(files[path]), spec))})
            folder, variables = "amended", spec["postBuild"]["substitute"]
        built = self.run_program(KUSTOMIZE, "build", self.home / folder / root).stdout.decode()
        return re.sub(r"\$\{(\w+)\}", lambda use: variables.get(use[1], ""), built)

    def view(self, tree, root):
        excluded = {path.partition("/")[0] for path in tree.files} - tree.folders[root]
        (self.home / "view.json").write_text(json.dumps(view_rules(excluded)))
        self.lay_out("nothing", {})
        report = self.report("--from", "../nothing", "--to", "../base", "--config", "../view.json")
        return {fact(*found["message"].split("|")) for found in report["findings"] if "view-" in found["rule"]}

    def check_view(self, tree, root, built):
        """Reports mask what comes from an env file, so such a value only has to be there."""
        seen = self.view(tree, root)
        masked = {found[:-1] for found in seen if "***" in found[-1]}
        self.assertEqual(
            *({f[:-1] if f[:-1] in masked else f for f in facts} for facts in (seen, facts_of_build(built)))
        )

    def rename_by_hand(self, tree, symbol):
        self.lay_out("repo", tree.render({symbol: tree.names[symbol] + MARK}))
        self.knockon("fix", "--from", "../base", "--to", ".")

    def rename_by_command(self, tree, symbol):
        self.lay_out("repo", tree.render())
        self.git("init", "-q")
        self.knockon("rename", tree.place_of(symbol), tree.names[symbol] + MARK)
        shutil.rmtree(self.repo / ".git")

    def check_renamed(self, tree, symbol, builds):
        renamed = {symbol: tree.names[symbol] + MARK}
        ideal = tree.render(renamed, renamed)
        self.lay_out("ideal", ideal)
        is_ideal = read_files(self.repo) == read_files(self.home / "ideal")
        for root, before in builds.items():
            after = self.build("repo", root)
            self.assertEqual(
                facts_of_build(HASH.sub("", after).replace(MARK, "")), facts_of_build(HASH.sub("", before))
            )
            # kustomize is content with a mount of a volume that is not there, so the name must be in all its places.
            if not is_ideal:
                self.assertEqual(after, self.build("ideal", root))

    def play(self, seed):
        if not KUSTOMIZE:
            self.skipTest("kustomize is not installed; ci/oracles.sh builds it")
        dice = random.Random(seed)
        tree = Tree(dice)
        self.lay_out("base", tree.render())
        builds = {root: self.build("base", root) for root in ROOTS}
        for root, built in builds.items():
            with self.subTest(view=root):
                self.check_view(tree, root, built)
        in_layers = "".join(text for path, text in tree.files.items() if not path.startswith("base/"))
        for rename in (self.rename_by_hand, self.rename_by_command):
            symbol = dice.choice([symbol for symbol in tree.names if f"@{symbol}@" in in_layers] or [*tree.names])
            with self.subTest(rename.__name__, renamed=symbol):
                rename(tree, symbol)
                self.check_renamed(tree, symbol, builds)


def add_test(seed):
    setattr(OverlayOracle, f"test_seed_{seed:04}", lambda self: self.play(seed))


for each in SEEDS:
    add_test(each)
