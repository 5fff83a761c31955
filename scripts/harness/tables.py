"""The results of a benchmark as Markdown tables."""

from __future__ import annotations

import statistics
from collections.abc import Iterable

from .anytime import courses
from .references import References
from .results import Result

COLUMNS = ["instance", "cost", "fibers", "gap to bound", "time (s)", "peak MB", "routes/s"]
# Columns of the references that are not costs to divide by.
BOUND, KNOWN_FIBERS = "lower bound", "known fibers"


class Table:
    """Prints each row at once."""

    def __init__(self, header: list[str]) -> None:
        self.width = len(header)
        self.row(header)
        self.row(["---"] + ["---:"] * (self.width - 1))

    def row(self, cells: list[str]) -> None:
        padded = cells + [""] * (self.width - len(cells))
        print("| " + " | ".join(cell.replace("|", r"\|") for cell in padded) + " |", flush=True)


def print_final_table(coming: Iterable[Result], references: References) -> list[Result]:
    """Print where each run ended, as it comes."""
    costs = dict(references)
    bounds, known = costs.pop(BOUND, {}), costs.pop(KNOWN_FIBERS, {})
    table = Table(COLUMNS + [f"÷ {column}" for column in costs] + ([KNOWN_FIBERS] if known else []))

    def ratios(results: list[Result]) -> list[str]:
        return [
            mean([r.cost / column[r.case] for r in results if r.cost and column.get(r.case)])
            for column in costs.values()
        ]

    results = []
    for result in coming:
        results.append(result)
        if result.fault:
            table.row([result.label, f"failed: {result.fault}"])
            continue
        fibers = [f"{known[result.case]:,}" if result.case in known else "-"] if known else []
        table.row(final_cells(result, bounds.get(result.case, 0)) + ratios([result]) + fibers)
    blank = [""] * (len(COLUMNS) - 1)
    if costs:
        table.row(["geometric mean", *blank, *ratios(results)])
    if (adding := ratios([result for result in results if result.fibers])) != ratios(results):
        table.row(["geometric mean where fibers are added", *blank, *adding])
    return results


def final_cells(result: Result, known_bound: float) -> list[str]:
    gap = (result.cost - max(result.bound, known_bound)) / max(result.cost, 1)
    amounts = [f"{result.cost:,}", f"{result.fibers:,}", f"{gap:.2%}"]
    usage = [f"{result.seconds:.1f}", f"{result.megabytes:.0f}"]
    return [result.label, *amounts, *usage, f"{result.routes / result.seconds:,.0f}"]


def print_anytime_table(results: list[Result], moments: list[float]) -> None:
    """Print the cost at each of the moments that any run reached."""
    moments = [moment for moment in moments if any(moment < r.seconds for r in results)]
    titles = [f"at {moment:g} s" for moment in moments]
    table = Table(["instance", *titles, "at the end", "primal integral (s)"])
    ratios = []
    for course in courses(results):
        costs = [*map(course.cost_at, moments), course.result.cost]
        cells = ["-" if cost is None else f"{cost:,}" for cost in costs]
        table.row([course.result.label, *cells, f"{course.primal_integral():.2f}"])
        ratios.append([0 if cost is None else course.over_best(cost) for cost in costs])
    # Leaving out the runs that have no plan yet would flatter a moment.
    means = [mean(list(column)) if all(column) else "-" for column in zip(*ratios)]
    table.row(["÷ best, geometric mean", *means])


def mean(ratios: list[float]) -> str:
    return f"{statistics.geometric_mean(ratios):.3f}" if ratios else "-"
