"""Misses that only the curve objects to, where the curve is not known well enough to be sure."""

import math

import numpy as np

from refdata.formulas.friction import GOST_ROUGH_FROM_M_S
from toolkit.audit.friction.blames import Blame
from toolkit.audit.friction.curves import BRIDGE, Curves
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.rungs import leading_digits
from toolkit.audit.slips import COPIED

_SMALL = 0.05  # of a loss: what a change of formula can do
_NEAR_A_STEP = 0.8  # in the logarithm of flow
_UNSETTLED = (math.log(1500), math.log(5000))  # Reynolds' numbers
_SLOW = math.log(4000)
_CROWD = 0.4
_UNSETTLED_MISS = 0.35
_UNKNOWN_VISCOSITY = 0.7
_NEAR_ROUGH = 0.14  # in the logarithm of velocity


def curves_doing(errors: list[Blame], curves: Curves, habits: Habits) -> list[Blame]:
    alone = [b for b in errors if b.is_by_curve_alone and not _looks_wrong(b, habits)]
    small = sum(blame.miss_in_loss < _SMALL for blame in alone)
    is_exact = not curves.steps and curves.model_spread < 5e-4
    # Misprints are of every size. Small ones alone, and many, are the formula's misfit.
    least = _SMALL * (small > (5 if is_exact else 2) + 1.5 * (len(errors) - small))
    doubts = _Doubts(curves, habits)
    slight = [
        blame
        for blame in alone
        if blame.miss_in_loss < 2 * _SMALL
        or (doubts.lacks_laminar_points(blame) and blame.miss < _UNKNOWN_VISCOSITY)
    ]
    excused = [blame for blame in alone if blame.miss_in_loss < max(least, doubts.at(blame))]
    return excused + _runs(slight, habits) + _crowds(errors, curves)


class _Doubts:
    """How far the curve may itself be off, as a logarithm of the loss."""

    def __init__(self, curves: Curves, habits: Habits) -> None:
        self.curves, self.habits = curves, habits
        steps = np.array(curves.steps[:: len(curves.steps) // 100 + 1]).reshape(-1, 3).T
        self.step_sizes, self.step_places = steps[0], steps[1:]
        is_turbulent = habits.is_clean & (curves.regimes == Regime.TURBULENT)
        slowest = np.sort(curves.places[is_turbulent])[1:2]
        self.settled_from = min([*slowest, _UNSETTLED[1]])

    def lacks_laminar_points(self, blame: Blame) -> bool:
        """Without them the viscosity, and so the laminar side of the bridge, is in doubt."""
        has_laminar = len(self.curves.smoothers[Regime.LAMINAR].ids) > 0
        return bool(self.curves.regimes[blame.point] == BRIDGE) and not has_laminar

    def at(self, blame: Blame) -> float:
        place, regime = self.curves.places[blame.point], self.curves.regimes[blame.point]
        if regime == BRIDGE and self.curves.stall is not None and blame.tolerance < _SMALL / 3:
            return 0.0
        if self.lacks_laminar_points(blame):
            return _UNSETTLED_MISS + blame.tolerance * blame.miss_in_loss / blame.miss
        if regime == Regime.TURBULENT and _UNSETTLED[0] < place < self.settled_from:
            return _UNSETTLED_MISS
        return max(self._of_steps(blame), _SMALL * (regime == BRIDGE))

    def _of_steps(self, blame: Blame) -> float:
        curves, point = self.curves, blame.point
        place, pipe = curves.places[point], curves.pipe[point]
        speed = place + math.log(curves.model.viscosities[pipe] / curves.model.bores[pipe])
        is_near = np.abs(self.step_places - [[place], [speed]]) < _NEAR_A_STEP
        near = self.step_sizes[is_near[is_near.sum(axis=1).argmax()]]
        seen = 1.5 * near.max() * (1.9 if curves.is_by_loss else 1) if len(near) > 1 else 0
        # Near the usual step, a rough bore misplaces it, and a curve that ends cannot show it.
        may_step = self.habits.is_end[point] or curves.model.law.rough is not None
        is_unseen = may_step and abs(speed - math.log(GOST_ROUGH_FROM_M_S)) < _NEAR_ROUGH
        return float(max(seen, _SMALL * is_unseen))


def _looks_wrong(blame: Blame, habits: Habits) -> bool:
    """Whether the text alone speaks against the cell, which is a second line of evidence."""
    value = blame.cell.value or 0
    if blame.column.is_axis:
        return habits.oddness(value) > habits.oddness(blame.slip.value) + 2
    is_copy = blame.slip.kind == COPIED and len(leading_digits(value)) > 2
    return is_copy or blame.has_spare_digit


def _crowds(errors: list[Blame], curves: Curves) -> list[Blame]:
    """Slow points that miss to one side, and are much of the table at their Reynolds numbers."""
    slow = [
        blame
        for blame in errors
        if blame.is_by_curve_alone
        and blame.miss < _UNKNOWN_VISCOSITY
        and curves.places[blame.point] < _SLOW
    ]
    crowds = []
    for is_above in (True, False):
        side = [blame for blame in slow if blame.is_above == is_above]
        places = curves.places[sorted({blame.point for blame in side})]
        if len(places) >= 4:
            among = (curves.places >= places.min()) & (curves.places <= places.max())
            crowds += side if len(places) >= _CROWD * among.sum() else []
    return crowds


def _runs(small: list[Blame], habits: Habits) -> list[Blame]:
    """Small misses to one side, one after another: three, or two that end their pipe."""
    side = {(habits.points.pipe[b.point], habits.ranks[b.point]): b.is_above for b in small}

    def is_in_run(blame: Blame) -> bool:
        pipe, rank = habits.points.pipe[blame.point], habits.ranks[blame.point]
        alike = "".join(
            "x" if side.get((pipe, rank + n)) == side[pipe, rank] else "." for n in range(-2, 3)
        )
        return "xxx" in alike or (habits.is_end[blame.point] and "xx" in alike[1:4])

    return list(filter(is_in_run, small))
