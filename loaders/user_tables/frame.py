"""Where the header, the side and the values of a handbook table are, and which way it runs."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from loaders.files.headings import Heading, read_heading
from loaders.files.rows import Row, make_row
from loaders.user_tables.body import numbers_the_columns
from loaders.user_tables.labels import are_usual_sizes, is_explicit, read_label
from loaders.user_tables.settings import DIMENSIONS, MEASURES
from loaders.user_tables.tokens import is_gap, is_number

PIPE_NAMES = ("size", "pipe", *DIMENSIONS)

_WORD = re.compile(r"[^\W\d]{2}\W*[^\W\d]{2}")
_UNNAMED = re.compile(r"Unnamed: \d+(?:_level_\d)?")  # as pandas writes an empty heading
_SAMPLE_ROWS = 300
_MOST_SIDE_COLUMNS = 8
_MOST_HEADER_ROWS = 8
_LONGEST_HEADER_TEXT = 40
_MOST_VALUES = 3  # for each size


@dataclass
class Frame:
    titles: list[Row]
    header: list[Row]
    scales: list[Row]  # the rows of the header that list sizes, diameters, flows or losses
    body: list[Row]
    key: int  # the first column of numbers or sizes down the side
    values: range  # the columns of values
    is_spread: bool = False  # whether only their order shows which columns a scale's cells head

    def side_heading(self, column: int) -> Heading | None:
        """The lowest heading over a column of the side. Of `R \\ DN`, the first part is that."""
        header = [row for row in self.header if row.at(column)]
        texts = [corner_parts(row.at(column))[0] for row in header]
        lower: Heading | None = None  # a unit alone, under the name
        for index in reversed(range(len(texts))):
            heading = read_heading(" ".join(texts[index : index + 2]).strip())
            heading = (
                heading
                if heading and heading.is_named and heading.unit
                else read_heading(texts[index])
            )
            is_row_label = header[index] in self.scales[1:]
            if heading and heading.is_named and not (is_row_label and heading.name in DIMENSIONS):
                return heading
            lower = heading if heading and not heading.is_named else lower
        return lower

    def scale_columns(self, row: Row) -> dict[int, int]:
        """For each cell of a scale, the first column of the values that it heads."""
        filled = [
            n for n, text in enumerate(row.cells) if text and (n in self.values or is_mark(text))
        ]
        span = len(self.values) // max(len(filled), 1)
        if self.is_spread and span * len(filled) == len(self.values):
            return dict(zip(filled, self.values[::span], strict=True))
        filled = [column for column in filled if column in self.values]
        return {column: column - filled[0] + self.values.start for column in filled}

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
    rows = [*map(_without_placeholders, rows[:_MOST_HEADER_ROWS]), *rows[_MOST_HEADER_ROWS:]]
    rows = [row for row in rows if row.cells]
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
    if down and all(label.measure and not label.size for label in down):
        return False  # a row for each quantity of one pipe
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
    usual = [are_usual_sizes([label.size for label in labels]) for labels in (across, down)]
    return usual[0] if usual[0] != usual[1] else None


def _without_placeholders(row: Row) -> Row:
    return make_row(row.line, ["" if _UNNAMED.fullmatch(text) else text for text in row.cells])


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
        are_sizes = are_usual_sizes([text for text in row.cells[first:] if text])
        is_titled = any(read_heading(text) or _WORD.search(text) for text in row.cells[:first])
        if holds_values(row) and not are_sizes and not is_titled:
            start = index  # a row of values whose own heading is lost or unreadable
            break
    scales = [index for index in scales if index < start]
    body = rows[start + numbers_the_columns(rows[start]) :]
    most_marks = max((marks[index] for index in scales), key=len)
    spread = _spread_columns(rows[max(scales, key=lambda index: len(marks[index]))], key, body)
    values = spread or _value_columns(most_marks, key, body)
    top = scales[0]
    while top > near[0] and _is_header(rows[top - 1], values):
        top -= 1
    scale_rows = [rows[index] for index in scales]
    frame = Frame(rows[:top], rows[top:start], scale_rows, body, key, values, bool(spread))
    # Rows may be numbered, left of what heads them.
    sides = ((n, frame.side_heading(n)) for n in range(key, values.start))
    named = (n for n, side in sides if side and side.name in (*PIPE_NAMES, *MEASURES))
    frame.key = next((n for n in named if body and is_mark(body[0].at(n))), key)
    return frame


def _marks(row: Row, key: int) -> list[int]:
    """The columns of a row's sizes or numbers, if they are most of what it holds."""
    filled = [index for index in range(key + 1, len(row.cells)) if row.cells[index]]
    marks = [index for index in filled if is_mark(row.cells[index])]
    return marks if marks and len(marks) > sum(index >= marks[0] for index in filled) / 2 else []


def _spread_columns(scale: Row, key: int, body: list[Row]) -> range | None:
    """The columns of values, if the scale's cells do not stand over them in step.

    Text converted from a scan often lacks the gaps of merged cells, or the empty corner, and in
    aligned text a label is over the middle of its columns.
    """
    marks = [index for index, text in enumerate(scale.cells) if index >= key and is_mark(text)]
    lengths = Counter(len(row.cells) for row in body[:_SAMPLE_ROWS] if holds_values(row))
    width = max((length for length, times in lengths.items() if times > 1), default=0)
    if len(marks) < 2 or marks[-1] + 1 != len(scale.cells):
        return None
    steps = {after - before for before, after in pairwise(marks)}
    if steps == {1} and marks[0] == key and width == len(scale.cells) + 1:
        return range(key + 1, width)
    for span in range(2, _MOST_VALUES + 1):
        values = range(width - span * len(marks), width)
        is_packed = steps == {1} and key < values.start <= max(marks[0], key + 1)
        is_within = all(
            0 <= mark - at < span for mark, at in zip(marks, values[::span], strict=True)
        )
        if is_packed or (len(steps) > 1 and is_within and values.start > key):
            return values
    return None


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
