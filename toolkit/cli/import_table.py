"""`refdata import`."""

import sys
from dataclasses import replace
from typing import TYPE_CHECKING

import click

from refdata.paths import store_folder
from toolkit.cli.output import emit_json, emit_rows, format_option, readable, tell
from toolkit.cli.table_options import table_options

if TYPE_CHECKING:
    from loaders.errata import Erratum
    from loaders.manifest import Manifest
    from toolkit.audit.document import Document
    from toolkit.audit.findings import TableAudit
    from toolkit.store.preparation import Preparation
    from toolkit.store.source import Source


@click.command("import")
@click.argument("file", type=click.Path())
@click.option("--name", required=True, metavar="SERIES", help="What lookups will call it.")
@click.option(
    "--accept/--no-accept",
    default=None,
    help="Whether to correct the errors found. By default a terminal asks, and a script does not.",
)
@click.option("--force", is_flag=True, help="Replace your import of the same name.")
@format_option
@table_options
def command(
    file: str,
    name: str,
    accept: bool | None,
    force: bool,
    output_format: str,
    manifest: "Manifest | None",
) -> None:
    """Audit a friction table of your own, and keep it.

    Lookups, SQL and exports then treat it as one of ours. FILE is read as `refdata audit` reads it;
    - is standard input. A cell is corrected only if you accept. An answer that rests on an error
    left uncorrected comes with a warning.

    \b
    Example:
      refdata import copper.xlsx --name my-copper --temp 60
    """
    from loaders.files.limits import read_source
    from toolkit.cli.progress import progress_bar
    from toolkit.store.names import check_names, read_name
    from toolkit.store.original import read_original

    name = read_name(name)
    check_names(store_folder(), name, force=force)
    content, file_name = read_source(file)
    with progress_bar("Auditing") as progress:
        original, table = read_original(content, file_name, name, manifest)
        # Only now, so that a file that cannot be read is refused without waiting for scipy.
        from toolkit.audit.engine import audit_tables

        [audit] = audit_tables([table], progress)

    from toolkit.cli.audit_text import print_audit
    from toolkit.store.imports import add_import
    from toolkit.store.inference import audited_source
    from toolkit.store.preparation import prepare

    if output_format == "table":
        print_audit(_document(audit, []))
    source = audited_source(audit)
    can_ask = file != "-" and output_format == "table" and _is_terminal()
    source = replace(source, errata=tuple(_accepted(source, accept, can_ask=can_ask)))
    preparation = prepare(source)
    add_import(original, source, preparation, tell, force=force)
    document = _document(audit, list(source.errata))
    _print_data(document, output_format)
    _say_stored(name, preparation, document)


def _is_terminal() -> bool:
    return all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))


def _document(audit: "TableAudit", errata: "list[Erratum]") -> "Document":
    from toolkit.audit.document import audit_document
    from toolkit.audit.selection import Audited

    return audit_document(Audited([audit], errata, []))


def _accepted(source: "Source", accept: bool | None, *, can_ask: bool) -> "list[Erratum]":
    errata = source.suggested_errata()
    if accept is not None or not (errata and can_ask):
        return list(errata.values()) if accept else []
    choices = click.Choice(["all", "none", "each"], case_sensitive=False)
    question = f"Which of the {len(errata)} suggested corrections do you accept?"
    answer = click.prompt(question, "none", type=choices, prompt_suffix=" ", err=True)
    return [
        erratum
        for erratum in errata.values()
        if answer == "all" or (answer == "each" and _confirmed(erratum))
    ]


def _confirmed(erratum: "Erratum") -> bool:
    change = f"{erratum.printed or 'nothing'} -> {erratum.corrected:.10g}"
    return click.confirm(readable(f"Line {erratum.line}: {change}?"), err=True)


def _print_data(document: "Document", output_format: str) -> None:
    from toolkit.audit.document import FINDING_FIELDS

    if output_format == "json":
        emit_json(document)
    elif output_format == "csv":
        emit_rows(document["findings"], "csv", FINDING_FIELDS)


def _say_stored(name: str, preparation: "Preparation", document: "Document") -> None:
    pipes = list(dict.fromkeys(key for table in preparation.tables for key in table.conduits))
    series = list(dict.fromkeys(series for series, _ in pipes))
    several = f", as the series {', '.join(series)}" if series != [name] else ""
    tell(f"Stored {name}{several}. `refdata pipes {series[0]}` lists its sizes.")
    for remark in preparation.remarks:
        tell(readable(remark))
    errors = [finding for finding in document["findings"] if finding["severity"] == "error"]
    left = [finding for finding in errors if not finding["erratum"]]
    if len(left) < len(errors):
        tell(f"Errors corrected: {len(errors) - len(left)}. --as-printed reads them as they were.")
    if left:
        can_be = any(each["suggested"] is not None and each["printed"] for each in left)
        advice = " To accept the corrections, import again with --accept --force." * can_be
        tell(f"Errors left uncorrected: {len(left)}. Lookups that rest on them will warn.{advice}")
