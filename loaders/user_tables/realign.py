"""Rows whose cells stand in the wrong columns, put right by the rows around them.

A row is looked at only if its gaps differ from a neighbour's, it runs past the last column, or
a cell holds two numbers. Where each size covers a range of rows, many sound rows have gaps of
their own, so cells move only if they clearly misfit their columns and closely fit the new ones.
"""

import math
import re
from collections.abc import Callable
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias

from loaders.files.numbers import looks_numeric
from loaders.printed import Token
from loaders.user_tables.body import Line
from loaders.user_tables.column_curves import OTHER_WORD, Curves, Surroundings, Value
from loaders.user_tables.reading import Reading
from loaders.user_tables.tokens import is_gap, several_numbers
from refdata.errors import quoted

# Costs are differences of logarithms.
_CLOSE = 0.1
_NOISE = 0.02
_MISPRINT = 0.5  # a cell that is further off says no more of where its row lies
_JUMP = 0.03
_DROP = 1.5
_LEAST_GAIN = 0.15
_BETTER = 0.35  # the share of its misfit that a moved cell may keep
_FARTHEST_MOVE = 2
_MOST_VALUES = 3  # for each size
_COARSEST = 4  # smaller digits, as of 0.3, have mostly lost their zeros
_FEW = 2  # so few cells may be misprints that happen to fit elsewhere

_Chain: TypeAlias = "tuple[int | None, _Chain] | None"


class _Piece(NamedTuple):
    token: Token
    column: int  # where it would be if nothing had moved
    value: Value
    rounding: float  # half a unit of its last digit, as a share of it

    def cost(self, around: Surroundings, column: int, place: float) -> float:
        return max(around.cost(self.value, column, place) - self.rounding, 0.0)


_Move = tuple[_Piece, int | None]  # with its new column, if it has one


def realign(reading: Reading, lines: list[Line], width: int, pipe_side: int = 0) -> None:
    """Move the cells of shifted rows, in place, and put each such row on record.

    Where each row is a pipe, `pipe_side` is the number of columns left of its values.
    """
    curves = Curves(lines, width, of_pipes=pipe_side > 0)
    gaps = [bytes(map(bool, line.cells)) for line in lines]
    overlong = [line for line in lines if len(line.cells) > width]
    if len(overlong) > max(3, len(lines) / 3):
        problem = "this row and many others have more cells than the header has columns."
        raise reading.error(problem, overlong[0].line)
    # Rows with a gap amid their values come first, so that they mislead no neighbour.
    for index in sorted(range(len(lines)), key=lambda n: b"\1\0" not in gaps[n][pipe_side:]):
        line = lines[index]
        near = [index + steps * curves.period for steps in (-1, 1, -2, 2)]
        near = [other for other in near if 0 <= other < len(lines)][:2]
        is_odd = any(gaps[index] != gaps[other] for other in near)
        partners = []
        if pipe_side and curves.period > 1:
            # The rows of one pipe that begin and end together are where they belong.
            partners = gaps[max(index - 1, 0) : index] + gaps[index + 1 : index + 2]
            is_odd = all(gaps[index][pipe_side:] != other[pipe_side:] for other in partners)
        is_odd |= len(line.cells) > width
        if len(near) == 2 and is_odd and any(lines[other].cells for other in near):
            _Row(line, curves.around(index), curves.logarithm, pipe_side, partners).mend(reading)
            gaps[index] = bytes(map(bool, line.cells))
        for column in range(width, len(line.cells)):
            _report_stray(reading, line.token(column))


