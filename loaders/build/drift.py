"""How far a table runs from its formula, which tells what a heavily rounded cell stood for."""

import math
from collections.abc import Mapping, Sequence
from operator import mul

import numpy as np

from loaders.build.points import PrintedPoint
from refdata.friction.conduit import Conduit
from refdata.friction.guide import Guide

_SMOOTHING = 0.6  # in the logarithm of the Reynolds number
_GRID_POINTS = 60
# No point counts as finer than this, nor as sound if it lies this far past its rounding.
_FINEST, _WILDEST, _WILDEST_IN_PIPE = 0.005, 0.15, 0.025
_NEIGHBOURS = 4


class Drift:
    """The logarithm of a table's ratio to its formula, as a smooth function of Reynolds number."""

    def __init__(
        self, formula: str | None, pipes: Mapping[Conduit, Sequence[PrintedPoint]]
    ) -> None:
        self.guides = {conduit: Guide(formula, conduit) for conduit in pipes}
        rows = [
            (conduit.reynolds(point.flow), point.loss / guide.loss(point.flow), point.rounding)
            for conduit, guide in self.guides.items()
            for point in pipes[conduit]
            if not guide.is_in_bridge(point.flow)
        ]
        reynolds, ratios, roundings = np.array(rows or [(1.0, 1.0, 0.0)]).T
        places, gaps = np.log(reynolds), np.log(ratios)
        is_sound = abs(gaps - np.sort(gaps)[len(gaps) // 2]) <= roundings + _WILDEST
        places, gaps, roundings = places[is_sound], gaps[is_sound], roundings[is_sound]
        weights = np.maximum(roundings, _FINEST) ** -2
        self._places = np.linspace(places.min(), places.max(), _GRID_POINTS)
        self._gaps = [_local_line(places - place, gaps, weights) for place in self._places]

    def expected_losses(self, conduit: Conduit, points: Sequence[PrintedPoint]) -> list[float]:
        """The formula with the table's drift, and with the pipe's own as its nearby points show."""
        guide = self.guides[conduit]
        places = np.log([conduit.reynolds(point.flow) for point in points])
        drifts = np.exp(np.interp(places, self._places, self._gaps)).tolist()
        expected = [guide.loss(p.flow) * drift for p, drift in zip(points, drifts, strict=True)]
        gaps = [math.log(point.loss / loss) for point, loss in zip(points, expected, strict=True)]
        weights = [
            0.0
            if abs(gap) > point.rounding + _WILDEST_IN_PIPE or guide.is_in_bridge(point.flow)
            else max(point.rounding, _FINEST) ** -2
            for point, gap in zip(points, gaps, strict=True)
        ]
        for index in range(len(points)):
            near = slice(max(index - _NEIGHBOURS, 0), index + _NEIGHBOURS + 1)
            # Coarse points alone say little, so the table's drift keeps some weight.
            total = sum(weights[near]) + _WILDEST_IN_PIPE**-2
            expected[index] *= math.exp(sum(map(mul, weights[near], gaps[near])) / total)
        return expected


def _local_line(distances: np.ndarray, gaps: np.ndarray, weights: np.ndarray) -> float:
    """The value at distance zero of a straight line fitted to the points around it."""
    closeness = (distances / _SMOOTHING) ** 2
    weights = weights * np.exp((closeness.min() - closeness) / 2)
    centre, level = np.average([distances, gaps], axis=1, weights=weights)
    # The small constant levels the line where the points are too close together to tilt it.
    spread = np.average((distances - centre) ** 2, weights=weights) + 0.01
    slope = np.average((distances - centre) * (gaps - level), weights=weights) / spread
    return float(level - slope * centre)
