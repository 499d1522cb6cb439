"""What the titles and notes around a table state: units, temperature, roughness, the pipe."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from loaders.files.headings import read_heading
from loaders.files.numbers import Marks, read_marked
from loaders.files.printed_units import loss_unit, printed_unit, split_pressure, split_run
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.settings import DIMENSIONS
from refdata.glossary import GLOSSARY
from refdata.units.quantity import FLOW
from refdata.units.unit import Unit, find_unit

_LONGEST_TITLE = 400
_MOST_TITLES = 200
_MOST_WORDS = 5
_NUMBER = r"\d{1,4}(?:[.,]\d{1,6})?"
_DEGREES = re.compile(
    rf"(?<![\d.,])(?P<from>{_NUMBER} ?°? ?[CС]? ?(?:[-–—/…]|\.\.\.|to|до) ?)?(?P<value>{_NUMBER})"
    r" ?(?P<unit>[°º˚] ?[CСFcс]|deg ?[CF]|[℃℉]|[oо]?[CС]|F)(?!\w)"
)
_STATEMENT = re.compile(rf"(?<![\w.,/])(?P<value>{_NUMBER}) ?(?P<unit>[^\W\d]{{1,6}}|\")?")
_SEPARATORS = re.compile(r"[\s;:=\\()\[\]|]+|,(?!\d)")
_UNIT_DIMENSIONS = {"flow": FLOW, "loss": ("loss",), "velocity": ("velocity",)}
_LOSS_WORDS = re.compile(r"loss|drop|friction|head|потер|сопротивл", re.IGNORECASE)
_SIZE_UNIT = re.compile(
    r"(?:diam|диам|проход|size|bore|\bd[nу]?\b|\bду)\w*\W*(?:in |в )?(?:mm|мм|inch\w*)",
    re.IGNORECASE,
)
_STATED = ("temperature", "roughness", "bore", "outer", "wall")


@dataclass
class Titles:
    """Everything stated, each in the glossary's unit. Only what is stated one way can be used."""

    units: dict[str, set[Unit]] = field(default_factory=lambda: defaultdict(set))
    values: dict[str, set[float]] = field(default_factory=lambda: defaultdict(set))
    sizes: set[str] = field(default_factory=set)
    runs: set[str] = field(default_factory=set)  # lengths of pipe that losses are for
    count: int = 0

    def unit(self, quantity: str) -> Unit | None:
        return next(iter(self.units[quantity])) if len(self.units[quantity]) == 1 else None

    def loss_unit(self, pressure: str) -> Unit | None:
        """For a column in psi, say, under a title that says `per 100 ft`."""
        units = {loss_unit(pressure, run) for run in self.runs}
        return units.pop() if len(units) == 1 else None

    def value(self, quantity: str) -> float | None:
        return next(iter(self.values[quantity])) if len(self.values[quantity]) == 1 else None

    def read(self, texts: Iterable[str]) -> None:
        for text in dict.fromkeys(texts):
            self.count += 1
            if self.count <= _MOST_TITLES:
                self._read(text[:_LONGEST_TITLE])

    def _read(self, text: str) -> None:
        for quantity, unit in _units(text):
            self.units[quantity].add(unit)
        for clause in re.split(r";|\.\s+(?=[A-ZА-Я])", text):
            run, rest = split_run(_SIZE_UNIT.sub("", clause))
            if run and _LOSS_WORDS.search(rest):
                self.runs.add(run)
                if not self.units["loss"] and (spread := loss_unit(split_pressure(rest)[0], run)):
                    self.units["loss"].add(spread)
        for quantity, value in (*_temperatures(text), *_named_values(text)):
            self.values[quantity].add(float(f"{value:.6g}"))
        for part in re.split(r"[;,](?!\d)|[()]", text):
            label = read_label(part.strip())
            named = read_heading(label.words) if label.size else None
            is_size = is_explicit(label.size) or (named is not None and named.name == "size")
            if is_size and not any(_named_values(part)):
                self.sizes.add(label.size)


def section_pipe(notes: Sequence[str]) -> tuple[str, dict[str, float]]:
    """The size that the last of some notes name, and the dimensions that they state, in mm."""
    titles = Titles()
    for note in reversed(notes):
        titles.read([note])
        if titles.sizes:
            break
    stated = {name: value for name in DIMENSIONS if (value := titles.value(name))}
    if len(titles.sizes) == 1:
        return next(iter(titles.sizes)), stated
    return f"{stated['bore']:g}" if "bore" in stated else "", stated


def _words(text: str) -> list[str]:
    return [word for word in _SEPARATORS.split(text) if word]


def _units(text: str) -> Iterator[tuple[str, Unit]]:
    words = _words(text)
    start = 0
    while start < len(words):
        found = (
            (end, quantity, unit)
            for end in range(min(start + _MOST_WORDS, len(words)), start, -1)
            for quantity, dimensions in _UNIT_DIMENSIONS.items()
            if (unit := printed_unit(" ".join(words[start:end]), *dimensions))
        )
        end, quantity, unit = next(found, (start + 1, "", None))
        if unit and words[start] != "%":
            yield quantity, unit
        start = end


def _temperatures(text: str) -> Iterator[tuple[str, float]]:
    """A range such as 95–70 °C is not the temperature that a table was computed for."""
    for degrees in _DEGREES.finditer(text):
        unit = find_unit("F" if degrees["unit"][-1] in "F℉" else "C", "temperature")
        if unit and not degrees["from"]:
            value = unit.to_standard(float(degrees["value"].replace(",", ".")))
            if 0 < value <= 200:
                yield "temperature", value


def _named_values(text: str) -> Iterator[tuple[str, float]]:
    """Statements such as `k = 0,2 mm` and `Temperature, °C: 80`."""
    for statement in _STATEMENT.finditer(text):
        words = _words(text[: statement.start()])[-_MOST_WORDS:]
        headings = (read_heading(" ".join(words[start:])) for start in range(len(words)))
        heading = next((h for h in headings if h and h.name in _STATED and h.is_named), None)
        number = read_marked(statement["value"], Marks())
        if heading is None or number is None or re.match(r" ?[-–—/…]", text[statement.end() :]):
            continue
        term = GLOSSARY[heading.name]
        unit = find_unit(statement["unit"] or "", term.dimension) or heading.unit
        if unit and 0 < (value := term.unit.from_standard(unit.to_standard(number[0]))) < 1e4:
            yield heading.name, value
