"""Series read at the user's own flows, in the user's own units."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

import refdata
from refdata.errors import OutOfRangeError
from refdata.glossary import GLOSSARY
from refdata.numeric import tidy
from refdata.store import snapshot
from refdata.units.unit import Unit
from toolkit.export.dataset import Dataset, with_companions
from toolkit.export.grid import Grid

_MEASURED = {name: GLOSSARY[name] for name in ("bore", "temperature", "loss", "velocity")}
_COLUMNS = (
    *("table_id", "series", "size", "bore", "temperature", "flow", "loss", "velocity"),
    *("regime", "basis", "method", "cells", "warnings"),
)


@snapshot()
def resample(
    series: Sequence[str], grid: Grid, units: Mapping[str, Unit], **conditions: Any
) -> Dataset:
    """A row for each pipe and flow. `units` is by dimension; `conditions` are `refdata.pipe`'s.

    A flow that a pipe's table does not reach has a row with no loss, and the reason.
    """
    pipes = dict.fromkeys(pipe for name in series for pipe in refdata.pipes(name))
    rows = [row for pipe in pipes for row in _rows(pipe, grid, conditions)]
    if not any("loss" in row for row in rows):
        raise OutOfRangeError(f"No pipe has an answer at these flows. {rows[0]['warnings']}")
    fields, columns = [], []
    for name in _COLUMNS:
        values = [row.get(name) for row in rows]
        if name in _MEASURED:
            own, unit = _MEASURED[name].unit, units[_MEASURED[name].dimension]
            values = [_converted(value, own, unit) for value in values]
            fields.append(_measured_field(name, unit))
        elif name == "flow":
            fields.append(_measured_field(grid.unit.dimension, grid.unit))
        else:
            fields.append(pa.field(name, pa.string()))
        columns.append(pa.array(values, fields[-1].type))
    table = pa.table(columns, schema=pa.schema(fields))
    # No number in a row says that these were applied, so each row says it in words.
    for name in ("glycol", "deposits"):
        if conditions.get(name) is not None:
            table = table.append_column(name, pa.repeat(str(conditions[name]), len(table)))
    return with_companions({"resampled": table}, as_printed=bool(conditions.get("as_printed")))


def _rows(pipe: refdata.PipeInfo, grid: Grid, conditions: Any) -> list[dict[str, Any]]:
    rows = []
    for flow in grid.flows:
        row = {"series": pipe.series, "size": pipe.size, "bore": pipe.bore_mm, "flow": flow}
        written = f"{flow!r} {grid.unit.symbol}"
        try:
            answer = refdata.lookup(pipe.series, pipe.size, flow=written, **conditions)
        except OutOfRangeError as refusal:
            row["warnings"] = str(refusal)
        else:
            row |= {name: getattr(answer, term.column) for name, term in _MEASURED.items()}
            row |= {name: getattr(answer, name) for name in ("regime", "basis", "method")}
            row["table_id"] = answer.table
            row["cells"] = "; ".join(cell.id for cell in answer.cells)
            row["warnings"] = " ".join(answer.warnings)
        rows.append(row)
    return rows


def _converted(value: float | None, own: Unit, wanted: Unit) -> float | None:
    return None if value is None else tidy(wanted.from_standard(own.to_standard(value)))


def _measured_field(quantity: str, unit: Unit) -> Any:
    """Named as the tidy columns are: `loss_psi_100ft`."""
    suffix = re.sub(r"[^a-z0-9]+", "_", unit.label.lower()).strip("_")
    return pa.field(f"{quantity}_{suffix}", pa.float64(), metadata={"unit": unit.symbol})
