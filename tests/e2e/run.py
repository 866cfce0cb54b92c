"""Runs the end-to-end tests on all cores.

usage: run.py [--costs] [WORD...] [-WORD...]
A WORD keeps only the tests whose names contain it, and -WORD drops them. --costs lists where the CPU time went.
"""

import os
import sys
import unittest
from collections import Counter
from collections.abc import Iterator
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple


def flatten(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from flatten(item)
        else:
            yield item


TESTS = list(flatten(unittest.defaultTestLoader.discover(str(Path(__file__).parent))))


class Run(NamedTuple):
    outcome: str
    text: str
    group: str
    cpu_seconds: float


def cpu_seconds() -> float:
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def run_one(index: int) -> Run:
    result = unittest.TestResult()
    start = cpu_seconds()
    unittest.TestSuite([TESTS[index]]).run(result)
    problems = "".join(f"FAIL {test.id()}\n{trace}\n" for test, trace in result.errors + result.failures)
    skips = "".join(f"SKIP {test.id()}: {reason}\n" for test, reason in result.skipped)
    outcome = "failed" if problems else "skipped" if skips else "passed"
    return Run(outcome, problems + skips, TESTS[index].id().rpartition(".")[0], cpu_seconds() - start)


def is_chosen(name: str, words: list[str]) -> bool:
    kept = [word in name for word in words if not word.startswith("-")]
    dropped = [word[1:] in name for word in words if word.startswith("-")]
    return (not kept or any(kept)) and not any(dropped)


def main(arguments: list[str]) -> int:
    words = [word for word in arguments if word != "--costs"]
    chosen = [index for index, test in enumerate(TESTS) if is_chosen(test.id(), words)]
    milliseconds: Counter[str] = Counter()
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    with Pool(len(os.sched_getaffinity(0))) as pool:
        for run in pool.imap_unordered(run_one, chosen):
            counts[run.outcome] += 1
            milliseconds[run.group] += round(run.cpu_seconds * 1000)
            print(run.text, end="", flush=True)
    if "--costs" in arguments:
        for group, cost in [*milliseconds.most_common(20), ("in all", milliseconds.total())]:
            print(f"{cost / 1000:7.1f} s  {group}")
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items() if count or outcome != "skipped"))
    return int(counts["failed"] > 0 or not chosen)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
