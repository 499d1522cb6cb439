"""Sound friction tables of many formulas, units, roundings and shapes, made without our code."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import cache

import fluids
from iapws import IAPWS97
from scipy.optimize import brentq

from loaders.cells import Cell, Record, Table
from loaders.manifest import Conditions, Manifest, PipeSpec
from refdata.units.unit import read_unit

G = 9.80665


def _by_zones(re: float, relative: float) -> float:
    """Blasius, Altshul and Shifrinson in turn, as Russian textbooks teach; it steps twice."""
    if re * relative < 10:
        return 0.3164 / re**0.25
    return 0.11 * (relative + 68 / re * (re * relative < 500)) ** 0.25


def _hazen_williams_slope(velocity: float, bore: float) -> float:
    return (velocity / (0.849 * 140 * (bore / 4) ** 0.63)) ** (1 / 0.54)


# Darcy's factor from velocity, bore, Reynolds' number and roughness, all in SI.
Formula = Callable[[float, float, float, float], float]
FORMULAS: dict[str, Formula] = {
    "colebrook": lambda v, d, re, k: fluids.friction.Clamond(re, k / d),
    "swamee-jain": lambda v, d, re, k: fluids.Swamee_Jain_1976(re, k / d),
    "altshul": lambda v, d, re, k: fluids.Alshul_1952(re, k / d),
    "blasius": lambda v, d, re, k: fluids.Blasius(re),
    "hazen-williams": lambda v, d, re, k: 2 * G * d / v**2 * _hazen_williams_slope(v, d),
    "snip-3": lambda v, d, re, k: (0.021 if v >= 1.2 else 0.0179 * (1 + 0.867 / v) ** 0.3) / d**0.3,
    "power-law": lambda v, d, re, k: 5e4 * v**1.9 / (1000 * d) ** 1.32 * 2 * d / (983 * v**2),
    # The audit has none of the following among its candidates.
    "haaland": lambda v, d, re, k: fluids.Haaland(re, k / d),
    "churchill": lambda v, d, re, k: fluids.Churchill_1977(re, k / d),
    "zones": lambda v, d, re, k: _by_zones(re, k / d),
    "moody": lambda v, d, re, k: fluids.Moody(re, k / d),
    "manning": lambda v, d, re, k: 124.5 * 0.011**2 / d ** (1 / 3),
    "konakov": lambda v, d, re, k: (1.8 * math.log10(re) - 1.5) ** -2,
    "round": lambda v, d, re, k: fluids.Round_1980(re, k / d),
}  # fmt: skip
_WITHOUT_LAMINAR = ("hazen-williams", "snip-3", "power-law", "churchill", "manning")

UNITS = (
    ("l/s", "Pa/m", "m/s"),
    ("kg/h", "Pa/m", "m/s"),
    ("m3/h", "mmH2O/m", "m/s"),
    ("gpm", "ft/100ft", "ft/s"),
    ("gpm", "psi/100ft", "ft/s"),
    ("kg/s", "kPa/m", "m/s"),
    ("l/min", "mbar/m", "m/s"),
)
# Size, bore and outer diameter in mm.
SERIES = (
    [(15, 15.8, 21.3), (20, 20.9, 26.7), (25, 26.6, 33.4), (32, 35.1, 42.2), (40, 40.9, 48.3),
     (50, 52.5, 60.3), (65, 62.7, 73), (80, 77.9, 88.9), (100, 102.3, 114.3), (150, 154.1, 168.3)],
    [(12, 10, 12), (15, 13, 15), (18, 16, 18), (22, 20, 22), (28, 25, 28), (35, 32, 35),
     (42, 39, 42), (54, 50, 54)],
    [(32, 26.2, 32), (40, 32.6, 40), (50, 40.8, 50), (63, 51.4, 63), (75, 61.4, 75),
     (90, 73.6, 90), (110, 90, 110), (160, 130.8, 160), (225, 184, 225)],
)  # fmt: skip
_LADDERS = (
    (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9),
    (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    (1, 2, 3, 4, 5, 6, 7, 8, 9),
)


@dataclass(frozen=True)
class Recipe:
    formula: str = "colebrook"
    axis: str = "flow"  # or "loss" or "velocity": what the rows are round values of
    is_wide: bool = True  # a row's heading is one cell; in long form each point repeats it
    units: tuple[str, str, str] = UNITS[0]
    rounding: str = "3 digits"  # or "4 digits", "decimals", "truncated" or "spreadsheet"
    pipes: tuple[tuple[float, float, float], ...] = tuple(SERIES[0][:6])
    ladder: tuple[float, ...] = _LADDERS[0]
    temperature_c: float = 20
    roughness_mm: float = 0.046
    transition: tuple[float, float] = (2300, 2300)  # a straight line joins the two formulas
    slowest: float = 0.1  # m/s
    is_falling: bool = False
    has_velocity: bool = True
    has_head: bool = False
    states_bores: bool = True
    states_water: bool = False


def random_recipe(draw: random.Random) -> Recipe:
    series = draw.choice(SERIES)
    count = draw.choice([1, 3, 5, 6, 8, 8])
    first = draw.randrange(len(series) - count + 1)
    axis = draw.choice(["flow", "loss", "velocity"])
    has_velocity = axis == "velocity" or draw.random() < 0.65
    return Recipe(
        formula=draw.choice(list(FORMULAS)),
        axis=axis,
        is_wide=count > 1 and draw.random() < 0.6,
        units=draw.choice(UNITS),
        rounding=draw.choice(["3 digits", "4 digits", "decimals", "truncated", "spreadsheet"]),
        pipes=tuple(series[first : first + count]),
        ladder=draw.choice(_LADDERS[: 1 if count == 1 else 3]),
        temperature_c=draw.choice([10, 15, 20, 50, 60, 80]),
        roughness_mm=draw.choice([0.0015, 0.007, 0.046, 0.1, 0.2, 0.5]),
        transition=draw.choice([(2300, 2300), (2000, 2000), (2000, 4000)]),
        slowest=draw.choice([0.04, 0.15, 0.3]),
        is_falling=draw.random() < 0.3,
        has_velocity=has_velocity,
        has_head=has_velocity and count == 1,
        states_bores=draw.random() < 0.5,
        states_water=draw.random() < 0.3,
    )


@cache
def water(temperature_c: float) -> tuple[float, float]:
    """Density and kinematic viscosity."""
    state = IAPWS97(T=temperature_c + 273.15, P=0.5)
    return state.rho, state.nu


def loss_pa_m(recipe: Recipe, bore: float, velocity: float) -> float:
    density, viscosity = water(recipe.temperature_c)
    reynolds, (start, end) = velocity * bore / viscosity, recipe.transition

    def turbulent(at: float) -> float:
        return FORMULAS[recipe.formula](at * viscosity / bore, bore, at, recipe.roughness_mm / 1000)

    if reynolds >= end or recipe.formula in _WITHOUT_LAMINAR:
        factor = turbulent(reynolds)
    elif reynolds <= start:
        factor = 64 / reynolds
    else:
        factor = 64 / start + (turbulent(end) - 64 / start) * (reynolds - start) / (end - start)
    return factor * density * velocity**2 / (2 * bore)


def generate(recipe: Recipe, factors: dict[tuple[str, str | None], float] | None = None) -> Table:
    """`factors` spoil whole columns: by quantity and size, where None is every size."""
    units = {
        "flow": read_unit(recipe.units[0], "mass_flow", "volume_flow"),
        "loss": read_unit(recipe.units[1], "loss"),
        "velocity": read_unit(recipe.units[2], "velocity"),
        "velocity_head": read_unit(recipe.units[2].partition("/")[0], "length"),
    }
    shown = ["flow", "loss", "velocity", "velocity_head"][
        : 2 + recipe.has_velocity + recipe.has_head
    ]
    shown.remove(recipe.axis)
    grid: list[list[Cell | str]] = []
    records = []

    def cell(name: str, text: str, position: int, size: str | None) -> Cell:
        quantity = units[name].dimension if name == "flow" else name
        step, place = 10.0 ** -len(text.partition(".")[2]), (len(grid) + 1, position)
        return Cell(text, float(text), step, quantity, units[name], *place, "", size, size is None)

    rungs = [round(rung * 10.0**power, 9) for power in range(-4, 8) for rung in recipe.ladder]
    rungs = rungs[::-1] if recipe.is_falling else rungs
    per_row = [(rung, recipe.pipes) for rung in rungs]
    for rung, pipes in (
        per_row if recipe.is_wide else [(r, (p,)) for p in recipe.pipes for r in rungs]
    ):
        text = f"{Decimal(str(rung)).normalize():f}"
        row: list[Cell | str] = [
            cell(recipe.axis, text, 1, None if recipe.is_wide else str(pipes[0][0]))
        ]
        for size, bore, _ in pipes:
            point = _point(
                recipe, bore / 1000, units[recipe.axis].to_standard(rung), units["flow"].dimension
            )
            if point is None:
                row += [""] * len(shown)
                continue
            for name in shown:
                factor = (factors or {}).get((name, str(size))) or (factors or {}).get(
                    (name, None), 1
                )
                value = units[name].from_standard(point[name]) * factor
                row.append(cell(name, _printed(value, name, recipe), len(row) + 1, str(size)))
            cells = tuple(item for item in (row[0], *row[-len(shown) :]) if isinstance(item, Cell))
            records.append(Record("friction", {"series": "", "size": str(size)}, cells))
        if any(row[1:]):
            grid.append(row)
    conditions = Conditions(temperature_c=recipe.temperature_c if recipe.states_water else None)
    specs = [
        PipeSpec("", str(size), *((bore, outer) if recipe.states_bores else ()))
        for size, bore, outer in recipe.pipes
    ]
    return Table(Manifest(id="generated", conditions=conditions), records, grid, 0, specs)


def _point(recipe: Recipe, bore: float, given: float, flow_kind: str) -> dict[str, float] | None:
    """In kg/h or l/h, Pa/m, m/s and m; None outside the table's range of velocities."""
    per_cubic_metre = water(recipe.temperature_c)[0] if flow_kind == "mass_flow" else 1000
    flow_per_velocity = math.pi / 4 * bore**2 * 3600 * per_cubic_metre
    slowest, fastest = recipe.slowest, 3.5
    if recipe.axis == "loss":
        if not loss_pa_m(recipe, bore, slowest) < given < loss_pa_m(recipe, bore, fastest):
            return None
        velocity = brentq(lambda v: loss_pa_m(recipe, bore, v) - given, slowest, fastest)
    else:
        velocity = given / (flow_per_velocity if recipe.axis == "flow" else 1)
    if not slowest <= velocity <= fastest:
        return None
    return {
        "flow": velocity * flow_per_velocity,
        "loss": loss_pa_m(recipe, bore, velocity),
        "velocity": velocity,
        "velocity_head": velocity**2 / (2 * G),
    }


def _printed(value: float, name: str, recipe: Recipe) -> str:
    decade = math.floor(math.log10(value))
    if recipe.rounding in ("3 digits", "4 digits"):
        decimals = int(recipe.rounding[0]) - 1 - decade
    elif name == "velocity":
        decimals = 2
    else:
        decimals = max(0, 2 - decade) if name == "flow" else min(max(1, 2 - decade), 4)
    way = ROUND_DOWN if recipe.rounding == "truncated" else ROUND_HALF_UP
    rounded = Decimal(value).quantize(Decimal(1).scaleb(-decimals), way)
    return f"{rounded.normalize() if recipe.rounding == 'spreadsheet' else rounded:f}"
