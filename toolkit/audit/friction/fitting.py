"""Fitting one formula's unknowns to a table, so that misprints do not bend the fit."""

import math
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from loaders.manifest import Conditions
from toolkit.audit.friction.laws import COLEBROOK, POWER_LAW, Law, water_table
from toolkit.audit.friction.model import Model, Regime
from toolkit.audit.friction.partners import USUAL_DENSITY
from toolkit.audit.friction.robust import Array, group_medians, likeliest_spread, median

VISCOSITY, LEVEL, FIRST_OF_LAW = 0, 1, 2  # places among the unknowns that all pipes share

_USUAL_VISCOSITY = 0.8e-6
_THICKEST = 10e-6  # m²/s: cold glycol
_NUDGE = 1e-5
_ITERATIONS = 30


class Sample(NamedTuple):
    """The points to fit: logarithms of flow and loss, and the variance that rounding gives."""

    quantity: str
    pipe: Array
    flow: Array
    loss: Array
    variances: Array


@dataclass(frozen=True, eq=False)
class Givens:
    """What a fit must take as known. Arrays are by pipe, and NaN is "to be found"."""

    bores: Array
    bore_spreads: Array
    is_by_mass: Array  # the bore came from a mass flow, at `USUAL_DENSITY`
    temperatures: Array
    conditions: Conditions
    flow_shift: float = 0.0
    loss_shift: float = 0.0  # the logarithm of a factor that all the losses are taken to be off by
    is_scaled: bool = False  # whether that factor is to be found

    @property
    def has_water(self) -> bool:
        return bool(self.conditions.viscosity_mm2_s or np.isfinite(self.temperatures).any())


@dataclass(frozen=True, eq=False)
class Fitted:
    model: Model
    givens: Givens
    unknowns: Array
    widths: Array  # the logarithm of each fitted bore over the given one
    uncertainties: Array  # the standard deviation of each unknown
    spread: float  # of the losses about the model, beyond their rounding
    cost: float  # minus the logarithm of the likelihood, with a charge for each freedom

    @property
    def level(self) -> float:
        return float(self.unknowns[LEVEL])


def fit_law(law: Law, sample: Sample, givens: Givens) -> Fitted:
    """Gauss-Newton with falling weights for far points; each pipe's bore is solved for apart."""
    problem = _Problem(law, sample, givens)
    fitted = _descend(problem, *problem.start())
    if restart := problem.laminar_start(fitted):
        return min(fitted, _descend(problem, *restart), key=lambda each: each.cost)
    return fitted


def _descend(problem: "_Problem", unknowns: Array, widths: Array) -> Fitted:
    law, sample, givens = problem.law, problem.sample, problem.givens
    for _ in range(_ITERATIONS):
        move, width_moves, covariance = problem.step(unknowns, widths)
        unknowns = (unknowns + move).clip(problem.low, problem.high)
        widths = (widths + width_moves).clip(-3 * problem.bore_spreads, 3 * problem.bore_spreads)
        uncertainties = np.sqrt(np.abs(np.diag(covariance)))
        if (np.abs(move) < 0.1 * uncertainties + 1e-6).all() and np.abs(width_moves).max() < 1e-3:
            break
    model = problem.model(unknowns, widths)
    residuals = np.nan_to_num(model.residuals(sample.pipe, sample.flow, sample.loss), nan=9)
    spread, cost = likeliest_spread(residuals, sample.variances)
    # A formula that happens to hit a few points, and calls the rest misprints, does not fit.
    spread = max(spread, median(np.abs(residuals) - 2 * np.sqrt(sample.variances)))
    strain = np.concatenate(
        [(unknowns - problem.centres) / problem.spreads, widths / problem.bore_spreads]
    )
    cost += 0.5 * float(strain @ strain) + 1.5 * len(law.parameters) + law.rarity
    return Fitted(model, givens, unknowns, widths, uncertainties, spread, cost)


def solve_bores(model: Model, sample: Sample, unknown: Array) -> Model:
    """The model with the bores that the losses imply, for the pipes marked `unknown`."""
    power = -1.25 if sample.quantity == "velocity" else -4.9
    for _ in range(5 if unknown.any() else 0):
        residuals = model.residuals(sample.pipe, sample.flow, sample.loss)
        weights = 1 / np.sqrt(sample.variances + 0.005**2)
        excess = np.nan_to_num(group_medians(residuals, sample.pipe, len(unknown), weights))
        bores = (model.bores * np.exp(excess / power)).clip(1e-4, 20)
        model = replace(model, bores=np.where(unknown, bores, model.bores))
    return model


