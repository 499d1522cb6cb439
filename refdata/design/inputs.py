"""The quantities of a design calculation, read from text, a Quantity or a number."""

from refdata.errors import InputError, quoted
from refdata.units.quantity import FLOW, Measure, read_quantity

# Far beyond any pipework, and near enough for squares and quotients to stay finite.
_LEAST, _MOST = 1e-15, 1e15
# What a number without a unit means. Flows, losses and loads always carry theirs.
_BARE_UNITS = {
    "number": "1",
    "length": "m",
    "velocity": "m/s",
    "density": "kg/m3",
    "resistance": "Pa/(kg/h)2",
}


def signed(given: object, name: str, dimension: str, bare_unit: str | None = None) -> float:
    """A value in its dimension's standard unit. A pressure may be a float in Pa, as ours are."""
    if dimension == "pressure" and not isinstance(given, str):
        bare_unit = "Pa"
    return _measure(given, name, (dimension,), bare_unit or _BARE_UNITS.get(dimension)).value


def amount(given: object, name: str, dimension: str) -> float:
    value = signed(given, name, dimension)
    if value < 0:
        raise InputError(f"{name}: {quoted(given)} is negative.")
    return value


def positive(given: object, name: str, dimension: str, bare_unit: str | None = None) -> float:
    value = signed(given, name, dimension, bare_unit)
    if value <= 0:
        raise InputError(f"{name}: {quoted(given)} must be above zero.")
    return value


def read_flow(given: object) -> Measure:
    flow = _measure(given, "flow", FLOW, None)
    if flow.value < 0:
        raise InputError(f"flow: {quoted(given)} is negative.")
    return flow


def read_kv(given: object) -> float:
    """m³/h at 1 bar."""
    return positive(given, "kv", "volume_flow", "m3/h") / 1000


def read_load_factor(given: object) -> float:
    """The handbooks' β1·β2."""
    return 1.0 if given is None else positive(given, "load-factor", "number")


def _measure(
    given: object, name: str, dimensions: tuple[str, ...], bare_unit: str | None
) -> Measure:
    if given is None:
        raise InputError(f"{name}: no value is given.")
    measure = read_quantity(given, name, *dimensions, bare_unit=bare_unit)
    if measure.value and not _LEAST < abs(measure.value) < _MOST:
        raise InputError(f"{name}: {quoted(given)} is out of all proportion.")
    return measure
