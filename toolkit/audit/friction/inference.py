"""Which formula made a table, and whether its columns can be taken as they are printed.

The stated model is tried first, then the others. Only if none fits to the last digits are faults
of a whole column tried, each as a reading of the table that must win by a clear margin.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from loaders.manifest import Conditions
from toolkit.audit.friction.bores import Bores
from toolkit.audit.friction.fitting import Fitted, Givens, Sample, solve_bores
from toolkit.audit.friction.laws import POWER_LAW, laws
from toolkit.audit.friction.model import Model, Regime
from toolkit.audit.friction.partners import Partner
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.readings import (
    CLOSE_FIT,
    EXACT_FIT,
    Reading,
    Trial,
    try_faults,
    try_laws,
    try_other_bores,
)
from toolkit.audit.friction.robust import Array, evenly, group_medians, median

_DROPPING_CLAIMS = 15.0  # a charge, as minus the logarithm of a chance
_FEWEST_POINTS = 4
_FITTED_POINTS = 240
_FITTED_PIPES = 16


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
    thinned = _thinned(sample)
    printed, free = (_givens(points, bores, each) for each in (conditions, Conditions()))
    named = [law for law in laws() if law is not POWER_LAW]
    claimed = [law for law in laws() if conditions.formula in (law.name, *law.aliases)] or named
    trials = try_laws(Reading.AS_PRINTED, claimed, thinned, printed)

    def leader() -> Trial:
        return min(trials, key=lambda trial: trial.cost)

    has_claims = replace(conditions, roughness_class=None) != Conditions()
    stated = leader().fitted if has_claims else None
    holds = stated is not None and stated.spread <= CLOSE_FIT
    if stated and not holds:
        trials += try_laws(Reading.OTHER_CONDITIONS, named, thinned, free, _DROPPING_CLAIMS)
    plain = leader().fitted
    if plain.spread > EXACT_FIT and not conditions.formula:
        trials += try_laws(Reading.AS_PRINTED, [POWER_LAW], thinned, printed)
    elif plain.spread > CLOSE_FIT:
        trials += try_laws(Reading.OTHER_CONDITIONS, [POWER_LAW], thinned, free, _DROPPING_CLAIMS)
    if not holds or bores.is_disputed:
        trials += try_faults(points, bores, claimed, thinned, printed, plain)
        trials += try_other_bores(bores, claimed, thinned, printed, leader().fitted)
    reading, best, cost = leader()
    rivals = [t.fitted for t in trials if t.fitted.givens is best.givens and 0 < t.cost - cost < 4]
    model = _for_every_pipe(best, sample, thinned)
    return Inference(best, reading, rivals, plain, stated, model, usable, sample, thinned)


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
