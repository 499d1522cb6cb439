"""The rows of numbers under a header, apart from the notes and repeated headers among them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from loaders.files.headings import read_heading
from loaders.files.rows import Row
from loaders.printed import Token
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.reading import Reading
from loaders.user_tables.titles import Titles
from loaders.user_tables.tokens import is_gap, is_number

_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?total|sum|average|mean|итого|всего|сумма|среднее):?", re.IGNORECASE
)
_PAGE_FURNITURE = re.compile(
    r"(?:page|pg|table|chapter|appendix|section|rev|tel|fax|©|стр|страница|лист|табл|таблица"
    r"|таблицы|глава|приложение|прил)[.:]?",
    re.IGNORECASE,
)
_PAGE_NUMBER = re.compile(r"\d+|[-–—] \d+ [-–—]")
_WORD = re.compile(r"[^\W\d_]{3,}")
_SAMPLE_ROWS = 200
_MOST_NOTES = 5


@dataclass(slots=True)
class Line:
    """A row whose cells may have been moved to the columns where they belong."""

    line: int
    cells: list[str]
    positions: list[int] | None = None  # where each cell is printed, if not in its own column
    section: tuple[str, ...] = ()  # the last notes above it, which may name its pipe

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def token(self, index: int) -> Token:
        moved = self.positions and index < len(self.positions) and self.positions[index]
        return Token(self.at(index), self.line, moved or index + 1)


def as_line(reading: Reading, row: Row) -> Line:
    """In text with spaces, a cell's position is its place among the line's, gaps not counted."""
    if reading.side_position:
        return Line(row.line, row.cells, [reading.side_position, *range(1, len(row.cells))])
    if reading.sheet.form != "spaced" or all(row.cells):
        return Line(row.line, row.cells)
    places = iter(range(1, len(row.cells) + 1))
    return Line(row.line, row.cells, [next(places) if text else 0 for text in row.cells])


def numbers_the_columns(row: Row) -> bool:
    texts = [text for text in row.cells if text]
    return texts == [str(n + 1) for n in range(max(len(texts), 3))]


def body_lines(
    reading: Reading, rows: Sequence[Row], above: Sequence[Row], titles: Sequence[Row] = ()
) -> list[Line]:
    """The rows that hold data. What repeats a row above is passed over; the others are notes."""
    repeated = {_essence(row) for row in above}
    lengths = set(map(len, repeated))
    lines: list[Line] = []
    notes: list[Row] = []
    section = tuple(map(reading.text_of, titles[-_MOST_NOTES:]))
    usual = _usual_count(rows)
    for row in rows:
        if len(row.cells) - row.cells.count("") in lengths and _essence(row) in repeated:
            continue
        if _is_data(reading, row, usual):
            lines.append(as_line(reading, row))
            lines[-1].section = section
        else:
            follows_note = notes and (not lines or notes[-1].line > lines[-1].line)
            section = (*(section[-_MOST_NOTES:] if follows_note else ()), reading.text_of(row))
            notes.append(row)
    read_notes(reading, notes, lines[-1].line if lines else 0)
    return lines


def read_notes(reading: Reading, notes: list[Row], last_values: float = math.inf) -> None:
    """`last_values` is the line after which a note heads nothing."""
    _refuse_second_temperature(reading, [row for row in notes if row.line < last_values])
    reading.read_titles(notes)
    reading.notes += notes


def _essence(row: Row) -> tuple[str, ...]:
    return tuple(text.casefold() for text in row.cells if text)


def _usual_count(rows: Sequence[Row]) -> int:
    """How many numbers a row of values has at least, the odd row aside."""
    counts = sorted(filter(None, (sum(map(is_number, row.cells)) for row in rows[:_SAMPLE_ROWS])))
    return counts[len(counts) // 3] if counts else 0


def is_page_furniture(texts: list[str]) -> bool:
    """Such as `Page 2 of 3`, where a remark after a row's values would end in words."""
    return any(map(_PAGE_FURNITURE.fullmatch, texts)) and is_number(texts[-1])


def _is_prose(texts: list[str], usual: int, *, is_spaced: bool) -> bool:
    """A page's head or foot, or a note, which may hold numbers as well."""
    words = [text for text in texts if not is_number(text)]
    numbers = len(texts) - len(words)
    if is_page_furniture(texts) and (numbers < usual or is_spaced):
        return True
    if len(texts) == 2 and is_explicit(" ".join(texts)):
        return True
    if numbers >= usual or any(read_label(text).measure for text in words[:4]):
        return False
    is_sentence = len(_WORD.findall(" ".join(words))) > 1
    is_setting = len(texts) == 2 and read_heading(texts[0]) is not None
    is_whole = all(text.isdigit() for text in texts if text not in words)
    is_remark = numbers > 1 and all(map(is_number, texts[:numbers]))
    return is_setting or (is_sentence and is_whole and not is_remark)


def _is_data(reading: Reading, row: Row, usual: int) -> bool:
    texts = [text for text in row.cells if text]
    numbers = sum(map(is_number, texts))
    if len(texts) == 1 and is_explicit(texts[0]):
        return False  # a size over its block of rows
    is_spaced = reading.sheet.form == "spaced"
    if numbers < len(texts) and (
        _SUMMARY.fullmatch(texts[0]) or _is_prose(texts, usual, is_spaced=is_spaced)
    ):
        return False
    if not is_spaced:
        return numbers > 0
    is_page_number = _PAGE_NUMBER.fullmatch(" ".join(texts[:4]))
    is_labelled_size = len(texts) == 2 and numbers == 1 and len(texts[0]) > 2 and texts[0].isalpha()
    filled = len(texts) - sum(map(is_gap, texts))
    return numbers >= max(filled / 2, 1) and not is_page_number and not is_labelled_size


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
