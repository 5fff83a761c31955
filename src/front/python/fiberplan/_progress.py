"""The progress of a search, for a callback or a bar."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    """A search under way. `cost` is that of its best plan, once it has one."""

    done: float
    """The share of the budget that is spent, from 0 to 1."""
    cost: float | None
    stage: str
    seconds: float


Listener: TypeAlias = bool | Callable[[Progress], object] | None
Tell: TypeAlias = Callable[[float, float | None, str], None]


@contextmanager
def reporting(listener: Listener) -> Iterator[Tell]:
    """Passes the search's progress to a callback, or to a bar if `listener` is True."""
    started = time.monotonic()
    with _callback(listener) as callback:

        def tell(done: float, cost: float | None, stage: str) -> None:
            callback(Progress(done, cost, stage, time.monotonic() - started))

        yield tell


@contextmanager
def _callback(listener: Listener) -> Iterator[Callable[[Progress], object]]:
    if callable(listener):
        yield listener
    elif not listener:
        yield lambda _: None
    else:
        from tqdm.auto import tqdm

        with tqdm(total=1.0, bar_format="{percentage:3.0f}%|{bar}| {elapsed} {desc}") as bar:

            def show(state: Progress) -> None:
                best = "" if state.cost is None else f"cost {state.cost:,.0f}: "
                bar.n = min(state.done, 1.0)
                bar.set_description_str(best + state.stage)

            yield show
