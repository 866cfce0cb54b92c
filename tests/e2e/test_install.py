"""Installing, the Debian package, and the pages and completions that must keep up with --help."""

import re
import shutil
import unittest
from pathlib import Path

from harness import KNOCKON, ROOT, SANITIZED, Scratch, read_files
from test_cli import Terminal
from test_demo import Shop

COMMANDS = ["check", "fix", "rename", "set", "mv", "rm", "refs", "unused", "impact", "rules", "init", "lsp"]
OPTION = r"(?<![\w-])(?:--[a-z][a-z-]*|-C)\b"


class Installing(Shop):
    def make(self, *arguments: str) -> None:
        """Uses the program under test as it is, without rebuilding it."""
        self.run_program("make", f"BUILD={KNOCKON.parent}", "-o", KNOCKON, *arguments, cwd=ROOT)

    def assert_does_the_main_job(self, prefix: Path) -> None:
        program = prefix / "bin/knockon"
        self.use_program_in(program.parent)
        self.run_program(program, "init")
        self.move_port()
        self.assertIn(b"3 edits complete", self.run_program("git", "commit", "-am", "move", status=1).stderr)
        self.run_program(program, "fix")
        self.git("commit", "-qam", "move")
        self.assert_port_moved()
        # The safe house needs Z3, and the picture Graphviz.
        self.copy_fixture("house")
        self.commit()
        self.replace("rooms.yaml", "desired: 24", "desired: 20")
        self.assertIn("stopped → running", self.run_program(program, "fix", "--format", "svg").stdout.decode())

    def test_install_and_uninstall_under_destdir(self) -> None:
        stage = self.home / "a stage"
        (stage / "opt/k/bin").mkdir(parents=True)
        (stage / "opt/k/bin/other").write_text("stays")
        self.make("install", f"DESTDIR={stage}", "PREFIX=/opt/k")
        expected = {
            "bin/knockon",
            "share/knockon/gate.sh",
            "share/knockon/knockon.schema.json",
            "share/doc/knockon/catalogue/kubernetes.md",
            "bin/knockon-pre-commit",
            "share/man/man1/knockon.1",
            "share/bash-completion/completions/knockon",
            "share/zsh/site-functions/_knockon",
            "share/doc/knockon/formats.md",
        }
        self.assertLessEqual(expected, set(read_files(stage / "opt/k")))
        self.assert_does_the_main_job(stage / "opt/k")
        self.make("uninstall", f"DESTDIR={stage}", "PREFIX=/opt/k")
        self.assertEqual(read_files(stage), {"opt/k/bin/other": b"stays"})

    @unittest.skipIf(SANITIZED, "a sanitized program is not packaged")
    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not a Debian system")
    def test_deb(self) -> None:
        self.make("package", f"DEB_FOLDER={self.home}")
        (package,) = self.home.glob("knockon_*.deb")
        depends = self.run_program("dpkg-deb", "--field", package, "Depends").stdout.decode()
        for name in ("git", "libz3", "libgvc", "libcgraph", "libyaml", "libpcre2", "libjansson"):
            self.assertRegex(depends, rf"(^|, ){name}")
        self.run_program("dpkg-deb", "--extract", package, self.home / "unpacked")
        self.assertTrue((self.home / "unpacked/usr/share/zsh/vendor-completions/_knockon").exists())
        self.assert_does_the_main_job(self.home / "unpacked/usr")

    @unittest.skipIf(SANITIZED, "it builds its own program")
    def test_fresh_clone_runs_the_demo_and_installs(self) -> None:
        clone = self.home / "clone"
        self.git("clone", "-q", self.publish_source(), str(clone))
        self.assertIn(b"Wrote 3 edits", self.run_program("make", "demo", cwd=clone, timeout=900).stdout)
        self.run_program("make", "install", f"PREFIX={self.home}/usr", cwd=clone)
        shutil.rmtree(clone)
        self.assert_does_the_main_job(self.home / "usr")


