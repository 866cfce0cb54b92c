"""Each occurrence of a name that a change took away is edited, known to be something else, or listed."""

import json

from harness import Scratch, read_files
from test_changes import POD, SERVICE

SECRET = "apiVersion: v1\nkind: Secret\nmetadata: {name: cart-login}\n"
SCRIPT = "kubectl delete secret cart-login\n"


def mentions_of(report):
    return [(item["file"], item["line"], item["old"], item["new"]) for item in report["mentions"]]


class Listing(Scratch):
    def rename_secret(self, files):
        self.commit({"app/secret.yaml": SECRET} | files)
        self.replace("app/secret.yaml", "cart-login", "cart-auth")

    def listed(self):
        return [(file, line) for file, line, _, _ in mentions_of(self.report())]

    def text(self, *options):
        return self.knockon("check", *options).stdout.decode()

    def test_configuration_comes_before_scripts_and_prose_and_the_nearest_first(self):
        names = ["app/z.conf", "a.conf", "app/run.sh", "app/README.md"]
        self.rename_secret(dict.fromkeys(names, SCRIPT))
        self.assertEqual(mentions_of(self.report()), [(name, 1, "cart-login", "cart-auth") for name in names])

    def test_every_way_of_naming_the_change_lists_the_same(self):
        self.rename_secret({"run.sh": SCRIPT})
        expected = [("run.sh", 1, "cart-login", "cart-auth")]
        self.git("add", "-A")
        self.assertEqual(mentions_of(self.report("--staged")), expected)
        self.commit()
        self.assertEqual(mentions_of(self.report("--base", "HEAD^", "--head", "HEAD")), expected)

    def test_only_whole_words_count(self):
        lines = ["cart-login-2", "my_cart-login", "écart-login", "${A:-cart-login}", "“cart-login”", "a/cart-login.x"]
        self.rename_secret({"notes.txt": "\n".join(lines)})
        self.assertEqual(self.listed(), [("notes.txt", 4), ("notes.txt", 5), ("notes.txt", 6)])

    def test_the_past_and_binary_files_are_passed_over(self):
        self.rename_secret({"CHANGELOG.md": SCRIPT, "vendor/a.sh": SCRIPT, "a.bin": "\0 cart-login", "b.sh": SCRIPT})
        self.assertEqual(self.listed(), [("b.sh", 1)])

    def test_no_report_ends_on_all_is_well(self):
        self.rename_secret({"run.sh": SCRIPT})
        self.assertTrue(self.text().endswith("No errors, but 1 mention needs a look (2 files).\n"))
        for name in ("text", "markdown", "dot"):
            self.assertIn("run.sh:1", self.text("--format", name))
            self.assertNotIn("Consistent", self.text("--format", name))
        self.assertEqual(self.text("--format", "github") + self.text("--format", "patch"), "")

    def test_a_common_word_is_listed_only_as_a_host_or_after_its_kind(self):
        lines = "proxy_pass http://cart:80;\nthe cart is full\nkubectl get service/cart\nhttp://cart.example.org\n"
        self.commit({"pod.yaml": POD, "service.yaml": SERVICE, "nginx.conf": lines})
        self.replace("service.yaml", "name: cart", "name: basket")
        self.assertEqual(self.listed(), [("nginx.conf", 1), ("nginx.conf", 3)])

    def test_a_command_lists_a_common_word_but_no_namesake_label_or_image(self):
        self.commit({"pod.yaml": POD, "service.yaml": SERVICE, "README.md": "the cart is full\n"})
        report = json.loads(self.knockon("rename", "svc/cart", "basket", "--format", "json").stdout)
        self.assertEqual(mentions_of(report), [("README.md", 1, "cart", "basket")])

    def test_a_script_beside_a_namesake_means_that_one(self):
        self.rename_secret({"live/secret.yaml": SECRET, "live/run.sh": SCRIPT, "app/run.sh": SCRIPT})
        self.assertEqual(self.listed(), [("app/run.sh", 1)])

    def test_a_moved_path_in_each_spelling(self):
        notes = "apps/cart/a.yaml\n../apps/cart\n$ROOT/apps/cart\nother/cart\ncart\napps/cart.md\n"
        self.commit({"apps/cart/a.yaml": SECRET, "apps/keep": "", "other/cart/b": "", "docs/notes.md": notes})
        self.git("mv", "apps/cart", "apps/basket")
        self.knockon("fix", "--mentions")
        self.assertEqual((self.repo / "docs/notes.md").read_text(), notes.replace("apps/cart", "apps/basket", 3))

    def test_a_nested_key_is_sought_by_its_dotted_path(self):
        self.commit({"settings.yaml": "db:\n  host: a\n", "run.sh": "--set db.host=b\nhost\nother.db.host\n"})
        self.replace("settings.yaml", "host", "server")
        self.assertEqual(mentions_of(self.report()), [("run.sh", 1, "db.host", "db.server")])

    def test_a_value_means_nothing_in_another_chart(self):
        files = {
            "Chart.yaml": "apiVersion: v2\nname: NAME\n",
            "values.yaml": "db:\n  host: a\n",
            "README.md": "db.host",
        }
        self.commit({f"{chart}/{name}": text.replace("NAME", chart) for chart in "ab" for name, text in files.items()})
        self.replace("a/values.yaml", "host", "server")
        self.assertEqual(self.listed(), [("a/README.md", 1)])

    def test_a_variable_of_a_script(self):
        self.commit({"job.yaml": 'run: |\n  for c in a b; do\n    echo "$c" c\n  done\n', "other.sh": "echo $c\n"})
        self.replace("job.yaml", "for c", "for part")
        self.assertEqual(mentions_of(self.report()), [("job.yaml", 3, "c", "part")])

    def test_a_field_of_some_tool_is_no_name(self):
        self.commit({"a.yaml": "with: {app-id: 1}\n", "b.yaml": "with: {app-id: 2}\n"})
        self.replace("a.yaml", "app-id", "client-id")
        self.assertEqual(self.listed(), [])

    def test_a_word_that_gave_way_to_one_in_use_was_not_renamed(self):
        self.commit({"a.yaml": "pool: slow-disks\n", "b.yaml": "pool: slow-disks\n", "c.yaml": "pool: fast-disks\n"})
        self.replace("a.yaml", "slow-disks", "fast-disks")
        self.assertEqual(self.listed(), [])
        self.replace("a.yaml", "fast-disks", "cheap-disks")
        self.assertEqual(self.listed(), [("b.yaml", 1)])

    def test_a_change_that_takes_no_name_away_reads_no_other_file(self):
        self.commit({"pod.yaml": POD + "    imagePullPolicy: Always\n", "other.yaml": "a: [imagePullPolicy, 1]\n"})
        self.write({"pod.yaml": POD.replace("cart:1", "cart:2")})
        self.assertEqual(self.report()["stats"]["files"], 1)

    def test_a_version_is_no_name(self):
        self.commit({"tools.yaml": "go: 1.22.4-alpine\n", "Dockerfile": "FROM golang:1.22.4-alpine\n"})
        self.replace("tools.yaml", "1.22.4", "1.23.0")
        self.assertEqual(self.listed(), [])


