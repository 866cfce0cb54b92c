"""A change reads no more for the sake of pointers than it has to."""

from harness import Scratch

API = 'openapi: 3.1.0\ninfo: {x-logo: {$ref: "brand.yaml#/images/logo"}}\n'


class PointerCost(Scratch):
    def setUp(self):
        super().setUp()
        brand = "images:\n  logo: {url: a.png}\n  icon: {url: b.png}\n"
        self.commit({"api.yaml": API, "brand.yaml": brand, "data.yaml": "north: 1\nsouth: 2\n"})

    def stats_after(self, name, old, new):
        self.replace(name, old, new)
        return self.report()["stats"]

    def test_a_new_key_or_value_reads_no_pointer(self):
        self.assertEqual(self.stats_after("brand.yaml", "url: a.png", "url: c.png, width: 12")["files"], 1)

    def test_a_lost_key_in_a_file_that_no_pointer_names_reads_none(self):
        self.assertEqual(self.stats_after("data.yaml", "north: 1\n", "")["files"], 1)

    def test_a_lost_key_checks_only_the_pointers_that_have_it(self):
        self.assertEqual(self.stats_after("brand.yaml", "  icon: {url: b.png}\n", "")["instances_checked"], 0)
        self.assertEqual(self.stats_after("brand.yaml", "logo: {url: a.png}", "{}")["instances_checked"], 1)
