"""Where the values of a short line belong, in text that keeps to no columns."""

import math
from collections import Counter
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from loaders.files.rows import Row
from loaders.user_tables.body import Line
from loaders.user_tables.column_curves import Logarithms
from loaders.user_tables.labels import size_of
from loaders.user_tables.reading import Reading
from loaders.user_tables.tokens import is_number

# The other two quantities grow as a power of the flow, or of the loss, between these.
_POWERS_OF_FLOW = (1, 2)
_POWERS_OF_LOSS = (0.5, 1)
_WORST_MISS = 1.5  # costs are differences of logarithms
_WORST_KINK = 0.1
_NEW_COLUMN_COST = 0.3
_MOST_SHIFTS = 40
_UNPLACED = (
    "this line is short, and nothing shows which columns its values are in. "
    "Put a dash in each gap, or keep the columns in line, as pdftotext -layout does."
)


class Shape(NamedTuple):
    side: int  # columns left of the values
    span: int  # columns under each heading
    headings: int
    has_sizes_down: bool

    @property
    def width(self) -> int:
        return self.side + self.span * self.headings


def place_rows(
    reading: Reading, rows: list[Row], data: list[int], scale: Row, shape: Shape
) -> None:
    """Put gaps into the rows that `data` lists, outwards from the fullest."""
    side = shape.side
    logarithm = Logarithms([Line(*rows[index]) for index in data[:80]])
    headings = [*map(logarithm, scale.cells[-shape.headings :])]
    stacks = _stacks(rows, data, side)
    fullest = max(range(len(stacks)), key=lambda n: len(rows[stacks[n][0]].cells))
    for run in (stacks[fullest:], stacks[:fullest][::-1]):
        beside = rows[stacks[fullest][0]].cells
        for stack in run:
            line, cells = rows[stack[0]]
            shift: int | None = 0
            if all(cells) and side < len(cells) < shape.width and shape.has_sizes_down:
                shift = _by_headings([*map(logarithm, cells[side :: shape.span])], headings)
                shift = shift and shift * shape.span
            elif all(cells) and side < len(cells) < shape.width and cells is not beside:
                shift = _by_neighbour(cells, beside, shape, logarithm)
            if shift is None:
                raise reading.error(_UNPLACED, line)
            for index in stack:
                line, cells = rows[index]
                gaps = [""] * shift if cells[side:] else []
                rows[index] = Row(line, [*cells[:side], *gaps, *cells[side:]])
            beside = rows[stack[0]].cells


def _stacks(rows: list[Row], data: list[int], side: int) -> list[list[int]]:
    """Each row with any that is stacked under it, which gets gaps for the side that it lacks."""
    lengths = [len(rows[index].cells) for index in data]
    drops = Counter(before - after for before, after in pairwise(lengths))
    lacks = next((drop for drop in range(1, side + 1) if drops[drop] > 0.4 * len(data)), 0)
    firsts = [size_of(rows[index].cells[0]) for index in data[:_MOST_SHIFTS]]
    if all(a and b and a.diameter < b.diameter for a, b in pairwise(firsts)):
        lacks = 0  # every line has its heading, and they merely grow shorter
    stacks = [[data[0]]]
    for index in data[1:]:
        line, cells = rows[index]
        is_shorter = len(rows[stacks[-1][0]].cells) - len(cells) >= lacks
        if lacks and len(stacks[-1]) == 1 and (is_shorter or not is_number(cells[0])):
            rows[index] = Row(line, [""] * lacks + cells)
            stacks[-1].append(index)
        else:
            stacks.append([index])
    return stacks


def _by_headings(
    values: list[float | str | None], headings: list[float | str | None]
) -> int | None:
    """A pipe's values step as the headings over them do. None if they would under others too."""

    def misfit(shift: int) -> float:
        points = [
            (heading, value)
            for heading, value in zip(headings[shift:], values[:_MOST_SHIFTS], strict=False)
            if isinstance(heading, float) and isinstance(value, float)
        ]
        steps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(points) if a[0] != b[0]]
        power = median([rise / run for run, rise in steps] or [0])
        return fmean([min(abs(rise - power * run), _WORST_KINK) for run, rise in steps] or [0])

    shifts = range(min(len(headings) - len(values), 5 * _MOST_SHIFTS) + 1)
    (best, shift), *others = sorted((misfit(shift), shift) for shift in shifts)
    return shift if not others or others[0][0] > 1.5 * best + 1e-4 else None


def _by_neighbour(cells: list[str], beside: list[str], shape: Shape, logarithm: Logarithms) -> int:
    """A short row lacks its first or its last values: whichever continues the row beside it."""
    own = [*map(logarithm, cells[shape.side :][:_MOST_SHIFTS])]
    others = [*map(logarithm, beside[shape.side :])]
    before, after = logarithm(beside[0]), logarithm(cells[0])
    growth = after - before if isinstance(before, float) and isinstance(after, float) else 0.0
    firsts = [value for value in others[:: shape.span] if isinstance(value, float)] or [0.0]
    powers = _POWERS_OF_LOSS if firsts[-1] > firsts[0] else _POWERS_OF_FLOW
    low, high = sorted(power * growth for power in powers)

    def misfit(shift: int) -> float:
        misses = [
            min(max(low - (value - other), value - other - high, 0), _WORST_MISS)
            for value, other in zip(own, others[shift:], strict=False)
            if isinstance(value, float) and isinstance(other, float)
        ]
        return fmean(misses + [_NEW_COLUMN_COST] * (len(own) - len(misses))) if misses else math.inf

    start = next((n for n, text in enumerate(beside[shape.side :]) if text), 0)
    shifts = range(0, shape.width - len(cells) + 1, shape.span)
    return min(sorted(shifts, key=lambda shift: abs(shift - start))[:_MOST_SHIFTS], key=misfit)
