"""Arithmetic that takes a float or a numpy array, and imports numpy only for an array.

It lets one formula serve a single lookup from the shell and a million rows.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

# A float or an array of floats. Type checkers cannot follow arithmetic through that union.
Values: TypeAlias = Any

_BISECTIONS = 64


def is_scalar(values: Values) -> bool:
    return isinstance(values, (int, float))


def numpy() -> Any:
    import numpy

    return numpy


def log(values: Values) -> Values:
    return math.log(values) if is_scalar(values) else numpy().log(values)


def log10(values: Values) -> Values:
    return math.log10(values) if is_scalar(values) else numpy().log10(values)


def exp(values: Values) -> Values:
    return math.exp(values) if is_scalar(values) else numpy().exp(values)


def where(condition: Values, chosen: Values, otherwise: Values) -> Values:
    if is_scalar(condition):
        return chosen if condition else otherwise
    return numpy().where(condition, chosen, otherwise)


def clip(values: Values, low: float, high: float) -> Values:
    return min(max(values, low), high) if is_scalar(values) else numpy().clip(values, low, high)


def count_up_to(ascending: Sequence[float], values: Values) -> Values:
    """How many of `ascending` are at or below each value."""
    if is_scalar(values):
        return bisect_right(ascending, values)
    return numpy().searchsorted(ascending, values, side="right")


def interpolate(values: Values, xs: Sequence[float], ys: Sequence[float]) -> Values:
    """Straight lines between the points, level beyond the ends."""
    if not is_scalar(values):
        return numpy().interp(values, xs, ys)
    after = bisect_right(xs, values)
    if after in (0, len(xs)):
        return ys[max(after - 1, 0)]
    share = (values - xs[after - 1]) / (xs[after] - xs[after - 1])
    return ys[after - 1] + share * (ys[after] - ys[after - 1])


def solve_rising(
    function: Callable[[Values], Values], target: Values, low: float, high: float
) -> Values:
    """Where a rising function of a positive argument meets `target`, between `low` and `high`."""
    below: Values = low
    above: Values = high
    for _ in range(_BISECTIONS):
        middle = (below * above) ** 0.5
        short = function(middle) < target
        below, above = where(short, middle, below), where(short, above, middle)
    return (below * above) ** 0.5


def tidy(values: Values) -> Values:
    """The values to twelve digits, so that 1080 does not come out as 1079.9999999999998."""
    if is_scalar(values):
        return float(f"{values:.12g}")
    np = numpy()
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(values))), 0, 22)
        return np.round(values * scale) / scale
