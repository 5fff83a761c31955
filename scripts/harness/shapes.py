"""Instances of unusual shapes inside the contest's limits, each made from a short recipe."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import accumulate
from random import Random
from typing import Any, Callable

from . import topologies
from .topologies import Edges

MOST_ADDED, MOST_PATHS = 80_000, 42_000
REACH_DISTANCE, REACH_HOPS = 1000, 15

# Source, target and K.
Services = list[tuple[int, int, int]]

# An edge's distance and hops.
LENGTHS: dict[str, Callable[[Random], tuple[int, int]]] = {
    "mixed": lambda rng: (rng.randint(1, 700), rng.randint(1, 6)),
    "long": lambda rng: (rng.randint(600, REACH_DISTANCE), rng.randint(1, 5)),
    "unit": lambda _: (1, 1),
    "zero": lambda _: (0, 0),
    "full": lambda _: (REACH_DISTANCE, REACH_HOPS),
    "extremes": lambda rng: (rng.choice([0, REACH_DISTANCE]), rng.choice([0, REACH_HOPS])),
}
TRAFFIC = ["uniform", "hub", "repeats", "one-pair", "near"]
ALLOWED: dict[str, range | list[str]] = {
    "size": range(12, 6001),
    "services": range(2, 12_001),
    "channels": range(2, 121),
    "least_k": range(1, 11),
    "most_k": range(1, 11),
    "traffic": TRAFFIC,
    "lengths": list(LENGTHS),
    "load": range(1, 100_001),
    "seed": range(2**32),
}


@dataclass(frozen=True)
class Recipe:
    shape: str
    size: int = 6000  # At most this many edges.
    services: int = 12_000  # At most: the limit on paths and `load` may leave fewer.
    channels: int = 120
    least_k: int = 1
    most_k: int = 3
    traffic: str = "uniform"
    lengths: str = "mixed"
    load: int = 80  # Shortest routes fill at most about this percentage of the cap on fibers.
    seed: int = 1


@dataclass(frozen=True)
class Network:
    nodes: int
    channels: int
    edges: list[tuple[int, int, int, int]]  # Two ends, distance and hops.
    services: Services

    def carrying(self, services: Services) -> Network:
        return replace(self, services=services)

    def text(self) -> str:
        """As an instance."""
        paths = sum(k for _, _, k in self.services)
        counts = (self.nodes, len(self.edges), len(self.services), paths)
        rows = [(*counts, self.channels, REACH_DISTANCE, REACH_HOPS), *self.edges, *self.services]
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)

    def draw_ducts(self, count: int, rng: Random) -> list[list[int]]:
        """The edges of each. They leave one node, as cables leave a building through one wall."""
        at_node: dict[int, list[int]] = {}
        for edge, (a, b, _, _) in enumerate(self.edges):
            for node in (a, b) if a != b else ():
                at_node.setdefault(node, []).append(edge)
        stars = rng.choices(list(at_node.values()), k=count)
        return [rng.sample(star, min(len(star), rng.randint(2, 3))) for star in stars]


# A network, and the settings without which it is not that shape.
SHAPES: dict[str, tuple[Callable[[int, Random], Edges], dict[str, Any]]] = {
    "path": (topologies.path, {}),
    "ring": (topologies.ring, {}),
    "long-ring": (
        topologies.ring,
        {"lengths": "long", "traffic": "near", "least_k": 3, "most_k": 4},
    ),
    "ladder": (topologies.ladder, {}),
    "long-ladder": (topologies.ladder, {"lengths": "long"}),
    "wide-ladder": (topologies.ladder, {"least_k": 10, "most_k": 10}),
    "star": (topologies.star, {}),
    "two-nodes": (topologies.two_nodes, {}),
    "tree": (topologies.tree, {}),
    "clique": (topologies.clique, {}),
    "barbell": (topologies.barbell, {}),
    "bundle": (topologies.bundle, {}),
    "necklace": (topologies.necklace, {}),
    "grid": (topologies.grid, {}),
    "mesh": (topologies.mesh, {}),
    "self-loops": (topologies.self_loops, {}),
    "hub": (topologies.mesh, {"traffic": "hub"}),
    "one-pair": (topologies.mesh, {"traffic": "one-pair"}),
    "equal-services": (topologies.grid, {"traffic": "repeats"}),
    "zero-length": (topologies.mesh, {"lengths": "zero"}),
    "full-reach": (topologies.grid, {"lengths": "full"}),
    "two-channels": (topologies.mesh, {"channels": 2}),
}


def true_to_shape(recipe: Recipe) -> Recipe:
    return replace(recipe, **SHAPES[recipe.shape][1])


def parse_recipe(words: list[str]) -> Recipe:
    """Read a shape's name, then `key=value` settings; a bare number is the size."""
    shape, *assignments = words
    if shape not in SHAPES:
        raise ValueError(f"no shape {shape!r}; there are: {', '.join(SHAPES)}")
    settings: dict[str, Any] = {}
    for assignment in assignments:
        key, _, text = assignment.partition("=") if "=" in assignment else ("size", "", assignment)
        if key not in ALLOWED:
            raise ValueError(f"no key {key!r}; there are: {', '.join(ALLOWED)}")
        allowed = ALLOWED[key]
        if isinstance(allowed, list):
            if text not in allowed:
                raise ValueError(f"{key} is {text!r}, expected one of: {', '.join(allowed)}")
            settings[key] = text
        elif text.isdecimal() and int(text) in allowed:
            settings[key] = int(text)
        else:
            raise ValueError(f"{key} is {text!r}, expected {allowed[0]} to {allowed[-1]}")
    recipe = replace(true_to_shape(Recipe(shape)), **settings)
    if recipe.least_k > recipe.most_k:
        raise ValueError(f"least_k is {recipe.least_k}, above most_k, which is {recipe.most_k}")
    return recipe


