"""What the undisputed points show of a table's habits: order, digits and round axis values.

When two cells contradict each other and physics cannot say which is wrong, these can.
"""

import math
from bisect import bisect
from collections import Counter

import numpy as np

from loaders.cells import Cell, Table
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.precision import significant_digits
from toolkit.audit.friction.robust import Array
from toolkit.audit.friction.rungs import Rungs, leading_digits
from toolkit.audit.slips import UNEXPLAINED, Slip, explain


class Habits:
    def __init__(self, table: Table, points: Points, is_clean: Array) -> None:
        self.points, self.grid = points, table.grid
        self.order = np.argsort(points.pipe, kind="stable")
        self.ranks = np.argsort(self.order)
        self.is_clean = is_clean
        self.before, self.after = self._nearest(is_clean, -1), self._nearest(is_clean, 1)
        self.is_end = np.minimum(self.before, self.after) < 0  # no sound point on one side
        self.flows = (points.flow or points.axis).logs
        self.direction = self._direction()
        axis_values = points.axis.values[is_clean & np.isfinite(points.axis.values)]
        self.axis_counts = Counter(axis_values.tolist())
        self.axis_values = sorted(self.axis_counts)
        self.digit_counts = Counter(map(leading_digits, axis_values.tolist()))
        steps = np.flatnonzero(is_clean & (self.ranks - self.ranks[self.before] == 1))
        steps = steps[self.before[steps] >= 0]
        self.rungs = Rungs(self.axis_counts, points.axis.values[np.c_[self.before[steps], steps]])
        shared = sum(count for count in self.axis_counts.values() if count > 2)
        self.off_grid = 4.0 * (shared / max(len(axis_values), 1)) ** 2
        self.axis_digits = np.bincount(significant_digits(axis_values), minlength=18) + 0.3
        self.by_value = {column: self._by_value(column) for column in points.columns}
        self.in_grid = {
            item: (row, place)
            for row, items in enumerate(table.grid)
            for place, item in enumerate(items)
            if isinstance(item, Cell)
        }

    def disorder(self, point: int, flow: float) -> float:
        """The surprise of this flow at the point's place in its pipe's sequence."""
        before, after = self.before[point], self.after[point]
        if not self.direction or math.isnan(flow) or max(before, after) < 0:
            return 0.0
        if self.is_end[point]:
            end = max(before, after)
            places = self.ranks[point] - self.ranks[end]
            stride = self.direction * (flow - self.flows[end]) / places
            return 5.0 if stride < 0.005 else min(4.0, 2 * stride**2)
        span = self.flows[after] - self.flows[before]
        places = self.ranks[after] - self.ranks[before]
        share = (flow - self.flows[before]) / (span or 1e-9)
        miss = share * places - (self.ranks[point] - self.ranks[before])
        return float(min(2.0, 4 * miss**2) + (not 0.03 < share < 0.97) * min(3 + abs(miss), 8))

    def clean_below(self) -> Array:
        """By point: how many undisputed ones come just before it, at lower flows, up to five."""
        order = np.lexsort((self.points.axis.logs, self.points.pipe))
        pipe, clean = self.points.pipe[order], np.append(0, np.cumsum(self.is_clean[order]))
        ranks = np.arange(len(order))
        counts = np.empty(len(order), int)
        counts[order] = clean[ranks] - clean[np.maximum(ranks - 5, np.searchsorted(pipe, pipe))]
        return counts

    def oddness(self, value: float) -> float:
        """The surprise of this value on the axis."""
        if self.axis_counts[value] > 1:
            return 0.0
        if self.digit_counts[leading_digits(value)] > self.axis_counts[value]:
            return 1.0
        digits = len(leading_digits(value))
        # Each further digit makes ten times as many numbers that the axis might have had.
        chances = self.axis_digits[1:8] / 10.0 ** np.arange(7)
        chance = self.axis_digits[digits] / 10.0 ** (digits - 1)
        return 1 + self.off_grid + math.log(chances.max() / chance)

    def rung(self, point: int) -> float | None:
        """The axis value that the pipe's other points leave for this one, if there is just one."""
        before, after = self.before[point], self.after[point]
        if not self.direction or max(before, after) < 0:
            return None
        if self.is_end[point]:
            end, values = max(before, after), self.points.axis.values
            count = self.direction * (self.ranks[point] - self.ranks[end])
            rung = self.rungs.beyond(values[end], count)
            # A pipe may end anywhere, as at a limit of velocity; but it does not turn back.
            is_onward = (values[point] - values[end]) * count > 0
            return rung if rung == values[point] or not is_onward else None
        first, last = self.points.axis.values[[before, after]]
        between = self.rungs.between(first, last, self.ranks[after] - self.ranks[before] - 1)
        return between[self.ranks[point] - self.ranks[before] - 1] if between else None

    def is_repeat(self, point: int) -> bool:
        """Whether every cell of the point is that of a sound one beside it."""
        return any(
            all(column.values[near] == column.values[point] for column in self.points.columns)
            for near in (self.before[point], self.after[point])
            if near >= 0
        )

    def are_out_of_order(self) -> Array:
        """By point: whether its axis value is not between those of the sound ones beside it."""
        values = self.points.axis.values
        sides = np.array([values - values[self.before], values[self.after] - values])
        has_side = np.array([self.before, self.after]) >= 0
        disordered: Array = (has_side & (self.direction * sides <= 0)).any(axis=0)
        return disordered

    def correction(
        self, column: Column, point: int, expected: float, tolerance: float
    ) -> tuple[Slip, float]:
        """The likeliest right value of a cell, and its surprise. The tolerance is relative."""
        cell = column.cells[point]
        assert cell is not None
        neighbours = self.neighbours(column, point, cell)
        steps = self.steps(column, point, expected)
        expected = max(expected - column.is_truncated * min(steps) / 2, expected / 2)
        reach = expected * math.expm1(min(tolerance, 1))
        if column is not self.points.axis:
            slip = explain(cell, expected, reach + 0.6 * max(steps), neighbours, steps)
            if slip.kind != UNEXPLAINED:
                return slip, slip.surprise
            # The cell that it was reckoned from may itself be rounded the other way.
            slip = explain(cell, expected, 2 * reach + 0.6 * max(steps), neighbours, steps)
            return slip, slip.surprise + 3 * (slip.kind != UNEXPLAINED)
        reach += min(0.6 * max(steps), 0.005 * expected)
        nearest = bisect(self.axis_values, expected)
        values = {float(f"{expected:.{digits}g}") for digits in range(1, 7)}
        values.update(self.axis_values[max(nearest - 2, 0) : nearest + 2])
        values.add(explain(cell, expected, reach, (), steps).value)
        options = [
            Slip(explain(cell, value, 0, neighbours).kind, value)
            for value in sorted(values)
            if abs(value - expected) <= reach and value != cell.value
        ] or [explain(cell, expected, reach, neighbours, steps)]
        costs = {
            slip: slip.surprise
            + self.oddness(slip.value)
            + 5 * (cell.is_heading and slip.value in self.axis_counts)
            + 3 * ((slip.value - expected) / reach) ** 2
            for slip in options
        }
        return min(costs.items(), key=lambda option: option[1])

    def _nearest(self, is_wanted: Array, direction: int) -> Array:
        """For each point the nearest wanted one of its pipe, before or after it; or -1."""
        order = self.order[::-direction]
        last = np.maximum.accumulate(np.where(is_wanted[order], np.arange(len(order)), -1))
        previous = np.append(-1, last[:-1])
        pipe = self.points.pipe[order]
        nearest = np.empty(len(order), int)
        nearest[order] = np.where((previous >= 0) & (pipe[previous] == pipe), order[previous], -1)
        return nearest

    def _direction(self) -> int:
        """1 if flows rise along each pipe, -1 if they fall, 0 if they are in no order."""
        pairs = np.flatnonzero(self.is_clean & (self.before >= 0))
        signs = np.sign(np.nan_to_num(self.flows[pairs] - self.flows[self.before[pairs]]))
        return int(np.sign(signs.sum())) if abs(signs.sum()) > 0.8 * len(pairs) else 0

    def _by_value(self, column: Column) -> tuple[list[float], list[int]]:
        known = np.flatnonzero(self.is_clean & np.isfinite(column.values))
        known = known[np.argsort(column.values[known])]
        return column.values[known].tolist(), known.tolist()

    def steps(self, column: Column, point: int, expected: float) -> set[float]:
        """The last digits of sound cells like the expected one: in its pipe, or else anywhere."""
        values, ordered = self.by_value[column]
        nearest = bisect(values, expected)
        decade = math.floor(math.log10(expected) + 1e-4)
        in_pipe = [self.before[point], self.after[point]]
        in_table = ordered[max(nearest - 2, 0) : nearest + 2]
        for others, decades in ((in_pipe, 0), (in_table, 0), (in_pipe, 3)):
            known = [other for other in others if other >= 0 and column.values[other] > 0]
            if steps := {
                float(f"{column.steps[other]:.1g}")
                for other in known
                if abs(math.floor(math.log10(column.values[other]) + 1e-9) - decade) <= decades
            }:
                return steps
        return {float(np.nan_to_num(column.steps[point], nan=1.0))}

    def neighbours(self, column: Column, point: int, cell: Cell) -> list[Cell]:
        ranks = [self.ranks[point] - 1, self.ranks[point] + 1]
        near = [column.cells[self.order[rank]] for rank in ranks if 0 <= rank < len(self.order)]
        neighbours = [other for other in near if other]
        if cell in self.in_grid:
            row, place = self.in_grid[cell]
            for down, right in ((0, 1), (1, 0), (0, 2), (2, 0)):
                for r, p in ((row + down, place + right), (row - down, place - right)):
                    if 0 <= r < len(self.grid) and 0 <= p < len(self.grid[r]):
                        item = self.grid[r][p]
                        if isinstance(item, Cell) and (
                            down + right == 1 or item.quantity == cell.quantity
                        ):
                            neighbours.append(item)
        return neighbours
