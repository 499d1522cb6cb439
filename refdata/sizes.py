"""Pipe sizes as people write them: `20`, `Ду20`, `25х4,2`, `1 1/4"`."""

import re
import unicodedata
from typing import Literal, NamedTuple

from refdata.errors import InputError
from refdata.units.numbers import plain_signs, read_number

_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,3})?)"
_MM = r" *(?:mm|мм)?"
_NOMINAL = re.compile(rf"(?:dn|ду|dу|dy|du) *[=-]? *{_NUMBER}{_MM}")
_OUTER = re.compile(rf"(?:ø|⌀|od|de|d)? *{_NUMBER}{_MM}(?: *[xх×*] *{_NUMBER}{_MM})?")
_INCH = re.compile(
    r"(?:nps *)?([0-9][0-9 .,/-]{0,9}?) *(\"|''|″|”|“|′′|in\.?|inch|inches|дюйм(?:а|ов)?)?"
)

# The nominal bore that each inch size of steel pipe goes by.
NOMINAL_BY_INCH = {
    0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65,
    3: 80, 4: 100, 5: 125, 6: 150, 8: 200, 10: 250, 12: 300, 14: 350, 16: 400,
}  # fmt: skip


class Size(NamedTuple):
    """A size as written. A `bare` number may be nominal, outer or in inches: the series decides."""

    form: Literal["bare", "nominal", "outer", "inch"]
    diameter: float
    wall: float | None = None

    @property
    def name(self) -> str:
        """Our spelling. An inch size keeps its mark, or a spreadsheet would read a date."""
        if self.form == "inch":
            return _inch_name(self.diameter)
        return f"{self.diameter:g}" + (f"x{self.wall:g}" if self.wall else "")


def parse_size(text: str) -> Size | None:
    """The size that the text spells, or None.

    >>> [parse_size(text).name for text in ("Ду20", "25х4,2", "1 1/4", '¾"')]
    ['20', '25x4.2', '1-1/4"', '3/4"']
    """
    plain = unicodedata.normalize("NFKC", plain_signs(text)).lower()
    if nominal := _NOMINAL.fullmatch(plain):
        return Size("nominal", _decimal(nominal[1]))
    if outer := _OUTER.fullmatch(plain):
        if outer[2]:
            return Size("outer", _decimal(outer[1]), _decimal(outer[2]))
        return Size("bare", _decimal(outer[1]))
    if (inch := _INCH.fullmatch(plain)) and (inch[2] or "/" in inch[1]):
        try:
            return Size("inch", read_number(re.sub(r"[ .-]+(?=\d+/)", " ", inch[1])))
        except InputError:
            return None
    return None


def _decimal(digits: str) -> float:
    return float(digits.replace(",", "."))


def _inch_name(inches: float) -> str:
    whole, part = divmod(inches, 1)
    numerator, denominator = part.as_integer_ratio()
    if denominator > 16 or not numerator:
        return f'{inches:g}"'
    return (f"{whole:g}-" if whole else "") + f'{numerator}/{denominator}"'
