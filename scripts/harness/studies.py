"""Studies written from rows, and planned by the command."""

from __future__ import annotations

import csv
import heapq
import json
import math
import os
import random
import resource
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from harness.run import Run, run_measured

Row = dict[str, Any]

FIBER, FIBER_KM, AMPLIFIER, EDGE = 50_000, 2_000, 5_000, 10
CHANNELS, REACH = 40, 1500
PRICES = f"prices.fiber = {FIBER}\nprices.fiber_km = {FIBER_KM}\n"
PRICES += f"prices.amplifier = {AMPLIFIER}\nprices.edge = {EDGE}\n"


@dataclass(frozen=True)
class Result:
    study: Path
    folder: Path
    summary: Row
    run: Run
    cpu_seconds: float

    @property
    def cost(self) -> float:
        return float(self.summary["cost"])

    def routes(self) -> list[Row]:
        with (self.folder / "routes.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


class Bench:
    """Runs the command in a scratch folder."""

    def __init__(self, binary: str, scratch: Path) -> None:
        self.binary, self.scratch, self.numbers = binary, scratch, count()

    def run(self, *words: object) -> tuple[Run, float]:
        """With its CPU seconds. Its standard output is left in the file `stdout`."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = [self.binary, *map(str, words)]
        run = run_measured(command, Path(os.devnull), self.scratch / "stdout")
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if run.exit_code and "is written, but" not in run.stderr:
            raise SystemExit(f"{' '.join(command)}: {run.last_words()}")
        return run, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def write(self, links: Sequence[Row], demands: Sequence[Row], settings: str = "") -> Path:
        folder = self.scratch / str(next(self.numbers))
        folder.mkdir()
        for name, rows in ("links", links), ("demands", demands):
            titles = list(dict.fromkeys(title for row in rows for title in row))
            with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                table = csv.DictWriter(file, titles)
                table.writeheader()
                table.writerows(rows)
            settings += f"\nfiles.{name} = '{name}.csv'"
        usual = f"channels = {CHANNELS}\nreach = {REACH}\n{PRICES}"
        (folder / "study.toml").write_text(usual + settings, encoding="utf-8")
        return folder

    def plan(self, study: Path, flags: Iterable[object]) -> Result:
        result = self.scratch / f"result-{next(self.numbers)}"
        run, cpu_seconds = self.run("plan", study, "-o", result, *flags)
        summary = json.loads((result / "summary.json").read_text(encoding="utf-8"))
        return Result(study, result, summary, run, cpu_seconds)

    def links_of(self, topology: Path) -> list[Row]:
        """Those of a file in any format that fiberplan reads."""
        folder = self.scratch / str(next(self.numbers))
        folder.mkdir()
        path = json.dumps(str(topology.resolve()))
        settings = f"random_services = 1\nreach = 100000\nfiles.links = {path}"
        (folder / "study.toml").write_text(settings, encoding="utf-8")
        cables = self.plan(folder, ["--iterations", 1]).summary["cables"]
        return [
            link(f"K{number}", one["source"], one["target"], one["km"], one["old_fibers"])
            for number, one in enumerate(cables)
        ]


def link(name: str, source: str, target: str, km: float, fibers: int = 1) -> Row:
    return dict(cable=name, source=source, target=target, km=round(km, 3), fibers=fibers)


def sites_of(links: Sequence[Row]) -> list[str]:
    return sorted({row[end] for row in links for end in ("source", "target")})


def random_demands(links: Sequence[Row], services: int, rng: random.Random) -> list[Row]:
    """One circuit each, between any two sites. Every third is protected."""
    sites = sites_of(links)
    pairs = enumerate(rng.sample(sites, 2) for _ in range(services))
    return [dict(id=f"s{n}", source=a, target=b, paths=1 + (n % 3 == 0)) for n, (a, b) in pairs]


def distances(links: Sequence[Row]) -> dict[str, dict[str, float]]:
    """The km of the shortest route between each two sites."""
    beside = defaultdict(list)
    for row in links:
        beside[row["source"]].append((row["km"], row["target"]))
        beside[row["target"]].append((row["km"], row["source"]))
    table: dict[str, dict[str, float]] = {site: {} for site in beside}
    for source, found in table.items():
        queue = [(0.0, source)]
        while queue:
            km, site = heapq.heappop(queue)
            if site not in found:
                found[site] = km
                for step, other in beside[site]:
                    heapq.heappush(queue, (km + step, other))
    return table


def mesh(sites: int, rng: random.Random) -> list[Row]:
    """A grid with all its rows, and half the links of its columns."""
    width = math.isqrt(sites)
    pairs = [(site, site + 1) for site in range(sites - 1) if (site + 1) % width]
    down = range(sites - width)
    pairs += [(site, site + width) for site in down if site % width == 0 or rng.random() < 0.5]
    return [link(f"K{a}-{b}", f"site {a}", f"site {b}", rng.uniform(20, 200)) for a, b in pairs]
