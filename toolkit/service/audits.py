"""The audit's routes. Audits take turns in a process of their own, so that lookups go on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import anyio
import anyio.to_process
from fastapi import HTTPException, Request, Response

from loaders.files.limits import TooLargeError
from refdata import catalogue
from toolkit.service.audit_worker import audit_of_stored, audit_of_upload
from toolkit.service.bodies import FILE_BODY, MAX_UPLOAD_BYTES, chunks_within, read_file
from toolkit.service.queries import AuditQuery, UploadQuery
from toolkit.service.routing import Route

MAX_PENDING_AUDITS = 8
MAX_AUDIT_SECONDS = 300
MAX_UPLOAD_SECONDS = 120

_MEDIA_TYPES = {"json": "application/json", "html": "text/html"}
_DOCUMENT = dict[str, list[dict[str, Any]]]
_UPLOAD = FILE_BODY | {
    "text/csv": {
        "schema": {"type": "string"},
        "example": "flow [l/h],loss [Pa/m]\n100,9.8\n200,33\n300,67\n400,1110\n500,164\n600,225\n",
    },
}


class _Auditor:
    def __init__(self) -> None:
        self._pending = 0
        self._turn = anyio.Lock()

    async def audit(self, query: AuditQuery) -> Response:
        """The audit's findings in one stored table, or in all of them."""
        if query.table:
            catalogue.tables_named(query.table)  # an unknown name need not wait its turn
        with self._place_in_queue():
            return await self._run(query.format, audit_of_stored, query.table)

    async def audit_upload(self, query: UploadQuery, request: Request) -> Response:
        """Audit your own friction table, of at most 16 MiB. Nothing is stored.

        The body is the file: CSV, TSV, XLSX, Markdown or text from a PDF. The parameters supply
        what it does not state.
        """
        with self._place_in_queue():
            try:
                with anyio.fail_after(MAX_UPLOAD_SECONDS):
                    chunks = chunks_within(request, MAX_UPLOAD_BYTES)
                    content, file_name = await read_file(request, chunks)
            except TimeoutError:
                raise HTTPException(408, f"The upload took over {MAX_UPLOAD_SECONDS} s.") from None
            name = query.name or file_name or "upload"
            options = query.model_dump(exclude={"name", "format"})
            return await self._run(query.format, audit_of_upload, content, name, options)

    @contextmanager
    def _place_in_queue(self) -> Iterator[None]:
        """Each waiting upload is held in memory, so only a few may wait."""
        if self._pending >= MAX_PENDING_AUDITS:
            message = f"{MAX_PENDING_AUDITS} audits are under way. Try again shortly."
            raise HTTPException(429, message, {"retry-after": "5"})
        self._pending += 1
        try:
            yield
        finally:
            self._pending -= 1

    async def _run(self, answer_format: str, job: Callable[..., bytes], *given: object) -> Response:
        async with self._turn:
            try:
                with anyio.fail_after(MAX_AUDIT_SECONDS):
                    work = partial(job, *given, answer_format)
                    content = await anyio.to_process.run_sync(work, cancellable=True)
            except TimeoutError:
                raise TooLargeError(
                    f"The audit is over the limit of {MAX_AUDIT_SECONDS} s. "
                    "Run `refdata audit` on the file instead."
                ) from None
            except anyio.BrokenWorkerProcess:
                raise HTTPException(503, "The audit's process was stopped. Try again.") from None
        return Response(content, media_type=_MEDIA_TYPES[answer_format])


def routes() -> list[Route]:
    auditor = _Auditor()
    return [
        Route("/v1/audit", auditor.audit, _DOCUMENT, ("text/html",)),
        Route("/v1/audit", auditor.audit_upload, _DOCUMENT, ("text/html",), body=_UPLOAD),
    ]
