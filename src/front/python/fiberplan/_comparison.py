"""What differs between two results."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fiberplan import _native
from fiberplan._frames import frame
from fiberplan._result import Result, core_of
from fiberplan._settings import Path

if TYPE_CHECKING:
    import pandas as pd


class Comparison:
    """What a change costs. It prints as `fiberplan compare` does."""

    def __init__(self, figures: dict[str, Any], words: str) -> None:
        self._figures, self._words = figures, words
        self.cost: float = figures["difference"]
        """That of the second result, less that of the first. Spent money counts for both."""
        self.fibers: int = figures["fibers"][1] - figures["fibers"][0]
        """The same for the fibers that they buy."""

    @cached_property
    def cables(self) -> pd.DataFrame:
        """Each cable and year in which they differ, with the fibers that each buys."""
        rows = [[row["year"], row["cable"], *row["fibers"]] for row in self._figures["cables"]]
        return frame(["year", "cable", "first", "second"], rows)

    @cached_property
    def years(self) -> pd.DataFrame:
        """What each spends in each year, before discounting. It is empty without years."""
        rows = [[row["year"], *row["spent"]] for row in self._figures["years"]]
        return frame(["year", "first", "second"], rows)

    @cached_property
    def circuits(self) -> pd.DataFrame:
        """Each circuit whose `change` is `new`, `gone` or `moved`."""
        rows = [
            [row["service"], row["circuit"], change]
            for change in ["new", "gone", "moved"]
            for row in self._figures[change]
        ]
        return frame(["service", "circuit", "change"], rows)

    def __repr__(self) -> str:
        return self._words


def compare(first: Result | Path, second: Result | Path) -> Comparison:
    """Compares two results or result folders."""
    figures, words = _native.compare(core_of(first), core_of(second))
    return Comparison(json.loads(figures), words)
