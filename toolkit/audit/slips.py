"""The single slips of a typist or a scanner that turn a right number into a printed one."""

import math
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from loaders.cells import Cell

UNEXPLAINED = "wrong-value"
COPIED = "copied-neighbour"
DOUBLED = "doubled-digit"

# Minus the logarithm of the chance that a slip of this kind gives one particular text: a number
# has one way to lose its comma, and dozens to have a digit misread.
_SURPRISE = {
    "lost-comma": 0.0,
    "stray-comma": 0.5,
    "moved-comma": 1.0,
    COPIED: 1.0,
    DOUBLED: 1.5,
    "swapped-digits": 1.5,
    "lost-digit": 2.0,
    "misread-digit": 3.5,
    "extra-digit": 4.0,
    UNEXPLAINED: 9.0,
}
_PHRASES = {
    "lost-comma": "a lost decimal mark",
    "stray-comma": "a stray decimal mark",
    "moved-comma": "a moved decimal mark",
    COPIED: "a copy of its neighbour",
    DOUBLED: "a doubled digit",
    "swapped-digits": "a swap of two digits",
    "lost-digit": "a lost digit",
    "misread-digit": "one misread digit",
    "extra-digit": "an extra digit",
    UNEXPLAINED: "no single slip",
}
_DIGITS = "0123456789"
_LONGEST = 17


class Slip(NamedTuple):
    kind: str
    value: float  # what the cell should read, in its own unit

    @property
    def phrase(self) -> str:
        """The subject of "… explains it"."""
        return _PHRASES[self.kind]

    @property
    def surprise(self) -> float:
        return _SURPRISE[self.kind]


def explain(
    cell: Cell,
    expected: float,
    tolerance: float,
    neighbours: Iterable[Cell] = (),
    steps: Collection[float] = (),
) -> Slip:
    """The likeliest slip whose undoing brings the cell within `tolerance` of `expected`.

    Numbers are in the cell's unit. `steps` are the units of the last digit that the right value
    may have been printed with, where the column tells. If no slip fits, the kind is
    `UNEXPLAINED` and the value is `expected`, rounded as the cell is.
    """
    step = cell.step if cell.step in steps else min(steps, default=cell.step)
    rounded = round(expected, _decimals(step)) or float(f"{expected:.2g}")
    best = (_SURPRISE[UNEXPLAINED], Slip(UNEXPLAINED, rounded))
    if cell.value is None:
        return best[1]
    if any(other.value == cell.value for other in neighbours if other is not cell):
        best = (_SURPRISE[COPIED], Slip(COPIED, rounded))
    usual = {max(_decimals(step), 0) for step in steps}
    finest = _decimals(min(steps)) if steps else _LONGEST
    reach = tolerance + abs(expected) * 1e-9 + 1e-300
    undone = _undone(*_digits_of(cell, abs(cell.value)))
    first = bisect(undone, (abs(expected) - reach,))
    for size, decimals, kind in undone[first : bisect(undone, (abs(expected) + reach, math.inf))]:
        value = math.copysign(size, expected)
        if value != cell.value and round(value, finest + 1) == value:
            is_unusual = bool(usual) and decimals not in usual
            is_finer = round(value, finest) != value
            miss = (value - expected) / reach
            cost = _SURPRISE[kind] + 3 * miss**2 + 2 * is_unusual + 2.5 * is_finer
            best = min(best, (cost, Slip(kind, value)))
    return best[1]


def _decimals(step: float) -> int:
    return round(-math.log10(step)) if 0 < step < math.inf else 0


def _digits_of(cell: Cell, value: float) -> tuple[str, int]:
    """The digits as printed, leading zeros too, and how many follow the decimal mark."""
    decimals = min(max(_decimals(cell.step), 0), _LONGEST)
    plain = f"{value:.{decimals}f}".replace(".", "")
    printed = "".join(sign for sign in cell.text if sign in _DIGITS)
    is_same = len(printed) > len(plain) and printed.lstrip("0") == plain.lstrip("0")
    return printed if is_same else plain, decimals


@lru_cache(maxsize=64)
def _undone(digits: str, decimals: int) -> list[tuple[float, int, str]]:
    """The values that one slip turns into this text, rising, with their decimals and the slip."""
    undoings = _undoings(digits, decimals)
    return sorted({(int(text) / 10**places, places, kind) for kind, text, places in undoings})


def _undoings(digits: str, decimals: int) -> Iterator[tuple[str, str, int]]:
    """Each text that one slip turns into this one, as its kind, digits and decimals."""
    count = len(digits)
    if count > _LONGEST:
        return
    whole = count - decimals
    for moved in range(count + 1):
        if moved != decimals:
            kind = "moved-comma" if moved and decimals else "lost-comma" if moved else "stray-comma"
            yield kind, digits, moved
    for place in range(count + 1):
        before, after = digits[:place], digits[place:]
        for digit in _DIGITS:
            if place <= whole:
                yield "lost-digit", before + digit + after, decimals
            if place >= whole:
                yield "lost-digit", before + digit + after, decimals + 1
            if after:
                yield "misread-digit", before + digit + after[1:], decimals
        if len(after) > 1:
            yield "swapped-digits", before + after[1] + after[0] + after[2:], decimals
        if after and count > 1:
            kind = DOUBLED if after[0] in (before[-1:], after[1:2]) else "extra-digit"
            yield kind, before + after[1:], decimals - (place >= whole)
