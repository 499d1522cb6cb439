"""Columns for a handbook table of which only the order of each line's cells is known."""

from collections import Counter
from itertools import pairwise

from loaders.files.headings import read_heading
from loaders.files.rows import Row
from loaders.user_tables.body import Line
from loaders.user_tables.frame import holds_values, is_mark
from loaders.user_tables.labels import is_explicit
from loaders.user_tables.realign import Logarithms
from loaders.user_tables.tokens import is_number

_MOST_VALUES = 3  # for each size
_MOST_SIDE_COLUMNS = 4
_AGAINST_THE_TREND = 8  # how much worse it is for a value to fall where the others rise
_MOST_SHIFTS = 40


def with_columns(rows: list[Row]) -> list[Row]:
    """The rows with gaps put in: left of a stacked row, and under a heading that spans columns."""
    scale_at = next((n for n, row in enumerate(rows[:100]) if _trailing_marks(row) > 1), None)
    if scale_at is None:
        return rows
    count = _trailing_marks(rows[scale_at])
    header = {tuple(row.cells) for row in rows[: scale_at + 1]}
    data = [
        index
        for index in range(scale_at + 1, len(rows))
        if holds_values(rows[index])
        and tuple(rows[index].cells) not in header
        and not _is_scale(rows[index])
    ]
    if not data:
        return rows
    lengths = Counter(len(rows[index].cells) for index in data)
    lengths.update(2 * [len(row.cells) for row in rows[scale_at + 1 : data[0]] if _is_units(row)])
    common = [length for length, times in lengths.items() if times > 1 or len(data) < 6]
    side, span = _shape(sorted(common or lengths, reverse=True), count, rows[scale_at])
    placed = list(rows)
    for index in range(max(scale_at - 3, 0), data[0]):
        placed[index] = _spread(rows[index], side, span, count, is_above=index < scale_at)
    moved = {tuple(old.cells): new.cells for old, new in zip(rows[: data[0]], placed, strict=False)}
    for index in range(data[0], len(rows)):
        cells = moved.get(tuple(rows[index].cells))
        if cells is None and _is_scale(rows[index]):
            cells = _spread(rows[index], side, span, _trailing_marks(rows[index])).cells
        placed[index] = Row(rows[index].line, cells or rows[index].cells)
    _place_body(placed, data, side, span, side + span * count)
    return placed


def _trailing_marks(row: Row) -> int:
    backwards = enumerate(reversed(row.cells))
    marks = next((n for n, text in backwards if "=" in text or not is_mark(text)), None)
    return len(row.cells) if marks is None else marks if 2 * marks >= len(row.cells) - 2 else 0


def _is_units(row: Row) -> bool:
    return len(row.cells) > 4 and all(map(read_heading, row.cells))


def _is_scale(row: Row) -> bool:
    heading = read_heading(row.cells[0])
    names_pipes = heading is not None and heading.name in ("size", "bore", "outer", "wall")
    return names_pipes or sum(map(is_explicit, row.cells[:4])) > 1


def _shape(lengths: list[int], count: int, scale: Row) -> tuple[int, int]:
    """How many columns the side has, and how many each size."""
    for length in lengths:
        span = min((length - 1) // count, _MOST_VALUES)
        if span and length - span * count <= _MOST_SIDE_COLUMNS:
            return length - span * count, span
    return max(len(scale.cells) - count, 1), 1


def _spread(row: Row, side: int, span: int, count: int, *, is_above: bool = False) -> Row:
    cells, width = row.cells, span * count
    if len(cells) >= width and not (is_above and len(cells) > width + side):
        corner, labels, step = cells[:-width], cells[-width:], 1
    elif len(cells) >= count and (not is_above or len(cells) <= count + side):
        corner, labels, step = cells[:-count], cells[-count:], span
    else:
        return Row(row.line, [" ".join(cells)])
    if is_above and len(set(labels)) == len(labels) and not all(map(is_mark, labels)):
        return Row(row.line, [" ".join(cells)])
    if len(corner) > side:
        corner = [" ".join(corner), *[""] * (side - 1)]
    spread = [text for label in labels for text in (label, *[""] * (step - 1))]
    return Row(row.line, [*corner, *[""] * (side - len(corner)), *spread[: len(spread) - step + 1]])


def _place_body(rows: list[Row], data: list[int], side: int, span: int, width: int) -> None:
    scale = Logarithms([Line(*rows[index]) for index in data[:80]])
    lengths = [len(rows[index].cells) for index in data]
    drops = Counter(before - after for before, after in pairwise(lengths))
    lacks = next((drop for drop in range(1, side + 1) if drops[drop] > 0.4 * len(data)), 0)
    above: list[str] = []
    shift = 0
    is_stacked = True
    for index in data:
        cells = rows[index].cells
        missing = len(above) - shift - len(cells)
        is_stacked = (
            bool(lacks) and not is_stacked and (missing >= lacks or not is_number(cells[0]))
        )
        if is_stacked:
            cells = [""] * lacks + cells
        elif all(cells):
            shift = _leading_gaps(cells[side:], above[side:], width - len(cells), span, scale)
        else:
            shift = 0
        cells = [*cells[:side], *[""] * shift, *cells[side:]]
        rows[index] = Row(rows[index].line, cells)
        above = above if is_stacked else cells


def _leading_gaps(
    values: list[str], above: list[str], room: int, span: int, scale: Logarithms
) -> int:
    """A short row lacks its first or its last sizes: whichever continues the row above."""
    if room <= 0 or not above:
        return 0
    own, others = [*map(scale, values[:_MOST_SHIFTS])], [*map(scale, above)]
    least = next((n for n, text in enumerate(above) if text), 0)

    def misfit(shift: int) -> float:
        steps = [
            value - other
            for value, other in zip(own, others[shift : shift + _MOST_SHIFTS], strict=False)
            if isinstance(value, float) and isinstance(other, float)
        ]
        costs = [step if step > 0 else -_AGAINST_THE_TREND * step for step in steps]
        return sum(costs) / len(costs) if costs else float("inf")

    shifts = range(min(least, room), room + 1, span)[:_MOST_SHIFTS]
    return min(shifts, key=misfit)
