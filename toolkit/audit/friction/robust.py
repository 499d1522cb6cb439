"""Statistics that misprints do not bend. Everything here is on logarithms, so 0.01 is 1 %."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# How many standard deviations of scatter a sound cell may lie beyond its rounding.
DEVIATIONS = 4.0

_SPREADS = np.array([0.0, *np.geomspace(3e-5, 0.2, 20)])
# A table that truncates, or that was converted from other units after rounding, is off by more
# than half of its last digit.
_WIDENINGS = np.array([1.0, 1.4, 2.0, 3.0, 5.0])
_SAMPLE = 500
_MISPRINT_SHARE = 0.08


class Scatter(NamedTuple):
    """How far sound cells lie from what they should be."""

    widening: float  # of the cell's own rounding
    axis_widening: float  # of the rounding of the value that it was computed from; 0 if exact
    spread: float  # the standard deviation of what rounding leaves unexplained
    cost: float  # minus the logarithm of the likelihood, for each residual


def evenly(indices: Array, most: int) -> Array:
    """At most so many of the indices, from first to last."""
    if len(indices) <= most:
        return indices
    chosen: Array = indices[np.linspace(0, len(indices) - 1, most).round().astype(int)]
    return chosen


def median(values: Array, otherwise: float = np.nan) -> float:
    known = np.sort(values[np.isfinite(values)])
    count = len(known)
    return float(known[count // 2] + known[(count - 1) // 2]) / 2 if count else otherwise


def group_medians(values: Array, groups: Array, count: int, weights: Array | None = None) -> Array:
    """The weighted median of each group's finite values; NaN for a group with none."""
    known = np.flatnonzero(np.isfinite(values))
    order = known[np.lexsort((values[known], groups[known]))]
    weight = np.ones(len(order))
    if weights is not None:
        # A misprint may have many digits, and must not outweigh its group on that account.
        usual = group_medians(weights[order], groups[order], count)
        weight = np.minimum(weights[order], 2 * usual[groups[order]])
    totals = np.bincount(groups[order], weight, count)
    running = np.cumsum(weight / totals[groups[order]])
    has_values = totals > 0
    middles = np.arange(has_values.sum()) + 0.5
    medians = np.full(count, np.nan)
    lower, upper = (np.searchsorted(running, middles + nudge) for nudge in (-1e-7, 1e-7))
    medians[has_values] = (values[order[lower]] + values[order[upper]]) / 2
    return medians


def group_means(values: Array, variances: Array, groups: Array, count: int) -> tuple[Array, Array]:
    """Each group's mean and its variance, from the finite values."""
    known = np.isfinite(values) & np.isfinite(variances)
    weights = 1 / variances[known]
    totals = np.bincount(groups[known], weights, count)
    return np.bincount(groups[known], weights * values[known], count) / totals, 1 / totals


def surprise(residuals: Array, variances: Array) -> Array:
    """Minus the log-likelihood of residuals that are either normal or misprints of any size."""
    sound = np.exp(-0.5 * residuals**2 / variances) / np.sqrt(2 * np.pi * variances)
    misprinted = _MISPRINT_SHARE / 16 / (np.abs(residuals) + 0.01)
    cost: Array = -np.log((1 - _MISPRINT_SHARE) * sound + misprinted)
    return cost


def likeliest_spread(residuals: Array, variances: Array) -> tuple[float, float]:
    """The spread to add to known variances, and the total surprise that is left with it."""
    costs = surprise(residuals, variances + _SPREADS[1:, None] ** 2).sum(axis=1)
    return float(_SPREADS[1:][costs.argmin()]), float(costs.min())


def learn_scatter(
    residuals: Array, rounding: Array, axis_rounding: Array, uncertainty: Array | float = 0.0
) -> Scatter:
    """The scatter that best explains the residuals, given the half-widths of two roundings.

    `uncertainty` is the variance of each expected value, where that is itself an estimate.
    """
    used = evenly(np.flatnonzero(np.isfinite(residuals + rounding + axis_rounding)), _SAMPLE)
    if not len(used):
        return Scatter(1.0, 1.0, np.inf, np.inf)
    own = _WIDENINGS[:, None, None, None]
    axis = np.array([0.0, 1.0])[:, None, None]
    rounded = (own * rounding[used]) ** 2 + (axis * axis_rounding[used]) ** 2
    variances = rounded / 3 + _SPREADS[:, None] ** 2 + 1e-14
    variances = variances + np.broadcast_to(uncertainty, residuals.shape)[used]
    costs = surprise(residuals[used], variances).sum(axis=3, keepdims=True)
    # Plain rounding of an exact axis is what most tables are, so the rest needs some evidence.
    charged = costs + 3.0 * np.log(own) + 2.0 * axis
    at = np.unravel_index(charged.argmin(), costs.shape)
    few = 1 + 4 / len(used)
    spread = float(_SPREADS[at[2]]) * few
    return Scatter(float(_WIDENINGS[at[0]]), float(at[1]), spread, float(costs[at]) / len(used))
