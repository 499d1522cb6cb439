"""The factors by which a whole column is commonly wrong."""

import math

from refdata.formulas.friction import GRAVITY
from refdata.units.numbers import format_number

_SLIPS = {
    1 / 0.3048: "feet taken for metres, or the reverse",
    4.0: "Fanning's friction factor taken for Darcy's, or the reverse",
    GRAVITY: "a head taken for a pressure, or the reverse",
    10.0: "a slip of one decimal place",
    100.0: "a slip of two decimal places",
    1000.0: "a slip of three decimal places",
    3.6: "l/s taken for m³/h, or the reverse",
    60.0: "minutes taken for seconds or hours",
    3600.0: "seconds taken for hours, or the reverse",
    2.30666: "psi taken for feet of water, or the reverse",
    25.4: "inches taken for millimetres, or the reverse",
    3.78541: "gallons taken for litres, or the reverse",
}


def slip_factors() -> list[float]:
    """The logarithms of the factors, either way."""
    return [sign * math.log(factor) for factor in _SLIPS for sign in (1, -1)]


def known_slip(log_factor: float, tolerance: float = 0.04) -> str | None:
    """What would explain a factor, given as its logarithm.

    >>> known_slip(math.log(0.3048)), known_slip(math.log(1.5))
    ('feet taken for metres, or the reverse', None)
    """
    miss, factor = min((abs(abs(log_factor) - math.log(factor)), factor) for factor in _SLIPS)
    return _SLIPS[factor] if miss <= tolerance else None


def times(log_factor: float, of_what: str) -> str:
    """As in "10 times what the bore gives: a slip of one decimal place would do that"."""
    slip = known_slip(log_factor)
    factor = format_number(math.exp(min(log_factor, 200)), 3)
    return f"{factor} times {of_what}" + (f"; {slip} would do that" if slip else "")


def percent(share: float) -> str:
    return f"{format_number(abs(100 * share), 2)} %"
