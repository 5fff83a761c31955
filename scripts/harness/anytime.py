"""How good a run was along the way."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .results import Result


@dataclass(frozen=True)
class Course:
    """A run beside all runs of its problem."""

    result: Result
    best: int
    longest_seconds: float

    def cost_at(self, moment: float) -> int | None:
        """None before the first plan."""
        costs = [cost for seconds, cost in self.result.history if seconds <= moment]
        return costs[-1] if costs else None

    def over_best(self, cost: int) -> float:
        return max(cost, 1) / max(self.best, 1)

    def stalest_moments(self, start: float) -> list[float]:
        """The moments from `start` on at which the plan lags most behind the search, worst first.

        A plan is stalest just before a better one comes. The lag is its cost over that of the plan
        a quarter later, since a run that was given only that time would have ended as such a one.
        """

        def lag(moment: float) -> float:
            return (self.cost_at(moment) or math.inf) / max(self.cost_at(1.25 * moment) or 1, 1)

        before = {round(seconds - 0.06, 1) for seconds, _ in self.result.history}
        moments: list[float] = []
        for moment in sorted(
            (one for one in before | {start} if one >= start), key=lambda m: -lag(m)
        ):
            if moment < self.result.seconds and not any(0.9 < moment / m < 1.1 for m in moments):
                moments.append(moment)
        return moments

    def primal_integral(self) -> float:
        """The integral of (cost - best) / cost over time, with 1 before the first plan."""
        integral, since, gap = 0.0, 0.0, 1.0
        for seconds, cost in self.result.history:
            integral += gap * (seconds - since)
            since, gap = seconds, abs(cost - self.best) / max(cost, self.best, 1)
        return integral + gap * (self.longest_seconds - since)


def courses(results: list[Result]) -> list[Course]:
    def course(result: Result) -> Course:
        rivals = [rival for rival in results if rival.problem == result.problem]
        return Course(result, min(r.cost for r in rivals), max(r.seconds for r in rivals))

    return [course(result) for result in results]
