"""Which new cable pays as traffic grows? Plots the cost of the example network against its traffic,
with no new cable and with each of three.

    python examples/candidates.py candidates.png

It needs matplotlib. Put your own tables and proposals in place of these.
"""

import argparse
from pathlib import Path

import fiberplan
import matplotlib.pyplot as plt
import pandas as pd

NETWORK = Path(__file__).parents[1] / "instances" / "planner"
PRICES = {"fiber": 50_000, "fiber_km": 2_000, "amplifier": 5_000, "edge": 10}
GROWTH = [1.0, 1.25, 1.5, 2.0, 2.5]
# The lengths and the prices are made up.
PROPOSALS = [
    {"source": "Berlin", "target": "København", "km": 440, "build_price": 900_000},
    {"source": "Frankfurt", "target": "Praha", "km": 500, "build_price": 1_000_000},
    {"source": "Paris", "target": "Zürich", "km": 600, "build_price": 1_200_000},
]


def cost(links: pd.DataFrame, demands: pd.DataFrame, growth: float, seconds: float) -> float:
    study = fiberplan.Study(links=links, demands=demands, scale=growth, channels=40, prices=PRICES)
    return study.plan(seconds=seconds).cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path, help="the file to draw in, such as candidates.png")
    parser.add_argument("--seconds", type=float, default=2, help="for each of the 20 plans")
    arguments = parser.parse_args()

    links, demands = pd.read_csv(NETWORK / "links.csv"), pd.read_csv(NETWORK / "demands.csv")
    networks = {"no new cable": links}
    for proposal in PROPOSALS:
        # With no fibers it is a candidate, which the search builds only where it pays.
        candidate = pd.DataFrame([{**proposal, "fibers": 0}])
        networks[f"{proposal['source']} - {proposal['target']}"] = pd.concat([links, candidate])
    costs = pd.DataFrame(
        {
            name: [cost(network, demands, growth, arguments.seconds) / 1e6 for growth in GROWTH]
            for name, network in networks.items()
        },
        index=pd.Index(GROWTH, name="traffic, as a multiple of today's"),
    )
    print(costs.round(2).to_string())

    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    costs.plot(ax=left, marker="o", ylabel="cost, in millions")
    savings = costs.rsub(costs["no new cable"], axis="index")
    savings.plot(ax=right, marker="o", ylabel="saved by the new cable, in millions", legend=False)
    figure.savefig(arguments.picture)


if __name__ == "__main__":
    main()
