"""One run of the soak: what is drawn for it, and how it is judged."""

from __future__ import annotations

import json
import shlex
import signal
import tempfile
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from random import Random

from .check import Fault, check_plan
from .run import JUDGE_MEGABYTES, Interrupt, Run, run_measured
from .shapes import LENGTHS, MOST_ADDED, TRAFFIC, Recipe, instance_text, true_to_shape

SHORTEST_SECONDS, USUAL_LONGEST_SECONDS = 2.0, 4.0
SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
# Until the instance is read, a signal ends the process as it does any other.
EARLIEST_SIGNAL_SECONDS = 0.2
SECONDS_TO_OBEY = 2.0
# A run that is this late is taken to hang.
SECONDS_UNTIL_KILLED = 20.0


class Ending(Enum):
    VALID = "valid plans"
    OVER_CAP = "plans over the cap that say so"
    IMPOSSIBLE = "proofs that no plan can exist"
    BROKEN = "with no good answer"


@dataclass(frozen=True)
class Trial:
    number: int
    recipe: Recipe
    seconds: float
    threads: int
    seed: int
    to_file: bool  # With -o, and so with autosave.
    interrupt: Interrupt | None

    def deadline(self) -> float:
        if self.interrupt is None:
            return self.seconds
        return min(self.seconds, self.interrupt.after_seconds + SECONDS_TO_OBEY)

    def flags(self) -> list[str]:
        return [f"--seconds={self.seconds}", f"--threads={self.threads}", f"--seed={self.seed}"]

    def by_hand(self, script: str, binary: str) -> str:
        """Shell commands that repeat the run."""
        solve = [binary, *self.flags()]
        if self.interrupt:
            name, after = self.interrupt.signal.name, self.interrupt.after_seconds
            solve = ["timeout", "--preserve-status", "-s", name, str(after), *solve]
        write = shlex.join([script, "--write", *self.recipe.words()])
        plan = "-o plan.txt" if self.to_file else "> plan.txt"
        return f"{write} > case.txt && {shlex.join(solve)} < case.txt {plan}"


@dataclass(frozen=True)
class Verdict:
    trial: Trial
    run: Run
    ending: Ending
    faults: list[str]

    def lateness(self) -> float:
        return self.run.seconds - self.trial.deadline()


def draw_trial(seed: int, number: int, shapes: list[str], longest: float) -> Trial:
    """Shapes take turns. The rest depends on the arguments alone, not on the runs before."""
    rng = Random(f"{seed}/{number}")
    least_k, most_k = rng.choice([(1, 1), (2, 2), (1, 3), (1, 3), (1, 10), (3, 5), (10, 10)])
    recipe = Recipe(
        shape=shapes[number % len(shapes)],
        size=rng.choice([6000, 6000, rng.randint(600, 6000), rng.randint(12, 600)]),
        services=rng.choice([12_000, 12_000, rng.randint(1000, 12_000), rng.randint(2, 1000)]),
        channels=rng.choice([120, 120, 80, 40, rng.randint(2, 120), rng.randint(2, 8)]),
        least_k=least_k,
        most_k=most_k,
        traffic=rng.choice(["uniform"] * 5 + TRAFFIC),
        lengths=rng.choice(["mixed"] * 5 + list(LENGTHS)),
        load=rng.choice([5, 20, 40, 60, 80, 80, 95, 200]),
        seed=rng.randrange(10**6),
    )
    most_seconds = longest if rng.random() < 0.2 else min(longest, USUAL_LONGEST_SECONDS)
    seconds = round(rng.uniform(SHORTEST_SECONDS, most_seconds), 1)
    signal_seconds = round(rng.uniform(EARLIEST_SIGNAL_SECONDS, seconds), 2)
    return Trial(
        number=number,
        recipe=true_to_shape(recipe),
        seconds=seconds,
        threads=rng.choice([0, 0, 1, 1, 2, 2, 3, 4, 8, 16]),
        seed=rng.randrange(10**6),
        to_file=rng.random() < 0.5,
        interrupt=Interrupt(rng.choice(SIGNALS), signal_seconds) if rng.random() < 0.3 else None,
    )


def run_trial(binary: str, trial: Trial) -> Verdict:
    with tempfile.TemporaryDirectory() as scratch:
        case, plan, stats, stdout = (Path(scratch, n) for n in ("case", "plan", "stats", "stdout"))
        case.write_text(instance_text(trial.recipe))
        command = [binary, *trial.flags(), f"--stats={stats}"]
        if trial.to_file:
            command.append(f"--output={plan}")
        interrupts = [Interrupt(signal.SIGKILL, trial.deadline() + SECONDS_UNTIL_KILLED)]
        if trial.interrupt:
            interrupts.append(trial.interrupt)
        run = run_measured(command, case, stdout if trial.to_file else plan, interrupts)
        try:
            ending, faults = judge_answer(binary, run, case, plan, stats), []
        except Fault as fault:
            ending, faults = Ending.BROKEN, [str(fault)]
    if run.seconds > trial.deadline():
        faults.append(f"late: {run.seconds:.2f} s, and {trial.deadline():.2f} s were allowed")
    if run.megabytes > JUDGE_MEGABYTES:
        faults.append(f"memory: {run.megabytes:.0f} MB")
    return Verdict(trial, run, ending, faults)


def judge_answer(binary: str, run: Run, case: Path, plan: Path, stats: Path) -> Ending:
    if run.exit_code < 0:
        raise Fault(f"ended by {signal.Signals(-run.exit_code).name}")
    if "panicked" in run.stderr:
        raise Fault(next(line for line in run.stderr.splitlines() if "panicked" in line))
    # Every shape is connected, so the cap is the only good reason.
    if run.exit_code == 1 and "no plan can exist: at least" in run.stderr:
        return Ending.IMPOSSIBLE
    if run.exit_code > 1 or not stats.exists():
        raise Fault(f"exit code {run.exit_code}: {run.last_words()}")

    claimed = json.loads(stats.read_bytes())
    cost = check_plan(binary, case, plan, max(MOST_ADDED, claimed["fibers"]))
    if claimed["stop"] == "failed":
        raise Fault("the search failed, and an earlier plan was written")
    if not claimed["bound"] <= claimed["cost"] == cost.total:
        raise Fault(f"cost {cost.total}, reported as {claimed['cost']}, bound {claimed['bound']}")
    if run.exit_code == 0 and cost.fibers <= MOST_ADDED:
        return Ending.VALID
    if run.exit_code == 1 and cost.fibers > MOST_ADDED and "the cap" in run.stderr:
        return Ending.OVER_CAP
    raise Fault(f"exit code {run.exit_code} with {cost.fibers} added edges: {run.last_words()}")
