"""Holds JSON patch paths and field paths against kustomize, on seeded random changes of what they name."""

import json
import random
import shutil

from harness import ROOT, Scratch

KUSTOMIZE = shutil.which("kustomize") or shutil.which("kustomize", path=ROOT / "build" / "oracles" / "bin")
ROUNDS = 60
NEW_KEYS = ["fresh", "example.com/fresh", "fresh~1"]


def settings(name):
    return {"limits": {"soft": f"{name}-1", "hard": f"{name}-2"}, "zone": f"{name}-zone", "size": f"{name}-size"}


def resource():
    pools = [{"name": name, **settings(name)} for name in ("reads", "writes", "batch")]
    spec = {"pools": pools, "cache": settings("cache"), "owner": "shop"}
    return {"apiVersion": "example.com/v1", "kind": "Store", "metadata": {"name": "cart"}, "spec": spec}


def at(tree, way):
    for step in way:
        tree = tree[step]
    return tree


def random_way(dice, tree):
    """The steps to some scalar of the spec that is not a name."""
    way = ["spec", dice.choice(["pools", "pools", "cache"])]
    while not isinstance(node := at(tree, way), str):
        steps = range(len(node)) if isinstance(node, list) else [key for key in node if key != "name"]
        way.append(dice.choice(steps))
    return way


def json_pointer(way):
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in way)


def field_path(tree, way):
    def spelled(depth, step):
        if isinstance(step, int):
            return f"[name={at(tree, way[: depth + 1])['name']}]"
        return f"[{step}]" if "." in step else step

    return ".".join(spelled(depth, step) for depth, step in enumerate(way))


def overlay(use, tree, way):
    store = {"kind": "Store", "name": "cart"}
    if use in ("source", "target"):
        paths = [field_path(tree, way), "spec.owner"]
        source, target = paths if use == "source" else reversed(paths)
        change = {"source": store | {"fieldPath": source}, "targets": [{"select": store, "fieldPaths": [target]}]}
        return json.dumps({"resources": ["../base"], "replacements": [change]}, indent=1)
    if use == "move":
        operation = f"{{op: move, from: {json_pointer(way)}, path: /spec/owner}}"
    else:
        operation = f"{{op: {use}, path: {json_pointer(way)}, value: patched}}"
    return f"resources: [../base]\npatches:\n- target: {json.dumps(store)}\n  patch: |\n    - {operation}\n"


def change(dice, tree, way):
    """Changes one step of the way. Gives the way to the same value, or None when that is gone."""
    depth = dice.randrange(1, len(way))
    parent, step = at(tree, way[:depth]), way[depth]
    if dice.random() < 0.3:
        del parent[step]
        return None
    if isinstance(parent, dict):
        new = dice.choice(NEW_KEYS)
        entries = [(new if key == step else key, value) for key, value in parent.items()]
        parent.clear()
        parent.update(entries)
        return [*way[:depth], new, *way[depth + 1 :]]
    if dice.random() < 0.5:
        parent[step]["name"] = "fresh"
        return way
    parent.insert(0, {"name": "first", **settings("first")})
    return [*way[:depth], step + 1, *way[depth + 1 :]]


class PointerOracle(Scratch):
    def build(self):
        outcome = self.run_program(KUSTOMIZE, "build", "prod", status=None)
        return outcome.stdout if outcome.returncode == 0 else None

    def play(self, seed):
        """Gives the verdict, once kustomize has borne it out."""
        dice = random.Random(seed)
        use = dice.choice(["add", "replace", "remove", "move", "source", "target"])
        tree = resource()
        way = random_way(dice, tree)
        written = overlay(use, tree, way)
        self.commit(
            {
                "base/kustomization.yaml": "resources: [store.yaml]\n",
                "base/store.yaml": json.dumps(tree, indent=1),
                "prod/kustomization.yaml": written,
            }
        )
        new_way = change(dice, tree, way)
        self.write({"base/store.yaml": json.dumps(tree, indent=1)})
        verdict = self.report()["verdict"]
        if new_way is None:
            lost_an_index = len(tree["spec"].get("pools", "all")) == 2 and use not in ("source", "target")
            self.assertEqual(verdict, "consistent" if self.build() and not lost_an_index else "rejected")
            return verdict
        self.knockon("fix")
        fixed = self.build()
        self.write({"prod/kustomization.yaml": overlay(use, tree, new_way)})
        self.assertIsNotNone(fixed)
        self.assertEqual(fixed, self.build())
        return verdict

    def test_a_pointer_follows_or_breaks_as_kustomize_has_it(self):
        if not KUSTOMIZE:
            self.skipTest("kustomize is not installed; ci/oracles.sh builds it")
        verdicts = set()
        for seed in range(ROUNDS):
            with self.subTest(seed=seed):
                verdicts.add(self.play(seed))
        self.assertEqual(verdicts, {"consistent", "adjustable", "rejected"})
