"""The friction formulas that a lookup can use by name, each with its range declared once."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from refdata import catalogue
from refdata.errors import unknown_name
from refdata.formulas import caleffi, friction
from refdata.friction.conduit import Conduit
from refdata.numeric import Values, where
from refdata.units.numbers import format_number

LossFormula = Callable[[Conduit, Values], Values]  # Pa/m of a flow in kg/h

# Hazen and Williams' C for each roughness class: the usual design values.
HAZEN_WILLIAMS_C = {"low": 150, "medium": 130, "high": 120}

_HELD_SLOPE = 0.05

_MEASURES: dict[str, tuple[Callable[[Conduit, float], float], str]] = {
    "Re": (Conduit.reynolds, ""),
    "velocity": (Conduit.velocity, " m/s"),
    "bore": (lambda conduit, _: conduit.bore_mm, " mm"),
    "temperature": (lambda conduit, _: conduit.temperature_c, " °C"),
    "k/d": (lambda conduit, _: conduit.relative_roughness, ""),
}


class Limit(NamedTuple):
    measure: str
    low: float = 0.0
    high: float = math.inf
    above: str = ""  # what happens past the upper end

    def describe(self) -> str:
        low, high = format_number(self.low), format_number(self.high)
        span = (
            f"from {low}" if self.high == math.inf
            else f"up to {high}" if not self.low
            else low if self.low == self.high
            else f"{low} to {high}"
        )  # fmt: skip
        return f"{self.measure} {span}{_MEASURES[self.measure][1]}"


class Method(NamedTuple):
    name: str
    title: str
    loss: LossFormula
    limits: tuple[Limit, ...]
    roughness_classes: tuple[str, ...] = ()  # the walls that it was made for; empty for any
    takes_roughness: bool = False

    def warnings(self, conduit: Conduit, flow: float) -> list[str]:
        warnings = []
        for limit in self.limits:
            value = _MEASURES[limit.measure][0](conduit, flow)
            too_high = value > limit.high * (1 + 1e-9)
            if too_high or value < limit.low * (1 - 1e-9):
                consequence = f" {limit.above}" if too_high and limit.above else ""
                warnings.append(
                    f"Outside the range of {self.name}: {limit.describe()}.{consequence}"
                )
        if self.roughness_classes and conduit.roughness_class not in self.roughness_classes:
            warnings.append(
                f"{self.name} is for pipes of {' or '.join(self.roughness_classes)} roughness, "
                f"and this pipe's is {conduit.roughness_class}."
            )
        return warnings

    def limit_flows(self, conduit: Conduit) -> list[float]:
        """The flows at which `warnings` changes."""
        to_flow = {"Re": conduit.flow_at_reynolds, "velocity": conduit.flow_at_velocity}
        return [
            to_flow[limit.measure](end)
            for limit in self.limits
            for end in (limit.low * (1 - 1e-9), limit.high * (1 + 1e-9))
            if limit.measure in to_flow and 0 < end < math.inf
        ]


def _darcy(factor: Callable[[Conduit, Values, Values], Values]) -> LossFormula:
    """The loss by Darcy, from a friction factor of (conduit, Reynolds number, velocity)."""

    def loss(conduit: Conduit, flow: Values) -> Values:
        velocity = conduit.velocity(flow)
        darcy_factor = factor(conduit, conduit.reynolds(flow), velocity)
        return friction.darcy_loss(darcy_factor, velocity, conduit.bore_m, conduit.water.density)

    return loss


def _of_roughness(factor: Callable[[Values, Values], Values]) -> LossFormula:
    return _darcy(lambda conduit, reynolds, _: factor(reynolds, conduit.relative_roughness))


def _working_form(form: caleffi.WorkingForm) -> LossFormula:
    return lambda conduit, flow: (
        friction.GRAVITY * form.loss(conduit.volume_flow(flow), conduit.bore_mm, conduit.water)
    )


def _switched(slow: LossFormula, velocity: float, fast: LossFormula) -> LossFormula:
    """One formula below a velocity and another from it on. Where the second starts lower, the
    loss all but holds until it has caught up, so that it never falls."""

    def loss(conduit: Conduit, flow: Values) -> Values:
        switch = conduit.flow_at_velocity(velocity)
        held = slow(conduit, switch) * (flow / switch) ** _HELD_SLOPE
        beyond = fast(conduit, flow)
        return where(flow < switch, slow(conduit, flow), where(beyond > held, beyond, held))

    return loss


_GOST = _switched(
    _of_roughness(friction.gost_colebrook),
    friction.GOST_ROUGH_FROM_M_S,
    _of_roughness(lambda _, relative_roughness: friction.fully_rough(relative_roughness or 1e-9)),
)


def _hazen_williams(conduit: Conduit, _: Values, velocity: Values) -> Values:
    coefficient = HAZEN_WILLIAMS_C[conduit.roughness_class]
    return friction.hazen_williams(velocity, conduit.bore_m, coefficient)


def _gost_power_law(conduit: Conduit, flow: Values) -> Values:
    return friction.gost_power_law(conduit.velocity(flow), conduit.bore_mm)


_TURBULENT = Limit("Re", 4000)
_MOODY_ROUGHNESS = Limit("k/d", high=0.05)
_LAMINAR = Limit("Re", high=caleffi.TURBULENT_FROM)
_CALEFFI_TURBULENT = Limit("Re", caleffi.TURBULENT_FROM)
_BLASIUS = Limit(
    "Re",
    caleffi.TURBULENT_FROM,
    100_000,
    "Above that Blasius runs low, by 14 % at a million: compare the Colebrook method "
    "(--method colebrook).",
)
_SNIP = (_TURBULENT, Limit("temperature", 10, 10))

_FORMULAS = (
    Method("colebrook", "Colebrook", _of_roughness(friction.colebrook),
           (_TURBULENT, _MOODY_ROUGHNESS), takes_roughness=True),
    Method("altshul", "Altshul", _of_roughness(friction.altshul),
           (_TURBULENT, _MOODY_ROUGHNESS), takes_roughness=True),
    Method("swamee-jain", "Swamee and Jain", _of_roughness(friction.swamee_jain),
           (Limit("Re", 5000, 1e8), _MOODY_ROUGHNESS), takes_roughness=True),
    Method("blasius", "Blasius", _darcy(lambda _, reynolds, __: friction.blasius(reynolds)),
           (_BLASIUS,), ("low",)),
    Method("laminar", "64/Re", _darcy(lambda _, reynolds, __: friction.laminar(reynolds)),
           (_LAMINAR,)),
    Method("medium-roughness", "Caleffi (9), clean steel",
           _darcy(lambda pipe, reynolds, _: friction.medium_roughness(reynolds, pipe.bore_m)),
           (_CALEFFI_TURBULENT,), ("medium",)),
    Method("caleffi-laminar", "Caleffi (13), laminar flow", _working_form(caleffi.LAMINAR),
           (_LAMINAR,)),
    Method("caleffi-smooth", "Caleffi (17), copper, stainless steel and plastics",
           _working_form(caleffi.SMOOTH), (_BLASIUS,), ("low",)),
    Method("caleffi-steel", "Caleffi (21), steel", _working_form(caleffi.STEEL),
           (_CALEFFI_TURBULENT,), ("medium",)),
    Method("gost", "The model behind the GOST tables", _GOST,
           (_MOODY_ROUGHNESS,), ("high",), takes_roughness=True),
    Method("gost-power", "Power law for GOST 3262", _gost_power_law,
           (Limit("velocity", 0.1, 1.25), Limit("bore", 12.6, 54)), ("high",)),
    Method("hazen-williams", "Hazen and Williams", _darcy(_hazen_williams),
           (_TURBULENT, Limit("velocity", high=3), Limit("temperature", 4, 25))),
)  # fmt: skip


def _snip(rows: list[dict[str, Any]]) -> Method:
    """One kind of pipe, whose coefficients may change at a velocity."""

    def formula(row: dict[str, Any]) -> LossFormula:
        coefficients = [row[f"snip_{name}"] for name in ("m", "a0", "a1", "c")]
        return _darcy(lambda pipe, _, speed: friction.snip(speed, pipe.bore_m, *coefficients))

    first, *faster = sorted(rows, key=lambda row: row["velocity_from_m_s"])
    loss = formula(first)
    for row in faster:
        loss = _switched(loss, row["velocity_from_m_s"], formula(row))
    return Method(f"snip-{first['pipe_kind']}", f"SNiP (2): {first['name']}", loss, _SNIP)


def _snip_power_law(row: dict[str, Any]) -> Method:
    coefficients = [row[f"snip_{name}"] for name in ("k", "p", "n")]
    loss = _darcy(lambda pipe, _, speed: friction.snip_power_law(speed, pipe.bore_m, *coefficients))
    return Method(f"snip-power-{row['pipe_kind']}", f"SNiP (3): {row['name']}", loss, _SNIP)


@cache
def all_methods() -> dict[str, Method]:
    kinds: dict[int, list[dict[str, Any]]] = {}
    for row in catalogue.rows("snip_friction"):
        kinds.setdefault(row["pipe_kind"], []).append(row)
    snip = [*map(_snip, kinds.values()), *map(_snip_power_law, catalogue.rows("snip_power_law"))]
    return {method.name: method for method in (*_FORMULAS, *snip)}


def plain_method(name: str | None) -> Method | None:
    """A method that needs no coefficients from our tables, and so serves while they are built."""
    return next((method for method in _FORMULAS if method.name == name), None)


def find_method(name: str) -> Method:
    key = name.strip().lower().replace("_", "-")
    if method := plain_method(key) or all_methods().get(key):
        return method
    raise unknown_name("method", name, all_methods())
