"""What one run of a benchmark gave, and a file of such results."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class Result:
    label: str
    case: str
    flags: list[str]
    is_suite: bool  # The suite's references hold for it.
    fault: str = ""  # If there is one, nothing below was measured.
    problem: str = ""  # The same for runs whose costs compare.
    seconds: float = 0
    megabytes: float = 0
    cost: int = 0
    fibers: int = 0
    bound: int = 0
    routes: int = 0
    history: list[tuple[float, int]] = field(default_factory=list)  # Seconds and cost.


def saving(results: Iterable[Result], path: Path) -> Iterator[Result]:
    """Append each result to the file as it passes, so that an interruption loses none."""
    for result in results:
        with path.open("a", encoding="utf-8") as file:
            print(json.dumps(asdict(result)), file=file)
        yield result


def load(paths: list[Path], cases: list[str] | None) -> list[Result]:
    """Results from several files have the file's name in their labels."""
    results = []
    for path in paths:
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            try:
                result = Result(**json.loads(line))
            except (TypeError, ValueError) as error:
                raise ValueError(f"{path}, line {number}: not written by --save") from error
            label = f"{result.label} ({path.stem})" if len(paths) > 1 else result.label
            if cases is None or result.case in cases:
                results.append(replace(result, label=label))
    if not results:
        raise ValueError("the files hold no such result")
    return results
