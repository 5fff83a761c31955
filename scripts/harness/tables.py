"""The results of a benchmark as Markdown tables."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterable

from .anytime import courses
from .references import References
from .results import Result

COLUMNS = ["instance", "cost", "fibers", "gap to bound", "time (s)", "peak MB", "routes/s"]
# Columns of the references that are not costs to divide by.
BOUND, KNOWN_FIBERS = "lower bound", "known fibers"
# Of the stalest moments of a run, so many are compared with a run of their own.
MOMENTS_TRIED = 3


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
        totals = [ratio_of_totals(results, column) for column in costs.values()]
        table.row(["ratio of total costs, as the contest scores", *blank, *totals])
    if (adding := ratios([result for result in results if result.fibers])) != ratios(results):
        table.row(["geometric mean where fibers are added", *blank, *adding])
    return results


def ratio_of_totals(results: list[Result], references: dict[str, float]) -> str:
    known = [result for result in results if result.cost and references.get(result.case)]
    total = sum(references[result.case] for result in known)
    return f"{sum(result.cost for result in known) / total:.3f}" if known else "-"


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


def print_worst_moments(
    results: list[Result], start: float, cost_given: Callable[[Result, float], int] | None
) -> None:
    """Print where each run was stalest. `cost_given` repeats a run with a budget in seconds."""
    against = "a run given that time" if cost_given else "the plan a quarter later"
    table = Table(["instance", f"worst moment from {start:g} s on", "cost then", f"÷ {against}"])
    for course in courses(results):
        rows = []
        for moment in course.stalest_moments(start)[:MOMENTS_TRIED]:
            cost, later = course.cost_at(moment), course.cost_at(1.25 * moment)
            fresh = cost_given(course.result, moment) if cost_given else later
            rows += [(cost / fresh, moment, cost)] if cost and fresh else []
        for ratio, moment, cost in sorted(rows)[-1:]:
            table.row([course.result.label, f"{moment:g} s", f"{cost:,}", f"{ratio:.3f}"])


def mean(ratios: list[float]) -> str:
    return f"{statistics.geometric_mean(ratios):.3f}" if ratios else "-"
