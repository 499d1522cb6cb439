"""Fittings, valves and orifices."""

from typing import NamedTuple

from refdata.calc.stream import bore_metres, both_flows, given_velocity, water_density
from refdata.design.inputs import amount, positive, read_kv, signed
from refdata.design.limits import orifice_warnings
from refdata.errors import InputError
from refdata.formulas import heating
from refdata.formulas.friction import darcy_loss
from refdata.friction.api import Given, lookup
from refdata.results import Basis, SourceCell

# Kv at 0.01 bar, in l/h, over Kv in m³/h.
_KV001_PER_KV = 100


class LocalLoss(NamedTuple):
    local_pa: float
    dynamic_pressure_pa: float
    velocity_m_s: float
    density_kg_m3: float


class EquivalentLength(NamedTuple):
    length_m: float
    bore_mm: float
    friction_factor: float
    basis: Basis = "computed"
    cells: tuple[SourceCell, ...] = ()
    warnings: tuple[str, ...] = ()


class Valve(NamedTuple):
    kv_m3_h: float
    kv001_l_h: float
    loss_pa: float
    volume_flow_l_h: float
    mass_flow_kg_h: float
    density_kg_m3: float


class Orifice(NamedTuple):
    orifice_mm: float
    mass_flow_kg_h: float
    warnings: tuple[str, ...]


class Rebalanced(NamedTuple):
    factor: float
    volume_flow_l_h: float
    mass_flow_kg_h: float
    density_kg_m3: float


def local_loss(
    zeta: Given,
    *,
    velocity: Given = None,
    flow: Given = None,
    bore: Given = None,
    temp: Given = None,
    density: Given = None,
) -> LocalLoss:
    """Z = Σζ·ρ·v²/2, at a velocity, or at a flow through a bore.

    >>> local_loss(2, velocity=1, density=1000).local_pa
    1000.0
    """
    rho = water_density(temp, density)
    speed = given_velocity(velocity, flow, bore, rho)
    dynamic = heating.local_loss(1, speed, rho)
    return LocalLoss(signed(zeta, "zeta", "number") * dynamic, dynamic, speed, rho)


def equivalent_length(
    zeta: Given,
    *,
    series: str | None = None,
    size: str | float | None = None,
    flow: Given = None,
    temp: Given = None,
    bore: Given = None,
    friction_factor: Given = None,
) -> EquivalentLength:
    """The straight pipe that loses as much as fittings do, ζ·d/λ.

    λ comes from the table of a series, at a size and a flow; or give it, and the bore.

    >>> equivalent_length(2, bore=20, friction_factor=0.04).length_m
    1.0
    """
    total = signed(zeta, "zeta", "number")
    if (series, size, flow, temp) == (None,) * 4 and None not in (bore, friction_factor):
        metres, factor = bore_metres(bore), positive(friction_factor, "friction-factor", "number")
        length = heating.equivalent_length(total, metres, factor)
        return EquivalentLength(length, metres * 1000, factor)
    if series is None or size is None or flow is None or (bore, friction_factor) != (None, None):
        raise InputError(
            "Give either a series, a size and a flow, or a bore and a friction factor."
        )
    at = lookup(series, size, flow=flow, temp=temp)
    if not at.loss_pa_m:
        raise InputError("flow: still water has no friction factor.")
    metres, rho = at.bore_mm / 1000, 1000 * at.mass_flow_kg_h / at.volume_flow_l_h
    speed = heating.mean_velocity(at.volume_flow_l_h, metres)
    factor = at.loss_pa_m / darcy_loss(1, speed, metres, rho)
    length = heating.equivalent_length(total, metres, factor)
    return EquivalentLength(length, at.bore_mm, factor, at.basis, at.cells, at.warnings)


def valve(
    *,
    flow: Given = None,
    loss: Given = None,
    kv: Given = None,
    kv001: Given = None,
    temp: Given = None,
    density: Given = None,
) -> Valve:
    """A valve's flow, loss or Kv from the other two, by Δp = 10⁵·(V/Kv)².

    Kv is in m³/h at 1 bar; or give kv001, in l/h at 0.01 bar.

    >>> round(valve(flow="0.0598 m3/h", loss="4395 Pa").kv_m3_h, 2)
    0.29
    """
    if kv001 is not None:
        if kv is not None:
            raise InputError("Give kv or kv001, not both.")
        kv = positive(kv001, "kv001", "volume_flow", "l/h") / _KV001_PER_KV
    if sum(given is not None for given in (flow, loss, kv)) != 2:
        raise InputError("Give two of flow, loss and kv.")
    rho = water_density(temp, density)
    if flow is None:
        rating, drop = read_kv(kv), amount(loss, "loss", "pressure")
        volume = heating.valve_flow(rating, drop)
    elif loss is None:
        rating, volume = read_kv(kv), both_flows(flow, rho)[1] / 1000
        drop = heating.valve_loss(volume, rating)
    else:
        drop, volume = positive(loss, "loss", "pressure"), both_flows(flow, rho)[1] / 1000
        rating = heating.valve_kv(volume, drop)
    return Valve(rating, rating * _KV001_PER_KV, drop, volume * 1000, volume * rho, rho)


def orifice(*, flow: Given, loss: Given, temp: Given = None, density: Given = None) -> Orifice:
    """The bore of the orifice that takes up a pressure, 3.54·(G²/Δp)^0.25 mm.

    >>> orifice(flow="100 kg/h", loss="10 kPa").orifice_mm
    3.54
    """
    mass_flow, _ = both_flows(flow, water_density(temp, density))
    bore = heating.orifice_bore(mass_flow, positive(loss, "loss", "pressure"))
    return Orifice(bore, mass_flow, orifice_warnings(bore))


def rebalance(
    *, flow: Given, head: Given, new_head: Given, temp: Given = None, density: Given = None
) -> Rebalanced:
    """A circuit's flow under another head, flow·(new head / head)^0.525.

    >>> round(rebalance(flow="360 l/h", head="700 mm", new_head="980 mm").factor, 3)
    1.193
    """
    rho = water_density(temp, density)
    mass_flow, volume_flow = both_flows(flow, rho)
    factor = heating.rebalancing_factor(
        positive(head, "head", "pressure"), amount(new_head, "new-head", "pressure")
    )
    return Rebalanced(factor, volume_flow * factor, mass_flow * factor, rho)
