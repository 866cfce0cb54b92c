"""-i, through a real terminal."""

import termios

from harness import KNOCKON, Scratch, read_files
from test_cli import Terminal

LOGIN = "apiVersion: v1\nkind: Secret\nmetadata: {name: cart-login}\nstringData:\n  token: planted-sample\n"
SCRIPT = "#!/bin/sh\nset -e\nget cart-login\nput cart-login\n"
FILES = {"login.yaml": LOGIN, "rotate.sh": SCRIPT, "README.md": "See cart-login.\n"}
RENAME = ("rename", "secret/cart-login", "cart-auth", "-i")
POOLS = {
    "pools.yaml": "pools:\n  main: {}\n  spare: {size: 2}\n",
    "clients.yaml": "clients:\n  a: {pool: main}\n  b: {pool: main}\n",
    "watch.yaml": "watch: {client: a, pool: main}\n",
}


class Dialogue(Scratch):
    def answer(self, keys, *command, status=0):
        """Gives each key when its question has come. The result is all that was shown."""
        terminal = Terminal(self, KNOCKON, *command, "--color", "never", is_interactive=True)
        usual = termios.tcgetattr(terminal.screen)
        shown = b""
        for key in keys:
            shown += terminal.read_until(b"q,?]? ")
            terminal.shown = b""
            terminal.type(key)
        shown += terminal.read_until(None)
        self.assertEqual(terminal.process.wait(), status, shown)
        self.assertEqual(termios.tcgetattr(terminal.screen), usual)
        return shown.decode().replace("\r\n", "\n")

    def text(self, name):
        return (self.repo / name).read_text()


class Mentions(Dialogue):
    def setUp(self):
        super().setUp()
        self.commit(FILES)

    def test_each_is_shown_in_its_context_and_takes_one_key(self):
        shown = self.answer("nyn", *RENAME)
        self.assertIn(
            "Mention at rotate.sh:3:5\n    1 | #!/bin/sh\n    2 | set -e\n    3 | get cart-login\n"
            "      |     ^^^^^^^^^^\n    4 | put cart-login\nname: cart-login -> cart-auth\n(1/3) ",
            shown,
        )
        self.assertEqual(self.text("rotate.sh"), SCRIPT.replace("put cart-login", "put cart-auth"))
        self.assertEqual(self.text("README.md"), FILES["README.md"])
        self.assertIn("2 mentions need a look.", shown)

    def test_enter_after_a_key_is_no_answer(self):
        self.answer(["y\n", "n\n", "y\n"], *RENAME)
        self.assertEqual(self.text("rotate.sh"), SCRIPT.replace("get cart-login", "get cart-auth"))
        self.assertEqual(self.text("README.md"), "See cart-auth.\n")

    def test_a_and_d_answer_for_one_file(self):
        self.answer("ad", *RENAME)
        self.assertEqual(self.text("rotate.sh"), SCRIPT.replace("cart-login", "cart-auth"))
        self.assertEqual(self.text("README.md"), FILES["README.md"])

    def test_q_writes_what_was_accepted_and_other_keys_get_help(self):
        self.assertIn("n - leave it", self.answer("?yq", *RENAME))
        self.assertEqual(self.text("rotate.sh"), SCRIPT.replace("get cart-login", "get cart-auth"))
        self.assertIn("cart-auth", self.text("login.yaml"))

    def test_control_c_writes_nothing(self):
        before = read_files(self.repo)
        self.assertIn("stopped; no file was changed", self.answer("y\x03", *RENAME, status=2))
        self.assertEqual(read_files(self.repo), before)

    def test_context_is_masked(self):
        self.commit({"login.yaml": LOGIN + "# was cart-login\n"})
        shown = self.answer("q", *RENAME)
        self.assertIn("5 |   token: ***", shown)
        self.assertNotIn("planted-sample", shown)

    def test_refused_without_a_terminal(self):
        before = read_files(self.repo)
        for command in (RENAME, ("fix", "--interactive")):
            self.assertIn(b"-i needs a terminal", self.knockon(*command, input=b"yyy", status=2).stderr)
        self.assertEqual(read_files(self.repo), before)


class Guesses(Dialogue):
    """One pool goes and another comes elsewhere, so it is only a guess that it was renamed."""

    def setUp(self):
        super().setUp()
        self.copy_fixture("pools")
        self.commit(POOLS)
        self.write({"pools.yaml": "pools:\n  spare: {size: 2}\n  other: {}\n"})

    def test_accepting_all_is_what_guess_does(self):
        shown = self.answer("yy", "fix", "-i")
        self.assertIn('if "main" was renamed to "other", then pool: main -> other\n(1/2) ', shown)
        self.assertEqual(self.text("clients.yaml"), POOLS["clients.yaml"].replace("main", "other"))
        self.assertEqual(self.text("watch.yaml"), POOLS["watch.yaml"].replace("main", "other"))

    def test_an_error_that_is_left_stops_the_write(self):
        before = read_files(self.repo)
        for keys in ("nn", "yn"):
            self.assertIn("Rejected", self.answer(keys, "fix", "-i", status=1))
            self.assertEqual(read_files(self.repo), before)

    def test_an_accepted_guess_takes_its_consequences_along(self):
        self.answer("yn", "fix", "-i", "--partial", status=1)
        self.assertEqual(self.text("clients.yaml"), POOLS["clients.yaml"].replace("main", "other", 1))
        self.assertEqual(self.text("watch.yaml"), POOLS["watch.yaml"].replace("main", "other"))

    def test_a_declined_guess_has_no_consequences(self):
        self.answer("ny", "fix", "-i", "--partial", status=1)
        self.assertEqual(self.text("clients.yaml"), POOLS["clients.yaml"].replace("b: {pool: main", "b: {pool: other"))
        self.assertEqual(self.text("watch.yaml"), POOLS["watch.yaml"])


class Moves(Dialogue):
    def test_a_namespace_is_asked_about(self):
        lists = {
            "a/kustomization.yaml": "namespace: a\nresources: [one.yaml]\n",
            "b/kustomization.yaml": "namespace: b\n",
        }
        self.commit(lists | {"a/one.yaml": "{apiVersion: v1, kind: ConfigMap, metadata: {name: one, namespace: a}}\n"})
        self.assertIn("Guess at b/one.yaml:1:68", self.answer("y", "mv", "a/one.yaml", "b", "-i"))
        self.assertIn("namespace: b", self.text("b/one.yaml"))
