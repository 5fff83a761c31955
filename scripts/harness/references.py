"""A table of figures to compare with."""

from __future__ import annotations

import csv
from pathlib import Path

# Figures by column, then by instance.
References = dict[str, dict[str, float]]


def read_references(path: Path) -> References:
    """Read a header row, then an instance's name and its costs on each; `-` is no cost."""
    data = path.read_bytes()
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    table = csv.reader(text.splitlines(), delimiter="\t")
    rows = ([cell.strip() for cell in row] for row in table if "".join(row).strip())
    columns = next(rows, [])[1:]
    if not columns:
        raise ValueError("expected a header row with a tab before each column of costs")
    references: References = {column: {} for column in columns}
    for name, *cells in rows:
        for column, cell in zip(columns, cells):
            if cell.isdecimal():
                references[column][name.removesuffix(".txt")] = int(cell)
            elif cell not in ("", "-"):
                raise ValueError(f"line {table.line_num}: {cell!r}, expected digits or -")
    return {column: costs for column, costs in references.items() if costs}
