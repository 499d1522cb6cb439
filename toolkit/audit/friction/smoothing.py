"""What a formula leaves unexplained along each curve, predicted from a point's neighbours.

Where the formula is the table's own, that is one constant for each curve. Otherwise it is a smooth
line (a Gaussian process through the nearest points), perhaps with steps. A point never helps to
predict itself, and points that miss their prediction lose their say.
"""

from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.robust import (
    DEVIATIONS,
    Array,
    Scatter,
    evenly,
    group_medians,
    learn_scatter,
    median,
)
from toolkit.audit.friction.steps import Step, Trace, find_steps

_NEIGHBOURS = 4  # on each side
_WAVINESSES = (0.003, 0.015, 0.07, 0.3)  # how far a curve may stray from the formula
_REACH = 3.0  # of a wave, in the logarithm of flow
_SPAN = 1000.0  # wider than any curve, so that one number sorts by curve and then by place
_TRIAL_POINTS = 250
_WILD = 0.3
_CHUNK = 20_000
_ENOUGH_TO_LEARN = 8


class Residuals(NamedTuple):
    """By point. The roundings are half-widths: its own, and the one that its axis value adds."""

    ids: Array
    curve: Array
    place: Array  # the logarithm of Reynolds' number
    speed: Array  # and of the velocity
    values: Array
    rounding: Array
    axis_rounding: Array


