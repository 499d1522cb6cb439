"""A relation between printed cells, which holds if their rounding can account for what is left."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Literal

from loaders.cells import Cell
from refdata.units.numbers import format_number

# Other headings are exact: the table was computed for them.
_ROUNDED_HEADINGS = ("viscosity", "frost_protection")
# How many times too large or too small a wrong cell may be. An exponent overflows at the first.
_REACHES = (1e7, 20.0)
_BISECTIONS = 40
_FLOAT_NOISE = 1e-9

Span = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Relation:
    """`cell` against `formula(*inputs)`, in standard units. The formula is monotonic in each."""

    rule: str  # in words, such as "S = A·λ/d"
    cell: Cell
    inputs: tuple[Cell, ...]
    formula: Callable[..., float] = float
    slack: float = 0.0  # the share by which the rule itself may be off, either way
    sign: Literal["=", "≤", "≥"] = "="
    step: float = math.inf  # a finer last digit than some cells show, where zeros were dropped

    @property
    def cells(self) -> tuple[Cell, ...]:
        return (self.cell, *self.inputs)

    def holds(self) -> bool:
        return self._side() == 0

    def tests(self, cell: Cell) -> bool:
        """Whether the relation would notice this cell's decimal mark one place out."""
        return any(self._side(cell, (cell.value or 1) * shift) for shift in (10, 0.1))

    def allows(self, cell: Cell) -> Span | None:
        """The values of one cell, in its own unit, that satisfy the relation with the others."""
        scale = cell.value or 1.0
        for reach in _REACHES:
            ends = sorted((scale / reach, scale * reach))
            sides = [self._side(cell, end) for end in ends]
            if sides[0] != sides[1]:
                break
        else:
            return None if sides[0] else (-math.inf, math.inf)
        low = self._edge(cell, ends[0], ends[1], sides[0]) if sides[0] else -math.inf
        high = self._edge(cell, ends[1], ends[0], sides[1]) if sides[1] else math.inf
        return min(low, high), max(low, high)

    def evidence(self) -> str:
        """What the rule gives, beside what is printed."""
        result = self._result([cell.unit.to_standard(cell.value or 0) for cell in self.inputs])
        wanted = format_number(self.cell.unit.from_standard(result))
        limit = {"=": "about " if self.slack else "", "≤": "at most ", "≥": "at least "}[self.sign]
        given = " and ".join(cell.text for cell in self.inputs)
        source = f"from {given} " if 0 < len(self.inputs) <= 3 else ""
        return f"{self.rule}: {source}that is {limit}{wanted}, not {self.cell.text}"

    def _edge(self, cell: Cell, outside: float, inside: float, side: int) -> float:
        for _ in range(_BISECTIONS):
            middle = math.copysign(math.sqrt(outside * inside), inside)
            if self._side(cell, middle) == side:
                outside = middle
            else:
                inside = middle
        return inside

    def _side(self, changed: Cell | None = None, value: float = 0.0) -> int:
        """0 if the relation holds, 1 if `cell` is too large for it, and -1 if too small."""
        own, *spans = (self._span(cell, value if cell is changed else None) for cell in self.cells)
        margin = 1 + self.slack + _FLOAT_NOISE
        results = [self._result(list(corner)) for corner in product(*map(set, spans))]
        reach = [result * factor for result in results for factor in (margin, 1 / margin)]
        if self.sign != "≥" and own[0] > max(reach):
            return 1
        return -1 if self.sign != "≤" and own[1] < min(reach) else 0

    def _result(self, values: list[float]) -> float:
        try:
            result = self.formula(*values)
        except (ArithmeticError, ValueError):
            return math.inf
        return math.inf if isinstance(result, complex) else result

    def _span(self, cell: Cell, trial: float | None) -> Span:
        value = (cell.value or 0.0) if trial is None else trial
        half = self._rounding(cell)
        if trial is not None:
            # A wrong cell's last digit says little about the right one's.
            half = min(half, abs(trial) / 20)
        return cell.unit.to_standard(value - half), cell.unit.to_standard(value + half)

    def _rounding(self, cell: Cell) -> float:
        # Rounding keeps numbers in order, so an inequality needs no allowance for it.
        if self.sign != "=" or (cell.is_heading and cell.quantity not in _ROUNDED_HEADINGS):
            return 0.0
        has_three_digits = abs(cell.value or 0) >= 100 * cell.step
        return (cell.step if has_three_digits and self.step else min(cell.step, self.step)) / 2


def value_of(cell: Cell) -> float:
    """The cell's value in its standard unit; NaN where it has none."""
    return math.nan if cell.value is None else float(cell.unit.to_standard(cell.value))


def times(factor: float) -> Callable[[float], float]:
    return lambda value: value * factor
