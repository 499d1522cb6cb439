"""`refdata tables`."""

from dataclasses import asdict

import click

from refdata import catalogue
from toolkit.cli.output import emit_rows, format_option

_SHOWN = ("id", "number", "basis", "cells", "errata", "title")


@click.command("tables")
@format_option
def command(output_format: str) -> None:
    """List the tables, printed and computed.

    JSON and CSV add each table's source, file, hash and conditions.

    \b
    Example:
      refdata tables
    """
    rows = [asdict(table) for table in catalogue.all_tables()]
    emit_rows(rows, output_format, _SHOWN if output_format == "table" else None)
