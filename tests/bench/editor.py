"""Times the language server on real work trees, beside `knockon check` of the same edit."""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))

from lsp_client import Client, Json  # noqa: E402
from timing import Command, git, row  # noqa: E402

PLACES, TRIES, ROUNDS = 7, 5, 3
# In milliseconds, for about 500 files. Beyond 2,000, four times as much is allowed.
DEFINITION_LIMIT, DIAGNOSTICS_LIMIT = 50, 200


def inside(location: Json) -> Json:
    start = location["range"]["start"]
    return {"textDocument": {"uri": location["uri"]}, "position": start | {"character": start["character"] + 1}}


def named_things(client: Client) -> list[tuple[Json, Json]]:
    """Definitions from all over the repository that another file names, each with such a reference."""
    queries = ("configmap/", "secret/", "service/")
    symbols = [each["location"] for query in queries for each in client.request("workspace/symbol", {"query": query})]
    pairs = []
    for part in range(PLACES):
        for definition in symbols[part * len(symbols) // PLACES : (part + 1) * len(symbols) // PLACES][:TRIES]:
            found = client.request("textDocument/references", inside(definition) | {"context": {}}) or []
            uses = [each for each in found[:3] if each["uri"] != definition["uri"]]
            if uses and definition in (client.request("textDocument/definition", inside(uses[0])) or []):
                pairs.append((definition, uses[0]))
                break
    if not pairs:
        raise RuntimeError(f"{client.root} has no ConfigMap, Secret or Service that another file names")
    return pairs


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def measure(client: Client, check: Command, definition: Json, reference: Json) -> list[float]:
    """The medians of a definition, of the diagnostics after a rename in the buffer, and of its check on disk."""
    name = client.name(definition["uri"])
    path, rounds = client.root / name, []
    saved, text = path.read_bytes(), client.text(name)
    client.open(name)
    for number in range(ROUNDS):
        renamed = client.edited(text, [{"range": definition["range"], "newText": f"renamed-{number}"}])
        client.set_text(name, text)
        client.settle()
        looking = milliseconds(lambda: client.request("textDocument/definition", inside(reference)))
        client.set_text(name, renamed)
        typing = milliseconds(lambda: client.wait_for(lambda: client.checked_versions[name] == client.versions[name]))
        client.settle()
        try:
            path.write_bytes(renamed.encode())
            rounds.append((looking, typing, milliseconds(check.run)))
        finally:
            path.write_bytes(saved)
    client.close(name)
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def report(build: Path, trees: list[Path]) -> None:
    for tree in trees:
        files = git(tree, "ls-files", "-z").count(b"\0")
        client = Client([str(build / "knockon"), "lsp"], tree)
        client.initialize()
        check = Command([str(build / "knockon"), "check"], tree, statuses=(0, 1))
        looking, typing, checking = zip(*(measure(client, check, *pair) for pair in named_things(client)), strict=True)
        client.shut_down()
        for work, times, limit in (
            ("A definition in the editor", looking, DEFINITION_LIMIT),
            ("Diagnostics after the last key", typing, DIAGNOSTICS_LIMIT),
        ):
            median, allowed = statistics.median(times), limit * (4 if files > 2000 else 1)
            row(
                f"{work}, {files:,} files; `check` takes {statistics.median(checking):.0f} ms",
                f"at most {allowed} ms",
                f"{median:.0f} ms; slowest of {len(times)} places {max(times):.0f} ms",
                median <= allowed,
            )


if __name__ == "__main__":
    report(Path(sys.argv[1]).resolve(), [Path(tree).resolve() for tree in sys.argv[2:]])
