"""`refdata show`."""

import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict

import click

from refdata.layout import Field, Layout, read_layout
from refdata.units.numbers import format_number
from toolkit.cli.completion import complete_table
from toolkit.cli.output import emit_csv, emit_json, format_option, readable

_GAP = "  "
_DECIMAL_COMMA = re.compile(r"0,\d+|\d+,\d\d?")


@click.command("show")
@click.argument("table", shell_complete=complete_table)
@click.option("--as-printed", is_flag=True, help="Leave the misprints in, still marked.")
@format_option
def command(table: str, as_printed: bool, output_format: str) -> None:
    """Print a table as the handbook laid it out.

    TABLE is an id or a number from `refdata tables`, or a series. Corrected cells are marked *.

    \b
    Example:
      refdata show П3.3
    """
    layout = read_layout(table)
    if output_format == "json":
        emit_json(asdict(layout))
        return
    mark = _decimal_mark(layout)
    texts = [[_text(field, as_printed, mark) for field in row] for row in layout.rows]
    if output_format == "csv":
        # A spreadsheet gets no heading and no footnotes, so the first field says what it holds.
        texts[0][0] += " (computed)" if layout.info.basis == "computed" else ""
        emit_csv(texts[0], texts[1:])
        return
    info = layout.info
    click.echo(readable(" ".join(filter(None, (info.number, info.title))) or info.id))
    click.echo(readable(info.source or info.file))
    if info.note:
        click.echo(readable(info.note))
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    click.echo("\n".join([*_aligned(texts, layout.header_rows, width), *_footnotes(layout)]))


def _decimal_mark(layout: Layout) -> str:
    """A point may also group thousands, so any sound cell with a decimal comma settles it."""
    sound = (f.text for row in layout.rows for f in row if f.cell_id and f.corrected is None)
    return "," if any(_DECIMAL_COMMA.fullmatch(text) for text in sound) else "."


def _text(field: Field, as_printed: bool, mark: str) -> str:
    if field.corrected is None:
        return readable(field.text)
    in_its_style = format_number(field.corrected, 7).replace(".", mark)
    return f"{readable(field.text) if as_printed else in_its_style}*"


def _aligned(rows: Sequence[Sequence[str]], header_rows: int, width: int) -> Iterator[str]:
    """The rows in columns; in several blocks, each with the first column, if they are too wide."""
    count = max(map(len, rows))
    padded = [[*row, *[""] * (count - len(row))] for row in rows]
    widths = [max(map(len, column)) for column in zip(*padded, strict=True)]
    is_text = [
        sum(text[:1].isalpha() for text in column) > len(rows) / 3
        for column in zip(*padded, strict=True)
    ]
    blocks = [[0]]
    for column in range(1, count):
        if (
            len(blocks[-1]) > 2
            and sum(widths[c] + len(_GAP) for c in [*blocks[-1], column]) > width
        ):
            blocks.append([0])
        blocks[-1].append(column)
    for block in blocks:
        yield ""
        for number, row in enumerate(padded, 1):
            line = _GAP.join(
                (str.ljust if is_text[c] else str.rjust)(row[c], widths[c]) for c in block
            )
            yield line.rstrip()
            if number == header_rows:
                yield "-" * len(line)


def _footnotes(layout: Layout) -> Iterator[str]:
    corrected = {field.cell_id: field for row in layout.rows for field in row if field.evidence}
    if corrected:
        yield "\n* Corrected by an erratum:"
    for cell_id, field in corrected.items():
        value = format_number(field.corrected or 0, 7)
        yield readable(f"  {cell_id}  {field.text or '(missing)'} -> {value}. {field.evidence}")
