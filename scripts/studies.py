#!/usr/bin/env python3
"""Measure studies, and print Markdown tables.

  scripts/studies.py benchmark [FOLDER]         the bundled studies on five seeds and all cores
  scripts/studies.py parity CORONET.json        a study against `import` and `solve --rules`
  scripts/studies.py limits CORONET.json        the price of each limit, and of all at once
  scripts/studies.py candidates CORONET.json    20 candidates in one run, against adding greedily
  scripts/studies.py years Kdl.gml --services 1500 --seeds 1,2,3
  scripts/studies.py size                       reading and writing 1,000 sites and 20,000 circuits

All but `benchmark` draw their traffic from each seed, and run on one thread. Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import json
import math
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from harness import studies
from harness.binary import BINARY_HELP, find_binary
from harness.entry import exit_with
from harness.seeds import STUDIES, print_seed_table
from harness.studies import Bench, Result, Row

DISCOUNT = 0.1
YEAR_SHARES = {2027: 0.6, 2028: 0.2, 2029: 0.2}


@dataclass(frozen=True)
class Trial:
    bench: Bench
    links: list[Row]
    demands: list[Row]
    rng: random.Random
    options: argparse.Namespace
    seed: int

    def flags(self, share: float = 1) -> list[object]:
        budget: list[object] = ["--seconds", self.options.seconds * share]
        if self.options.iterations:
            budget = ["--iterations", math.ceil(self.options.iterations * share)]
        return [*budget, "--threads", 1, "--seed", self.seed]

    def plan(
        self,
        settings: str = "",
        links: Sequence[Row] | None = None,
        demands: Sequence[Row] | None = None,
        share: float = 1,
    ) -> Result:
        study = self.bench.write(links or self.links, demands or self.demands, settings)
        return self.bench.plan(study, self.flags(share))

    def imported(self, study: Path) -> list[object]:
        """The words that name the same as an instance with rules."""
        instance, rules = study / "instance", study / "rules.toml"
        sizes = ["--channels", studies.CHANNELS, "--reach", studies.REACH]
        tables = [study / "links.csv", "--demands", study / "demands.csv"]
        self.bench.run("import", *tables, *sizes, "-o", instance)
        rules.write_text(studies.PRICES + "protection.disjoint = 'cable'")
        return [instance, "--rules", rules]


def show(what: str, cost: float, against: float, remark: str = "") -> None:
    print(f"| {what} | {cost:,.0f} | {cost / against:.3f} | {remark} |", flush=True)


def show_result(what: str, result: Result, against: float) -> None:
    summary = result.summary
    state = f"{len(summary['misses'])} misses" if summary["misses"] else "met"
    gap = 1 - summary["bound"] / max(result.cost, 1)
    remark = f"{summary['fibers']} fibers, {state}, gap {gap:.0%}, {result.cpu_seconds:.1f} CPU s"
    show(what, result.cost, against, remark)


def parity(trial: Trial) -> None:
    tied = trial.plan("protection.same_channel = true")
    instance, *rules = trial.imported(tied.study)
    plan = tied.study / "plan"
    _, cpu_seconds = trial.bench.run("solve", instance, *rules, "-o", plan, *trial.flags())
    trial.bench.run("check", instance, plan, *rules, "--json")
    cost = json.loads((trial.bench.scratch / "stdout").read_text())["cost"]
    show("`import` and `solve --rules`", cost, cost, f"{cpu_seconds:.1f} CPU s")
    show_result("a study, `same_channel = true`", tied, cost)
    show_result("a study", trial.plan(), cost)


def limits(trial: Trial) -> None:
    free, km = trial.plan(), studies.distances(trial.links)
    grown = [one for one in free.summary["cables"] if one["new_fibers"]]
    # Two full cables at one site could cut it off.
    full: list[Row] = []
    for one in trial.rng.sample(grown, len(grown)):
        ends = {other[end] for other in full for end in ("source", "target")}
        if len(full) < 4 and not ends & {one["source"], one["target"]}:
            full.append(one)
    names = {one["cable"] for one in full}
    crowded = {row["cable"] for row in trial.rng.sample(trial.links, 10)}

    def capped(links: Sequence[Row]) -> list[Row]:
        return [{**r, "max_fibers": r["fibers"]} if r["cable"] in names else r for r in links]

    reserved = [{**r, "reserved": "1-8"} if r["cable"] in crowded else r for r in trial.links]
    short = [
        {**row, "max_km": round(1.15 * km[row["source"]][row["target"]], 1)} if n % 3 == 1 else row
        for n, row in enumerate(trial.demands)
    ]
    idle_links = [{**row, "max_fibers": 1000} for row in trial.links]
    idle_demands = [{**row, "max_km": 900_000} for row in trial.demands]
    site = "protection.disjoint = 'site'"
    show_result("no limit", free, free.cost)
    for what, settings, links, demands in [
        ("limits that bind nothing", "", idle_links, idle_demands),
        ("`same_channel = true`", "protection.same_channel = true", None, None),
        ('`disjoint = "site"`', site, None, None),
        ("`max_km` at 1.15 of the shortest, on half the unprotected", "", None, short),
        ("4 full cables, of those that got fibers", "", capped(trial.links), None),
        ("8 channels reserved on 10 cables", "", reserved, None),
        ("the last four at once", site, capped(reserved), short),
    ]:
        show_result(what, trial.plan(settings, links, demands), free.cost)


def candidates(trial: Trial) -> None:
    km = studies.distances(trial.links)
    joined = {frozenset((row["source"], row["target"])) for row in trial.links}
    near = [
        (a, b)
        for a, b in combinations(studies.sites_of(trial.links), 2)
        if frozenset((a, b)) not in joined and km[a][b] < studies.REACH
    ]
    offers = [
        studies.link(f"new{n}", a, b, km[a][b] * trial.rng.uniform(0.4, 0.8), 0)
        for n, (a, b) in enumerate(trial.rng.sample(near, 20))
    ]
    offers = [{**row, "build_price": round(500 * row["km"])} for row in offers]

    def cost_with(chosen: Sequence[Row]) -> float:
        return trial.plan(links=[*trial.links, *chosen]).cost

    chosen: list[Row] = []
    without = best = cost_with(chosen)
    alone = sorted(offers, key=lambda row: cost_with([row]))
    for row in alone:
        if (cost := cost_with([*chosen, row])) < best:
            chosen, best = [*chosen, row], cost
    show("no candidate", without, best)
    show("tried one by one, then added greedily: 41 runs", best, best, f"{len(chosen)} chosen")
    together = trial.plan(links=[*trial.links, *offers])
    show_result(f"all in one run, {together.summary['bill']['new_cables']} built", together, best)


def worth(year: int) -> float:
    return float((1 + DISCOUNT) ** (min(YEAR_SHARES) - year))


def dated(result: Result) -> float:
    """The present value of a plan if each fiber is bought as late as its channels allow."""
    total, years = 0.0, defaultdict(list)
    for route in result.routes():
        cables, year = route["cables"].split(" | "), int(route["year"])
        amplifiers = len(route["amplifiers"].split(" | ")) if route["amplifiers"] else 0
        total += worth(year) * (studies.AMPLIFIER * amplifiers + studies.EDGE * len(cables))
        for cable in cables:
            years[cable].append((year, route["channel"], (route["service"], route["circuit"])))
    for cable in result.summary["cables"]:
        fibers, paths = cable["old_fibers"], Counter[object]()
        for year, channel, circuit in sorted(years[cable["cable"]]):
            # Paths share a fiber neither on one channel nor within one circuit.
            paths.update([channel, circuit])
            if max(paths[channel], paths[circuit]) > fibers:
                fibers += 1
                total += worth(year) * (studies.FIBER + studies.FIBER_KM * cable["km"])
    return total


def years(trial: Trial) -> None:
    drawn = [
        y for y, share in YEAR_SHARES.items() for _ in range(round(share * len(trial.demands)))
    ]
    demands = [{**row, "year": year} for row, year in zip(trial.demands, drawn)]
    joint = trial.plan(f"discount = {DISCOUNT}", demands=demands)
    in_turn, after = 0.0, ""
    for year, share in YEAR_SHARES.items():
        result = trial.plan(after, demands=[r for r in demands if r["year"] <= year], share=share)
        in_turn, after = in_turn + worth(year) * result.cost, f"files.after = '{result.folder}'"
    at_once = trial.plan(demands=demands)
    show_result("the joint plan", joint, joint.cost)
    for what, cost in [
        ("the years in turn, with `after`", in_turn),
        ("everything in the first year", at_once.cost),
        ("that plan, dated afterwards", dated(at_once)),
    ]:
        show(what, cost, joint.cost, f"the joint plan costs {joint.cost / cost:.3f} of it")


def size(trial: Trial) -> None:
    def measured(what: str, result: Result) -> None:
        remark = f"{result.cpu_seconds:.1f} CPU s, {result.run.megabytes:.0f} MB"
        show(what, result.cost, first.cost, remark)

    least, bench = ["--iterations", 1, "--threads", 1], trial.bench
    study = bench.write(trial.links, trial.demands)
    first = bench.plan(study, least)
    run, cpu_seconds = bench.run("solve", *trial.imported(study), *least)
    print(f"| `solve` alone, one iteration | | | {cpu_seconds:.1f} CPU s, {run.megabytes:.0f} MB |")
    measured("the study, one iteration", first)
    after = bench.write(trial.links, trial.demands, f"files.after = '{first.folder}'")
    measured("the same `after` it: no search", bench.plan(after, least))
    demands = [{**row, "year": 2027 + n % 10} for n, row in enumerate(trial.demands)]
    measured("ten years", bench.plan(bench.write(trial.links, demands, "discount = 0.1"), least))


def main() -> int:
    trials: list[Callable[[Trial], None]] = [parity, limits, candidates, years, size]
    by_name = {trial.__name__: trial for trial in trials}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("trial", choices=["benchmark", *by_name])
    parser.add_argument("network", type=Path, nargs="?", help="default: a grid of 1,000 sites")
    parser.add_argument("--services", type=int, help="default: 500, or 20,000 for size")
    parser.add_argument("--seconds", type=float, default=10, help="of each run; default: 10")
    parser.add_argument("--iterations", type=int, help="of each run, in place of the clock")
    parser.add_argument("--seeds", help="with commas between; default: 1, or 1 to 5 for benchmark")
    parser.add_argument("--binary", help=BINARY_HELP)
    options = parser.parse_args()
    usual_seeds = "1,2,3,4,5" if options.trial == "benchmark" else "1"
    try:
        seeds = [int(seed) for seed in (options.seeds or usual_seeds).split(",")]
        binary = find_binary(options.binary)
    except (ValueError, OSError) as error:
        parser.error(str(error))
    if options.trial == "benchmark":
        budget: list[object] = ["--seconds", options.seconds]
        if options.iterations:
            budget = ["--iterations", options.iterations]
        with tempfile.TemporaryDirectory() as scratch:
            print_seed_table(
                Bench(binary, Path(scratch)), options.network or STUDIES, seeds, budget
            )
        return 0
    services = options.services or (20_000 if options.trial == "size" else 500)
    for seed in seeds:
        print(f"\n| seed {seed} | cost | ratio | |\n|---|--:|--:|---|")
        with tempfile.TemporaryDirectory() as scratch:
            bench, rng = Bench(binary, Path(scratch)), random.Random(seed)
            links = bench.links_of(options.network) if options.network else studies.mesh(1000, rng)
            demands = studies.random_demands(links, services, rng)
            by_name[options.trial](Trial(bench, links, demands, rng, options, seed))
    return 0


if __name__ == "__main__":
    exit_with(main)
