"""Every format against tests/golden. With UPDATE_GOLDEN=1 it rewrites those files; read the diff."""

import json
import os
import re
import struct
from xml.etree import ElementTree

from harness import ROOT, Scratch

GOLDEN = ROOT / "tests" / "golden"
SUFFIXES = {
    "text": "txt",
    "json": "json",
    "patch": "patch",
    "github": "github.txt",
    "sarif": "sarif",
    "gitlab": "gitlab.json",
    "markdown": "md",
}
SVG = "{http://www.w3.org/2000/svg}"


def outline(svg: bytes) -> str:
    """What a picture says, without the layout, which depends on the fonts and on Graphviz's version."""

    def words(element: ElementTree.Element) -> str:
        return " | ".join((text.text or "").replace("\xa0", " ").strip() for text in element.findall(f"{SVG}text"))

    (graph,) = ElementTree.fromstring(svg).findall(f"{SVG}g")
    parts = [(part.get("class"), part.findtext(f"{SVG}title", ""), part) for part in graph.findall(f"{SVG}g")]
    nodes = {name: words(part) for kind, name, part in parts if kind == "node"}
    lines = [f"{kind}: {words(part)}" for kind, _, part in parts if kind != "edge"]
    for kind, name, part in parts:
        if kind == "edge":
            tail, head = name.split("->")
            stroke = "==" if any(path.get("stroke-width") for path in part.findall(f"{SVG}path")) else "--"
            lines.append(f"edge: [{nodes[tail]}] {stroke}{words(part)}{stroke} [{nodes[head]}]")
    return "\n".join([f"heading: {words(graph)}", *sorted(lines), ""])


class Golden(Scratch):
    def setUp(self) -> None:
        super().setUp()
        # How many files a change needs varies with the built-in packs.
        self.environment["KNOCKON_READ_ALL"] = "1"

    def start(self, fixture: str) -> None:
        self.copy_fixture(fixture)
        self.commit()

    def assert_golden(self, name: str, actual: str) -> None:
        if os.environ.get("UPDATE_GOLDEN"):
            (GOLDEN / name).write_bytes(actual.encode())
        self.assertEqual(actual, (GOLDEN / name).read_bytes().decode(), f"{name}: see tests/golden/README.md")

    def assert_reports(self, scene: str, formats: list[str], *command: str, status: int = 1) -> None:
        """Compares those formats, and the diagram in its three."""
        names = [*formats, "dot", "svg", "png"]
        self.knockon(*(command or ["check"]), *(f"--report={name}=../{name}" for name in names), status=status)
        reports = {name: (self.home / name).read_bytes() for name in names}
        for name in formats:
            # These two counts grow with the built-in packs.
            text = re.sub(r'("entities"|"instances_checked"): [1-9]\d*', r'\1: "some"', reports[name].decode())
            self.assert_golden(f"{scene}.{SUFFIXES[name]}", text)
        self.assert_golden(f"{scene}.diagram.txt", outline(reports["svg"]))
        self.assertEqual(
            outline(self.run_program("dot", "-Tsvg", input=reports["dot"]).stdout), outline(reports["svg"])
        )
        self.assertEqual(reports["png"][:8], b"\x89PNG\r\n\x1a\n")
        for pixels in struct.unpack(">II", reports["png"][16:24]):
            self.assertTrue(50 < pixels < 2500, "the picture must fit a screen")
        if "sarif" in formats:
            self.assert_sarif(reports["sarif"])

    def assert_sarif(self, text: bytes) -> None:
        """What SARIF 2.1.0 and code scanning require. SARIF_SCHEMA names a copy of the official schema."""
        log = json.loads(text)
        if "SARIF_SCHEMA" in os.environ:
            import jsonschema

            with open(os.environ["SARIF_SCHEMA"], "rb") as schema:
                jsonschema.validate(log, json.load(schema), format_checker=jsonschema.FormatChecker())
        self.assertEqual(log["version"], "2.1.0")
        (run,) = log["runs"]
        driver = run["tool"]["driver"]
        self.assertEqual(driver["name"], "knockon")
        for result in run["results"]:
            self.assertEqual(driver["rules"][result["ruleIndex"]]["id"], result["ruleId"])
            self.assertIn(result["level"], ("error", "warning"))
            self.assertTrue(result["message"]["text"] and result["partialFingerprints"])
            for location in result["locations"] + result.get("relatedLocations", []):
                self.assertRegex(location["physicalLocation"]["artifactLocation"]["uri"], r"^[\w%./~-]+$")
                self.assertGreaterEqual(location["physicalLocation"]["region"]["startLine"], 1)
            for fix in result.get("fixes", []):
                self.assertTrue(all(change["replacements"] for change in fix["artifactChanges"]))


