"""A table with other names for its series."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from loaders.cells import Cell, Record, Table


def relabelled(table: Table, series: Mapping[str, str]) -> Table:
    """A copy, with cells of its own, in which each series has its new name."""
    cells = {
        cell: cell if cell.series is None else replace(cell, series=series.get(cell.series))
        for cell in table.cells()
    }

    def labels(record: Record) -> dict[str, Any]:
        own = record.labels
        return own | {"series": series[own["series"]]} if "series" in own else own

    return replace(
        table,
        records=[
            Record(record.kind, labels(record), tuple(cells[cell] for cell in record.cells))
            for record in table.records
        ],
        grid=[[cells[f] if isinstance(f, Cell) else f for f in row] for row in table.grid],
        pipes=[replace(pipe, series=series[pipe.series]) for pipe in table.pipes],
        damage=[replace(d, cell=d.cell and cells.get(d.cell, d.cell)) for d in table.damage],
    )
