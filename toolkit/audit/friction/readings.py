"""Readings of a table that no formula fits as printed: each supposes one fault of a whole column.

More freedom always fits an unfamiliar formula better, so a reading must explain far more than the
plain one does.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.bores import Bores
from toolkit.audit.friction.factors import known_slip, slip_factors
from toolkit.audit.friction.fitting import Fitted, Givens, Sample, fit_law
from toolkit.audit.friction.laws import COLEBROOK, Law
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.robust import Array, median

EXACT_FIT = 0.001  # a spread that leaves nothing to explain
CLOSE_FIT = 0.005  # that of a formula that made the table, with room for its own iteration
LOOSE_FIT = 0.03  # beyond this, a formula does not describe the table
BORE_OVER_NAME = (math.log(0.58), math.log(1.23))  # from thick plastic to light steel

_A_FAULT = 4.0  # charges, as minus the logarithm of a chance
_AN_UNKNOWN_FACTOR = 4.0
_ON_THE_AXIS = 2.0
_MISNAMED = 2.0  # for each point
_MIMICRY = (-0.35, 0.7)  # logarithms of factors


class Reading(Enum):
    AS_PRINTED = auto()
    OTHER_CONDITIONS = auto()  # the stated formula, water or roughness does not hold
    SCALED_LOSSES = auto()
    SCALED_FLOWS = auto()
    SCALED_VELOCITIES = auto()
    OUTER_AS_BORE = auto()
    OTHER_BORES = auto()


class Trial(NamedTuple):
    reading: Reading
    fitted: Fitted
    cost: float


def try_laws(
    reading: Reading, laws: list[Law], sample: Sample, givens: Givens, charge: float = 0
) -> list[Trial]:
    fits = [fit_law(law, sample, givens) for law in laws]
    # A step that the table does not have would pass for misprints.
    kept = [fit for fit in fits if not fit.model.law.rough or fit.spread <= CLOSE_FIT / 2]
    return [Trial(reading, fit, fit.cost + charge) for fit in kept or fits]


def try_faults(
    points: Points, bores: Bores, laws: list[Law], sample: Sample, printed: Givens, plain: Fitted
) -> Iterator[Trial]:
    """The readings that beat `plain`, the best named formula, by enough to be believed."""
    if bores.is_disputed:
        stated = replace(_with_bores(printed, bores.stated), bore_spreads=bores.stated_spreads)
        shift = -2 * median(np.log(bores.measured / bores.stated))
        yield from try_laws(Reading.SCALED_VELOCITIES, laws, sample, stated, _A_FAULT)
        stated = replace(stated, flow_shift=shift)
        yield from try_laws(Reading.SCALED_FLOWS, laws, sample, stated, _A_FAULT)
    if np.isnan(printed.bores).all() or plain.spread <= EXACT_FIT:
        return
    trials = list(_of_losses(points, bores, laws, sample, printed))
    if not bores.is_disputed and plain.spread > CLOSE_FIT:
        nearest = (
            min(trials, key=lambda trial: trial.cost).fitted.model.law if trials else COLEBROOK
        )
        trials += _of_known_factors(points, bores, nearest, sample, printed)
    if np.isnan(bores.measured).all():
        outers = np.array([pipe.outer for pipe in points.pipes])
        if np.isfinite(outers).all():
            outer = _with_bores(printed, outers)
            trials += try_laws(Reading.OUTER_AS_BORE, laws, sample, outer, _A_FAULT)
    for trial in trials:
        if trial.fitted.spread < min(plain.spread / 2, LOOSE_FIT):
            ratio = median(np.log(trial.fitted.model.bores / points.trusted_names), 0)
            is_misnamed = not BORE_OVER_NAME[0] < ratio < BORE_OVER_NAME[1]
            yield trial._replace(cost=trial.cost + _MISNAMED * len(sample.pipe) * is_misnamed)


def try_other_bores(
    bores: Bores, laws: list[Law], sample: Sample, printed: Givens, rival: Fitted
) -> Iterator[Trial]:
    """Bores found from the losses alone, where nothing else fits and they fit to the last digit."""
    if rival.spread <= CLOSE_FIT or np.isfinite(bores.measured).any():
        return
    count = int(np.isfinite(bores.stated).sum())
    free = _with_bores(printed, np.full(len(bores.stated), np.nan))
    for trial in try_laws(Reading.OTHER_BORES, laws, sample, free, 3 * count) if count > 1 else ():
        moved = median(np.abs(np.log(trial.fitted.model.bores / bores.stated)))
        if moved > 0.03 and trial.fitted.spread < min(rival.spread / 8, CLOSE_FIT / 2):
            yield trial


def _with_bores(givens: Givens, bores: Array) -> Givens:
    return replace(givens, bores=bores, is_by_mass=np.zeros(len(bores), bool))


def _of_losses(
    points: Points, bores: Bores, laws: list[Law], sample: Sample, printed: Givens
) -> Iterator[Trial]:
    charge = _A_FAULT * (1 + bores.is_disputed) + _ON_THE_AXIS * (points.axis.quantity == "loss")
    scaled = replace(printed, is_scaled=True)
    for trial in try_laws(Reading.SCALED_LOSSES, laws, sample, scaled, charge):
        fitted = trial.fitted
        # With a small factor and a free viscosity, a formula can mimic any of its kin.
        is_telling = not _MIMICRY[0] < fitted.level < _MIMICRY[1] or (
            printed.has_water and fitted.spread <= CLOSE_FIT / 2
        )
        if known_slip(fitted.level, "loss"):
            yield trial
        elif printed.conditions.formula or (is_telling and not fitted.model.law.is_empirical):
            yield trial._replace(cost=trial.cost + _AN_UNKNOWN_FACTOR)


def _of_known_factors(
    points: Points, bores: Bores, law: Law, sample: Sample, printed: Givens
) -> Iterator[Trial]:
    """Try each known factor that would put the losses about as far off as they are."""
    excess = fit_law(COLEBROOK, sample, replace(printed, is_scaled=True))
    level = median(excess.model.residuals(*sample[1:4]), 0) + excess.level
    by_velocity = bores.takes_measured
    laws = list(dict.fromkeys([law, COLEBROOK]))
    on_axis = _ON_THE_AXIS * (points.axis.quantity != "loss")
    for factor in slip_factors("loss"):
        if abs(level - factor) < 0.7:
            givens = replace(printed, loss_shift=factor)
            yield from try_laws(Reading.SCALED_LOSSES, laws, sample, givens, _A_FAULT)
    # A bore that is found from flow and velocity is wrong with either.
    for factor in slip_factors(sample.quantity):
        if abs(level - (0.6 if by_velocity.any() else -1.85) * factor) < 0.9:
            widths = np.exp(-factor / 2 * by_velocity)
            givens = replace(printed, bores=printed.bores * widths, flow_shift=-factor)
            yield from try_laws(Reading.SCALED_FLOWS, laws, sample, givens, 2 + _A_FAULT + on_axis)
    for factor in slip_factors("velocity"):
        if by_velocity.any() and abs(level + 2.45 * factor) < 1.2:
            givens = replace(printed, bores=printed.bores * np.exp(factor / 2 * by_velocity))
            yield from try_laws(Reading.SCALED_VELOCITIES, laws, sample, givens, 2 + _A_FAULT)
