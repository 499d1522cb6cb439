"""The audit's entry point: tables in, findings out."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from loaders.cells import Cell, Table
from toolkit.audit.findings import Finding, TableAudit
from toolkit.audit.friction.check import check_friction
from toolkit.audit.relations import check_relations

_COMPUTED = "Computed by a formula, so that formula cannot check it"


def audit_tables(
    tables: Sequence[Table], progress: Callable[[float], None] | None = None
) -> list[TableAudit]:
    """An audit for each table, in order. `progress` is told the share done, from 0 to 1."""
    tell = progress or (lambda share: None)
    audits = [TableAudit(table) for table in tables]
    total = sum(len(table.records) for table in tables) + 1
    done = 0
    for audit in audits:
        size = len(audit.table.records)

        def tell_part(share: float, done: int = done, size: int = size) -> None:
            tell((done + share * size) / total)

        tell_part(0)
        expected: dict[Cell, float] = {}
        if audit.table.manifest.computed:
            audit.model = _COMPUTED
        elif audit.table.records_of("friction"):
            expected = check_friction(audit, tell_part)
        _add_damage(audit, expected)
        done += size
    check_relations(audits)
    for audit in audits:
        audit.findings.sort(key=_place)
    tell(1.0)
    return audits


def _add_damage(audit: TableAudit, expected: dict[Cell, float]) -> None:
    """One finding for each thing that the loader saw, with the physics' suggestion, if any."""
    by_cell = {finding.cell: finding for finding in audit.findings if finding.cell}
    replaced = set()
    for seen in audit.table.damage:
        finding = Finding("error", seen.kind, seen.evidence, seen.cell, seen.suggested, seen.line)
        finding = replace(finding, position=seen.position, text=seen.text)
        if seen.cell in by_cell:
            physics = by_cell[seen.cell]
            replaced.add(id(physics))
            evidence = f"{seen.evidence} {physics.evidence}"
            finding = replace(finding, evidence=evidence, suggested=physics.suggested)
        elif seen.cell and seen.suggested is None:
            finding = replace(finding, suggested=expected.get(seen.cell))
        audit.findings.append(finding)
    audit.findings[:] = [finding for finding in audit.findings if id(finding) not in replaced]


def _place(finding: Finding) -> tuple[int, int]:
    """Findings about a whole column or table come first."""
    return (finding.cell.line, finding.cell.position) if finding.cell else (finding.line or 0, 0)
