"""A run of `fiberplan plan` on a study with a random mix of the limits."""

from __future__ import annotations

import json
import signal
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from .case import Ending, blames_the_time
from .check import Fault, run_check
from .run import Interrupt, Run, run_measured
from .shapes import REACH_DISTANCE, Recipe, draw_network
from .solve_case import OLD_PLAN_KILLED_SECONDS, OLD_PLAN_SECONDS, draw_prices, prices_text
from .study_tables import LIMITS, MAY_BE_IMPOSSIBLE, demand_rows, link_rows, write_table

MOST_CABLES, MOST_SERVICES = 1500, 3000
RESULT = ["routes.csv", "build.csv", "summary.json", "plan.xlsx", "report.html"]


@dataclass(frozen=True)
class StudyCase:
    recipe: Recipe
    prices: dict[str, int]
    disjoint: str
    same_channel: bool
    limits: frozenset[str]
    lit_share: float  # Of the services, in the result that `after` names.

    def reading_seconds(self) -> float:
        return 1.0

    def prepare(self, binary: str, folder: Path) -> list[str]:
        network, rng = draw_network(self.recipe), Random(self.recipe.seed)
        demands = demand_rows(network, self.limits, rng)
        links = link_rows(network, self.limits, rng)
        write_table(folder / "links.csv", [{**row, "retire": ""} for row in links])
        write_table(folder / "demands.csv", demands)
        (folder / "stdin").touch()
        files = 'demands = "demands.csv"\n'
        if self.lit_share:
            lit = rng.sample(demands, max(1, round(self.lit_share * len(demands))))
            write_table(folder / "old.csv", [{**row, "year": ""} for row in lit])
            self.plan_last_year(binary, folder)
            files += 'after = "old"\n'
        # Cables are retired only now, so that last year's circuits have to leave them.
        write_table(folder / "links.csv", links)
        (folder / "study.toml").write_text(self.settings() + files)
        return ["plan", str(folder / "study.toml"), f"--output={folder / 'result'}"]

    def settings(self) -> str:
        """All of study.toml but its last keys, which name the traffic."""
        move = {"move": 1000} if "move" in self.limits else {}
        return (
            f"version = 1\nreach = {REACH_DISTANCE}\ndiscount = 0.1\n{self.spectrum()}"
            f"{prices_text({**self.prices, **move})}"
            f'[protection]\ndisjoint = "{self.disjoint}"\n'
            f"same_channel = {str(self.same_channel).lower()}\n"
            '[files]\nlinks = "links.csv"\n'
        )

    def spectrum(self) -> str:
        if "mode" not in self.limits:
            return f"channels = {self.recipe.channels}\n"
        # Up to half of the steps may be reserved, and a wide path needs two of the others.
        top = 191 + 0.05 * (self.recipe.channels + 2)
        modes = (
            f'[[mode]]\nname = "{name}"\ngbps = {2 * ghz}\nghz = {ghz}\ntransponder = {10 * ghz}\n'
            for name, ghz in [("narrow", 50), ("wide", 100)]
        )
        return f"[grid]\nfrom_thz = 191\nto_thz = {top:.2f}\nstep_ghz = 50\n{''.join(modes)}"

    def plan_last_year(self, binary: str, folder: Path) -> None:
        study, result = folder / "old.toml", folder / "old"
        study.write_text(self.settings() + 'demands = "old.csv"\n')
        command = [binary, "plan", str(study), "-o", str(result), f"--seconds={OLD_PLAN_SECONDS}"]
        kill = Interrupt(signal.SIGKILL, OLD_PLAN_KILLED_SECONDS)
        run = run_measured(command, folder / "stdin", folder / "stdout", [kill])
        if not result.exists():
            raise Fault(f"no old result, with exit code {run.exit_code}: {run.last_words()}")

    def judge(self, binary: str, run: Run, folder: Path) -> Ending:
        result = folder / "result"
        if missing := [name for name in RESULT if not (result / name).exists()]:
            raise Fault(f"exit code {run.exit_code} and no {missing[0]}: {run.last_words()}")
        check = run_check(binary, folder / "study.toml", result)
        if check.returncode != run.exit_code:
            complaint = " ".join(check.stderr.split())[:300]
            raise Fault(f"exit code {run.exit_code}, but {check.returncode} of check: {complaint}")
        summary = json.loads((result / "summary.json").read_bytes())
        misses = [miss for miss in summary["misses"] if miss["verdict"] != "lit"]
        if bool(misses) != bool(run.exit_code):
            raise Fault(f"exit code {run.exit_code} with {len(misses)} misses")
        if not misses and summary["bound"] > summary["cost"]:
            raise Fault(f"cost {summary['cost']}, bound {summary['bound']}")
        can_be_met = not self.limits & MAY_BE_IMPOSSIBLE
        for miss in misses:
            is_excused = miss["verdict"] == "not_found" and blames_the_time(run)
            if miss["verdict"] == "broken" or (can_be_met and not is_excused):
                raise Fault(f"a miss with no good reason: {miss['message']}")
        return Ending.MISSED if misses else Ending.VALID


def draw_study(recipe: Recipe, rng: Random) -> StudyCase:
    size, services = min(recipe.size, MOST_CABLES), min(recipe.services, MOST_SERVICES)
    share = rng.choice([0.15, 0.35, 0.6])
    return StudyCase(
        replace(recipe, size=size, services=services, load=min(recipe.load, 20)),
        prices={**draw_prices(rng), "route_km": rng.choice([0, 0, 1, 50])},
        disjoint=rng.choice(["fiber", "cable", "site"]),
        same_channel=rng.random() < 0.3,
        limits=frozenset(limit for limit in LIMITS if rng.random() < share),
        lit_share=rng.choice([0, 0, 0.2, 0.8]),
    )
