"""Renames and moves in the language server, held to what the commands write."""

from harness import read_files
from lsp_client import CAPABLE, Refusal
from lsp_harness import CHART, Served

DEPLOYMENT, SERVICE, CONFIG = "cart/deployment.yaml", "cart/service.yaml", "cart/config.yaml"
LIST = "kustomization.yaml"


class Renames(Served):
    def assert_same_as_command(self, client, *command):
        """The buffers, laid over the disk, are what the command leaves. Its result is then undone."""
        shown = read_files(self.repo) | {name: text.encode() for name, text in client.buffers.items()}
        self.assertNotEqual(shown, read_files(self.repo))
        self.knockon(*command)
        self.assertEqual(shown, read_files(self.repo))
        self.git("checkout", "-q", ".")

    def refusal(self, client, name, marked, new):
        with self.assertRaises(Refusal) as caught:
            client.ask("rename", name, marked, newName=new)
        self.assertEqual(caught.exception.code, -32803)
        return str(caught.exception)

    def test_from_a_reference_or_the_definition_with_any_client(self):
        self.commit(CHART)
        self.shop()
        for capabilities, name, marked, thing in [
            (CAPABLE, DEPLOYMENT, "|cart-settings", "cm/cart-settings"),
            ({}, CONFIG, "cart-settings|", "cm/cart-settings"),
            ({}, "web/templates/config.yaml", "db.h|ost", "value/db.host"),
        ]:
            client = self.serve(capabilities=capabilities)
            prepared = client.ask("prepareRename", name, marked)
            self.assertTrue(thing.endswith(client.covered(name, prepared)))
            edit = client.ask("rename", name, marked, newName="basket")
            self.assertEqual(list(edit), ["documentChanges" if capabilities else "changes"])
            client.apply(edit)
            self.assertEqual((client.settle(), client.shown), ({}, []))
            self.assert_same_as_command(client, "rename", thing, "basket")

    def test_it_edits_unsaved_and_half_typed_buffers_where_their_text_is(self):
        self.shop()
        client = self.serve()
        client.type(
            DEPLOYMENT,
            "          envFrom:\n",
            "          envFrom:\n            - configMapRef: {name: cart-settings}\n",
        )
        client.type(DEPLOYMENT, "kind:", "half: [\n\nkind:")
        before = client.text(DEPLOYMENT)
        client.apply(client.ask("rename", CONFIG, "|cart-settings", newName="basket"))
        self.assertEqual(client.text(DEPLOYMENT), before.replace("cart-settings", "basket"))
        self.assertIn("cart/deployment.yaml does not parse", client.shown[0])
        client.type(DEPLOYMENT, "half: [\n\n", "")
        client.type(DEPLOYMENT, "{name: basket}", "{name: basket")
        self.assertIn("finish that line first", self.refusal(client, CONFIG, "|basket", "other"))

    def test_a_refusal_has_its_reason(self):
        self.shop()
        client = self.serve()
        self.assertRegex(self.refusal(client, SERVICE, "name: |cart", "frontend"), "^Cannot rename .*frontend/service")
        self.assertRegex(self.refusal(client, SERVICE, "name: |cart", "No Good"), "^Cannot rename ")
        self.assertIsNone(client.ask("prepareRename", SERVICE, "ports:\n |   -"))

    def test_a_reference_with_several_definitions_is_refused(self):
        self.copy_fixture("shop")
        config = (self.repo / CONFIG).read_text()
        self.replace(LIST, "  - cart/config.yaml\n", "")
        self.commit()
        self.git("mv", LIST, "cart/kustomization.yaml")
        self.write({"cart/kustomization.yaml": "resources: [deployment.yaml]\n"})
        (self.repo / CONFIG).unlink()
        for stage in ("live", "trial"):
            self.commit({f"{stage}/config.yaml": config, f"{stage}/{LIST}": "resources: [../cart, config.yaml]\n"})
        said = self.refusal(self.serve(), DEPLOYMENT, "|cart-settings", "basket")
        self.assertIn("live/config.yaml:4:9, trial/config.yaml:4:9", said)

    def test_mentions_need_confirmation_or_are_counted(self):
        self.write({"README.md": "😀 Edit cart-settings first.\n", "run.sh": "kubectl get cm cart-settings\n"})
        self.shop()
        for confirms, flags in ((False, ()), (True, ("--mentions",))):
            client = self.serve()
            edit = client.ask("rename", CONFIG, "|cart-settings", newName="basket")
            self.assertTrue(edit["changeAnnotations"]["mentions"]["needsConfirmation"])
            client.apply(edit, confirms)
            self.assertEqual(client.shown, [])
            self.assert_same_as_command(client, "rename", "cm/cart-settings", "basket", *flags)
        client = self.serve(capabilities={})
        client.apply(client.ask("rename", CONFIG, "|cart-settings", newName="basket"), confirms=True)
        self.assertEqual(client.shown, ["knockon: Left 2 mentions: run.sh:1, README.md:1."])
        self.assert_same_as_command(client, "rename", "cm/cart-settings", "basket")

    def test_guesses_need_confirmation_or_are_counted(self):
        self.copy_fixture("shop")
        self.write({"other/kustomization.yaml": "resources: [pod.yaml]\n"})
        self.commit({"other/pod.yaml": (self.repo / DEPLOYMENT).read_text().replace("name: cart\n", "name: other\n")})
        client = self.serve()
        edit = client.ask("rename", CONFIG, "|cart-settings", newName="basket")
        self.assertTrue(edit["changeAnnotations"]["guesses"]["needsConfirmation"])
        client.apply(edit, confirms=True)
        self.assert_same_as_command(client, "rename", "cm/cart-settings", "basket", "--guess")
        client = self.serve(capabilities={})
        client.apply(client.ask("rename", CONFIG, "|cart-settings", newName="basket"))
        self.assertIn("Left 1 guess: other/pod.yaml:19.", client.shown[0])
        self.assert_same_as_command(client, "rename", "cm/cart-settings", "basket")

    def test_neovim_is_not_asked_where_declining_would_drop_a_certain_edit(self):
        self.copy_fixture("shop")
        self.replace(CONFIG, "EUR", "EUR\n  HINT: see cart-settings")
        self.commit()
        client = self.start()
        client.initialize(name="Neovim")
        self.assertNotIn("changeAnnotations", client.ask("rename", CONFIG, "|cart-settings", newName="basket"))
        self.assertEqual(client.shown, ["knockon: Left 1 mention: cart/config.yaml:7."])
        self.assertIn("changeAnnotations", self.serve().ask("rename", CONFIG, "|cart-settings", newName="basket"))

    def test_at_a_path_the_file_moves_after_the_edits(self):
        self.shop()
        client = self.serve()
        edit = client.ask("rename", LIST, "cart/con|fig", newName="cart/settings.yaml")
        move = {"oldUri": client.uri(CONFIG), "newUri": client.uri("cart/settings.yaml")}
        self.assertEqual(edit["documentChanges"].pop(), {"kind": "rename"} | move)
        self.assertIsNone(client.request("workspace/willRenameFiles", {"files": [move]}))
        self.assertEqual(client.request("workspace/willRenameFiles", {"files": [move]}), edit)
        self.assertIn("outside the work tree", self.refusal(client, LIST, "cart/con|fig", "../a.yaml"))
        self.assertIn("exists", self.refusal(client, LIST, "cart/con|fig", SERVICE))
        self.assertIn("command line", self.refusal(self.serve(capabilities={}), LIST, "cart/con|fig", "a.yaml"))

    def test_moves_are_those_of_mv(self):
        self.write({"live/kustomization.yaml": "resources:\n  - ../web/\n"})
        self.commit(
            {"web/kustomization.yaml": "resources:\n  - ../base\n", "base/kustomization.yaml": "resources: []\n"}
        )
        client = self.serve()
        files = [{"oldUri": client.uri("web"), "newUri": client.uri("apps/my web")}]
        edit = client.request("workspace/willRenameFiles", {"files": files})
        client.apply(edit)
        self.knockon("mv", "web", "apps/my web")
        written = {name: (self.repo / name.replace("web/", "apps/my web/")).read_text() for name in client.buffers}
        self.assertEqual((len(written), written), (2, client.buffers))

    def test_a_move_that_cannot_be_followed_is_told_and_an_unlisted_one_is_not(self):
        self.write({".gitignore": "*.log\n", "a.log": ""})
        self.shop()
        client = self.serve()
        for old, new in (("a.log", "b.log"), (CONFIG, SERVICE)):
            files = [{"oldUri": client.uri(old), "newUri": client.uri(new)}]
            self.assertIsNone(client.request("workspace/willRenameFiles", {"files": files}))
        self.assertEqual(len(client.shown), 1)
        self.assertIn("No path was edited. Cannot move", client.shown[0])
