"""The audit of everything but friction points: each table against the relations it must obey."""

from collections.abc import Sequence

from loaders.cells import Cell
from toolkit.audit.findings import TableAudit
from toolkit.audit.relations import dimensions, factors, physics, repeats, snip, zeta
from toolkit.audit.relations.blame import blame, is_complete
from toolkit.audit.relations.relation import Relation

_WITHIN_A_TABLE = (
    dimensions.dimension_relations,
    physics.local_loss_relations,
    physics.critical_velocity_relations,
    physics.water_relations,
    physics.characteristic_relations,
    factors.glycol_relations,
    factors.deposit_relations,
    snip.snip_relations,
)
_AMONG_TABLES = (zeta.zeta_relations, snip.power_law_relations, repeats.repeat_relations)


def check_relations(audits: Sequence[TableAudit]) -> None:
    """Add to each audit's findings, checked cells and model. A computed table is no evidence."""
    audits = [audit for audit in audits if not audit.table.manifest.computed]
    tables = [audit.table for audit in audits]
    relations = [
        relation for find in _WITHIN_A_TABLE for table in tables for relation in find(table)
    ]
    relations += [relation for find in _AMONG_TABLES for relation in find(tables)]
    findings = {finding.cell: finding for finding in blame(relations) if finding.cell}
    wrong = set(findings)
    for place, audit in enumerate(audits):
        table, cells = audit.table, set(audit.table.cells())
        rules = [
            relation.rule
            for relation in relations
            if not cells.isdisjoint(relation.cells) and is_complete(relation)
        ]
        audit.model = "; ".join(dict.fromkeys(filter(None, [audit.model, *rules])))
        audit.checked |= cells & (wrong | _tested(relations, cells))
        unreported = cells - {finding.cell for finding in audit.findings}
        audit.findings += [finding for cell, finding in findings.items() if cell in unreported]
        audit.findings += [
            *physics.water_notes(table, wrong),
            *snip.power_law_notes(table, tables),
            *repeats.bore_notes(table, tables),
            *zeta.zeta_notes(table, tables[:place], wrong),
        ]


def _tested(relations: list[Relation], cells: set[Cell]) -> set[Cell]:
    untested = set(cells)
    for relation in filter(is_complete, relations):
        untested -= {cell for cell in relation.cells if cell in untested and relation.tests(cell)}
    return cells - untested
