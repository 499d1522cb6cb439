"""The text of one cell as a number, and what is wrong with it where it is none."""

import re
from typing import NamedTuple

from loaders.files.numbers import LOOK_ALIKES, Marks, looks_numeric, read_marked
from loaders.files.rows import DASHES, date_parts
from refdata.errors import quoted
from refdata.units.unit import Unit, find_unit

_GAPS = frozenset(("", *DASHES, "n/a", "na", "nan", "н/д", "нет"))
_DITTOS = frozenset(('"', "»", "«", "”", "„", "〃", "-//-", '-"-', "-»-", "то же", "ditto", "do."))
_MARKED = re.compile(
    r"""="(.+)"|'(.+)|\(([^()]+)\)|(.+?) ?(?:[*†‡¹²³⁴ᵃᵇᶜ]+\)?|\[\^?[1-9a-d]\]|<sup>\w</sup>)"""
)
_WITH_UNIT = re.compile(r"([-+]?[0-9][0-9 .,]{0,25}?)\s*([^\d\s.,].{0,30})")
_SPECKS = "'`’‘\"^~_·.,:; "
_BETWEEN_NUMBERS = re.compile(r"\s*(?:<br ?/?>|[/;\s])\s*")
_BRACKETED = re.compile(r"(?<=\d)\s*\(([^()]+)\)$")
_LONGEST_NUMBER = 60


class Number(NamedTuple):
    value: float | None
    step: float
    kind: str = ""  # of damage, if any
    evidence: str = ""


def is_gap(text: str) -> bool:
    """Whether a cell says that there is no value."""
    if len(text) < 4 and text.lower() in _GAPS:
        return True
    return text[:1] in "<>" and looks_numeric(text[1:].lstrip())  # a bound, as in `<0.01`


def is_ditto(text: str) -> bool:
    """Whether a cell says "as above"."""
    return text.lower() in _DITTOS


def unmarked(text: str) -> str:
    """A number without a footnote's mark, brackets, or what keeps it text in a spreadsheet."""
    found = _MARKED.fullmatch(text) if len(text) < _LONGEST_NUMBER else None
    return next(filter(None, found.groups())) if found else text


def split_unit(text: str, *dimensions: str) -> tuple[str, Unit | None]:
    """A number apart from the unit that was typed beside it."""
    parts = _WITH_UNIT.fullmatch(text)
    unit = find_unit(parts[2], *dimensions) if parts else None
    return (parts[1], unit) if parts and unit else (text, None)


def is_number(text: str) -> bool:
    """Whether a cell is meant as a number, perhaps damaged or with its unit."""
    if looks_numeric(text):
        return True
    if (bare := unmarked(text)) != text and looks_numeric(bare):
        return True
    if not text[:1].isdigit():
        return False
    unit = split_unit(text, "mass_flow", "volume_flow", "loss", "velocity")[1]
    return bool(unit or several_numbers(text))


def several_numbers(text: str) -> list[str]:
    """The numbers of a cell that holds more than one, and nothing else."""
    if len(text) > _LONGEST_NUMBER:
        return []
    parts = _BETWEEN_NUMBERS.split(_BRACKETED.sub(r" \1", text))
    return parts if len(parts) > 1 and all(map(looks_numeric, parts)) else []


def read_token(text: str, marks: Marks, unit: Unit) -> Number:
    """What a cell says. A misprint that is still a number is read as printed.

    >>> from refdata.units.unit import standard_unit
    >>> read_token("O,35", Marks(","), standard_unit("velocity"))[:3]
    (0.35, 0.01, 'letter-for-digit')
    """
    if number := read_marked(text, marks):
        return Number(*number)
    shown = quoted(text)
    if len(text) > _LONGEST_NUMBER:
        return Number(None, 1.0, "unreadable", f"{shown} is not a number.")
    digits, own = split_unit(unmarked(text), unit.dimension)
    if own and own != unit:
        return Number(None, 1.0, "unreadable", f"{shown} is not in {unit.label}, as the rest are.")
    if number := read_marked(digits, marks):
        return Number(*number)
    if date_parts(text):
        return Number(None, 1.0, "date", f"A spreadsheet turned this number into the date {shown}.")
    if number := read_marked(digits.translate(LOOK_ALIKES), marks):
        return Number(*number, "letter-for-digit", f"{shown} has a letter in place of a digit.")
    mended = re.sub(r" ?[.,;:·'’]+ ?", marks.decimal or ".", text.strip(_SPECKS))
    if not text.startswith((".", ",")) and (number := read_marked(mended, marks)):
        return Number(*number, "stray-mark", f"{shown} has a mark or space that no number has.")
    if several_numbers(text):
        return Number(None, 1.0, "two-numbers", f"{shown} is more than one number.")
    return Number(None, 1.0, "unreadable", f"{shown} is not a number.")
