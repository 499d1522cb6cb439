"""Each pipe's curve as the table draws it: the model, bent to the sound points beside it."""

import math
from typing import NamedTuple

import numpy as np

from refdata.formulas.friction import GOST_ROUGH_FROM_M_S
from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.robust import DEVIATIONS, Array, group_medians, median
from toolkit.audit.friction.smoothing import Residuals, Smoother
from toolkit.audit.friction.transition import find_stall, find_transition

BRIDGE, STEP = -1, -2  # in place of a regime: between laminar and turbulent, and at the rough step

_BRIDGE_SLACK = 0.02
_STALL_SLACK = 0.005
_LATEST_SWITCH = math.log(2400)  # Reynolds' number
_STEP_WIDTH = 0.025
_BISECTIONS = 26
_ENOUGH_TO_BE_EXACT = 15  # points; fewer are met by a kindred formula too
_OWN_LEVEL = 0.05
_LARGEST_LAMINAR_LEVEL = 0.7
_NOTABLE_STEP = 0.012
_LARGEST_ROW_OFFSET = 0.01


class Band(NamedTuple):
    """Logarithms that lie within `half` of `centre`, give or take a normal scatter."""

    centre: Array
    half: Array
    variance: Array

    def misfit(self, other: "Band") -> Array:
        """The distance between the two over the most that is allowed: above 1, they disagree."""
        allowed = self.half + other.half + DEVIATIONS * np.sqrt(self.variance + other.variance)
        misfit: Array = np.abs(self.centre - other.centre) / (allowed + 1e-9)
        return misfit


