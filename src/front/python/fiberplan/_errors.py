"""What the package raises, and what it warns of."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple


class Fault(NamedTuple):
    """One thing that is wrong. Rows count as in a spreadsheet: the header is row 1."""

    table: str
    row: int | None
    column: str | None
    message: str


class InputError(ValueError):
    """A table or a setting cannot be used.

    `faults` has all that could be found at once. `table`, `row` and `column` are of the first.
    """

    def __init__(
        self, message: str, faults: Iterable[tuple[str, int | None, str | None, str]] = ()
    ) -> None:
        super().__init__(_with_keywords(message))
        found = [*faults] or [("", None, None, message)]
        self.faults = [Fault(*fault[:3], _with_keywords(fault[3])) for fault in found]
        self.table, self.row, self.column, _ = self.faults[0]


class InvalidPlanError(ValueError):
    """A plan for a contest instance breaks a rule."""


class PlanningWarning(UserWarning):
    """What a reader assumed or left out, a limit that a plan misses, or a run cut short."""


def warn(notes: Iterable[str], *, interrupted: bool = False) -> None:
    """Blames the line that called the caller, which is a public function."""
    if interrupted:
        notes = [*notes, "interrupted; this is the best that was found so far"]
    for note in notes:
        warnings.warn(_with_keywords(note), PlanningWarning, stacklevel=3)


def _with_keywords(advice: str) -> str:
    """What `study.toml` has under [files] is a keyword of its own here."""
    return advice.replace("`files.", "`")
