"""One number as a person types it, and as we print it."""

import math
import re
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from refdata.errors import InputError, quoted

_VULGAR = {"¼": "1/4", "½": "1/2", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8"}
_PLAIN_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "⁄": "/", "’": "'"}
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\t", " ")
    | {sign: f" {fraction}" for sign, fraction in _VULGAR.items()}
)
_FRACTION = re.compile(r"(?:([0-9]{1,6})(?: +|-))?([0-9]{1,3})/([0-9]{1,3})")
_DECIMAL = re.compile(r"([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([ ,.'])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_COMMA_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


def plain_signs(text: str) -> str:
    """The text with typographic spaces, minus signs and fractions made plain."""
    return text.translate(_PLAIN_SIGNS).strip()


def read_number(text: str) -> float:
    """A number with either decimal mark, grouped thousands, an exponent or a fraction.

    A lone point is always the decimal mark. A lone comma before three digits is refused.

    >>> read_number("0,5"), read_number("1 234"), read_number("1 1/2")
    (0.5, 1234.0, 1.5)
    """
    signed = plain_signs(text)
    digits = signed[1:].lstrip() if signed[:1] in ("+", "-") else signed
    if _COMMA_EITHER_WAY.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".").rstrip("0").rstrip(".")
        raise InputError(f"{quoted(signed)} is ambiguous: write {whole} or {decimal}.")
    value = _unsigned(digits)
    if value is None or not math.isfinite(value):
        raise InputError(f"{quoted(text)} is not a number.")
    return -value if signed.startswith("-") and value else value


def _unsigned(digits: str) -> float | None:
    if _DECIMAL.fullmatch(digits):
        return float(digits.replace(",", "."))
    if grouped := _GROUPED.fullmatch(digits):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if (fraction := _FRACTION.fullmatch(digits)) and int(fraction[3]):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    return None


def format_number(value: float, digits: int = 4) -> str:
    """The value to so many significant digits, never with fewer than its whole part has.

    >>> format_number(150.6234), format_number(253868.4), format_number(0.4)
    ('150.6', '253868', '0.4')
    """
    return _rounded(value, digits, ROUND_HALF_EVEN)


def format_range(low: float, high: float) -> str:
    """A range with its ends rounded inwards, so that either is accepted when pasted back.

    >>> format_range(17.29043, 2120.76)
    '17.3 to 2120'
    """
    return f"{_rounded(low, 4, ROUND_CEILING)} to {_rounded(high, 4, ROUND_FLOOR)}"


def _rounded(value: float, digits: int, rounding: str) -> str:
    if not math.isfinite(value) or not 1e-9 < abs(value) < 1e15:
        return f"{value:.{digits}g}"
    exact = Decimal(f"{value:.13g}")
    last_digit = Decimal(1).scaleb(min(exact.adjusted() - digits + 1, 0))
    return f"{exact.quantize(last_digit, rounding).normalize():f}"
