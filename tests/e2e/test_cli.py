"""Usage errors, help, colour and progress."""

import contextlib
import json
import os
import pty
import select
import subprocess
from pathlib import Path

from harness import KNOCKON, Scratch
from test_demo import Shop

ESCAPE = b"\x1b["


class Terminal:
    """A program whose output goes to a pseudo-terminal. Unless it is interactive, its input is a pipe."""

    def __init__(self, test: Scratch, *command: str | Path, is_interactive: bool = False) -> None:
        self.screen, device = pty.openpty()
        self.shown = b""
        self.process = subprocess.Popen(
            command,
            stdin=device if is_interactive else subprocess.PIPE,
            stdout=device,
            stderr=device,
            cwd=test.repo,
            env={"TERM": "xterm"} | test.environment,
            start_new_session=True,
        )
        os.close(device)
        test.addCleanup(self.close)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.screen)

    def type(self, text: str) -> None:
        os.write(self.screen, text.encode())

    def read_until(self, text: bytes | None) -> bytes:
        """Everything shown so far. It also stops when the program ends, or hangs."""
        with contextlib.suppress(OSError):
            while (text is None or text not in self.shown) and select.select([self.screen], [], [], 120)[0]:
                self.shown += os.read(self.screen, 65536)
        return self.shown

    def finish(self, last_input: bytes = b"") -> bytes:
        assert self.process.stdin
        with self.process.stdin as pipe:
            pipe.write(last_input)
        return self.read_until(None)


class Usage(Shop):
    def assert_refused(self, table: dict[str, str]) -> None:
        for line, message in table.items():
            with self.subTest(line):
                outcome = self.knockon(*line.split(), status=2)
                self.assertIn(message, outcome.stderr.decode())
                self.assertEqual(outcome.stdout, b"")

    def test_mistyped_words_get_a_suggestion(self) -> None:
        self.assert_refused(
            {
                "chekc": "did you mean 'check'?",
                "check --stagged": "did you mean '--staged'?",
                "check --fromat=json": "did you mean '--format'?",
                "check --format serif": "did you mean 'sarif'?",
                "check --report markdwon=x": "did you mean 'markdown'?",
                "check --strategy papper": "did you mean 'paper'?",
                "check --color nevr": "did you mean 'never'?",
                "rules kubernetes/configmap-rf": "did you mean 'kubernetes/configmap-ref'?",
                "rules configmap-ref": "did you mean 'kubernetes/configmap-ref'?",
            }
        )

    def test_word_with_nothing_near_gets_the_choices(self) -> None:
        self.assert_refused(
            {
                "validate": "see 'knockon --help'",
                "check --quiet": "see 'knockon --help'",
                "check --format html5": "choose from text, json, patch",
                "check --color yes": "choose from auto, always, never",
            }
        )

    def test_mistakes_say_what_is_wrong(self) -> None:
        self.assert_refused(
            {
                "": "usage: knockon COMMAND",
                "check cart/service.yaml": "unexpected argument",
                "check --base": "--base needs REV",
                "check --staged=yes": "--staged takes no value",
                "check --staged --all": "in one way",
                "check --head main": "--head needs --base",
                "check --from cart": "--from and --to go together",
                "check --report svg": "FORMAT=FILE",
                "check --jobs 0": "from 1 to",
                "check --timeout soon": "number of seconds",
                "check --base nowhere": "no commit 'nowhere'",
                "check --config nowhere.yaml": "nowhere.yaml",
                "check -C nowhere": "cannot go to nowhere",
                "fix --base main --head main": "cannot take --head",
                "fix --diff -": "cannot take --diff",
                "impact": "impact needs FILE:LINE",
                "impact a.yaml:1 --format sarif": "but not sarif",
                "init --staged": "init does not take --staged",
            }
        )

    def test_help_and_version(self) -> None:
        for command in ("", "check", "fix", "impact", "rules", "init"):
            shown = self.knockon(*command.split(), "--help").stdout.decode()
            self.assertIn(f"Examples:\n  knockon {command}", shown)
            self.assertEqual(self.knockon("help", *command.split()).stdout.decode(), shown)
        self.assertRegex(self.knockon("--version").stdout, rb"^knockon \d+\.\d+\.\d+\n$")

    def test_change_without_yaml_says_so(self) -> None:
        self.write({"notes.txt": "text\n"})
        self.assertEqual(self.knockon("check").stdout, b"Consistent (no YAML to check).\n")

    def test_rules_are_listed_and_explained(self) -> None:
        self.commit({".knockon.yaml": "version: 1\nseverity: {kubernetes/probe-port: 'off'}\n"})
        self.assertRegex(self.knockon("rules").stdout, rb"(?m)^kubernetes/probe-port +off +A probe")
        explained = self.knockon("rules", "kubernetes/configmap-ref", cwd=self.home).stdout
        self.assertIn(b"# knockon: ignore kubernetes/configmap-ref", explained)

    def test_one_run_writes_several_reports(self) -> None:
        self.move_port()
        self.knockon("check", "--report", "json=../a=b.json", "--report=patch=../fix.patch", status=1)
        self.assertEqual(len(json.loads((self.home / "a=b.json").read_text())["edits"]), 3)
        self.git("apply", "../fix.patch")
        self.assert_port_moved()

    def test_report_that_cannot_be_written_spares_the_others(self) -> None:
        outcome = self.knockon("check", "--report", "json=no/folder", "--report", "text=../report", status=2)
        self.assertIn(b"cannot write the report no/folder", outcome.stderr)
        self.assertIn("Consistent", (self.home / "report").read_text())

    def test_suggested_command_works_as_printed(self) -> None:
        self.repo = self.repo.rename(self.home / "it's here")
        self.move_port()
        self.commit()
        shown = self.knockon("-C", self.repo.name, "check", "--base", "HEAD~", cwd=self.home, status=1).stdout
        self.run_program("sh", "-c", shown.decode().split("`")[1], cwd=self.home)
        self.assert_port_moved()


