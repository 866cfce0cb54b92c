"""A small editor for tests and the benchmark. It speaks to `knockon lsp`, and applies edits as an editor would."""

import json
import queue
import re
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

Json = Any
PATIENCE = 60

# About what VS Code announces.
CAPABLE: Json = {
    "workspace": {
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["rename"], "changeAnnotationSupport": {}}
    },
    "textDocument": {
        "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1]}},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "rename": {"prepareSupport": True},
    },
}


class Refusal(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


def framed(message: Json) -> bytes:
    body = json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Client:
    """Files are named by their paths from `root`."""

    def __init__(self, command: list[str], root: Path, environment: dict[str, str] | None = None) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=root, env=environment)
        self.root = root
        self.encoding = "utf-16"
        self.last_id = 0
        self.buffers: dict[str, str] = {}
        self.versions: dict[str, int] = {}
        self.checked_versions: dict[str, int] = {}
        self.diagnostics: dict[str, list[Json]] = {}
        self.shown: list[str] = []
        self.arrivals: queue.Queue[Json] = queue.Queue()
        self.reader = threading.Thread(target=self.read_all, daemon=True)
        self.reader.start()

    def read_all(self) -> None:
        assert self.process.stdout
        while header := self.process.stdout.readline():
            length = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
            assert length and self.process.stdout.readline() == b"\r\n", header
            self.arrivals.put(json.loads(self.process.stdout.read(int(length[1]))))
        self.arrivals.put(None)

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def receive(self) -> Json:
        try:
            message = self.arrivals.get(timeout=PATIENCE)
        except queue.Empty:
            raise AssertionError(f"nothing came; so far: {self.diagnostics} {self.shown}") from None
        assert message, f"the server ended with status {self.process.wait()}"
        params = message.get("params")
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[self.name(params["uri"])] = params["diagnostics"]
            self.checked_versions[self.name(params["uri"])] = params.get("version")
        elif "method" in message:
            self.shown.append(params["message"])
        return message

    def response(self) -> Json:
        while "method" in (message := self.receive()):
            pass
        return message

    def wait_for(self, condition: Callable[[], object]) -> None:
        while not condition():
            self.receive()

    def notify(self, method: str, params: Json = None) -> None:
        self.write(framed({"jsonrpc": "2.0", "method": method, "params": params or {}}))

    def request(self, method: str, params: Json = None) -> Json:
        self.last_id += 1
        self.write(framed({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params or {}}))
        message = self.response()
        assert message["id"] == self.last_id, message
        if "error" in message:
            raise Refusal(message["error"])
        return message["result"]

    def initialize(self, capabilities: Json = CAPABLE, name: str = "test") -> Json:
        params = {
            "clientInfo": {"name": name},
            "processId": None,
            "rootUri": self.root.as_uri(),
            "capabilities": capabilities,
        }
        announced = self.request("initialize", params)["capabilities"]
        self.encoding = announced["positionEncoding"]
        self.notify("initialized")
        return announced

    def end(self) -> int:
        """Closes the server's input, and gives its exit status."""
        assert self.process.stdin and self.process.stdout
        self.process.stdin.close()
        status = self.process.wait(PATIENCE)
        self.reader.join()
        self.process.stdout.close()
        return status

    def shut_down(self) -> int:
        self.request("shutdown")
        self.notify("exit")
        return self.end()

    def uri(self, name: str) -> str:
        return (self.root / name).as_uri()

    def name(self, uri: str) -> str:
        return str(Path(unquote(urlparse(uri).path)).relative_to(self.root))

    def text(self, name: str) -> str:
        if name in self.buffers:
            return self.buffers[name]
        data = (self.root / name).read_bytes()
        return data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")

    def open(self, name: str, text: str | None = None) -> None:
        self.buffers[name] = self.text(name) if text is None else text
        self.versions[name] = self.versions.get(name, 0) + 1
        document = {"uri": self.uri(name), "languageId": "yaml", "version": self.versions[name]}
        self.notify("textDocument/didOpen", {"textDocument": document | {"text": self.buffers[name]}})

    def close(self, name: str) -> None:
        del self.buffers[name]
        self.notify("textDocument/didClose", {"textDocument": {"uri": self.uri(name)}})

    def set_text(self, name: str, text: str) -> None:
        if name not in self.buffers:
            self.open(name)
        self.buffers[name] = text
        self.versions[name] += 1
        document = {"uri": self.uri(name), "version": self.versions[name]}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})

    def type(self, name: str, old: str, new: str) -> None:
        assert old in self.text(name), old
        self.set_text(name, self.text(name).replace(old, new, 1))

    def settle(self) -> dict[str, list[Json]]:
        """Waits until every YAML buffer has been checked as it is, and gives the findings by file."""
        names = [name for name in self.buffers if name.endswith((".yaml", ".yml"))]
        self.wait_for(lambda: all(self.checked_versions.get(name) == self.versions[name] for name in names))
        # The answer comes after all that the same check published.
        self.request("textDocument/hover", {"textDocument": {"uri": "untitled:1"}, "position": position(0, 0)})
        unfaded = {name: [each for each in found if "tags" not in each] for name, found in self.diagnostics.items()}
        return {name: found for name, found in unfaded.items() if found}

    def columns(self, text: str) -> int:
        return len(text.encode()) if self.encoding == "utf-8" else len(text.encode("utf-16-le")) // 2

    def place(self, name: str, marked: str) -> Json:
        """The parameters for the position of the "|" in a piece of the file's text."""
        text = self.text(name)
        lines = re.split(r"\r\n|\r|\n", text[: text.index(marked.replace("|", "")) + marked.index("|")])
        return {"textDocument": {"uri": self.uri(name)}, "position": position(len(lines) - 1, self.columns(lines[-1]))}

    def ask(self, method: str, name: str, marked: str, **more: Json) -> Json:
        return self.request(f"textDocument/{method}", self.place(name, marked) | more)

    def actions(self, name: str, marked: str) -> list[Json]:
        at = self.place(name, marked)["position"]
        found: list[Json] = self.ask(
            "codeAction", name, marked, range={"start": at, "end": at}, context={"diagnostics": []}
        )
        return found

    def offset(self, text: str, at: Json) -> int:
        starts = [0, *(match.end() for match in re.finditer(r"\r\n|\r|\n", text))]
        start: int = starts[at["line"]]
        offset = start
        while self.columns(text[start:offset]) < at["character"]:
            assert text[offset] not in "\r\n", at
            offset += 1
        assert self.columns(text[start:offset]) == at["character"], at
        return offset

    def covered(self, name: str, span: Json) -> str:
        text = self.text(name)
        return text[self.offset(text, span["start"]) : self.offset(text, span["end"])]

    def describe(self, location: Json) -> tuple[str, int, str]:
        """Its file, its line from 1, and the text in it."""
        name = self.name(location["uri"])
        return name, location["range"]["start"]["line"] + 1, self.covered(name, location["range"])

    def apply(self, workspace_edit: Json, confirms: bool = False) -> None:
        """Edits the buffers, and opens those that it needs."""
        changes = [(uri, None, edits) for uri, edits in workspace_edit.get("changes", {}).items()]
        for change in workspace_edit.get("documentChanges", []):
            changes.append((change["textDocument"]["uri"], change["textDocument"]["version"], change["edits"]))
        for uri, version, edits in changes:
            name = self.name(uri)
            assert version in (None, self.versions.get(name)), version
            taken = [edit for edit in edits if confirms or "annotationId" not in edit]
            self.set_text(name, self.edited(self.text(name), taken))

    def edited(self, text: str, edits: list[Json]) -> str:
        spans = [(self.offset(text, edit["range"]["start"]), self.offset(text, edit["range"]["end"])) for edit in edits]
        result, done = "", 0
        for (start, end), edit in sorted(zip(spans, edits, strict=True), key=lambda pair: pair[0]):
            assert done <= start <= end, edits
            result += text[done:start] + edit["newText"]
            done = end
        return result + text[done:]


def position(line: int, character: int) -> Json:
    return {"line": line, "character": character}
