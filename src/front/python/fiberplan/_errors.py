"""What the package raises, and what it warns of."""

import json
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple


class Choice(NamedTuple):
    """One answer to a question."""

    meaning: str
    lines: list[str]
    """What says so in `study.toml`."""
    settings: dict[str, Any]
    """The same as keywords of `Study`. A value that only you can know is None."""


class Fault(NamedTuple):
    """One thing that is wrong. Rows count as in a spreadsheet: the header is row 1."""

    table: str
    row: int | None
    column: str | None
    message: str


class Question(NamedTuple):
    """A fault that is a doubt: the tables could mean each of the `choices`."""

    fault: Fault
    choices: list[Choice]


class InputError(ValueError):
    """A table or a setting cannot be used.

    `faults` has all that could be found at once. `table`, `row` and `column` are of the first.
    `questions` has those among them that a setting can answer.
    """

    def __init__(
        self,
        message: str,
        faults: Iterable[tuple[str, int | None, str | None, str]] = (),
        choices: str = "[]",
    ) -> None:
        super().__init__(_with_keywords(message))
        found = [*faults] or [("", None, None, message)]
        self.faults = [Fault(*fault[:3], _with_keywords(fault[3])) for fault in found]
        self.table, self.row, self.column, _ = self.faults[0]
        asked = zip(self.faults, json.loads(choices), strict=False)
        self.questions = [
            Question(
                fault, [Choice(meaning, lines, _nested(keys)) for meaning, lines, keys in ways]
            )
            for fault, ways in asked
            if ways
        ]


class InvalidPlanError(ValueError):
    """A plan for a contest instance breaks a rule."""


class PlanningWarning(UserWarning):
    """What a reader assumed or left out, or a limit that a plan misses."""


def warn(notes: Iterable[str]) -> None:
    """Blames the line that called the caller, which is a public function."""
    for note in notes:
        warnings.warn(_with_keywords(note), PlanningWarning, stacklevel=3)


def interrupt(result: object) -> KeyboardInterrupt:
    """What Ctrl-C raises once the search has ended. A subclass would change Python's exit code."""
    error = KeyboardInterrupt("the best that was found so far is this exception's `result`")
    vars(error)["result"] = result
    return error


def _nested(settings: list[tuple[list[str], object]]) -> dict[str, Any]:
    keywords: dict[str, Any] = {}
    for (*tables, key), value in settings:
        table = keywords
        for name in tables:
            table = table.setdefault(name, {})
        table[key] = value
    keywords.update(keywords.pop("files", {}))
    return keywords


def _with_keywords(advice: str) -> str:
    """What `study.toml` has under [files] is a keyword of its own here."""
    return advice.replace("`files.", "`")
