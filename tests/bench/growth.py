"""What ten times the input costs, for each of the shapes."""

import json
import subprocess
from pathlib import Path

from shapes import SHAPES, Change, lay_out
from timing import MEGABYTE, Command, heading, row, take_turns

LIMIT = 12


def check_of(build: Path, folder: Path, change: Change) -> Command:
    """It makes sure that knockon gives the right answer before it is timed."""
    arguments = [str(build / "knockon"), *lay_out(change, folder)]
    report = json.loads(subprocess.run(arguments, cwd=folder, stdout=subprocess.PIPE, check=False).stdout)
    if len(report["edits"]) != change.edits:
        raise RuntimeError(f"{folder.name}: {len(report['edits'])} edits, not {change.edits}")
    return Command(arguments, folder, statuses=(1,))


def report(build: Path, folder: Path) -> None:
    heading("Ten times the input: time, memory")
    for shape in SHAPES:
        small, large = (
            check_of(build, folder / f"{shape.make.__name__}-{size}", shape.make(size))
            for size in (shape.size, 10 * shape.size)
        )
        take_turns(2, small, large)
        small_peak, peak = small.peak_bytes(), large.peak_bytes()
        ratios = large.cpu / small.cpu, peak / small_peak
        work = f"{shape.title}, to {10 * shape.size:,} ({large.shown}, {peak / MEGABYTE:.0f} MB)"
        row(work, f"at most {LIMIT}", ", ".join(f"{ratio:.1f}" for ratio in ratios), max(ratios) <= LIMIT)
