"""An audit as the JSON document that the command line and the service give."""

from collections import Counter
from typing import Any

from loaders.cells import Table
from loaders.errata import errata_by_cell
from refdata.bundle import TableInfo
from toolkit.audit.findings import Finding, Fit, TableAudit
from toolkit.audit.selection import Audited

FINDING_FIELDS = (
    "table", "file", "line", "column", "series", "size", "quantity",
    "printed", "suggested", "unit", "severity", "kind", "evidence", "erratum",
)  # fmt: skip

Document = dict[str, list[dict[str, Any]]]


def audit_document(audited: Audited) -> Document:
    document: Document = {"tables": [], "findings": []}
    for audit in audited.audits:
        covered = errata_by_cell(audit.table, audited.errata) if audited.errata else {}
        document["tables"].append(_table(audit))
        document["findings"] += [
            _finding(audit.table, finding) | {"erratum": finding.cell in covered}
            for finding in audit.findings
        ]
    document["tables"] += map(_computed_table, audited.computed)
    return document


def open_errors(document: Document) -> int:
    """How many errors no erratum covers."""
    return sum(each["severity"] == "error" and not each["erratum"] for each in document["findings"])


def _table(audit: TableAudit) -> dict[str, Any]:
    manifest = audit.table.manifest
    cells = list(audit.table.cells())
    unchecked = Counter(cell.quantity for cell in cells if cell not in audit.checked)
    return {
        "table": manifest.id,
        "file": manifest.file,
        "basis": "computed" if manifest.computed else "printed",
        "cells": len(cells),
        "checked": len(cells) - unchecked.total(),
        "unchecked": dict(unchecked),
        "model": audit.model,
        "fit": audit.fit and _fit(audit.fit),
        "understood": audit.table.understood,
    }


def _computed_table(table: TableInfo) -> dict[str, Any]:
    return {
        "table": table.id,
        "file": None,
        "basis": "computed",
        "cells": table.cells,
        "checked": 0,
        "unchecked": {},
        "model": f"Computed by the formula {table.formula}, which therefore cannot check it"
        if table.formula
        else "Computed by a formula, which therefore cannot check it",
        "fit": None,
        "understood": [],
    }


def _fit(fit: Fit) -> dict[str, Any]:
    return {
        "formula": fit.formula,
        "scatter_percent": fit.scatter_percent,
        "temperature_c": fit.temperature_c,
        "density_kg_m3": fit.density_kg_m3,
        "viscosity_mm2_s": fit.viscosity_mm2_s,
        "roughness_mm": fit.roughness_mm,
        "pipes": [
            {"series": series or None, "size": size or None, "bore_mm": bore}
            for (series, size), bore in fit.bores_mm.items()
        ],
        "undetermined": fit.undetermined,
    }


def _finding(table: Table, finding: Finding) -> dict[str, Any]:
    cell = finding.cell
    subject = cell or finding
    return {
        "table": table.manifest.id,
        "file": table.manifest.file,
        "line": subject.line,
        "column": subject.position if table.delimited else None,
        "series": subject.series or finding.series or None,
        "size": subject.size or finding.size or None,
        "quantity": subject.quantity,
        "printed": subject.text,
        "suggested": finding.suggested,
        "unit": cell.unit.label if cell else None,
        "severity": finding.severity,
        "kind": finding.kind,
        "evidence": finding.evidence,
    }
