"""The answer to a study."""

from __future__ import annotations

import base64
import html
import json
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fiberplan import _native
from fiberplan._frames import Run, frame
from fiberplan._settings import Path

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Miss:
    """A rule that a circuit or a cable does not meet, as `summary.json` has it."""

    rule: str
    verdict: str
    """`impossible`, `not_found`, `broken`, or `lit` for what was so before the study."""
    service: str | None
    circuit: int | None
    cable: str | None
    message: str

    @classmethod
    def from_json(cls, miss: dict[str, Any]) -> Miss:
        return cls(**{field.name: miss[field.name] for field in fields(cls)})


def _table(name: str, meaning: str) -> cached_property[pd.DataFrame]:
    """A sheet of a result, which is made when it is first asked for."""

    def read(result: Result) -> pd.DataFrame:
        return frame(*result._core.table(name))

    read.__doc__ = meaning
    return cached_property(read)


class Result(Run):
    """A checked plan. Its tables are those of the workbook; editing them does not change it."""

    routes = _table("routes", "One row a path, as in `routes.csv`.")
    build = _table("build", "What to buy, by cable and year, as in `build.csv`.")
    equipment = _table("equipment", "The transponders and regenerators to buy.")
    moves = _table("moves", "The paths that move, in the order in which to move them.")
    ceased = _table("ceased", "The circuits of the earlier result that go out of service.")
    sections = _table("sections", "One row for each section of a path between regenerators.")
    failures = _table("failures", "What the loss of each cable, duct and site takes down.")
    years = _table("years", "The bill of materials of each year.")
    cables = _table("cables", "Every cable, with its fibers and its fill.")
    sites = _table("sites", "The equipment that each site gets.")
    bottlenecks = _table("bottlenecks", "The cuts that force the most fibers.")

    def __init__(
        self, core: _native.Outcome, stats: dict[str, Any] | None = None, interrupted: bool = False
    ) -> None:
        super().__init__(stats or {}, interrupted)
        self._core = core
        self.summary: dict[str, Any] = json.loads(core.summary())
        """The figures of `summary.json`."""
        self.cost: float = self.summary["cost"]
        """Of what is newly bought, discounted to the first year."""
        self.bound: float = self.summary["bound"]
        """No plan that meets the study costs less."""
        self.fibers: int = self.summary["fibers"]
        """Those that are added."""
        self.misses = [Miss.from_json(miss) for miss in self.summary["misses"]]

    @property
    def gap(self) -> float:
        """The share of the cost that a plan as cheap as the bound would save."""
        return self._core.gap()

    @property
    def is_met(self) -> bool:
        """Whether `fiberplan plan` would exit with 0."""
        return self._core.is_met()

    def write(self, folder: Path) -> None:
        """Writes the result folder. It replaces only an earlier result."""
        self._core.write(folder)

    def _figures(self) -> dict[str, str]:
        figures = {
            "cost": f"{self.cost:,.0f}",
            "bound": f"{self.bound:,.0f}",
            "gap": f"{self.gap:.1%}",
            "fibers": f"{self.fibers:,}",
        }
        if not self.is_met:
            # The bound is only for plans that meet the study.
            del figures["bound"], figures["gap"]
        return figures | ({"limits missed": f"{len(self.misses):,}"} if self.misses else {})

    def __repr__(self) -> str:
        return f"<Result: {', '.join(f'{key} {text}' for key, text in self._figures().items())}>"

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{key}</th>" for key in self._figures())
        body = "".join(f"<td>{text}</td>" for text in self._figures().values())
        misses = "".join(f"<p>{html.escape(miss.message)}</p>" for miss in self.misses[:5])
        # As an image, the map also shows in a notebook that is not trusted.
        picture = base64.b64encode(self._core.map()).decode()
        return (
            f"<table><tr>{head}</tr><tr>{body}</tr></table>{misses}"
            f'<img alt="The map" style="max-width: 100%" src="data:image/svg+xml;base64,{picture}">'
        )


def core_of(result: Result | Path) -> _native.Outcome | Path:
    return result._core if isinstance(result, Result) else result
