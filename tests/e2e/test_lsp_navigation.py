"""Definitions, references, hovers, completion and symbols in the language server."""

import json

from lsp_harness import CHART, Served

DEPLOYMENT, SERVICE, CONFIG = "cart/deployment.yaml", "cart/service.yaml", "cart/config.yaml"
TEMPLATE, WORKFLOW = "web/templates/config.yaml", ".github/workflows/ci.yml"


class Navigation(Served):
    def definitions(self, client, name, marked):
        return [client.describe(each) for each in client.ask("definition", name, marked) or []]

    def test_definition(self):
        self.shop()
        client = self.serve()
        self.assertEqual(self.definitions(client, DEPLOYMENT, "cart-|settings"), [(CONFIG, 4, "cart-settings")])
        self.assertEqual(self.definitions(client, SERVICE, "targetPort: 7070|"), [(DEPLOYMENT, 21, "7070")])
        self.assertEqual(self.definitions(client, "kustomization.yaml", "cart/con|fig"), [(CONFIG, 1, "")])
        self.assertEqual(self.definitions(client, CONFIG, "E|UR"), [])
        client.type(CONFIG, "kind:", "# unsaved\nkind:")
        self.assertEqual(self.definitions(client, DEPLOYMENT, "cart-|settings"), [(CONFIG, 5, "cart-settings")])
        client.type(DEPLOYMENT, "cart-settings", "nothing")
        self.assertEqual(self.definitions(client, DEPLOYMENT, "no|thing"), [])

    def test_a_value_is_defined_in_the_chart_and_in_each_override(self):
        self.commit(CHART)
        client = self.serve()
        self.assertEqual(
            self.definitions(client, TEMPLATE, ".Values.db.ho|st"),
            [("web/values.yaml", 2, "host"), ("web/values-live.yaml", 2, "host")],
        )

    def test_it_needs_no_git(self):
        self.copy_fixture("shop")
        client = self.serve()
        client.open(DEPLOYMENT)
        self.assertEqual(self.definitions(client, DEPLOYMENT, "cart-|settings"), [(CONFIG, 4, "cart-settings")])
        self.assertEqual(client.shown, [])

    def test_without_a_folder_only_work_trees_are_served(self):
        self.copy_fixture("shop")
        client = self.start()
        client.request("initialize", {"rootUri": None, "capabilities": {}})
        self.assertEqual(self.definitions(client, DEPLOYMENT, "cart-|settings"), [])
        self.commit()
        self.assertEqual(self.definitions(client, DEPLOYMENT, "cart-|settings"), [(CONFIG, 4, "cart-settings")])

    def test_files_that_no_rule_reads_are_left_to_their_own_servers(self):
        self.write({"main.go": "cart-settings\n"})
        self.shop()
        client = self.serve()
        client.open("main.go")
        for method in ("definition", "references", "hover", "completion"):
            self.assertIsNone(client.ask(method, "main.go", "cart-|settings"), method)

    def test_references_are_those_of_refs(self):
        self.write({"README.md": "Edit cart-settings first.\n"})
        self.shop()
        client = self.serve()
        for name, marked, thing in [
            (DEPLOYMENT, "cart-|settings", "cm/cart-settings"),
            (SERVICE, "name: |cart", "svc/cart"),
        ]:
            refs = json.loads(self.knockon("refs", thing, "--format", "json").stdout)
            self.assertTrue(refs["references"])
            for has_declaration in (True, False):
                found = client.ask("references", name, marked, context={"includeDeclaration": has_declaration})
                expected = refs["definitions"] * has_declaration + refs["references"] + refs["mentions"]
                self.assertEqual(
                    [client.describe(each)[:2] for each in found], [(each["file"], each["line"]) for each in expected]
                )

    def test_hover(self):
        self.commit(CHART)
        self.shop()
        client = self.serve()
        hover = client.ask("hover", DEPLOYMENT, "cart-|settings")
        self.assertEqual(client.covered(DEPLOYMENT, hover["range"]), "cart-settings")
        self.assertEqual(
            hover["contents"]["value"],
            "`ConfigMap/cart-settings` in `shop` at `cart/config.yaml:4`\n\n"
            "```yaml\nname: cart-settings\n```\n\n2 references",
        )
        self.assertIsNone(client.ask("hover", DEPLOYMENT, "api|Version"))
        plain = self.serve(capabilities={}).ask("hover", TEMPLATE, "db.po|rt")["contents"]
        self.assertEqual(plain["kind"], "plaintext")
        self.assertEqual(plain["value"], "value/db.port at web/values.yaml:3\n\nport: 5432\n\n1 reference")

    def test_a_hover_masks_a_secret_on_the_line_that_it_quotes(self):
        self.commit(CHART | {"web/values.yaml": "db:\n  host: postgres://me:hunter2@db/shop\n  port: 5432\n"})
        said = self.serve().ask("hover", TEMPLATE, "db.ho|st")["contents"]["value"]
        self.assertIn("host: postgres://me:***", said)
        self.assertNotIn("hunter2", said)

    def test_symbols(self):
        self.commit(CHART)
        self.shop()
        client = self.serve()

        def symbols(query):
            found = client.request("workspace/symbol", {"query": query})
            return [(each["name"], *client.describe(each["location"])) for each in found]

        self.assertEqual(symbols("SETTINGS"), [("ConfigMap/cart-settings", CONFIG, 4, "cart-settings")])
        self.assertEqual(symbols("svc/car"), [("Service/cart", SERVICE, 4, "cart")])
        self.assertEqual(symbols("db.port"), [("value/db.port", "web/values.yaml", 3, "port")])
        self.assertEqual(symbols("nothing/at-all"), [])
        self.assertLess(set(symbols("cart")), set(symbols("")))


