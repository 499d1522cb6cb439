"""A cell that the other cells of its point speak against."""

import math
from typing import NamedTuple

from loaders.cells import Cell
from toolkit.audit.friction.points import Column
from toolkit.audit.slips import DOUBLED, Slip


class Blame(NamedTuple):
    cell: Cell
    column: Column
    point: int
    expected: float  # in the cell's unit
    tolerance: float  # of the expected value, relative
    step: float  # the last digit of sound cells like it
    slip: Slip
    misfits: dict[Column, float]  # against each sound cell of the point; above 1 it objects

    @property
    def miss(self) -> float:
        """The logarithm of how far off the cell is."""
        value = self.column.in_own_unit(self.point, self.column.logs[self.point])
        return abs(math.log(value / self.expected)) if value > 0 else math.inf

    @property
    def miss_in_loss(self) -> float:
        return self.miss * (1 if self.column.quantity in ("loss", "velocity_head") else 1.9)

    @property
    def is_above(self) -> bool:
        return (self.cell.value or 0) > self.expected

    @property
    def has_spare_digit(self) -> bool:
        """Whether it has more decimals than its column, and a doubled digit explains that."""
        return self.slip.kind == DOUBLED and self.cell.step < self.step / 2

    @property
    def is_by_curve_alone(self) -> bool:
        objectors = (column for column, misfit in self.misfits.items() if misfit > 1)
        return all(self.is_through_curve(column) for column in objectors)

    def is_through_curve(self, other: Column) -> bool:
        return (self.column.quantity == "loss") != (other.quantity == "loss")
