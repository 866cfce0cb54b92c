"""Prints the figures of docs/performance.md."""

import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

import editor
import evaluation
import growth
import public
import speed
from timing import heading

PARTS = ["evaluation", "speed", "growth", "public", "editor"]
EDITED = ["onedr0p/home-ops", "redhat-appstudio/infra-deployments"]
GIT_SETTINGS = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


def absolute(text: str) -> Path:
    return Path(text).resolve()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=absolute)
    parser.add_argument("--part", action="append", choices=PARTS, help="all by default")
    parser.add_argument(
        "--clones", type=absolute, help="a folder with git clones of public repositories, as OWNER/NAME"
    )
    return parser.parse_args()


def run_part(part: str, options: argparse.Namespace, folder: Path) -> bool:
    if part == "evaluation":
        return evaluation.report(options.build)
    if part == "speed":
        speed.report(options.build, folder)
    elif part == "growth":
        growth.report(options.build, folder)
    elif not options.clones:
        print(f"\nThe part '{part}' needs CLONES, a folder with clones of {', '.join(public.COMMITS)}.")
    elif part == "public":
        public.report(options.build, folder, options.clones)
    else:
        heading("The editor, by the clock")
        trees = (public.check_out(options.clones, name, folder) for name in EDITED)
        editor.report(options.build, [tree for tree in trees if tree])
    return True


def main() -> int:
    options = parse_arguments()
    os.environ.update(GIT_SETTINGS)
    found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{len(os.sched_getaffinity(0))} cores of {found[1] if found else platform.machine()}\n")
    with tempfile.TemporaryDirectory(prefix="knockon-bench-") as folder:
        outcomes = [run_part(part, options, Path(folder)) for part in options.part or PARTS]
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main())
