"""Every cell of a point is a witness to one thing, the true flow. Which of them agree?"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.curves import Band, Curves
from toolkit.audit.friction.partners import Partner
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.robust import DEVIATIONS, Array

_MOST_COLUMNS = 8


class Account(NamedTuple):
    """What a point would be if these cells, which agree, are its sound ones. Lists go by column."""

    sound: tuple[int, ...]
    flow: float  # the logarithm
    expected: list[float]  # logarithms of SI values; NaN where the sound cells do not tell
    tolerances: list[float]  # of the expected values, without the cell's own rounding
    strain: float  # half the sum of the sound cells' squared deviations


class Dispute(NamedTuple):
    """A point whose cells do not all agree."""

    point: int
    misfits: Array  # between each two columns; above 1 they disagree
    accounts: list[Account]


class Witnesses:
    def __init__(self, points: Points, partners: list[Partner], curves: Curves | None) -> None:
        self.points, self.curves = points, curves
        self.partners = {partner.column: partner for partner in partners}
        spoken = [
            c for c in points.columns if c in self.partners or c in (points.flow, points.loss)
        ]
        self.columns = sorted(spoken, key=lambda c: c in self.partners)[:_MOST_COLUMNS]

    def misfits(self, at: Array) -> Array:
        """For each point, a matrix over the columns; NaN where two cells cannot be compared."""
        count = len(self.columns)
        misfits = np.full((len(at), count, count), np.nan)
        for (i, one), (j, other) in combinations(enumerate(self.columns), 2):
            if (one.quantity == "loss") == (other.quantity == "loss"):
                misfit = self._band(one, at, other).misfit(self._band(other, at, one))
            elif self.curves:
                flow, loss = (other, one) if one.quantity == "loss" else (one, other)
                misfit = self.curves.misfit(at, self._band(flow, at), self._band(loss, at))
            else:
                continue
            misfits[:, i, j] = misfits[:, j, i] = misfit
        return misfits

    def disputes(self, at: Array, misfits: Array) -> Iterator[Dispute]:
        if not len(at):
            return
        has_value = np.array([np.isfinite(column.logs[at]) for column in self.columns]).T
        is_comparable = np.asarray(np.isfinite(misfits).any(axis=2))
        speaks = np.where(is_comparable.any(axis=1, keepdims=True), is_comparable, has_value)
        agrees = ~(misfits > 1) & speaks[:, :, None] & speaks[:, None, :]
        groups = [_agreeing_groups(matrix.tobytes(), len(self.columns)) for matrix in agrees]
        owner = np.repeat(np.arange(len(at)), [len(each) for each in groups])
        flat = [group for each in groups for group in each]
        is_sound = np.array(
            [[j in group for group in flat] for j in range(len(self.columns))], bool
        )
        numbers = (values.T.tolist() for values in self._accounts(at, owner, is_sound))
        accounts = map(Account, flat, *numbers)
        for point, matrix, each in zip(at.tolist(), misfits, groups, strict=True):
            yield Dispute(point, matrix, [next(accounts) for _ in each])

    def _band(self, column: Column, at: Array, against: Column | None = None) -> Band:
        """The column's cells as values of the flow, or of the loss if it is a loss."""
        pipe, rounding = self.points.pipe[at], column.rounding[at]
        if partner := self.partners.get(column):
            return Band(
                partner.power * column.logs[at] + partner.offsets[pipe],
                partner.power * rounding * partner.scatter.widening,
                partner.scatter.spread**2 + partner.offset_variances[pipe],
            )
        is_axis = column is self.points.axis
        if against in self.partners:
            scatter = self.partners[against].scatter
            rounding = rounding * (scatter.axis_widening if is_axis else scatter.widening)
        elif self.curves:
            rounding = rounding * self.curves.widening(column, at)
        elif is_axis:
            rounding = rounding * max(
                (p.scatter.axis_widening for p in self.partners.values()), default=1
            )
        return Band(column.logs[at], rounding, np.zeros(len(at)))

    def _accounts(self, at: Array, owner: Array, is_sound: Array) -> tuple[Array, ...]:
        """Arrays by account: the flow, each column's expected value and tolerance, the strain."""
        is_loss = np.array([column.quantity == "loss" for column in self.columns])
        own = np.array([self._band(column, at) for column in self.columns])
        as_flows = own.copy()
        for j in np.flatnonzero(is_loss):
            as_flows[j] = self.curves.flow_at(at, Band(*own[j])) if self.curves else np.nan
        flow, strain = _pooled(as_flows[:, :, owner], is_sound)
        loss, _ = _pooled(own[:, :, owner], is_sound & is_loss[:, None])
        if self.curves:
            by_flow = self.curves.loss_at(at[owner], flow)
            loss = Band(*np.where(np.isfinite(loss.centre), loss, by_flow))
        expected, tolerances = [], []
        pipe = self.points.pipe[at[owner]]
        for column, (_, _, variance) in zip(self.columns, own[:, :, owner], strict=True):
            band = loss if column.quantity == "loss" else flow
            partner = self.partners.get(column)
            power, offsets = (partner.power, partner.offsets[pipe]) if partner else (1.0, 0.0)
            expected.append((band.centre - offsets) / power)
            tolerances.append((band.half + DEVIATIONS * np.sqrt(band.variance + variance)) / power)
        return flow.centre, np.array(expected), np.array(tolerances), strain


def _pooled(bands: Array, is_used: Array) -> tuple[Band, Array]:
    """The weighted mean of bands given by column, as wide as the narrowest; and their strain."""
    centres, halves, variances = bands.transpose(1, 0, 2)
    is_used = is_used & np.isfinite(centres + halves + variances)
    weights = np.where(is_used, 1 / (halves**2 / 3 + variances + 1e-14), 0)
    centres = np.where(is_used, centres, 0)
    centre = (weights * centres).sum(axis=0) / weights.sum(axis=0)
    best = weights.argmax(axis=0), np.arange(len(centre))
    strain = np.nan_to_num((weights * (centres - centre) ** 2).sum(axis=0) / 2)
    return Band(centre, halves[best], variances[best]), strain


@cache
def _agreeing_groups(agreement: bytes, count: int) -> list[tuple[int, ...]]:
    """The sets of columns that all agree with each other, and to which none can be added."""
    groups: list[tuple[int, ...]] = []
    for size in range(count, 0, -1):
        for group in combinations(range(count), size):
            is_new = not any(set(group) <= set(larger) for larger in groups)
            if is_new and all(agreement[i * count + j] for i in group for j in group):
                groups.append(group)
    return groups
