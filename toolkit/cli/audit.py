"""`refdata audit`."""

import gc
import io
import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from refdata.errors import InputError, UnknownNameError, quoted
from toolkit.cli.output import emit_json, emit_rows, format_option, tell
from toolkit.cli.table_options import table_options

if TYPE_CHECKING:
    from loaders.manifest import Manifest
    from toolkit.audit.findings import TableAudit
    from toolkit.audit.selection import Audited

_OUT = click.Path(dir_okay=False, path_type=Path)
_FOUND_ERRORS = 1


@click.command("audit")
@click.argument("subject", metavar="[TABLE | FILE | -]", type=click.Path(), required=False)
@format_option
@click.option("--html", type=_OUT, metavar="OUT", help="Also write the report as one web page.")
@click.option(
    "--corrected",
    type=_OUT,
    metavar="OUT",
    help="Also write a corrected copy of FILE, and a list of the changes beside it.",
)
@click.option(
    "--write-manifest",
    type=_OUT,
    metavar="OUT",
    help="Only write a manifest for FILE, with comments for what it does not state.",
)
@table_options
def command(
    subject: str | None,
    output_format: str,
    html: Path | None,
    corrected: Path | None,
    write_manifest: Path | None,
    manifest: "Manifest | None",
) -> None:
    """Find the wrong cells of a table, by the physics.

    TABLE is an id or a number from `refdata tables`, or a series. FILE is your own friction table
    as CSV, TSV, XLSX, Markdown or text from a PDF; - is standard input. With neither, every
    printed table is audited. The exit status is 1 for an error that no erratum covers.

    \b
    Example:
      refdata audit П3.1
      refdata audit mine.xlsx --html report.html --corrected mine-corrected.xlsx
      refdata audit bare.csv --flow-unit l/h --loss-unit mmH2O/m
    """
    from loaders.files.limits import read_source

    if write_manifest and (html or corrected):
        raise click.UsageError("--write-manifest audits nothing: leave out --html and --corrected.")
    is_file = subject is not None and _is_file(subject, manifest or corrected or write_manifest)
    if subject is None and (manifest or corrected or write_manifest):
        raise click.UsageError("These options are about a file of your own: name it, or give -.")
    content, name = read_source(subject or "") if is_file else (None, subject)
    changes = corrected.with_name(f"{corrected.stem}.changes.csv") if corrected else None
    _check_outputs(subject if is_file else None, [html, corrected, changes, write_manifest])
    if corrected and content is not None:
        _check_form(corrected, content)
    if write_manifest and content is not None:
        _write_manifest(write_manifest, content, name or "", manifest)
        return
    audited = _audited(content, name, manifest)
    if html:
        _write_report(html, audited)
    if corrected and changes and content is not None:
        _write_corrected(corrected, changes, content, audited.audits[0])
    if _print(audited, output_format):
        raise click.exceptions.Exit(_FOUND_ERRORS)


def _is_file(subject: str, needs_file: object) -> bool:
    from refdata.catalogue import tables_named

    path = Path(subject)
    if subject == "-" or (path.exists() and not path.is_dir()):
        return True
    try:
        tables_named(subject)
    except UnknownNameError as error:
        if needs_file or path.is_dir() or len(path.parts) > 1 or path.suffix[1:].isalpha():
            return True  # and reading it will say what is wrong
        raise UnknownNameError(f"{error} No file has that name either.") from None
    if needs_file:
        raise click.UsageError(
            f"{quoted(subject)} is a stored table, and these options are about a file of your own. "
            "`refdata export` writes stored tables corrected."
        )
    return False


def _check_outputs(source: str | None, outputs: list[Path | None]) -> None:
    """Before any work: no output may be the input or another output, or lack its folder."""
    paths = [path for path in outputs if path]
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError("Two of the files to write have the same name.")
    given = None
    with suppress(OSError, ValueError):
        if source:
            given = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
    for path in paths:
        if given and path.exists() and os.path.samestat(given, path.stat()):
            raise InputError(f"{path} is the file being audited, which is never changed.")
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}.")


def _check_form(copy: Path, content: bytes) -> None:
    is_workbook = content.startswith(b"PK\x03\x04")
    if is_workbook != (copy.suffix.lower() in (".xlsx", ".xlsm")):
        own = "an XLSX workbook" if is_workbook else "text, not XLSX"
        raise InputError(f"{copy}: the copy has the form of the input, so name it as {own}.")


def _audited(content: bytes | None, name: str | None, manifest: "Manifest | None") -> "Audited":
    from loaders.user_tables import read_user_table
    from toolkit.cli.progress import progress_bar

    with progress_bar("Auditing") as progress:
        table = None if content is None else read_user_table(content, name or "", manifest)
        # Only now, so that a file that cannot be read is refused without waiting for scipy.
        from toolkit.audit.selection import audit_stored, audit_user_table

        gc.freeze()  # or Python searches a large table's cells for cycles again and again
        try:
            return audit_user_table(table, progress) if table else audit_stored(name, progress)
        finally:
            gc.unfreeze()


def _print(audited: "Audited", output_format: str) -> int:
    """Gives the number of errors that no erratum covers."""
    from toolkit.audit.document import FINDING_FIELDS, audit_document, open_errors
    from toolkit.cli.audit_text import print_audit

    document = audit_document(audited)
    if output_format == "json":
        emit_json(document)
    elif output_format == "csv":
        emit_rows(document["findings"], "csv", FINDING_FIELDS)
    else:
        print_audit(document)
    return open_errors(document)


def _write_manifest(path: Path, content: bytes, name: str, manifest: "Manifest | None") -> None:
    from loaders.user_tables.manifest_text import starter_manifest

    if path.exists():
        raise InputError(f"{path} exists, and may hold your own entries. Choose another name.")
    _write(path, starter_manifest(content, name, manifest).encode("utf-8", "replace"))
    tell(f"Wrote {path}. Fill it in, then audit with --manifest {path}")


def _write_report(path: Path, audited: "Audited") -> None:
    from toolkit.audit.html_report import render_report

    if not audited.audits:
        raise InputError("A computed table is no evidence, so there is no report to write.")
    _write(path, render_report(audited.audits, audited.errata).encode("utf-8", "replace"))
    tell(f"Wrote {path}.")


def _write_corrected(path: Path, changes: Path, content: bytes, audit: "TableAudit") -> None:
    from toolkit.audit.corrected_copy import Change, corrected_copy
    from toolkit.serialise import write_csv

    copy = corrected_copy(content, audit)
    listing = io.StringIO()
    write_csv(listing, Change._fields, copy.changes)
    _write(path, copy.content)
    _write(changes, listing.getvalue().encode("utf-8-sig"))
    left = f" Errors left for you to correct: {copy.left}." if copy.left else ""
    tell(f"Wrote {path}. Changes: {len(copy.changes)}, listed in {changes}.{left}")


def _write(path: Path, content: bytes) -> None:
    from toolkit.aside import move_into_place, scratch_folder

    if path.exists() and not path.is_file():
        with suppress(BrokenPipeError):
            path.write_bytes(content)  # a pipe or a device cannot be replaced
        return
    with scratch_folder(path.resolve().parent) as folder:
        (folder / "file").write_bytes(content)
        move_into_place(folder / "file", path.resolve())
