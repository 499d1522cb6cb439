"""A section's fittings as people list them: `4 x bend-90; tee-run g=0.36`."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from refdata.design.inputs import amount
from refdata.design.results import CountedFitting
from refdata.errors import InputError, quoted
from refdata.fittings import zeta

_LONGEST_ENTRY = 200
# A comma alone may be part of a name or a number, so it parts entries only beside a count.
_BETWEEN = re.compile(r"[;+\n]|(?<=[x×х*]\d),\s|(?<=[x×х*] \d),\s|,\s(?=\d+ ?[x×х*])", re.I)
_COUNT_FIRST = re.compile(
    r"(?P<count>\d+)\s*(?:[×*]|[xх]\s(?!ход|ряд)|x(?=[a-z])|(?:шт|pcs)\.?\s)(?P<name>.+)", re.I
)
# From 30 up a number is an angle, and some words make it a part of the name: `3 way valve`.
_BARE_COUNT = re.compile(
    r"(?P<count>[12]?\d) +(?!way|port|row|mm|inch|ход|ряд|мм|дюйм|[xх]\b)(?P<name>[^\W\d].+)", re.I
)
_COUNT_LAST = re.compile(r"(?P<name>.+?)(?:\s[xх]|[×*:])\s*(?P<count>\d+)", re.I)
_PIECES_LAST = re.compile(r"(?P<name>.+?)[\s,–—-]\s*(?P<count>\d+)\s*(?:шт|pcs)\.?", re.I)
_IN_BRACKETS = re.compile(r"(?P<name>.+?)\s*\((?P<count>[12]?\d)\)")
_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_ID = re.compile(r"[a-z]+(?:-[a-z0-9.]+)+")
_RATIO = re.compile(r"(?<![\w/])([gd])\s*=\s*([-\d.,/]*\d)", re.I)


class Listed(NamedTuple):
    name: str
    number: int
    flow_ratio: str | None
    bore_ratio: str | None

    def at(self, series: str, size: str, *, as_printed: bool) -> tuple[CountedFitting, list[str]]:
        """The fitting on this pipe, and its warnings."""
        found = zeta(
            self.name,
            series=series,
            size=size,
            flow_ratio=self.flow_ratio,
            bore_ratio=self.bore_ratio,
            as_printed=as_printed,
        )
        counted = CountedFitting(
            found.fitting, self.number, found.zeta, found.basis, found.table, found.cells
        )
        return counted, [f"{found.fitting}: {warning}" for warning in found.warnings]


def read_fittings(given: object) -> list[Listed]:
    """From text, a list of such texts, or a mapping of names to counts.

    >>> [entry[:3] for entry in read_fittings("отвод гнутый, 3 шт; 2 x tee-run g=0,36")]
    [('отвод гнутый', 3, None), ('tee-run', 2, '0,36')]
    """
    if isinstance(given, Mapping):
        return [_listed(str(name), count) for name, count in given.items()]
    if isinstance(given, Iterable) and not isinstance(given, str):
        given = ";".join(map(str, given))
    return [entry for text in _BETWEEN.split(str(given)) for entry in _entries(text)]


def _entries(text: str) -> list[Listed]:
    """Commas part ids as well, since no id holds one."""
    parts = [_entry(part) for part in _COMMA.split(text) if part.strip()]
    if all(_ID.fullmatch(part.name) for part in parts):
        return parts
    return [_entry(text)]


def _entry(text: str) -> Listed:
    text = text.strip()
    if len(text) > _LONGEST_ENTRY:
        raise InputError(f"{quoted(text)} is too long for a fitting. Put ; between fittings.")
    for pattern in (_COUNT_FIRST, _COUNT_LAST, _PIECES_LAST, _BARE_COUNT, _IN_BRACKETS):
        if counted := pattern.fullmatch(text):
            return _listed(counted["name"], counted["count"])
    return _listed(text, 1)


def _listed(text: str, count: object) -> Listed:
    number = amount(count, "count", "number")
    if not number.is_integer():
        raise InputError(f"count: {quoted(count)} is not a whole number.")
    ratios = {letter.lower(): value for letter, value in _RATIO.findall(text)}
    return Listed(_RATIO.sub("", text).strip(" ,()"), int(number), ratios.get("g"), ratios.get("d"))