class Smoother:
    def __init__(self, points: Residuals, level_spreads: Array, like: "Smoother | None") -> None:
        """`level_spreads` say how far each curve may lie from the formula as a whole.

        `like` lends its scatter if there are too few points here to learn one.
        """
        order = np.lexsort((points.place, points.curve))
        ids, self.curve, self.place, self.speed, self.residuals, *roundings = (
            values[order] for values in points
        )
        self.ids, (self.rounding, self.axis_rounding) = ids, roundings
        self.keys = self.curve * _SPAN + self.place
        self.level_spreads = level_spreads
        self.waviness = 0.0
        self.stretch = self.curve.copy()  # a curve's steps part it into stretches
        self.steps: list[Step] = []
        self.largest_step = 0.0
        self.is_wild = np.zeros(len(ids), bool)
        self.doubt = np.ones(len(ids))
        self.misses = np.zeros(len(ids))
        self.scatter: Scatter = like.scatter if like else Scatter(1.0, 0.0, 0.01, 0.0)
        if like and len(ids) < _ENOUGH_TO_LEARN:
            self.waviness = like.waviness
            self.scatter = like.scatter._replace(spread=2 * like.scatter.spread)
        if len(ids):
            self._learn(keeps_scatter=like is not None and len(ids) < _ENOUGH_TO_LEARN)

    def predict(self, curve: Array, place: Array, without: Array) -> tuple[Array, Array, Array]:
        """The residual at each place, its variance, and the size of any step that falls there."""
        prior = self.level_spreads[curve] ** 2
        if not len(self.ids):
            return np.zeros(len(curve)), prior + self.waviness**2, np.zeros(len(curve))
        after = np.searchsorted(self.keys, curve * _SPAN + place)
        right, left = np.minimum(after, len(self.ids) - 1), np.maximum(after - 1, 0)
        nearest = np.where(self.curve[right] == curve, right, left)
        stretch = np.where(self.curve[nearest] == curve, self.stretch[nearest], -1)
        is_inside = (self.curve[left] == curve) & (self.curve[right] == curve)
        at_step = is_inside & (self.stretch[left] != self.stretch[right])
        at_step &= self.ids[right] != without
        steps = np.where(at_step, self.largest_step, 0.0)
        noise = self._noise() * self.doubt
        if not self.waviness:
            return *self._constant(stretch, right, without, prior, noise), steps
        parts = [
            self._local(stretch[part], after[part], place[part], without[part], prior[part], noise)
            for part in np.array_split(np.arange(len(curve)), len(curve) // _CHUNK + 1)
        ]
        means, variances = map(np.concatenate, zip(*parts, strict=True))
        return means, variances, steps

    def _allowed_rounding(self) -> Array:
        own, axis = self.scatter.widening, self.scatter.axis_widening
        return own * self.rounding + axis * self.axis_rounding

    def _noise(self) -> Array:
        noise: Array = self._allowed_rounding() ** 2 / 3 + self.scatter.spread**2 + 1e-12
        return noise

    def _constant(
        self, stretch: Array, at: Array, without: Array, prior: Array, noise: Array
    ) -> tuple[Array, Array]:
        # The spare last entry is what a curve with no points, of stretch -1, finds.
        count = self.stretch.max() + 2
        weights = np.bincount(self.stretch, 1 / noise, count)[stretch]
        sums = np.bincount(self.stretch, self.residuals / noise, count)[stretch]
        own = np.where(self.ids[at] == without, 1 / noise[at], 0)
        firmness = np.maximum(weights - own, 0) + 1 / prior
        return (sums - own * self.residuals[at]) / firmness, 1 / firmness

    def _local(
        self, stretch: Array, after: Array, place: Array, without: Array, prior: Array, noise: Array
    ) -> tuple[Array, Array]:
        first = np.searchsorted(self.stretch, stretch)
        end = np.searchsorted(self.stretch, stretch, side="right")
        width = 2 * _NEIGHBOURS + 1
        start = np.maximum(np.minimum(after - _NEIGHBOURS, end - width), first)
        window = start[:, None] + np.arange(width)
        near = np.minimum(window, len(self.ids) - 1)
        is_used = (window < end[:, None]) & (self.ids[near] != without[:, None])
        offsets = self.place[near] - place[:, None]
        between = self._kernel(offsets[:, :, None] - offsets[:, None, :]) + prior[:, None, None]
        between[:, range(width), range(width)] += np.where(is_used, noise[near], 1e12)
        towards = self._kernel(offsets) + prior[:, None]
        weights = np.linalg.solve(between, towards[:, :, None])[:, :, 0]
        variances = self.waviness**2 + prior - (weights * towards).sum(axis=1)
        return (weights * self.residuals[near]).sum(axis=1), np.maximum(variances, 0)

    def _kernel(self, distances: Array) -> Array:
        """Matérn's, twice differentiable."""
        scaled = np.abs(distances) * (5**0.5 / _REACH)
        kernel: Array = self.waviness**2 * (1 + scaled + scaled**2 / 3) * np.exp(-scaled)
        return kernel

    def _misses(self, at: Array) -> tuple[Array, Array]:
        expected, variances, _ = self.predict(self.curve[at], self.place[at], self.ids[at])
        return self.residuals[at] - expected, variances

    def _learn(self, keeps_scatter: bool) -> None:
        everything = np.arange(len(self.ids))
        misses = self._misses_of_running_median()
        self.is_wild = self._are_wild()
        if not keeps_scatter:
            others = np.where(misses == 0, np.nan, misses)
            spread = 1.5 * median(np.maximum(np.abs(others) - self.rounding, 0), 0)
            learned = learn_scatter(others, self.rounding, self.axis_rounding, self.rounding**2 / 3)
            self.scatter = learned._replace(spread=spread)
        self._doubt(misses, self._noise())
        allowed = self._allowed_rounding(), 0.75 * DEVIATIONS * self.scatter.spread
        steps = find_steps(Trace(self.curve, self.place, self.speed, self.residuals, *allowed))
        self.stretch, self.steps = np.cumsum(steps.starts) - 1, steps.steps
        self.largest_step = max((step.size for step in self.steps), default=0.0)
        self.doubt[steps.is_in_run & ~self.is_wild] = 1
        for round_ in range(4):
            if round_ in (0, 2) and not keeps_scatter:
                self._choose_waviness(evenly(everything, _TRIAL_POINTS))
            misses, variances = self._misses(everything)
            if not keeps_scatter:
                self.scatter = learn_scatter(misses, self.rounding, self.axis_rounding, variances)
            self._doubt(misses, variances)
        self.misses = misses

    def _doubt(self, misses: Array, variances: Array) -> None:
        allowed = self._allowed_rounding() + DEVIATIONS * np.sqrt(
            self.scatter.spread**2 + variances
        )
        excess = np.abs(misses) / (allowed + 1e-12)
        self.doubt = np.where(excess > 1, 30 * np.minimum(excess, 1e3) ** 4, 1)
        self.doubt[self.is_wild] = 1e14

    def _are_wild(self) -> Array:
        """Slips of a decimal place agree with each other, and must not draw their own curve."""
        count = len(self.level_spreads)
        apart = np.abs(
            self.residuals - group_medians(self.residuals, self.curve, count)[self.curve]
        )
        wild: Array = apart > _WILD + 2 * self.rounding + 8 * median(apart)
        return wild

    def _misses_of_running_median(self) -> Array:
        first = np.searchsorted(self.curve, self.curve)
        end = np.searchsorted(self.curve, self.curve, side="right")
        start = np.maximum(np.minimum(np.arange(len(first)) - 3, end - 7), first)
        window = start[:, None] + np.arange(7)
        near = np.where(window < end[:, None], self.residuals[window % len(first)], np.nan)
        medians = group_medians(near.ravel(), np.arange(near.size) // 7, len(first))
        # One or two points cannot outvote each other, so the formula has the say.
        return np.where(end - first < 3, self.residuals, self.residuals - medians)

    def _choose_waviness(self, trial: Array) -> None:
        scatters = {}
        for self.waviness in (0.0, *_WAVINESSES):
            misses, variances = self._misses(trial)
            scatter = learn_scatter(
                misses, self.rounding[trial], self.axis_rounding[trial], variances
            )
            scatters[self.waviness] = scatter
            if scatter.cost > min(each.cost for each in scatters.values()) + 0.25:
                break
        self.waviness = min(scatters, key=lambda each: scatters[each].cost + 0.04 * (each > 0))
        self.scatter = scatters[self.waviness]
