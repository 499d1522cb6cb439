"""The rows of a long table, with each cell brought under its heading."""

from collections import Counter
from itertools import pairwise, takewhile

from loaders.files.header import Header
from loaders.files.rows import make_row
from loaders.user_tables.body import Line, body_lines, numbers_the_columns
from loaders.user_tables.long_header import COLUMNS_REMEDY, panel_starts
from loaders.user_tables.reading import Reading
from loaders.user_tables.realign import realign
from loaders.user_tables.settings import MEASURES
from loaders.user_tables.tokens import is_ditto, is_number

_SAMPLE_ROWS = 200


def long_lines(reading: Reading, header: Header) -> tuple[Header, list[Line]]:
    """Panels that stand side by side come one after another, under the first one's header."""
    starts = panel_starts(header)
    first_end = starts[1] if starts[1:] else None
    header = header._replace(texts=header.texts[:first_end], headings=header.headings[:first_end])
    lines = []
    for start, end in pairwise([*starts, None]):
        lines += _panel_lines(reading, header, start or 0, end)
    if len(starts) > 1:
        reading.say(f"The table is printed in {len(starts)} panels, side by side.")
    return header, lines


def _panel_lines(reading: Reading, header: Header, start: int, end: int | None) -> list[Line]:
    rows = reading.sheet.rows
    above, below = rows[: header.end], rows[header.end :]
    if start or end:
        above, below = (
            [own for row in part if (own := make_row(row.line, row.cells[start:end])).cells]
            for part in (above, below)
        )
    if below and numbers_the_columns(below[0]):
        below = below[1:]
    titles = [row for row in above if row.line < rows[min(header.start, len(rows) - 1)].line]
    lines = body_lines(reading, below, above, titles)
    for line in lines if start else ():
        line.positions = list(range(start + 1, start + len(line.cells) + 1))
    if not lines:
        return []
    _close_gaps(header, lines)
    _leave_repeated_labels_empty(reading, header, lines)
    usual_width = Counter(len(line.cells) for line in lines).most_common(1)[0][0]
    if usual_width > len(header.texts) and not reading.sheet.is_aligned:
        raise reading.incomplete("which heading each column has", COLUMNS_REMEDY)
    _refuse_split_decimals(reading, header, lines, usual_width)
    realign(reading, lines, max(len(header.texts), usual_width))
    return lines


def _close_gaps(header: Header, lines: list[Line]) -> None:
    """Someone who lines columns up with tabs types as many as each gap needs."""
    headed = [index for index, text in enumerate(header.texts) if text]
    if not headed or any(len(line.cells) - line.cells.count("") != len(headed) for line in lines):
        return
    astray = [line for line in lines if not all(map(line.at, headed))]
    for line in astray if len(astray) > len(lines) / 4 else ():
        tokens = [line.token(index) for index, text in enumerate(line.cells) if text]
        line.cells, line.positions = [""] * (headed[-1] + 1), [0] * (headed[-1] + 1)
        for index, token in zip(headed, tokens, strict=True):
            line.cells[index], line.positions[index] = token.text, token.position


def _leave_repeated_labels_empty(reading: Reading, header: Header, lines: list[Line]) -> None:
    """A pipe may be named on its first row alone, with ditto marks or nothing under it."""
    is_label = [not heading or heading.name not in MEASURES for heading in header.headings]
    labels = [index for index, answer in enumerate(is_label) if answer]
    for line in lines:
        for index in labels:
            if is_ditto(line.at(index)):
                line.cells[index] = ""
    if reading.sheet.is_aligned or len(lines[0].cells) != len(header.texts):
        return
    leading = len(list(takewhile(bool, is_label)))
    short = [line for line in lines if 0 < len(header.texts) - len(line.cells) <= leading]
    for line in short if len(short) > len(lines) / 2 else ():
        lack = len(header.texts) - len(line.cells)
        line.positions = [0] * lack + list(range(1, len(line.cells) + 1))
        line.cells = [""] * lack + line.cells


def _refuse_split_decimals(reading: Reading, header: Header, lines: list[Line], usual: int) -> None:
    """A decimal comma without quotes, between commas, would make every number wrong."""
    sample = lines[:_SAMPLE_ROWS]
    has_points = any("." in text for line in sample for text in line.cells)
    longer = [line for line in sample if is_number(line.at(len(header.texts)))]
    if reading.sheet.delimiter == "," and usual > len(header.texts) and longer and not has_points:
        raise reading.error(
            "the rows have more cells than the header. If they hold decimal commas, "
            "part the cells with semicolons.",
            longer[0].line,
        )
