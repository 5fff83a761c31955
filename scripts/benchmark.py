#!/usr/bin/env python3
"""Run `fiberplan < CASE > PLAN` on each case, judge the plan, and print Markdown tables.

  scripts/benchmark.py                    the suite at the judge's settings, 2 minutes a case
  scripts/benchmark.py --only world,kdl --seconds 12 --threads 1 --seeds 1,2,3
  scripts/benchmark.py instances --references costs.tsv --set bound_share=0
  scripts/benchmark.py --only world --stop-at 15,45 --save stopped.jsonl
  scripts/benchmark.py --only world --rerun
  scripts/benchmark.py --load stopped.jsonl --picture stopped.svg

Other flags go to `fiberplan solve`; write them after the folder. Exits with 1 if a run fails,
if a plan is invalid or has a loop, or if a run at the judge's settings is over 120 s or 512 MB.
Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import csv
import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from pathlib import Path

from harness.binary import BINARY_HELP, find_binary
from harness.entry import exit_with
from harness.measure import SUITE, Job, measure
from harness.picture import cost_against_time
from harness.references import References, read_references
from harness.results import Result, load, saving
from harness.tables import print_anytime_table, print_final_table, print_worst_moments


def moments(text: str) -> list[float]:
    seconds = sorted(float(word) for word in text.split(","))
    if not all(0 < moment < math.inf for moment in seconds):
        raise ValueError(text)
    return seconds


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
    add("--rules", metavar="FILE", help="likewise")
    add("--keep", nargs=2, metavar=("OLD_INSTANCE", "OLD_PLAN"), help="likewise")
    add("--stop-at", type=moments, metavar="S,...", help="send SIGTERM then; a row for each")
    add("--references", type=Path, metavar="TSV", help="costs to divide by; the suite has its own")
    add(
        "--moments",
        type=moments,
        default="1,2,5,15,45,120",
        metavar="S,...",
        help="when to give the cost; default: %(default)s",
    )
    add(
        "--from-second", type=float, default=3, metavar="S", help="for the worst moment; default: 3"
    )
    add("--rerun", action="store_true", help="compare that moment with a run given that time")
    add("--picture", type=Path, metavar="SVG", help="draw cost against time")
    add("--save", type=Path, metavar="FILE", help="append each result to this file")
    add("--load", type=Path, nargs="+", metavar="FILE", help="run nothing: show saved results")
    add("--binary", help=BINARY_HELP)
    return parser


def make_jobs(args: argparse.Namespace, flags: list[str]) -> list[Job]:
    passed_on = {"seconds": args.seconds, "threads": args.threads, "config": args.config}
    flags = flags + [f"--{key}={value}" for key, value in passed_on.items() if value is not None]
    flags += [f"--set={setting}" for setting in args.set]
    planning = ["--rules", args.rules] if args.rules else []
    planning += ["--keep", *args.keep] if args.keep else []

    folder = args.folder.resolve()
    instances = sorted(folder.glob("*.txt"))
    if args.only:
        instances = [folder / f"{name}.txt" for name in args.only.split(",")]
    if not instances:
        raise ValueError(f"{args.folder} holds no .txt file; name the folder before other flags")
    if missing := [str(instance) for instance in instances if not instance.is_file()]:
        raise ValueError(f"no such instance: {', '.join(missing)}")

    seeds = args.seeds.split(",") if args.seeds else [None]
    jobs = []
    for instance, seed, stop_at in product(instances, seeds, args.stop_at or [None]):
        label = instance.stem
        label += f", seed {seed}" if len(seeds) > 1 else ""
        label += f", stopped at {stop_at:g} s" if stop_at else ""
        seeded = [*flags, f"--seed={seed}"] if seed else flags
        jobs.append(Job(label, instance, seeded, planning, stop_at))
    return jobs


def find_references(given: Path | None, is_suite: bool) -> References:
    table = given or (SUITE / "references.tsv" if is_suite else None)
    try:
        return read_references(table) if table else {}
    except (OSError, ValueError, csv.Error) as error:
        raise ValueError(f"{table}: {error}") from error


def main() -> int:
    parser = make_parser()
    args, flags = parser.parse_known_args()
    coming: Iterable[Result]
    try:
        if args.load:
            if extra := flags + ["--rerun"] * args.rerun:
                raise ValueError(f"--load runs nothing, so it takes no {extra[0]}")
            coming = load(args.load, args.only.split(",") if args.only else None)
            is_suite = all(result.is_suite for result in coming)
        else:
            jobs, binary = make_jobs(args, flags), find_binary(args.binary)
            coming = (measure(binary, job) for job in jobs)
            is_suite = all(job.is_suite() for job in jobs)
        references = find_references(args.references, is_suite)
        # A path that cannot be written must show before the runs, not after them.
        for path in filter(None, [args.save, args.picture]):
            path.touch()
    except (OSError, ValueError) as error:
        parser.error(str(error))

    def cost_given(result: Result, seconds: float) -> int:
        job = next(job for job in jobs if job.label == result.label)
        kept = [flag for flag in job.flags if not flag.startswith("--seconds")]
        return measure(
            binary, replace(job, flags=[*kept, f"--seconds={seconds}"], stop_at=None)
        ).cost

    results = print_final_table(saving(coming, args.save) if args.save else coming, references)
    if succeeded := [result for result in results if not result.fault]:
        print()
        print_anytime_table(succeeded, args.moments)
        print()
        print_worst_moments(succeeded, args.from_second, cost_given if args.rerun else None)
        if args.picture:
            args.picture.write_text(cost_against_time(succeeded), encoding="utf-8")
    return 0 if len(succeeded) == len(results) else 1


if __name__ == "__main__":
    exit_with(main)