class Completion(Served):
    def completed(self, client, name, old, typed):
        """By label, the line after accepting each item at the "|" of what is typed in the place of `old`."""
        before = client.text(name)
        client.type(name, old, typed.replace("|", ""))
        line = client.place(name, typed)["position"]["line"]
        items = client.ask("completion", name, typed)
        lines = {
            i["label"]: client.edited(client.text(name), [i["textEdit"]]).splitlines()[line].strip() for i in items
        }
        client.set_text(name, before)
        return lines

    def test_names_of_the_unit_and_ports_of_the_pod(self):
        self.write({"other/config.yaml": "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: far}\n"})
        self.write({"other/kustomization.yaml": "resources: [config.yaml]\n"})
        self.shop()
        client = self.serve()
        for typed in ("Ref:\n                name: " + each + "\n" for each in ("|", "ca|", "ca|rt-x")):
            found = self.completed(client, DEPLOYMENT, "Ref:\n                name: cart-settings\n", typed)
            self.assertEqual(found, {"cart-settings": "name: cart-settings"})
        found = self.completed(client, SERVICE, "targetPort: 7070", "targetPort: |")
        self.assertEqual(found["metrics"], "targetPort: metrics  # the API, not the metrics")
        self.assertEqual(self.completed(client, CONFIG, "CURRENCY: EUR", "CURRENCY: |"), {})

    def test_in_brackets_that_are_still_open(self):
        job = "  {}:\n    runs-on: ubuntu-latest\n    steps: [{{run: make}}]\n"
        self.commit(CHART | {WORKFLOW: "on: push\njobs:\n" + job.format("build") + job.format("ship") + "# end\n"})
        client = self.serve()
        self.assertEqual(self.completed(client, WORKFLOW, "# end", "    needs: [|")["build"], "needs: [build")
        self.assertEqual(
            self.completed(client, TEMPLATE, "{{ .Values.db.host }}", "😀{{ .Values.db.|\n"),
            {"host": "HOST: 😀{{ .Values.db.host", "port": "HOST: 😀{{ .Values.db.port"},
        )
