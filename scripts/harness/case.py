"""What the soak can give the solver to do, and how that can end."""

from __future__ import annotations

from enum import Enum
from pathlib import Path
from typing import Protocol

from .run import Run


class Ending(Enum):
    VALID = "valid plans"
    OVER_CAP = "plans over the cap that say so"
    MISSED = "plans that miss a rule and say so"
    IMPOSSIBLE = "proofs that no plan can exist"
    BROKEN = "with no good answer"


class Case(Protocol):
    def reading_seconds(self) -> float:
        """Until the input is read, a signal ends the process as it does any other."""

    def prepare(self, binary: str, folder: Path) -> list[str]:
        """Write the files, and return the arguments. The run reads `stdin`, and writes `stdout`."""

    def judge(self, binary: str, run: Run, folder: Path) -> Ending:
        """Raise Fault unless the answer is a good one."""


def blames_the_time(run: Run) -> bool:
    return any(words in run.stderr for words in ("time ran out", "in the time", "interrupted"))
