"""`POST /v1/lookup`: many lookups, from JSON or from a file such as `lookup --input` takes."""

import io
import re
from collections.abc import AsyncGenerator, Iterator
from dataclasses import dataclass
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from loaders.files.limits import MIB, TooLargeError, check_cells
from refdata import InputError, Lookup
from refdata.friction.choose import read_conditions
from refdata.store import snapshot
from toolkit.batch.answering import answer_chunk
from toolkit.batch.chunks import open_chunks
from toolkit.batch.columns import VOCABULARY, Plan
from toolkit.batch.writing import Writer
from toolkit.serialise import with_cell_ids, write_csv
from toolkit.service.bodies import FILE_BODY, chunks_within, read_file
from toolkit.service.json_rows import ANSWER_FIELDS, answer_row, read_rows
from toolkit.service.queries import BatchQuery, Conditions, LookupQuery
from toolkit.service.routing import Route, json_response

MAX_BATCH_ROWS = 10_000
MAX_BATCH_BYTES = 4 * MIB

_LINES_BESIDE_ROWS = 200  # titles and the header
_JSON_START = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:\{|\[\s*(?:[\[\]{\"]|\Z))")
_BETWEEN_OBJECTS = re.compile(rb"\}\s*(?:,\s*)?\{")
_FILLED_LINE = re.compile(rb"[^\s,;][^\n]*")


@dataclass(frozen=True)
class Unanswered:
    """A row with no answer. The other fields of a lookup are null or empty."""

    error: str


async def lookup_batch(query: BatchQuery, request: Request) -> Response:
    """Many lookups, answered in their order: at most 10,000 rows and 4 MiB.

    The body is a JSON list of objects, such a list under one key, JSON Lines, or a CSV or XLSX
    file. Your own fields come back. Each answer has `error` too: null, or the reason for a row
    that cannot be answered. Such a row does not stop the others.
    """
    read_conditions(**query.model_dump(include=set(Conditions.model_fields)))
    body, name = await read_file(request, _counted(chunks_within(request, MAX_BATCH_BYTES)))
    is_json = "json" in request.headers.get("content-type", "") or bool(_JSON_START.match(body))
    file_name = None if is_json else name or "The body"
    try:
        return await run_in_threadpool(_answer, query, body, file_name)
    except RecursionError:
        raise InputError("The body's JSON is nested too deeply.") from None


async def _counted(chunks: AsyncGenerator[bytes, None]) -> AsyncGenerator[bytes, None]:
    """Refuses what plainly has too many rows while it is still arriving."""
    head, objects, lines = b"", 0, 0
    async for chunk in chunks:
        head += chunk[: 256 - len(head)]
        objects += len(_BETWEEN_OBJECTS.findall(chunk))
        lines += len(_FILLED_LINE.findall(chunk, 0, max(chunk.rfind(b"\n"), 0)))
        if _JSON_START.match(head):
            _check_rows(objects)
        elif not head.startswith((b"PK", b"--")):  # a workbook or a form, whose lines are no rows
            _check_rows(lines - _LINES_BESIDE_ROWS)
        yield chunk


def _check_rows(count: int) -> None:
    if count > MAX_BATCH_ROWS:
        raise TooLargeError(f"The batch is over the limit of {MAX_BATCH_ROWS:,} rows. Split it.")


@snapshot()
def _answer(query: BatchQuery, body: bytes, file_name: str | None) -> Response:
    defaults = query.model_dump(exclude={"format"}, exclude_none=True)
    if file_name:
        answers = list(_file_answers(body, file_name, defaults))
    else:
        rows = read_rows(body)
        _check_rows(len(rows))
        answers = [answer_row(row, defaults) for row in rows]
    return json_response(answers) if query.format == "json" else _csv_response(answers)


def _file_answers(body: bytes, name: str, defaults: dict[str, Any]) -> Iterator[dict[str, Any]]:
    header, sample, chunks = open_chunks(io.BytesIO(body), name, VOCABULARY)
    plan = Plan(header, sample, defaults, name)
    writer, count = Writer(plan), 0
    for chunk in chunks:
        count += len(chunk.lines)
        _check_rows(count)
        yield from writer.objects(answer_chunk(plan, chunk))


def _csv_response(answers: list[dict[str, Any]]) -> Response:
    own = dict.fromkeys(name for answer in answers for name in answer if name not in ANSWER_FIELDS)
    check_cells(len(own) * len(answers), "The answer")
    columns, text = [*own, *ANSWER_FIELDS], io.StringIO()
    flat = map(with_cell_ids, answers)
    write_csv(text, columns, (list(map(row.get, columns)) for row in flat))
    return Response(text.getvalue().encode(errors="replace"), media_type="text/csv")


_ROW = LookupQuery.model_json_schema() | {"required": [], "additionalProperties": True}
_BODY = FILE_BODY | {
    "application/json": {
        "schema": {"type": "array", "items": _ROW, "maxItems": MAX_BATCH_ROWS},
        "example": [
            {"tag": "riser 1", "series": "gost3262", "size": "20", "flow": "500 kg/h"},
            {"series": "copper", "size": "15x1", "load": "5 kW", "delta_t": "20", "temp": "70"},
        ],
    },
    "text/csv": {
        "schema": {"type": "string"},
        "example": "tag,series,size,flow [kg/h]\nriser 1,gost3262,20,500\n",
    },
}

ROUTE = Route("/v1/lookup", lookup_batch, list[Lookup | Unanswered], ("text/csv",), body=_BODY)
