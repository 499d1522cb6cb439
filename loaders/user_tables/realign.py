"""Rows whose cells stand in the wrong columns, put right by the rows around them.

A row is looked at only if its gaps differ from both neighbours', it runs past the last column, or
a cell holds two numbers. It is changed only if its values then fit those neighbours far better.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import median
from typing import NamedTuple, TypeAlias

from loaders.files.numbers import (
    LOOK_ALIKES,
    AmbiguousNumberError,
    Marks,
    decide_marks,
    looks_numeric,
    read_marked,
)
from loaders.printed import Token
from loaders.user_tables.body import Line
from loaders.user_tables.reading import Reading
from loaders.user_tables.tokens import is_gap, several_numbers
from refdata.errors import quoted

# Costs are differences of logarithms.
_WORST = 2.0
_UNPRECEDENTED = 0.7  # a value in a column where neither neighbour has one
_OTHER_WORD = 0.3
_GROSS = 1.0
_LEAST_KINK = 0.04
_JUMP = 0.03
_DROP = 1.5
_FARTHEST_MOVE = 2
_BETTER = 0.35  # the share of its misfit that a moved row may keep
_LEAST_GAIN = 0.15
_FEW = 6  # so few cells could fit anywhere
_SAMPLE_ROWS = 80

_Value = float | str | None  # a logarithm, a word or a gap
_Chain: TypeAlias = "tuple[int | None, _Chain] | None"


class _Piece(NamedTuple):
    token: Token
    column: int  # where it would be if nothing had moved
    value: _Value


class Logarithms:
    """Cells as logarithms, read roughly, before each column's marks are known."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.marks = Marks()
        texts = [text for line in lines[:_SAMPLE_ROWS] for text in line.cells]
        with suppress(AmbiguousNumberError):
            self.marks = decide_marks({0: texts})[0]

    def __call__(self, text: str) -> _Value:
        if is_gap(text):
            return None
        number = read_marked(text, self.marks) or read_marked(
            text[:40].translate(LOOK_ALIKES), self.marks
        )
        return math.log(max(number[0], 1e-9)) if number else text


def realign(reading: Reading, lines: list[Line], width: int, pipe_side: int = 0) -> None:
    """Move the cells of shifted rows, in place, and put each such row on record.

    Where each row is a pipe, `pipe_side` is the number of columns left of its values.
    """
    logarithm = Logarithms(lines)
    period = _period(lines[:_SAMPLE_ROWS], logarithm)
    gaps = [bytes(map(bool, line.cells)) for line in lines]
    overlong = [line for line in lines if len(line.cells) > width]
    if len(overlong) > max(3, len(lines) / 3):
        problem = "this row and many others have more cells than the header has columns."
        raise reading.error(problem, overlong[0].line)
    for index, line in enumerate(lines):
        near = [index + steps * period for steps in (-1, 1, -2, 2)]
        near = [other for other in near if 0 <= other < len(lines)][:2]
        is_odd = len(line.cells) > width or all(gaps[index] != gaps[other] for other in near)
        if pipe_side and period > 1 and len(line.cells) <= width:
            # The rows of one pipe that begin and end together are where they belong.
            beside = gaps[max(index - 1, 0) : index] + gaps[index + 1 : index + 2]
            is_odd &= all(gaps[index][pipe_side:] != other[pipe_side:] for other in beside)
        if len(near) == 2 and is_odd and any(lines[other].cells for other in near):
            first, second = (lines[other] for other in near)
            pairs = [(logarithm(first.at(n)), logarithm(second.at(n))) for n in range(width)]
            share = (index - near[0]) / (near[1] - near[0])
            _mend(reading, line, _Expected(pairs, share), logarithm, pipe_side)
            gaps[index] = bytes(map(bool, line.cells))
        for column in range(width, len(line.cells)):
            _report_stray(reading, line.token(column))


def _period(lines: list[Line], logarithm: Logarithms) -> int:
    """How many rows on the same quantity comes again: 2 where flow stands over velocity."""
    values = [[*map(logarithm, line.cells[:40])] for line in lines]

    def distance(lag: int) -> float:
        differences = [
            abs(a - b)
            for row, other in zip(values, values[lag:], strict=False)
            for a, b in zip(row, other, strict=False)
            if isinstance(a, float) and isinstance(b, float)
        ]
        return median(differences) * (1 + lag / 2) if differences else math.inf

    return min((1, 2, 3), key=distance)


class _Expected(NamedTuple):
    """What each column of a row should hold, on a line through two other rows."""

    pairs: list[tuple[_Value, _Value]]
    share: float  # how far along that line the row lies

    @property
    def width(self) -> int:
        return len(self.pairs)

    def through(self, value: _Value, column: int) -> "_Expected | None":
        """The same, moved along the line to where this value lies, if that is believable."""
        a, b = self.pairs[column]
        if isinstance(a, float) and isinstance(b, float) and isinstance(value, float) and a != b:
            share = (value - a) / (b - a)
            return self._replace(share=share) if 0.2 < share / self.share < 3 else None
        return None

    def cost(self, value: _Value, column: int) -> float:
        if column >= self.width:
            return _WORST
        seen = [other for other in self.pairs[column] if other is not None]
        numbers = [other for other in seen if isinstance(other, float)]
        if not isinstance(value, float):
            return 0.0 if value in seen else _WORST if numbers else _OTHER_WORD
        if not numbers:
            return _WORST if seen else _UNPRECEDENTED
        if len(numbers) == 2 and abs(numbers[1] - numbers[0]) < _WORST:
            numbers = [numbers[0] + self.share * (numbers[1] - numbers[0])]
        return min(_WORST, *(abs(value - number) for number in numbers))


