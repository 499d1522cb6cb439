"""How high each pipe's losses lie, measured against the trend of the other pipes."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.robust import (
    DEVIATIONS,
    Array,
    evenly,
    group_means,
    group_medians,
    median,
)

_ENOUGH_FOR_A_TREND = 5
_WITHOUT_A_TREND = 0.2
_LEAST = 0.015
_A_SIZE_UP = math.log(1.15)
_BETWEEN_SIZES = (
    math.log(1.2),
    math.log(1.3),
)  # bores stray from the sizes' names by nearly as much


class Levels(NamedTuple):
    """By pipe, as logarithms; NaN where a pipe has too few points or no bore of its own."""

    excess: Array
    allowed: Array
    powers: Array  # of the flow in the loss
    bore_power: float


def find_levels(points: Points, inference: Inference) -> Levels:
    best = inference.best
    _, pipe, flow, loss, variances = inference.sample
    count = len(points.pipes)
    model = replace(inference.model, bores=inference.model.bores / np.exp(best.widths))
    is_free = np.isnan(best.givens.bores)
    model = replace(model, bores=np.where(is_free, inference.model.bores, model.bores))
    bore_power = -1.25 if model.flow_quantity == "velocity" else -4.9
    place = np.log(model.reynolds(pipe, flow))
    residuals = model.residuals(pipe, flow, loss)
    is_fast = place > math.log(4500)
    residuals -= group_medians(np.where(is_fast, residuals, np.nan), pipe, count)[pipe]
    # A column that is far off is also at the wrong Reynolds numbers, and so of the wrong shape.
    slack = 0.01 + 0.1 * np.abs(model.levels - best.level)[pipe]
    noise = variances + best.spread**2
    is_sound = is_fast & (np.abs(residuals) < DEVIATIONS * np.sqrt(noise) + slack)
    excess = np.where(is_sound, model.residuals(pipe, flow, loss) + model.levels[pipe], np.nan)
    excess -= _drift(excess, place, pipe, noise, count) + best.level
    levels, doubts = group_means(excess, noise, pipe, count)
    levels[np.bincount(pipe, is_sound, count) < 3] = np.nan
    allowed = DEVIATIONS * np.sqrt(doubts) - 2 * bore_power * best.givens.bore_spreads
    series = np.array([each.series for each in points.pipes])
    names = np.log(model.bores / points.trusted_names)
    for name in np.unique(series):
        kin = np.flatnonzero((series == name) & np.isfinite(levels) & ~is_free)
        trend, spread = _trend(np.log(model.bores[kin]), levels[kin])
        levels[kin] -= trend
        allowed[kin] = np.maximum(np.hypot(allowed[kin], spread), _LEAST + 2 * best.spread)
        # A bore that was found from the losses can only be held to its size's name.
        kin = np.flatnonzero((series == name) & np.isfinite(names) & is_free & inference.has_points)
        trend, spread = _trend(np.log(model.bores[kin]) - names[kin], names[kin])
        levels[kin] = bore_power * (names[kin] - trend) if len(kin) > 2 else np.nan
        allowed[kin] = -bore_power * np.clip(spread, *_BETWEEN_SIZES)
        for odd in _out_of_order(kin, np.log(model.bores), names, levels):
            allowed[odd] = min(allowed[odd], max(abs(levels[odd]) / 2, _WITHOUT_A_TREND))
    levels[is_free & np.isnan(names)] = np.nan
    middle = np.nan_to_num(group_medians(flow, pipe, count))
    each = np.arange(count)
    low, high = (model.loss(Regime.TURBULENT, each, middle + move) for move in (-0.5, 0.5))
    return Levels(levels, allowed, high - low, bore_power)


def _out_of_order(kin: Array, bores: Array, names: Array, levels: Array) -> Array:
    """Where a larger size has no larger bore, the one of the two that is further off the trend."""
    sizes = bores - names
    rising = kin[np.argsort(sizes[kin])]
    smaller, larger = rising[:-1], rising[1:]
    is_stalled = (np.diff(sizes[rising]) > _A_SIZE_UP) & (np.diff(bores[rising]) < _A_SIZE_UP / 4)
    further = np.where(np.abs(levels[smaller]) > np.abs(levels[larger]), smaller, larger)
    odd: Array = further[is_stalled]
    return odd


def _drift(excess: Array, place: Array, pipe: Array, noise: Array, count: int) -> Array:
    """The part of the excess that all pipes share at one Reynolds number."""
    known = np.isfinite(excess)
    if known.sum() < 30:
        return np.zeros(len(excess))
    centred = place - median(place[known])
    terms = np.array([centred, centred**2, excess])
    within = [
        (term - group_means(np.where(known, term, np.nan), noise, pipe, count)[0][pipe])[known]
        for term in terms
    ] / np.sqrt(noise[known])
    drift: Array = np.linalg.lstsq(within[:2].T, within[2], rcond=None)[0] @ terms[:2]
    return drift


def _trend(sizes: Array, levels: Array) -> tuple[Array, float]:
    """A straight line that outliers do not move (Siegel's), and how far from it is too far."""
    if len(levels) < _ENOUGH_FOR_A_TREND:
        middle = median(levels) if len(levels) > 2 else min(levels, key=abs, default=0.0)
        return np.full(len(levels), middle), _WITHOUT_A_TREND
    some = evenly(np.argsort(sizes), 40)
    slopes = (levels[some, None] - levels[some]) / (sizes[some, None] - sizes[some])
    slope = median(np.array([median(row) for row in slopes]), 0)
    line = slope * sizes + median(levels - slope * sizes)
    return line, 1.5 * DEVIATIONS * float(np.quantile(np.abs(levels - line), 0.6))
