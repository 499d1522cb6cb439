"""Local losses, valves and the rest of a heating ring, in the units that the handbooks use."""

import math
from collections.abc import Iterable

from refdata.formulas.friction import GRAVITY, flow_area
from refdata.formulas.water import SPECIFIC_HEAT

BAR = 1e5  # Pa
# kg/(m³·K) by which water grows denser as it cools from 95 to 70 °C.
DENSITY_PER_KELVIN = 0.64


def mean_velocity(volume_flow: float, bore: float) -> float:
    """m/s of a flow in l/h through a bore in m.

    >>> round(mean_velocity(3600, 0.1), 4)
    0.1273
    """
    return float(volume_flow / 3.6e6 / flow_area(bore))


def local_loss(zeta: float, velocity: float, density: float) -> float:
    """Z = Σζ·ρ·v²/2 in Pa; v in m/s, ρ in kg/m³. Caleffi handbook, formula (22).

    >>> local_loss(2.0, 1.0, 1000.0)
    1000.0
    """
    return zeta * density * velocity**2 / 2


def equivalent_length(zeta: float, bore: float, factor: float) -> float:
    """The straight pipe that loses as much as a fitting, ζ·d/λ, in the unit of the bore.

    >>> equivalent_length(2.0, 0.02, 0.04)
    1.0
    """
    return zeta * bore / factor


def valve_loss(volume_flow: float, kv: float) -> float:
    """Δp = 10⁵·(V/Kv)² in Pa; V and Kv in m³/h.

    >>> valve_loss(1.0, 2.0)
    25000.0
    """
    return BAR * (volume_flow / kv) ** 2


def valve_kv(volume_flow: float, loss: float) -> float:
    """The Kv that loses Δp Pa at V m³/h. The guide's (2.7) takes Δp in MPa, though it says Pa.

    >>> valve_kv(1.0, 25_000)
    2.0
    """
    return volume_flow / math.sqrt(loss / BAR)


def valve_flow(kv: float, loss: float) -> float:
    """The m³/h that pass a valve at Δp Pa.

    >>> valve_flow(2.0, 25_000)
    1.0
    """
    return kv * math.sqrt(loss / BAR)


def orifice_bore(mass_flow: float, loss: float) -> float:
    """d = 3.54·(G²/Δp)^0.25 in mm; G in kg/h, Δp in Pa.

    >>> orifice_bore(100.0, 10_000)
    3.54
    """
    return 3.54 * math.sqrt(mass_flow / math.sqrt(loss))


def one_pipe_natural_pressure(
    emitters: Iterable[tuple[float, float]], mass_flow: float, beta: float = DENSITY_PER_KELVIN
) -> float:
    """3.6·β·g·Σ(Q·h)/(4.187·G) in Pa, for emitters of Q W at h m above the heater; G in kg/h.

    >>> round(one_pipe_natural_pressure([(1163, 8), (930, 5), (1396, 2)], 120))
    753
    """
    moment = sum(load * height for load, height in emitters)
    return 3.6 * beta * GRAVITY * moment / (SPECIFIC_HEAT * mass_flow)


def two_pipe_natural_pressure(
    height: float, drop: float, beta: float = DENSITY_PER_KELVIN
) -> float:
    """β·g·h·Δt in Pa, for an emitter h m above the heater that cools the water by Δt K.

    >>> round(0.4 * two_pipe_natural_pressure(2.8, 25))
    176
    """
    return beta * GRAVITY * height * drop


def characteristic(dynamic: float, friction_per_bore: float, length: float, zeta: float) -> float:
    """S = A·(λ/d·l + Σζ), in the unit of A, for Δp = S·G²; λ/d in 1/m, l in m.

    >>> characteristic(2.0, 3.0, 4.0, 5.0)
    34.0
    """
    return dynamic * (friction_per_bore * length + zeta)


def parallel_characteristic(characteristics: Iterable[float]) -> float:
    """The S of parallel branches, whose 1/√S add.

    >>> parallel_characteristic([4.0, 4.0])
    1.0
    """
    return 1 / sum(1 / math.sqrt(each) for each in characteristics) ** 2


def rebalancing_factor(head: float, new_head: float) -> float:
    """New flow over old, (new head / old head)^0.525. Caleffi handbook, formulas (30) and (31).

    >>> round(rebalancing_factor(700, 980), 3)
    1.193
    """
    return math.pow(new_head / head, 0.525)
