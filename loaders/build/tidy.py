"""Tidy tables, in one set of units, from prepared tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from loaders.build.points import record_values
from loaders.build.prepared import PreparedTable, pipe_key
from loaders.build.values import standard_value
from loaders.cells import Cell, Record
from loaders.errata import Erratum
from refdata.glossary import GLOSSARY
from refdata.numeric import tidy

Row = dict[str, Any]


def record_rows(tables: Sequence[PreparedTable], *, as_printed: bool) -> dict[str, list[Row]]:
    """A row for each record, by kind."""
    kinds: dict[str, list[Row]] = {"friction": []}
    for prepared in tables:
        errata = {} if as_printed else prepared.errata
        for record in prepared.table.records:
            values = (
                _friction_values(prepared, record, errata)
                if record.kind == "friction"
                else {GLOSSARY[c.quantity].column: standard_value(c, errata) for c in record.cells}
            )
            row = {"table_id": prepared.info.id} | record.labels
            row |= {name: value and tidy(value) for name, value in values.items()}
            is_corrected = any(cell in errata for cell in record.cells)
            row["basis"] = "corrected" if is_corrected else prepared.info.basis
            ids = () if prepared.manifest.computed else map(prepared.table.cell_id, record.cells)
            row["cells"] = "; ".join(ids)
            kinds.setdefault(record.kind, []).append(row)
    return kinds


def _friction_values(
    prepared: PreparedTable, record: Record, errata: Mapping[Cell, Erratum]
) -> dict[str, float | None]:
    conduit = prepared.conduits[pipe_key(record)]
    flow, loss, velocity = record_values(record, conduit, errata)
    return {
        "bore_mm": conduit.bore_mm,
        "temperature_c": conduit.temperature_c,
        "mass_flow_kg_h": flow,
        "volume_flow_l_h": flow and conduit.volume_flow(flow),
        "loss_pa_m": loss,
        "velocity_m_s": velocity,
    }


def cell_rows(prepared: PreparedTable) -> Iterator[Row]:
    """A row for each printed value. A computed table has none."""
    for cell in () if prepared.manifest.computed else prepared.table.cells():
        erratum = prepared.errata.get(cell)
        yield {
            "cell_id": prepared.table.cell_id(cell),
            "table_id": prepared.info.id,
            "file": prepared.info.file,
            "line": cell.line,
            "position": cell.position,
            "series": cell.series,
            "size": cell.size,
            "quantity": cell.quantity,
            "printed": cell.text,
            "value": cell.value,
            "corrected": float(erratum.corrected) if erratum else None,
            "unit": cell.unit.symbol,
            "is_heading": cell.is_heading,
        }


def errata_rows(prepared: PreparedTable) -> Iterator[Row]:
    by_id = {prepared.table.cell_id(cell): erratum for cell, erratum in prepared.errata.items()}
    for row in cell_rows(prepared) if by_id else ():
        if erratum := by_id.get(row["cell_id"]):
            del row["is_heading"]
            yield row | {"kind": erratum.kind, "evidence": erratum.evidence}


def layout_rows(prepared: PreparedTable) -> Iterator[Row]:
    """The table as it was laid out: a row for each field of its grid."""
    for row, fields in enumerate(prepared.table.grid, 1):
        for column, field in enumerate(fields, 1):
            is_cell = isinstance(field, Cell) and not prepared.manifest.computed
            yield {
                "table_id": prepared.info.id,
                "grid_row": row,
                "grid_column": column,
                "text": field.text if isinstance(field, Cell) else field,
                "cell_id": prepared.table.cell_id(field) if is_cell else None,  # type: ignore[arg-type]
                "is_header": row <= prepared.table.header_rows,
            }


def table_row(prepared: PreparedTable) -> Row:
    row = asdict(prepared.info)
    return {"table_id": row.pop("id")} | row | {"series": "; ".join(row["series"])}
