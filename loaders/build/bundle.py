"""Writes a bundle, whose files `refdata.bundle` describes. The same input gives the same bundle."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from loaders.build.parquet import write_parquet
from loaders.build.prepared import PreparedTable
from loaders.build.series import Series
from loaders.build.tidy import Row, cell_rows, errata_rows, layout_rows, record_rows, table_row
from loaders.cells import Cell
from refdata.bundle import FORMAT_VERSION, PipeInfo, SeriesInfo

# Too long for the JSON index, and no lookup reads them from it.
_PARQUET_ONLY = ("friction", "local_loss")


def write_bundle(
    folder: Path,
    tables: Sequence[PreparedTable],
    series: Sequence[Series] = (),
    doubts: Mapping[Cell, str] | None = None,
    table_doubts: Sequence[str] = (),
) -> None:
    """Fill an empty folder. Lookups will repeat the doubts: errors that were left uncorrected."""
    corrected, printed = (record_rows(tables, as_printed=choice) for choice in (False, True))
    pipes = _pipes(tables)
    series_infos = _series(tables, series)
    cells = [row for table in tables for row in cell_rows(table)]
    tidy: dict[str, list[Row]] = {
        "tables": [table_row(table) for table in tables],
        "series": [_flat(info) for info in series_infos],
        "pipes": [_flat(pipe) for pipe in pipes],
        **corrected,
        "cells": cells,
        "errata": [row for table in tables for row in errata_rows(table)],
        "layout": [row for table in tables for row in layout_rows(table)],
    }
    tidy = {kind: rows for kind, rows in tidy.items() if rows}
    data_version = hashlib.sha256(_json(tidy).encode()).hexdigest()[:16]
    for kind, rows in tidy.items():
        write_parquet(folder / f"{kind}.parquet", rows, data_version)
    for kind, rows in printed.items():
        differs = rows != corrected[kind]
        if differs:
            write_parquet(folder / "as_printed" / f"{kind}.parquet", rows, data_version)
        if kind not in _PARQUET_ONLY:
            index = _row_index(corrected[kind], rows if differs else None, cells)
            _write(folder / "index" / "rows" / f"{kind}.json", _json(index))
    with_curves = [table for table in tables if table.pipes and not table.manifest.computed]
    for table in with_curves:
        lines = map(_json, table.curves(doubts or {}, table_doubts))
        _write(folder / "index" / "curves" / f"{table.info.id}.jsonl", "\n".join(lines))
    catalogue = {
        "format_version": FORMAT_VERSION,
        "data_version": data_version,
        "kinds": list(tidy),
        "tables": [asdict(table.info) for table in tables],
        "series": list(map(asdict, series_infos)),
        "pipes": list(map(asdict, pipes)),
        "curves": {table.info.id: list(table.conduits) for table in with_curves},
    }
    _write(folder / "index" / "catalogue.json", _json(catalogue))


def _pipes(tables: Sequence[PreparedTable]) -> list[PipeInfo]:
    """Each pipe once, with the dimensions of the first table that has it."""
    specs = {(p.series, p.size): p for table in reversed(tables) for p in table.pipes}
    names = list(dict.fromkeys(name for table in tables for name in table.info.series))
    ordered = sorted(
        specs.items(),
        key=lambda item: (names.index(item[1].series), item[1].outer_mm or 0, item[1].bore_mm),
    )
    ids = {key: tuple(table.info.id for table in tables if key in table.conduits) for key in specs}
    return [
        PipeInfo(**asdict(spec), basis=_basis(tables, ids[key]), tables=ids[key])
        for key, spec in ordered
    ]


def _series(tables: Sequence[PreparedTable], described: Sequence[Series]) -> list[SeriesInfo]:
    known = {series.name: series for series in described}
    for table in tables:
        for name in table.info.series:
            known.setdefault(name, Series(name, table.info.title, table.info.title_ru))
    return [
        SeriesInfo(
            name,
            series.title,
            series.title_ru,
            series.standard,
            tuple(series.aliases),
            series.roughness_mm,
            _basis(tables, [table.info.id for table in tables if name in table.info.series]),
            series.note,
        )
        for name, series in known.items()
    ]


def _basis(tables: Sequence[PreparedTable], ids: Sequence[str]) -> str:
    is_printed = any(table.info.id in ids and not table.manifest.computed for table in tables)
    return "printed" if is_printed else "computed"


def _flat(info: PipeInfo | SeriesInfo) -> Row:
    return {k: "; ".join(v) if isinstance(v, tuple) else v for k, v in asdict(info).items()}


def _row_index(corrected: list[Row], printed: list[Row] | None, cells: list[Row]) -> Row:
    used = {name for row in corrected for name in row["cells"].split("; ")}
    kept = ("file", "line", "quantity", "printed", "value", "corrected", "unit")
    sources = [
        {"id": cell["cell_id"]} | {name: cell[name] for name in kept}
        for cell in cells
        if cell["cell_id"] in used
    ]
    return {"corrected": corrected, "as_printed": printed, "cells": sources}


def _json(document: Any) -> str:
    return json.dumps(document, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())
