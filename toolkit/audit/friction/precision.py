"""The precision that a column was printed with, which a single cell does not always show.

A spreadsheet drops the zero of 2.30, and a table of three significant digits pads 12300.
"""

import numpy as np

from toolkit.audit.friction.robust import Array

_MOST_DIGITS = 12
_ENOUGH_IN_A_DECADE = 4


def significant_digits(values: Array) -> Array:
    """The count of digits from the first to the last that is not zero.

    >>> significant_digits(np.array([0.0111, 12300, 2.0])).tolist()
    [3, 3, 1]
    """
    whole = np.rint(values / 10.0 ** (_decades(values) - _MOST_DIGITS + 1)).astype(np.int64)
    digits: Array = 1 + np.sum([whole % 10**n != 0 for n in range(1, _MOST_DIGITS)], axis=0)
    return digits


def last_digits(values: Array, printed: Array, pipe: Array) -> Array:
    """One unit of the last meant digit of each value, from that of the last printed one."""
    known = np.flatnonzero(np.isfinite(values))
    steps = printed.copy()
    if not len(known):
        return steps
    known = known[np.argsort(pipe[known], kind="stable")]
    decades, digits = _decades(values[known]), significant_digits(values[known])
    last_not_zero = 10.0 ** (decades - digits + 1)
    shown = np.minimum(printed[known], last_not_zero)
    shown = _as_decade(_as_neighbours(shown, pipe[known]), decades)
    usual = 10.0 ** (decades - _usual_digits(digits, decades) + 1)
    steps[known] = np.maximum(shown, np.minimum(last_not_zero, usual))
    return steps


def _decades(values: Array) -> Array:
    decades: Array = np.floor(np.log10(values) + 1e-12)
    return decades


def _as_neighbours(steps: Array, pipe: Array) -> Array:
    """A cell is as fine as its pipe's cells are both before and after it."""

    def finest(direction: int) -> Array:
        found = np.full(len(steps), np.nan)
        for shift in (direction, 2 * direction, 3 * direction):
            places = np.arange(len(steps)) + shift
            inside = places.clip(0, len(steps) - 1)
            is_neighbour = (places == inside) & (pipe[inside] == pipe)
            found = np.fmin(found, np.where(is_neighbour, steps[inside], np.nan))
        return found

    restored: Array = np.fmin(steps, np.maximum(finest(-1), finest(1)))
    return restored


def _as_decade(steps: Array, decades: Array) -> Array:
    """And no coarser or finer than nearly all the values of its magnitude, if there are many."""
    restored = steps.copy()
    for decade in np.unique(decades):
        here = decades == decade
        if here.sum() >= 3 * _ENOUGH_IN_A_DECADE:
            finest = np.quantile(steps[here], 0.15, method="lower")
            restored[here] = steps[here].clip(
                finest, np.quantile(steps[here], 0.85, method="higher")
            )
    return restored


def _usual_digits(digits: Array, decades: Array) -> Array:
    """The most digits that values of the same magnitude commonly have."""
    usual = np.empty(len(digits))
    overall = min(np.quantile(digits, 0.7, method="higher"), 3)
    for decade in np.unique(decades):
        here = decades == decade
        most = np.quantile(digits[here], 0.7, method="higher")
        usual[here] = most if here.sum() >= _ENOUGH_IN_A_DECADE else max(most, overall)
    capped: Array = np.minimum(usual, max(np.quantile(digits, 0.8, method="higher"), 3))
    return capped
