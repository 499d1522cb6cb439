"""A dataset as a folder: a CSV or Parquet file for each table, and a Data Package descriptor."""

import hashlib
import json
from pathlib import Path
from typing import Any

import pyarrow as pa

from refdata.frames import column_units
from toolkit.export.dataset import Dataset
from toolkit.export.flat import write_csv_table, write_parquet_table
from toolkit.serialise import json_text

DESCRIPTOR = "datapackage.json"
TABLE_WRITERS = {"csv": write_csv_table, "parquet": write_parquet_table}

_NAME = "refdata"
_FILE_PROPERTIES = {
    "csv": {"profile": "tabular-data-resource", "mediatype": "text/csv", "encoding": "utf-8"},
    "parquet": {"mediatype": "application/vnd.apache.parquet"},
}


def write_package(dataset: Dataset, folder: Path, file_format: str) -> None:
    folder.mkdir()
    tables, resources = dataset.described(), []
    for name, table in tables.items():
        path = folder / f"{name}.{file_format}"
        with path.open("wb") as stream:
            TABLE_WRITERS[file_format](table, stream)
        resources.append(_resource(path, table, file_format))
    sources = filter(None, tables["tables"]["source"].unique().to_pylist())
    descriptor = {
        "name": _NAME,
        "profile": "tabular-data-package" if file_format == "csv" else "data-package",
        "title": "Pipe-hydraulics reference data",
        "version": dataset.about["data_version"],
        **dataset.about,
        "sources": [{"title": source} for source in sources],
        "resources": resources,
    }
    (folder / DESCRIPTOR).write_text(json_text(descriptor, indent=2), "utf-8")


def packaged_files(folder: Path) -> list[Path]:
    """The files of an earlier export in this folder that are still as we wrote them."""
    try:
        descriptor = json.loads((folder / DESCRIPTOR).read_bytes())
        resources = descriptor["resources"] if descriptor["name"] == _NAME else []
        hashes = {resource["path"]: resource["hash"] for resource in resources}
    except (OSError, ValueError, LookupError, TypeError):
        return []
    listed = (path for path in folder.iterdir() if path.name in hashes and path.is_file())
    return [path for path in listed if _hash(path) == hashes[path.name]]


def _resource(path: Path, table: Any, file_format: str) -> dict[str, Any]:
    units = column_units(table)
    fields = [
        {"name": name, "type": _field_type(table[name], file_format)}
        | ({"unit": units[name]} if name in units else {})
        for name in table.column_names
    ]
    described = {"name": path.stem, "path": path.name, "format": file_format}
    # No `bytes`: frictionless cannot count those of Parquet, and would call the count wrong.
    checks = {"hash": _hash(path), "schema": {"fields": fields}}
    return described | _FILE_PROPERTIES[file_format] | checks


def _field_type(column: Any, file_format: str) -> str:
    if pa.types.is_floating(column.type):
        return "number"
    if pa.types.is_integer(column.type):
        # Frictionless reads Parquet through pandas, which makes floats of integers with gaps.
        return "number" if file_format == "parquet" and column.null_count else "integer"
    return "boolean" if pa.types.is_boolean(column.type) else "string"


def _hash(path: Path) -> str:
    with path.open("rb") as stream:
        return f"sha256:{hashlib.file_digest(stream, 'sha256').hexdigest()}"
