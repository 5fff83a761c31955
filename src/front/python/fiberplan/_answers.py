"""Answers to the questions that a result raises."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from fiberplan import _native
from fiberplan._frames import frame
from fiberplan._result import Result
from fiberplan._settings import Path

if TYPE_CHECKING:
    import pandas as pd


class Outage(NamedTuple):
    """The circuits that some failures hit together, each with your own columns."""

    down: pd.DataFrame
    """Those that lose all their paths."""
    switched: pd.DataFrame
    """Those that lose their working path, and go on over another."""
    unprotected: pd.DataFrame
    """Those that lose a path and have one left. A 1+1 circuit that is switched is here too."""


class Explanation:
    """Why a result buys each of its fibers, and what each candidate is worth."""

    def __init__(self, core: _native.Explanation) -> None:
        self._core = core
        cheaper = core.cheaper()
        self.cheaper = None if cheaper is None else Result(cheaper)
        """The cheapest alternative, if it costs less than the result."""

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each cable that gets fibers, and for each candidate."""
        return frame(*self._core.table()).astype({"otherwise": float, "difference": float})

    def write(self, path: Path) -> None:
        """Writes the table as CSV, or the result's page with the answers if it ends in `.html`."""
        self._core.write(path)

    def __repr__(self) -> str:
        return repr(self.table)