def _guesses(pieces: list[_Piece], even: _Expected) -> list[tuple[float, _Expected]]:
    """Where the row lies between the others: by its heading, or at a cost by a value at an end."""
    left = [even.through(p.value, p.column) for p in pieces[:4] if p.column < even.width]
    by_heading, *by_values = [guess for guess in left if guess][:2] or [even]
    ends = (n for n in reversed(range(even.width)) if None not in even.pairs[n])
    by_last = even.through(pieces[-1].value, next(ends, 0)) if len(pieces) > _FEW else None
    return [(0.0, by_heading), *((_LEAST_GAIN, guess) for guess in (*by_values, by_last) if guess)]


def _mend(
    reading: Reading, line: Line, even: _Expected, logarithm: Logarithms, pipe_side: int
) -> None:
    options = [_pieces(line, logarithm, split=False), _pieces(line, logarithm, split=True)]
    may_drop = len(line.cells) > even.width
    fits = []
    for pieces in options[: 1 + (len(options[1]) > len(options[0]))]:
        for doubt, expected in _guesses(pieces, even):
            total, columns = _best_columns(pieces, expected, may_drop=may_drop)
            fits.append((total + doubt, columns, pieces, expected))
    total, columns, pieces, expected = min(fits, key=lambda fit: fit[0])
    if total == math.inf:
        return
    is_split = len(pieces) > len(options[0])
    moved = [(piece, to) for piece, to in zip(pieces, columns, strict=True) if to != piece.column]
    before = sum(expected.cost(piece.value, piece.column) for piece, _ in moved)
    after = sum(expected.cost(piece.value, to) for piece, to in moved if to is not None)
    if not is_split and (after > _BETTER * before or before - after < _LEAST_GAIN):
        return
    if pipe_side and not (is_split or may_drop) and before < _GROSS * len(moved):
        # A curve moved along looks like that of a pipe with another bore, unless it has a kink.
        printed = _kink(pieces, [piece.column for piece in pieces], expected, pipe_side)
        if printed < _LEAST_KINK or _kink(pieces, columns, expected, pipe_side) > printed / 3:
            return
    line.cells, line.positions = [""] * expected.width, [0] * expected.width
    for piece, to in zip(pieces, columns, strict=True):
        if to is None:
            _report_stray(reading, piece.token)
        else:
            line.cells[to], line.positions[to] = piece.token.text, piece.token.position
    while line.cells and not line.cells[-1]:
        line.cells.pop()
    shifted = [(piece, to) for piece, to in moved if to is not None]
    if is_split:
        both = next(p.token for p in options[0] if several_numbers(p.token.text))
        place = reading.sheet.place(both.line, both.position)
        evidence = (
            f"In {place}, {quoted(both.text)} is the values of two columns, and is read as those."
        )
        reading.report(both, "two-numbers", evidence)
    elif shifted and reading.sheet.is_aligned:
        piece, to = shifted[0]
        evidence = (
            f"From {quoted(piece.token.text)} on, {len(shifted)} of this row's cells stand "
            f"too far {'left' if to > piece.column else 'right'}: they fit the rows around them "
            "once moved, and are read so."
        )
        reading.report(piece.token, "shifted-row", evidence)


def _kink(
    pieces: list[_Piece], columns: Sequence[int | None], expected: _Expected, side: int
) -> float:
    """The largest change along a row in its distance from a neighbouring row."""
    changes = [0.0]
    for neighbour in (0, 1):
        distances = [
            piece.value - other
            for piece, column in zip(pieces, columns, strict=True)
            if column is not None and side <= column and isinstance(piece.value, float)
            if isinstance(other := expected.pairs[column][neighbour], float)
        ]
        changes += [abs(b - a) for a, b in pairwise(distances)]
    return max(changes)


def _pieces(line: Line, logarithm: Logarithms, *, split: bool) -> list[_Piece]:
    pieces = []
    for column, text in enumerate(line.cells):
        parts = several_numbers(text) if split and " " in text else []
        for part in parts or ([] if is_gap(text) else [text]):
            pieces.append(_Piece(line.token(column)._replace(text=part), column, logarithm(part)))
    return pieces


def _best_columns(
    pieces: list[_Piece], expected: _Expected, *, may_drop: bool
) -> tuple[float, list[int | None]]:
    """The cheapest columns for the pieces, in order; None for one that has no place."""
    # By the last column filled and how far its piece moved: the cost, and the choices as a chain.
    best: dict[tuple[int, int], tuple[float, _Chain]] = {(-1, 0): (0.0, None)}
    for piece in pieces:
        following: dict[tuple[int, int], tuple[float, _Chain]] = {}
        reach = range(max(piece.column - _FARTHEST_MOVE, 0), piece.column + _FARTHEST_MOVE + 1)
        costs = {to: expected.cost(piece.value, to) for to in reach if to < expected.width}
        for (last, move), (cost, chain) in best.items():
            choices: list[tuple[tuple[int, int], float, int | None]] = [
                ((to, to - piece.column), extra + _JUMP * (to - piece.column != move), to)
                for to, extra in costs.items()
                if to > last
            ]
            if may_drop:
                choices.append(((max(last, reach[0] - 1), move), _DROP, None))
            for state, extra, to in choices:
                if state not in following or cost + extra < following[state][0]:
                    following[state] = (cost + extra, (to, chain))
        best = following
    total, chain = min(best.values(), key=lambda entry: entry[0], default=(math.inf, None))
    columns: list[int | None] = []
    while chain:
        columns.append(chain[0])
        chain = chain[1]
    return total, columns[::-1]


def _report_stray(reading: Reading, token: Token) -> None:
    if looks_numeric(token.text):
        evidence = f"{quoted(token.text)}, cell {token.position} of this row, is under no heading."
        reading.report(token, "stray-value", evidence)