class _Row:
    def __init__(
        self,
        line: Line,
        around: Surroundings,
        logarithm: Callable[[str], Value],
        pipe_side: int,
        partners: list[bytes],
    ) -> None:
        """`partners` are the filled columns of rows that may be stacked with it."""
        self.line, self.around, self.pipe_side, self.partners = line, around, pipe_side, partners
        self.whole, self.split = (_pieces(line, logarithm, split=way) for way in (False, True))
        self.printed_place = _place(self.whole, around, 0)

    def mend(self, reading: Reading) -> None:
        around = self.around
        if all(p.cost(around, p.column, self.printed_place) < _NOISE for p in self.whole):
            return
        may_drop = len(self.line.cells) > around.width
        fits = [
            (*_best_columns(pieces, around, place, may_drop=may_drop), pieces, place)
            for pieces in [self.whole, self.split][: 1 + (len(self.split) > len(self.whole))]
            for place in dict.fromkeys(_place(pieces, around, shift) for shift in (0, -1, 1))
        ]
        total, columns, pieces, place = min(fits, key=lambda fit: fit[0])
        if total == math.inf:
            return
        moves = list(zip(pieces, columns, strict=True))
        if pieces is self.split:
            self._move(reading, moves)
            _report_split(reading, self.whole)
            return
        moves = moves if may_drop else self._proven(moves, place)
        moved = [(piece, to) for piece, to in moves if to != piece.column]
        if self._is_shifted(moved, place):
            self._move(reading, moves)
            _report_shift(reading, moved)

    def _proven(self, moves: list[_Move], place: float) -> list[_Move]:
        """Each run of cells that move together needs evidence of its own, or else it stays."""
        runs = [(step, list(run)) for step, run in groupby(moves, key=_step)]
        # A pipe's curve moved along looks much like another's, so only a plain shift is believed.
        is_plain = sum(step != 0 for step, _ in runs) == 1 and runs[-1][0] != 0
        if self.pipe_side and not (is_plain and self._smooths(moves, len(runs[-1][1]))):
            return []
        columns = []
        for step, run in runs:
            is_proven = step != 0 and self._is_shifted(run, place)
            columns += [piece.column + step * is_proven for piece, _ in run]
        filled = {column for column in columns if column >= self.pipe_side}
        others = ({n for n in range(self.pipe_side, len(row)) if row[n]} for row in self.partners)
        if self.partners and not any(filled <= own and len(own - filled) < 2 for own in others):
            return []
        is_in_order = all(before < after for before, after in pairwise(columns))
        return list(zip(self.whole, columns, strict=True)) if is_in_order else []

    def _smooths(self, moves: list[_Move], count: int) -> bool:
        """Whether moving the last cells makes the row run far more nearly parallel to others."""
        tail = moves[-count - _MOST_VALUES :]
        printed = self.around.unevenness({piece.column: piece.value for piece, _ in tail})
        moved = self.around.unevenness({to or 0: piece.value for piece, to in tail})
        return moved < printed / 2

    def _is_shifted(self, moved: list[_Move], place: float) -> bool:
        around = self.around
        before = [piece.cost(around, piece.column, self.printed_place) for piece, _ in moved]
        after = [0.0 if to is None else piece.cost(around, to, place) for piece, to in moved]
        if sum(after) > _BETTER * sum(before) or sum(before) - sum(after) < _LEAST_GAIN:
            return False
        if moved[-1][0].column >= around.width:
            return True  # it cannot be sound as printed
        in_order = sum(around.is_between(piece.value, piece.column) for piece, _ in moved)
        if in_order > len(moved) / 2 and not self.pipe_side and around.has_wrong_heading():
            return False
        close = sum(
            cost <= (_CLOSE if isinstance(piece.value, float) else OTHER_WORD)
            for (piece, _), cost in zip(moved, after, strict=True)
        )
        bettered = sum(
            old > _NOISE and new < _BETTER * old for old, new in zip(before, after, strict=True)
        )
        # Along a pipe's row, only the uneven steps of the headings show a shift.
        if close < 0.65 * len(moved) or bettered <= len(moved) / (4 if self.pipe_side else 2):
            return False
        if bettered > _FEW:
            return True
        if self.pipe_side and min(before) < _MISPRINT:
            return False
        sources, targets = {p.column for p, _ in moved}, {to for _, to in moved if to is not None}
        return (
            (bettered > 1 and max(after) < _NOISE and min(before) > _MISPRINT / 2)
            or any(around.has_hole(column) for column in targets - sources)
            or any(around.is_empty(column) for column in sources - targets)
        )

    def _move(self, reading: Reading, moves: list[_Move]) -> None:
        line = self.line
        line.cells, line.positions = [""] * self.around.width, [0] * self.around.width
        for piece, to in moves:
            if to is None:
                _report_stray(reading, piece.token)
            else:
                line.cells[to], line.positions[to] = piece.token.text, piece.token.position
        while line.cells and not line.cells[-1]:
            line.cells.pop()


def _step(move: _Move) -> int:
    piece, to = move
    return 0 if to is None else to - piece.column


def _place(pieces: list[_Piece], around: Surroundings, shift: int) -> float:
    """Where the row lies among the others, if its values belong so many columns along."""
    sample = pieces[:: 1 + len(pieces) // 24]
    cells = [(piece.value, piece.column + shift) for piece in sample]

    def misfit(place: float) -> float:
        costs = (around.cost(value, column, place) for value, column in cells if column >= 0)
        return sum(min(cost, _MISPRINT) for cost in costs)

    return min(around.possible_places(cells), key=misfit)


def _pieces(line: Line, logarithm: Callable[[str], Value], *, split: bool) -> list[_Piece]:
    pieces = []
    for column, text in enumerate(line.cells):
        parts = several_numbers(text) if split and " " in text else []
        for part in parts or ([] if is_gap(text) else [text]):
            value = logarithm(part)
            digits = re.sub("[^0-9]", "", part[:40]) if isinstance(value, float) else ""
            rounding = 0.5 / max(int(digits), _COARSEST) if digits else 0.0
            pieces.append(_Piece(line.token(column)._replace(text=part), column, value, rounding))
    return pieces


def _best_columns(
    pieces: list[_Piece], around: Surroundings, place: float, *, may_drop: bool
) -> tuple[float, list[int | None]]:
    """The cheapest columns for the pieces, in order; None for one that has no place."""
    # By the last column filled and how far its piece moved: the cost, and the choices as a chain.
    best: dict[tuple[int, int], tuple[float, _Chain]] = {(-1, 0): (0.0, None)}
    for piece in pieces:
        following: dict[tuple[int, int], tuple[float, _Chain]] = {}
        reach = range(max(piece.column - _FARTHEST_MOVE, 0), piece.column + _FARTHEST_MOVE + 1)
        costs = {to: piece.cost(around, to, place) for to in reach if to < around.width}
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


def _report_split(reading: Reading, pieces: list[_Piece]) -> None:
    both = next(piece.token for piece in pieces if several_numbers(piece.token.text))
    place = reading.sheet.place(both.line, both.position)
    evidence = (
        f"In {place}, {quoted(both.text)} is the values of two columns, and is read as those."
    )
    reading.report(both, "two-numbers", evidence)


def _report_shift(reading: Reading, moved: list[_Move]) -> None:
    shifted = list(filter(_step, moved))
    if shifted and reading.sheet.is_aligned:
        token = shifted[0][0].token
        evidence = (
            f"From {quoted(token.text)} on, {len(shifted)} of this row's cells stand "
            f"too far {'left' if _step(shifted[0]) > 0 else 'right'}: they fit the rows "
            "around them once moved, and are read so."
        )
        reading.report(token, "shifted-row", evidence)


def _report_stray(reading: Reading, token: Token) -> None:
    if looks_numeric(token.text):
        evidence = f"{quoted(token.text)}, cell {token.position} of this row, is under no heading."
        reading.report(token, "stray-value", evidence)
