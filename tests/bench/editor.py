"""Times the language server on real work trees, beside `knockon check` of the same edit."""

import os
import resource
import signal
import statistics
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))

from lsp_client import Client, Json  # noqa: E402
from timing import Command, git, row  # noqa: E402

PLACES, TRIES, ROUNDS = 5, 4, 3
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


@dataclass
class Timer:
    """Milliseconds by the clock for each run, and of CPU time for all, which other work on the machine alters less."""

    server: int
    times: list[float] = field(default_factory=list)
    cpu: float = 0

    def cpu_so_far(self) -> float:
        """Of the server and of `check`, each with the git commands that it ran."""
        ticks = Path(f"/proc/{self.server}/stat").read_text().rpartition(")")[2].split()[11:15]
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return (sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + children.ru_utime + children.ru_stime) * 1000

    @contextmanager
    def running(self) -> Iterator[None]:
        cpu, start = self.cpu_so_far(), time.perf_counter()
        yield
        self.times.append((time.perf_counter() - start) * 1000)
        self.cpu += self.cpu_so_far() - cpu

    @property
    def shown(self) -> str:
        return f"{statistics.median(self.times):.0f} ms ({self.cpu / len(self.times):.0f} ms of CPU)"


def measure(client: Client, check: Command, definition: Json, reference: Json, timers: list[Timer]) -> None:
    """Times a definition after an edit, the diagnostics after a rename in the buffer, and its check on disk."""
    looking, typing, checking = timers
    name = client.name(definition["uri"])
    path = client.root / name
    saved, text = path.read_bytes(), client.text(name)
    for number in range(ROUNDS):
        renamed = client.edited(text, [{"range": definition["range"], "newText": f"renamed-{number}"}])
        client.set_text(name, text)
        client.settle()
        with looking.running():
            client.request("textDocument/definition", inside(reference))
        with typing.running():
            client.set_text(name, renamed)
            client.wait_for(lambda: client.checked_versions[name] == client.versions[name])
        # Or the server would check the file on disk while `check` does.
        client.process.send_signal(signal.SIGSTOP)
        try:
            path.write_bytes(renamed.encode())
            with checking.running():
                check.run()
        finally:
            path.write_bytes(saved)
            client.process.send_signal(signal.SIGCONT)
    client.close(name)


def report(build: Path, trees: list[Path]) -> None:
    for tree in trees:
        files = git(tree, "ls-files", "-z").count(b"\0")
        client = Client([str(build / "knockon"), "lsp"], tree)
        client.initialize()
        check = Command([str(build / "knockon"), "check"], tree, statuses=(0, 1))
        looking, typing, checking = timers = [Timer(client.process.pid) for _ in range(3)]
        for definition, reference in named_things(client):
            measure(client, check, definition, reference, timers)
        client.shut_down()
        for work, timer, limit in (
            ("A definition in the editor", looking, DEFINITION_LIMIT),
            ("Diagnostics after the last key", typing, DIAGNOSTICS_LIMIT),
        ):
            allowed = limit * (4 if files > 2000 else 1)
            row(
                f"{work}, {files:,} files",
                f"at most {allowed} ms",
                f"{timer.shown}; `check` {checking.shown}",
                statistics.median(timer.times) <= allowed,
            )


if __name__ == "__main__":
    report(Path(sys.argv[1]).resolve(), [Path(tree).resolve() for tree in sys.argv[2:]])
