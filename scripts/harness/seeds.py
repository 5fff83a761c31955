"""How much a study's plan depends on the seed."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from .binary import ROOT
from .references import read_references
from .studies import Bench, Result
from .tables import Table

STUDIES = ROOT / "instances" / "studies"


def bought(result: Result) -> Counter[str]:
    return Counter({one["cable"]: one["new_fibers"] for one in result.summary["cables"]})


def differing_share(results: Sequence[Result]) -> float:
    """The mean share of one seed's fibers that another seed buys on other cables."""
    shares = [
        1 - 2 * sum((a & b).values()) / sum((a + b).values())
        for a, b in combinations(map(bought, results), 2)
        if a + b
    ]
    return statistics.fmean(shares or [0])


def print_seed_table(bench: Bench, folder: Path, seeds: list[int], flags: list[object]) -> None:
    """Plan `folder` if it is a study, or else each study in it, once for each seed."""
    files = sorted([*folder.glob("study.toml"), *folder.glob("*/study.toml")])
    references = files[0].parent.parent / "references.tsv" if files else None
    if not references:
        raise SystemExit(f"{folder} holds no study.toml")
    best = read_references(references).get("best", {}) if references.exists() else {}
    titles = ["mean cost", "mean ÷ best", "worst ÷ best", "fibers that differ", "runs with a miss"]
    table, ratios = Table(["study", *titles]), []
    for study in (file.parent for file in files):
        results = [bench.plan(study, [*flags, "--seed", seed]) for seed in seeds]
        costs = [result.cost for result in results]
        # Without a reference, the best is that of these runs.
        least, mean = max(best.get(study.name, min(costs)), 1), statistics.fmean(costs)
        ratios += [mean / least] if study.name in best else []
        misses = sum(bool(result.summary["misses"]) for result in results)
        figures = [f"{mean:,.0f}", f"{mean / least:.3f}", f"{max(costs) / least:.3f}"]
        table.row([study.name, *figures, f"{differing_share(results):.0%}", str(misses)])
    if ratios:
        table.row(["mean of those with a reference", "", f"{statistics.fmean(ratios):.3f}"])
