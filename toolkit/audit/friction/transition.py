"""Where a table leaves the laminar formula, and where it takes up the turbulent one.

Tables differ: some switch at one Reynolds number, some bridge a range by a rule of their own, and
some are turbulent throughout. The points themselves say which.
"""

import math
from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.robust import Array, evenly, median

TURBULENT_BY = math.log(4600)
_BRIDGE_MARGIN = 0.12  # a bridge leaves its formulas gradually, so it starts before it shows


class Transition(NamedTuple):
    """Logarithms of Reynolds' number."""

    laminar_to: float
    turbulent_from: float
    is_bridged: bool  # whether there are points between the two that follow neither formula


def find_transition(place: Array, laminar: Array, turbulent: Array, allowed: Array) -> Transition:
    """From each point's residual under either formula, and the residual that it is allowed."""
    slow = np.flatnonzero(place < TURBULENT_BY)
    slow = slow[np.argsort(place[slow])]
    places = np.concatenate([[-np.inf], place[slow], [TURBULENT_BY]])
    laminar, turbulent, allowed = laminar[slow], turbulent[slow], allowed[slow]
    # What lies outside both formulas is a misprint, and no evidence of a bridge.
    is_between = (laminar * turbulent < 0) | (np.minimum(abs(laminar), abs(turbulent)) < 0.05)
    is_laminar, is_turbulent = np.abs(laminar) <= allowed, np.abs(turbulent) <= allowed
    against = np.where(is_between | is_laminar | is_turbulent, -2.0, 0.0)
    below = np.append(0, np.cumsum(np.where(is_laminar, np.where(is_turbulent, 0.9, 1), against)))
    above = np.append(np.cumsum(np.where(is_turbulent, 1, against)[::-1])[::-1], 0)
    totals = np.maximum.accumulate(below) + above
    end = len(totals) - 1 - int(totals[::-1].argmax())
    start = int(below[: end + 1].argmax())
    is_bridged = bool(is_between[start:end].sum() >= 3)
    if not (start or is_bridged) and is_turbulent[:1].any():
        end = 0  # the slowest point is turbulent, so the few that stray above it are misprints
    margin = _BRIDGE_MARGIN if is_bridged else -1e-9
    return Transition(places[start] - margin, places[end + 1] + margin, is_bridged)


def find_stall(place: Array, laminar: Array, turbulent: Array, allowed: Array) -> float | None:
    """The logarithm of the Reynolds number at which flows stand still while the loss jumps.

    A table that is computed from losses, and switches formula at one number, has such a stall.
    The residuals are those of flows.
    """
    is_between = (place < TURBULENT_BY) & (laminar < -allowed) & (turbulent > allowed)
    reached, allowed = (place + turbulent)[is_between], allowed[is_between]
    if not len(reached):
        return None
    agreeing = max((np.abs(reached - each) <= allowed for each in evenly(reached, 30)), key=np.sum)
    stall = median(reached[agreeing])
    return stall if agreeing.sum() >= max(4, 0.5 * len(reached)) else None
