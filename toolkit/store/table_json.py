"""A table as a JSON document, and back. Cells and units are listed once, and named by number."""

from collections.abc import Mapping
from dataclasses import asdict, fields, replace
from typing import Any

from loaders.cells import Cell, Damage, Record, Table
from loaders.manifest import Conditions, Manifest, PipeSpec
from refdata.units.unit import Unit

_PLAIN = ("header_rows", "lines", "delimited", "understood")


def table_document(table: Table, numbers: Mapping[Cell, int]) -> dict[str, Any]:
    """`numbers` counts the table's cells from 0."""
    units = {unit: n for n, unit in enumerate(dict.fromkeys(cell.unit for cell in numbers))}
    cells = {field.name: [getattr(cell, field.name) for cell in numbers] for field in fields(Cell)}
    return {
        "manifest": asdict(table.manifest),
        "pipes": [asdict(pipe) for pipe in table.pipes],
        "units": [unit._asdict() for unit in units],
        "cells": cells | {"unit": [units[unit] for unit in cells["unit"]]},
        "records": [[r.kind, r.labels, [numbers[cell] for cell in r.cells]] for r in table.records],
        "grid": [[numbers[f] if isinstance(f, Cell) else f for f in row] for row in table.grid],
        "damage": [
            {field.name: getattr(damage, field.name) for field in fields(Damage)}
            | {"cell": damage.cell and numbers[damage.cell]}
            for damage in table.damage
        ],
        **{name: getattr(table, name) for name in _PLAIN},
    }


def table_from(document: Mapping[str, Any]) -> tuple[Table, dict[int, Cell]]:
    """The table, and its cells by number."""
    units = [Unit(**unit) for unit in document["units"]]
    columns = document["cells"] | {"unit": [units[n] for n in document["cells"]["unit"]]}
    rows = zip(*columns.values(), strict=True)
    cells = {n: Cell(**dict(zip(columns, row, strict=True))) for n, row in enumerate(rows)}
    table = Table(
        manifest=manifest_from(document["manifest"]),
        pipes=[PipeSpec(**pipe) for pipe in document["pipes"]],
        records=[
            Record(kind, labels, tuple(cells[number] for number in numbers))
            for kind, labels, numbers in document["records"]
        ],
        grid=[[f if isinstance(f, str) else cells[f] for f in row] for row in document["grid"]],
        damage=[Damage(**each | {"cell": cells.get(each["cell"])}) for each in document["damage"]],
        **{name: document[name] for name in _PLAIN},
    )
    return table, cells


def manifest_from(entries: dict[str, Any]) -> Manifest:
    """Not by `parse_manifest`, whose rules for what users write may grow stricter."""
    return replace(
        Manifest(**entries),
        conditions=Conditions(**entries["conditions"]),
        pipes=tuple(PipeSpec(**pipe) for pipe in entries["pipes"]),
    )
