"""A study: a network, what it must carry, and the rules."""

from __future__ import annotations

import json
import math
import os
from typing import Any

from fiberplan import _native
from fiberplan._answers import Explanation, Outage
from fiberplan._contest import Bound
from fiberplan._errors import interrupt, warn
from fiberplan._frames import frame
from fiberplan._progress import Listener, reporting
from fiberplan._result import Miss, Result, core_of
from fiberplan._settings import Config, Path, layers, plain
from fiberplan._tables import Links, Table, encode


class Study:
    """The tables and settings of docs/study.md, read and checked.

    A table is a path, a DataFrame or a list of dicts, and `links` may be a NetworkX graph. The
    other keywords are the keys of `study.toml`, with a dict for each of its tables, as in
    `prices={"fiber_km": 2000}`. Bad input raises `InputError`, and notes become warnings.
    """

    def __init__(
        self,
        links: Links,
        demands: Table | None = None,
        *,
        sites: Table | None = None,
        lit: Table | None = None,
        after: Result | Path | None = None,
        **settings: object,
    ) -> None:
        if "files" in settings:
            raise TypeError("give each of the files as a keyword of its own, as in links=...")
        given: dict[str, object] = {"links": links, "demands": demands, "sites": sites, "lit": lit}
        files: dict[str, object] = {}
        tables = {}
        for name, table in given.items():
            if isinstance(table, (str, os.PathLike)):
                files[name] = table
            elif table is not None:
                tables[name] = encode(name, table)
        earlier = after._core if isinstance(after, Result) else None
        files["after"] = None if earlier else after
        keys = plain(settings | {"files": files})
        self._core, notes = _native.Study.of_tables(keys, tables, earlier)
        warn(notes)

    @classmethod
    def read(cls, path: Path) -> Study:
        """Opens a `study.toml`, and the files that it names."""
        study = cls.__new__(cls)
        study._core, notes = _native.Study.read(path)
        warn(notes)
        return study

    def plan(
        self,
        config: Config = None,
        *,
        seconds: float | None = None,
        iterations: int | None = None,
        seed: int | None = None,
        threads: int | None = None,
        from_: Result | Path | None = None,
        progress: Listener = None,
        trace: bool = True,
        **parameters: float | None,
    ) -> Result:
        """Finds the cheapest plan it can. Other threads run meanwhile.

        `config` is a config file or a dict of parameters, and the keywords override it. With
        `iterations` in place of `seconds`, a seed and a thread count always give the same result.
        `from_` is a result to start from, as with `plan --from`.
        `progress` is True for a bar, or a function that takes a `Progress`.

        Ctrl-C ends the search and raises `KeyboardInterrupt`, whose `result` is the best so far.
        """
        budget = {"seconds": seconds, "iterations": iterations, "seed": seed, "threads": threads}
        core = self._core if from_ is None else self._core.starting_from(core_of(from_))
        with reporting(progress) as tell:
            found, interrupted = core.plan(layers(config, budget | parameters), trace, tell)
            outcome, stats, notes = found
            result = Result(outcome, json.loads(stats), interrupted)
            if interrupted:
                raise interrupt(result)
            tell(1.0, result.cost, "done")
        warn([*notes, *_in_brief(result.misses)])
        return result

    def bound(self, seconds: float = 2.0) -> Bound:
        """Proves what any plan must cost. That is `inf` if no plan can meet the study."""
        text, interrupted = self._core.bound(seconds)
        figures = json.loads(text)
        bound = Bound(math.inf if figures["is_impossible"] else figures["cost"], figures["fibers"])
        if interrupted:
            raise interrupt(bound)
        return bound

    def open(self, folder: Path) -> Result:
        """Reads a result folder of this study. Its figures are counted anew from its rows."""
        return Result(self._core.open(folder))

    def check(self, result: Result | Path) -> list[Miss]:
        """The rules that a result misses, judged from its tables alone. A folder may be edited."""
        misses, notes = self._core.check(core_of(result))
        warn(notes)
        return [Miss.from_json(miss) for miss in json.loads(misses)]

    def explain(
        self,
        result: Result | Path,
        config: Config = None,
        *,
        progress: Listener = None,
        **parameters: float | None,
    ) -> Explanation:
        """Finds the best plan with one fiber fewer on each cable, and with each candidate built.

        The budget and Ctrl-C are as in `plan`, and `seconds` is for all answers together.
        """
        planned = result if isinstance(result, Result) else self.open(result)
        with reporting(progress) as tell:
            found, interrupted = self._core.explain(planned._core, layers(config, parameters), tell)
            core, notes = found
            explanation = Explanation(core)
            if interrupted:
                raise interrupt(explanation)
            tell(1.0, planned.cost, "done")
        if explanation.cheaper:
            saving = planned.cost - explanation.cheaper.cost
            notes.append(f"a plan that costs {saving:,.2f} less was found; it is `cheaper`")
        warn(notes)
        return explanation

    def cut(
        self, result: Result | Path, *names: str | int | list[Any], year: int | None = None
    ) -> Outage:
        """The circuits that are hit when the cables, ducts and sites of these names all fail."""
        listed = [some if isinstance(some, list) else [some] for some in names]
        failed = [str(name) for some in listed for name in some]
        tables = self._core.cut(core_of(result), failed, year)
        return Outage(*(frame(*table) for table in tables))

    def export_gnpy(
        self, result: Result | Path, folder: Path, *, transceiver: str | None = None
    ) -> None:
        """Writes `network.json` and `requests.json`, as `fiberplan export gnpy` does."""
        warn(self._core.export_gnpy(core_of(result), folder, transceiver))

    def __repr__(self) -> str:
        cables, services, lit = self._core.sizes()
        return f"<Study: cables {cables}, services {services}, lit paths {lit}>"


def _in_brief(misses: list[Miss]) -> list[str]:
    more = f" (and {len(misses) - 1} more; see `misses`)" if len(misses) > 1 else ""
    return [miss.message + more for miss in misses[:1]]
