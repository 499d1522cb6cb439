"""The audit of everything but friction points: each table against the relations it must obey."""

from collections.abc import Sequence

from toolkit.audit.findings import TableAudit


def check_relations(audits: Sequence[TableAudit]) -> None:
    """Add to each audit's findings, checked cells and model."""
