"""The usual baseline for a flexible grid: first fit on the five shortest routes.

    python benches/first_fit.py STUDY.toml

Each path in turn takes the first of its five shortest routes that has room, at the lowest free
steps. If none has, it buys the cheapest fibers that make room on one of them. A protection path
avoids the cables of its working path. The script prints the fibers that it buys and their cost,
and leaves equipment out.

The study needs `[grid]`, `[[mode]]` and two CSV tables: links with `source`, `target`, `km` and
`fibers`, and demands with `source`, `target`, `count`, `protection` and one `mode`.
"""

import argparse
import csv
import heapq
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

ROUTES = 5

Route = tuple[int, ...]


@dataclass
class Cable:
    ends: tuple[str, str]
    km: float
    price: float
    # The steps that are taken on each fiber, as bits.
    fibers: list[int]

    def has_room(self, steps: int) -> bool:
        return any(fiber & steps == 0 for fiber in self.fibers)


class Network:
    def __init__(self, cables: list[Cable], steps: int) -> None:
        self.cables, self.steps = cables, steps
        self.fibers_bought, self.cost = 0, 0.0
        self.neighbors: dict[str, list[tuple[str, int]]] = defaultdict(list)
        for number, cable in enumerate(cables):
            for here, there in (cable.ends, cable.ends[::-1]):
                self.neighbors[here].append((there, number))

    def shortest_routes(self, source: str, target: str, avoided: Route) -> list[Route]:
        """Up to `ROUTES` that repeat no site, by Yen's algorithm."""
        routes: list[Route] = []
        first = self.shortest_route(source, target, set(avoided))
        waiting = set() if first is None else {first}
        while waiting:
            routes.append(min(waiting, key=lambda route: (self.km(route), route)))
            waiting.remove(routes[-1])
            if len(routes) == ROUTES:
                break
            here, barred = source, set(avoided)
            for step, cable in enumerate(routes[-1]):
                start = routes[-1][:step]
                known = {route[step] for route in routes if route[:step] == start}
                rest = self.shortest_route(here, target, barred | known)
                if rest is not None:
                    waiting.add(start + rest)
                barred.update(number for _, number in self.neighbors[here])
                here = next(end for end in self.cables[cable].ends if end != here)
        return routes

    def shortest_route(self, source: str, target: str, barred: set[int]) -> Route | None:
        reached: set[str] = set()
        queue: list[tuple[float, str, Route]] = [(0.0, source, ())]
        while queue:
            km, here, route = heapq.heappop(queue)
            if here == target:
                return route
            if here not in reached:
                reached.add(here)
                for site, cable in self.neighbors[here]:
                    if cable not in barred and site not in reached:
                        heapq.heappush(queue, (km + self.cables[cable].km, site, (*route, cable)))
        return None

    def km(self, route: Route) -> float:
        return sum(self.cables[number].km for number in route)

    def place(self, routes: list[Route], width: int) -> Route:
        """Lights one path, and returns its route."""
        windows = [((1 << width) - 1) << lowest for lowest in range(self.steps - width + 1)]
        options = [(route, window) for route in routes for window in windows]
        free = (option for option in options if self.has_room(*option))
        route, window = next(free, None) or min(options, key=lambda option: self.price(*option))
        for cable in (self.cables[number] for number in route):
            if not cable.has_room(window):
                cable.fibers.append(0)
                self.fibers_bought += 1
                self.cost += cable.price
            fiber = next(at for at, taken in enumerate(cable.fibers) if taken & window == 0)
            cable.fibers[fiber] |= window
        return route

    def has_room(self, route: Route, window: int) -> bool:
        return all(self.cables[number].has_room(window) for number in route)

    def price(self, route: Route, window: int) -> float:
        cables = (self.cables[number] for number in route)
        return sum(cable.price for cable in cables if not cable.has_room(window))


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def main() -> None:
    parser = argparse.ArgumentParser(description="First fit on the five shortest routes.")
    parser.add_argument("study", type=Path)
    path: Path = parser.parse_args().study
    study = tomllib.loads(path.read_text(encoding="utf-8"))
    grid, prices = study["grid"], study["prices"]
    widths = {mode["name"]: round(mode["ghz"] / grid["step_ghz"]) for mode in study["mode"]}
    cables = []
    for row in read_rows(path.parent / study["files"]["links"]):
        km = float(row["km"])
        price = prices["fiber"] + prices["fiber_km"] * km
        cables.append(Cable((row["source"], row["target"]), km, price, [0] * int(row["fibers"])))
    network = Network(cables, round((grid["to_thz"] - grid["from_thz"]) * 1000 / grid["step_ghz"]))

    for row in read_rows(path.parent / study["files"]["demands"]):
        ends, width = (row["source"], row["target"]), widths[row["mode"]]
        routes = network.shortest_routes(*ends, avoided=())
        if row["protection"] == "1+1":
            routes = [route for route in routes if network.shortest_route(*ends, set(route))]
        if not routes:
            parser.error(f"no routes join {ends[0]} and {ends[1]} with the protection asked for")
        for _ in range(int(row["count"])):
            working = network.place(routes, width)
            if row["protection"] == "1+1":
                network.place(network.shortest_routes(*ends, avoided=working), width)
    print(f"{network.fibers_bought} fibers, for {network.cost:,.0f}")


if __name__ == "__main__":
    main()
