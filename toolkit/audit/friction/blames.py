"""How sure it is that a blamed cell is wrong, and the evidence in a sentence."""

import math
from typing import NamedTuple

import numpy as np

from loaders.cells import Cell
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding, Severity
from toolkit.audit.friction.curves import BRIDGE, Curves
from toolkit.audit.friction.factors import percent
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.points import FLOWS, Column
from toolkit.audit.slips import DOUBLED, UNEXPLAINED, Slip

MATERIAL = 0.009  # 1 %, less what the expected value may itself be off by

_TRIFLE = 0.0003  # the original's own arithmetic may be off by this much
_SMALL = 0.05  # of a loss: what a change of formula can do
_IN_A_FAULTY_PIPE = 0.2  # and what the wrong Reynolds numbers can
_NEAR_A_STEP = 0.8  # in the logarithm of flow
_UNSETTLED_MISS = 0.35
_UNSETTLED = (math.log(1500), math.log(5000))  # Reynolds' numbers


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
    def is_by_curve_alone(self) -> bool:
        objectors = (column for column, misfit in self.misfits.items() if misfit > 1)
        return all(self.is_through_curve(column) for column in objectors)

    def is_through_curve(self, other: Column) -> bool:
        return (self.column.quantity == "loss") != (other.quantity == "loss")


def report_blames(blames: list[Blame], curves: Curves | None, habits: Habits) -> list[Finding]:
    if curves and curves.is_faulty.any():
        # Such a pipe's Reynolds numbers are wrong too, so its slow points may be in any regime.
        is_known = habits.clean_below() >= 3
        blames = [
            blame
            for blame in blames
            if not (curves.is_faulty[curves.pipe[blame.point]] and blame.is_by_curve_alone)
            or (is_known[blame.point] and blame.miss_in_loss > _IN_A_FAULTY_PIPE)
        ]
    severities = [_severity(blame, curves) for blame in blames]
    errors = [blame for blame, each in zip(blames, severities, strict=True) if each == "error"]
    excused = {blame.cell for blame in _curves_doing(errors, curves, habits)} if curves else set()
    return [
        Finding(
            "suspect" if blame.cell in excused else severity,
            blame.slip.kind,
            _evidence(blame),
            blame.cell,
            blame.slip.value,
        )
        for blame, severity in zip(blames, severities, strict=True)
        if severity
    ]


def _severity(blame: Blame, curves: Curves | None) -> Severity | None:
    value, miss = blame.cell.value or 0, blame.miss
    if value <= 0:
        is_wrong = value < 0 or blame.column.is_axis or blame.expected > 1.5 * blame.step
        return "error" if is_wrong else None
    if miss < MATERIAL and abs(value - blame.expected) < blame.cell.step:
        return None
    is_exact = curves is None or not blame.is_by_curve_alone or curves.is_exact_at(blame.point)
    objections = {column: misfit for column, misfit in blame.misfits.items() if misfit > 1}
    misfit = max(objections.values(), default=0)
    # All that object through the curve are one line of evidence: the curve.
    lines = len({None if blame.is_through_curve(column) else column for column in objections})
    units = miss * math.sqrt(value * blame.expected) / blame.column.steps[blame.point]
    if blame.column.is_axis or miss > 1:
        units = max(units, miss / MATERIAL)
    is_material = miss > MATERIAL and (units > 2 or abs(value / blame.expected - 1) > 0.01)
    has_spare_digit = blame.slip.kind == DOUBLED and blame.cell.step < blame.step / 2
    is_sure = (
        (is_material and misfit > 1.1)
        or (has_spare_digit and misfit > 1.5)
        or (lines > 1 and misfit > 1.5 and units > 2.4)
        or (is_exact and misfit > 3 and units > 2.4 and blame.slip.kind != UNEXPLAINED)
    )
    if is_sure and units > 1.5 and miss > _TRIFLE:
        return "error"
    odd_from = 1.2 if lines > 1 else 2.5 if units > 2.4 else 4
    is_odd = units > 1.5 and (miss > MATERIAL or misfit > odd_from)
    return "suspect" if is_odd or (is_sure and units > 1.2) else None


