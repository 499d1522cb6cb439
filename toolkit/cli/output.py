"""Rows on standard output, as a table for people, JSON or CSV."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import click

from refdata.units.numbers import format_number
from toolkit.serialise import json_text, write_csv

Row = Mapping[str, Any]

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json", "csv"], case_sensitive=False),
    default="table",
    show_default=True,
    help="How to print the result.",
)


def emit_rows(
    rows: Sequence[Row], output_format: str, columns: Sequence[str] | None = None
) -> None:
    """Print rows. JSON has every field; a table or CSV has `columns`, by default all of them."""
    columns = list(rows[0]) if columns is None and rows else columns or []
    if output_format == "json":
        emit_json(rows)
    elif output_format == "csv":
        emit_csv(columns, ([row.get(column) for column in columns] for row in rows))
    else:
        draw_table(columns, [[row.get(column) for column in columns] for row in rows])


def emit_json(document: object) -> None:
    click.echo(json_text(document, ascii_only=not stdout_is_unicode(), indent=2))


def emit_csv(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    write_csv(sys.stdout, columns, rows)
    sys.stdout.flush()


def draw_table(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Aligned columns. Text wraps to fit a terminal; a number is never cut or wrapped."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    texts = [[readable(value) for value in row] for row in rows]
    needed = 0
    for index, column in enumerate(columns):
        numeric = all(isinstance(row[index], int | float | None) for row in rows)
        words = " ".join([column, *(row[index] for row in texts)]).split()
        longest = max(map(len, words), default=0)
        needed += longest + 3
        table.add_column(Text(column), justify="right" if numeric else "left", min_width=longest)
    for row in texts:
        table.add_row(*map(Text, row))
    console = Console(highlight=False)
    console.width = max(console.width, needed) if console.is_terminal else 10_000
    with console.capture() as drawn:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in drawn.get().splitlines()))


def readable(value: object) -> str:
    if isinstance(value, float):
        return format_number(value, 6)
    if isinstance(value, list | tuple):
        return "; ".join(map(readable, value))
    # A control character in a user's text must not steer the terminal.
    text = "" if value is None else str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def tell(message: str) -> None:
    """A message for the user, kept out of the results."""
    click.echo(message, err=True)


def stdout_is_unicode() -> bool:
    return (sys.stdout.encoding or "").lower().replace("-", "").startswith("utf")
