"""A long session, with broken buffers among the requests, leaks nothing and does not grow."""

import contextlib
import os
import random
import re
from pathlib import Path

from harness import LONG, SANITIZED
from lsp_client import Refusal, position
from lsp_harness import CHART, Served

REQUESTS = 1000 if SANITIZED or LONG else 200
JUNK = ["[", "{{ ", '"', ": ", "\n", "\t", "😀", "*a", "&a ", "\n  name: x\n", "x", "0", "\r\n", "\0", "---\n"]
METHODS = ["definition", "references", "hover", "completion", "codeAction", "prepareRename", "rename"]


def resident_megabytes(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


class Endurance(Served):
    def ask_at_random(self, client, chance, name):
        lines = client.text(name).split("\n")
        line = chance.randrange(len(lines))
        at = position(line, max(0, len(lines[line]) - chance.randrange(6)))
        params = {"textDocument": {"uri": client.uri(name)}, "position": at, "range": {"start": at, "end": at}}
        params |= {"context": {}, "newName": "other", "query": "cart"}
        params |= {"files": [{"oldUri": client.uri(name), "newUri": client.uri("moved.yaml")}]}
        methods = [f"textDocument/{method}" for method in METHODS] + ["workspace/symbol", "workspace/willRenameFiles"]
        method = chance.choice(methods)
        with contextlib.suppress(Refusal):
            return method if client.request(method, params) else None

    def test_many_requests(self):
        if not os.path.exists("/proc/self/status"):
            self.skipTest("no /proc to read the memory from")
        # ASan holds freed memory back, by default up to 256 MB.
        self.environment["ASAN_OPTIONS"] = self.environment.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=4"
        self.write(CHART)
        self.shop()
        client = self.serve("--jobs", "2")
        names = ["cart/deployment.yaml", "cart/service.yaml", "kustomization.yaml", "web/templates/config.yaml"]
        chance, answered, sizes = random.Random(1), set(), []
        for number in range(REQUESTS):
            name = chance.choice(names)
            text = (self.repo / name).read_text().replace("7070", chance.choice(["7070", "7171"]), 1)
            cut = chance.randrange(len(text))
            client.set_text(name, text[:cut] + chance.choice(JUNK) + text[cut:] if number % 3 == 0 else text)
            answered.add(self.ask_at_random(client, chance, name))
            if number % 20 == 0:
                client.settle()
                client.close(name)
            sizes.append(resident_megabytes(client.process))
        self.assertGreaterEqual(len(answered - {None}), 7)
        quarter = REQUESTS // 4
        self.assertLess(min(sizes[-quarter:]), max(sizes[quarter : 2 * quarter]) + 2)
