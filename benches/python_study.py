"""Times a large study on its way from DataFrames and back, beside the search.

    python benches/python_study.py

The network is a torus of 1,000 sites. Each row of the demands is a circuit between two sites drawn
at random, and a third of them are protected. It needs the package, in a release build.
"""

import argparse
import random
import resource
import tempfile
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import fiberplan
import pandas as pd

WIDTH, HEIGHT = 40, 25


def tables(rows: int) -> dict[str, pd.DataFrame]:
    draw = random.Random(1)
    places = [(x, y) for x in range(WIDTH) for y in range(HEIGHT)]
    names = {place: f"Site {number}" for number, place in enumerate(places)}
    sites = [(names[x, y], 45 + y / 2, x / 2) for x, y in places]
    links = [
        (names[x, y], names[other], round(draw.uniform(20, 120), 1), 4)
        for x, y in places
        for other in [((x + 1) % WIDTH, y), (x, (y + 1) % HEIGHT)]
    ]
    demands = [
        (f"S{row:05}", *(names[end] for end in draw.sample(places, 2)), 1 + (row % 3 == 0), row % 9)
        for row in range(rows)
    ]
    return {
        "sites": pd.DataFrame(sites, columns=["name", "latitude", "longitude"]),
        "links": pd.DataFrame(links, columns=["source", "target", "km", "fibers"]),
        "demands": pd.DataFrame(demands, columns=["id", "source", "target", "paths", "customer"]),
    }


@contextmanager
def timed(step: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{step:24} {wall:6.2f} s wall {cpu:6.2f} s CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=20_000, help="of the demands")
    parser.add_argument("--seconds", type=float, default=5, help="for the search")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", fiberplan.PlanningWarning)
    given = tables(arguments.rows)

    with timed("tables in"):
        study = fiberplan.Study(
            given["links"], given["demands"], sites=given["sites"], trust_lengths=True
        )
    with timed(f"plan, given {arguments.seconds:g} s"):
        result = study.plan(seconds=arguments.seconds)
    with timed("routes out"):
        paths = len(result.routes)
    with tempfile.TemporaryDirectory() as folder:
        with timed("result folder out"):
            result.write(f"{folder}/result")
        with timed("tables in, with `after`"):
            fiberplan.Study(given["links"], given["demands"], after=f"{folder}/result")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{paths} paths; peak memory {peak} MB, with Python and pandas")


if __name__ == "__main__":
    main()
