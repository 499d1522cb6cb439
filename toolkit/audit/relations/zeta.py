"""ζ against the bore, the wall class, the emitter's length and the other tables."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from statistics import median
from typing import Any

from loaders.cells import Cell, Table
from toolkit.audit.findings import Finding
from toolkit.audit.relations.relation import Relation, times

# An emitter's own resistance is fixed, and its ζ refers to the pipe's velocity: ζ ∝ bore⁴.
_EMITTER_POWER = 4
_GROWS_LIKE_AN_EMITTER = 2  # a power of the nominal size that no valve or bend comes near
_FEWEST_FOR_A_MEDIAN = 4
_PROFILE_SLACK = 0.04
_BORE_SLACK = 0.1
# Factors, less one: for the next size, and for another handbook's measurements.
_NEXT_SIZE_SLACK = 1.5
_OTHER_TABLE_SLACK = 5
_WORTH_A_NOTE = 2

_Row = dict[int, Cell]  # by nominal size
_Bores = dict[tuple[str | None, int], float]  # by wall class and nominal size


def zeta_relations(tables: Sequence[Table]) -> Iterator[Relation]:
    bores: _Bores = {
        (pipe.series.rpartition("-")[2], int(pipe.size)): pipe.bore_mm
        for table in tables
        for pipe in table.pipes
        if pipe.bore_mm and pipe.size.isdecimal()
    }
    for table in tables:
        rows = _rows(table)
        emitters = {key: row for key, row in rows.items() if _is_emitter(row)}
        yield from _by_bore(emitters, bores)
        yield from _by_wall(rows, bores)
        yield from _by_length(rows)
        for row in (row for key, row in rows.items() if key not in emitters):
            yield from _by_neighbour(row)
    for first, second in combinations(tables, 2):
        rule = "another table's ζ is within a factor of 6"
        for _, cell, other in _shared(first, second):
            yield Relation(rule, cell, (other,), slack=_OTHER_TABLE_SLACK, step=0)


def zeta_notes(table: Table, others: Sequence[Table], wrong: set[Cell]) -> Iterator[Finding]:
    for other in others:
        apart = dict.fromkeys(
            fitting
            for fitting, *pair in _shared(table, other)
            if wrong.isdisjoint(pair) and _factor_apart(*pair) > _WORTH_A_NOTE
        )
        if apart:
            evidence = (
                f"For some sizes, {other.manifest.number or other.manifest.id} differs from this "
                f"table by more than a factor of {_WORTH_A_NOTE}: {', '.join(apart)}."
            )
            yield Finding("note", "tables-differ", evidence, quantity="zeta")


def _factor_apart(cell: Cell, other: Cell) -> float:
    low, high = sorted((cell.value or 0, other.value or 0))
    return high / low if low > 0 else 1


def _rows(table: Table) -> dict[tuple[Any, ...], _Row]:
    """The cells of each fitting, wall class and length. A row with two names is taken once."""
    rows: dict[tuple[Any, ...], _Row] = defaultdict(dict)
    seen = set()
    for record in table.records_of("zeta"):
        for cell in (cell for cell in record.cells if cell not in seen):
            key = tuple(record.labels[name] for name in ("fitting", "wall_class", "length"))
            rows[key][record.labels["dn_from"]] = cell
            seen.add(cell)
    return dict(rows)


def _ratio(cell: Cell | None, other: Cell | None) -> float | None:
    if cell and other and (cell.value or 0) > 0 and (other.value or 0) > 0:
        return (cell.value or 0) / (other.value or 1)
    return None


def _is_emitter(row: _Row) -> bool:
    powers = [
        math.log(ratio) / math.log(large / small)
        for small, large in combinations(sorted(row), 2)
        if (ratio := _ratio(row[large], row[small]))
    ]
    # One wrong cell spoils at most half of the pairs.
    steep = sum(power > _GROWS_LIKE_AN_EMITTER for power in powers)
    return steep >= 3 and steep >= len(powers) / 2


def _proportion(
    rule: str, pairs: list[tuple[Cell, Cell]], bore: float | None, other_bore: float | None
) -> Iterator[Relation]:
    """Pairs of cells whose ratio is that of two bores to the fourth power.

    The pairs' own median is the sharper test, so long as it bears that out.
    """
    ratios = [ratio for pair in pairs if (ratio := _ratio(*pair))]
    factor = median(ratios) if len(ratios) >= _FEWEST_FOR_A_MEDIAN else None
    slack = _PROFILE_SLACK
    if bore and other_bore:
        by_bore = (bore / other_bore) ** _EMITTER_POWER
        if factor is None or abs(factor / by_bore - 1) > _BORE_SLACK:
            factor, slack = by_bore, _BORE_SLACK
    for cell, other in pairs if factor else ():
        yield Relation(rule, cell, (other,), times(factor or 1), slack)


def _by_bore(emitters: dict[tuple[Any, ...], _Row], bores: _Bores) -> Iterator[Relation]:
    pairs = defaultdict(list)
    for (_, wall, _), row in emitters.items():
        for small, large in combinations(sorted(row), 2):
            pairs[wall, small, large].append((row[small], row[large]))
    rule = "an emitter's ζ grows with the fourth power of the bore"
    for (wall, small, large), cells in pairs.items():
        yield from _proportion(rule, cells, bores.get((wall, small)), bores.get((wall, large)))


def _by_wall(rows: dict[tuple[Any, ...], _Row], bores: _Bores) -> Iterator[Relation]:
    pairs = defaultdict(list)
    for (fitting, wall, length), row in rows.items():
        ordinary = rows.get((fitting, "ordinary", length), {}) if wall == "light" else {}
        for size in sorted(row.keys() & ordinary.keys()):
            pairs[size].append((row[size], ordinary[size]))
    rule = "light over ordinary pipe is the same down a column"
    for size, cells in pairs.items():
        light, thick = (bores.get((wall, size)) for wall in ("light", "ordinary"))
        yield from _proportion(rule, cells, light, thick)


def _by_length(rows: dict[tuple[Any, ...], _Row]) -> Iterator[Relation]:
    rule = "the middle length lies halfway between the shortest and the longest"
    for (fitting, wall, length), row in rows.items():
        ends = [rows.get((fitting, wall, end), {}) for end in ("shortest", "longest")]
        for size, cell in row.items() if length == "middle" else ():
            if all(size in end for end in ends):
                inputs = tuple(end[size] for end in ends)
                yield Relation(rule, cell, inputs, lambda low, high: (low + high) / 2, 0.04)


def _by_neighbour(row: _Row) -> Iterator[Relation]:
    steps = list(pairwise(row.values()))
    changes = [(after.value or 0) - (before.value or 0) for before, after in steps]
    rises = sum(change > 0 for change in changes) > len(changes) / 2
    for before, cell in steps:
        rule = "ζ moves one way along a row"
        yield Relation(rule, cell, (before,), sign="≥" if rises else "≤")
        rule = "the next size's ζ is within a factor of 2.5"
        yield Relation(rule, cell, (before,), slack=_NEXT_SIZE_SLACK, step=0)


def _shared(first: Table, second: Table) -> list[tuple[str, Cell, Cell]]:
    """The cells of two tables for the same fitting and size."""
    by_fitting = defaultdict(list)
    for record in second.records_of("zeta"):
        by_fitting[record.labels["fitting"]].append(record)
    shared = {
        (record.labels["fitting"], record.cells[0], other.cells[0]): None
        for record in first.records_of("zeta")
        for other in by_fitting[record.labels["fitting"]]
        if record.cells and other.cells and _is_comparable(record.labels, other.labels)
    }
    return list(shared)


def _is_comparable(labels: dict[str, Any], other: dict[str, Any]) -> bool:
    both = (labels, other)
    overlap = max(one["dn_from"] for one in both) <= min(one["dn_to"] or math.inf for one in both)
    return overlap and all(
        one["wall_class"] != "light" and one["length"] in (None, "middle") for one in both
    )
