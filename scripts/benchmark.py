#!/usr/bin/env python3
"""Run `fiberplan < CASE > PLAN` on each case, judge the plan, and print a Markdown table.

  scripts/benchmark.py                    the suite at the judge's settings, 2 minutes a case
  scripts/benchmark.py --only world,kdl --seconds 12 --threads 1 --seeds 1,2,3
  scripts/benchmark.py instances --references costs.tsv --set bound_share=0

Other flags go to `fiberplan solve`; write them after the folder. Exits with 1 if a run fails,
if a plan is invalid or has a loop, or if a run at the judge's settings is over 120 s or 512 MB.
Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import csv
import json
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from harness.binary import BINARY_HELP, ROOT, find_binary
from harness.check import Cost, Fault, check_plan
from harness.references import References, read_references
from harness.run import JUDGE_MEGABYTES, JUDGE_SECONDS, Run, run_measured

SUITE = ROOT / "instances" / "suite"
COLUMNS = ["instance", "cost", "fibers", "gap to bound", "time (s)", "peak MB", "routes/s"]
# Columns of the references that are not costs to divide by.
BOUND, KNOWN_FIBERS = "lower bound", "known fibers"


@dataclass(frozen=True)
class Job:
    label: str
    instance: Path
    flags: list[str]


@dataclass(frozen=True)
class Result:
    run: Run
    cost: Cost
    bound: int
    routes: int

    def cells(self, known_bound: float) -> list[str]:
        total = self.cost.total
        gap = f"{(total - max(self.bound, known_bound)) / max(total, 1):.2%}"
        usage = [f"{self.run.seconds:.1f}", f"{self.run.megabytes:.0f}"]
        speed = f"{self.routes / self.run.seconds:,.0f}"
        return [f"{total:,}", f"{self.cost.fibers:,}", gap, *usage, speed]


def measure(binary: str, job: Job) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        plan, stats_file = Path(scratch, "plan"), Path(scratch, "stats.json")
        run = run_measured([binary, f"--stats={stats_file}", *job.flags], job.instance, plan)
        for line in run.stderr.splitlines():
            if line.startswith("warning:"):
                print(f"{job.label}: {line}", file=sys.stderr)
        if run.exit_code:
            raise Fault(f"solve exited with {run.exit_code}: {run.last_words()}")
        stats = json.loads(stats_file.read_bytes())
        cost = check_plan(binary, job.instance, plan, stats["config"]["max_added"])
    is_contest = job.instance.parent == SUITE and all(f.startswith("--seed=") for f in job.flags)
    if is_contest and (run.seconds > JUDGE_SECONDS or run.megabytes > JUDGE_MEGABYTES):
        raise Fault(f"{run.seconds:.1f} s and {run.megabytes:.0f} MB, over the judge's limits")
    return Result(run, cost, stats["bound"], stats["routes"])


def print_row(cells: list[str], width: int) -> None:
    padded = cells + [""] * (width - len(cells))
    print("| " + " | ".join(cell.replace("|", r"\|") for cell in padded) + " |", flush=True)


def print_table(binary: str, jobs: list[Job], references: References) -> bool:
    """Print each row as its run ends, and return whether all succeeded."""
    costs = dict(references)
    bounds, known = costs.pop(BOUND, {}), costs.pop(KNOWN_FIBERS, {})
    header = COLUMNS + [f"÷ {column}" for column in costs] + ([KNOWN_FIBERS] if known else [])
    width = len(header)
    print_row(header, width)
    print_row(["---"] + ["---:"] * (width - 1), width)
    ratios: dict[str, list[float]] = {column: [] for column in costs}
    ratios_with_fibers: dict[str, list[float]] = {column: [] for column in costs}
    succeeded = True
    for job in jobs:
        try:
            result = measure(binary, job)
        except Fault as fault:
            print_row([job.label, f"failed: {fault}"], width)
            succeeded = False
            continue
        case = job.instance.stem
        cells = [job.label, *result.cells(bounds.get(case, 0))]
        for column in costs:
            ratio = result.cost.total / costs[column][case] if costs[column].get(case) else 0
            cells.append(f"{ratio:.3f}" if ratio else "-")
            if ratio:
                ratios[column].append(ratio)
                if result.cost.fibers:
                    ratios_with_fibers[column].append(ratio)
        if known:
            cells.append(f"{known[case]:,}" if case in known else "-")
        print_row(cells, width)
    if costs:
        print_row(mean_cells("geometric mean", ratios), width)
    if ratios_with_fibers != ratios:
        print_row(mean_cells("geometric mean where fibers are added", ratios_with_fibers), width)
    return succeeded


def mean_cells(label: str, ratios: dict[str, list[float]]) -> list[str]:
    means = [f"{statistics.geometric_mean(r):.3f}" if r else "-" for r in ratios.values()]
    return [label] + [""] * (len(COLUMNS) - 1) + means


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    add = parser.add_argument
    add("folder", type=Path, nargs="?", default=SUITE, help="of .txt cases; default: the suite")
    add("--only", metavar="NAME,...", help="these cases, in this order")
    add("--seconds", metavar="S", help="of each run; default: the solver's, as for the judge")
    add("--threads", metavar="N", help="default: the solver's, as for the judge")
    add("--seeds", "--seed", metavar="N,...", help="a row for each")
    add("--config", metavar="FILE", help="as for `fiberplan solve`")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="likewise")
    add("--references", type=Path, metavar="TSV", help="costs to divide by; the suite has its own")
    add("--binary", help=BINARY_HELP)
    return parser


def main() -> int:
    parser = make_parser()
    args, flags = parser.parse_known_args()
    passed_on = {"seconds": args.seconds, "threads": args.threads, "config": args.config}
    flags += [f"--{key}={value}" for key, value in passed_on.items() if value is not None]
    flags += [f"--set={setting}" for setting in args.set]

    folder = args.folder.resolve()
    instances = sorted(folder.glob("*.txt"))
    if args.only:
        instances = [folder / f"{name}.txt" for name in args.only.split(",")]
    if not instances:
        parser.error(f"{args.folder} holds no .txt file; name the folder before other flags")
    if missing := [str(instance) for instance in instances if not instance.is_file()]:
        parser.error(f"no such instance: {', '.join(missing)}")
    table = args.references or (SUITE / "references.tsv" if folder == SUITE else None)
    try:
        references = read_references(table) if table else {}
    except (OSError, ValueError, csv.Error) as error:
        parser.error(f"{table}: {error}")
    try:
        binary = find_binary(args.binary)
    except FileNotFoundError as error:
        parser.error(str(error))

    seeds = args.seeds.split(",") if args.seeds else [None]
    jobs = [
        Job(
            label=f"{instance.stem}, seed {seed}" if len(seeds) > 1 else instance.stem,
            instance=instance,
            flags=[*flags, f"--seed={seed}"] if seed else flags,
        )
        for instance in instances
        for seed in seeds
    ]
    return 0 if print_table(binary, jobs, references) else 1


if __name__ == "__main__":
    sys.exit(main())
