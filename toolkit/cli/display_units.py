"""`--units`: the units of the tables that people read. JSON and CSV never change theirs."""

import click

from refdata.errors import InputError, quoted
from refdata.units.numbers import format_number
from refdata.units.unit import Unit, find_unit, read_unit

_METRIC = {
    "mass_flow": "kg/h",
    "volume_flow": "l/h",
    "loss": "Pa/m",
    "velocity": "m/s",
    "temperature": "°C",
    "length": "mm",
    "pressure": "Pa",
}
_PRESETS = {
    "metric": "",
    "si": "kg/s,l/s",
    "us": "lb/h,gpm,psi/100ft,ft/s,°F,inch,psi",
}

units_option = click.option(
    "--units",
    metavar="UNITS",
    help="Units of the table: metric (default), si, us, or a list such as l/s,mbar/m.",
)


class DisplayUnits:
    """Metric units, then those that the user wrote quantities in, then those of `--units`."""

    def __init__(self, choice: str | None, *written: Unit) -> None:
        self._units = {dimension: read_unit(name, dimension) for dimension, name in _METRIC.items()}
        if choice is None:
            self._units |= {unit.dimension: unit for unit in written}
        for name in filter(None, _PRESETS.get((choice or "").lower(), choice or "").split(",")):
            unit = find_unit(name, *_METRIC)
            if unit is None:
                raise InputError(
                    f"--units: {quoted(name)} is not {', '.join(_PRESETS)} or a unit that we know."
                )
            self._units[unit.dimension] = unit

    def by_dimension(self) -> dict[str, Unit]:
        return dict(self._units)

    def label(self, dimension: str) -> str:
        return self._units[dimension].label

    def number(self, value: float, dimension: str, digits: int = 4) -> str:
        """A value that is in its dimension's standard unit."""
        return format_number(self._units[dimension].from_standard(value), digits)

    def show(self, value: float, dimension: str, digits: int = 4) -> str:
        return f"{self.number(value, dimension, digits)} {self.label(dimension)}"
