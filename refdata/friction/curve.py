"""A rising curve that is straight in logarithms between its knots."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any, Protocol

from refdata.numeric import Values, is_scalar, numpy, solve_rising

Knot = tuple[float, float]

# Flows in kg/h that bracket any pipe's, for solving a formula backwards.
_LEAST_FLOW, _GREATEST_FLOW = 1e-9, 1e12


class Rising(Protocol):
    """A rising function of a positive float or array, and its inverse."""

    def at(self, x: Values) -> Values: ...

    def inverse(self, y: Values) -> Values: ...


class Curve:
    """Exact at its knots, which rise in both coordinates; beyond them it keeps its last slope.

    >>> Curve([(1, 1), (10, 100)]).at(3)
    9.0
    """

    def __init__(self, knots: Iterable[Knot]) -> None:
        self.knots = [(float(x), float(y)) for x, y in knots]
        self.xs = [x for x, _ in self.knots]
        slopes = [
            math.log(y1 / y0) / math.log(x1 / x0) for (x0, y0), (x1, y1) in pairwise(self.knots)
        ]
        pieces = [
            (*knot, slope) for knot, slope in zip(self.knots, [*slopes, slopes[-1]], strict=True)
        ]
        # Indexed by how many knots are at or below x.
        self.pieces = [pieces[0], *pieces]

    def at(self, x: Values) -> Values:
        if is_scalar(x):
            x0, y0, slope = self.pieces[bisect_right(self.xs, x)]
        else:
            xs, *columns = self._arrays
            piece = xs.searchsorted(x, side="right")
            x0, y0, slope = (column.take(piece) for column in columns)
        return y0 * (x / x0) ** slope

    def inverse(self, y: Values) -> Values:
        return self._mirrored.at(y)

    @cached_property
    def _mirrored(self) -> "Curve":
        return Curve((y, x) for x, y in self.knots)

    @cached_property
    def _arrays(self) -> list[Any]:
        return [numpy().array(column) for column in (self.xs, *zip(*self.pieces, strict=True))]


class Solved:
    """A rising function of flow whose inverse has to be searched for."""

    def __init__(self, function: Callable[[Values], Values]) -> None:
        self._function = function

    def at(self, x: Values) -> Values:
        return self._function(x)

    def inverse(self, y: Values) -> Values:
        return solve_rising(self._function, y, _LEAST_FLOW, _GREATEST_FLOW)


def keep_rising(knots: Iterable[Knot]) -> list[Knot]:
    """The knots in order, without those that fail to pass all before them."""
    kept: list[Knot] = []
    for x, y in sorted(knots):
        if not kept or (x > kept[-1][0] * (1 + 1e-9) and y > kept[-1][1] * (1 + 1e-9)):
            kept.append((x, y))
    return kept
