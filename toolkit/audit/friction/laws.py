"""The friction formulas that a table may have been computed with."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from refdata import catalogue
from refdata.formulas import caleffi, friction
from refdata.formulas.water import Water, caleffi_water, liquid_water
from toolkit.audit.friction.robust import Array

# λ from the velocity, the bore, Reynolds' number and the formula's own parameters.
Factor = Callable[[Array, Array, Array, Array], Array]


@dataclass(frozen=True)
class Parameter:
    name: str
    start: float
    low: float
    high: float


@dataclass(frozen=True)
class Law:
    name: str
    title: str
    turbulent: Factor
    parameters: tuple[Parameter, ...] = ()
    laminar: Factor = lambda v, d, re, p: friction.laminar(re)
    rough: Factor | None = None  # takes over from `turbulent` at `GOST_ROUGH_FROM_M_S`
    water: Callable[[float], Water] = liquid_water
    hottest_c: float = 150.0
    # Its level is a matter of experience, so another level with its shape may be as right.
    is_empirical: bool = False
    aliases: tuple[str, ...] = ()  # methods that compute the same
    rarity: float = 0.0  # minus the logarithm of how common it is; it settles ties

    @property
    def has_roughness(self) -> bool:
        return self.parameters[:1] == (ROUGHNESS,)


ROUGHNESS = Parameter("roughness", math.log(5e-5), math.log(1e-7), math.log(3e-3))
_HAZEN_WILLIAMS_C = Parameter("C", math.log(130), math.log(78), math.log(162))


def _of_roughness(formula: Callable[[Array, Array], Array]) -> Factor:
    return lambda v, d, re, p: formula(re, np.minimum(np.exp(p[0]) / d, 0.2))


def _caleffi(name: str, title: str, form: caleffi.WorkingForm) -> Law:
    def factor(v: Array, d: Array, re: Array, p: Array) -> Array:
        flow = v * friction.flow_area(d) * 3.6e6
        loss = form.loss(flow, d * 1000, Water(1.0, v * d / re)) * friction.GRAVITY
        darcy: Array = loss / friction.darcy_loss(1.0, v, d, 1.0)
        return darcy

    return Law(name, title, factor, water=caleffi_water, hottest_c=90, rarity=1)


COLEBROOK = Law("colebrook", "Colebrook", _of_roughness(friction.colebrook), (ROUGHNESS,))
POWER_LAW = Law(
    "power-law",
    "A power law",
    lambda v, d, re, p: np.exp(p[0]) * v ** p[1] * (d / 0.05) ** p[2],
    (
        Parameter("level", math.log(0.025), -12, 5),
        Parameter("velocity power", -0.15, -0.45, 0.1),
        Parameter("bore power", -0.25, -0.6, 0.05),
    ),
    aliases=("gost-power",),
    rarity=6,
)


@cache
def laws() -> tuple[Law, ...]:
    return (
        COLEBROOK,
        Law("altshul", "Altshul", _of_roughness(friction.altshul), (ROUGHNESS,), rarity=1),
        Law(
            "swamee-jain",
            "Swamee-Jain",
            _of_roughness(friction.swamee_jain),
            (ROUGHNESS,),
            rarity=1,
        ),
        Law(
            "gost",
            "The GOST tables' model (Colebrook, fully rough above 1.2 m/s)",
            COLEBROOK.turbulent,
            (ROUGHNESS,),
            laminar=_of_roughness(friction.gost_laminar),
            rough=_of_roughness(lambda re, relative: friction.fully_rough(relative)),
            rarity=15,
        ),
        Law("blasius", "Blasius", lambda v, d, re, p: friction.blasius(re)),
        replace(
            _caleffi("caleffi-steel", "Caleffi's formula for steel", caleffi.STEEL),
            is_empirical=True,
        ),
        _caleffi("caleffi-smooth", "Caleffi's formula for smooth pipe", caleffi.SMOOTH),
        Law(
            "hazen-williams",
            "Hazen-Williams",
            lambda v, d, re, p: friction.hazen_williams(v, d, np.exp(p[0])),
            (_HAZEN_WILLIAMS_C,),
            is_empirical=True,
        ),
        *_snip_laws(),
        POWER_LAW,
    )


def _snip_laws() -> Iterator[Law]:
    """Kinds of pipe that share their coefficients are one law, named for the first."""
    for table, prefix, formula, symbols in (
        ("snip_friction", "snip", friction.snip, ("m", "a0", "a1", "c")),
        ("snip_power_law", "snip-power", friction.snip_power_law, ("k", "p", "n")),
    ):
        by_kind: dict[int, list[tuple[float, ...]]] = defaultdict(list)
        for row in catalogue.rows(table):
            coefficients = (row[f"snip_{symbol}"] for symbol in symbols)
            by_kind[row["pipe_kind"]].append((row.get("velocity_from_m_s") or 0, *coefficients))
        alike: dict[tuple[tuple[float, ...], ...], list[int]] = defaultdict(list)
        for kind, ranges in by_kind.items():
            alike[tuple(sorted(ranges))].append(kind)
        for shared, kinds in alike.items():
            name, *aliases = (f"{prefix}-{kind}" for kind in kinds)
            form = "formula (2)" if prefix == "snip" else "formula (3)"
            title = f"SNiP {form} for pipes of kind {' or '.join(map(str, kinds))}"
            factor = _by_velocity(formula, shared)
            yield Law(name, title, factor, is_empirical=True, aliases=tuple(aliases), rarity=3)


def _by_velocity(formula: Callable[..., Array], ranges: tuple[tuple[float, ...], ...]) -> Factor:
    """Each range is the velocity that it starts at, and then its coefficients."""

    def factor(v: Array, d: Array, re: Array, p: Array) -> Array:
        darcy = formula(v, d, *ranges[0][1:])
        for start, *coefficients in ranges[1:]:
            darcy = np.where(v >= start, formula(v, d, *coefficients), darcy)
        return darcy

    return factor


def water_table(law: Law) -> tuple[Array, Array, Array]:
    """Logarithms of viscosity, rising, with the temperature and density of each."""
    return _water_table(law.water, law.hottest_c)


@cache
def _water_table(water: Callable[[float], Water], hottest_c: float) -> tuple[Array, Array, Array]:
    temperatures = np.arange(hottest_c, 0, -1)
    density, viscosity = np.array([water(float(t)) for t in temperatures]).T
    return np.log(viscosity), temperatures, density
