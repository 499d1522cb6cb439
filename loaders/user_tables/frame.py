"""Where the header, the side and the values of a handbook table are, and which way it runs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from loaders.files.headings import Heading, read_heading
from loaders.files.rows import Row
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.settings import DIMENSIONS, MEASURES
from loaders.user_tables.tokens import is_gap, is_number
from refdata.sizes import NOMINAL_BY_INCH

PIPE_NAMES = ("size", "pipe", *DIMENSIONS)

_SAMPLE_ROWS = 300
_MOST_SIDE_COLUMNS = 8
_MOST_HEADER_ROWS = 8
_LONGEST_HEADER_TEXT = 40
_MOST_VALUES = 3  # for each size
_OUTER_DIAMETERS = (12, 14, 16, 18, 22, 26, 28, 35, 42, 54, 63, 70, 75, 76, 89, 90, 108, 110, 160)
_USUAL_SIZES = {str(size) for size in (*NOMINAL_BY_INCH.values(), *_OUTER_DIAMETERS)}


@dataclass
class Frame:
    titles: list[Row]
    header: list[Row]
    scales: list[Row]  # the rows of the header that list sizes, diameters, flows or losses
    body: list[Row]
    key: int  # the first column of numbers or sizes down the side
    values: range  # the columns of values

    def side_heading(self, column: int) -> Heading | None:
        """The lowest heading over a column of the side. Of `R \\ DN`, the first part is that."""
        texts = [corner_parts(row.at(column))[0] for row in self.header]
        lower: Heading | None = None  # a unit alone, under the name
        for index in reversed(range(len(texts))):
            heading = read_heading(" ".join(texts[index : index + 2]).strip())
            heading = (
                heading
                if heading and heading.is_named and heading.unit
                else read_heading(texts[index])
            )
            is_row_label = self.header[index] in self.scales[1:]
            if heading and heading.is_named and not (is_row_label and heading.name in DIMENSIONS):
                return heading
            lower = heading if heading and not heading.is_named else lower
        return lower

    def scale_heading(self, row: Row) -> Heading | None:
        """What the text nearest to a scale's left end names."""
        texts = [part for text in row.cells[: self.values.start] for part in corner_parts(text)]
        return next(filter(None, map(read_heading, reversed(texts))), None)


def corner_parts(text: str) -> list[str]:
    parts = re.split(r"\s*[\\↓]\s*", text.replace("→", ""), maxsplit=1)
    if len(parts) == 1 and "/" in text and len(text) < 80:
        for cut in (index for index, sign in enumerate(text) if sign == "/"):
            halves = [text[:cut].strip(), text[cut + 1 :].strip()]
            names = [heading.name if (heading := read_heading(half)) else "" for half in halves]
            if all(names) and sum(name in PIPE_NAMES for name in names) == 1:
                return halves
    return parts


def is_mark(text: str) -> bool:
    """Whether a cell may head a row or column of values: a number, a size, or a label with one."""
    return is_number(text) or bool(read_label(text).size)


def holds_values(row: Row) -> bool:
    texts = [text for text in row.cells if not is_gap(text)]
    numbers = sum(map(is_number, texts))
    return numbers > 1 and numbers >= len(texts) / 3


def first_body_row(rows: Sequence[Row]) -> tuple[int, int] | None:
    """The index of the first row of values, and the column that heads such rows."""
    numeric = [index for index, row in enumerate(rows[:_SAMPLE_ROWS]) if holds_values(row)]
    first = min(
        (next(n for n, text in enumerate(rows[i].cells) if text) for i in numeric), default=0
    )
    for key in range(first, first + _MOST_SIDE_COLUMNS):
        marked = [index for index in numeric if is_mark(rows[index].at(key))]
        filled = sum(bool(rows[index].at(key)) for index in numeric)
        if len(marked) > max(filled / 2, len(numeric) / 5):
            return marked[0], key
    return None


def find_frame(rows: list[Row]) -> Frame | None:
    found = first_body_row(rows)
    if found is None:
        return None
    start, key = found
    if frame := _frame(rows, start, key):
        return frame
    # The side holds names, so the first row of numbers is the header.
    return _frame(rows, start + 1, key - 1) if key else None