class _Problem:
    """`widths` are the logarithms of each pipe's bore over the bore that it starts with."""

    def __init__(self, law: Law, sample: Sample, givens: Givens) -> None:
        self.law, self.sample, self.givens = law, sample, givens
        self.is_free = np.isnan(givens.bores)
        self.bores = np.where(self.is_free, 0.03, givens.bores)
        self.bore_spreads = np.where(self.is_free, 3.0, givens.bore_spreads)
        self.water = viscosities, temperatures, densities = water_table(law)
        stated = givens.conditions
        known = np.interp(-givens.temperatures, -temperatures, viscosities)
        if stated.viscosity_mm2_s:
            known = np.full(len(known), math.log(stated.viscosity_mm2_s * 1e-6))
        self.viscosities = np.nan_to_num(known, nan=median(known, math.log(_USUAL_VISCOSITY)))
        self.densities = np.interp(-givens.temperatures, -temperatures, densities)
        if stated.density_kg_m3:
            self.densities = np.full(len(known), stated.density_kg_m3)
        priors = [self._viscosity_prior(), self._level_prior()]
        priors += [(each.start, 3.0, each.low, each.high) for each in law.parameters]
        if law.has_roughness and stated.roughness_mm is not None:
            roughness = math.log(max(stated.roughness_mm, 1e-6) / 1000)
            priors[FIRST_OF_LAW] = (roughness, 0.003, roughness - 0.01, roughness + 0.01)
        self.centres, self.spreads, self.low, self.high = np.array(priors).T

    def _viscosity_prior(self) -> tuple[float, float, float, float]:
        if self.givens.conditions.viscosity_mm2_s:
            return 0, 0.002, -0.006, 0.006
        if self.givens.has_water:
            return 0, 0.015, -0.06, 0.06
        thinnest, thickest = self.water[0][[0, -1]]
        if self.law.turbulent is COLEBROOK.turbulent or self.law is POWER_LAW:
            thickest = math.log(_THICKEST)
        usual = math.log(_USUAL_VISCOSITY)
        return 0, 0.7, thinnest - usual, thickest - usual + 0.02

    def _level_prior(self) -> tuple[float, float, float, float]:
        # A head in metres of the hot water itself is up to 4 % above one in cold water.
        shift = self.givens.loss_shift
        return (
            (0, 5, -15, 15) if self.givens.is_scaled else (shift, 0.01, shift - 0.02, shift + 0.045)
        )

    def model(self, unknowns: Array, widths: Array) -> Model:
        viscosities = self.viscosities + unknowns[VISCOSITY]
        of_water = np.interp(viscosities, self.water[0], self.water[2])
        densities = np.where(np.isnan(self.densities), of_water, self.densities)
        by_mass = np.where(self.givens.is_by_mass, np.sqrt(USUAL_DENSITY / densities), 1)
        return Model(
            self.law,
            unknowns[FIRST_OF_LAW:],
            self.sample.quantity,
            self.givens.flow_shift,
            self.bores * by_mass * np.exp(widths),
            np.exp(viscosities),
            densities,
            np.full(len(widths), unknowns[LEVEL]),
        )

    def start(self) -> tuple[Array, Array]:
        """The best of a coarse grid of waters and roughnesses."""
        sample, widths = self.sample, np.zeros(len(self.bores))
        if self.is_free.any():
            solved = solve_bores(self.model(self.centres, widths), sample, self.is_free)
            self.bores = np.where(self.is_free, solved.bores, self.bores)
        grids = [[centre] for centre in self.centres]
        if not self.givens.has_water:
            grids[VISCOSITY] = list(np.unique(np.minimum([-0.7, 0.3, 1.5], self.high[VISCOSITY])))
        if self.law.has_roughness and self.givens.conditions.roughness_mm is None:
            grids[FIRST_OF_LAW] = list(np.log([3e-6, 4e-5, 2e-4, 1e-3]))
        level = FIRST_OF_LAW if self.law is POWER_LAW else LEVEL
        best = (np.inf, self.centres, widths)
        for unknowns in map(np.array, product(*grids)):
            model = self.model(unknowns, widths)
            if self.givens.is_scaled or self.law is POWER_LAW:
                excess = sample.loss - model.losses(np.ones(len(sample.pipe)), *sample[1:3])
                unknowns[level] += median(excess, 0)
                model = self.model(unknowns, widths)
            residuals = model.residuals(sample.pipe, sample.flow, sample.loss)
            if self.is_free.any():
                excess = group_medians(residuals, sample.pipe, len(widths))
                residuals -= np.where(self.is_free, excess, 0)[sample.pipe]
            misfit = float(np.log(np.abs(residuals) + 0.01).mean())
            best = (misfit, unknowns, widths) if misfit < best[0] else best
        if self.is_free.any():
            solved = solve_bores(self.model(*best[1:]), sample, self.is_free)
            self.bores = np.where(self.is_free, solved.bores, self.bores)
        return best[1].clip(self.low, self.high), widths

    def laminar_start(self, fitted: Fitted) -> tuple[Array, Array] | None:
        """A few laminar points fix the viscosity, but a fit may have taken them for misprints."""
        _, pipe, flow, loss, _ = self.sample
        reynolds = fitted.model.reynolds(pipe, flow)
        slow = np.argsort(reynolds)[: max(1, int((reynolds < 1800).sum()) // 2)]
        excess = median(loss[slow] - fitted.model.loss(Regime.LAMINAR, pipe[slow], flow[slow]))
        unknowns = fitted.unknowns.copy()
        if not self.givens.is_scaled:
            unknowns[LEVEL] = self.givens.loss_shift
        unknowns[VISCOSITY] += excess + fitted.level - unknowns[LEVEL]
        is_possible = self.low[VISCOSITY] <= unknowns[VISCOSITY] <= self.high[VISCOSITY]
        is_laminar = reynolds[slow[0]] / math.exp(min(excess, 9)) < 2350
        is_worthwhile = abs(excess) > 0.015 and not self.law.is_empirical
        return (unknowns, fitted.widths) if is_possible and is_laminar and is_worthwhile else None

    def step(self, unknowns: Array, widths: Array) -> tuple[Array, Array, Array]:
        """The moves of the shared unknowns and of the widths, and the former's covariance."""
        _, pipe, flow, loss, variances = self.sample
        model = self.model(unknowns, widths)
        regimes = model.nearest_regimes(pipe, flow, loss)
        expected = model.losses(regimes, pipe, flow)

        def slope(nudged: Array, nudged_widths: Array) -> Array:
            moved = self.model(nudged, nudged_widths).losses(regimes, pipe, flow)
            slopes: Array = np.nan_to_num((moved - expected) / _NUDGE)
            return slopes

        shared = np.array(
            [
                np.ones(len(pipe)) if place == LEVEL else slope(unknowns + nudge, widths)
                for place, nudge in enumerate(_NUDGE * np.eye(len(unknowns)))
            ]
        )
        own = slope(unknowns, widths + _NUDGE)
        residuals = np.nan_to_num(loss - expected, nan=9)
        beyond = np.maximum(np.abs(residuals) - 0.7 * np.sqrt(variances), 0)
        noise = variances + (1.5 * float(np.quantile(beyond, 0.6)) + 2e-5) ** 2
        weights = 1 / (noise * (1 + residuals**2 / (8 * noise)) ** 2)
        # Between the regimes a table may follow a rule of its own, and stray only a little.
        weights[np.abs(model.reynolds(pipe, flow) - 3000) < 1000] /= 20

        def by_pipe(values: Array) -> Array:
            return np.bincount(pipe, weights * own * values, len(widths))

        firmness = by_pipe(own) + self.bore_spreads**-2
        pull = by_pipe(residuals) - widths / self.bore_spreads**2
        # A bore at the end of its range stays there, and so takes up no more of the misfit.
        firmness[(np.abs(widths) >= 3 * self.bore_spreads) & (pull * widths > 0)] = np.inf
        coupling = np.array([by_pipe(row) for row in shared])
        normal = (shared * weights) @ shared.T - (coupling / firmness) @ coupling.T
        normal += np.diag(self.spreads**-2)
        force = shared @ (weights * residuals) - coupling @ (pull / firmness)
        force -= (unknowns - self.centres) / self.spreads**2
        covariance = np.linalg.pinv(normal, rcond=1e-14, hermitian=True)
        move = covariance @ force
        pinned = ((unknowns <= self.low) & (move < 0)) | ((unknowns >= self.high) & (move > 0))
        if pinned.any():
            move = np.zeros(len(move))
            loose = normal[np.ix_(~pinned, ~pinned)]
            move[~pinned] = np.linalg.pinv(loose, rcond=1e-14, hermitian=True) @ force[~pinned]
        move = move / max(1.0, float(np.abs(move).max()) / 0.8)
        move = (unknowns + move).clip(self.low, self.high) - unknowns
        return move, ((pull - move @ coupling) / firmness).clip(-0.3, 0.3), covariance
