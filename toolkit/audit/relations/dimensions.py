"""A pipe's dimensions against each other."""

import math
from collections.abc import Callable, Iterator
from statistics import median

from loaders.cells import Cell, Record, Table
from refdata.formulas.friction import flow_area
from toolkit.audit.relations.relation import Relation, value_of

_FEWEST_FOR_A_MEDIAN = 4

# The quantity, its rule, what the formula takes, and the formula. Lengths are in metres.
_GEOMETRY: list[tuple[str, str, tuple[str, ...], Callable[..., float]]] = [
    ("bore", "bore = outer − 2·wall", ("outer", "wall"), lambda outer, wall: outer - 2 * wall),
    ("outer_surface", "surface = π·outer", ("outer",), lambda outer: math.pi * outer),
    ("flow_area", "area = π·bore²/4", ("bore",), lambda bore: 1e6 * flow_area(bore)),
    ("water_content", "volume = π·bore²/4", ("bore",), lambda bore: 1e3 * flow_area(bore)),
]
# The same for what holds up to a factor that the table's rows share, each with its slack.
_PROPORTIONS: list[tuple[str, str, tuple[str, ...], Callable[..., float], float]] = [
    (
        "weight",
        "weight goes with the wall's cross-section",
        ("outer", "bore"),
        lambda outer, bore: outer**2 - bore**2,
        0.02,
    ),
    ("galvanised_weight", "galvanised weight goes with weight", ("weight",), float, 0.08),
]
# Makers round inches to millimetres before or after they multiply.
_GEOMETRY_SLACK = 0.001

_Known = dict[str, Cell | float]


def dimension_relations(table: Table) -> Iterator[Relation]:
    records = table.records_of("dimensions")
    pipes = _known(table, records)
    finest = min(
        (cell.step for record in records for cell in record.cells if cell.quantity == "wall"),
        default=math.inf,
    )
    for known in pipes:
        for quantity, rule, needs, formula in _GEOMETRY:
            if found := _bind(known, quantity, needs, formula):
                step = finest if quantity == "bore" else math.inf
                yield Relation(rule, *found, _GEOMETRY_SLACK, step=step)
    for quantity, rule, needs, formula, slack in _PROPORTIONS:
        rows = [found for known in pipes if (found := _bind(known, quantity, needs, formula))]
        shares = [
            value_of(cell) / result
            for cell, inputs, bound in rows
            if (result := bound(*map(value_of, inputs))) > 0 and cell.value
        ]
        for cell, inputs, bound in rows if len(shares) >= _FEWEST_FOR_A_MEDIAN else ():
            yield Relation(rule, cell, inputs, _scaled(bound, median(shares)), slack)


def _known(table: Table, records: list[Record]) -> list[_Known]:
    """For each record its cells, and the manifest's diameters in metres where it has none."""
    listed: dict[object, _Known] = {
        (pipe.series, pipe.size): {
            quantity: millimetres / 1000
            for quantity, millimetres in (("outer", pipe.outer_mm), ("bore", pipe.bore_mm))
            if millimetres
        }
        for pipe in table.manifest.pipes
    }
    return [
        listed.get((record.labels.get("series"), record.labels.get("size")), {})
        | {cell.quantity: cell for cell in record.cells}
        for record in records
    ]


def _bind(
    known: _Known, quantity: str, needs: tuple[str, ...], formula: Callable[..., float]
) -> tuple[Cell, tuple[Cell, ...], Callable[..., float]] | None:
    """The cell, the cells that it follows from, and the formula over just those."""
    cell = known.get(quantity)
    if not isinstance(cell, Cell) or not all(need in known for need in needs):
        return None
    given = [known[need] for need in needs]

    def bound(*values: float) -> float:
        printed = iter(values)
        return formula(*(next(printed) if isinstance(item, Cell) else item for item in given))

    return cell, tuple(item for item in given if isinstance(item, Cell)), bound


def _scaled(formula: Callable[..., float], factor: float) -> Callable[..., float]:
    return lambda *values: factor * formula(*values)
