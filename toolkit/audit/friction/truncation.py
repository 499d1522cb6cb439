"""Columns whose last digit was cut off and not rounded, so that coarse cells all lie low."""

from itertools import combinations

import numpy as np

from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.partners import Partner
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.robust import Array, group_means, group_medians, learn_scatter, median

_EVIDENCE = 6.0  # the logarithm of the odds that truncation must win by


def allow_by_partners(points: Points, partners: list[Partner]) -> bool:
    """Centre the columns that their partners show to be truncated. Returns whether any was."""
    found = False
    for partner in partners:
        excess = partner.base.logs - partner.power * partner.column.logs
        shares = {partner.column: -partner.power, partner.base: 1.0}
        found |= _allow(points, np.arange(len(excess)), excess, shares)
    return found


def allow_by_formula(points: Points, inference: Inference) -> bool:
    """The same for a flow or a loss that the formula shows to be truncated."""
    _, pipe, flow, loss, _ = inference.sample
    if not (points.flow and points.loss) or inference.best.spread > 0.002:
        return False
    is_fast = inference.model.reynolds(pipe, flow) > 5000
    excess = np.where(is_fast, inference.model.residuals(pipe, flow, loss), np.nan)
    return _allow(points, inference.usable, excess, {points.flow: -1.85, points.loss: 1.0})


def _allow(points: Points, at: Array, excess: Array, shares: dict[Column, float]) -> bool:
    """`shares` say how much of each column's logarithm is in the excess."""
    pipe, count = points.pipe[at], len(points.pipes)
    drops = {c: -share * c.rounding[at] for c, share in shares.items() if not c.is_axis}
    drops = {column: drop for column, drop in drops.items() if not column.is_truncated}
    rounding = np.sqrt(
        sum((share * c.rounding[at]) ** 2 for c, share in shares.items() if not c.is_axis)
    )
    noise = rounding**2 + 1e-8

    def cost(cut: tuple[Column, ...]) -> float:
        moved = excess - sum(drops[column] for column in cut)
        moved = moved - group_medians(moved, pipe, count, noise**-0.5)[pipe]
        near = np.where(np.abs(moved) < 3 * rounding + 3 * median(np.abs(moved)), moved, np.nan)
        moved = moved - group_means(near, noise, pipe, count)[0][pipe]
        known = min(int(np.isfinite(moved).sum()), 60)
        return learn_scatter(moved, rounding, 0 * rounding).cost * known + _EVIDENCE * len(cut)

    options = [cut for size in range(len(drops) + 1) for cut in combinations(drops, size)]
    cut = min(options, key=cost) if drops else ()
    for column in cut:
        column.centre_truncated()
    return bool(cut)
