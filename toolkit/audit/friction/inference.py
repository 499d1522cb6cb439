"""Which formula made a table, and whether its columns can be taken as they are printed.

The stated model is tried first, then the others. Only if none fits to the last digits are faults
of a whole column tried, each as a reading of the table that must win by a clear margin.
"""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from loaders.manifest import Conditions
from toolkit.audit.friction.bores import Bores
from toolkit.audit.friction.factors import known_slip
from toolkit.audit.friction.fitting import Fitted, Givens, Sample, fit_law, solve_bores
from toolkit.audit.friction.laws import POWER_LAW, Law, laws
from toolkit.audit.friction.model import Model, Regime
from toolkit.audit.friction.partners import Partner
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.robust import Array, evenly, group_medians, median

CLOSE_FIT = 0.005  # the spread of a formula that made the table, with room for its own iteration
LOOSE_FIT = 0.03  # beyond this, a formula does not describe the table

_DROPPING_CLAIMS = 15.0  # charges, as minus the logarithm of a chance
_A_FAULT = 4.0
_FEWEST_POINTS = 4
_FITTED_POINTS = 240
_FITTED_PIPES = 16


class Reading(Enum):
    AS_PRINTED = auto()
    OTHER_CONDITIONS = auto()  # the stated formula, water or roughness does not hold
    SCALED_LOSSES = auto()
    SCALED_FLOWS = auto()
    SCALED_VELOCITIES = auto()
    OUTER_AS_BORE = auto()
    OTHER_BORES = auto()


@dataclass(frozen=True, eq=False)
class Inference:
    best: Fitted
    reading: Reading
    rivals: list[Fitted]  # other formulas that fit as well
    unscaled: Fitted  # the best without a fault of a column
    stated: Fitted | None  # the best that the stated conditions allow, if there are any
    model: Model  # the best, with every pipe's bore and own level
    usable: Array  # the points with a flow and a loss that their partners do not dispute
    sample: Sample  # those points
    fitted_sample: Sample  # the few of them that the formulas were fitted to

    @property
    def has_points(self) -> Array:
        """By pipe: whether it has enough to draw its curve."""
        counts = np.bincount(self.sample.pipe, minlength=len(self.model.bores))
        return counts >= np.where(np.isnan(self.best.givens.bores), 3, 1)


def infer_model(
    points: Points, partners: list[Partner], bores: Bores, conditions: Conditions
) -> Inference | None:
    """None if too few points have both a flow and a loss."""
    if not (points.flow and points.loss):
        return None
    usable = _undisputed(points.flow, points.loss, partners)
    if len(usable) < _FEWEST_POINTS:
        return None
    sample = _sample(points, points.flow, points.loss, usable)
    trials = _Trials(_thinned(sample))
    printed, free = (_givens(points, bores, each) for each in (conditions, Conditions()))
    named = [law for law in laws() if law is not POWER_LAW]
    claimed = [law for law in laws() if conditions.formula in (law.name, *law.aliases)] or named
    has_claims = replace(conditions, roughness_class=None) != Conditions()
    trials.add(Reading.AS_PRINTED, printed, claimed)
    stated = trials.leader()[1] if has_claims else None
    if stated and stated.spread > CLOSE_FIT:
        trials.add(Reading.OTHER_CONDITIONS, free, named, _DROPPING_CLAIMS)
    unscaled = trials.leader()[1]
    if unscaled.spread > CLOSE_FIT / 5 and not conditions.formula:
        trials.add(Reading.AS_PRINTED, printed, [POWER_LAW])
    elif unscaled.spread > CLOSE_FIT:
        trials.add(Reading.OTHER_CONDITIONS, free, [POWER_LAW], _DROPPING_CLAIMS)
    misfit = 0.0 if stated and stated.spread <= CLOSE_FIT else unscaled.spread
    for reading, givens in _faults(points, bores, printed, misfit):
        charge = _A_FAULT * (1 + (bores.is_disputed and reading is Reading.SCALED_LOSSES))
        trials.add(reading, givens, claimed, charge, unscaled)
    reading, best = trials.leader()
    rivals = [f for _, f in trials.fits if f.givens is best.givens and 0 < f.cost - best.cost < 4]
    model = _for_every_pipe(best, sample, trials.sample)
    return Inference(best, reading, rivals, unscaled, stated, model, usable, sample, trials.sample)


class _Trials:
    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.fits: list[tuple[Reading, Fitted]] = []

    def add(
        self,
        reading: Reading,
        givens: Givens,
        among: list[Law],
        charge: float = 0,
        to_beat: Fitted | None = None,
    ) -> None:
        for law in among:
            fitted = fit_law(law, self.sample, givens)
            # A step that the table does not have would pass for misprints.
            if law.rough and fitted.spread > CLOSE_FIT / 2 and len(among) > 1:
                continue
            if to_beat is None or _is_convincing(reading, fitted, to_beat):
                self.fits.append((reading, replace(fitted, cost=fitted.cost + charge)))

    def leader(self) -> tuple[Reading, Fitted]:
        return min(self.fits, key=lambda each: each[1].cost)


def _undisputed(flow: Column, loss: Column, partners: list[Partner]) -> Array:
    is_usable = np.isfinite(flow.logs + loss.logs)
    for base in (flow, loss):
        if votes := [partner.agrees for partner in partners if partner.base is base]:
            is_usable &= np.any(votes, axis=0)
    return np.flatnonzero(is_usable)