class Editing(Scratch):
    def fix(self, files, new="cart-auth"):
        self.commit({"secret.yaml": SECRET} | files)
        self.replace("secret.yaml", "cart-login", new)
        patch = self.knockon("check", "--mentions", "--format", "patch", status=None).stdout
        before = read_files(self.repo)
        self.knockon("fix", "--mentions")
        after = read_files(self.repo)
        self.write(before)
        if patch:
            self.git("apply", "-", input=patch)
        self.assertEqual(read_files(self.repo), after, "the patch differs from the fix")
        return after

    def test_each_file_keeps_its_encoding_and_line_ends(self):
        def variants(text):
            return {
                "crlf.sh": text.replace("\n", "\r\n").encode(),
                "marked.sh": text.encode("utf-8-sig"),
                "wide.ps1": text.encode("utf-16"),
                "legacy.sh": text.encode("latin-1"),
                "unended.sh": text.rstrip().encode(),
            }

        after = self.fix(variants("cart-login é\n" + SCRIPT))
        del after["secret.yaml"]
        self.assertEqual(after, variants("cart-auth é\n" + SCRIPT.replace("cart-login", "cart-auth")))

    def test_an_edit_and_a_mention_share_a_file(self):
        pod = POD + "    envFrom: [{secretRef: {name: cart-login}}]  # see cart-login\n"
        self.assertEqual(self.fix({"pod.yaml": pod})["pod.yaml"].decode(), pod.replace("cart-login", "cart-auth"))

    def test_a_string_stays_a_string(self):
        self.assertEqual(self.fix({"x/a.yaml": "uses_login: cart-login\n"}, '"no"')["x/a.yaml"], b'uses_login: "no"\n')

    def test_what_would_be_damaged_is_left(self):
        files = {"x/keys.yaml": "cart-login: 1\ncart-auth: 2\n", "x/sealed.yaml": "a: cart-login\nsops: {mac: x}\n"}
        after = self.fix(files)
        self.assertEqual({name: after[name].decode() for name in files}, files)
        self.assertEqual(len(self.report()["mentions"]), 2)

    def test_fix_alone_edits_none(self):
        self.commit({"secret.yaml": SECRET, "run.sh": SCRIPT})
        self.replace("secret.yaml", "cart-login", "cart-auth")
        self.assertIn(b"run `knockon fix --mentions`", self.knockon("fix").stdout)
        self.assertEqual((self.repo / "run.sh").read_text(), SCRIPT)


class OtherApplications(Scratch):
    def test_an_address_in_an_env_file_is_followed_whatever_else_changed(self):
        self.commit(
            {
                "shop/kustomization.yaml": "namespace: shop\nresources: [service.yaml]\n",
                "shop/service.yaml": SERVICE,
                "chat/kustomization.yaml": "namespace: chat\nconfigMapGenerator: [{name: chat, envs: [chat.env]}]\n",
                "chat/chat.env": "URL=http://cart.shop.svc:80/\n",
            }
        )
        self.assertIn(b"chat/chat.env:1", self.knockon("impact", "shop/service.yaml:4").stdout)
        self.replace("shop/service.yaml", "port: 80", "port: 81")
        alone = self.report()["guesses"]
        self.assertEqual([(guess["file"], guess["new"]) for guess in alone], [("chat/chat.env", "81")])
        self.replace("chat/kustomization.yaml", "]}]", "]}]  # settings")
        self.assertEqual(self.report()["guesses"], alone)
