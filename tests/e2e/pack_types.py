"""Writes docs/catalogue/types.md from the packs. Run it after changing their types or links."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml  # type: ignore[import-untyped]
from harness import ROOT

COMMAND = "python3 tests/e2e/pack_types.py"
PAGE = ROOT / "docs" / "catalogue" / "types.md"
SHOWN_PATHS = 2
INTRODUCTION = f"""<!-- Made by `{COMMAND}`. Edit the rules instead. -->

# The packs' types

A rule file may use these types, with their attributes and links. [The guide](../guide.md#the-types-that-you-can-use)
has the few that most rules need.

```yaml
constraints:
  two-replicas:
    context: kubernetes::Workload
    inv: self.replicas >= 2 or self.enclosing(kubernetes::Resource).namespace <> 'prod'
```

"Lies in" gives the types that `enclosing` reaches in one step, and "At" the first of the paths that lead from there.
An attribute is a string unless the table says otherwise. A link marked `*` gives a collection. A path to a file
leads to the built-in type `File`, which has the attributes `path`, `name`, `folder` and `archived`."""


@dataclass
class PackType:
    parents: list[str] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)
    attributes: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)


Types = dict[tuple[str, str], PackType]


def pack_files() -> Iterator[tuple[str, Any]]:
    """Each file under rules/, with the name of its pack."""
    for path in sorted((ROOT / "rules").rglob("*.yaml"), key=str):
        yield path.relative_to(ROOT / "rules").parts[0].removesuffix(".yaml"), yaml.safe_load(path.read_text())


def listed(value: Any) -> list[Any]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def find_type(types: Types, packs: list[str], written: str) -> PackType:
    """File and the marked types are not listed, so what is said of them is dropped."""
    qualifier, _, name = written.rpartition("::")
    found = (types[pack, name] for pack in ([qualifier] if qualifier else packs) if (pack, name) in types)
    return next(found, PackType())


def add_definition(own: PackType, definition: dict[str, Any], is_extension: bool) -> None:
    for name, attribute in definition.get("attributes", {}).items():
        sort = (attribute or {}).get("type", "string")
        own.attributes.append(f"`{name}`" if sort == "string" else f"`{name}` ({sort})")
    places = [definition | place for place in listed(definition.get("places"))]
    if not places and (not is_extension or definition.keys() & {"in", "at", "where", "files"}):
        places = [definition]
    for place in places:
        own.parents += listed(place.get("in")) or ["File"]
        own.paths += [f"`{path}`" for path in listed(place.get("at")) or ["."]]


def add_link(types: Types, packs: list[str], link: dict[str, Any]) -> None:
    target = link.get("to", "File")
    if "as" in link:
        mark = "*" if link.get("many", "select" in link) else ""
        find_type(types, packs, link["from"]).links.append(f"`{link['as']}`{mark} to {target}")
    if "inverse" in link:
        find_type(types, packs, target).links.append(f"`{link['inverse']}`* to {link['from']}")


def read_types() -> Types:
    files = [([pack, *listed(rules.get("requires"))], rules) for pack, rules in pack_files()]
    types: Types = {}
    for packs, rules in files:
        for name, definition in rules.get("types", {}).items():
            if "mark" not in definition:
                add_definition(types.setdefault((packs[0], name), PackType()), definition, is_extension=False)
    for packs, rules in files:
        for name, definition in rules.get("extend", {}).items():
            add_definition(find_type(types, packs, name), definition, is_extension=True)
        for link in rules.get("links", {}).values():
            add_link(types, packs, link)
    return types


def row(name: str, own: PackType) -> str:
    paths = list(dict.fromkeys(own.paths))
    shown = paths[:SHOWN_PATHS] + ["..."] * (len(paths) > SHOWN_PATHS)
    cells = [[f"`{name}`"], list(dict.fromkeys(own.parents)), shown, own.attributes, own.links]
    return "| " + " | ".join(", ".join(cell) for cell in cells) + " |"


def page() -> str:
    types = read_types()
    parts = [INTRODUCTION]
    for pack in sorted({pack for pack, _ in types}):
        rows = [row(name, own) for (owner, name), own in types.items() if owner == pack]
        parts += [f"## {pack}", "\n".join(["| Type | Lies in | At | Attributes | Links |", "|---" * 5 + "|", *rows])]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
