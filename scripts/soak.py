#!/usr/bin/env python3
"""Run the solver on odd shapes, rules, budgets, threads and signals, all drawn from a seed.

  scripts/soak.py --runs 300 --jobs 2
  scripts/soak.py --runs 20 --shapes ladder,bundle --kinds rules --longest 60
  scripts/soak.py --write necklace 3000 channels=40 > necklace.txt

A fault is a crash, an invalid plan, a path with a loop, a missed rule with no good reason, a file
left behind, more than 450 MB (512 under rules or in a study), or an end after --seconds or more
than 2 s after a signal. Exits with 1 if there is one.
"""

from __future__ import annotations

import argparse
import math
import shlex
import signal
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from harness.binary import BINARY_HELP, find_binary
from harness.case import Ending
from harness.entry import exit_with
from harness.shapes import ALLOWED, SHAPES, draw_network, parse_recipe
from harness.trial import (
    KINDS,
    SHORTEST_SECONDS,
    SIGNALS,
    USUAL_LONGEST_SECONDS,
    Trial,
    Verdict,
    draw_trial,
    run_trial,
)


def name(verdict: Verdict) -> str:
    return f"run {verdict.trial.number}, {verdict.trial.shape}, {verdict.trial.kind}"


def again(trial: Trial, binary: str, args: argparse.Namespace) -> str:
    """The command that repeats one run, and keeps its files."""
    drawn = [f"--seed={args.seed}", f"--first={trial.number}", f"--longest={args.longest:g}"]
    one = ["--runs=1", f"--shapes={trial.shape}", f"--kinds={trial.kind}"]
    return shlex.join([sys.argv[0], *drawn, *one, f"--binary={binary}", "--files=soak"])


def soak(binary: str, trials: list[Trial], args: argparse.Namespace) -> list[Verdict]:
    """Print each fault as it is found. Ctrl-C returns the runs judged so far."""
    # The solver would inherit an ignored signal and keep ignoring it. It inherits no handler.
    for number in SIGNALS:
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)
    verdicts = []
    pool = ThreadPoolExecutor(args.jobs)
    try:
        for verdict in pool.map(partial(run_trial, binary, args.files), trials):
            verdicts.append(verdict)
            if verdict.faults or args.verbose:
                result = "; ".join(verdict.faults) or verdict.ending.name.lower()
                usage = f"{verdict.lateness():+.2f} s, {verdict.run.megabytes:.0f} MB"
                print(
                    f"{'FAULT' if verdict.faults else 'ok'} {name(verdict)} ({usage}): {result}"
                    f" | {again(verdict.trial, binary, args)}",
                    flush=True,
                )
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return verdicts


def summarize(verdicts: list[Verdict]) -> str:
    endings = Counter(verdict.ending for verdict in verdicts)
    signaled = sum(verdict.trial.interrupt is not None for verdict in verdicts)
    faults = sum(bool(verdict.faults) for verdict in verdicts)
    latest = max(verdicts, key=Verdict.lateness)
    largest = max(verdicts, key=lambda verdict: verdict.run.megabytes)
    return (
        f"runs: {len(verdicts)}, with a signal drawn: {signaled}, faults: {faults}\n"
        f"{', '.join(f'{ending.value}: {endings[ending]}' for ending in Ending)}\n"
        f"worst lateness: {latest.lateness():+.2f} s ({name(latest)}); below 0 is early\n"
        f"worst memory: {largest.run.megabytes:.0f} MB ({name(largest)})"
    )


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"shapes: {', '.join(SHAPES)}\n\nkeys of --write: {', '.join(ALLOWED)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--runs", type=int, default=300, metavar="N", help="default: %(default)s")
    add("--jobs", type=int, default=2, metavar="J", help="runs at once; default: %(default)s")
    add("--seed", type=int, default=1, help="default: %(default)s")
    add("--first", type=int, default=0, metavar="I", help="start at run I of the seed")
    add("--shapes", default=",".join(SHAPES), metavar="NAME,...", help="default: all, in turn")
    add("--kinds", default=",".join(KINDS), metavar="NAME,...", help="default: %(default)s")
    add("--files", type=Path, metavar="DIR", help="keep each run's files and command here")
    add(
        "--longest",
        type=float,
        default=USUAL_LONGEST_SECONDS,
        metavar="S",
        help="a fifth of the budgets reach up to this; the others are 2 to 4 s",
    )
    add("--binary", help=BINARY_HELP)
    add("--verbose", action="store_true", help="a line for every run")
    add(
        "--write",
        nargs="+",
        metavar=("SHAPE", "SIZE|KEY=VALUE"),
        help="run nothing: write one instance of up to SIZE edges to stdout",
    )
    return parser


def main() -> int:
    parser = make_parser()
    args = parser.parse_args()
    try:
        if args.write:
            sys.stdout.write(draw_network(parse_recipe(args.write)).text())
            return 0
        if min(args.runs, args.jobs) < 1 or not SHORTEST_SECONDS <= args.longest < math.inf:
            raise ValueError("--runs and --jobs must be at least 1, and --longest at least 2")
        shapes = [parse_recipe([shape]).shape for shape in args.shapes.split(",")]
        if not set(kinds := args.kinds.split(",")) <= set(KINDS):
            raise ValueError(f"--kinds is {args.kinds!r}, expected some of: {', '.join(KINDS)}")
        if args.files:
            args.files.mkdir(parents=True, exist_ok=True)
        binary = find_binary(args.binary)
    except BrokenPipeError:
        raise
    except (ValueError, OSError) as error:
        parser.error(str(error))

    numbers = range(args.first, args.first + args.runs)
    trials = [draw_trial(args.seed, number, shapes, kinds, args.longest) for number in numbers]
    verdicts = soak(binary, trials, args)
    if verdicts:
        print(summarize(verdicts))
    if len(verdicts) < len(trials):
        return 130
    return 1 if any(verdict.faults for verdict in verdicts) else 0


if __name__ == "__main__":
    exit_with(main)
