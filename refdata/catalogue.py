"""Which series, pipes and tables there are, ours and the user's, found by the names people use."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from refdata.bundle import Bundle, PipeInfo, SeriesInfo, TableInfo
from refdata.errors import InputError, UnknownNameError, quoted, unknown_name
from refdata.paths import PACKAGED_DATA
from refdata.results import SourceCell
from refdata.sizes import NOMINAL_BY_INCH, Size, parse_size
from refdata.store import import_of, imported_bundles

_SEPARATORS = re.compile(r"[\s_-]+")


@cache
def packaged() -> Bundle:
    return Bundle(PACKAGED_DATA)


def bundles() -> Iterator[Bundle]:
    """Ours first, and the store only if the caller goes on: most lookups never touch it."""
    yield packaged()
    yield from imported_bundles()


def data_version() -> str:
    """Changes whenever a value does, in our tables or the user's."""
    versions = [bundle.data_version for bundle in bundles()]
    if len(versions) == 1:
        return versions[0]
    from hashlib import sha256

    return sha256(" ".join(versions).encode()).hexdigest()[: len(versions[0])]


def all_series() -> list[SeriesInfo]:
    return [series for bundle in bundles() for series in bundle.series.values()]


def all_tables() -> list[TableInfo]:
    return [table for bundle in bundles() for table in bundle.tables.values()]


def name_key(name: object) -> str:
    """What is left of a name without case, spaces and hyphens: `ГОСТ 3262` is `гост3262`."""
    return _SEPARATORS.sub("", str(name)).casefold()


def find_series(name: str) -> tuple[Bundle, SeriesInfo]:
    key = name_key(name)
    for bundle in bundles():
        if series := _series_by_key(bundle).get(key):
            return bundle, series
    known = [alias for series in all_series() for alias in (series.name, *series.aliases)]
    raise unknown_name("series", name, filter(str.isascii, known))


@lru_cache(maxsize=256)
def _series_by_key(bundle: Bundle) -> dict[str, SeriesInfo]:
    return {
        name_key(name): series
        for series in bundle.series.values()
        for name in (series.name, *series.aliases)
    }


def pipes(series: str | None = None) -> list[PipeInfo]:
    """The pipes of a series from the smallest up, or of every series."""
    if series is None:
        return [pipe for each in bundles() for name in each.series for pipe in each.pipes(name)]
    bundle, found = find_series(series)
    return bundle.pipes(found.name)


def pick_size(candidates: list[PipeInfo], size: object) -> PipeInfo:
    """The one pipe of a series that goes by this size."""
    text = f"{size:g}" if isinstance(size, float) else str(size)
    wanted = parse_size(text)
    matches = [pipe for pipe in candidates if pipe.size.casefold() == text.strip().casefold()]
    if not matches and wanted:
        for fits in (_is_named, _is_also_called):
            matches = matches or [pipe for pipe in candidates if fits(pipe, wanted)]
    series = candidates[0].series
    if len(matches) > 1:
        names = " or ".join(pipe.size for pipe in matches)
        raise InputError(f"Size {quoted(text)} fits several pipes of {series}: give {names}.")
    if not matches:
        names = ", ".join(pipe.size for pipe in candidates)
        raise UnknownNameError(f"{series} has no size {quoted(text)}. Its sizes: {names}.")
    return matches[0]


def _is_named(pipe: PipeInfo, wanted: Size) -> bool:
    own = parse_size(pipe.size)
    if own is None or own.diameter != wanted.diameter:
        return False
    if wanted.form == "nominal":
        return own.form == "bare"
    return wanted.form == "bare" or own == wanted


def _is_also_called(pipe: PipeInfo, wanted: Size) -> bool:
    """By outer diameter and wall; or, as steel pipe is, in inches for a DN and the reverse."""
    own = parse_size(pipe.size)
    if own is None:
        return False
    if wanted.form == "outer":
        return (pipe.outer_mm, pipe.wall_mm) == (wanted.diameter, wanted.wall)
    if wanted.form == "inch":
        return own.form == "bare" and NOMINAL_BY_INCH.get(wanted.diameter) == own.diameter
    is_by_dn = (own.form, wanted.form) == ("inch", "nominal")
    return is_by_dn and NOMINAL_BY_INCH.get(own.diameter) == wanted.diameter


def tables_named(name: str) -> list[TableInfo]:
    """The table with this id or number (`П3.1`, `p3.1`, `10-1`), or those of a series or import."""
    key = table_key(name)
    for bundle in bundles():
        if name in bundle.tables:
            return [bundle.tables[name]]
        tables = bundle.tables.values()
        found = [table for table in tables if key in map(table_key, table_names(table, bundle))]
        if key and found:
            return found
        if series := _series_by_key(bundle).get(name_key(name)):
            return [table for table in tables if series.name in table.series]
        if bundle is not packaged() and name_key(import_of(bundle)) == name_key(name):
            return list(tables)
    raise unknown_name("table", name, [table.id for table in all_tables()])


def table_info(name: str) -> TableInfo:
    """As `tables_named`, for one table. Of a series' tables it takes the one that lookups do."""
    tables = tables_named(name)
    if len({table.series for table in tables}) > 1 or (len(tables) > 1 and not tables[0].series):
        names = " or ".join(table.id for table in tables)
        raise InputError(f"{quoted(name)} fits several tables: give {names}.")
    return default_table(tables)


def default_table(tables: list[TableInfo]) -> TableInfo:
    """Heating is the common case, so of several temperatures the nearest to 80 °C."""
    return min(tables, key=lambda table: abs((table.temperature_c or 0) - 80))


def table_names(table: TableInfo, bundle: Bundle) -> tuple[str, ...]:
    """An import goes by its id alone: its number or its file's name could be another's."""
    stem = table.file.rpartition("/")[2].removesuffix(".txt")
    return (table.id, table.number, stem) if bundle is packaged() else (table.id,)


def table_key(name: str) -> str:
    return re.sub(r"[\s_.-]+", "-", re.sub(r"^[пp][\s.]*(?=\d)", "p", name.strip().casefold()))


@cache
def rows(kind: str, *, as_printed: bool = False) -> list[dict[str, Any]]:
    """The rows of one of our small tidy tables, each with its `cells`. Do not change them."""
    index = packaged().rows(kind)
    cells = {cell["id"]: SourceCell(**cell) for cell in index["cells"]}
    return [
        row | {"cells": tuple(cells[name] for name in row["cells"].split("; ") if name)}
        for row in index["as_printed" if as_printed else "corrected"] or index["corrected"]
    ]
