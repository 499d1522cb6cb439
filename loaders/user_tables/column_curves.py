"""What a row should hold, by straight lines in logarithms along each column."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise
from operator import eq
from statistics import fmean, median
from typing import NamedTuple

from loaders.files.numbers import (
    LOOK_ALIKES,
    AmbiguousNumberError,
    Marks,
    decide_marks,
    read_marked,
)
from loaders.user_tables.body import Line
from loaders.user_tables.tokens import is_gap

# Costs are differences of logarithms.
WORST = 2.0
OTHER_WORD = 0.3
# A value in a column where no row nearby has one: in a first or last row, and in another.
_UNPRECEDENTED = (0.1, 0.7)
_KINK = 0.1
_SAMPLE_ROWS = 80
_SIDE_COLUMNS = 4
_REACH = 3  # rows each way

Value = float | str | None  # a logarithm, a word or a gap


class Logarithms:
    """Cells as logarithms, read roughly, before each column's marks are known."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.marks = Marks()
        texts = [text for line in lines[:_SAMPLE_ROWS] for text in line.cells]
        with suppress(AmbiguousNumberError):
            self.marks = decide_marks({0: texts})[0]

    def __call__(self, text: str) -> Value:
        if is_gap(text):
            return None
        number = read_marked(text, self.marks) or read_marked(
            text[:40].translate(LOOK_ALIKES), self.marks
        )
        return math.log(max(number[0], 1e-9)) if number else text


class _Chord(NamedTuple):
    place: float
    value: float
    slope: float


class Curves:
    """The columns of a table's lines, which may be mended meanwhile."""

    def __init__(self, lines: list[Line], width: int, *, of_pipes: bool) -> None:
        self.lines, self.width = lines, width
        self.logarithm = cache(Logarithms(lines))
        sample = [[*map(self.logarithm, line.cells[:40])] for line in lines[:_SAMPLE_ROWS]]
        self.period = _period(sample)
        # A nominal size tells too little of the bore to place a row by.
        self.scale = None if of_pipes else _scale_column(sample, self.period)

    def around(self, index: int) -> "Surroundings":
        steps = range(-_REACH, _REACH + 1)
        near = {step: index + step * self.period for step in steps if step}
        near = {step: row for step, row in near.items() if 0 <= row < len(self.lines)}
        rows = {
            step: [self.logarithm(self.lines[row].at(column)) for column in range(self.width)]
            for step, row in near.items()
        }
        places = {step: at for step, row in near.items() if (at := self._heading(row)) is not None}
        if len(places) < 2:
            return Surroundings(rows, _places_by_values(rows), None, None)
        return Surroundings(rows, places, self._heading(index), self.scale)

    def _heading(self, index: int) -> float | None:
        """A stacked row has that of the row above it."""
        if self.scale is None:
            return None
        stack = self.lines[max(index - self.period + 1, 0) : index + 1]
        value = self.logarithm(next(filter(None, (n.at(self.scale) for n in stack[::-1])), ""))
        return value if isinstance(value, float) else None


