"""What a chart holds, whoever draws it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from refdata.units.numbers import format_number

Point = tuple[float, float]

INK, MUTED, GRID, FINE_GRID = "#1c2530", "#566270", "#cdd4dc", "#edf0f3"
BLUE, PALE_BLUE, AMBER, RED = "#17548f", "#5f84ab", "#a05a00", "#c2202f"
GREEN, PURPLE = "#13795b", "#7b3f9e"

_MARGIN = 0.03
# For an axis of few decades, on which 1, 2 and 5 would leave too few ticks.
_CLOSE_DIGITS = ((1, 1.5, 2, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7))


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    is_log: bool = True

    @classmethod
    def around(cls, title: str, values: Iterable[float]) -> "Axis":
        """A logarithmic axis that holds these positive values, with a little room."""
        logs = [math.log10(value) for value in values]
        room = max(_MARGIN * (max(logs) - min(logs)), 0.05)
        return cls(title, 10 ** (min(logs) - room), 10 ** (max(logs) + room))

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        if self.is_log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Round values and their text, as many as will fit.

        >>> [text for _, text in Axis("", 0.4, 30).ticks(6)]
        ['0.5', '1', '2', '5', '10', '20']
        """
        values = self._log_ticks(most) if self.is_log else []
        return [(value, _tick_text(value)) for value in values or self._even_ticks(most)]

    def fine_ticks(self) -> list[float]:
        is_readable = self.is_log and self.high / self.low < 1e9
        return self._multiples(range(1, 10)) if is_readable else []

    def _log_ticks(self, most: int) -> list[float]:
        for digits in _CLOSE_DIGITS:
            shares = [self.share(value) for value in self._multiples(digits)]
            if len(shares) > 2 and min(b - a for a, b in pairwise(shares)) * most > 0.8:
                return self._multiples(digits)
        if len(values := self._multiples((1, 2, 5))) <= most:
            return values if len(values) > 1 else []
        decades = self._multiples((1,))
        return decades[:: max(math.ceil(len(decades) / most), 1)]

    def _multiples(self, digits: Sequence[float]) -> list[float]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        values = (float(f"{digit}e{power}") for power in powers for digit in digits)
        return [value for value in values if self.low <= value <= self.high]

    def _even_ticks(self, most: int) -> list[float]:
        least = (self.high - self.low) / most
        power = 10.0 ** math.floor(math.log10(least))
        step = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)
        return [step * n for n in range(math.ceil(self.low / step), int(self.high // step) + 1)]


def _tick_text(value: float) -> str:
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.3g}"
    text = f"{value:,.0f}".replace(",", "\u202f") if value >= 1e4 else format_number(value)
    return text.replace("-", "−")


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    label: str = ""  # written along the line, as near to its end as there is room
    colour: str = BLUE
    width: float = 1.5
    is_dashed: bool = False
    is_labelled_outside: bool = False  # beyond an end, if there is room, where it hides nothing


@dataclass(frozen=True)
class Ring:
    """A point that the reader should look at."""

    point: Point
    title: str
    colour: str = RED
    link: str = ""


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line] = ()
    dots: Sequence[Point] = ()
    rings: Sequence[Ring] = ()
    notes: Sequence[str] = ()  # under the title

    def place(self, point: Point, width: float, height: float) -> Point:
        """Where a point lies in a frame of this size, from its top left corner."""
        return self.x.share(point[0]) * width, (1 - self.y.share(point[1])) * height
