"""Rows to Parquet: plain columns, with each one's pint unit in its field metadata."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from refdata.bundle import FORMAT_VERSION
from refdata.glossary import column_unit

# For columns that may hold nothing in one bundle, and must still join those of another.
_FLOAT_COLUMNS = ("value", "corrected")
_LAST_COLUMNS = ("basis", "cells")


def write_parquet(path: Path, rows: Sequence[dict[str, Any]], data_version: str) -> None:
    names = list(dict.fromkeys(name for row in rows for name in row))
    names.sort(key=lambda name: name in _LAST_COLUMNS)
    fields, columns = [], []
    for name in names:
        unit = column_unit(name)
        is_float = unit is not None or name in _FLOAT_COLUMNS
        column = pa.array([row.get(name) for row in rows], pa.float64() if is_float else None)
        columns.append(column.cast(pa.string()) if pa.types.is_null(column.type) else column)
        fields.append(pa.field(name, columns[-1].type, metadata={"unit": unit} if unit else None))
    versions = {"format_version": str(FORMAT_VERSION), "data_version": data_version}
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table(columns, schema=pa.schema(fields, versions)), path, compression="zstd")
