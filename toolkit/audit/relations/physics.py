"""The tables that a formula gave: local losses, water, critical velocities, characteristics."""

from collections.abc import Callable, Iterator
from operator import mul

from loaders.cells import Cell, Record, Table
from refdata.formulas import caleffi
from refdata.formulas.friction import GRAVITY, flow_area, fully_rough
from refdata.formulas.water import LIQUID_RANGE_C, Water, caleffi_water, liquid_water
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding
from toolkit.audit.relations.relation import Relation, value_of

_WATERS = {"Caleffi's cubic": caleffi_water, "liquid water": liquid_water}
_WORTH_A_NOTE = 0.02
# What dynamic characteristics are worked out for, where the table does not say.
_HEATING_WATER_C = 80.0
_STEEL_ROUGHNESS_MM = 0.2


def cells_of(table: Table, kind: str, *quantities: str) -> Iterator[tuple[Cell, ...]]:
    """These cells of each record that has them all."""
    for record in table.records_of(kind):
        if cells := cells_in(record, *quantities):
            yield cells


def cells_in(record: Record, *quantities: str) -> tuple[Cell, ...]:
    cells = tuple(cell for quantity in quantities if (cell := record.find(quantity)))
    return cells if len(cells) == len(quantities) else ()


def local_loss_relations(table: Table) -> Iterator[Relation]:
    conditions = table.manifest.conditions
    if not table.records_of("local_loss") or not conditions.temperature_c:
        return
    water = liquid_water(conditions.temperature_c)
    water = water._replace(density=conditions.density_kg_m3 or water.density)

    def in_pascals(zeta: float, velocity: float) -> float:
        return float(caleffi.local_loss(zeta, velocity, water) * GRAVITY)

    for cell, *inputs in cells_of(table, "local_loss", "local_loss", "zeta", "velocity"):
        # The handbook's g is 9.81, which only a table in heads of water shares.
        slack = 0.0 if conditions.density_kg_m3 and "H2O" in cell.unit.symbol else 0.001
        yield Relation("z = Σζ·ρ·v²/2", cell, tuple(inputs), in_pascals, slack)


def water_relations(table: Table) -> Iterator[Relation]:
    """Density and viscosity against whichever of our two waters more of them follow."""
    for quantity in ("density", "viscosity"):
        pairs = dict.fromkeys(
            pair
            for kind in ("water", "critical_velocity")
            for pair in cells_of(table, kind, quantity, "temperature")
        )
        candidates = [
            [
                Relation(f"{quantity} of {name}", cell, (temperature,), _property(water, quantity))
                for cell, temperature in pairs
            ]
            for name, water in _WATERS.items()
        ]
        yield from max(candidates, key=lambda relations: sum(map(Relation.holds, relations)))


def _property(water: Callable[[float], Water], quantity: str) -> Callable[[float], float]:
    def at(temperature: float) -> float:
        found = water(min(max(temperature, LIQUID_RANGE_C[0]), LIQUID_RANGE_C[1]))
        return found.density if quantity == "density" else found.viscosity * 1e6

    return at


def water_notes(table: Table, wrong: set[Cell]) -> Iterator[Finding]:
    """A table may follow its handbook's formula and still not be real water."""
    real = _property(liquid_water, "viscosity")
    departures = [
        (value_of(cell) / real(value_of(temperature)) - 1, temperature.text)
        for cell, temperature in cells_of(table, "water", "viscosity", "temperature")
        if wrong.isdisjoint((cell, temperature)) and cell.value and temperature.value
    ]
    worst, where = max(departures, key=lambda departure: abs(departure[0]), default=(0.0, ""))
    if abs(worst) > _WORTH_A_NOTE:
        side = "above" if worst > 0 else "below"
        evidence = (
            f"The viscosities follow the handbook's cubic, which at {where} °C is "
            f"{format_number(abs(worst) * 100, 2)} % {side} real water."
        )
        yield Finding("note", "approximate-water", evidence, quantity="viscosity")


def critical_velocity_relations(table: Table) -> Iterator[Relation]:
    def critical(viscosity: float, bore: float) -> float:
        return caleffi.TURBULENT_FROM * viscosity * 1e-6 / bore

    kind = "critical_velocity"
    for cell, *inputs in cells_of(table, kind, "critical_velocity", "viscosity", "bore"):
        yield Relation("v = 2000·ν/d", cell, tuple(inputs), critical)


def characteristic_relations(table: Table) -> Iterator[Relation]:
    conditions = table.manifest.conditions
    density = conditions.density_kg_m3 or liquid_water(_HEATING_WATER_C).density
    roughness = (conditions.roughness_mm or _STEEL_ROUGHNESS_MM) / 1000

    def flow(bore: float) -> float:
        return float(3600 * density * flow_area(bore))

    def pressure(bore: float) -> float:
        return density / 2 / flow(bore) ** 2

    def friction(bore: float) -> float:
        return float(fully_rough(min(roughness / bore, 1)) / bore)

    # Handbooks round the last three to convenient figures, which takes the slack.
    rules: list[tuple[str, tuple[str, ...], Callable[..., float], float]] = [
        ("S = A·λ/d", ("resistance", "dynamic_pressure", "friction_per_bore"), mul, 0),
        ("A = 1/(2ρ·(3600·area)²)", ("dynamic_pressure", "bore"), pressure, 0.05),
        ("flow at 1 m/s = 3600·ρ·area", ("flow_at_1_m_s", "bore"), flow, 0.05),
        ("λ is near that of rough steel", ("friction_per_bore", "bore"), friction, 0.15),
    ]
    for rule, quantities, formula, slack in rules:
        for cell, *inputs in cells_of(table, "characteristics", *quantities):
            yield Relation(rule, cell, tuple(inputs), formula, slack)
