"""A folder of built data: Parquet, the format of record, and a JSON index for quick lookups.

The package ships one bundle, and each table that a user imports is another.

    NAME.parquet             a tidy table, errata applied
    as_printed/NAME.parquet  the same without errata, where that differs
    index/catalogue.json     versions, tables, series and pipes
    index/curves/ID.jsonl    a line for each pipe of a printed friction table
    index/rows/NAME.json     the small tidy tables again, so that lookups need no pyarrow
"""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from refdata.errors import StoreError

FORMAT_VERSION = 1


@dataclass(frozen=True)
class TableInfo:
    id: str
    number: str
    title: str
    title_ru: str
    kind: str
    basis: str  # printed or computed
    series: tuple[str, ...]
    temperature_c: float | None
    density_kg_m3: float | None
    viscosity_mm2_s: float | None
    roughness_mm: float | None
    roughness_class: str | None
    formula: str | None
    cells: int
    errata: int
    source: str
    file: str
    sha256: str
    note: str


@dataclass(frozen=True)
class PipeInfo:
    series: str
    size: str
    bore_mm: float
    outer_mm: float | None
    wall_mm: float | None
    basis: str  # printed if any of its tables is
    tables: tuple[str, ...]


@dataclass(frozen=True)
class SeriesInfo:
    name: str
    title: str
    title_ru: str
    standard: str
    aliases: tuple[str, ...]
    roughness_mm: float | None  # for the formulas that need one, where the table states none
    basis: str  # printed if any of its tables is
    note: str


class Bundle:
    """A bundle's files never change once it is in place, so whatever is read may be kept."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        index = self._json("index/catalogue.json")
        check_format_version(index["format_version"], folder)
        self._index = index
        self._curves: dict[tuple[str, int], dict[str, Any]] = {}
        self.data_version: str = index["data_version"]
        self.kinds: list[str] = index["kinds"]
        self.series = {row["name"]: _info(SeriesInfo, row) for row in index["series"]}

    @cached_property
    def tables(self) -> dict[str, TableInfo]:
        return {row["id"]: _info(TableInfo, row) for row in self._index["tables"]}

    def pipes(self, series: str) -> list[PipeInfo]:
        return [_info(PipeInfo, row) for row in self._index["pipes"] if row["series"] == series]

    def curve(self, table: str, pipe: PipeInfo) -> dict[str, Any]:
        place = self._index["curves"][table].index([pipe.series, pipe.size])
        if (table, place) not in self._curves:
            self._curves[table, place] = self._json(f"index/curves/{table}.jsonl", line=place)
        return self._curves[table, place]

    def rows(self, kind: str) -> dict[str, Any]:
        rows: dict[str, Any] = self._json(f"index/rows/{kind}.json")
        return rows

    def parquet(self, kind: str, *, as_printed: bool = False) -> Path:
        printed = self.folder / "as_printed" / f"{kind}.parquet"
        return printed if as_printed and printed.exists() else self.folder / f"{kind}.parquet"

    def arrow(self, kind: str, *, as_printed: bool = False) -> Any:
        import pyarrow as pa
        import pyarrow.parquet as pq

        path = self.parquet(kind, as_printed=as_printed)
        try:
            return pq.ParquetFile(path).read()
        except (pa.ArrowException, OSError):
            raise StoreError(
                f"{path} is damaged or lost. Run `refdata build` to mend it."
            ) from None

    def _json(self, name: str, line: int | None = None) -> Any:
        try:
            content = (self.folder / name).read_bytes()
            return json.loads(content if line is None else content.split(b"\n")[line])
        except (OSError, ValueError, IndexError) as error:
            raise StoreError(
                f"{self.folder / name} cannot be read ({error}). Run `refdata build` to mend it."
            ) from None


def check_format_version(version: object, place: Path) -> None:
    if not isinstance(version, int) or version > FORMAT_VERSION:
        raise StoreError(
            f"{place} has format version {version}, and this refdata reads up to "
            f"{FORMAT_VERSION}. Upgrade refdata; nothing was changed."
        )


def _info(shape: Any, row: dict[str, Any]) -> Any:
    return shape(**{key: tuple(item) if type(item) is list else item for key, item in row.items()})