def _sample(points: Points, flow: Column, loss: Column, usable: Array) -> Sample:
    roundings = {flow: 1.85 * flow.rounding[usable], loss: loss.rounding[usable]}
    if points.axis in roundings:
        # An axis is exact or else finely rounded: 0.5 down the side does not mean 0.45 to 0.55.
        other = roundings[flow if points.axis is loss else loss]
        roundings[points.axis] = np.minimum(roundings[points.axis], median(other))
    variances = (roundings[flow] ** 2 + roundings[loss] ** 2) / 3
    pipe = points.pipe[usable]
    return Sample(flow.quantity, pipe, flow.logs[usable], loss.logs[usable], variances)


def _thinned(sample: Sample) -> Sample:
    pipes = np.unique(sample.pipe)
    most = max(_FITTED_PIPES, _FITTED_POINTS * len(pipes) // len(sample.pipe))
    kept = np.flatnonzero(np.isin(sample.pipe, evenly(pipes, most)))
    kept = evenly(kept[np.argsort(sample.pipe[kept], kind="stable")], _FITTED_POINTS)
    return Sample(sample.quantity, *(values[kept] for values in sample[1:]))


def _givens(points: Points, bores: Bores, conditions: Conditions) -> Givens:
    temperatures = np.array([pipe.temperature_c for pipe in points.pipes])
    if conditions.temperature_c is not None:
        temperatures[np.isnan(temperatures)] = conditions.temperature_c
    measured = bores.takes_measured
    return Givens(
        np.where(measured, bores.measured, bores.stated),
        np.where(measured, bores.measured_spreads, bores.stated_spreads),
        measured & bores.is_by_mass,
        temperatures,
        conditions,
    )


def _faults(
    points: Points, bores: Bores, printed: Givens, spread: float
) -> list[tuple[Reading, Givens]]:
    """The faults of whole columns that the table's redundancy can show."""
    if np.isnan(printed.bores).all():
        return []
    faults = []
    if spread > CLOSE_FIT / 5:
        faults.append((Reading.SCALED_LOSSES, replace(printed, is_scaled=True)))
    unmeasured = replace(printed, is_by_mass=np.zeros(len(points.pipes), bool))
    if bores.is_disputed:
        stated = replace(unmeasured, bores=bores.stated, bore_spreads=bores.stated_spreads)
        shift = -2 * median(np.log(bores.measured / bores.stated))
        faults.append((Reading.SCALED_VELOCITIES, stated))
        faults.append((Reading.SCALED_FLOWS, replace(stated, flow_shift=shift)))
    elif np.isnan(bores.measured).all() and spread > CLOSE_FIT:
        outers = np.array([pipe.outer for pipe in points.pipes])
        if np.isfinite(outers).all():
            faults.append((Reading.OUTER_AS_BORE, replace(unmeasured, bores=outers)))
        if len(points.pipes) > 1:
            faults.append((Reading.OTHER_BORES, replace(unmeasured, bores=bores.stated * np.nan)))
    return faults


def _is_convincing(reading: Reading, fitted: Fitted, plain: Fitted) -> bool:
    """More freedom always fits an unfamiliar formula better: a fault must explain far more."""
    if fitted.model.law.is_empirical and not fitted.givens.conditions.formula:
        is_any_level = reading is Reading.SCALED_LOSSES and not known_slip(fitted.level)
        if is_any_level or reading is Reading.OTHER_BORES:
            return False
    if reading in (Reading.SCALED_LOSSES, Reading.OUTER_AS_BORE):
        return fitted.spread < min(plain.spread / 2, LOOSE_FIT)
    if reading is Reading.OTHER_BORES:
        moved = median(np.abs(np.log(fitted.model.bores / plain.model.bores)))
        is_exact = fitted.spread < min(plain.spread / 8, CLOSE_FIT / 2)
        return is_exact and moved > 0.03 and fitted.cost + 3 * len(fitted.model.bores) < plain.cost
    return True


def _for_every_pipe(best: Fitted, sample: Sample, seen: Sample) -> Model:
    """The fit saw only some pipes, and a faulty column lies at a level of its own."""
    is_free = np.isnan(best.givens.bores)
    is_unseen = is_free & ~np.isin(np.arange(len(is_free)), seen.pipe)
    model = solve_bores(best.model, sample, is_unseen)
    _, pipe, flow, loss, variances = sample
    count = len(is_free)
    weights = 1 / np.sqrt(variances + 0.005**2)
    is_fast = model.reynolds(pipe, flow) > 4000
    excess = loss - model.loss(Regime.TURBULENT, pipe, flow)
    first = group_medians(np.where(is_fast, excess, np.nan), pipe, count, weights)
    is_gross = (np.bincount(pipe, is_fast, count) >= 3) & (np.abs(first) > math.log(1.2))
    model = replace(model, levels=model.levels + np.where(is_gross, first, 0))
    residuals = model.residuals(pipe, flow, loss)
    is_clear = is_fast | (model.reynolds(pipe, flow) < 1700)
    excess = group_medians(np.where(is_clear, residuals, np.nan), pipe, count, weights)
    has_enough: Array = np.bincount(pipe, is_clear, count) >= 3
    return replace(model, levels=model.levels + np.where(has_enough, excess, 0))
