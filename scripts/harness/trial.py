"""One run of the soak: what is drawn for it, and how it is judged."""

from __future__ import annotations

import shlex
import signal
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Callable

from .case import Case, Ending
from .check import Fault
from .run import JUDGE_MEGABYTES, Interrupt, Run, run_measured
from .shapes import LENGTHS, TRAFFIC, Recipe, true_to_shape
from .solve_case import SolveCase, draw_planning
from .study_case import draw_study

KINDS: dict[str, Callable[[Recipe, Random], Case]] = {
    "contest": lambda recipe, rng: SolveCase(recipe, to_file=rng.random() < 0.5),
    "rules": lambda recipe, rng: draw_planning(recipe, rng.random() < 0.5, rng),
    "study": draw_study,
}
SHORTEST_SECONDS, USUAL_LONGEST_SECONDS = 2.0, 4.0
SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
SECONDS_TO_OBEY = 2.0
# What the solver allows itself within the contest's limits, at any budget of time.
BUDGET_MEGABYTES = 450
# A run that is this late is taken to hang.
SECONDS_UNTIL_KILLED = 20.0


@dataclass(frozen=True)
class Trial:
    number: int
    shape: str
    kind: str
    case: Case
    seconds: float
    threads: int
    seed: int
    interrupt: Interrupt | None
    limits_address_space: bool

    def deadline(self) -> float:
        if self.interrupt is None:
            return self.seconds
        return min(self.seconds, self.interrupt.after_seconds + SECONDS_TO_OBEY)

    def flags(self) -> list[str]:
        return [f"--seconds={self.seconds}", f"--threads={self.threads}", f"--seed={self.seed}"]

    def limited(self, command: list[str]) -> list[str]:
        """Under a judge's limit on address space, if one was drawn."""
        script = f'ulimit -v {JUDGE_MEGABYTES * 1024}; exec "$@"'
        return ["sh", "-c", script, "sh", *command] if self.limits_address_space else command

    def by_hand(self, command: list[str], folder: Path) -> str:
        """A shell command that repeats the run on its files."""
        if self.interrupt:
            name, after = self.interrupt.signal.name, self.interrupt.after_seconds
            command = ["timeout", "--preserve-status", "-s", name, str(after), *command]
        stdin, stdout = (shlex.quote(str(folder / name)) for name in ("stdin", "stdout"))
        return f"{shlex.join(command)} < {stdin} > {stdout}\n"


@dataclass(frozen=True)
class Verdict:
    trial: Trial
    run: Run
    ending: Ending
    faults: list[str]

    def lateness(self) -> float:
        return self.run.seconds - self.trial.deadline()


def draw_trial(
    seed: int, number: int, shapes: list[str], kinds: list[str], longest: float
) -> Trial:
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
    kind = kinds[int(rng.random() * len(kinds))]
    case = KINDS[kind](true_to_shape(recipe), rng)
    signal_seconds = round(rng.uniform(case.reading_seconds(), seconds), 2)
    return Trial(
        number=number,
        shape=recipe.shape,
        kind=kind,
        case=case,
        seconds=seconds,
        threads=rng.choice([0, 0, 1, 1, 2, 2, 3, 4, 8, 16]),
        seed=rng.randrange(10**6),
        interrupt=Interrupt(rng.choice(SIGNALS), signal_seconds) if rng.random() < 0.3 else None,
        limits_address_space=kind == "contest" and sys.platform == "linux" and rng.random() < 0.4,
    )


def run_trial(binary: str, files: Path | None, trial: Trial) -> Verdict:
    """The run's files stay if there is a folder for them."""
    if files:
        return run_in(Path(tempfile.mkdtemp("", f"run-{trial.number}-", files)), binary, trial)
    with tempfile.TemporaryDirectory() as scratch:
        return run_in(Path(scratch), binary, trial)


def run_in(folder: Path, binary: str, trial: Trial) -> Verdict:
    try:
        command = trial.limited([binary, *trial.case.prepare(binary, folder), *trial.flags()])
    except Fault as fault:
        return Verdict(trial, Run(0, "", 0, 0), Ending.BROKEN, [str(fault)])
    (folder / "command.sh").write_text(trial.by_hand(command, folder))
    interrupts = [Interrupt(signal.SIGKILL, trial.deadline() + SECONDS_UNTIL_KILLED)]
    if trial.interrupt:
        interrupts.append(trial.interrupt)
    run = run_measured(command, folder / "stdin", folder / "stdout", interrupts)
    (folder / "stderr").write_text(run.stderr, encoding="utf-8")
    try:
        refuse_crash(run)
        ending, faults = trial.case.judge(binary, run, folder), []
    except Fault as fault:
        ending, faults = Ending.BROKEN, [str(fault)]
    faults += [f"left behind: {draft.name}" for draft in folder.glob(".fiberplan-*")]
    if run.seconds > trial.deadline():
        faults.append(f"late: {run.seconds:.2f} s, and {trial.deadline():.2f} s were allowed")
    if run.megabytes > (BUDGET_MEGABYTES if trial.kind == "contest" else JUDGE_MEGABYTES):
        faults.append(f"memory: {run.megabytes:.0f} MB")
    return Verdict(trial, run, ending, faults)


def refuse_crash(run: Run) -> None:
    if run.exit_code < 0:
        raise Fault(f"ended by {signal.Signals(-run.exit_code).name}")
    if "panicked" in run.stderr:
        raise Fault(next(line for line in run.stderr.splitlines() if "panicked" in line))
    if run.exit_code > 1:
        raise Fault(f"exit code {run.exit_code}: {run.last_words()}")
