"""The rows of numbers under a header, apart from the notes and repeated headers among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from loaders.files.rows import Row
from loaders.printed import Token
from loaders.user_tables.reading import Reading, listed
from loaders.user_tables.titles import Titles
from loaders.user_tables.tokens import is_number
from refdata.errors import quoted

_SUMMARY = re.compile(r"(?:grand |sub-?)?total|sum|average|mean|итого|всего|сумма|среднее", re.I)


@dataclass(slots=True)
class Line:
    """A row whose cells may have been moved to the columns where they belong."""

    line: int
    cells: list[str]
    positions: list[int] | None = None  # where each cell is printed, if not in its own column
    section: str = ""  # the last label that stood alone on a row above

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def token(self, index: int) -> Token:
        moved = self.positions and index < len(self.positions) and self.positions[index]
        return Token(self.at(index), self.line, moved or index + 1)


def as_line(reading: Reading, row: Row) -> Line:
    """In text with spaces, a cell's position is its place among the line's, gaps not counted."""
    if reading.sheet.form != "spaced" or all(row.cells):
        return Line(row.line, row.cells)
    places = iter(range(1, len(row.cells) + 1))
    return Line(row.line, row.cells, [next(places) if text else 0 for text in row.cells])


def body_lines(reading: Reading, rows: Sequence[Row], above: Sequence[Row]) -> list[Line]:
    """The rows that hold data. The others are read as notes, and named."""
    repeated = {_essence(row) for row in above}
    lengths = set(map(len, repeated))
    lines: list[Line] = []
    notes: list[Row] = []
    section = ""
    for row in rows:
        if len(row.cells) - row.cells.count("") in lengths and _essence(row) in repeated:
            continue
        if _is_data(reading, row):
            lines.append(as_line(reading, row))
            lines[-1].section = section
        else:
            notes.append(row)
            texts = [text for text in row.cells if text]
            section = section if is_number(texts[0]) else " ".join(texts)
    last = lines[-1].line if lines else 0
    _refuse_second_temperature(reading, [row for row in notes if row.line < last])
    reading.read_titles(notes)
    names = [f"{row.line} {quoted(' '.join(_essence(row, keep_case=True)))}" for row in notes]
    if names:
        reading.say(f"Lines read as notes, not as data: {listed(names)}.")
    return lines


def _essence(row: Row, *, keep_case: bool = False) -> tuple[str, ...]:
    return tuple(text if keep_case else text.casefold() for text in row.cells if text)


def _is_data(reading: Reading, row: Row) -> bool:
    texts = [text for text in row.cells if text]
    if _SUMMARY.fullmatch(texts[0].rstrip(":")):
        return False
    if reading.sheet.form != "spaced":
        return any(map(is_number, texts))
    numbers = sum(map(is_number, texts))
    is_page_number = len(texts) == 1 and texts[0].isdigit()
    is_labelled_size = len(texts) == 2 and numbers == 1 and len(texts[0]) > 2 and texts[0].isalpha()
    return numbers >= max(len(texts) / 2, 1) and not is_page_number and not is_labelled_size


def _refuse_second_temperature(reading: Reading, notes: list[Row]) -> None:
    known = set(reading.titles.values["temperature"])
    for row in notes[:200]:
        titles = Titles()
        titles.read([" ".join(row.cells)])
        stated = titles.values["temperature"]
        if known and stated - known:
            problem = "a table for another temperature begins here. Give each a file of its own."
            raise reading.error(problem, row.line)
        known |= stated