class Curves:
    """`given` is whichever of flow and loss the table was computed from, `found` the other.

    A point's regime and neighbours are decided by its given value alone, so that a misprint in
    the found one cannot move it. `at` is a list of points; each is left out of its own answer.
    """

    def __init__(self, points: Points, inference: Inference, is_faulty: Array) -> None:
        """`is_faulty` marks the pipes with a fault of a whole column."""
        self.is_faulty = is_faulty
        flow, loss, usable = points.flow, points.loss, inference.usable
        assert flow is not None and loss is not None
        self.pipe, self.model = points.pipe, inference.model
        self.is_by_loss = points.axis.quantity == "loss"
        self.given, self.found = (loss, flow) if self.is_by_loss else (flow, loss)
        pipe, given = self.pipe[usable], self.given.logs[usable]
        formulas, place, velocity = self._formulas(pipe, given)
        residuals = self.found.logs[usable] - formulas
        slope = 0.55 if self.is_by_loss else 1.9
        roundings = self.found.rounding[usable], slope * self.given.rounding[usable]
        self.model_spread = inference.best.spread * min(slope, 1)
        # A formula that fits only roughly leaves the viscosity, and so 64/Re, in doubt.
        self.bridge_slack = _BRIDGE_SLACK + min(15 * self.model_spread, 0.1)
        heard = ~is_faulty[pipe] | is_faulty.all()
        self.laminar_level = self._laminar_level(residuals[:, heard], place[heard], given[heard])
        residuals[Regime.LAMINAR] -= self.laminar_level
        allowed = 2 * roundings[0] + DEVIATIONS * self.model_spread + 0.003
        allowed += roundings[1] * (median(roundings[1]) < 3 * median(roundings[0]))
        evidence = np.array([place, *residuals[:2], allowed])[:, heard]
        self.transition = find_transition(*evidence)
        self.stall = find_stall(*evidence) if self.is_by_loss else None
        regimes = self._locate(pipe, given)[0]
        self.smoothers: dict[Regime, Smoother] = {}
        for regime in (Regime.TURBULENT, Regime.LAMINAR, Regime.ROUGH):
            here = regimes == regime.value
            columns = usable, pipe, place, np.log(velocity), residuals[regime], *roundings
            self.smoothers[regime] = Smoother(
                Residuals(*(values[here] for values in columns)),
                self._level_spreads(pipe[here], residuals[regime][here], inference),
                self.smoothers.get(Regime.TURBULENT),
            )
        self.is_drawn = inference.has_points | np.isfinite(inference.best.givens.bores)
        steps = self.smoothers[Regime.TURBULENT].steps
        self.steps = [step for step in steps if step.size > _NOTABLE_STEP * min(slope, 1)]
        self.row_offsets = self._row_offsets()
        known = np.flatnonzero(np.isfinite(self.given.logs))
        self.regimes = np.full(len(self.pipe), Regime.TURBULENT.value)
        self.places = np.full(len(self.pipe), np.nan)
        self.regimes[known], self.places[known] = self._locate(
            self.pipe[known], self.given.logs[known]
        )[:2]

    def flow_at(self, at: Array, loss: Band) -> Band:
        return self._forward(at, loss) if self.is_by_loss else self._backward(at, loss)

    def loss_at(self, at: Array, flow: Band) -> Band:
        return self._backward(at, flow) if self.is_by_loss else self._forward(at, flow)

    def misfit(self, at: Array, flow: Band, loss: Band) -> Array:
        given, found = (loss, flow) if self.is_by_loss else (flow, loss)
        return self._forward(at, given).misfit(found)

    def is_exact_at(self, point: int) -> bool:
        """Whether the formula itself gives the points of this regime, with no bending."""
        regime = self.regimes[point]
        smoother = self.smoothers.get(regime)
        return bool(smoother and not smoother.waviness and len(smoother.ids) >= _ENOUGH_TO_BE_EXACT)

    def widening(self, column: Column, at: Array) -> Array:
        """By how much this column's rounding must be widened for its sound cells to fit."""
        scatters = [self.smoothers[regime].scatter for regime in Regime]
        widths = [s.widening if column is self.found else s.axis_widening for s in scatters]
        regimes = self.regimes[at]
        return np.array(widths)[np.where(regimes < 0, Regime.TURBULENT, regimes)]

    def _formulas(self, pipe: Array, given: Array) -> tuple[Array, Array, Array]:
        """The found value under each regime's formula, with ln Re and the velocity if turbulent."""
        solve = self.model.flow if self.is_by_loss else self.model.loss
        laminar, turbulent = (solve(r, pipe, given) for r in (Regime.LAMINAR, Regime.TURBULENT))
        rough = solve(Regime.ROUGH, pipe, given) if self.model.law.rough else turbulent
        flow = turbulent if self.is_by_loss else given
        place = np.log(self.model.reynolds(pipe, flow))
        return np.array([laminar, turbulent, rough]), place, self.model.velocity(pipe, flow)

    def _locate(self, pipe: Array, given: Array) -> tuple[Array, Array, Array, Array]:
        """The regime, ln Re, and the least and most that the formulas allow."""
        formulas, place, velocity = self._formulas(pipe, given)
        formulas[Regime.LAMINAR] += self.laminar_level
        regimes = np.full(len(pipe), Regime.TURBULENT.value)
        if self.model.law.rough:
            beyond = np.log(velocity / GOST_ROUGH_FROM_M_S)
            regimes[beyond > -_STEP_WIDTH] = STEP
            regimes[beyond > _STEP_WIDTH] = Regime.ROUGH
        regimes[place < self.transition.turbulent_from] = BRIDGE
        regimes[place <= self.transition.laminar_to] = Regime.LAMINAR
        each = np.arange(len(pipe))
        one = formulas[np.where(regimes < 0, Regime.TURBULENT, regimes), each]
        other = formulas[np.select([regimes == BRIDGE, regimes == STEP], [0, 2], regimes), each]
        slack = np.select([regimes == BRIDGE, regimes == STEP], [self.bridge_slack, 0.002], 0)
        low, high = np.minimum(one, other), np.maximum(one, other)
        if self.stall is not None:
            # Each flow is the stalled one, held between the two formulas.
            stalled = formulas[Regime.TURBULENT] + self.stall - place
            doubt = _STALL_SLACK + DEVIATIONS * self.model_spread
            is_stalled = (regimes == BRIDGE) & ~self.is_faulty[pipe]
            least = (stalled - doubt).clip(low - slack, high - slack) + slack
            most = (stalled + doubt).clip(low + slack, high + slack) - slack
            low, high = np.where(is_stalled, least, low), np.where(is_stalled, most, high)
        elif self.is_by_loss:
            # A flow in the bridge has not passed its end, nor fallen far back behind its start.
            start, end, is_bridged = self.transition
            most = formulas[Regime.TURBULENT] + max(end, _LATEST_SWITCH) - place
            high = np.where(regimes == BRIDGE, np.minimum(high, most), high)
            least = formulas[Regime.LAMINAR] - 1.9 * (place - start)
            low = np.where((regimes == BRIDGE) & is_bridged, least.clip(low, high), low)
        return regimes, place, low - slack, high + slack

    def _bend(self, at: Array, regimes: Array, place: Array) -> Band:
        """What the neighbours add to the formulas."""
        bend = Band(np.zeros(len(at)), np.zeros(len(at)), np.full(len(at), self.model_spread**2))
        for regime, smoother in self.smoothers.items():
            here = np.flatnonzero((regimes == regime.value) & np.isfinite(place))
            if len(here):
                mean, variance, step = smoother.predict(self.pipe[at[here]], place[here], at[here])
                bend.centre[here], bend.half[here] = mean, step
                bend.variance[here] = variance + smoother.scatter.spread**2
        bend.centre[:] += np.where(regimes == Regime.TURBULENT, self.row_offsets[at], 0)
        bend.centre[~self.is_drawn[self.pipe[at]]] = np.nan
        return bend

    def _slopes(self, regimes: Array) -> Array:
        """Of the found value against the given one, near enough for carrying a rounding over."""
        turbulent = 1 / 1.8 if self.is_by_loss else 1.9
        return np.where(regimes == Regime.LAMINAR, 1.0, turbulent)

    def _forward(self, at: Array, given: Band) -> Band:
        regimes, place, low, high = self._locate(self.pipe[at], given.centre)
        bend, slopes = self._bend(at, regimes, place), self._slopes(regimes)
        return Band(
            (low + high) / 2 + bend.centre,
            (high - low) / 2 + bend.half + slopes * given.half,
            bend.variance + slopes**2 * given.variance,
        )

    def _backward(self, at: Array, found: Band) -> Band:
        pipe = self.pipe[at]
        solve = self.model.loss if self.is_by_loss else self.model.flow
        rough_guess = solve(Regime.TURBULENT, pipe, found.centre)
        low, high = self._invert(pipe, found.centre, rough_guess)
        regimes, place, _, _ = self._locate(pipe, (low + high) / 2)
        bend, slopes = self._bend(at, regimes, place), self._slopes(regimes)
        low, high = self._invert(pipe, found.centre - bend.centre, rough_guess)
        return Band(
            (low + high) / 2 + 0 * bend.centre,
            np.abs(high - low) / 2 + (bend.half + found.half) / slopes,
            (bend.variance + found.variance) / slopes**2,
        )

    def _invert(self, pipe: Array, found: Array, guess: Array) -> tuple[Array, Array]:
        """The least and the most given value at which the formulas allow each found one."""
        count = len(pipe)
        pipe, found, middle = np.tile(pipe, 2), np.tile(found, 2), np.tile(guess, 2)
        for reach in 4 * 0.5 ** np.arange(_BISECTIONS):
            _, _, low, high = self._locate(pipe, middle)
            is_short = np.concatenate([high[:count], low[count:]]) < found
            middle = middle + np.where(is_short, reach, -reach)
        return middle[:count], middle[count:]

    def _row_offsets(self) -> Array:
        """By point: what its whole row shares, where a table was iterated a row at a time."""
        smoother = self.smoothers[Regime.TURBULENT]
        misses = np.where(np.abs(smoother.misses) < _LARGEST_ROW_OFFSET, smoother.misses, np.nan)
        values, row = np.unique(self.given.logs, return_inverse=True)
        own = row[smoother.ids]
        offsets = group_medians(misses, own, len(values))
        offsets[np.bincount(own, np.isfinite(misses), len(values)) < 5] = 0
        left = np.where(misses == offsets[own], np.nan, misses - offsets[own])
        return offsets[row] * (median(np.abs(left)) < 0.7 * median(np.abs(misses)))

    def _laminar_level(self, residuals: Array, place: Array, given: Array) -> float:
        """Laminar points may all lie off 64/Re, where the fitted viscosity is a compromise."""
        is_slow = place < math.log(1400)
        slow = residuals[:, is_slow]
        if len(np.unique(given[is_slow])) < 3:
            return 0.0
        level = median(slow[Regime.LAMINAR])
        is_laminar = median(np.abs(slow[0] - level)) < median(np.abs(slow[1]))
        return level if is_laminar and abs(level) < _LARGEST_LAMINAR_LEVEL else 0.0

    def _level_spreads(self, pipe: Array, residuals: Array, inference: Inference) -> Array:
        """A curve with points enough finds its own level; a shorter one is held to the others'."""
        count = len(self.model.bores)
        is_long = np.bincount(pipe, minlength=count) >= 3
        levels = group_medians(residuals, pipe, count)[is_long]
        own = np.abs(self.model.levels - inference.best.level)
        doubt = 5 * np.nan_to_num(inference.best.givens.bore_spreads, posinf=0) * (own == 0)
        usual = 1.5 * median(np.abs(levels), 0) + self.model_spread + 3e-4 + doubt
        spreads: Array = np.where(is_long, np.maximum(_OWN_LEVEL, usual), usual)
        return spreads
