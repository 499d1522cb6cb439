"""A table with other names for its pipes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from loaders.cells import Cell, Record, Table
from loaders.manifest import PipeSpec

_Named = TypeVar("_Named", Cell, PipeSpec)


def relabelled(table: Table, label: str, names: Mapping[str, str]) -> Table:
    """A copy in which each `series` or `size` that is in `names` has its new name.

    Its cells are new ones, in the same order.
    """

    def renamed(item: _Named) -> _Named:
        changes: dict[str, Any] = {label: names.get(getattr(item, label))}
        return replace(item, **changes) if changes[label] else item

    def labels(own: dict[str, Any]) -> dict[str, Any]:
        return own | {label: names[own[label]]} if own.get(label) in names else own

    cells = {cell: renamed(cell) for cell in table.cells()}
    return replace(
        table,
        records=[
            Record(record.kind, labels(record.labels), tuple(cells[c] for c in record.cells))
            for record in table.records
        ],
        grid=[[cells[f] if isinstance(f, Cell) else f for f in row] for row in table.grid],
        pipes=[renamed(pipe) for pipe in table.pipes],
        damage=[replace(d, cell=d.cell and cells.get(d.cell, d.cell)) for d in table.damage],
    )
