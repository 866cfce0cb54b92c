"""Files as people save them give the same result as clean ones, and an edit keeps every other byte."""

import json
import os

from harness import read_files
from test_changes import POD, SERVICE, SHOP, Shop, edits_of

WIDE = "  - {name: 'é漢😀', port: 80, targetPort: 7070}\n"
JSON_SERVICE = {
    "apiVersion": "v1",
    "kind": "Service",
    "metadata": {"name": "cart", "annotations": {"note": "😀 é /"}},
    "spec": {"selector": {"app": "cart"}, "ports": [{"port": 80, "targetPort": 7070}]},
}


def mixed_ends(text):
    return "".join(line + ("\r\n" if i % 2 else "\n") for i, line in enumerate(text.splitlines()))


def marked(encoding):
    return lambda text: ("\ufeff" + text.replace("Service", "Service # é😀")).encode(encoding)


# How a file is saved, and the lines that this adds above the edit.
FORMS = {
    "utf_8_with_mark": (marked("utf-8"), 0),
    "utf_16_little": (marked("utf-16-le"), 0),
    "utf_16_big": (marked("utf-16-be"), 0),
    "utf_32_little": (marked("utf-32-le"), 0),
    "utf_32_big": (marked("utf-32-be"), 0),
    "utf_16_little_without_mark": (lambda text: text.encode("utf-16-le"), 0),
    "utf_16_big_without_mark": (lambda text: text.encode("utf-16-be"), 0),
    "utf_16_crlf": (lambda text: text.replace("\n", "\r\n").encode("utf-16"), 0),
    "windows_1252_comment": (lambda text: ("# café – “5 €” Ã… Â…\n" + text).encode("cp1252"), 1),
    "control_characters_in_a_comment": (lambda text: "# \x1b[0m \x0c \x7f \x92\n" + text, 1),
    "crlf": (lambda text: text.replace("\n", "\r\n"), 0),
    "cr": (lambda text: text.replace("\n", "\r"), 0),
    "mixed_line_ends": (mixed_ends, 0),
    "no_final_newline": (str.rstrip, 0),
    "trailing_blanks": (lambda text: text.replace("\n", " \t\n") + "\n  \n", 0),
    "empty_documents": (lambda text: "---\n---\n# nothing\n---\n" + text + "---\n", 4),
    "version_and_end_marker": (lambda text: "%YAML 1.2\n---\n" + text + "...\n", 2),
    "joined_files_with_marks": (lambda text: "\ufeffa: 1\n\ufeff---\n" + text, 2),
    "custom_tags": (lambda text: text + "x: [!Ref a, !reference [b, c], !reset null]\n", 0),
    "anchor_name_used_twice": (lambda text: "x: [&a 1, *a, &a 2, *a]\n" + text, 1),
    "duplicate_key_that_no_rule_reads": (lambda text: text + "x: 1\nx: 2\n", 0),
}
NAMES = {
    "space": "my app/the service .yaml",
    "quotes": 'it\'s "x" \\.yaml',
    "newline_and_tab": "a\nb\t.yaml",
    "non_ascii": "größe/服务.yaml",
    "leading_dash": "-rf.yaml",
    "pathspec_signs": ":(top)*[a].yaml",
    "like_a_diff_header": "a/x b/x.yaml",
    "yml": "service.yml",
    "upper_case": "SERVICE.YAML",
}


