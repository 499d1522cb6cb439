"""Columns for a handbook table of which only the order of each line's cells is known."""

import math
from collections import Counter

from loaders.files.headings import read_heading
from loaders.files.rows import Row
from loaders.user_tables.body import is_page_furniture
from loaders.user_tables.frame import PIPE_NAMES, holds_values, is_mark
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.reading import Reading
from loaders.user_tables.short_rows import Shape, place_rows
from loaders.user_tables.tokens import is_number

_MOST_VALUES = 3  # for each size
_MOST_SIDE_COLUMNS = 4


def with_columns(reading: Reading) -> list[Row]:
    """The rows with gaps put in: left of a stacked row, and under a heading that spans columns."""
    rows = reading.sheet.rows
    scale_at = next((n for n, row in enumerate(rows[:100]) if _lists_marks(row)), None)
    if scale_at is None:
        return rows
    scale = rows[scale_at]
    data = [n for n in range(scale_at + 1, len(rows)) if _is_data(rows[n], scale)]
    if not data:
        return rows
    later = (
        n
        for n in range(data[0], len(rows))
        if _is_scale(rows[n], scale) and rows[n].cells != scale.cells
    )
    end = next(later, len(rows))
    shape = _shape(scale, rows[scale_at + 1 : data[0]], [rows[n] for n in data if n < end])
    placed = list(rows)
    for index in range(max(scale_at - 3, 0), data[0]):
        placed[index] = _spread(rows[index], shape, is_above=index < scale_at)
    moved = {tuple(old.cells): new.cells for old, new in zip(rows[: data[0]], placed, strict=False)}
    parts = [(scale, shape, list[int]())]  # each scale, with the rows of values under it
    of_values = set(data)
    for index, row in enumerate(rows[data[0] :], data[0]):
        if tuple(row.cells) in moved:
            placed[index] = Row(row.line, moved[tuple(row.cells)])
        elif index in of_values:
            parts[-1][2].append(index)
        elif _is_scale(row, scale) and (count := _trailing_marks(row)):
            parts.append((row, shape._replace(headings=count), []))
            placed[index] = _spread(row, parts[-1][1])
        elif len(parts) > 1 and not parts[-1][2]:
            placed[index] = _spread(row, parts[-1][1])
    for own_scale, own_shape, indexes in parts:
        if indexes:
            place_rows(reading, placed, indexes, own_scale, own_shape)
    return placed


def _trailing_marks(row: Row) -> int:
    backwards = enumerate(reversed(row.cells))
    marks = next((n for n, text in backwards if "=" in text or not is_mark(text)), None)
    return len(row.cells) if marks is None else marks if 2 * marks >= len(row.cells) - 2 else 0


def _lists_marks(row: Row) -> bool:
    is_named = len(row.cells) == 2 and read_label(row.cells[0]).measure is not None
    return _trailing_marks(row) > (not is_named)


def _names_pipes(row: Row) -> bool:
    heading = read_heading(row.cells[0])
    return heading is not None and heading.name in PIPE_NAMES


def _is_scale(row: Row, first: Row) -> bool:
    has_same_corner = row.cells[0] == first.cells[0] and not is_number(row.cells[0])
    return has_same_corner or _names_pipes(row) or sum(map(is_explicit, row.cells[:4])) > 1


def _is_data(row: Row, scale: Row) -> bool:
    is_stacked = (
        len(row.cells) == 2 and read_label(row.cells[0]).measure and is_number(row.cells[1])
    )
    is_lone_value = len(row.cells) == 1 and is_number(row.cells[0]) and not row.cells[0].isdigit()
    is_other = _is_scale(row, scale) or is_page_furniture(row.cells)
    return (holds_values(row) or bool(is_stacked) or is_lone_value) and not is_other


def _shape(scale: Row, header: list[Row], data: list[Row]) -> Shape:
    count = _trailing_marks(scale)
    corner = max(len(scale.cells) - count, 1)
    lengths = Counter(len(row.cells) for row in data)
    lengths.update(2 * [len(r.cells) for r in header if all(map(read_heading, r.cells))])
    common = [length for length, times in lengths.items() if times > 1 or len(data) < 6]
    has_sizes_down = is_explicit(data[0].cells[0]) or (
        _names_pipes(scale)
        and not is_explicit(scale.cells[-1])
        and not any(len(row.cells) == 1 or is_number(row.cells[-1]) for row in header)
    )
    words = enumerate(data[0].cells[:_MOST_SIDE_COLUMNS], 1)
    labelled = max((n for n, text in words if read_label(text).measure), default=1)
    for length in sorted(common or lengths, reverse=True):
        if sum(len(row.cells) > length for row in data) > len(data) / 5 + 1:
            break
        span = min((length - 1) // count, _MOST_VALUES)
        if span and labelled <= length - span * count <= min(corner + 1, _MOST_SIDE_COLUMNS):
            return Shape(length - span * count, span, count, has_sizes_down)
    side = max(corner if has_sizes_down else 1, labelled)  # since no row is full
    span = math.ceil((max(lengths) - side) / count)
    return Shape(side, min(max(span, 1), _MOST_VALUES), count, has_sizes_down)


def _spread(row: Row, shape: Shape, *, is_above: bool = False) -> Row:
    side, span, count, _ = shape
    cells, width = row.cells, span * count
    if len(cells) >= width and not (is_above and len(cells) > width + side):
        corner, labels, step = cells[:-width], cells[-width:], 1
    elif len(cells) >= count and (not is_above or len(cells) <= count + side):
        corner, labels, step = cells[:-count], cells[-count:], span
    else:
        return Row(row.line, [" ".join(cells)])
    if is_above and len(set(labels)) == len(labels) and not all(map(is_mark, labels)):
        return Row(row.line, [" ".join(cells)])
    if step < span and _trailing_marks(row) == count:
        corner, labels, step = cells[:-count], cells[-count:], span
    if len(corner) > side:
        corner = [" ".join(corner), *[""] * (side - 1)]
    spread = [text for label in labels for text in (label, *[""] * (step - 1))]
    return Row(row.line, [*corner, *[""] * (side - len(corner)), *spread[: len(spread) - step + 1]])
