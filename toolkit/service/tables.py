"""The routes that list what there is, and give a table's rows or its printed layout."""

from dataclasses import asdict, dataclass
from typing import Any
from urllib.parse import quote

import pyarrow as pa
import pyarrow.compute as pc
from fastapi import Response

from refdata import InputError, PipeInfo, TableInfo, catalogue
from refdata.bundle import SeriesInfo
from refdata.frames import arrow_table, column_units
from refdata.layout import Layout, read_layout
from refdata.sizes import parse_size
from toolkit.export.flat import csv_bytes, parquet_bytes
from toolkit.service.queries import PipesQuery, Query, RowsQuery, ShowQuery, TablesQuery
from toolkit.service.routing import Route, json_response

_JSON_PAGE_ROWS = 1000
_FILES = {
    "csv": (csv_bytes, "text/csv"),
    "parquet": (parquet_bytes, "application/vnd.apache.parquet"),
}


@dataclass(frozen=True)
class Page:
    """Some rows of a table. `total` counts all that pass the filters."""

    total: int
    offset: int
    limit: int
    data_version: str
    units: dict[str, str]
    rows: list[dict[str, Any]]


def list_series(query: Query) -> object:
    """The series of pipe, printed, computed and imported."""
    return [asdict(series) for series in catalogue.all_series()]


def list_pipes(query: PipesQuery) -> object:
    """The pipes of a series, or of all, with their dimensions."""
    return [asdict(pipe) for pipe in catalogue.pipes(query.series)]


def list_tables(query: TablesQuery) -> object:
    """The source tables, with each one's source, conditions and count of errata."""
    series = query.series and catalogue.find_series(query.series)[1].name
    return [
        asdict(table)
        for table in catalogue.all_tables()
        if (not series or series in table.series) and query.basis in (None, table.basis)
    ]


def show_table(query: ShowQuery) -> Response:
    """A table as its handbook laid it out, with each correction and its evidence."""
    layout = read_layout(query.table)
    rows = [[vars(field) for field in row] for row in layout.rows]
    return json_response(vars(layout) | {"info": asdict(layout.info), "rows": rows})


def table_rows(query: RowsQuery) -> Response:
    """A table's rows, filtered and paged, as JSON, CSV or Parquet."""
    rows = arrow_table(query.name, as_printed=query.as_printed)
    for column, values in _filters(query).items():
        if column not in rows.column_names:
            raise InputError(f"{query.name} has no column {column} to filter by.")
        texts = rows[column].cast(pa.string())
        # A table's own row may name several series.
        held = filter(None, texts.unique().to_pylist())
        wanted = [text for text in held if {text, *text.split("; ")}.intersection(values)]
        rows = rows.filter(pc.is_in(texts, pa.array(wanted, pa.string())))
    version = catalogue.data_version()
    if query.format == "json":
        limit = query.limit or _JSON_PAGE_ROWS
        shown = rows.slice(query.offset, limit).to_pylist()
        page = Page(rows.num_rows, query.offset, limit, version, column_units(rows), shown)
        return json_response(vars(page))
    write, media_type = _FILES[query.format]
    rows = rows.replace_schema_metadata(rows.schema.metadata | {b"data_version": version})
    file_name = quote(f"{query.name}.{query.format}", safe="")
    return Response(
        write(rows.slice(min(query.offset, rows.num_rows), query.limit)),
        media_type=media_type,
        headers={"content-disposition": f"attachment; filename*=UTF-8''{file_name}"},
    )


def _filters(query: RowsQuery) -> dict[str, list[str]]:
    """The values that each column may have, from names as people write them."""
    filters = {}
    if query.series:
        filters["series"] = [catalogue.find_series(query.series)[1].name]
    if query.table:
        filters["table_id"] = [table.id for table in catalogue.tables_named(query.table)]
    if query.size and query.series:
        filters["size"] = [catalogue.pick_size(catalogue.pipes(query.series), query.size).size]
    elif query.size:
        size = parse_size(query.size)
        filters["size"] = [query.size, size.name] if size else [query.size]
    return filters


ROUTES = [
    Route("/v1/series", list_series, list[SeriesInfo]),
    Route("/v1/pipes", list_pipes, list[PipeInfo]),
    Route("/v1/tables", list_tables, list[TableInfo]),
    Route("/v1/tables/{name}", table_rows, Page, tuple(media for _, media in _FILES.values())),
    Route("/v1/show", show_table, Layout),
]
