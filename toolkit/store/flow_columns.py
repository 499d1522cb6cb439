"""Of a flow printed in two units, the one that lookups should read: the other is its rounding."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean

from loaders.cells import Cell, Record, Table
from refdata.units.quantity import FLOW
from toolkit.audit.friction.rungs import leading_digits

# The rest may be misprints.
_AGREEING_SHARE = 0.8


def with_truest_flow_first(table: Table) -> Table:
    """A record's first flow is the one that its point is built from."""
    pairs = {record: pair for record in table.records if (pair := _two_flows(record))}
    if not pairs or not _is_second_truer(list(pairs.values())):
        return table
    records = [_leading(pairs[r][1], r) if r in pairs else r for r in table.records]
    return replace(table, records=records)


def _two_flows(record: Record) -> tuple[Cell, Cell] | None:
    """A mass flow cannot be held to a volume flow without the density, so they make no pair."""
    first = record.find(*FLOW)
    flows = [c for c in record.cells if first and c.quantity == first.quantity and c.value]
    return (flows[0], flows[1]) if len(flows) > 1 else None


def _is_second_truer(pairs: Sequence[tuple[Cell, Cell]]) -> bool:
    """The rounder column is exact if the finer one follows from it; if not, it is the coarser."""
    digits = [[_digits(cell) for cell in column] for column in zip(*pairs, strict=True)]
    finer = int(mean(digits[1]) > mean(digits[0]))
    most = sorted(digits[finer])[int(_AGREEING_SHARE * len(pairs))]
    rounder_is_exact = (
        mean(_follows(pair[finer], pair[1 - finer], most) for pair in pairs) >= _AGREEING_SHARE
    )
    return bool(1 - finer if rounder_is_exact else finer)


def _digits(cell: Cell) -> int:
    return len(leading_digits(abs(cell.value or 0)))


def _follows(cell: Cell, other: Cell, digits: int) -> bool:
    """Whether the cell, which has so many digits, is the other's flow rounded."""
    value = abs(cell.value or 0)
    step = max(cell.step, 10.0 ** (math.floor(math.log10(value)) + 1 - digits))
    converted: float = cell.unit.from_standard(other.unit.to_standard(other.value or 0))
    return abs(converted - value) <= step / 2


def _leading(cell: Cell, record: Record) -> Record:
    return replace(record, cells=(cell, *(other for other in record.cells if other is not cell)))
