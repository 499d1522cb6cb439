"""A friction table as arrays: a point for each record, a column for each quantity, in SI."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loaders.cells import Cell, Record
from refdata.units.quantity import FLOW
from toolkit.audit.findings import TableAudit
from toolkit.audit.friction.pipes import Pipe, group_into_pipes
from toolkit.audit.friction.precision import last_digits, significant_digits
from toolkit.audit.friction.robust import Array, median

# From a dimension's standard unit to SI.
_TO_SI = {
    "mass_flow": 1 / 3600,
    "volume_flow": 1 / 3.6e6,
    "velocity": 1.0,
    "velocity_head": 1.0,
    "loss": 1.0,
}
_FINEST = 1e-5  # digits beyond this show only how a formula was iterated
_BELIEVABLE = (1e-30, 1e30)


@dataclass(eq=False)
class Column:
    """One quantity of every point. Its arrays hold NaN where a point has no positive number."""

    quantity: str
    cells: list[Cell | None]
    values: Array  # in each cell's own unit, as are the steps
    steps: Array  # one unit of the last digit that the table meant
    logs: Array  # of the value in SI
    to_si: Array
    is_axis: bool = False
    is_truncated: bool = False

    @cached_property
    def rounding(self) -> Array:
        """Half of the last digit, as a difference of logarithms."""
        halves: Array = -np.log1p(-(self.steps / 2 / self.values).clip(_FINEST, 0.5))
        return halves

    @cached_property
    def usual_rounding(self) -> float:
        return median(self.rounding)

    def in_own_unit(self, point: int, log: float) -> float:
        return float(np.exp(log) / self.to_si[point])

    def centre_truncated(self) -> None:
        """Take each cell to stand for the middle of the values that are cut down to it."""
        self.is_truncated = True
        self.logs = self.logs + np.log1p(self.steps / 2 / self.values)

    def correct(self, points: list[int], value: float) -> None:
        self.values[points] = value
        self.logs[points] = np.log(value * self.to_si[points])
        self.rounding[points] = np.fmin(self.rounding[points], self.usual_rounding)


@dataclass(eq=False)
class Points:
    records: list[Record]
    pipes: list[Pipe]
    pipe: Array  # each point's index in `pipes`
    columns: list[Column]
    axis: Column  # what the table was computed from, such as the loss down the side
    flow: Column | None  # the best measure of how much flows; a velocity if there is no flow
    loss: Column | None

    @cached_property
    def trusted_names(self) -> Array:
        """By pipe: the diameter that its size's name suggests."""
        return np.array([pipe.trusted_name for pipe in self.pipes])


def read_points(audit: TableAudit) -> Points | None:
    """None if the table has no number to go on."""
    records = audit.table.records_of("friction")
    pipes, pipe = group_into_pipes(audit, records)
    columns = [_column(quantity, cells, pipe) for quantity, cells in _cells_by_column(records)]
    columns = [column for column in columns if np.isfinite(column.logs).any()]
    if not columns:
        return None
    axis = min(columns, key=lambda column: _unlikeliness_as_axis(column, pipe))
    axis.is_axis = True

    def best(*quantities: str) -> Column | None:
        found = [column for column in columns if column.quantity in quantities]
        return min(found, key=lambda c: (c is not axis, _coarseness(c)), default=None)

    flow = axis if axis.quantity == "velocity" else best(*FLOW) or best("velocity")
    return Points(records, pipes, pipe, columns, axis, flow, best("loss"))


def _cells_by_column(records: list[Record]) -> list[tuple[str, list[Cell | None]]]:
    """A quantity that a record holds twice makes a column for each of its units."""
    by_unit: dict[tuple[str, str, int], dict[int, Cell]] = defaultdict(dict)
    for point, record in enumerate(records):
        for cell in record.cells:
            if cell.quantity in _TO_SI:
                repeat = 0
                while point in by_unit[cell.quantity, cell.unit.symbol, repeat]:
                    repeat += 1
                by_unit[cell.quantity, cell.unit.symbol, repeat][point] = cell
    merged: list[tuple[str, dict[int, Cell]]] = []
    for (quantity, _, _), cells in by_unit.items():
        apart = (other for name, other in merged if name == quantity)
        if host := next((other for other in apart if other.keys().isdisjoint(cells)), None):
            host.update(cells)
        else:
            merged.append((quantity, cells))
    return [(name, list(map(cells.get, range(len(records))))) for name, cells in merged]


def _column(quantity: str, cells: list[Cell | None], pipe: Array) -> Column:
    values = np.array([np.nan if not c or c.value is None else c.value for c in cells], float)
    to_si = np.array([c.unit.factor if c else np.nan for c in cells]) * _TO_SI[quantity]
    values[~((values > _BELIEVABLE[0]) & (values < _BELIEVABLE[1]))] = np.nan
    printed_steps = np.array([c.step if c else np.nan for c in cells], float)
    steps = last_digits(values, printed_steps, pipe)
    return Column(quantity, cells, values, steps, np.log(values * to_si), to_si)


def _coarseness(column: Column) -> float:
    return float(np.median(np.nan_to_num(column.rounding, nan=1.0)))


def _unlikeliness_as_axis(column: Column, pipe: Array) -> float:
    """An axis heads rows; or else has round values, shared by the pipes and once in each."""
    known = np.isfinite(column.values)
    if 2 * sum(cell is not None and cell.is_heading for cell in column.cells) > len(pipe):
        return -np.inf
    values = column.values[known].tolist()
    counts = Counter(values)
    in_pipe = len(set(zip(values, pipe[known].tolist(), strict=True))) / len(values)
    shared = sum(count for count in counts.values() if count > 1) / len(values)
    derived = {"velocity": 1.0, "velocity_head": 5.0}.get(column.quantity, 0.0)
    digits = float(significant_digits(column.values[known]).mean())
    return digits + derived - 2 * shared + 8 * (1 - in_pipe) + 5 * float(1 - known.mean())