class Input(Shop):
    def assert_repaired(self, base, head, fixed, expected):
        """Checks the edits that are reported, that the patch makes them, and that fix does."""
        self.commit(base)
        self.write(fixed)
        wanted = read_files(self.repo)
        self.write(base | head)
        report = self.report("--report", "patch=../fix.patch")
        self.assertEqual((edits_of(report), report["skipped"]), (expected, []))
        self.assertEqual(edits_of(self.report("--diff", "-", input=self.diff("--text"))), expected)
        self.git("apply", "../fix.patch")
        self.assertEqual(read_files(self.repo), wanted)
        self.write(base | head)
        self.knockon("fix")
        self.assertEqual(read_files(self.repo), wanted)

    def assert_port_follows(self, service, line, column, name="service.yaml", pod="pod.yaml", save=str):
        base = {pod: save(POD), name: save(service)}
        fixed = {pod: save(POD.replace("7070", "7171")), name: save(service.replace("7070", "7171"))}
        shown = os.fsencode(name).decode(errors="replace")
        self.assert_repaired(base, {pod: fixed[pod]}, fixed, [(shown, line, column, "7070", "7171")])

    def test_wide_characters_before_the_edit(self):
        self.assert_port_follows(SERVICE[: SERVICE.index("  - port")] + WIDE, 8, 41)

    def test_port_in_quotes(self):
        self.assert_port_follows(SERVICE.replace("7070", '"7070"'), 9, 17)

    def test_json_on_one_line(self):
        text = json.dumps(JSON_SERVICE, separators=(",", ":")).replace("/", "\\/")
        self.assert_port_follows(text, 1, text.index("7070") + 1, name="service.json")

    def test_json_with_tabs(self):
        self.assert_port_follows(json.dumps(JSON_SERVICE, indent="\t", ensure_ascii=False), 17, 19, name="service.json")

    def test_name_that_is_not_utf_8(self):
        self.assert_port_follows(SERVICE, 9, 17, name=os.fsdecode(b"caf\xe9.yaml"))

    def test_insertion_takes_the_line_ends_of_its_file(self):
        service = SERVICE.replace("port: 80\n    targetPort: 7070\n", "port: 7070")
        for end in ("\r\n", "\r"):
            base = {"pod.yaml": POD, "service.yaml": service.replace("\n", end)}
            head = {"pod.yaml": POD.replace("7070", "7171")}
            fixed = head | {"service.yaml": base["service.yaml"] + end + "    targetPort: 7171"}
            self.assert_repaired(base, head, fixed, [("service.yaml", 8, 15, None, "7171")])

    def test_saving_in_another_form_changes_nothing(self):
        self.commit(SHOP)
        for save, _ in FORMS.values():
            self.write({name: save(text) for name, text in SHOP.items()})
            self.assertEqual(self.assert_consistent()["skipped"], [])

    def test_empty_files(self):
        self.commit(SHOP)
        self.write({"a.yaml": "", "b.yaml": "\ufeff", "c.yaml": "# no more\n", "d.json": "\n", "e.yaml": b"\xff\xfe"})
        self.change_port()
        self.assertEqual(self.assert_edit()["skipped"], [])

    def test_unreadable_new_files_are_listed_with_their_reason(self):
        reasons = {
            "binary.yaml": (b"\x89PNG\0\1", "control characters"),
            "cut.yaml": ("a: 1\n".encode("utf-16")[:-1], "malformed UTF-16"),
            "syntax.yaml": ("a: 1\nb: [\n", "line 3"),
            "template.yaml": ("a: {{ .Values.a }}\n", "a template"),
        }
        self.commit(SHOP)
        self.write({name: content for name, (content, _) in reasons.items()})
        skipped = {item["file"]: item["reason"] for item in self.assert_consistent()["skipped"]}
        text = self.knockon("check").stdout.decode()
        for name, (_, reason) in reasons.items():
            self.assertIn(reason, skipped[name])
            self.assertIn(name, text)

    def test_old_unreadable_file_is_listed_but_not_in_the_way(self):
        self.commit(SHOP | {"old.yaml": POD + "a: [\n"})
        self.change_port()
        self.assertEqual([item["file"] for item in self.assert_edit()["skipped"]], ["old.yaml"])
        self.assertNotIn(b"old.yaml", self.knockon("check", status=1).stdout)


def add_form(name, save, lines):
    setattr(Input, f"test_form_{name}", lambda self: self.assert_port_follows(SERVICE, 9 + lines, 17, save=save))


def add_name(name, path):
    setattr(Input, f"test_name_{name}", lambda self: self.assert_port_follows(SERVICE, 9, 17, path, f"{path}-2.yml"))


for title, form in FORMS.items():
    add_form(title, *form)
for title, file_name in NAMES.items():
    add_name(title, file_name)
