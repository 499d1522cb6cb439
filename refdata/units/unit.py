"""A unit read from its spelling. A user's text never reaches pint's expression parser."""

import json
import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from refdata.errors import InputError, quoted
from refdata.numeric import Values
from refdata.paths import UNIT_FACTORS
from refdata.units.spellings import CASED, EXAMPLES, HEADS, RATIOS, SIMPLE

_PER = re.compile(r"[\s_]+(?:per|на|в)[\s_]+(?!ст)", re.IGNORECASE)
_FILLER = re.compile(r"of[\s_]+pipe|\bof\b|[\s._^()]|\*\*", re.IGNORECASE)


class Unit(NamedTuple):
    """A unit, with the straight line that leads to its dimension's standard unit."""

    symbol: str  # as pint reads it
    dimension: str
    factor: float
    offset: float = 0.0

    def to_standard(self, values: Values) -> Values:
        return values * self.factor + self.offset

    def from_standard(self, values: Values) -> Values:
        return (values - self.offset) / self.factor

    @property
    def label(self) -> str:
        """The symbol for people, in a spelling that `read_unit` accepts."""
        label = self.symbol
        for symbol, plain in _LABELS:
            label = label.replace(symbol, plain)
        return label


_LABELS = (
    ("imperial_gallon/min", "UK gpm"),
    ("imperial_gallon", "UK gal"),
    ("gallon/min", "US gpm"),
    ("gallon", "US gal"),
    ("hectometer", "100m"),
    ("decitonne", "100kg"),
    ("hectofoot", "100ft"),
    ("kilofoot", "1000ft"),
    ("dimensionless", ""),
    ("deg", "°"),
    ("_it", ""),
    ("**", ""),
)


def read_unit(text: str, *dimensions: str) -> Unit:
    """The unit so spelled, in the first of the dimensions that has it.

    >>> read_unit("м³/ч", "mass_flow", "volume_flow")
    Unit(symbol='m**3/h', dimension='volume_flow', factor=1000.0, offset=0.0)
    """
    unit = find_unit(text, *dimensions)
    if unit is None:
        wanted = " or ".join(dimension.replace("_", " ") for dimension in dimensions)
        raise InputError(f"{quoted(text)} is not a unit of {wanted}. {suggest_units(*dimensions)}")
    return unit


def suggest_units(*dimensions: str) -> str:
    examples = (EXAMPLES.get(dimension) or SIMPLE[dimension][0] for dimension in dimensions)
    return f"Use a unit such as {', '.join(examples)}."


def standard_unit(dimension: str) -> Unit:
    return Unit((SIMPLE.get(dimension) or RATIOS[dimension])[0], dimension, 1.0)


@lru_cache(maxsize=1024)
def find_unit(text: str, *dimensions: str) -> Unit | None:
    """As `read_unit`, but None for a spelling that is not known."""
    spelling = _FILLER.sub("", _PER.sub("/", unicodedata.normalize("NFKC", text.replace("º", "°"))))
    for dimension in dimensions:
        if unit := _simple(spelling, dimension) or _ratio(spelling, dimension):
            return unit
    return None


def _simple(spelling: str, dimension: str) -> Unit | None:
    if dimension not in SIMPLE:
        return None
    symbol = _symbols(dimension).get(CASED.get(spelling) or spelling.lower())
    if symbol is None and dimension == "pressure":
        symbol = HEADS.get(_symbols("length").get(spelling.lower(), ""))
    return Unit(symbol, dimension, *_factors()[dimension][symbol]) if symbol else None


def _ratio(spelling: str, dimension: str) -> Unit | None:
    top, _, bottom = spelling.rpartition("/")
    for over, under in RATIOS[dimension][1] if dimension in RATIOS else ():
        numerator, denominator = _simple(top, over), _simple(bottom, under)
        if numerator and denominator:
            factor = numerator.factor / denominator.factor * _factors()["ratios"][dimension][0]
            symbol = f"{numerator.symbol}/{denominator.symbol}"
            return Unit(symbol, dimension, float(f"{factor:.13g}"))
    return None


@cache
def _symbols(dimension: str) -> dict[str, str]:
    symbols: dict[str, str] = {}
    for symbol, spellings in SIMPLE[dimension][1].items():
        # A pint name is a spelling too, so that what we store can be read back.
        own = _FILLER.sub("", symbol)
        symbols |= dict.fromkeys([CASED.get(own) or own.lower(), *spellings.split()], symbol)
    return symbols


@cache
def _factors() -> dict[str, dict[str, list[float]]]:
    factors: dict[str, dict[str, list[float]]] = json.loads(UNIT_FACTORS.read_bytes())
    return factors
