"""The audits as the worker process runs them: bytes and options in, the answer's bytes out."""

from typing import TYPE_CHECKING

from refdata.errors import InputError
from toolkit.serialise import json_text

if TYPE_CHECKING:
    from toolkit.audit.selection import Audited

# The imports are within the functions because the server's own process needs only their names.


def audit_of_stored(table: str | None, answer_format: str) -> bytes:
    from toolkit.audit.selection import audit_stored

    return _written(audit_stored(table), answer_format)


def audit_of_upload(
    content: bytes, name: str, options: dict[str, str | None], answer_format: str
) -> bytes:
    from loaders.user_tables import read_user_table
    from loaders.user_tables.options import TableOptions
    from toolkit.audit.selection import audit_user_table

    try:
        table = read_user_table(content, name, TableOptions(**options).manifest())
    except InputError as error:
        raise _portable(error) from None
    return _written(audit_user_table(table), answer_format)


def _portable(error: InputError) -> InputError:
    """An error that carries more than its message would not unpickle in the server."""
    from loaders.files.limits import TooLargeError

    return (TooLargeError if isinstance(error, TooLargeError) else InputError)(str(error))


def _written(audited: "Audited", answer_format: str) -> bytes:
    from toolkit.audit.document import audit_document
    from toolkit.audit.html_report import render_report

    if answer_format == "json":
        return json_text(audit_document(audited)).encode(errors="backslashreplace")
    if not audited.audits:
        raise InputError("A computed table is no evidence, so there is no report to write.")
    return render_report(audited.audits, audited.errata).encode(errors="replace")
