"""Rows of a long table whose size was misread, as the curves of the pipes around them show."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise

from loaders.user_tables.body import Line
from loaders.user_tables.column_curves import Logarithms
from loaders.user_tables.long_columns import Columns

# Misses are differences of logarithms.
_LEAST_MISS = 0.1
_WORST_FIT = 0.35  # a pipe's first row may be laminar, and the next ones not
_REACH = 2  # rows each way

# Series, size, and what tells pipes of one size apart: a diameter, or else their order.
PipeKey = tuple[str, str, float | None]


def misread_rows(
    lines: list[Line], columns: Columns, keys: Sequence[PipeKey]
) -> Iterator[tuple[int, PipeKey]]:
    """Each row that carries on the run of another size and lies on its curve, with that pipe."""
    changes = [row for row in range(1, len(keys)) if keys[row] != keys[row - 1]]
    if not changes or len(changes) > len(keys) / 2:
        return  # the sizes interleave, so a row's place says nothing
    curves = _PipeCurves(lines, columns, keys)
    for row in sorted({row + step for row in changes for step in range(-_REACH, _REACH)}):
        if 0 <= row < len(keys):
            own = keys[row]
            for other in dict.fromkeys(keys[max(row - _REACH, 0) : row + _REACH + 1]):
                is_other_size = other[0] == own[0] and other[1] != own[1]
                if is_other_size and curves.carries_on(row, other) and curves.prefers(row, other):
                    yield row, other
                    break


class _PipeCurves:
    def __init__(self, lines: list[Line], columns: Columns, keys: Sequence[PipeKey]) -> None:
        self.lines, self.keys = lines, keys
        self.logarithm = cache(Logarithms(lines))
        indexes = {heading.name: index for index, heading in columns.items()}
        self.along, *self.others = (
            indexes[name] for name in ("flow", "velocity", "loss") if name in indexes
        )
        self.rows: dict[PipeKey, list[int]] = defaultdict(list)
        for row, key in enumerate(keys):
            self.rows[key].append(row)
        self.curve = cache(self._curve)

    def carries_on(self, row: int, pipe: PipeKey) -> bool:
        """Whether the row keeps the order of the pipe's rows before and after it."""
        at = bisect_left(self.rows[pipe], row)
        run = sorted([row, *self.rows[pipe][max(at - _REACH, 0) : at + _REACH]])
        values = [value for n in run if (value := self._value(n, self.along)) is not None]
        ways = {(after > before) - (after < before) for before, after in pairwise(values)}
        return len(values) > 2 and ways in ({1}, {-1})

    def prefers(self, row: int, pipe: PipeKey) -> bool:
        """Whether every value of the row is close to the pipe's curve, and far from its own."""
        for column in self.others:
            fit, own = self._miss(row, column, pipe), self._miss(row, column, self.keys[row])
            if fit is None or fit > (_LEAST_MISS / 3 if own is None else min(own / 3, _WORST_FIT)):
                return False
            if own is not None and own < _LEAST_MISS:
                return False
        return True

    def _value(self, row: int, column: int) -> float | None:
        value = self.logarithm(self.lines[row].at(column))
        return value if isinstance(value, float) else None

    def _curve(self, pipe: PipeKey, column: int) -> list[tuple[float, float, int]]:
        points = ((self._value(n, self.along), self._value(n, column), n) for n in self.rows[pipe])
        return sorted((x, y, row) for x, y, row in points if x is not None and y is not None)

    def _miss(self, row: int, column: int, pipe: PipeKey) -> float | None:
        """From the nearest chord of the pipe's curve; None where it has none."""
        x, y = self._value(row, self.along), self._value(row, column)
        if x is None or y is None:
            return None
        curve = self.curve(pipe, column)
        at = bisect_left(curve, (x,))
        # The next row may have been misread alike.
        apart = pipe == self.keys[row]
        near = [point for point in curve[max(at - 5, 0) : at + 6] if abs(point[2] - row) > apart]
        near = sorted(near, key=lambda point: abs(point[0] - x))[:3]
        misses = (
            abs(y - a[1] - (x - a[0]) * (b[1] - a[1]) / (b[0] - a[0]))
            for a, b in combinations(near, 2)
            if a[0] != b[0]
        )
        return min(misses, default=None)
