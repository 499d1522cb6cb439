"""The water that a calculation is made for, and how fast it moves."""

from refdata.design.inputs import amount, positive, read_flow
from refdata.errors import InputError
from refdata.formulas.heating import mean_velocity
from refdata.formulas.water import liquid_water
from refdata.units.quantity import read_temperature

# Heating is the common case, as it is for lookups.
_DEFAULT_TEMPERATURE_C = 80.0


def water_temperature(temp: object) -> float:
    return _DEFAULT_TEMPERATURE_C if temp is None else read_temperature(temp, "temp")


def water_density(temp: object, density: object = None) -> float:
    if density is None:
        return liquid_water(water_temperature(temp)).density
    if temp is not None:
        raise InputError("Give temp or density, not both.")
    return positive(density, "density", "density")


def both_flows(flow: object, density: float) -> tuple[float, float]:
    """kg/h and l/h."""
    value, unit = read_flow(flow)
    if unit.dimension == "mass_flow":
        return value, value * 1000 / density
    return value * density / 1000, value


def bore_metres(bore: object) -> float:
    return positive(bore, "bore", "length", "mm")


def given_velocity(velocity: object, flow: object, bore: object, density: float) -> float:
    if (velocity is None) == (flow is None):
        raise InputError("Give either a velocity, or a flow and a bore.")
    if flow is None:
        return amount(velocity, "velocity", "velocity")
    return mean_velocity(both_flows(flow, density)[1], bore_metres(bore))
