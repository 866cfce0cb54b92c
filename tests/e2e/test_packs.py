"""Each built-in pack works without the others."""

from harness import ROOT, Scratch


class Packs(Scratch):
    def test_each_pack_loads_alone(self):
        for pack in sorted(path.stem for path in (ROOT / "rules").glob("*.yaml")):
            self.commit({".knockon.yaml": f"packs: [{pack}]\n".encode()})
            self.assertIn(f"{pack}/", self.knockon("rules").stdout.decode())
