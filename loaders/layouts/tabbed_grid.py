"""One quantity against the headings of its rows and columns; tab-separated.

This is the layout of Caleffi's small tables and of 48-1a. Its options:

- `first_line`: where the header starts, under the title.
- `value`: the quantity in the body.
- `across`: the quantity in each row of the header; "" for words. A heading spans the empty fields
  after it, and may name an inch size beside its number.
- `down`: likewise for each column before the body; "bore_band" for `40 < d ≤ 60`. The right
  margin may repeat them.
- `labels`, and `column_labels` with a table for each column: what the records say besides.
- `unit_marks`: text with digits that only restates a unit, such as `· 10^-6`.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from loaders.cells import Cell, Record, Table
from loaders.manifest import Manifest, PipeSpec
from loaders.markup import NUMBER, bore_band, plain_fields, refuse_numbers
from loaders.options import listed_option, option
from loaders.printed import Token, caption, load_error, make_cell
from refdata.errors import quoted
from refdata.sizes import parse_size

_INCH_SIZE = re.compile(r'Ø = ([0-9 /]+")')
_BAND = "bore_band"


@dataclass
class _Column:
    labels: dict[str, Any]
    headings: list[Cell] = field(default_factory=list)
    pipe: PipeSpec | None = None


def load(manifest: Manifest, lines: list[str]) -> Table:
    first_line = option(manifest, "first_line", int)
    across = listed_option(manifest, "across", str)
    down = listed_option(manifest, "down", str, [])
    rows = plain_fields(lines, first_line)
    header, body = rows[: len(across)], rows[len(across) :]
    if not header or not body:
        raise load_error(manifest, first_line, "no header and rows were found")
    columns = _columns(manifest, header, across, len(down))
    table = Table(manifest, [], [], header_rows=0, delimited=True)
    for fields, quantity in zip(header, across, strict=True):
        _read_header(table, fields, quantity, columns, len(down))
    _finish_header(table, columns, down)
    for fields in body:
        _read_row(table, fields, columns, down)
    return table


def _columns(
    manifest: Manifest, header: list[list[Token]], across: list[str], start: int
) -> list[_Column]:
    """The body is as wide as the numbers in the header reach, or as the manifest labels it."""
    numbered = [
        heading.position - start
        for fields, quantity in zip(header, across, strict=True)
        for heading in fields
        if quantity and re.search(NUMBER, heading.text)
    ]
    unlabelled: list[Any] = [{}] * max(numbered, default=0)
    shared = option(manifest, "labels", dict, {})
    own = listed_option(manifest, "column_labels", dict, unlabelled)
    return [_Column(shared | labels) for labels in own]


def _read_header(
    table: Table, fields: list[Token], quantity: str, columns: list[_Column], start: int
) -> None:
    manifest, end = table.manifest, start + len(columns)
    if not quantity:
        refuse_numbers(manifest, fields)
        return
    refuse_numbers(manifest, fields[:start] + fields[end:])
    shown: list[Cell | str] = []
    cell = None
    for index, column in enumerate(columns, start):
        heading = fields[index] if index < len(fields) else Token("", fields[0].line, index + 1)
        if (inches := _INCH_SIZE.search(heading.text)) and (size := parse_size(inches[1])):
            column.pipe = PipeSpec(manifest.series, size.name)
            column.labels |= {"series": manifest.series, "size": size.name}
            heading = heading._replace(text=heading.text.replace(inches[0], ""))
        if heading.text or cell is None:
            cell = _heading(manifest, heading, quantity, column.pipe)
        column.headings.append(cell)
        shown.append(cell if heading.text else "")
    table.grid.append([caption(manifest, quantity), *[""] * (start - 1), *shown])


def _finish_header(table: Table, columns: list[_Column], down: list[str]) -> None:
    manifest = table.manifest
    shared = option(manifest, "labels", dict, {})
    captions = [
        "bore, mm" if quantity == _BAND else quantity and caption(manifest, quantity)
        for quantity in down
    ]
    own = [
        " ".join(f"{label}" for key, label in column.labels.items() if key not in shared)
        for column in columns
    ]
    if down:
        value = caption(manifest, option(manifest, "value", str))
        table.grid.append([*captions, *(own if any(own) else [value, *own[1:]])])
    table.header_rows = len(table.grid)


def _read_row(table: Table, fields: list[Token], columns: list[_Column], down: list[str]) -> None:
    manifest, end = table.manifest, len(down) + len(columns)
    if len(fields) < end:
        raise load_error(manifest, fields[0].line, f"expected {len(columns)} values in this row")
    repeated = {heading.text for heading in fields[: len(down)]}
    refuse_numbers(manifest, [margin for margin in fields[end:] if margin.text not in repeated])
    value = option(manifest, "value", str)
    shown: list[Cell | str] = [] if down else [caption(manifest, value)]
    labels: dict[str, Any] = {}
    for heading, quantity in zip(fields, down, strict=False):
        if quantity == _BAND:
            labels |= bore_band(manifest, heading)
        elif not quantity:
            refuse_numbers(manifest, [heading])
        is_text = quantity in ("", _BAND)
        shown.append(heading.text if is_text else _heading(manifest, heading, quantity))
    headings = [item for item in shown if isinstance(item, Cell)]
    for column, token in zip(columns, fields[len(down) : end], strict=True):
        cell = make_cell(manifest, token, value, column.pipe)
        cells = (*headings, *column.headings, cell)
        table.records.append(Record(manifest.kind, labels | column.labels, cells))
        shown.append(cell)
    table.grid.append(shown)


def _heading(manifest: Manifest, token: Token, quantity: str, pipe: PipeSpec | None = None) -> Cell:
    """The one number among a heading's words."""
    text = token.text
    for mark in listed_option(manifest, "unit_marks", str, []):
        text = text.replace(mark, "")
    numbers = re.findall(rf"(?:- ?)?{NUMBER}", text)
    if len(numbers) != 1:
        problem = f"expected one number in column {token.position}, not {quoted(token.text)}"
        raise load_error(manifest, token.line, problem)
    number = token._replace(text=numbers[0].replace(" ", ""))
    return make_cell(manifest, number, quantity, pipe, is_heading=True)
