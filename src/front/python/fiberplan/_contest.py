"""The contest's instances, for those who tune the search."""

from __future__ import annotations

import json
import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from fiberplan import _native
from fiberplan._errors import interrupt, warn
from fiberplan._frames import Run, records
from fiberplan._progress import Listener, reporting
from fiberplan._settings import Config, Path, layers

if TYPE_CHECKING:
    import pandas as pd

_PARAMETERS = "name default least most integer stage main meaning"


class Cost(NamedTuple):
    """What a valid plan costs, and what that pays for."""

    cost: int
    fibers: int
    amplifiers: int
    edges: int


class Bound(NamedTuple):
    """No plan costs less, and none adds fewer fibers."""

    cost: float
    fibers: int


class Solution(Run):
    """The best plan of a run, and the run's statistics."""

    def __init__(self, plan: bytes, stats: dict[str, Any], interrupted: bool) -> None:
        super().__init__(stats, interrupted)
        self._plan = plan
        self.cost: int = stats["cost"]
        self.bound: int = stats["bound"]
        self.fibers: int = stats["fibers"]

    @cached_property
    def moves(self) -> pd.DataFrame:
        """What each kind of move tried and gained."""
        return records(self._stats["moves"])

    def write(self, path: Path) -> None:
        """Writes the plan in the contest's format."""
        _native.write_file(path, self._plan)

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, bound {self.bound}, fibers {self.fibers}>"


class Instance:
    """A network and its services in the contest's format."""

    def __init__(self, path: Path, rules: Path | None = None) -> None:
        self._core = _native.Instance(path, rules)
        self._files = [file and os.path.abspath(file) for file in (path, rules)]
        self.nodes, self.edges, self.services, self.paths, self.channels, *_ = self._core.sizes()

    @classmethod
    def read(cls, path: Path, *, rules: Path | None = None) -> Instance:
        """Reads an instance. With a file of `rules`, it is solved, checked and bounded by those."""
        return cls(path, rules)

    def solve(
        self,
        config: Config = None,
        *,
        progress: Listener = None,
        trace: bool = True,
        **parameters: float | None,
    ) -> Solution:
        """Finds the cheapest plan it can, as `Study.plan` does. The default is the judge's run."""
        with reporting(progress) as tell:
            found, interrupted = self._core.solve(layers(config, parameters), trace, tell)
            plan, stats, notes = found
            solution = Solution(plan, json.loads(stats), interrupted)
            if interrupted:
                raise interrupt(solution)
            tell(1.0, solution.cost, "done")
        warn(notes)
        return solution

    def check(self, plan: Solution | Path, *, max_added: int | None = None) -> Cost:
        """Judges a solution or a plan's file. Raises `InvalidPlanError` if it breaks a rule."""
        return Cost(
            *self._core.check(plan._plan if isinstance(plan, Solution) else plan, max_added)
        )

    def bound(self, seconds: float = 2.0) -> Bound:
        """Proves what any plan must cost. More time may give a higher bound."""
        figures, interrupted = self._core.bound(seconds)
        if interrupted:
            raise interrupt(Bound(*figures))
        return Bound(*figures)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process reads the same files."""
        return Instance, (*self._files,)

    def __repr__(self) -> str:
        return f"<Instance: nodes {self.nodes}, edges {self.edges}, paths {self.paths}>"


def parameters() -> pd.DataFrame:
    """Each parameter of the search, by name.

    The columns are `default`, `least`, `most`, `integer` (whether it takes only whole numbers),
    `stage`, `main` (whether it is one of the few that matter most) and `meaning`.
    """
    return records(json.loads(_native.parameters()))[_PARAMETERS.split()].set_index("name")
