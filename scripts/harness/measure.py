"""One run of a benchmark: solved, checked and measured."""

from __future__ import annotations

import json
import signal
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from .binary import ROOT
from .check import Fault, check_plan
from .results import Result
from .run import JUDGE_MEGABYTES, JUDGE_SECONDS, Interrupt, run_measured

SUITE = ROOT / "instances" / "suite"


@dataclass(frozen=True)
class Job:
    label: str
    instance: Path
    flags: list[str]
    planning: list[str]  # The flags that `check` needs too.
    stop_at: float | None

    def is_suite(self) -> bool:
        return self.instance.parent == SUITE and not self.planning

    def is_contest(self) -> bool:
        return self.is_suite() and all(flag.startswith("--seed=") for flag in self.flags)


def measure(binary: str, job: Job) -> Result:
    blank = Result(job.label, job.instance.stem, job.flags + job.planning, job.is_suite())
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return fill(blank, binary, job, Path(scratch))
    except Fault as fault:
        return replace(blank, fault=str(fault))


def fill(blank: Result, binary: str, job: Job, scratch: Path) -> Result:
    plan, stats_file = scratch / "plan", scratch / "stats.json"
    stop = [Interrupt(signal.SIGTERM, job.stop_at)] if job.stop_at else []
    run = run_measured([binary, f"--stats={stats_file}", *blank.flags], job.instance, plan, stop)
    for line in run.stderr.splitlines():
        if line.startswith("warning:"):
            print(f"{job.label}: {line}", file=sys.stderr)
    if run.exit_code:
        raise Fault(f"solve exited with {run.exit_code}: {run.last_words()}")
    stats = json.loads(stats_file.read_bytes())
    cost = check_plan(binary, job.instance, plan, stats["config"]["max_added"], job.planning)
    if job.is_contest() and (run.seconds > JUDGE_SECONDS or run.megabytes > JUDGE_MEGABYTES):
        raise Fault(f"{run.seconds:.1f} s and {run.megabytes:.0f} MB, over the judge's limits")
    return replace(
        blank,
        problem=" ".join([stats["instance_digest"], *job.planning]),
        seconds=run.seconds,
        megabytes=run.megabytes,
        cost=cost.total,
        fibers=cost.fibers,
        bound=stats["bound"],
        routes=stats["routes"],
        history=[(sample["seconds"], sample["cost"]) for sample in stats["history"]],
    )