class InStepWithHelp(Scratch):
    def options(self, *command: str) -> set[str]:
        return set(re.findall(r"(?m)^  (-\S+)", self.knockon(*command, "--help").stdout.decode()))

    def formats(self) -> list[str]:
        return re.findall(r"--format FORMAT +(.*)", self.knockon("--help").stdout.decode())[0].split(", ")

    def bash(self, *words: str) -> list[str]:
        script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _knockon; echo "${COMPREPLY[@]}"'
        outcome = self.run_program("bash", "-c", script, ROOT / "ci/completions/knockon.bash", "knockon", *words)
        return outcome.stdout.decode().split()

    def test_commands(self) -> None:
        listed = self.knockon("--help").stdout.decode().split("Commands:\n")[1].split("\n\n")[0]
        self.assertEqual([line.split()[0] for line in listed.splitlines()], COMMANDS)
        self.assertEqual(self.bash(""), COMMANDS)
        self.assertEqual(re.findall(r"(?m)^  '(\w+):", (ROOT / "ci/completions/_knockon").read_text()), COMMANDS)

    def test_man_page(self) -> None:
        page = ROOT / "ci/knockon.1"
        self.assertEqual(self.run_program("groff", "-man", "-ww", "-z", page).stderr, b"")
        text = page.read_text().replace("\\-", "-")
        entries = set(re.findall(r"\.TP\n\.BI? (\S+)", text))
        self.assertEqual({entry for entry in entries if entry.startswith("-")}, self.options())
        self.assertLessEqual(set(COMMANDS), entries)
        self.assertLessEqual(set(self.formats()), set(re.findall(r"\w+", text)))

    def test_manual(self) -> None:
        first_cells = " ".join(re.findall(r"(?m)^\| (`-.*?) \|", (ROOT / "docs/cli.md").read_text()))
        self.assertEqual(set(re.findall(OPTION, first_cells)) - {"-i", "-n"}, self.options())

    def test_bash_options(self) -> None:
        for command in COMMANDS:
            self.assertEqual(set(self.bash(command, "-")), self.options(command), command)

    def test_bash_values(self) -> None:
        self.commit({"app.yaml": ""})
        self.assertEqual(self.bash("check", "--format", ""), self.formats())
        self.assertEqual(self.bash("check", "--format", "=", "sa"), ["sarif"])
        self.assertEqual(self.bash("check", "--report", "ma"), ["markdown="])
        self.assertEqual(self.bash("check", "--report", "svg", "=", "ap"), ["app.yaml"])
        self.assertEqual(self.bash("fix", "--base", "ma"), ["main"])
        self.assertIn("kubernetes/configmap-ref", self.bash("rules", "kubernetes/conf"))

    def test_zsh_options(self) -> None:
        script = """_arguments() { [[ $1 == -C ]] && { state=arguments; line=($command); return 1 }; print -l -- $@ }
            command=$1; complete() { source $1 }; complete $2"""
        completion = ROOT / "ci/completions/_knockon"
        for command in COMMANDS:
            specs = self.run_program("zsh", "-fc", script, "zsh", command, completion).stdout.decode()
            offered = set(re.findall(r"(?m)^\*?(-[\w-]+)", specs)) - {"-i", "-n"}
            self.assertEqual(offered, self.options(command), command)
        self.assertIn(f"formats=({' '.join(self.formats())})", completion.read_text())

    def test_zsh_completes_at_a_prompt(self) -> None:
        self.environment["FOLDER"] = str(ROOT / "ci/completions")
        terminal = Terminal(self, "zsh", "-fi", is_interactive=True)
        terminal.type("fpath=($FOLDER $fpath); autoload compinit; compinit -uD; echo ready$((1 + 1))\n")
        terminal.read_until(b"ready2")
        terminal.type("knockon() { print -r -- got:${(j:,:)@} }\n")
        terminal.type("knockon ch\t--fail\t--format sa\t--report mark\tx\n")
        terminal.type("echo done$((1 + 1))\n")
        self.assertIn(b"got:check,--fail-fast,--format,sarif,--report,markdown=x", terminal.read_until(b"done2"))