def sizes_run_across(frame: Frame) -> bool | None:
    """None where the file does not show it."""
    across = [read_label(text) for text in frame.scales[0].cells[frame.values.start :] if text]
    down = [read_label(text) for row in frame.body[:_SAMPLE_ROWS] if (text := row.at(frame.key))]
    for labels, answer in ((across, True), (down, False)):
        if sum(is_explicit(label.size) for label in labels) > len(labels) / 3:
            return answer
    named = [frame.scale_heading(row) for row in frame.scales]
    if len(named) > 1 and any(heading and heading.name in DIMENSIONS for heading in named[1:]):
        return True
    for column in (frame.key, *range(frame.values.start)):
        if (side := frame.side_heading(column)) and side.name in (*PIPE_NAMES, *MEASURES):
            return side.name in MEASURES
    for row in frame.header + frame.titles[-1:]:
        spanning = read_heading(next(filter(None, row.cells[frame.values.start :]), ""))
        if spanning and spanning.name in PIPE_NAMES:
            return True
    usual = [
        sum(label.size in _USUAL_SIZES for label in labels) > 0.85 * len(labels)
        for labels in (across, down)
    ]
    return usual[0] if usual[0] != usual[1] else None


def _frame(rows: list[Row], start: int, key: int) -> Frame | None:
    near = range(max(start - _MOST_HEADER_ROWS, 0), start)
    marks = {index: _marks(rows[index], key) for index in near}
    most = max(map(len, marks.values()), default=0)
    scales = [index for index in near if marks[index] and len(marks[index]) >= 0.45 * most]
    if not scales or start >= len(rows):
        return None
    first = marks[scales[0]][0]
    for index in scales[1:]:
        row = rows[index]
        are_sizes = all(
            is_explicit(text) or text in _USUAL_SIZES for text in row.cells[first:] if text
        )
        if holds_values(row) and not are_sizes and not any(map(read_heading, row.cells[:first])):
            start = index  # a row of values whose own heading is lost or unreadable
            break
    scales = [index for index in scales if index < start]
    body = rows[start + _numbers_the_columns(rows[start]) :]
    values = _value_columns(max((marks[index] for index in scales), key=len), key, body)
    top = scales[0]
    while top > near[0] and _is_header(rows[top - 1], values):
        top -= 1
    return Frame(rows[:top], rows[top:start], [rows[index] for index in scales], body, key, values)


def _marks(row: Row, key: int) -> list[int]:
    """The columns of a row's sizes or numbers, if they are most of what it holds."""
    filled = [index for index in range(key + 1, len(row.cells)) if row.cells[index]]
    marks = [index for index in filled if is_mark(row.cells[index])]
    return marks if marks and len(marks) > sum(index >= marks[0] for index in filled) / 2 else []


def _numbers_the_columns(row: Row) -> bool:
    texts = [text for text in row.cells if text]
    return texts == [str(n + 1) for n in range(max(len(texts), 3))]


def _value_columns(marks: list[int], key: int, body: list[Row]) -> range:
    sample = body[:_SAMPLE_ROWS]
    if len(marks) == 1:
        width = Counter(len(row.cells) for row in sample).most_common(1)[0][0] if sample else 0
        return range(marks[0], max(min(width, marks[0] + _MOST_VALUES), marks[0] + 1))
    span = Counter(after - before for before, after in pairwise(marks)).most_common(1)[0][0]
    span = min(span, _MOST_VALUES + 1)
    start, end = marks[0], marks[-1] + span

    def has_numbers(column: int) -> bool:
        return sum(is_number(row.at(column)) for row in sample) > len(sample) / 20

    # A label may stand over the middle or the end of its columns.
    while end > marks[-1] + 1 and start > key + 1 and has_numbers(start - 1):
        if has_numbers(end - 1):
            break
        start, end = start - 1, end - 1
    return range(start, end)


def _is_header(row: Row, values: range) -> bool:
    texts = [text for text in row.cells[values.start :] if text]
    is_prose = any(len(text) > _LONGEST_HEADER_TEXT or "=" in text for text in texts)
    is_title = bool(row.cells[0]) and not read_heading(row.cells[0]) and len(texts) < 2
    is_cut_title = bool(row.cells[0]) and len(row.cells) < values.stop / 2
    return bool(texts) and not (is_prose or is_title or is_cut_title)
