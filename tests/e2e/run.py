"""Runs the end-to-end tests on all cores. Arguments keep only the tests whose names contain one of them."""

import os
import sys
import unittest
from collections.abc import Iterator
from multiprocessing import Pool
from pathlib import Path


def flatten(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from flatten(item)
        else:
            yield item


TESTS = list(flatten(unittest.defaultTestLoader.discover(str(Path(__file__).parent))))


def run_one(index: int) -> tuple[str, str]:
    result = unittest.TestResult()
    unittest.TestSuite([TESTS[index]]).run(result)
    problems = "".join(f"FAIL {test.id()}\n{trace}\n" for test, trace in result.errors + result.failures)
    skips = "".join(f"SKIP {test.id()}: {reason}\n" for test, reason in result.skipped)
    return "failed" if problems else "skipped" if skips else "passed", problems + skips


def main(words: list[str]) -> int:
    chosen = [index for index, test in enumerate(TESTS) if not words or any(word in test.id() for word in words)]
    counts = {"passed": 0, "failed": 0, "skipped": 0}
    with Pool(len(os.sched_getaffinity(0))) as pool:
        for outcome, text in pool.imap_unordered(run_one, chosen):
            counts[outcome] += 1
            print(text, end="", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.items() if count or outcome != "skipped"))
    return int(counts["failed"] > 0 or not chosen)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
