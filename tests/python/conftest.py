import shutil
import subprocess
import sysconfig
from pathlib import Path

import fiberplan
import pandas as pd
import pytest

ROOT = Path(__file__).parents[2]
PLANNER = ROOT / "instances" / "planner"
COMMAND = shutil.which("fiberplan", path=sysconfig.get_path("scripts"))
BUDGET = {"iterations": 300, "seed": 1, "threads": 1}


def command(*words, exits=0):
    run = subprocess.run([COMMAND, *map(str, words)], capture_output=True, text=True, check=False)
    assert run.returncode == exits, run.stderr
    return run


def plan(links, demands, **settings):
    return fiberplan.Study(links=links, demands=demands, **settings).plan(**BUDGET)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def links():
    """A ring, whose short way from A to C is by B."""
    ends = [("A", "B", 80.125), ("B", "C", 100), ("C", "D", 200), ("D", "A", 200)]
    return pd.DataFrame(ends, columns=["source", "target", "km"])


@pytest.fixture
def demands():
    return [{"id": "007", "source": "A", "target": "C", "protection": "1+1"}]


def hard_study():
    """A crowded torus, on which the search goes on until it is stopped."""
    side = 7
    sites = side * side
    links = [
        {"source": f"s{site}", "target": f"s{other}", "km": 10 + (7 * site + 13 * other) % 50}
        for site in range(sites)
        for other in (site - site % side + (site + 1) % side, (site + side) % sites)
    ]
    ends = [(31 * row % sites, 1 + row * row % 47) for row in range(300)]
    demands = [
        {"id": row, "source": f"s{source}", "target": f"s{(source + step) % sites}"}
        for row, (source, step) in enumerate(ends)
    ]
    return fiberplan.Study(links=links, demands=demands, channels=4)
