"""`refdata sql`."""

import sys

import click

from toolkit.cli.output import emit_rows, format_option


@click.command("sql")
@click.argument("query")
@format_option
def command(query: str, output_format: str) -> None:
    """Run one read-only SQL query on our tables and yours.

    The SQL is DuckDB's. SHOW TABLES lists the tables, and `catalogue` has the unit of each column.
    A QUERY of - is read from standard input.

    \b
    Example:
      refdata sql "SELECT size, bore_mm FROM pipes WHERE series = 'gost10704'"
    """
    from toolkit.store.query import run_query

    if query == "-":
        query = sys.stdin.buffer.read().decode("utf-8-sig", errors="replace")
    columns, rows = run_query(query)
    emit_rows(rows, output_format, columns)
