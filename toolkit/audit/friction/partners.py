"""Columns that say the same thing as another: velocity, velocity head, a second unit.

Along one pipe each is a fixed multiple of the flow, or of its square, or of the loss. The multiple
is learned from the table, so a wrong bore or unit is one finding elsewhere and not one per cell.
"""

import math
from dataclasses import dataclass

import numpy as np

from refdata.formulas.friction import GRAVITY, flow_area
from refdata.units.quantity import FLOW
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.robust import (
    DEVIATIONS,
    Array,
    Scatter,
    group_means,
    group_medians,
    learn_scatter,
)

USUAL_DENSITY = 985.0  # kg/m³; water from 0 to 100 °C is within 3 % of it
_ENOUGH_TO_VOTE = 3


@dataclass(eq=False)
class Partner:
    """log(base) = power·log(column) + the pipe's offset."""

    column: Column
    base: Column
    power: float
    offsets: Array  # by pipe; NaN where the pipe has too few points to tell
    offset_variances: Array
    is_measured: Array  # by pipe: whether the offset comes from the points or from the stated bore
    scatter: Scatter
    agrees: Array  # by point; true also within a digit, and where either cell is absent


def find_partners(points: Points) -> list[Partner]:
    bases = ((c, points.loss if c.quantity == "loss" else points.flow) for c in points.columns)
    return [_partner(points, column, base) for column, base in bases if base and base is not column]


def physical_offsets(column: Column, base: Column, bores: Array) -> Array:
    """The offsets that pipes with these bores should have."""
    return _to_velocity(column.quantity, bores) - _to_velocity(base.quantity, bores)


def _to_velocity(quantity: str, bores: Array) -> Array:
    if quantity in FLOW:
        density = USUAL_DENSITY if quantity == "mass_flow" else 1
        offsets: Array = -np.log(flow_area(bores) * density)
        return offsets
    return np.full(len(bores), math.log(2 * GRAVITY) / 2 if quantity == "velocity_head" else 0.0)


def _partner(points: Points, column: Column, base: Column) -> Partner:
    pipe, count = points.pipe, len(points.pipes)
    power = 0.5 if column.quantity == "velocity_head" else 1.0
    ratios = base.logs - power * column.logs
    own, other = power * column.rounding, base.rounding
    if base is not points.axis:
        own, other = np.hypot(own, other), 0 * other
    weights = 1 / (own + 0.003)
    is_measured = np.bincount(pipe, np.isfinite(ratios), count) >= _ENOUGH_TO_VOTE
    offsets = np.where(is_measured, group_medians(ratios, pipe, count, weights), np.nan)
    variances = np.zeros(count)
    for _ in range(2):
        scatter = learn_scatter(ratios - offsets[pipe], own, other)
        rounding = scatter.widening * own + scatter.axis_widening * other
        noise = rounding**2 / 3 + scatter.spread**2 + 1e-14
        # The median itself is a rounded cell, and may be off by as much.
        slack = DEVIATIONS * np.sqrt(scatter.spread**2 + variances[pipe])
        slack += group_medians(rounding, pipe, count, weights)[pipe] * (variances[pipe] == 0)
        sound = np.where(np.abs(ratios - offsets[pipe]) <= rounding + slack, ratios, np.nan)
        least_noise = group_medians(noise, pipe, count)[pipe] / 6
        offsets, variances = group_means(sound, np.fmax(noise, least_noise), pipe, count)
    is_measured &= np.isfinite(offsets)
    bores = np.array([each.bore for each in points.pipes])
    if (column.quantity in FLOW) == (base.quantity in FLOW):
        bores = np.ones(count)
    offsets = np.where(is_measured, offsets, physical_offsets(column, base, bores))
    variances = np.where(is_measured, variances, 0.01**2)
    allowed = rounding + DEVIATIONS * np.sqrt(scatter.spread**2 + variances[pipe])
    if not is_measured.any():
        scatter = Scatter(1.0, 1.0, 0.0, 0.0)
        allowed = own + other + DEVIATIONS * np.sqrt(variances[pipe])
    agrees = ~(np.abs(ratios - offsets[pipe]) > allowed + 1.5 * own)
    return Partner(column, base, power, offsets, variances, is_measured, scatter, agrees)
