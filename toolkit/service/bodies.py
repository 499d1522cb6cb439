"""Reading a request's body within a limit, in memory alone."""

from collections.abc import AsyncGenerator

from fastapi import Request
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from loaders.files.limits import MIB, TooLargeError
from refdata.errors import InputError

MAX_UPLOAD_BYTES = 16 * MIB

_LONGEST_NAME = 200
_FILE = {"type": "string", "format": "binary"}
# In OpenAPI's terms, what `read_file` takes.
FILE_BODY = {
    "application/octet-stream": {"schema": _FILE},
    "multipart/form-data": {
        "schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
    },
}


async def chunks_within(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    """The body as it arrives. One that declares too great a length is not read at all."""
    refusal = TooLargeError(f"The body is over the limit of {limit // MIB} MiB. Split it.")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limit:
        raise refusal
    length = 0
    async for chunk in request.stream():
        length += len(chunk)
        if length > limit:
            raise refusal
        yield chunk


async def read_file(
    request: Request, chunks: AsyncGenerator[bytes, None]
) -> tuple[bytes, str | None]:
    """A file and its name, from a form; or the bare body, which has no name."""
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return b"".join([chunk async for chunk in chunks]), None
    parser = MultiPartParser(request.headers, chunks, max_files=8, max_fields=32)
    # Or it would pass through a temporary file. Starlette renamed the setting in 0.46.
    vars(parser).update(spool_max_size=MAX_UPLOAD_BYTES, max_file_size=MAX_UPLOAD_BYTES)
    try:
        form = await parser.parse()
    except TooLargeError:
        raise
    except (MultiPartException, ValueError, LookupError):
        raise InputError("The body is not the multipart form that its Content-Type says.") from None
    try:
        parts = [part for _, part in form.multi_items()]
        if len(parts) != 1 or not isinstance(upload := parts[0], UploadFile):
            raise InputError("A form must hold one file and no more. Options go in the query.")
        return await upload.read(), upload.filename and upload.filename[-_LONGEST_NAME:]
    finally:
        await form.close()
