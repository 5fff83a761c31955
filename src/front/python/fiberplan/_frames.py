"""The core's tables and figures as DataFrames. pandas is loaded only when one is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_TRACE = "seconds iterations stage temperature conflicts acceptance fibers best"


def frame(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> pd.DataFrame:
    import pandas as pd

    table = pd.DataFrame(rows, columns=[*columns])
    # Beside an empty cell, pandas would make a year a float.
    for title in {"year", "year_before"} & {*columns}:
        if table[title].dtype != "int64":
            table[title] = table[title].astype("Int64")
    return table


def records(rows: list[dict[str, Any]]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows)


class Run:
    """How a search went."""

    def __init__(self, stats: dict[str, Any], interrupted: bool) -> None:
        self._stats = stats
        self.interrupted = interrupted
        """Whether Ctrl-C cut the search short."""

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """One row with the run's figures and every parameter. Rows of many runs concatenate."""
        figures = {
            key: value for key, value in self._stats.items() if isinstance(value, (str, int, float))
        }
        config = {f"config.{key}": value for key, value in self._stats.get("config", {}).items()}
        return records([figures | config])

    @cached_property
    def history(self) -> pd.DataFrame:
        """One row for each new best plan."""
        return records(self._stats.get("history", []))

    @cached_property
    def trace(self) -> pd.DataFrame:
        """Some hundreds of moments of the search, as `--trace` writes them."""
        rows = self._stats.get("trace", [])
        columns = list(dict.fromkeys([*_TRACE.split(), *(rows[0] if rows else [])]))
        table = frame(columns, [[row[title] for title in columns] for row in rows])
        return table.astype({"temperature": float, "conflicts": float, "acceptance": float})
