"""Runs the paper's scenarios, and gives their table and their plot."""

import json
import math
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

METHODS = ["total change", "group-based", "overall", "paper", "minimal"]
TOTAL, GROUPED, OVERALL, PAPER, MINIMAL = range(len(METHODS))
SCENARIOS = ["single scope", "several groups", "not adjustable"]
NOT_ADJUSTABLE = 2
COPIES = [1, 100]
COLOURS = ["#999999", "#e69f00", "#56b4e9", "#0072b2", "#009e73"]


@dataclass
class Outcome:
    verdict: str
    edits: int
    proved: bool
    seconds: float


Case = list[Outcome]
Results = dict[tuple[int, int], list[Case]]


def run(program: Path) -> Results:
    results: Results = {}
    for copies in COPIES:
        for line in subprocess.run([program, str(copies)], check=True, stdout=subprocess.PIPE).stdout.splitlines():
            case = json.loads(line)
            results.setdefault((copies, case["scenario"]), []).append([Outcome(**each) for each in case["methods"]])
    return results


def mean_edits(cases: list[Case], method: int) -> float:
    return statistics.mean(case[method].edits for case in cases)


def relative_time(cases: list[Case], method: int, baseline: int = TOTAL) -> float:
    medians = [statistics.median(case[each].seconds for case in cases) for each in (method, baseline)]
    return medians[0] / medians[1]


def print_table(results: Results) -> None:
    print("Mean edits / median time as a share of total change's\n")
    print(f"| Copies | Scenario | Cases | {' | '.join(METHODS)} |\n|{'---|' * (len(METHODS) + 3)}")
    for (copies, scenario), cases in results.items():
        cells = [
            ("" if scenario == NOT_ADJUSTABLE else f"{mean_edits(cases, method):.1f} / ")
            + f"{relative_time(cases, method):.3g}"
            for method in range(len(METHODS))
        ]
        print(f"| {copies} | {SCENARIOS[scenario]} | {len(cases)} | {' | '.join(cells)} |")


def print_claims(results: Results) -> None:
    print("\nCases in which the overall method\n")
    print(
        "| Copies | Scenario | edits less than total | edits less than, as much as, more than group-based "
        "| is faster than total | is faster than group-based |"
    )
    print("|---|---|---|---|---|---|")
    for (copies, scenario), cases in results.items():
        fewer = sum(case[OVERALL].edits < case[TOTAL].edits for case in cases)
        gaps = [case[OVERALL].edits - case[GROUPED].edits for case in cases]
        edits = f"{fewer} | {sum(gap < 0 for gap in gaps)}, {gaps.count(0)}, {sum(gap > 0 for gap in gaps)}"
        edits = "- | -" if scenario == NOT_ADJUSTABLE else edits
        faster = [str(sum(case[OVERALL].seconds < case[other].seconds for case in cases)) for other in (TOTAL, GROUPED)]
        print(f"| {copies} | {SCENARIOS[scenario]} | {edits} | {' | '.join(faster)} |")
    bent = sum(
        case[TOTAL].verdict == "adjustable"
        for (_, scenario), cases in results.items()
        if scenario == NOT_ADJUSTABLE
        for case in cases
    )
    print(f"\nTotal change solves {bent} of the cases that are not adjustable, by editing leaders.")


def print_proof(results: Results) -> bool:
    """False when `minimal` ever does worse than `paper`."""
    cases = [case for (_, scenario), listed in results.items() if scenario != NOT_ADJUSTABLE for case in listed]
    gaps = [case[MINIMAL].edits - case[PAPER].edits for case in cases]
    print(
        f"Of {len(cases)} adjustable cases, minimal makes fewer edits than paper in {sum(gap < 0 for gap in gaps)} "
        f"and more in {sum(gap > 0 for gap in gaps)}. "
        f"It proves {sum(case[MINIMAL].proved for case in cases)} minimal, and takes "
        f"{relative_time(cases, MINIMAL, PAPER):.2f} times as long."
    )
    return all(gap <= 0 for gap in gaps) and all(case[MINIMAL].verdict == "adjustable" for case in cases)


def panel(left: int, top: int, title: str, groups: dict[str, list[float]]) -> list[str]:
    """Bars on a logarithmic scale, each labelled with its value."""
    values = [value for bars in groups.values() for value in bars]
    low, high = math.log(min(values) / 2), math.log(max(values))
    parts = [f'<text x="{left}" y="{top}" font-weight="bold">{title}</text>']
    for position, (name, bars) in enumerate(groups.items()):
        start = left + position * 175
        parts.append(f'<text x="{start + 80}" y="{top + 170}" text-anchor="middle">{name}</text>')
        for method, value in enumerate(bars):
            height = 120 * (math.log(value) - low) / (high - low)
            x, y = start + method * 32, top + 155 - height
            label = f"{value:.0f}" if value >= 10 else f"{value:.2g}"
            parts.append(f'<rect x="{x}" y="{y:.0f}" width="29" height="{height:.0f}" fill="{COLOURS[method]}"/>')
            parts.append(f'<text x="{x + 14}" y="{y - 4:.0f}" text-anchor="middle" font-size="10">{label}</text>')
    return parts


def plot(results: Results) -> str:
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 940 460" font-family="sans-serif" font-size="13">',
        '<rect width="940" height="460" fill="white"/>',
    ]
    methods = range(len(METHODS))
    for method, name in enumerate(METHODS):
        parts.append(f'<rect x="{20 + method * 130}" y="14" width="12" height="12" fill="{COLOURS[method]}"/>')
        parts.append(f'<text x="{38 + method * 130}" y="25">{name}</text>')
    parts.append('<text x="920" y="25" text-anchor="end">logarithmic scales</text>')
    for row, copies in enumerate(COPIES):
        cases = {name: results[copies, scenario] for scenario, name in enumerate(SCENARIOS)}
        edits = {name: [mean_edits(cases[name], method) for method in methods] for name in SCENARIOS[:NOT_ADJUSTABLE]}
        times = {name: [100 * relative_time(cases[name], method) for method in methods] for name in SCENARIOS}
        size = "one copy" if copies == 1 else f"{copies} copies"
        parts += panel(20, 60 + row * 205, f"Mean edits, {size}", edits)
        parts += panel(410, 60 + row * 205, f"Median time in % of total change, {size}", times)
    return "\n".join([*parts, "</svg>\n"])


def report(build: Path) -> bool:
    results = run(build / "tests/bench/evaluation")
    print_table(results)
    print_claims(results)
    (build / "evaluation.svg").write_text(plot(results))
    is_sound = print_proof(results)
    print(f"The plot is {build / 'evaluation.svg'}.\n")
    return is_sound
