"""A table as its handbook laid it out, for showing."""

from dataclasses import dataclass
from typing import Any

from refdata import catalogue
from refdata.bundle import TableInfo
from refdata.store import snapshot


@dataclass(frozen=True)
class Field:
    text: str
    cell_id: str | None
    corrected: float | None
    evidence: str | None


@dataclass(frozen=True)
class Layout:
    info: TableInfo
    header_rows: int
    rows: list[list[Field]]


@snapshot()
def read_layout(name: str) -> Layout:
    """The layout of the table with this id or number, or of this series."""
    info = catalogue.table_info(name)
    errata = {row["cell_id"]: row for row in _rows_of(info, "errata")}
    rows: dict[int, list[Field]] = {}
    header_rows = 0
    for field in _rows_of(info, "layout"):
        erratum = errata.get(field["cell_id"], {})
        rows.setdefault(field["grid_row"], []).append(
            Field(
                field["text"], field["cell_id"], erratum.get("corrected"), erratum.get("evidence")
            )
        )
        header_rows = field["grid_row"] if field["is_header"] else header_rows
    return Layout(info, header_rows, list(rows.values()))


def _rows_of(info: TableInfo, kind: str) -> list[dict[str, Any]]:
    import pyarrow.compute as pc

    for bundle in catalogue.bundles():
        if info.id in bundle.tables and kind in bundle.kinds:
            rows = bundle.arrow(kind)
            return list(rows.filter(pc.field("table_id") == info.id).to_pylist())
    return []
