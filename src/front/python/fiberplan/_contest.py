"""The contest's instances, for those who tune the search."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from fiberplan import _native
from fiberplan._errors import warn
from fiberplan._progress import Listener, reporting
from fiberplan._settings import Config, Path, layers

if TYPE_CHECKING:
    import pandas as pd


class Cost(NamedTuple):
    """What a valid plan costs, and what that pays for."""

    cost: int
    fibers: int
    amplifiers: int
    edges: int


class Bound(NamedTuple):
    """No plan costs less, and none adds fewer fibers."""

    cost: int
    fibers: int


class Solution:
    """The best plan of a run, and the run's statistics."""

    def __init__(self, plan: _native.Plan, stats: dict[str, Any], interrupted: bool) -> None:
        self._plan, self._stats = plan, stats
        self.cost: int = stats["cost"]
        self.bound: int = stats["bound"]
        self.fibers: int = stats["fibers"]
        self.interrupted = interrupted

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """One row with the run's figures and every parameter. Rows of many runs concatenate."""
        figures = {
            key: value for key, value in self._stats.items() if isinstance(value, (str, int, float))
        }
        config = {f"config.{key}": value for key, value in self._stats["config"].items()}
        return _frame([figures | config])

    @cached_property
    def history(self) -> pd.DataFrame:
        """One row for each new best plan."""
        return _frame(self._stats["history"])

    @cached_property
    def moves(self) -> pd.DataFrame:
        """What each kind of move tried and gained."""
        return _frame(self._stats["moves"])

    def write(self, path: Path) -> None:
        """Writes the plan in the contest's format."""
        self._plan.write(path)

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, bound {self.bound}, fibers {self.fibers}>"


class Instance:
    """A network and its services in the contest's format."""

    def __init__(self, core: _native.Instance) -> None:
        self._core = core
        self.nodes, self.edges, self.services, self.paths, self.channels, *_ = core.sizes()

    @classmethod
    def read(cls, path: Path, *, rules: Path | None = None) -> Instance:
        """Reads an instance. With a file of `rules`, it is solved, checked and bounded by those."""
        return cls(_native.Instance(path, rules))

    def solve(
        self, config: Config = None, *, progress: Listener = None, **parameters: float | None
    ) -> Solution:
        """Finds the cheapest plan it can, as `Study.plan` does. The default is the judge's run."""
        with reporting(progress) as tell:
            plan, stats, notes, interrupted = self._core.solve(*layers(config, parameters), tell)
            solution = Solution(plan, json.loads(stats), interrupted)
            tell(1.0, solution.cost, "done")
        warn(notes, interrupted=interrupted)
        return solution

    def check(self, plan: Solution | Path, *, max_added: int | None = None) -> Cost:
        """Judges a solution or a plan's file. Raises `InvalidPlanError` if it breaks a rule."""
        return Cost(
            *self._core.check(plan._plan if isinstance(plan, Solution) else plan, max_added)
        )

    def bound(self, seconds: float = 2.0) -> Bound:
        """Proves what any plan must cost. More time may give a higher bound."""
        figures, interrupted = self._core.bound(seconds)
        warn([], interrupted=interrupted)
        return Bound(*figures)

    def __repr__(self) -> str:
        return f"<Instance: nodes {self.nodes}, edges {self.edges}, paths {self.paths}>"


def parameters() -> pd.DataFrame:
    """The `default`, `least`, `most` and `meaning` of each parameter of the search, by name."""
    return _frame(json.loads(_native.parameters())).set_index("name")


def _frame(rows: list[dict[str, Any]]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows)
