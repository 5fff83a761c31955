"""Connected networks of at most a given number of edges, each hard on the solver in its own way."""

from __future__ import annotations

from math import isqrt
from random import Random

# Nodes are numbered from 0 with no gap.
Edges = list[tuple[int, int]]


def path(size: int, _: Random) -> Edges:
    """Every edge is a bridge."""
    return [(node, node + 1) for node in range(size - 1)]


def ring(size: int, _: Random) -> Edges:
    return [(node, (node + 1) % size) for node in range(size)]


def ladder(size: int, _: Random) -> Edges:
    """Long routes through nodes of degree three, which leave no chain to contract."""
    rungs = size // 3
    rails = [(first + i, first + i + 1) for first in (0, rungs) for i in range(rungs - 1)]
    return rails + [(i, rungs + i) for i in range(rungs)]


def star(size: int, _: Random) -> Edges:
    return [(0, leaf) for leaf in range(1, size)]


def two_nodes(size: int, _: Random) -> Edges:
    return [(0, 1)] * size


def tree(size: int, rng: Random) -> Edges:
    """Bushy or stringy, by how far back a node may find its parent."""
    window = rng.choice([4, 50, size])
    return [(rng.randrange(max(0, node - window), node), node) for node in range(1, size)]


def clique(size: int, _: Random) -> Edges:
    nodes = (1 + isqrt(1 + 8 * size)) // 2
    return [(a, b) for b in range(nodes) for a in range(b)]


def barbell(size: int, rng: Random) -> Edges:
    """Two cliques, and one long chain for all that passes between them."""
    bell = clique(size // 3, rng)
    last = bell[-1][1]
    far = last + size // 3
    bar = [(node, node + 1) for node in range(last, far)]
    return bell + bar + [(far + a, far + b) for a, b in bell]


def bundle(size: int, rng: Random) -> Edges:
    """A short ring with dozens of parallel edges on each link."""
    links = ring(max(3, size // 60), rng)
    return (links * size)[:size]


def necklace(size: int, rng: Random) -> Edges:
    """A ring on which bundles of uneven width alternate with single edges."""
    edges: Edges = []
    node = 0
    while (room := size - len(edges) - 1) > 0:
        width = 1 if node % 2 else min(room, rng.randint(2, 40))
        edges += [(node, node + 1)] * width
        node += 1
    return [*edges, (node, 0)]


def grid(size: int, _: Random) -> Edges:
    """Countless routes of equal length."""
    side = (1 + isqrt(1 + 2 * size)) // 2
    steps = [(line, step) for line in range(side) for step in range(side - 1)]
    across = [(side * row + column, side * row + column + 1) for row, column in steps]
    return across + [(side * row + column, side * (row + 1) + column) for column, row in steps]


def mesh(size: int, rng: Random) -> Edges:
    """A tree, and as many edges again between random nodes."""
    nodes = size // 2
    edges = tree(nodes, rng)
    while len(edges) < size:
        a, b = rng.sample(range(nodes), 2)
        edges.append((a, b))
    return edges


def self_loops(size: int, rng: Random) -> Edges:
    edges = mesh(size - size // 3, rng)
    return edges + [(node, node) for node, _ in rng.choices(edges, k=size // 3)]
