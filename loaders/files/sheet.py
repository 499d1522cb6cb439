"""A whole file as a sheet of text cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from loaders.files.dialect import is_directive, sniff, split_lines
from loaders.files.encoding import decode
from loaders.files.limits import check_bytes, check_cells
from loaders.files.rows import BARE_COMMA, Row, Sheet, make_row
from loaders.files.spaced import spaced_rows
from loaders.files.workbook import read_workbook
from refdata.errors import InputError

_RULE = re.compile(r"[-=_+|¦:\u2500-\u257f \t]*")
_MOST_HEADER_ROWS = 100
PADDING = " \t\r\n\f\v\x00\u00a0\u2007\u2009\u202f\u200b\ufeff"


def read_sheet(content: bytes, name: str, *, encoding: str = "", worksheet: str = "") -> Sheet:
    """The rows of a CSV, TSV, Markdown, space-separated or XLSX file that hold anything.

    >>> read_sheet(b"Title\\n\\nflow;loss\\n0,5;12\\n", "a.csv").rows[-1]
    Row(line=4, cells=['0,5', '12'])
    """
    check_bytes(len(content), name)
    dialect = sniff(content, name, encoding)
    if dialect.form == "workbook":
        return read_workbook(content, name, worksheet)
    text = decode(content, dialect.encoding, name)
    line_count = max(text.count("\n"), text.count("\r"))
    check_cells(line_count + (text.count(dialect.delimiter) if dialect.delimiter else 0), name)
    lines = split_lines(text)
    kept = ["" if is_directive(line) else line for line in lines]
    is_aligned = True
    if dialect.form == "delimited":
        rows = list(delimited_rows(kept, dialect.delimiter, name))
        _join_cut_headings(rows, lines, dialect.delimiter)
    elif dialect.form == "markdown":
        rows = list(_markdown_rows(_without_rules(kept), dialect.delimiter))
    else:
        rows, is_aligned = spaced_rows(_without_rules(kept), name)
    rows = [row for row in rows if row.cells]
    check_cells(len(rows) * max((len(row.cells) for row in rows), default=0), name)
    return Sheet(
        name, dialect.form, rows, lines, dialect.encoding, dialect.delimiter, "", is_aligned
    )


def _without_rules(lines: list[str]) -> list[str]:
    return ["" if _RULE.fullmatch(line) else line for line in lines]


def delimited_rows(lines: list[str], delimiter: str, name: str, first: int = 1) -> Iterator[Row]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = first
    try:
        for fields in reader:
            if first + reader.line_num > start + 1 and any(
                _swallows_rows(f, delimiter) for f in fields
            ):
                raise csv.Error
            yield make_row(start, [field.strip(PADDING) for field in fields])
            start = first + reader.line_num
    except csv.Error:
        raise InputError(
            f"{name}, line {start}: a quotation mark is never closed, or a cell is far too long."
        ) from None


def _join_cut_headings(rows: list[Row], lines: list[str], delimiter: str) -> None:
    """`R, Pa/m` between commas needs quotes, which a header typed by hand often lacks."""
    head = rows[:_MOST_HEADER_ROWS] if delimiter == "," else []
    counts = Counter(lines[row.line - 1].count(",") for row in head if row.cells)
    commas = counts.most_common(1)[0][0] if counts else 0
    for index, row in enumerate(head):
        line = lines[row.line - 1]
        fields = re.split(BARE_COMMA, line)
        if '"' not in line and line.count(",") > commas == len(fields) - 1 > 0:
            rows[index] = make_row(row.line, [field.strip(PADDING) for field in fields])


def _swallows_rows(field: str, delimiter: str) -> bool:
    """Whether a quoted field runs on over lines of numbers, as it does after a stray quote."""
    two_numbers = rf"\n[^\n]*\d{re.escape(delimiter)} ?\d[^\n]*\n"
    return bool(re.search(two_numbers, field[:2000]))


def _markdown_rows(lines: list[str], bar: str) -> Iterator[Row]:
    unescaped_bar = re.compile(rf"(?<!\\)[{bar}]")
    for number, line in enumerate(lines, 1):
        fields = unescaped_bar.split(line.strip().removeprefix(bar))
        yield make_row(number, [_without_emphasis(field.strip(PADDING)) for field in fields])


def _without_emphasis(text: str) -> str:
    for mark in ("**", "__", "*", "`"):
        if len(text) > 2 * len(mark) and text.startswith(mark) and text.endswith(mark):
            return text[len(mark) : -len(mark)]
    return text
