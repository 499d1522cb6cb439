"""`POST /v1/circuit`: the worksheet of a ring, from a file such as `refdata circuit` takes."""

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from loaders.files.limits import MIB, TooLargeError
from refdata import Circuit
from refdata.store import snapshot
from toolkit.service.bodies import FILE_BODY, chunks_within, read_file
from toolkit.service.queries import CircuitQuery, FileQuery
from toolkit.service.routing import Route, json_response
from toolkit.worksheet.reading import read_ring
from toolkit.worksheet.report import Report

MAX_SECTIONS = 500
MAX_RING_BYTES = MIB


async def circuit(query: CircuitQuery, request: Request) -> Response:
    """The losses round a heating ring, and its reserve: at most 500 sections and 1 MiB.

    The body is a CSV or XLSX file with a row for each section. Where it holds results already, the
    answer's `disagreements` lists those that differ from ours.
    """
    content, name = await read_file(request, chunks_within(request, MAX_RING_BYTES))
    return await run_in_threadpool(_answer, query, content, name or "The body")


@snapshot()
def _answer(query: CircuitQuery, content: bytes, name: str) -> Response:
    of_file = set(FileQuery.model_fields)
    file = read_ring(content, name, **query.model_dump(include=of_file))
    if len(file.rows) > MAX_SECTIONS:
        raise TooLargeError(f"The ring is over the limit of {MAX_SECTIONS} sections.")
    ring = file.work_out(**query.model_dump(exclude=of_file))
    return json_response(Report.of(file, ring).to_dict())


_BODY = FILE_BODY | {
    "text/csv": {
        "schema": {"type": "string"},
        "example": "series,size,flow [kg/h],length [m],zeta\ngost3262-light,20,500,5,11.9\n",
    },
}

ROUTE = Route("/v1/circuit", circuit, Circuit, body=_BODY)