class Reports(Golden):
    def test_moved_port(self) -> None:
        self.start("shop")
        self.replace("cart/deployment.yaml", "containerPort: 7070", "containerPort: 7171")
        self.assert_reports("port", list(SUFFIXES))

    def test_partly_rejected(self) -> None:
        self.start("shop")
        self.git("mv", "cart/config.yaml", "cart/settings.yaml")
        self.git("rm", "-q", "frontend/service.yaml")
        self.replace("cart/deployment.yaml", "256Mi", "1Gi")
        self.assert_reports("partial", list(SUFFIXES), "check", "--partial")

    def test_consistent(self) -> None:
        self.start("shop")
        self.replace("cart/config.yaml", "48h", "24h")
        self.assert_reports("consistent", ["text", "github", "sarif", "gitlab", "markdown"], status=0)

    def test_awkward_text_stays_text(self) -> None:
        self.copy_fixture("house")
        (self.repo / "windows.yaml").rename(self.repo / "100% <b>, ::w.yaml")
        self.commit()
        self.replace("rooms.yaml", "name: study", r'name: "\"a\"\n::error::%0A <b>`c` \e[31m"')
        self.assert_reports("awkward", list(SUFFIXES))

    def test_safe_house_chain(self) -> None:
        self.start("house")
        self.replace("rooms.yaml", "desired: 24", "desired: 20")
        self.assert_reports("chain", ["text", "markdown"])

    def test_overlapping_scopes(self) -> None:
        self.start("house")
        self.replace("rooms.yaml", "desired: 24", "desired: 20")
        self.replace("security.yaml", "Relaxed", "AllLocked")
        self.assert_reports("overlap", ["text"])

    def test_conflict(self) -> None:
        self.start("house")
        self.replace("windows.yaml", "study\nopen: false", "study\nopen: true")
        self.assert_reports("conflict", ["text", "markdown"])

    def test_wide_fan_out(self) -> None:
        self.copy_fixture("house")
        window = "kind: Window\nname: w{}\nroom: study\nopen: false\n"
        self.commit({"wide.yaml": "---\n".join(window.format(number) for number in range(199))})
        self.replace("rooms.yaml", "name: study", "name: office")
        self.assert_reports("fan-out", ["text"])

    def test_guess(self) -> None:
        services = "services:\n  db:\n    image: postgres\n    volumes: [pgdata:/var/lib/postgresql]\n"
        self.commit({"compose.yaml": services + "volumes:\n  pgdata: {}\n  logs: {}\n"})
        self.write({"compose.yaml": services + "volumes:\n  logs: {}\n  cache: {}\n"})
        self.assert_reports("guess", ["text", "json", "markdown", "github", "patch"])

    def test_the_manual_quotes_golden_reports(self) -> None:
        reports = [path.read_text() for path in GOLDEN.iterdir()]
        blocks = re.findall(r"(?ms)^```text\n(.*?)^```$", (ROOT / "docs" / "formats.md").read_text())
        self.assertTrue(blocks)
        for block in blocks:
            self.assertTrue(any(block in report for report in reports), f"docs/formats.md is stale:\n{block}")
