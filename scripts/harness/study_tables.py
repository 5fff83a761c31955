"""The tables of a study on an odd network. Each limit is a column, filled in some rows."""

from __future__ import annotations

import csv
from pathlib import Path
from random import Random

from .shapes import Network

# However the other limits are drawn, a plan can meet them.
MAY_BE_IMPOSSIBLE = frozenset(["risks", "max_fibers", "avoid", "retire", "diverse"])
LIMITS = [
    *sorted(MAY_BE_IMPOSSIBLE),
    "price",
    "build_price",
    "reserved",
    "max_km",
    "max_ms",
    "year",
    "mode",
    "move",
]
MS_PER_KM = 0.0049
MODES = ["narrow", "wide", "narrow | wide"]

Row = dict[str, object]


def link_rows(network: Network, limits: frozenset[str], rng: Random) -> list[Row]:
    ducts = network.draw_ducts(rng.choice([3, 300]), rng)
    # A study is refused if its retired cables cut a service off, so a spanning tree stays.
    tree = {edge for _, edge in spanning_tree(network).values()}
    rows = []
    for edge, (a, b, km, _) in enumerate(network.edges):
        terms: Row = {
            "price": rng.choice([0, 1000, 10**7]),
            "build_price": rng.choice([0, 10**6, 10**8]),
            "max_fibers": rng.choice([1, 2, 20]),
            "retire": "yes" if edge not in tree and rng.random() < 0.3 else "",
            "reserved": f"1-{rng.randint(1, network.channels // 2)}",
        }
        row: Row = {"cable": f"K{edge}", "source": f"S{a}", "target": f"S{b}", "km": km}
        row.update(some_of(terms, limits, rng))
        row["fibers"] = 0 if "build_price" in row else 1
        if "risks" in limits:
            row["risks"] = " | ".join(f"D{n}" for n, duct in enumerate(ducts) if edge in duct)
        if a != b:
            rows.append(row)
    return rows


def demand_rows(network: Network, limits: frozenset[str], rng: Random) -> list[Row]:
    km = {node: distance for node, (distance, _) in spanning_tree(network).items()}
    rows = []
    for number, (a, b, paths) in enumerate(network.services):
        terms: Row = {"year": rng.randint(2027, 2036), "diverse": f"G{number // 10}"}
        if (avoided := rng.randrange(network.nodes)) not in (a, b):
            terms["avoid"] = f"S{avoided}"
        if paths == 1:
            detour = km[a] + km[b] + 1
            terms.update(max_km=detour, max_ms=f"{detour * MS_PER_KM:.4f}")
        row: Row = {"id": f"c{number}", "source": f"S{a}", "target": f"S{b}", "protection": paths}
        if "mode" in limits:
            row["mode"] = rng.choice(MODES)
        rows.append({**row, **some_of(terms, limits, rng)})
    return rows


def some_of(terms: Row, limits: frozenset[str], rng: Random) -> Row:
    return {title: cell for title, cell in terms.items() if title in limits and rng.random() < 0.2}


def spanning_tree(network: Network) -> dict[int, tuple[int, int | None]]:
    """For each node, its km from the first node along the tree, and the edge that leads to it."""
    onward: dict[int, list[tuple[int, int, int]]] = {}
    for edge, (a, b, length, _) in enumerate(network.edges):
        onward.setdefault(a, []).append((b, length, edge))
        onward.setdefault(b, []).append((a, length, edge))
    tree: dict[int, tuple[int, int | None]] = {0: (0, None)}
    queue = [0]
    for node in queue:
        for neighbor, length, edge in onward[node]:
            if neighbor not in tree:
                tree[neighbor] = (tree[node][0] + length, edge)
                queue.append(neighbor)
    return tree


def write_table(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        table = csv.DictWriter(file, list(dict.fromkeys(title for row in rows for title in row)))
        table.writeheader()
        table.writerows(rows)
