"""What the language server finds from HEAD to the buffers, and the edits that it offers."""

import os
import time

from harness import read_files, write_files
from lsp_client import CAPABLE, position
from lsp_harness import CHART, Served

DEPLOYMENT, SERVICE, POLICY = "cart/deployment.yaml", "cart/service.yaml", "cart/network-policy.yaml"
PORT = ("containerPort: 7070", "containerPort: 7171")
UTF8 = CAPABLE | {"general": {"positionEncodings": ["utf-16", "utf-8"]}}
WORKFLOW = ".github/workflows/ci.yml"


def codes(diagnostics):
    return {name: [each.get("code") for each in found] for name, found in diagnostics.items()}


class Diagnostics(Served):
    def test_they_are_what_check_finds_and_the_action_is_what_fix_writes(self):
        self.shop()
        before = read_files(self.repo)
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        found = client.settle()
        cause = found[SERVICE][0]["relatedInformation"][0]
        self.assertEqual(client.describe(cause["location"]), (DEPLOYMENT, 21, "7171"))
        self.assertIn("changed containerPort from 7070 to 7171", cause["message"])
        self.assertEqual(client.covered(SERVICE, found[SERVICE][0]["range"]), "7070")

        self.assertEqual(client.actions(SERVICE, "kind: |Service"), [])
        [action] = client.actions(SERVICE, "|targetPort")
        self.assertEqual((action["title"], action["diagnostics"]), ("Complete this change (3 edits)", found[SERVICE]))
        self.assertEqual([each["edit"] for each in client.actions(DEPLOYMENT, "|7171")], [action["edit"]])
        client.apply(action["edit"])
        self.assertEqual(client.settle(), {})
        self.assertEqual(read_files(self.repo), before)

        self.replace(DEPLOYMENT, *PORT)
        self.assertCountEqual(
            [(each["file"], each["line"], each["rule"], each["message"]) for each in self.report()["findings"]],
            [(name, d["range"]["start"]["line"] + 1, d["code"], d["message"]) for name in found for d in found[name]],
        )
        self.knockon("fix")
        self.assertEqual(
            client.buffers, {name: (self.repo / name).read_text() for name in (DEPLOYMENT, SERVICE, POLICY)}
        )

    def test_what_the_action_leaves_is_said(self):
        self.write({"run.sh": "kubectl get cm cart-settings\n", "cart/broken.yaml": "a: [cart-settings\n"})
        self.shop()
        client = self.serve()
        client.ask("rename", DEPLOYMENT, "|cart-settings", newName="basket")
        self.assertIn("cart/broken.yaml was not read", client.shown[0])
        client.type("cart/config.yaml", "cart-settings", "basket-settings")
        self.assertRegex(client.settle()["cart/broken.yaml"][0]["message"], "^not read: line 2.*may have to follow")
        [action] = client.actions("cart/config.yaml", "|basket-settings")
        self.assertRegex(action["title"], r"^Complete this change \(2 edits; `knockon check` lists \d mentions? too")

    def test_an_error_without_a_repair_leaves_the_others_their_edits(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        client.type("ingress.yaml", "name: frontend, port: {number: 80}", "name: frontend, port: {number: 81}")
        self.assertEqual(
            [each["title"] for each in client.actions(DEPLOYMENT, "|7171")], ["Complete part of this change (3 edits)"]
        )

    def test_closing_a_buffer_goes_back_to_the_disk(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        self.assertIn(SERVICE, client.settle())
        client.close(DEPLOYMENT)
        client.wait_for(lambda: not any(client.diagnostics.values()))

    def test_a_plain_client_gets_the_cause_in_the_message_and_no_actions(self):
        self.shop()
        client = self.serve(capabilities={})
        client.type(DEPLOYMENT, *PORT)
        [found] = client.settle()[SERVICE]
        self.assertNotIn("relatedInformation", found)
        self.assertIn("\nbecause cart/deployment.yaml:21 changed", found["message"])
        self.assertEqual(client.actions(SERVICE, "|targetPort"), [])

    def test_each_guess_is_an_action_of_its_own(self):
        job = "  {}:\n    runs-on: ubuntu-latest\n    needs: [{}]\n    steps: [{{run: make}}]\n"
        self.commit({WORKFLOW: "on: push\njobs:\n" + job.format("compile", "") + job.format("package", "")})
        client = self.serve()
        good = client.text(WORKFLOW) + job.format("test", "compile") + job.format("ship", "package")
        client.set_text(WORKFLOW, good.replace("[compile]", "[compiel]").replace("[package]", "[pakage]"))
        self.assertEqual(len(client.settle()[WORKFLOW]), 2)
        [action] = client.actions(WORKFLOW, "|compiel")
        self.assertRegex(action["title"], r'^Guess: if "compile" was meant')
        self.assertFalse(action["isPreferred"])
        client.apply(action["edit"])
        self.assertEqual(client.text(WORKFLOW), good.replace("[package]", "[pakage]"))
        [action] = client.actions(WORKFLOW, "|pakage")
        client.apply(action["edit"])
        self.assertEqual((client.text(WORKFLOW), client.settle()), (good, {}))

    def test_a_new_file_counts_before_it_is_saved_but_a_deleted_or_ignored_one_does_not(self):
        self.write({".gitignore": "ignored.yaml\n"})
        self.shop()
        client = self.serve()
        client.type("kustomization.yaml", "  - ingress.yaml\n", "  - ingress.yaml\n  - cart/extra.yaml\n")
        self.assertIn("kustomization.yaml", client.settle())
        client.open("cart/extra.yaml", "apiVersion: v1\nkind: Namespace\nmetadata: {name: shop}\n")
        client.open("ignored.yaml", "apiVersion: v1\nkind: Secret\nmetadata: {name: hidden}\n")
        client.open("ingress.yaml")
        self.assertEqual(client.settle(), {})
        self.assertEqual(client.request("workspace/symbol", {"query": "hidden"}), [])
        (self.repo / "ingress.yaml").unlink()
        client.wait_for(lambda: client.diagnostics["kustomization.yaml"])

    def test_the_settings_are_read_from_their_buffer(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        client.open(".knockon.yaml", "severity:\n  kubernetes/service-target-port: warning\n")
        self.assertEqual([each["severity"] for each in client.settle()[SERVICE]], [2])
        client.type(".knockon.yaml", "warning", "warn")
        found = client.settle()
        self.assertEqual([each["severity"] for each in found[SERVICE]], [2])
        self.assertEqual([client.covered(".knockon.yaml", each["range"]) for each in found[".knockon.yaml"]], ["warn"])

    def test_a_failure_is_told_once(self):
        self.write({".knockon.yaml": "packs: [nonsense]\n"})
        self.shop()
        client = self.serve()
        for port in ("7171", "7272"):
            client.set_text(DEPLOYMENT, (self.repo / DEPLOYMENT).read_text().replace("7070", port, 1))
            client.settle()
        self.assertEqual(len(client.shown), 1)
        self.assertIn("unknown pack 'nonsense'", client.shown[0])

    def test_unused_things_are_faded_until_something_uses_them(self):
        self.commit(CHART)
        client = self.serve()
        client.open("web/values.yaml")
        client.wait_for(lambda: client.diagnostics.get("web/values.yaml"))
        [hint] = client.diagnostics["web/values.yaml"]
        self.assertEqual((hint["severity"], hint["tags"], hint["message"]), (4, [1], 'value "spare" is unused'))
        self.assertEqual(client.covered("web/values.yaml", hint["range"]), "spare")
        client.type("web/templates/config.yaml", "data:\n  HOST", "data:\n  A: {{ .Values.spare }}\n  HOST")
        client.wait_for(lambda: not client.diagnostics["web/values.yaml"])

    def test_secrets_are_masked(self):
        pod = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: web}\ndata:\n  URL: http://me:hunter2@cart:80/\n"
        self.write({"cart/url.yaml": pod})
        self.copy_fixture("shop")
        self.replace("kustomization.yaml", "resources:\n", "resources:\n  - cart/url.yaml\n")
        self.commit()
        client = self.serve()
        client.type(SERVICE, "name: cart", "name: basket")
        said = [client.settle(), client.actions(SERVICE, "|basket"), client.ask("hover", "cart/url.yaml", "@c|art")]
        self.assertIn("cart/url.yaml", said[0])
        said += [client.ask("hover", "cart/url.yaml", "hun|ter2"), client.request("workspace/symbol", {"query": ""})]
        self.assertNotIn("hunter2", repr(said))


class HalfTyped(Served):
    def test_the_last_good_version_stands_in_and_positions_follow_the_buffer(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        for broken in ("  name: cart\n  a: [\n\n", "  name: cart\n  name: cart\n\n"):
            good = client.text(DEPLOYMENT)
            expected = codes(client.settle())
            client.type(DEPLOYMENT, "  name: cart\n", broken)
            found = client.settle()
            self.assertEqual(codes(found), expected | {DEPLOYMENT: [*expected[DEPLOYMENT], None]})
            self.assertEqual(client.covered(DEPLOYMENT, found[DEPLOYMENT][0]["range"]), "7070")
            self.assertIn("an earlier version is checked", found[DEPLOYMENT][1]["message"])
            [target] = client.ask("definition", DEPLOYMENT, "cart-|settings")
            self.assertEqual(client.describe(target), ("cart/config.yaml", 4, "cart-settings"))
            [action] = client.actions(SERVICE, "|targetPort")
            [edits] = [c["edits"] for c in action["edit"]["documentChanges"] if DEPLOYMENT in c["textDocument"]["uri"]]
            text = client.text(DEPLOYMENT)
            self.assertEqual(client.edited(text, edits), text.replace("port: 7070", "port: 7171"))
            client.set_text(DEPLOYMENT, good)

    def test_a_line_that_is_being_typed_is_never_edited(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        client.open(SERVICE)
        client.type(SERVICE, "targetPort: 7070", "targetPort: [7070")
        self.assertIn(POLICY, client.settle())
        self.assertEqual(client.actions(DEPLOYMENT, "|7171"), [])

    def test_a_file_that_is_broken_on_disk_stops_nothing(self):
        self.shop()
        self.replace("ingress.yaml", "spec:", "<<<<<<< HEAD\nspec: [")
        self.replace("cart/config.yaml", "data:", "data: [")
        client = self.serve()
        client.open("cart/config.yaml")
        client.type(DEPLOYMENT, *PORT)
        found = codes(client.settle())
        self.assertEqual((found["ingress.yaml"], found["cart/config.yaml"]), ([None], [None]))
        self.assertEqual(found[SERVICE], ["kubernetes/service-target-port"])

    def test_a_template_that_never_parsed_is_not_reported(self):
        self.commit({"play.yaml": "{% if a %}\nb: 1\n{% endif %}\n"})
        client = self.serve()
        client.type("play.yaml", "b: 1", "b: 2")
        self.assertEqual(client.settle(), {})

    def test_only_the_newest_typing_is_checked(self):
        self.shop()
        client = self.serve()
        client.open(DEPLOYMENT)
        client.settle()
        text, sent = client.text(DEPLOYMENT), []
        write, client.write = client.write, sent.append
        for port in range(8000, 8050):
            client.set_text(DEPLOYMENT, text.replace("7070", str(port), 1))
        client.write = write
        write(b"".join(sent))
        client.wait_for(lambda: client.diagnostics.get(SERVICE))
        self.assertIn("to 8049", client.diagnostics[SERVICE][0]["relatedInformation"][0]["message"])


class Positions(Served):
    NAME = "a b/100%25 é#?.yaml"
    LINE = (
        '{apiVersion: v1, kind: Service, metadata: {name: "😀é"}, spec: {selector: {app: cart}, ports: [{port: 7070}]}}'
    )

    def test_every_way_of_saving_a_file_gives_the_same_places(self):
        text = self.LINE.replace("{port: 7070}", "{port: 1, targetPort: 7070}") + "\n# 😀\n"
        files = {
            f"{self.NAME}/plain.yaml": text.encode(),
            "mark.yaml": b"\xef\xbb\xbf" + text.replace("é", "è").encode(),
            "crlf.yaml": ("# 😀\n\n" + text.replace("é", "ê")).replace("\n", "\r\n").encode(),
            "cr.yaml": ("# 😀\n\n" + text.replace("é", "ë")).replace("\n", "\r").encode(),
            "wide.yaml": text.replace("é", "e").encode("utf-16"),
        }
        self.copy_fixture("shop")
        (self.repo / "kustomization.yaml").unlink()
        self.commit({f"cart/{name}": data for name, data in files.items()})
        names = [f"cart/{name}" for name in files]
        for capabilities, encoding in ((CAPABLE, "utf-16"), (UTF8, "utf-8")):
            for opens in ("none", "as shown", "with the mark"):
                with self.subTest(encoding=encoding, opens=opens):
                    client = self.serve(capabilities=capabilities)
                    self.assertEqual(client.encoding, encoding)
                    for name in names if opens != "none" else []:
                        client.open(name, "\ufeff" * (opens == "with the mark") + client.text(name))
                    client.type(DEPLOYMENT, *PORT)
                    found = client.settle()
                    expected = {name: client.text(name).replace("7070", "7171") for name in names}
                    for name in names:
                        self.assertEqual([client.covered(name, each["range"]) for each in found[name]], ["7070"])
                    client.apply(client.actions(DEPLOYMENT, "|7171")[0]["edit"])
                    self.assertEqual({name: client.text(name) for name in names}, expected)
                    for name in names:
                        targets = client.ask("definition", name, "targetPort: |7171")
                        self.assertEqual([client.describe(each) for each in targets], [(DEPLOYMENT, 21, "7171")])

    def test_a_change_with_a_range(self):
        self.shop()
        client = self.serve()
        client.open(DEPLOYMENT)
        changes = [
            {"range": {"start": position(0, 0), "end": position(0, 0)}, "text": "# 😀\n"},
            {"range": {"start": position(21, 29), "end": position(21, 999)}, "text": "7171"},
        ]
        document = {"uri": client.uri(DEPLOYMENT), "version": 2}
        client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})
        client.wait_for(lambda: client.diagnostics.get(SERVICE))
        cause = client.diagnostics[SERVICE][0]["relatedInformation"][0]["message"]
        self.assertIn(":22 changed containerPort from 7070 to 7171", cause)


class Disk(Served):
    def test_an_edit_a_commit_and_a_checkout_are_noticed_unasked(self):
        self.shop()
        client = self.serve()
        client.open("ingress.yaml")
        client.settle()
        self.replace(DEPLOYMENT, *PORT)
        client.wait_for(lambda: client.diagnostics.get(SERVICE))
        self.commit()
        client.wait_for(lambda: not client.diagnostics[SERVICE])
        self.git("reset", "-q", "--soft", "HEAD~")
        client.wait_for(lambda: client.diagnostics[SERVICE])
        self.git("checkout", "-q", "-f", "-b", "other")
        client.wait_for(lambda: not client.diagnostics[SERVICE])

    def test_an_action_is_worked_out_from_the_disk_as_it_is_now(self):
        self.shop()
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        client.settle()
        self.replace(SERVICE, "kind:", "# moved down\nkind:")
        client.apply(client.actions(DEPLOYMENT, "|7171")[0]["edit"])
        self.assertEqual(client.text(SERVICE), (self.repo / SERVICE).read_text().replace("7070", "7171"))

    def test_what_is_kept_of_a_file_goes_when_it_or_the_settings_change(self):
        self.shop()
        client = self.serve()

        def names(query):
            time.sleep(0.06)  # A file that has only just changed is not kept.
            return [each["name"] for each in client.request("workspace/symbol", {"query": query})]

        self.assertEqual(names("settings"), ["ConfigMap/cart-settings"])
        before = os.stat(self.repo / "cart/config.yaml")
        self.replace("cart/config.yaml", "cart-settings", "trac-settings")
        os.utime(self.repo / "cart/config.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.commit()
        self.assertEqual(names("settings"), ["ConfigMap/trac-settings"])
        for settings, expected in (("packs: [compose]\n", 0), ("packs: [kubernetes]\n", 1), ("", 1)):
            self.commit({".knockon.yaml": settings})
            self.assertEqual([len(names("settings")) for _ in range(3)], [expected] * 3)

    def test_the_editors_spelling_of_the_root_is_kept(self):
        self.shop()
        (self.home / "link").symlink_to(self.repo)
        client = self.serve(root=self.home / "link")
        client.type(DEPLOYMENT, *PORT)
        self.assertIn(SERVICE, client.settle())

    def test_a_folder_may_hold_several_repositories(self):
        self.shop()
        files = read_files(self.repo)
        self.git("clone", "-q", ".", "../second")
        write_files(self.home / "plain", files)
        client = self.serve(root=self.home)
        for folder in ("repo", "second", "plain"):
            client.type(f"{folder}/{DEPLOYMENT}", *PORT)
        found = client.settle()
        self.assertEqual([name for name in sorted(found) if SERVICE in name], [f"repo/{SERVICE}", f"second/{SERVICE}"])
        self.assertEqual(client.shown, [])

    def test_it_runs_nothing_that_the_folder_names(self):
        self.shop()
        monitor = self.home / "monitor"
        monitor.write_text(f"#!/bin/sh\ntouch {self.home}/ran\nexit 1\n")
        monitor.chmod(0o755)
        self.git("config", "core.fsmonitor", str(monitor))
        index = os.stat(self.repo / ".git/index")
        client = self.serve()
        client.type(DEPLOYMENT, *PORT)
        self.assertIn(SERVICE, client.settle())
        self.assertFalse((self.home / "ran").exists())
        self.assertEqual(os.stat(self.repo / ".git/index").st_mtime_ns, index.st_mtime_ns)
        self.git("status")
        self.assertTrue((self.home / "ran").exists())