class Surroundings:
    """The rows near one row, by how many steps away they are, and their places on the curves."""

    def __init__(
        self,
        rows: dict[int, list[Value]],
        places: dict[int, float],
        heading: float | None,
        scale: int | None,
    ) -> None:
        self.rows, self.places, self.heading, self.scale = rows, places, heading, scale
        self.columns = list(zip(*rows.values(), strict=True))
        self.width = len(self.columns)
        self.is_amid = min(rows) < 0 < max(rows)
        points = [self._points(column) for column in range(self.width)]
        self.chords = [*map(_chords, points)]
        # A column with one value nearby runs as the nearest with more do.
        fuller = [column for column, chords in enumerate(self.chords) if chords]
        for column, own in enumerate(points):
            if own and not self.chords[column]:
                at = bisect_left(fuller, column)
                slopes = [self.chords[n][0].slope for n in fuller[max(at - 3, 0) : at + 3]]
                self.chords[column] = [_Chord(*own[0], slope) for slope in slopes or [0.0]]

    def cost(self, value: Value, column: int, place: float) -> float:
        """How far a value is from its column's nearest chord, since any one may be misprinted."""
        if column >= self.width:
            return WORST
        seen, chords = self.columns[column], self.chords[column]
        if not isinstance(value, float):
            other = OTHER_WORD if any(seen) else _UNPRECEDENTED[True]
            return 0.0 if value in seen else WORST if chords else other
        if not chords:
            return WORST if any(seen) else _UNPRECEDENTED[self.is_amid]
        return min(WORST, *[abs(value - y - slope * (place - x)) for x, y, slope in chords])

    def unevenness(self, values: dict[int, Value]) -> float:
        """How much these values' distance from the next rows changes from column to column."""
        distances = [
            {
                column: value - other
                for column, value in values.items()
                if isinstance(value, float) and isinstance(other := row[column], float)
            }
            for row in (self.rows[step] for step in sorted(self.rows, key=abs)[:2])
        ]

        def mean_change(span: int) -> float:
            changes = [
                min(abs(own[column + span] - own[column]), _KINK)
                for own in distances
                for column in own
                if column + span in own
            ]
            return fmean(changes or [_KINK])

        return min(map(mean_change, (1, 2, 3)))  # so many quantities may stand side by side

    def has_wrong_heading(self) -> bool:
        """Whether the headings are out of order, so that the chords cannot be trusted."""
        own = {} if self.heading is None else {0: self.heading}
        places = [place for _, place in sorted((self.places | own).items())]
        steps = [after - before for before, after in pairwise(places)]
        return min(steps) <= 0 <= max(steps)

    def is_between(self, value: Value, column: int) -> bool:
        """Whether a value lies between those just above and below it."""
        if not self.is_amid or column >= self.width or not isinstance(value, float):
            return False
        a, b = self.rows[-1][column], self.rows[1][column]
        return isinstance(a, float) and isinstance(b, float) and min(a, b) <= value <= max(a, b)

    def has_hole(self, column: int) -> bool:
        """Whether a column has something just above and just below the row."""
        return self.is_amid and None not in (self.rows[-1][column], self.rows[1][column])

    def is_empty(self, column: int) -> bool:
        """Whether a column has no number nearby, on either side of the row."""
        return self.is_amid and not self.chords[column]

    def possible_places(self, cells: list[tuple[Value, int]]) -> list[float]:
        """Where the row may lie: by its heading, or by some of these values if it keeps order."""
        first, second = sorted(self.places, key=abs)[:2]
        start, run = self.places[first], self.places[second] - self.places[first]
        even = run * first / (first - second)
        by_values = [
            x + (value - y) / slope
            for value, column in (*cells[:: 1 + len(cells) // 4], *cells[-1:])
            if isinstance(value, float) and 0 <= column < self.width
            for x, y, slope in self.chords[column][:2]
            if slope
        ]
        farthest = 1.8 if first * second < 0 else 3
        in_order = [at for at in by_values if even and 0.2 < (at - start) / even < farthest]
        moved = [at for at, column in cells if column == self.scale and isinstance(at, float)]
        return [start + even if self.heading is None else self.heading, *moved, *in_order]

    def _points(self, column: int) -> list[tuple[float, float]]:
        """The nearest first."""
        return [
            (self.places[step], value)
            for step in sorted(self.places, key=abs)
            if isinstance(value := self.rows[step][column], float)
        ]


def _chords(points: list[tuple[float, float]]) -> list[_Chord]:
    pairs = (points[a : b + 1 : b - a] for a, b in ((0, 1), (0, 2), (1, 3), (1, 2)))
    return [
        _Chord(*first, (second[1] - first[1]) / (second[0] - first[0]))
        for first, second in (pair for pair in pairs if len(pair) == 2)
        if first[0] != second[0]
    ]


def _differences(row: list[Value], other: list[Value]) -> list[float]:
    pairs = zip(row, other, strict=False)
    return [abs(a - b) for a, b in pairs if isinstance(a, float) and isinstance(b, float)]


def _period(rows: list[list[Value]]) -> int:
    """How many rows on the same quantity comes again: 2 where flow stands over velocity."""
    for period in (2, 3):
        for column in range(_SIDE_COLUMNS):
            # A heading on the first row of each stack, or the quantities' labels in turn.
            marks = [isinstance(v, float) or v for row in rows for v in row[column : column + 1]]
            for side in (marks, [mark is None for mark in marks]):
                again, at_once = (sum(map(eq, side, side[lag:])) for lag in (period, 1))
                if again > 0.85 * (len(side) - period) > 0 and at_once < len(side) / 2:
                    return period

    def distance(lag: int) -> float:
        differences = [
            d for pair in zip(rows, rows[lag:], strict=False) for d in _differences(*pair)
        ]
        return median(differences) * (1 + lag / 2) if differences else math.inf

    return min((1, 2, 3), key=distance)


def _scale_column(rows: list[list[Value]], period: int) -> int | None:
    """The first column with a new number for nearly every point."""
    for column in range(_SIDE_COLUMNS):
        numbers = [v for row in rows for v in row[column : column + 1] if isinstance(v, float)]
        if 1 + sum(a != b for a, b in pairwise(numbers)) > 0.8 * len(rows) / period:
            return column
    return None


def _places_by_values(rows: dict[int, list[Value]]) -> dict[int, float]:
    """Rows are as far apart as their values are."""
    places = {min(rows): 0.0}
    for before, after in pairwise(rows):
        distance = median(_differences(rows[before], rows[after]) or [after - before])
        places[after] = places[before] + distance
    return places
