"""The round values that a table's axis climbs through, and which of them belongs at a place."""

from bisect import bisect, bisect_left
from collections import Counter

import numpy as np

from toolkit.audit.friction.robust import Array

_REGULAR = 0.85  # the share of steps that must go from one rung to the next
_FEWEST_STEPS = 8


def leading_digits(value: float) -> str:
    """
    >>> leading_digits(0.0250), leading_digits(2500)
    ('25', '25')
    """
    return f"{value:.11e}".partition("e")[0].replace(".", "").rstrip("0")


class Rungs:
    """Either the values that pipes share, or the digits that recur from decade to decade."""

    def __init__(self, counts: Counter[float], steps: Array) -> None:
        """`counts` are of the sound axis values; `steps` has a row for each two in a row."""
        shared = sorted(value for value, count in counts.items() if count > 1)
        self.ladders = [each for each in (shared, _recurring(counts)) if _is_climbed(each, steps)]

    def between(self, first: float, last: float, count: int) -> list[float]:
        """The rungs on the way from one value to another, if there are exactly so many."""
        low, high = sorted((first, last))
        for ladder in self.ladders:
            start, end = bisect(ladder, low), bisect_left(ladder, high)
            if end - start == count:
                return ladder[start:end][:: 1 if first < last else -1]
        return []

    def beyond(self, value: float, count: int) -> float | None:
        """The rung so many above this one, or below it."""
        for ladder in self.ladders:
            start = bisect_left(ladder, value)
            if ladder[start : start + 1] == [value] and 0 <= start + count < len(ladder):
                return ladder[start + count]
        return None


def _recurring(counts: Counter[float]) -> list[float]:
    if not counts:
        return []
    uses: Counter[str] = Counter()
    for value, count in counts.items():
        uses[leading_digits(value)] += count
    lowest, highest = np.floor(np.log10([min(counts), max(counts)])).astype(int)
    recurring = [digits for digits, count in uses.items() if count > 1 and len(digits) < 4]
    decades = range(lowest + 1, highest + 2)
    return sorted(float(f"0.{digits}e{decade}") for digits in recurring for decade in decades)


def _is_climbed(ladder: list[float], steps: Array) -> bool:
    if len(steps) < _FEWEST_STEPS:
        return False
    ranks = np.searchsorted(ladder, steps)
    is_on = np.isin(steps, ladder).all(axis=1)
    is_next = is_on & (np.abs(ranks[:, 1] - ranks[:, 0]) == 1)
    return bool(2 * is_on.sum() > len(steps) and is_next.sum() >= _REGULAR * is_on.sum())
