"""The bores that a table states, beside those that its flows and velocities imply."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refdata.units.quantity import FLOW
from toolkit.audit.friction.partners import Partner, physical_offsets
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.robust import DEVIATIONS, Array

_DENSITY_DOUBT = 0.02  # in a bore from a mass flow, while the water is not known


@dataclass(frozen=True, eq=False)
class Bores:
    """By pipe, in metres; NaN where there is none. A spread is relative."""

    stated: Array
    stated_spreads: Array
    measured: Array
    measured_spreads: Array
    is_by_mass: bool

    @cached_property
    def disagree(self) -> Array:
        allowed = DEVIATIONS * np.hypot(self.stated_spreads, self.measured_spreads)
        apart: Array = np.abs(np.log(self.measured / self.stated))
        return apart > allowed + _DENSITY_DOUBT * self.is_by_mass

    @property
    def is_disputed(self) -> bool:
        """Whether most pipes' velocities contradict their stated bores."""
        return bool(2 * self.disagree.sum() > np.isfinite(self.stated * self.measured).sum())

    @property
    def takes_measured(self) -> Array:
        taken: Array = np.isfinite(self.measured) & (np.isnan(self.stated) | self.disagree)
        return taken


def find_bores(points: Points, partners: list[Partner]) -> Bores:
    count = len(points.pipes)
    stated = np.array([pipe.bore for pipe in points.pipes])
    steps = np.array([pipe.bore_step for pipe in points.pipes])
    measured, spreads, is_by_mass = np.full(count, np.nan), np.full(count, np.inf), False
    for partner in sorted(partners, key=lambda each: each.column.quantity == "velocity_head"):
        column, base = partner.column, partner.base
        if (column.quantity in FLOW) != (base.quantity in FLOW):
            half = 0.5 if base.quantity in FLOW else -0.5
            logs = half * (partner.offsets - physical_offsets(column, base, np.ones(count)))
            measured = np.where(partner.is_measured, np.exp(logs), np.nan)
            spreads = np.sqrt(partner.offset_variances) / 2 + 2e-4
            is_by_mass = "mass_flow" in (column.quantity, base.quantity)
            break
    return Bores(stated, steps / stated / math.sqrt(12) + 2e-4, measured, spreads, is_by_mass)
