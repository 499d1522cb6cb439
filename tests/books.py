"""One steel table in several publishers' units, printed through templates of a row.

A template's fields are {size}, {bore}, {q}, {r} and {v}, and {n} for the row's number.
"""

from dataclasses import dataclass, field

from scipy.optimize import brentq

from tests.user_files import BORES_MM, loss_of, velocity_of

_KG_PER_L = 0.9832
# In kg/h, Pa/m and m/s, by the label that the reader should give the unit.
_FACTORS = {
    "kg/h": 1, "t/h": 1000, "kg/s": 3600, "l/h": _KG_PER_L, "l/min": 60 * _KG_PER_L,
    "l/s": 3600 * _KG_PER_L, "m3/h": 1000 * _KG_PER_L, "US gpm": 227.125 * _KG_PER_L,
    "Pa/m": 1, "kPa/m": 1000, "mbar/m": 100, "mmH2O/m": 9.80665, "mH2O/km": 9.80665,
    "mH2O/100m": 98.0665, "ftH2O/100ft": 98.0665, "psi/100ft": 226.206, "kgf/m2/m": 9.80665,
    "m/s": 1, "ft/s": 0.3048,
}  # fmt: skip
_INCHES = {"15": '1/2"', "20": '3/4"', "25": '1"'}
_NAMES = {"q": "flow", "r": "loss", "v": "velocity"}


@dataclass
class Book:
    flow: str
    loss: str
    headings: str  # as printed, after the field that they are: "q 1 2 3"
    velocity: str = "m/s"
    mark: str = "."
    sizes: tuple = ("15", "20", "25")
    printed: dict = field(default_factory=dict)  # by size and heading: the numbers, by quantity

    @property
    def units(self):
        return {"flow": self.flow, "loss": self.loss, "velocity": self.velocity}

    def long(self, row, *, first=None, sizes=None, rows=slice(None)):
        """A line for each point. `first` is for a pipe's first line."""
        points = [(s, h) for s in sizes or self.sizes for h in self._headings()[rows]]
        return "".join(
            self._filled(first if first and heading == points[0][1] else row, size, heading, n)
            + "\n"
            for n, (size, heading) in enumerate(points, 1)
        )

    def across(self, *lines, sizes=None, rows=slice(None)):
        """Sizes across. Each line is "side§cell§end", and its cell comes once for each size."""
        return "".join(
            self._line(line, [(size, heading) for size in sizes or self.sizes])
            for heading in self._headings()[rows]
            for line in lines
        )

    def down(self, *lines, sizes=None):
        """Sizes down the side, likewise."""
        return "".join(
            self._line(line, [(size, heading) for heading in self._headings()])
            for size in sizes or self.sizes
            for line in lines
        )

    def expected(self):
        return {(size, *sorted(values.items())) for (size, _), values in self.printed.items()}

    def _headings(self):
        return self.headings.split()[1:]

    def _line(self, line, points):
        side, cell, end = [*line.split("§"), ""][:3]
        for point in points:
            self._filled(side, *point)
        cells = "".join(self._filled(cell, *point) for point in points)
        return self._filled(side, *points[0]) + cells + self._filled(end, *points[0]) + "\n"

    def _filled(self, template, size, heading, n=0):
        bore, given = BORES_MM[size], self.headings[0]
        flow = float(heading) * _FACTORS[self.flow]
        if given == "r":
            loss = float(heading) * _FACTORS[self.loss]
            flow = brentq(lambda x: loss_of(x, bore) - loss, 60, 1e6)
        texts = {
            "q": _rounded(flow / _FACTORS[self.flow]),
            "r": _rounded(loss_of(flow, bore) / _FACTORS[self.loss]),
            "v": f"{velocity_of(flow, bore) / _FACTORS[self.velocity]:.2f}",
            given: heading,
        }
        is_us = self.velocity == "ft/s"
        name = _INCHES[size] if is_us else size
        shown = (key for key in texts if key == given or f"{{{key}" in template)
        point = self.printed.setdefault((name, heading), {})
        point.update({_NAMES[key]: float(texts[key]) for key in shown})
        texts["bore"] = f"{bore / 25.4:.3f}" if is_us else f"{bore:.1f}"
        texts = {key: text.replace(".", self.mark) for key, text in texts.items()}
        return template.format(size=name.rstrip('"'), n=n, **texts)


def _rounded(value):
    return f"{value:.0f}" if value >= 100 else f"{value:#.3g}"


def guide(mark=",", **changes):
    return Book("kg/h", "Pa/m", "r 20 30 40 60 80 120 160 240", mark=mark, **changes)


def metric(flow="l/s", loss="Pa/m", **changes):
    flows = {
        "l/s": "0.1 0.15 0.2 0.25 0.3 0.4 0.5 0.6",
        "m3/h": "0.4 0.5 0.6 0.8 1 1.2 1.5 2",
        "l/min": "6 7 9 11 13 17 21 30",
    }
    return Book(flow, loss, f"q {flows.get(flow, '400 500 600 700 800 900 1200 1500')}", **changes)


def american(loss="ftH2O/100ft", **changes):
    return Book("US gpm", loss, "q 2 3 4 5 6 7 8 9", "ft/s", **changes)
