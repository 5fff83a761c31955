"""A run of `fiberplan solve`: as in the contest, or under rules and on a lit network."""

from __future__ import annotations

import json
import signal
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from .case import Ending, blames_the_time
from .check import Fault, check_plan, run_check
from .run import Interrupt, Run, run_measured
from .shapes import MOST_ADDED, Network, Recipe, draw_network

ANY_NUMBER = 10**9
OLD_PLAN_SECONDS, OLD_PLAN_KILLED_SECONDS = 2, 30
PRICES = {
    "fiber": [0, 1, 50_000, 999_999, 2_000_000],
    "fiber_km": [0, 1, 2000],
    "amplifier": [0, 200, 5000, 3_000_000],
    "edge": [0, 2, 10, 100_000],
}


@dataclass(frozen=True)
class SolveCase:
    recipe: Recipe
    to_file: bool  # With -o, and so with autosave.
    prices: dict[str, int] = field(default_factory=dict)
    by_cable: bool = False
    ducts: int = 0
    lit_share: float = 0  # Of the services, for --keep.

    def reading_seconds(self) -> float:
        return 1.0 if self.lit_share else 0.2

    def prepare(self, binary: str, folder: Path) -> list[str]:
        network, rng = draw_network(self.recipe), Random(self.recipe.seed)
        (folder / "stdin").write_text(network.text())
        (folder / "prices.toml").write_text(prices_text(self.prices))
        arguments = [f"--stats={folder / 'stats.json'}"]
        if self.prices or self.by_cable or self.ducts:
            rules = folder / "rules.toml"
            rules.write_text(prices_text(self.prices) + self.protection_text(network, rng))
            arguments.append(f"--rules={rules}")
        if self.lit_share:
            self.light(binary, network, rng, folder, arguments)
        output = [f"--output={self.plan(folder)}"] if self.to_file else []
        return arguments + self.keep(folder) + output

    def protection_text(self, network: Network, rng: Random) -> str:
        text = f'[protection]\ndisjoint = "{"cable" if self.by_cable else "fiber"}"\n'
        for duct in network.draw_ducts(self.ducts, rng):
            text += f"[[duct]]\nlinks = {[list(network.edges[edge][:2]) for edge in duct]}\n"
        return text

    def light(
        self, binary: str, network: Network, rng: Random, folder: Path, arguments: list[str]
    ) -> None:
        """Plan last year: some of the services, and a few that have gone since."""
        services = rng.sample(network.services, round(self.lit_share * len(network.services)))
        services += [(a, b, paths % 10 + 1) for a, b, paths in services[: rng.randint(0, 20)]]
        old, plan = folder / "old.txt", folder / "old.plan"
        old.write_text(network.carrying(services).text())
        command = [binary, *arguments, f"--seconds={OLD_PLAN_SECONDS}", f"--max-added={ANY_NUMBER}"]
        run = run_measured(command, old, plan, [Interrupt(signal.SIGKILL, OLD_PLAN_KILLED_SECONDS)])
        if not plan.stat().st_size:
            raise Fault(f"no old plan, with exit code {run.exit_code}: {run.last_words()}")
        (folder / "stats.json").unlink()

    def keep(self, folder: Path) -> list[str]:
        old = [str(folder / "old.txt"), str(folder / "old.plan")]
        return ["--keep", *old] if self.lit_share else []

    def plan(self, folder: Path) -> Path:
        return folder / ("plan" if self.to_file else "stdout")

    def judge(self, binary: str, run: Run, folder: Path) -> Ending:
        # Every shape is connected, so the cap is the only good reason.
        if run.exit_code == 1 and "no plan can exist: at least" in run.stderr:
            return Ending.IMPOSSIBLE
        stats = folder / "stats.json"
        if not stats.exists():
            raise Fault(f"exit code {run.exit_code}: {run.last_words()}")
        claimed = json.loads(stats.read_bytes())
        # Without the protection, which is judged apart, `check` prices any valid plan.
        flags = [f"--rules={folder / 'prices.toml'}", *self.keep(folder)]
        cost = check_plan(binary, folder / "stdin", self.plan(folder), ANY_NUMBER, flags)
        is_protected = self.is_protected(binary, run, folder)
        if claimed["stop"] == "failed":
            raise Fault("the search failed, and an earlier plan was written")
        # The bound is for plans that meet every rule.
        bound = claimed["bound"] if is_protected else 0
        if not bound <= claimed["cost"] == cost.total:
            raise Fault(f"cost {cost.total}, reported as {claimed['cost']}, bound {bound}")
        is_over_cap = cost.fibers > MOST_ADDED
        if run.exit_code == 0 and is_protected and not is_over_cap:
            return Ending.VALID
        if run.exit_code == 1 and is_over_cap and "the cap" in run.stderr:
            return Ending.OVER_CAP
        if run.exit_code == 1 and not is_protected:
            return Ending.MISSED
        raise Fault(f"exit code {run.exit_code} with {cost.fibers} added edges: {run.last_words()}")

    def is_protected(self, binary: str, run: Run, folder: Path) -> bool:
        """Raise Fault if the run does not agree with `check`, or fails with no excuse."""
        if not self.by_cable:
            return True
        flags = [f"--rules={folder / 'rules.toml'}", f"--max-added={ANY_NUMBER}", "--json"]
        check = run_check(binary, folder / "stdin", self.plan(folder), *flags)
        count = len(json.loads(check.stdout)["unprotected"])
        if bool(count) != ("not protected" in run.stderr):
            raise Fault(f"check finds {count} services unprotected; the run: {run.last_words()}")
        # Cables alone are a flow problem, so their protection always exists.
        if count and not (self.ducts or blames_the_time(run) or "kept as it was" in run.stderr):
            raise Fault(f"{count} services are unprotected, and no reason is given")
        return not count


def draw_prices(rng: Random) -> dict[str, int]:
    return {key: rng.choice(prices) for key, prices in PRICES.items() if rng.random() < 0.5}


def prices_text(prices: dict[str, int]) -> str:
    return "[prices]\n" + "".join(f"{key} = {price}\n" for key, price in prices.items())


def draw_planning(recipe: Recipe, to_file: bool, rng: Random) -> SolveCase:
    return SolveCase(
        recipe,
        to_file,
        prices=draw_prices(rng),
        by_cable=rng.random() < 0.7,
        ducts=rng.choice([0, 0, 0, 3, 100, 2000]),
        lit_share=rng.choice([0, 0, 0, 0.1, 0.8, 1]),
    )
