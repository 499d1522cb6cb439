"""The factors by which a whole column is commonly wrong."""

import math

from refdata.formulas.friction import GRAVITY
from refdata.units.numbers import format_number
from refdata.units.quantity import FLOW

_FLOW, _LOSS, _VELOCITY = set(FLOW), {"loss"}, {"velocity", "velocity_head"}
_ANY = _FLOW | _LOSS | _VELOCITY | {"bore"}
# By factor: what explains it, and the quantities that it can befall.
_SLIPS = {
    1 / 0.3048: ("feet taken for metres, or the reverse", _LOSS | _VELOCITY),
    4.0: ("Fanning's friction factor taken for Darcy's, or the reverse", _LOSS),
    GRAVITY: ("a head taken for a pressure, or the reverse", _LOSS),
    10.0: ("a slip of one decimal place", _ANY),
    100.0: ("a slip of two decimal places", _ANY),
    1000.0: ("a slip of three decimal places", _ANY),
    3.6: ("l/s taken for m³/h, or the reverse", _FLOW),
    60.0: ("minutes taken for seconds or hours", _FLOW | _VELOCITY),
    3600.0: ("seconds taken for hours, or the reverse", _FLOW),
    2.30666: ("psi taken for feet of water, or the reverse", _LOSS),
    25.4: ("inches taken for millimetres, or the reverse", {"bore"}),
    3.78541: ("gallons taken for litres, or the reverse", _FLOW),
}


def slip_factors(quantity: str) -> list[float]:
    """The logarithms of the factors, either way."""
    return [sign * math.log(factor) for factor in _factors(quantity) for sign in (1, -1)]


def known_slip(log_factor: float, quantity: str, tolerance: float = 0.04) -> str | None:
    """What would explain a factor, given as its logarithm.

    >>> known_slip(math.log(0.3048), "velocity"), known_slip(math.log(0.3048), "mass_flow")
    ('feet taken for metres, or the reverse', None)
    """
    miss, factor = min((abs(abs(log_factor) - math.log(f)), f) for f in _factors(quantity))
    return _SLIPS[factor][0] if miss <= tolerance else None


def _factors(quantity: str) -> list[float]:
    return [factor for factor, (_, quantities) in _SLIPS.items() if quantity in quantities]


def times(log_factor: float, of_what: str, quantity: str | None = None) -> str:
    """As in "10 times what the bore gives; a slip of one decimal place would do that"."""
    slip = quantity and known_slip(log_factor, quantity)
    factor = format_number(math.exp(min(log_factor, 200)), 3)
    return f"{factor} times {of_what}" + (f"; {slip} would do that" if slip else "")


def percent(share: float) -> str:
    return f"{format_number(abs(100 * share), 2)} %"
