"""The routes that answer a question: lookups, sizing, ζ and the diagram."""

import json
from dataclasses import fields
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

import refdata
from loaders.files.limits import MIB, TooLargeError
from refdata import InputError, Lookup, fittings
from refdata.design.sizing import Sizing
from refdata.errors import quoted
from refdata.store import snapshot
from toolkit.charts.diagram import series_diagram
from toolkit.charts.svg import plot_svg
from toolkit.service.bodies import chunks_within
from toolkit.service.queries import (
    Conditions,
    FittingsQuery,
    LookupQuery,
    PlotQuery,
    Query,
    SizeQuery,
    ZetaQuery,
    read_query,
)
from toolkit.service.routing import Refusal, Route, json_response

MAX_BATCH_ROWS = 10_000
MAX_BATCH_BYTES = 4 * MIB

_NO_ANSWER = dict.fromkeys(field.name for field in fields(Lookup))
_BATCH_EXAMPLE = [
    {"series": "gost3262", "size": "20", "flow": "500 kg/h"},
    {"series": "copper", "size": "15x1", "load": "5 kW", "delta_t": "20", "temp": "70"},
]


def lookup(query: LookupQuery) -> object:
    """Friction loss, flow and velocity in a pipe, with the cells that they rest on.

    Give one of flow, loss, velocity, or load with delta_t. `method=all` gives a list: the table's
    answer, then each formula's with its `deviation_percent`.
    """
    if query.method and query.method.lower() == "all":
        return refdata.compare_methods(**query.model_dump(exclude={"method"}))
    return refdata.lookup(**vars(query)).to_dict()


async def lookup_batch(query: Query, request: Request) -> Response:
    """Many lookups, answered in their order.

    Each answer has `error` too: null, or the reason for a row that cannot be answered. Such a row
    does not stop the others.
    """
    chunks, objects = [], 0
    async for chunk in chunks_within(request, MAX_BATCH_BYTES):
        chunks.append(chunk)
        objects += chunk.count(b"{")
        _check_rows(objects)
    return await run_in_threadpool(_answer_batch, b"".join(chunks))


def _check_rows(count: int) -> None:
    if count > MAX_BATCH_ROWS:
        raise TooLargeError(f"The batch is over the limit of {MAX_BATCH_ROWS:,} rows. Split it.")


def _answer_batch(body: bytes) -> Response:
    try:
        rows = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The body is not JSON: {error}.") from None
    if not isinstance(rows, list):
        raise InputError("The body must be a JSON list, with an object for each lookup.")
    _check_rows(len(rows))
    with snapshot():
        return json_response([_answer_row(row) for row in rows])


def _answer_row(row: object) -> dict[str, Any]:
    try:
        if not isinstance(row, dict):
            raise InputError(f"A row must be an object, not {quoted(row)}.")
        return refdata.lookup(**vars(read_query(LookupQuery, row))).to_dict() | {"error": None}
    except InputError as error:
        return _NO_ANSWER | {"error": str(error)}


def size(query: SizeQuery) -> object:
    """The smallest pipe of a series for a flow or a load, under limits of loss and velocity."""
    return refdata.size(**vars(query)).to_dict()


def zeta(query: ZetaQuery) -> object:
    """A fitting's loss coefficient ζ, with what the other tables give."""
    return fittings.zeta(**vars(query)).to_dict()


def search_fittings(query: FittingsQuery) -> object:
    """The fittings that have all these words; without words, all of them."""
    return fittings.search_fittings(query.words)


def plot(query: PlotQuery) -> Response:
    """A series' diagram as SVG: loss against flow, by size, with lines of equal velocity."""
    conditions = {name: getattr(query, name) for name in Conditions.model_fields}
    marked = None
    if query.size or query.flow:
        if not (query.size and query.flow):
            raise InputError("A point's size and flow go together.")
        marked = refdata.lookup(query.series, query.size, flow=query.flow, **conditions)
    diagram = series_diagram(query.series, conditions, language=query.language, marked=marked)
    height = max(round(0.68 * query.width), 360)
    return Response(plot_svg(diagram, query.width, height), media_type="image/svg+xml")


_BATCH = {"type": "array", "items": LookupQuery.model_json_schema(), "maxItems": MAX_BATCH_ROWS}

ROUTES = [
    Route("/v1/lookup", lookup, Lookup | list[Lookup], is_instant=True),
    Route(
        "/v1/lookup",
        lookup_batch,
        list[Lookup | Refusal],
        body={"application/json": {"schema": _BATCH, "example": _BATCH_EXAMPLE}},
    ),
    Route("/v1/size", size, Sizing),
    Route("/v1/zeta", zeta, fittings.Zeta),
    Route("/v1/fittings", search_fittings, list[dict[str, Any]]),
    Route("/v1/plot", plot, other_types=("image/svg+xml",)),
]
