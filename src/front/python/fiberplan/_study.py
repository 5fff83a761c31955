"""A study: a network, what it must carry, and the rules."""

from __future__ import annotations

import json
import os

from fiberplan import _native
from fiberplan._errors import warn
from fiberplan._progress import Listener, reporting
from fiberplan._result import Miss, Result, core_of
from fiberplan._settings import Config, Path, as_json, layers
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
        keys = as_json(settings | {"files": files})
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
        progress: Listener = None,
        **parameters: float | None,
    ) -> Result:
        """Finds the cheapest plan it can. Other threads run meanwhile.

        `config` is a config file or a dict of parameters, and the keywords override it. With
        `iterations` in place of `seconds`, a seed and a thread count always give the same result.
        `progress` is True for a bar, or a function that takes a `Progress`.

        Ctrl-C ends the search, and its best result is returned. A second one raises as usual.
        """
        budget = {"seconds": seconds, "iterations": iterations, "seed": seed, "threads": threads}
        with reporting(progress) as tell:
            core, notes, interrupted = self._core.plan(*layers(config, budget | parameters), tell)
            result = Result(core, interrupted)
            tell(1.0, result.cost, "done")
        warn([*notes, *_in_brief(result.misses)], interrupted=interrupted)
        return result

    def check(self, result: Result | Path) -> list[Miss]:
        """The rules that a result misses, judged from its tables alone. A folder may be edited."""
        misses, notes = self._core.check(core_of(result))
        warn(notes)
        return [Miss.from_json(miss) for miss in json.loads(misses)]

    def __repr__(self) -> str:
        cables, services, lit = self._core.sizes()
        return f"<Study: cables {cables}, services {services}, lit paths {lit}>"


def _in_brief(misses: list[Miss]) -> list[str]:
    more = f" (and {len(misses) - 1} more; see `misses`)" if len(misses) > 1 else ""
    return [miss.message + more for miss in misses[:1]]
