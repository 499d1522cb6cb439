"""The findings as the report lists them, each with its place and its raw line."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from loaders.cells import Cell, Table
from loaders.errata import Erratum
from toolkit.audit.findings import Finding, TableAudit

MAX_LISTED = 2000
GRAVITY = {"error": 0, "suspect": 1, "note": 2}

_RAW_REACH = 120  # letters of a long line that are shown on either side of the cell
_DELIMITERS = "\t;|,"


@dataclass(frozen=True)
class Entry:
    anchor: str
    finding: Finding
    place: str
    raw: tuple[str, str, str] | None  # the line before the cell's text, that text, and the rest
    erratum: Erratum | None


def listed_entries(anchor: str, audit: TableAudit, errata: Mapping[Cell, Erratum]) -> list[Entry]:
    """The gravest first. What concerns a whole column or table is never cut from a long list."""
    whole_first = sorted(
        audit.findings, key=lambda each: (bool(each.cell or each.line), GRAVITY[each.severity])
    )
    listed = sorted(whole_first[:MAX_LISTED], key=lambda each: GRAVITY[each.severity])
    return [
        Entry(
            f"{anchor}-f{number}",
            finding,
            _place(finding, audit.table),
            _raw_line(finding, audit.table),
            errata.get(finding.cell) if finding.cell else None,
        )
        for number, finding in enumerate(listed, 1)
    ]


def _place(finding: Finding, table: Table) -> str:
    about = finding.cell or finding
    parts = [
        about.line and f"line {about.line}",
        about.position and table.delimited and f"column {about.position}",
        len({pipe.series for pipe in table.pipes}) > 1 and about.series,
        about.size and f"size {about.size}",
        about.quantity and about.quantity.replace("_", " "),
    ]
    return ", ".join(str(part) for part in parts if part) or "the whole table"


def _raw_line(finding: Finding, table: Table) -> tuple[str, str, str] | None:
    number = (finding.cell or finding).line
    if not number or number > len(table.lines):
        return None
    line = table.lines[number - 1].rstrip()
    start = end = 0
    if finding.cell and (found := _start_of(finding.cell, line)) is not None:
        start, end = found, found + len(finding.cell.text)
    before, after = line[:start], line[end:]
    if len(before) > _RAW_REACH:
        before = f"…{before[-_RAW_REACH:]}"
    if len(after) > 2 * _RAW_REACH:
        after = f"{after[: 2 * _RAW_REACH]}…"
    return (before, line[start:end], after) if line else None


def _start_of(cell: Cell, line: str) -> int | None:
    """Where the cell's text stands in its line; None rather than a guess among several places."""
    if not cell.text:
        return None
    alone = rf"(?<!\w)(?<![0-9]\.){re.escape(cell.text)}(?!\w|\.[0-9])"
    starts = [match.start() for match in re.finditer(alone, line)]
    if len(starts) == 1:
        return starts[0]
    delimiter = next((sign for sign in _DELIMITERS if sign in line), " ")
    before = line.split(delimiter)[: cell.position]
    if len(before) == cell.position and before[-1].strip(' "') == cell.text:
        return len(delimiter.join(before)) - len(before[-1]) + before[-1].index(cell.text)
    return None