def _curves_doing(errors: list[Blame], curves: Curves, habits: Habits) -> list[Blame]:
    """The errors that rest on the curve alone, where the curve is not known well enough."""
    sizes, *where = np.array(curves.steps[:: len(curves.steps) // 100 + 1]).reshape(-1, 3).T
    alone = [blame for blame in errors if blame.is_by_curve_alone]
    small = sum(blame.miss_in_loss < _SMALL for blame in alone)
    is_exact = not curves.steps and curves.model_spread < 5e-4
    # Misprints are of every size. Small ones alone, and many, are the formula's misfit.
    excusable = _SMALL * (small > (5 if is_exact else 2) + 1.5 * (len(errors) - small))
    is_turbulent = habits.is_clean & (curves.regimes == Regime.TURBULENT)
    slowest = np.sort(curves.places[is_turbulent])[:3]
    settled_from = min(slowest[2], _UNSETTLED[1]) if len(slowest) == 3 else _UNSETTLED[1]

    has_laminar = len(curves.smoothers[Regime.LAMINAR].ids) > 0

    def allowed(blame: Blame) -> float:
        place, regime = curves.places[blame.point], curves.regimes[blame.point]
        pipe = curves.pipe[blame.point]
        is_unsettled = regime == Regime.TURBULENT and _UNSETTLED[0] < place < settled_from
        speed = place + math.log(curves.model.viscosities[pipe] / curves.model.bores[pipe])
        is_near = np.abs(np.array(where) - [[place], [speed]]) < _NEAR_A_STEP
        near = sizes[is_near[is_near.sum(axis=1).argmax()]]
        step = 1.5 * near.max() * (1.9 if curves.is_by_loss else 1) if len(near) > 1 else 0
        if regime == BRIDGE and not has_laminar:
            return _UNSETTLED_MISS + blame.tolerance * blame.miss_in_loss / blame.miss
        return (
            _UNSETTLED_MISS if is_unsettled else max(excusable, step, _SMALL * (regime == BRIDGE))
        )

    # Without laminar points, the viscosity and so 64/Re are in doubt.
    slight = [
        blame
        for blame in alone
        if blame.miss_in_loss < 2 * _SMALL
        or (curves.regimes[blame.point] == BRIDGE and not has_laminar and blame.miss < 0.7)
    ]
    return [blame for blame in alone if blame.miss_in_loss < allowed(blame)] + _runs(slight, habits)


def _runs(small: list[Blame], habits: Habits) -> list[Blame]:
    """Small misses to one side, one after another: three, or two that end their pipe."""
    side = {
        (habits.points.pipe[b.point], habits.ranks[b.point]): (b.cell.value or 0) > b.expected
        for b in small
    }

    def is_in_run(blame: Blame) -> bool:
        pipe, rank = habits.points.pipe[blame.point], habits.ranks[blame.point]
        alike = "".join(
            "x" if side.get((pipe, rank + n)) == side[pipe, rank] else "." for n in range(-2, 3)
        )
        is_at_end = min(habits.before[blame.point], habits.after[blame.point]) < 0
        return "xxx" in alike or (is_at_end and "xx" in alike[1:4])

    return list(filter(is_in_run, small))


def _evidence(blame: Blame) -> str:
    through_curve = [column for column in blame.misfits if blame.is_through_curve(column)]
    sources = [
        f"the {'other ' * (_name(column) == _name(blame.column))}{_name(column)}"
        for column in blame.misfits
        if column not in through_curve
    ]
    sources = list(dict.fromkeys(sources))
    if through_curve:
        sources.append(f"the pipe's curve at this {_name(through_curve[0])}")
    listed = " and ".join(filter(None, [", ".join(sources[:-1]), sources[-1]]))
    ratio = (blame.cell.value or 0) / blame.expected
    digits = 4 if blame.miss > 0.002 else 6
    return (
        f"{listed.capitalize()} give{'s' * (len(sources) == 1)} "
        f"{format_number(blame.expected, digits)} ± "
        f"{format_number(blame.expected * blame.tolerance, 1)}, and the cell is "
        f"{_distance(ratio)}; {blame.slip.phrase} explains it."
    )


def _name(column: Column) -> str:
    return "flow" if column.quantity in FLOWS else column.quantity.replace("_", " ")


def _distance(ratio: float) -> str:
    if ratio <= 0:
        return "not above zero"
    if 0.5 < ratio < 2:
        return f"{percent(ratio - 1)} {'above' if ratio > 1 else 'below'} that"
    times = format_number(max(ratio, 1 / ratio), 3)
    return f"{times} times too {'large' if ratio > 1 else 'small'}"