def draw_network(recipe: Recipe) -> Network:
    rng = Random(recipe.seed)
    edges = SHAPES[recipe.shape][0](recipe.size, rng)
    nodes = 1 + max(map(max, edges))
    services = draw_services(recipe, nodes, rng)

    slots = (len(edges) + MOST_ADDED) * recipe.channels * recipe.load / 100
    most_paths = min(MOST_PATHS, slots / mean_route_edges(nodes, edges, services[:12]))
    fitting = sum(paths <= most_paths for paths in accumulate(k for _, _, k in services))
    measured = [(*ends, *LENGTHS[recipe.lengths](rng)) for ends in edges]
    return Network(nodes, recipe.channels, measured, services[: max(2, fitting)])


def draw_services(recipe: Recipe, nodes: int, rng: Random) -> Services:
    def service() -> tuple[int, int, int]:
        source = 0 if recipe.traffic == "hub" else rng.randrange(nodes)
        # On a ring, the second route between near nodes goes nearly all the way round.
        span = max(1, nodes // 30) if recipe.traffic == "near" else rng.randrange(1, nodes)
        target = (source + span) % nodes
        return source, target, rng.randint(recipe.least_k, recipe.most_k)

    if kinds := {"repeats": 20, "one-pair": 1}.get(recipe.traffic):
        return rng.choices([service() for _ in range(kinds)], k=recipe.services)
    return [service() for _ in range(recipe.services)]


def mean_route_edges(nodes: int, edges: Edges, sample: Services) -> float:
    neighbors: list[set[int]] = [set() for _ in range(nodes)]
    for a, b in edges:
        neighbors[a].add(b)
        neighbors[b].add(a)
    total = 0
    for source, target, _ in sample:
        seen, frontier = {source}, {source}
        while target not in frontier:
            frontier = {near for node in frontier for near in neighbors[node]} - seen
            seen |= frontier
            total += 1
    return total / len(sample)
