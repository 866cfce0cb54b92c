"""The language server's life cycle, its framing, and its answers to what no editor should send."""

import json

from lsp_client import Refusal, framed, position
from lsp_harness import Served

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED, CANCELLED = -32002, -32800


def frame(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Protocol(Served):
    def code_of(self, client, method, params=None):
        with self.assertRaises(Refusal) as caught:
            client.request(method, params)
        return caught.exception.code

    def test_life_cycle(self):
        self.shop()
        client = self.start()
        self.assertEqual(self.code_of(client, "shutdown"), NOT_INITIALIZED)
        client.open("cart/config.yaml", "dropped: [")
        client.initialize()
        self.assertEqual(self.code_of(client, "initialize"), INVALID_REQUEST)
        self.assertEqual(self.code_of(client, "textDocument/formatting"), METHOD_NOT_FOUND)
        self.assertEqual(self.code_of(client, "$/unknown"), METHOD_NOT_FOUND)
        client.notify("$/unknown")
        client.write(framed({"jsonrpc": "2.0", "id": 99, "result": None}))
        self.assertIsNone(client.request("shutdown"))
        self.assertEqual(self.code_of(client, "workspace/symbol", {"query": ""}), INVALID_REQUEST)
        client.notify("exit")
        self.assertEqual(client.process.wait(60), 0)
        self.assertEqual((client.diagnostics, client.shown), ({}, []))

    def test_status_is_1_without_shutdown(self):
        for last in (framed({"jsonrpc": "2.0", "method": "exit"}), b"", b"Content-Length: 50\r\n\r\n{"):
            self.assertEqual(self.knockon("lsp", input=last, status=1).stdout, b"")

    def test_malformed_messages_get_an_error_and_the_server_stays_up(self):
        self.shop()
        client = self.serve()
        request = json.dumps({"jsonrpc": "2.0", "id": 7, "method": "shutdown"}).encode()
        for data, code, number in [
            (frame(b'{"password": hunter2'), PARSE_ERROR, None),
            (frame(b""), PARSE_ERROR, None),
            (frame(b'"\xff"'), PARSE_ERROR, None),
            (frame(b"[" * 100_000), PARSE_ERROR, None),
            (frame(b"[]"), INVALID_REQUEST, None),
            (frame(b'{"id": 7, "method": "shutdown"}'), INVALID_REQUEST, 7),
            (frame(b'{"jsonrpc": "2.0", "id": "a", "method": 1}'), INVALID_REQUEST, "a"),
            (frame(b'{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}'), INVALID_REQUEST, None),
            (b"Content-Length: -1\r\n\r\n" + request, PARSE_ERROR, None),
            (b"Content-Length: 99999999999999999999999\r\n\r\n" + request, PARSE_ERROR, None),
            (b"Length: 3\r\n\r\n" + b"x" * 5000, PARSE_ERROR, None),
            (b"Content-Length: 5\r\n\r\n" + request, PARSE_ERROR, None),
            (b"Content-Type: text/json; charset=latin1\r\n" + frame(request), PARSE_ERROR, None),
            (frame(request + b" " * (64 << 20)), PARSE_ERROR, None),
        ]:
            with self.subTest(data[:60]):
                client.write(data)
                answer = client.response()
                self.assertEqual((answer["error"]["code"], answer["id"]), (code, number))
                self.assertNotIn("hunter2", answer["error"]["message"])
                self.assertEqual(self.code_of(client, "still/there"), METHOD_NOT_FOUND)

    def test_headers_in_any_case_and_order_and_messages_in_pieces(self):
        self.shop()
        client = self.serve()
        body = '{"jsonrpc": "2.0", "id": "é", "method": "shutdown"}'.encode()
        for byte in b"content-length:%d\r\nContent-Type: a/b; charset=UTF-8\r\n\r\n%s" % (len(body), body):
            client.write(bytes([byte]))
        self.assertEqual(client.response(), {"jsonrpc": "2.0", "id": "é", "result": None})
        self.assertEqual(client.end(), 0)

    def test_wrong_parameters(self):
        self.shop()
        client = self.serve()
        document = {"uri": client.uri("cart/service.yaml")}
        for method, params in [
            ("textDocument/definition", {"position": position(0, 0)}),
            ("textDocument/hover", {"textDocument": document, "position": position(-1, 0)}),
            ("textDocument/references", {"textDocument": document, "position": {"line": "1", "character": 0}}),
            ("textDocument/codeAction", {"textDocument": document}),
            ("workspace/symbol", {"query": 1}),
        ]:
            self.assertEqual(self.code_of(client, method, params), INVALID_PARAMS, method)
        client.notify("textDocument/didOpen", {"textDocument": document})
        client.wait_for(lambda: client.shown)
        self.assertIn("textDocument.text", client.shown[0])

    def test_places_that_are_nowhere_have_no_answer(self):
        self.shop()
        (self.home / "outside.yaml").write_text("name: cart\n")
        client = self.serve()
        inside = client.uri("cart/service.yaml")
        for uri in [
            "untitled:1",
            inside.replace("file://", "file://elsewhere"),
            inside + "%00",
            inside + "%4",
            client.uri("missing.yaml"),
            client.uri(".git/config"),
            client.uri("../outside.yaml"),
        ]:
            params = {"textDocument": {"uri": uri}, "position": position(3, 9)}
            self.assertIsNone(client.request("textDocument/definition", params), uri)
        params = {"textDocument": {"uri": inside}, "position": position(3, 9)}
        self.assertTrue(client.request("textDocument/definition", params))
        self.assertIsNone(client.request("textDocument/definition", params | {"position": position(2**40, 0)}))

    def test_a_cancelled_request_is_answered_as_such(self):
        self.shop()
        client = self.serve()
        asked = [{"jsonrpc": "2.0", "id": n, "method": "workspace/symbol", "params": {"query": ""}} for n in range(20)]
        cancel = {"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 18}}
        client.write(b"".join(framed(message) for message in [*asked, cancel]))
        answers = [client.response() for _ in asked]
        self.assertEqual([answer["id"] for answer in answers], list(range(20)))
        self.assertEqual(
            [(each["id"], each["error"]["code"]) for each in answers if "error" in each], [(18, CANCELLED)]
        )
