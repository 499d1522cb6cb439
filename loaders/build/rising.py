"""Geometry for curves through rounded points: which points can rise, and how to pass between."""

import math
from collections.abc import Sequence
from itertools import pairwise

from refdata.friction.curve import Curve, Knot, keep_rising

# Where between two knots a curve is brought to its target, as shares of the distance.
_SHARES = (0.04, 0.15, 0.3, 0.5, 0.7, 0.85, 0.96)
# Held back by a knot, a curve still rises at this share of the slope between its knots.
_LEAST_SLOPE = 0.05
_CLOSE_ENOUGH = 0.002


def longest_rising(knots: Sequence[Knot], misfits: Sequence[float]) -> list[int]:
    """Indices of the most knots that rise in both coordinates; of equals, those that fit best."""
    rank = {y: place for place, y in enumerate(sorted({y for _, y in knots}), 1)}
    # A Fenwick tree of the best chain, as (length, −misfit, last knot), that ends below each y.
    no_chain = (0, 0.0, -1)
    tree = [no_chain] * (len(rank) + 1)

    def best_up_to(place: int) -> tuple[int, float, int]:
        best = no_chain
        while place:
            best, place = max(best, tree[place]), place & (place - 1)
        return best

    before = {}
    for index in sorted(range(len(knots)), key=lambda i: (knots[i][0], -knots[i][1])):
        place = rank[knots[index][1]]
        length, fit, before[index] = best_up_to(place - 1)
        chain = (length + 1, fit - misfits[index], index)
        while place < len(tree):
            tree[place], place = max(tree[place], chain), place + (place & -place)
    indices = []
    last = best_up_to(len(rank))[2]
    while last >= 0:
        indices.append(last)
        last = before[last]
    return indices[::-1]


def pinned(anchors: Sequence[Knot], target: Curve, span: tuple[float, float]) -> list[Knot]:
    """A rising curve over `span`, through every anchor, as near `target` as that allows."""
    knots = list(anchors)
    (first_x, first_y), (last_x, last_y) = anchors[0], anchors[-1]
    if span[0] < first_x:
        knots.insert(0, (span[0], min(target.at(span[0]), first_y * (span[0] / first_x) ** 0.5)))
    if span[1] > last_x:
        knots.append((span[1], max(target.at(span[1]), last_y * (span[1] / last_x) ** 0.5)))
    for (x0, y0), (x1, y1) in pairwise(knots.copy()):
        if all(
            math.isclose(target.at(x), y, rel_tol=_CLOSE_ENOUGH) for x, y in ((x0, y0), (x1, y1))
        ):
            continue
        for share in _SHARES:
            x = x0 * (x1 / x0) ** share
            floor = y0 * (y1 / y0) ** (_LEAST_SLOPE * share)
            ceiling = y1 / (y1 / y0) ** (_LEAST_SLOPE * (1 - share))
            knots.append((x, min(max(target.at(x), floor), ceiling)))
    return keep_rising(knots)
