"""The numbers of a column, whose decimal and thousands marks the whole column decides."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from loaders.files.rows import StoredNumber
from refdata.errors import InputError, quoted
from refdata.units.numbers import plain_signs

_Key = TypeVar("_Key", bound=Hashable)

_A_PATTERN = 3  # so many numbers of one form are no misprint
_OTHER = {",": ".", ".": ","}
_PLAIN = re.compile(
    r"[-+]?(?=[.,]?[0-9])([0-9]{0,15})(?:([.,])([0-9]{0,25}))?([eE][-+]?[0-9]{1,2})?"
)
_GROUPED = re.compile(
    r"([-+]?[1-9][0-9]{0,2}([ ,.'])[0-9]{3}(?:\2[0-9]{3}){0,3})(?:(?!\2)([.,])([0-9]{1,25}))?"
)
_EITHER_WAY = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_RAISED = re.compile("[⁰¹²³⁴-⁹₀-₉①-⒛]")
_POWER_OF_TEN = re.compile(r" ?[·×x*] ?10\^?([⁻−-][0-9]|⁻?[⁰¹²³⁴-⁹])$")
_LOWERED = str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")

# Letters that OCR puts for digits, Latin and Cyrillic.
LOOK_ALIKES = str.maketrans("OoОоlI|іЗзбSBВZ", "000011113365882")


class Marks(NamedTuple):
    decimal: str = ""  # empty where no number of the column has a mark
    thousands: str = ""  # the mark that, alone before three digits, groups them


class AmbiguousNumberError(InputError):
    """Nothing in the file tells whether a mark is decimal or groups thousands."""

    def __init__(self, column: Hashable, text: str) -> None:
        whole, decimal = re.sub(r"[.,]", "", text), f"{float(_plain(text).replace(',', '.')):g}"
        super().__init__(f"{quoted(text)} is ambiguous: it may be {whole} or {decimal}.")
        self.column = column
        self.text = text


def read_marked(text: str, marks: Marks) -> tuple[float, float] | None:
    """The value and one unit of its last digit, or None. A mark that cannot group is decimal.

    >>> read_marked("1.090", Marks(",", ".")), read_marked("2.3", Marks(",", "."))
    ((1090.0, 1.0), (2.3, 0.1))
    """
    groups = marks.thousands and marks.thousands in text and not isinstance(text, StoredNumber)
    text = _plain(text)
    number = _PLAIN.fullmatch(text)
    if number and not (groups and _EITHER_WAY.fullmatch(text)):
        places = len(number[3] or "") - int((number[4] or "e0")[1:])
        return float(text.replace(",", ".")), 10.0**-places
    if grouped := _GROUPED.fullmatch(text):
        fraction = grouped[4] or ""
        return float(f"{grouped[1].replace(grouped[2], '')}.{fraction}"), 10.0 ** -len(fraction)
    return None


def looks_numeric(text: str) -> bool:
    """Whether the text is a number under some marks, perhaps with letters for digits."""
    if _PLAIN.fullmatch(text):
        return True
    has_digit = any(map(str.isdigit, text[:30]))
    return has_digit and read_marked(text.translate(LOOK_ALIKES), Marks()) is not None


def decide_marks(columns: Mapping[_Key, Iterable[str]], decimal: str = "") -> dict[_Key, Marks]:
    """Each column's marks: by its own numbers, else by the other columns', else an error.

    A `decimal` mark that the user gave settles it.

    >>> decide_marks({"flow": ["802", "1.162"], "velocity": ["0,22", "0,32"]})["flow"]
    Marks(decimal=',', thousands='.')
    """
    evidence = {key: _Evidence.of(texts) for key, texts in columns.items()}
    overall: Counter[str] = sum((column.decimal for column in evidence.values()), Counter())
    marks = {}
    for key, column in evidence.items():
        mark = decimal or column.decimal_mark(overall)
        if not mark and column.either_way:
            raise AmbiguousNumberError(key, column.example)
        marks[key] = Marks(mark, column.thousands_mark(mark) if mark else "")
    return marks


def _plain(text: str) -> str:
    """A raised digit is an exponent or a footnote's mark, never one of the number's own."""
    if text.isascii():
        return text
    text = _POWER_OF_TEN.sub(lambda power: f"e{power[1].translate(_LOWERED)}", text)
    return unicodedata.normalize("NFKC", plain_signs(_RAISED.sub("*", text)))


@dataclass
class _Evidence:
    decimal: Counter[str] = field(default_factory=Counter)  # numbers that prove a decimal mark
    either_way: Counter[str] = field(default_factory=Counter)
    three_places: Counter[str] = field(default_factory=Counter)
    hundreds: int = 0  # whole numbers of three digits
    ungrouped: int = 0  # numbers of four digits or more, with nothing between them
    example: str = ""

    @classmethod
    def of(cls, texts: Iterable[str]) -> "_Evidence":
        evidence = cls()
        typed: Counter[str] = Counter()
        for text in texts:
            if not isinstance(text, StoredNumber):
                typed[text] += 1
            elif len(text) == 3 and text.isdigit():
                evidence.hundreds += 1
        for text, count in typed.items():
            evidence._add(text, count)
        return evidence

    def _add(self, text: str, count: int) -> None:
        plain = _plain(text)
        if number := _PLAIN.fullmatch(plain):
            whole, mark, fraction, _ = number.groups()
            self.ungrouped += count * (len(whole) > 3)
            self.hundreds += count * (len(whole) == 3 and not mark)
            if fraction and len(fraction) == 3:
                self.three_places[mark] += count
            if fraction and _EITHER_WAY.fullmatch(plain):
                self.either_way[mark] += count
                self.example = self.example or text
            elif fraction:
                self.decimal[mark] += count
        elif (grouped := _GROUPED.fullmatch(plain)) and (
            mark := grouped[3] or _OTHER.get(grouped[2])
        ):
            self.decimal[mark] += count

    def decimal_mark(self, overall: Counter[str]) -> str:
        # One misprint, such as 1.44 among 1.162 and 1.744, must not decide a whole column.
        own = _prevailing(self.decimal)
        if own and self.decimal[own] > max(1, self.either_way[own] / 5):
            return own
        if not (own or self.decimal or self.either_way):
            return ""
        doubtful = _prevailing(self.either_way)
        if doubtful and self.ungrouped > self.either_way[doubtful]:
            return doubtful
        if doubtful and min(self.hundreds, self.either_way[doubtful]) >= _A_PATTERN:
            return _OTHER[doubtful]  # whole numbers that pass from 999 to 1.000
        # A lone point is decimal, unless it stands among whole numbers.
        by_default = "." if doubtful == "." and not self.hundreds else ""
        return _prevailing(overall) or own or by_default

    def thousands_mark(self, decimal: str) -> str:
        other = _OTHER[decimal]
        against = self.ungrouped + self.three_places[decimal]
        return other if self.either_way[other] > against else ""


def _prevailing(counts: Counter[str]) -> str:
    return next((mark for mark, other in _OTHER.items() if counts[mark] > 2 * counts[other]), "")
