"""Water: what it is like, how much carries a load, and the pressure that its cooling makes."""

from collections.abc import Sequence
from typing import NamedTuple

from refdata.calc.stream import (
    bore_metres,
    both_flows,
    given_velocity,
    water_density,
    water_temperature,
)
from refdata.design.inputs import amount, positive, read_load_factor, signed
from refdata.errors import InputError
from refdata.formulas import heating
from refdata.formulas import water as formulas
from refdata.friction.answers import REGIMES, TRANSITION
from refdata.friction.api import Given
from refdata.numeric import count_up_to
from refdata.results import Regime
from refdata.units.quantity import read_temperature_drop

# The share of a two-pipe system's natural pressure that counts towards the available pressure.
_TWO_PIPE_SHARE = 0.4


class WaterProperties(NamedTuple):
    density_kg_m3: float
    viscosity_mm2_s: float
    dynamic_viscosity_mpa_s: float
    temperature_c: float


class Reynolds(NamedTuple):
    reynolds: float
    regime: Regime
    velocity_m_s: float
    temperature_c: float


class LoadFlow(NamedTuple):
    mass_flow_kg_h: float


class NaturalPressure(NamedTuple):
    natural_pa: float
    counted_pa: float  # towards the available pressure
    mass_flow_kg_h: float | None  # of a one-pipe riser


def water(temp: Given = None) -> WaterProperties:
    """Density and viscosity of liquid water, from 1 to 150 °C.

    >>> round(water(60).density_kg_m3, 1)
    983.2
    """
    temperature = water_temperature(temp)
    density, viscosity = formulas.liquid_water(temperature)
    return WaterProperties(density, viscosity * 1e6, viscosity * density * 1e3, temperature)


def reynolds(
    *, bore: Given, velocity: Given = None, flow: Given = None, temp: Given = None
) -> Reynolds:
    """Reynolds number v·d/ν of water in a bore, at a velocity or a flow.

    >>> reynolds(bore=20, velocity=0.05, temp=20).regime
    'laminar'
    """
    temperature = water_temperature(temp)
    density, viscosity = formulas.liquid_water(temperature)
    speed = given_velocity(velocity, flow, bore, density)
    number = speed * bore_metres(bore) / viscosity
    return Reynolds(number, REGIMES[count_up_to(TRANSITION, number)], speed, temperature)


def flow_for_load(*, load: Given, delta_t: Given, load_factor: Given = None) -> LoadFlow:
    """The flow that carries a heat load, G = 3.6·Q·β1·β2/(4.187·Δt).

    >>> round(flow_for_load(load="3489 W", delta_t=25).mass_flow_kg_h)
    120
    """
    watts = amount(load, "load", "power") * read_load_factor(load_factor)
    return LoadFlow(formulas.flow_for_load(watts, read_temperature_drop(delta_t, "delta-t")))


def natural_pressure(
    *,
    height: Given = None,
    emitters: Sequence[tuple[Given, Given]] = (),
    delta_t: Given = None,
    flow: Given = None,
    load_factor: Given = None,
    beta: Given = None,
) -> NaturalPressure:
    """The pressure that water makes by cooling above the heater.

    For a two-pipe system give the emitter's height and delta-t. For a one-pipe riser give each
    emitter's load and height, and the riser's delta-t or its flow.

    >>> round(natural_pressure(height=2.8, delta_t=25).counted_pa)
    176
    """
    slope = heating.DENSITY_PER_KELVIN if beta is None else positive(beta, "beta", "number")
    if (height is None) == (not emitters):
        raise InputError("Give either a height (two-pipe) or emitters (a one-pipe riser).")
    if not emitters:
        if delta_t is None or flow is not None or load_factor is not None:
            raise InputError("A height goes with delta-t, and with no flow or load factor.")
        drop = read_temperature_drop(delta_t, "delta-t")
        natural = heating.two_pipe_natural_pressure(signed(height, "height", "length"), drop, slope)
        return NaturalPressure(natural, _TWO_PIPE_SHARE * natural, None)
    if (delta_t is None) == (flow is None):
        raise InputError("Give either the riser's delta-t or its flow.")
    factor = read_load_factor(load_factor)
    placed = [
        (positive(load, "load", "power") * factor, signed(above, "height", "length"))
        for load, above in emitters
    ]
    if flow is None:
        watts = sum(load for load, _ in placed)
        mass_flow = formulas.flow_for_load(watts, read_temperature_drop(delta_t, "delta-t"))
    else:
        mass_flow, _ = both_flows(flow, water_density(None))
    if not mass_flow:
        raise InputError("flow: it must be above zero.")
    natural = heating.one_pipe_natural_pressure(placed, mass_flow, slope)
    return NaturalPressure(natural, natural, mass_flow)
