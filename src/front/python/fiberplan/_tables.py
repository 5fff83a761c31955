"""Tables go to the core as the bytes of a file, which it reads as any other. Rows come back."""

from __future__ import annotations

import csv
import io
import json
import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

from fiberplan._errors import InputError
from fiberplan._settings import Path

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Table: TypeAlias = "Path | pd.DataFrame | Iterable[Mapping[str, object]]"
Links: TypeAlias = "Table | nx.Graph[Any]"


def encode(name: str, table: object) -> bytes:
    """CSV for a DataFrame or a list of dicts, and node-link JSON for a graph of links."""
    import pandas as pd

    if isinstance(table, pd.DataFrame):
        return _csv(name, *_frame_rows(name, table))
    if name == "links" and hasattr(table, "is_multigraph"):
        return _node_link(table)
    if not isinstance(table, Iterable) or isinstance(table, (Mapping, bytes)):
        found = type(table).__name__
        raise _refusal(name, None, f"expected a path, a DataFrame or a list of dicts, not {found}")
    rows = list(table)
    for number, row in enumerate(rows, 2):
        if not isinstance(row, Mapping):
            raise _refusal(name, number, f"expected a dict, not {type(row).__name__}")
    columns = list(dict.fromkeys(column for row in rows for column in row))
    return _csv(name, columns, ([row.get(column) for column in columns] for row in rows))


def _refusal(table: str, row: int | None, why: str) -> InputError:
    message = f"{table}: {why}" if row is None else f"{table}: row {row}: {why}"
    return InputError(message, [(table, row, None, message)])


def _frame_rows(name: str, table: pd.DataFrame) -> tuple[list[object], Iterable[Iterable[object]]]:
    """The index counts as a column, unless it only numbers the rows or repeats a column."""
    titles: list[object] = list(table.columns)
    # Column by column, whole numbers stay whole and float32 keeps its short digits.
    columns = [table.iloc[:, number].array for number in range(len(titles))]
    labels = set(table.index)
    is_matrix = labels == set(titles) or any(isinstance(title, str) for title in labels & {*titles})
    for level, title in reversed(list(enumerate(table.index.names))):
        values = table.index.get_level_values(level)
        if title is None and not is_matrix:
            has_only_axes = name == "sites" and len(titles) == 2
            if not has_only_axes and not any(isinstance(value, str) for value in values):
                continue
            # In untitled demands, the core tells ids from the sites of a matrix.
            title = None if name == "demands" else "id"
        if is_matrix or title not in titles or title is None:
            titles.insert(0, None if is_matrix else title)
            columns.insert(0, values.array)
    return titles, zip(*columns, strict=True)


def _csv(name: str, titles: Iterable[object], rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(map(_cell, titles))
    writer.writerows(map(_priced if name == "links" else _cell, row) for row in rows)
    return text.getvalue().encode(errors="replace")


def _priced(value: object) -> str:
    """A typed price of 47.125 may be thousands, so a number gets a zero that rules this out."""
    text = _cell(value)
    is_like_thousands = not isinstance(value, str) and re.fullmatch(r"\d{1,3}\.\d{3}", text)
    return text + "0" if is_like_thousands else text


def _cell(value: object) -> str:
    """A tuple is the name of a node, as on a grid. A list, a set or an array is a list."""
    if isinstance(value, str):
        # A row stays on one line, so that a fault's line is its row.
        return " ".join(value.splitlines())
    if isinstance(value, (numbers.Real, Decimal)) and not isinstance(value, bool):
        text = str(value)
        return "" if text.lower() == "nan" else text.removesuffix(".0")
    if isinstance(value, tuple):
        return f"({', '.join(map(_cell, value))})"
    if isinstance(value, (set, frozenset)):
        return " | ".join(sorted(map(_cell, value)))
    if isinstance(value, list) or getattr(value, "ndim", 0) == 1:
        return " | ".join(map(_cell, value))  # type: ignore[call-overload]
    import pandas as pd

    return "" if value is None or value is pd.NA or value is pd.NaT else _cell(str(value))


def _node_link(graph: Any) -> bytes:
    """A site is called what its node is. Keys that name the edges of a MultiGraph name cables."""
    nodes = []
    for node, attributes in graph.nodes(data=True):
        cells = _cells(attributes, ("id", "name", "label", "pos"))
        position = attributes.get("pos")
        axes = [_cell(axis) for axis in position] if isinstance(position, Iterable) else []
        nodes.append({**cells, "id": _cell(node), "pos": axes})
    edges = [
        {**_cells(attributes, ("source", "target")), "source": _cell(a), "target": _cell(b)}
        for a, b, attributes in graph.edges(data=True)
    ]
    keys = [key for *_, key in graph.edges(keys=True)] if graph.is_multigraph() else []
    if all(isinstance(key, str) for key in keys) and len(set(keys)) == len(edges):
        edges = [{"cable": key, **edge} for key, edge in zip(keys, edges, strict=True)]
    own = _cells(graph.graph, ("directed", "nodes", "edges", "links", "demands"))
    data = {"directed": graph.is_directed(), "graph": own, "nodes": nodes, "edges": edges}
    return json.dumps(data).encode()


def _cells(attributes: Mapping[object, object], but: tuple[str, ...]) -> dict[str, str]:
    cells = {str(key): _cell(value) for key, value in attributes.items()}
    return {key: cell for key, cell in cells.items() if cell and key.lower() not in but}
