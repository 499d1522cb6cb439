"""Correction factors, which follow no formula but must rise and fall the right way, smoothly."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from loaders.cells import Cell, Record, Table
from toolkit.audit.relations.relation import Relation

_NEXT_BAND_SLACK = 0.08


def glycol_relations(table: Table) -> Iterator[Relation]:
    records = table.records_of("glycol_factors")
    runs = _runs(records, "factor", "roughness_class")
    for quantity, run in [
        *(("factor", run) for run in runs),
        *(("frost_protection", run) for run in _runs(records, "frost_protection")),
    ]:
        shares = {record.find(quantity): record.find("glycol") for record in records}
        for before, cell in pairwise(run):
            if quantity == "factor":
                yield Relation("factors rise with concentration", cell, (before,), sign="≥")
            else:
                yield Relation("more glycol protects to a lower point", cell, (before,), sign="≤")
        for before, cell, after in zip(run, run[1:], run[2:], strict=False):
            places = tuple(filter(None, (shares[before], shares[cell], shares[after])))
            if len(places) == 3:
                rule = "a value lies on the line between its neighbours"
                slack = 0.005 if quantity == "factor" else 0.05
                yield Relation(rule, cell, (before, after, *places), _between, slack)


def _between(before: float, after: float, start: float, place: float, end: float) -> float:
    # Kept within the neighbours, and so monotonic, whatever is tried for a heading.
    share = (place - start) / (end - start) if start < place < end else float(place >= end)
    return before + (after - before) * share


def deposit_relations(table: Table) -> Iterator[Relation]:
    records = table.records_of("deposit_factors")
    for varying, fixed in (("roughness", "velocity"), ("velocity", "roughness")):
        for run in _runs(records, "factor", "bore_from_mm", fixed):
            for before, cell in pairwise(run):
                yield Relation(f"factors rise with {varying}", cell, (before,), sign="≥")
    for run in _runs(records, "factor", "roughness", "velocity"):
        for before, cell in pairwise(run):
            yield Relation("factors do not rise with the bore", cell, (before,), sign="≤")
            rule = "the next band of bores has nearly the same factor"
            yield Relation(rule, cell, (before,), slack=_NEXT_BAND_SLACK)


def _runs(records: list[Record], quantity: str, *fixed: str) -> list[list[Cell]]:
    """The cells of a quantity in printed order, for each value of the fixed labels or headings."""
    runs: dict[tuple[Any, ...], dict[Cell, None]] = defaultdict(dict)
    for record in records:
        if cell := record.find(quantity):
            runs[tuple(_key(record, name) for name in fixed)][cell] = None
    return [list(run) for run in runs.values()]


def _key(record: Record, name: str) -> Any:
    heading = record.find(name)
    return heading.value if heading else record.labels.get(name)
