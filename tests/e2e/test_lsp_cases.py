"""The cases of tests/cases, typed into buffers over a warm cache, give what `check` and `fix` give on disk."""

import time
import zlib

from casefile import all_cases
from harness import LONG, ROOT, SANITIZED, read_files
from lsp_harness import Served

CASES = [case for case in all_cases() if not {"options", "refuses"} & case.fields.keys()]


class TypedCases(Served):
    def run_case(self, case):
        shared = {
            name: data
            for fixture in case.words("uses")
            for name, data in read_files(ROOT / "fixtures" / fixture).items()
        }
        base, head = (
            shared | {name: text.encode() for name, text in case.trees[tree].items()} for tree in ("base", "head")
        )
        self.commit(base)
        for name in base.keys() - head.keys():
            (self.repo / name).unlink()
        self.write({name: data for name, data in head.items() if name not in base})
        time.sleep(0.06)  # A file that has only just changed is not cached.
        client = self.serve()
        client.request("workspace/symbol", {"query": ""})
        for name in head.keys() & base.keys():
            if head[name] != base[name]:
                client.open(name, head[name].decode())
        client.open("opened-last.yaml", "")  # so that there is always a check to wait for
        found = [(name, each) for name, listed in client.settle().items() for each in listed if each["severity"] <= 2]

        for name, each in found:
            place = {"textDocument": {"uri": client.uri(name)}, "range": each["range"], "context": {}}
            actions = client.request("textDocument/codeAction", place) if each["severity"] == 1 else []
            if actions and actions[0]["title"].startswith("Complete this change"):
                client.apply(actions[0]["edit"])
                break
        shown = {name: client.text(name) for name in head}

        self.write(head)
        self.assertCountEqual(
            [(name, each["code"], each["severity"] == 1) for name, each in found],
            [(each["file"], each["rule"], each["severity"] == "error") for each in self.report()["findings"]],
        )
        self.knockon("fix", status=None)
        self.assertEqual(shown, {name: (self.repo / name).read_bytes().decode() for name in head})


for each_case in CASES:
    if LONG or (not SANITIZED and zlib.crc32(each_case.title.encode()) % 64 == 0):
        name = "test_" + each_case.origin.replace(".case:", "_").replace("-", "_").replace("/", "_")
        setattr(TypedCases, name, lambda self, case=each_case: self.run_case(case))
