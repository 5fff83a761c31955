"""Compares three tuners with equal runs: a race, a random sample, and Optuna's TPE.

    pip install optuna
    python benches/tuning.py

Each tunes six parameters from a spoiled start, on two small generated instances. Its winner is then
run on seeds that no tuner has used. All budgets are iterations, so the figures repeat exactly. It
needs the fiberplan package.
"""

import argparse
import math
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import fiberplan
import optuna
import pandas as pd

Settings = dict[str, float]

INSTANCES = {
    "mesh.txt": "mesh --nodes 30 --services 200 --channels 8 --mix 1:1 --seed 1",
    "rings.txt": "rings --nodes 48 --services 200 --channels 12 --mix 1:3,2:1 --seed 2",
}
# The least, the most and the spoiled value of each parameter. All ranges are logarithmic.
PARAMETERS = {
    "conflict_price_start": (0.1, 30.0, 20.0),
    "conflict_price_end": (0.5, 100.0, 0.7),
    "penalty_step": (0.01, 10.0, 0.02),
    "idle_price": (0.02, 10.0, 5.0),
    "temperature_end": (0.01, 10.0, 5.0),
    "estimate_weight": (0.5, 4.0, 3.0),
}
SPOILED = {key: spoiled for key, (_, _, spoiled) in PARAMETERS.items()}
FIRST_FRESH_SEED = 500_001


@dataclass(frozen=True)
class Benchmark:
    folder: Path
    runs: int
    iterations: int

    def command(self, words: str) -> None:
        command = [sys.executable, "-m", "fiberplan", *words.split()]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def log_costs(self, settings: Settings, seeds: Iterable[int]) -> list[float]:
        """For each seed, the mean logarithm of the instances' costs."""
        instances = [fiberplan.Instance.read(self.folder / name) for name in INSTANCES]

        def log_cost(instance: fiberplan.Instance, seed: int) -> float:
            run = instance.solve(settings, iterations=self.iterations, seed=seed, threads=1)
            return math.log(run.cost)

        return [statistics.mean(log_cost(one, seed) for one in instances) for seed in seeds]

    def sweep(self, name: str, head: list[str]) -> Settings:
        lines = [f"instances = {list(INSTANCES)}", "config = 'spoiled.toml'", *head]
        lines += ["[fixed]", f"iterations = {self.iterations}", "[vary]"]
        for key, (least, most, _) in PARAMETERS.items():
            lines.append(f"{key} = {{ min = {least}, max = {most}, log = true }}")
        (self.folder / "sweep.toml").write_text("\n".join(lines))
        self.command(f"sweep sweep.toml -o {name} --jobs 1 --quiet")
        winner = pd.read_csv(self.folder / name / "ranking.csv").iloc[0]
        return {key: float(winner[key]) for key in PARAMETERS}

    def race(self, seed: int) -> Settings:
        """Its final test is among its runs."""
        head = ["race = true", f"max_runs = {self.runs}", f"sample_seed = {seed}"]
        return self.sweep(f"race-{seed}", head)

    def sample(self, seed: int) -> Settings:
        head = [f"samples = {self.runs // len(INSTANCES)}", f"sample_seed = {seed}"]
        return self.sweep(f"sample-{seed}", head)

    def tpe(self, seed: int) -> Settings:
        """Each trial is one run on each instance, with a seed of its own."""

        def objective(trial: optuna.Trial) -> float:
            settings = {
                key: trial.suggest_float(key, least, most, log=True)
                for key, (least, most, _) in PARAMETERS.items()
            }
            return self.log_costs(settings, [trial.number + 1])[0]

        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
        study.optimize(objective, n_trials=self.runs // len(INSTANCES))
        return dict(study.best_params)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=200, help="of each tuner with each seed")
    parser.add_argument("--seeds", type=int, default=3, help="of each tuner")
    parser.add_argument("--fresh-seeds", type=int, default=40, help="on which a winner is judged")
    parser.add_argument("--iterations", type=int, default=2000, help="of each run")
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    seeds = range(1, options.seeds + 1)
    fresh = range(FIRST_FRESH_SEED, FIRST_FRESH_SEED + options.fresh_seeds)

    with tempfile.TemporaryDirectory() as folder:
        bench = Benchmark(Path(folder), options.runs, options.iterations)
        for name, flags in INSTANCES.items():
            bench.command(f"generate {flags} -o {name}")
        spoiled = "\n".join(f"{key} = {value}" for key, value in SPOILED.items())
        (bench.folder / "spoiled.toml").write_text(spoiled)
        defaults = bench.log_costs({}, fresh)

        def percent(settings: Settings) -> float:
            excess = statistics.mean(bench.log_costs(settings, fresh)) - statistics.mean(defaults)
            return 100 * math.expm1(excess)

        noise = 100 * statistics.stdev(defaults) / math.sqrt(len(defaults))
        print(
            f"Cost above the defaults on fresh seeds, each with a standard error of {noise:.2f}%."
        )
        print(f"The spoiled start is at {percent(SPOILED):+.1f}%.\n")
        print("| tuner |", *(f"seed {seed} |" for seed in seeds), "mean |")
        print("|---|" + "--:|" * (len(seeds) + 1))
        tuners: dict[str, Callable[[int], Settings]] = {
            "race": bench.race,
            "random sample": bench.sample,
            "Optuna's TPE": bench.tpe,
        }
        for name, tune in tuners.items():
            percents = [percent(tune(seed)) for seed in seeds]
            cells = [f"{value:+.2f}% |" for value in [*percents, statistics.mean(percents)]]
            print(f"| {name} |", *cells, flush=True)


if __name__ == "__main__":
    main()
