"""SNiP's coefficients: A1 against A1/2g, and the power law against the formula that it fits."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from loaders.cells import Cell, Table
from refdata.formulas.friction import snip, snip_power_law
from toolkit.audit.findings import Finding
from toolkit.audit.relations.physics import cells_in, cells_of
from toolkit.audit.relations.relation import Relation, times, value_of

_GRAVITY = 9.81
# Velocity in m/s and bore in m, across the water mains that the power law was fitted for.
_POINTS = ((1.0, 0.1), (1.0, 0.6), (2.0, 0.3))
_FIT_SLACK = 0.08


class _Pair(NamedTuple):
    """One kind of pipe at one point, by both tables."""

    pipe_kind: int
    point: tuple[float, float]
    law: tuple[Cell, ...]  # K, p, n
    formula: tuple[Cell, ...]  # m, A0, A1, C


def snip_relations(table: Table) -> Iterator[Relation]:
    for cell, whole in cells_of(table, "snip_friction", "snip_a1_over_2g", "snip_a1"):
        yield Relation("A1/2g is A1 over 2·9.81", cell, (whole,), times(1 / (2 * _GRAVITY)))


def power_law_relations(tables: Sequence[Table]) -> Iterator[Relation]:
    pairs = _pairs(tables)
    for pair in (pair for pair in pairs if not _is_shared(pair, pairs)):
        k, p, n = pair.law
        rule = "K makes the power law agree with SNiP's formula for λ"
        yield Relation(rule, k, (p, n, *pair.formula), _fitting_k(*pair.point), _FIT_SLACK, step=0)
        if pair.point == _POINTS[0]:
            inputs = (n, pair.formula[0])
            yield Relation("p = 2n + 1 + m", p, inputs, lambda n, m: 2 * n + 1 + m, 1e-4, step=0)


def power_law_notes(table: Table, tables: Sequence[Table]) -> Iterator[Finding]:
    pairs = _pairs(tables) if table.records_of("snip_power_law") else []
    excess: dict[int, list[float]] = {}
    for pair in (pair for pair in pairs if _is_shared(pair, pairs)):
        k, *others = map(value_of, (*pair.law, *pair.formula))
        excess.setdefault(pair.pipe_kind, []).append(k / _fitting_k(*pair.point)(*others) - 1)
    if excess:
        spans = ", ".join(
            f"{min(shares):+.0%} to {max(shares):+.0%} for kind {kind}"
            for kind, shares in excess.items()
        )
        evidence = (
            "One power law serves kinds of pipe whose formulas for λ differ, so it fits "
            f"neither closely: {spans}."
        )
        yield Finding("note", "shared-power-law", evidence, quantity="snip_k")


def _pairs(tables: Sequence[Table]) -> list[_Pair]:
    formulas = [record for table in tables for record in table.records_of("snip_friction")]
    pairs = []
    for record in (record for table in tables for record in table.records_of("snip_power_law")):
        kind, law = record.labels["pipe_kind"], cells_in(record, "snip_k", "snip_p", "snip_n")
        for point in _POINTS:
            sets = [
                cells_in(formula, "snip_m", "snip_a0", "snip_a1", "snip_c")
                for formula in formulas
                if formula.labels["pipe_kind"] == kind
                and formula.labels.get("velocity_from_m_s", 0) <= point[0]
            ]
            if law and sets and sets[-1]:
                pairs.append(_Pair(kind, point, law, sets[-1]))
    return pairs


def _is_shared(pair: _Pair, pairs: list[_Pair]) -> bool:
    """Whether the same law stands for a kind with another formula. One slip makes no other."""

    def differences(cells: tuple[Cell, ...], others: tuple[Cell, ...]) -> int:
        return sum(cell.value != other.value for cell, other in zip(cells, others, strict=True))

    return any(
        other.pipe_kind != pair.pipe_kind
        and not differences(pair.law, other.law)
        and differences(pair.formula, other.formula) > 1
        for other in pairs
    )


def _fitting_k(velocity: float, bore: float) -> Callable[..., float]:
    return lambda p, n, *coefficients: (
        snip(velocity, bore, *coefficients) / snip_power_law(velocity, bore, 1.0, p, n)
    )
