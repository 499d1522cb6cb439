"""Rows of text, as every kind of file gives them."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Form = Literal["delimited", "markdown", "spaced", "workbook"]

DASHES = ("-", "--", "---", "–", "—", "−", "…", "...")  # for "no value"
BARE_COMMA = r",(?! [^\W\d])"  # not the one in `R, Pa/m`

_MONTHS = (
    "jan|янв", "feb|фев", "mar|мар", "apr|апр", "may|ма[йя]", "jun|июн",
    "jul|июл", "aug|авг", "sep|сен", "oct|окт", "nov|ноя", "dec|дек",
)  # fmt: skip
_MONTH = "|".join(_MONTHS)
_DATES = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"\d{4}-(?P<month>\d\d)-(?P<day>\d\d)(?:[ T][0-9:.]+)?",
        r"(?P<day>\d\d?)([./])(?P<month>\d\d?)\2(?:19|20)\d\d(?: [0-9:]+)?",
        rf"(?P<day>\d\d?)[-. ](?P<month>{_MONTH})[a-zа-я]{{0,6}}\.?(?:[-. ]\d{{2,4}})?",
        rf"(?P<month>{_MONTH})[a-zа-я]{{0,6}}[-. ](?P<day>\d\d?)",
    )
]


class StoredNumber(str):
    """A number that a workbook held as a number, so that its point is a decimal mark."""

    __slots__ = ()


class Row(NamedTuple):
    line: int  # from 1, where the row begins; the row of a worksheet
    cells: list[str]  # trimmed; column n is cells[n - 1]; never ends in an empty cell

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    form: Form
    rows: list[Row]  # only those that hold something
    lines: list[str]  # the raw text; for a workbook, its rows with tabs between the cells
    encoding: str = ""
    delimiter: str = ""
    worksheet: str = ""
    is_aligned: bool = True  # False where only the order of a line's cells is known
    other_worksheets: list[str] = field(default_factory=list)

    def place(self, line: int, position: int | None = None) -> str:
        """A place in words: `line 7, column 2`, or `cell B7` in a workbook."""
        if self.form == "workbook":
            return f"cell {column_letters(position)}{line}" if position else f"row {line}"
        return f"line {line}, column {position}" if position else f"line {line}"


def make_row(line: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def column_letters(position: int) -> str:
    """A column as a spreadsheet names it.

    >>> column_letters(1), column_letters(28)
    ('A', 'AB')
    """
    before, last = divmod(position - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def date_parts(text: str) -> tuple[int, int] | None:
    """The day and month, in either order, of what a spreadsheet turned into a date.

    >>> date_parts("04-Mar"), date_parts("01.май"), date_parts("2026-03-04"), date_parts("3/4")
    ((4, 3), (1, 5), (4, 3), None)
    """
    for pattern in _DATES:
        if date := pattern.fullmatch(text):
            month = date["month"]
            named = (n for n, name in enumerate(_MONTHS, 1) if re.match(name, month, re.I))
            return int(date["day"]), next(named, None) or int(month)
    return None
