#!/usr/bin/env python3
"""Solve every .txt instance in a folder, check each plan, and print a Markdown table.

  scripts/benchmark.py instances --seconds 10 --threads 1
  scripts/benchmark.py suite --references costs.tsv --only world,kdl

Other flags go to `fiberplan solve`; write them after the folder. Exits with 1 if a run fails.
Needs Linux or macOS.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RELEASE_BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "fiberplan"
COLUMNS = ["instance", "cost", "fibers", "gap to bound", "time (s)", "peak MB", "routes/s"]
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

# Costs by column, then by instance.
References = dict[str, dict[str, float]]


class RunError(Exception):
    """The solver or the checker refused."""


@dataclass(frozen=True)
class Result:
    cost: int
    fibers: int
    bound: int
    routes: int
    seconds: float
    megabytes: float

    def cells(self) -> list[str]:
        gap = f"{(self.cost - self.bound) / max(self.cost, 1):.2%}"
        usage = [f"{self.seconds:.1f}", f"{self.megabytes:.0f}"]
        speed = f"{self.routes / self.seconds:,.0f}"
        return [f"{self.cost:,}", f"{self.fibers:,}", gap, *usage, speed]


def run_measured(command: list[str | Path]) -> tuple[float, float]:
    """Return the wall time in seconds and the peak resident memory in MB."""
    started = time.monotonic()
    with subprocess.Popen(command) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise RunError(f"solve exited with {child.returncode}")
    return time.monotonic() - started, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 2**20


def measure(binary: str, instance: Path, flags: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        plan, stats_file = Path(scratch, "plan"), Path(scratch, "stats.json")
        seconds, megabytes = run_measured(
            [binary, "solve", instance, "-o", plan, "--stats", stats_file, "--quiet", *flags]
        )
        stats = json.loads(stats_file.read_bytes())
        cap = f"--max-added={stats['config']['max_added']}"
        check = subprocess.run(
            [binary, "check", instance, plan, "--json", cap], stdout=subprocess.PIPE, check=False
        )
    if check.returncode:
        raise RunError(f"check exited with {check.returncode}")
    verdict = json.loads(check.stdout)
    return Result(
        verdict["cost"], verdict["fibers"], stats["bound"], stats["routes"], seconds, megabytes
    )


def read_references(path: Path) -> References:
    """Read a header row, then an instance's name and its costs on each; `-` is no cost."""
    data = path.read_bytes()
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    table = csv.reader(text.splitlines(), delimiter="\t")
    rows = ([cell.strip() for cell in row] for row in table if "".join(row).strip())
    columns = next(rows, [])[1:]
    if not columns:
        raise ValueError("expected a header row with a tab before each column of costs")
    references: References = {column: {} for column in columns}
    for name, *cells in rows:
        for column, cell in zip(columns, cells):
            if cell.isdecimal():
                references[column][name.removesuffix(".txt")] = int(cell)
            elif cell not in ("", "-"):
                raise ValueError(f"line {table.line_num}: {cell!r}, expected digits or -")
    return {column: costs for column, costs in references.items() if costs}


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |", flush=True)


def print_table(
    binary: str, instances: list[Path], flags: list[str], references: References
) -> bool:
    """Print each row as its run ends, and return whether all succeeded."""
    header = COLUMNS + [f"÷ {column}" for column in references]
    print_row(header)
    print_row(["---"] + ["---:"] * (len(header) - 1))
    ratios: dict[str, list[float]] = {column: [] for column in references}
    succeeded = True
    for instance in instances:
        try:
            result = measure(binary, instance, flags)
        except RunError as error:
            print_row([instance.stem, f"failed: {error}"] + [""] * (len(header) - 2))
            succeeded = False
            continue
        cells = [instance.stem, *result.cells()]
        for column, costs in references.items():
            reference = costs.get(instance.stem)
            if reference and result.cost:
                ratios[column].append(result.cost / reference)
                cells.append(f"{ratios[column][-1]:.3f}")
            else:
                cells.append("-")
        print_row(cells)
    if references:
        means = [f"{statistics.geometric_mean(r):.3f}" if r else "-" for r in ratios.values()]
        print_row(["geometric mean"] + [""] * (len(COLUMNS) - 1) + means)
    return succeeded


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", help="default: $FIBERPLAN, the release build, or fiberplan")
    parser.add_argument("--only", metavar="NAME,...", help="these instances, in this order")
    parser.add_argument("--references", type=Path, metavar="TSV", help="costs to divide by")
    args, flags = parser.parse_known_args()

    default = str(RELEASE_BINARY) if RELEASE_BINARY.exists() else "fiberplan"
    binary = args.binary or os.environ.get("FIBERPLAN", default)
    if not shutil.which(binary):
        parser.error(f"cannot run {binary}: `cargo build --release`, or give --binary")
    instances = sorted(args.folder.glob("*.txt"))
    if args.only:
        instances = [args.folder / f"{name}.txt" for name in args.only.split(",")]
    if not instances:
        parser.error(f"{args.folder} holds no .txt file")
    if missing := [str(instance) for instance in instances if not instance.is_file()]:
        parser.error(f"no such instance: {', '.join(missing)}")
    try:
        references = read_references(args.references) if args.references else {}
    except (OSError, ValueError, csv.Error) as error:
        parser.error(f"{args.references}: {error}")
    return 0 if print_table(binary, instances, flags, references) else 1


if __name__ == "__main__":
    sys.exit(main())
