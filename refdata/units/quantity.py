"""A quantity from text such as "0,3 л/с", a pint Quantity of any registry, or a number."""

import math
import re
from typing import Any, NamedTuple

from refdata.errors import InputError, quoted
from refdata.numeric import Values
from refdata.units.numbers import plain_signs, read_number
from refdata.units.unit import Unit, read_unit, standard_unit, suggest_units

FLOW = ("mass_flow", "volume_flow")

_LONGEST_TEXT = 100
_NUMBER = re.compile(r"[+-]? ?[.,]?[0-9](?:[0-9.,' /-]*[0-9])?[.,]?(?:[eE][+-]?[0-9]+)?")


class Measure(NamedTuple):
    """A value in its dimension's standard unit, and the unit that it was given in."""

    value: float
    unit: Unit


def read_quantity(
    given: object, name: str, *dimensions: str, bare_unit: str | None = None
) -> Measure:
    """Read `given`, which messages call `name`. A bare number needs a `bare_unit`.

    >>> read_quantity("0,5 l/s", "flow", *FLOW).value
    1800.0
    """
    try:
        magnitude, unit = _split(given, dimensions, bare_unit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    value = unit.to_standard(magnitude)
    if not math.isfinite(value):
        raise InputError(f"{name}: {quoted(given)} is not a finite number.")
    # 140 °F must be the table's 60 °C, not a hair off it.
    return Measure(round(value, 9) if unit.dimension == "temperature" else value, unit)


def read_amount(
    given: object, name: str, *dimensions: str, bare_unit: str | None = None
) -> Measure:
    """As `read_quantity`, for what cannot be negative."""
    measure = read_quantity(given, name, *dimensions, bare_unit=bare_unit)
    if measure.value < 0:
        raise InputError(f"{name}: {quoted(given)} is negative.")
    return measure


def read_temperature(given: object, name: str = "temperature") -> float:
    """A temperature in °C, which is also what a bare number means."""
    return read_quantity(given, name, "temperature", bare_unit="°C").value


def read_temperature_drop(given: object, name: str = "temperature drop") -> float:
    """A difference of temperatures in K: 20 °C is 20 K, and so is 36 °F."""
    if is_pint_quantity(given):
        quantity: Any = given
        given = quantity - type(quantity)(0, quantity.units)
        given = magnitude_in(given, standard_unit("temperature")._replace(symbol="K"), name)
    value, unit = read_quantity(given, name, "temperature", bare_unit="°C")
    drop = round(value - unit.offset, 8)
    if drop <= 0:
        raise InputError(f"{name}: {quoted(given)} must be above zero.")
    return drop


def read_plain(given: object, name: str) -> float:
    """A number without a unit, from text or a number."""
    return read_quantity(given, name, "number", bare_unit="1").value


def is_pint_quantity(given: object) -> bool:
    return hasattr(given, "m_as") and hasattr(given, "is_compatible_with")


def pint_dimension(quantity: Any, *dimensions: str) -> Unit:
    """The standard unit of the first dimension that a pint Quantity has."""
    for unit in map(standard_unit, dimensions):
        if quantity.is_compatible_with(unit.symbol):
            return unit
    wanted = " or ".join(dimension.replace("_", " ") for dimension in dimensions)
    raise InputError(f"{quoted(quantity.units)} is not a unit of {wanted}.")


def magnitude_in(quantity: Any, unit: Unit, name: str) -> Values:
    try:
        return quantity.m_as(unit.symbol)
    except TypeError:  # pint's DimensionalityError, without importing pint
        raise InputError(f"{name}: {quoted(quantity.units)} is not {unit.label}.") from None


def _split(given: Any, dimensions: tuple[str, ...], bare_unit: str | None) -> tuple[float, Unit]:
    if is_pint_quantity(given):
        unit = pint_dimension(given, *dimensions)
        return _one_number(magnitude_in(given, unit, "quantity")), unit
    magnitude, spelling = _split_text(given) if isinstance(given, str) else (_one_number(given), "")
    if spelling := spelling or bare_unit or "":
        return magnitude, read_unit(spelling, *dimensions)
    raise InputError(f"{quoted(given)} has no unit. {suggest_units(*dimensions)}")


def _split_text(given: str) -> tuple[float, str]:
    text = plain_signs(given)
    number = _NUMBER.match(text) if len(text) <= _LONGEST_TEXT else None
    if number is None or text[number.end() :].lstrip().startswith(("*", "^", "+")):
        raise InputError(f"{quoted(given)} is not a number with a unit.")
    return read_number(number[0]), text[number.end() :].strip()


def _one_number(given: Any) -> float:
    try:
        if not isinstance(given, (bool, bytes)) and not getattr(given, "ndim", 0):
            return float(given)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{quoted(given)} is not one number.")
