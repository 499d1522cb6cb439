"""Properties of liquid water."""

from typing import NamedTuple

from refdata.errors import OutOfRangeError
from refdata.numeric import Values
from refdata.units.numbers import format_number, format_range

LIQUID_RANGE_C = (1.0, 150.0)
# kJ/(kg·K), the figure that the heating handbooks use at every temperature.
SPECIFIC_HEAT = 4.187


class Water(NamedTuple):
    density: float  # kg/m³
    viscosity: float  # kinematic, m²/s


def liquid_water(temperature_c: float) -> Water:
    """Water from 1 to 150 °C, under enough pressure to stay liquid.

    Density by Kell's equation (1975); viscosity by the four-term correlation of Pátek and
    others (2009). Both are tested against IAPWS over the whole range.

    >>> round(liquid_water(60).density, 1)
    983.2
    """
    low, high = LIQUID_RANGE_C
    if not low <= temperature_c <= high:
        raise OutOfRangeError(
            f"Temperature {format_number(temperature_c, 6)} °C is outside the range of our "
            f"liquid water, {format_range(low, high)} °C."
        )
    t = temperature_c
    density = (
        999.83952
        + 16.945176 * t
        - 7.9870401e-3 * t**2
        - 46.170461e-6 * t**3
        + 105.56302e-9 * t**4
        - 280.54253e-12 * t**5
    ) / (1 + 16.87985e-3 * t)
    reduced = (t + 273.15) / 300
    dynamic = 1e-6 * (
        280.68 * reduced**-1.9
        + 511.45 * reduced**-7.7
        + 61.131 * reduced**-19.6
        + 0.45903 * reduced**-40
    )
    return Water(density, dynamic / density)


def caleffi_water(temperature_c: float) -> Water:
    """The cubics behind Caleffi's tables (handbook 2.2 and 2.3), for reproducing those tables.

    The viscosity is 7 % high at 80 °C and useless above 90 °C: use `liquid_water` for the rest.

    >>> round(caleffi_water(10).viscosity * 1e6, 3)
    1.304
    """
    t = temperature_c
    return Water(
        1000.18576 + 0.007136 * t - 0.005718 * t**2 + 0.00001468 * t**3,
        (1.67952 - 0.042328 * t + 0.000499 * t**2 - 0.00000214 * t**3) * 1e-6,
    )


def flow_for_load(load_w: Values, drop_k: Values) -> Values:
    """Mass flow in kg/h that carries a heat load, G = 3.6·Q / (4.187·Δt).

    >>> round(flow_for_load(3489, 25))
    120
    """
    return 3.6 * load_w / (SPECIFIC_HEAT * drop_k)
