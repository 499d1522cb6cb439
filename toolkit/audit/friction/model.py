"""A formula with its water, roughness and bores: enough to compute any point of a table."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from refdata.formulas.friction import GOST_ROUGH_FROM_M_S, darcy_loss, flow_area
from toolkit.audit.friction.laws import Law
from toolkit.audit.friction.robust import Array

_LAMINAR_AT_MOST = 3000.0
_USUAL_POWER = 1.85


class Regime(IntEnum):
    LAMINAR = 0
    TURBULENT = 1
    ROUGH = 2


@dataclass(frozen=True, eq=False)
class Model:
    """Flows and losses are logarithms of SI values; `pipe` says which pipe each belongs to."""

    law: Law
    parameters: Array
    flow_quantity: str
    flow_shift: float  # what a printed flow must be moved by to be the true one
    bores: Array  # these four are by pipe
    viscosities: Array
    densities: Array
    levels: Array  # how far the losses lie above the formula's

    def velocity(self, pipe: Array, flow: Array) -> Array:
        velocity: Array = np.exp(flow + self.flow_shift)
        if self.flow_quantity != "velocity":
            velocity = velocity / flow_area(self.bores[pipe])
        return velocity / self.densities[pipe] if self.flow_quantity == "mass_flow" else velocity

    def reynolds(self, pipe: Array, flow: Array) -> Array:
        reynolds: Array = self.velocity(pipe, flow) * self.bores[pipe] / self.viscosities[pipe]
        return reynolds

    def loss(self, regime: Regime, pipe: Array, flow: Array) -> Array:
        law = self.law
        formula = (law.laminar, law.turbulent, law.rough or law.turbulent)[regime]
        velocity, bore = self.velocity(pipe, flow), self.bores[pipe]
        reynolds = velocity * bore / self.viscosities[pipe]
        if regime != Regime.LAMINAR:
            reynolds = np.maximum(reynolds, 10)
        factor = formula(velocity, bore, reynolds, self.parameters)
        loss: Array = np.log(darcy_loss(factor, velocity, bore, self.densities[pipe]))
        return loss + self.levels[pipe]

    def flow(self, regime: Regime, pipe: Array, loss: Array) -> Array:
        """The inverse of `loss`. In logarithms that is all but straight, so secants suffice."""
        flow = -np.log(self.velocity(pipe, np.zeros(len(pipe))))
        miss = self.loss(regime, pipe, flow) - loss
        power = np.full(len(pipe), 1.0 if regime == Regime.LAMINAR else _USUAL_POWER)
        for _ in range(3 * (regime != Regime.LAMINAR)):
            move = -miss / power
            flow, before = flow + move, miss
            miss = self.loss(regime, pipe, flow) - loss
            power = np.where(np.abs(move) > 1e-9, (miss - before) / move, power).clip(1, 2.2)
        result: Array = flow - miss / power
        return result

    def nearest_regimes(self, pipe: Array, flow: Array, loss: Array) -> Array:
        """For each point the regime whose formula comes closest, among those that it may be in."""
        regimes = np.full(len(pipe), Regime.TURBULENT)
        if self.law.rough:
            regimes[self.velocity(pipe, flow) > GOST_ROUGH_FROM_M_S] = Regime.ROUGH
        slow = np.flatnonzero(self.reynolds(pipe, flow) < _LAMINAR_AT_MOST)
        if len(slow):
            laminar, turbulent = (
                np.abs(self.loss(regime, pipe[slow], flow[slow]) - loss[slow])
                for regime in (Regime.LAMINAR, Regime.TURBULENT)
            )
            regimes[slow[laminar < turbulent]] = Regime.LAMINAR
        return regimes

    def losses(self, regimes: Array, pipe: Array, flow: Array) -> Array:
        losses = np.full(len(pipe), np.nan)
        for regime in Regime:
            if (here := regimes == regime.value).any():
                losses[here] = self.loss(regime, pipe[here], flow[here])
        return losses

    def residuals(self, pipe: Array, flow: Array, loss: Array) -> Array:
        residuals: Array = loss - self.losses(self.nearest_regimes(pipe, flow, loss), pipe, flow)
        return residuals
