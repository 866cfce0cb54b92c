"""usage: bench.py BUILD [evaluation|speed]"""

import os
import platform
import re
import sys
from pathlib import Path

import evaluation
import speed


def main(build: Path, parts: list[str]) -> int:
    found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{len(os.sched_getaffinity(0))} cores of {found[1] if found else platform.machine()}\n")
    is_sound = "evaluation" not in parts or evaluation.report(build)
    if "speed" in parts:
        speed.report(build)
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:] or ["evaluation", "speed"]))
