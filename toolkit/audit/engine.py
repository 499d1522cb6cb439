"""The audit's entry point: tables in, findings out."""

from collections.abc import Callable, Sequence

from loaders.cells import Table
from toolkit.audit.findings import Finding, TableAudit
from toolkit.audit.relations import check_relations


def audit_tables(
    tables: Sequence[Table], progress: Callable[[float], None] | None = None
) -> list[TableAudit]:
    """An audit for each table, in order. `progress` is told the share done, from 0 to 1."""
    audits = [TableAudit(table) for table in tables]
    for audit in audits:
        audit.findings += [
            Finding("error", seen.kind, seen.evidence, seen.cell, seen.suggested, seen.line)
            for seen in audit.table.damage
        ]
    check_relations(audits)
    if progress:
        progress(1.0)
    return audits