class OnATerminal(Shop):
    def setUp(self) -> None:
        super().setUp()
        self.move_port()

    def shown(self, *arguments: str) -> bytes:
        return Terminal(self, KNOCKON, "check", *arguments).finish()

    def test_colour(self) -> None:
        self.assertIn(b"\x1b[1;31merror[", self.shown("--report", "text=../report"))
        self.assertNotIn(ESCAPE, (self.home / "report").read_bytes())
        self.assertNotIn(b"\x1b[1", self.shown("--color", "never"))
        self.assertNotIn(ESCAPE, self.knockon("check", status=1).stdout)
        self.assertIn(ESCAPE, self.knockon("check", "--color", "always", status=1).stdout)

    def test_no_color(self) -> None:
        self.environment["NO_COLOR"] = "1"
        self.assertRegex(self.shown(), rb"error\[kubernetes/probe-port\]: container")
        self.assertIn(b"\x1b[1;31m", self.shown("--color", "always"))
        self.environment["NO_COLOR"] = ""
        self.assertIn(b"\x1b[1;31m", self.shown())

    def test_dumb_terminal(self) -> None:
        self.environment["TERM"] = "dumb"
        self.assertNotIn(ESCAPE, self.shown())

    def test_png_is_refused(self) -> None:
        self.assertIn(b"png is not for a terminal", self.shown("--format", "png"))

    def test_long_run_shows_progress_and_clears_it(self) -> None:
        # The run lasts for as long as its diff is held back.
        terminal = Terminal(self, KNOCKON, "check", "--diff", "-", "--color", "never")
        self.assertIn(b"knockon: reading the change (1 s)", terminal.read_until(b"(1 s)"))
        self.assertIn(b" s)\r\x1b[Kerror[", terminal.finish(self.git("diff").encode()))
