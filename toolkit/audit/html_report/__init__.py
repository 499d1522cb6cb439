"""The audit as one page that needs nothing else: no script, no font, no picture from outside."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from loaders.errata import Erratum, errata_by_cell
from refdata import __version__
from refdata.units.numbers import format_number
from toolkit.audit.findings import TableAudit
from toolkit.audit.html_report.entries import Entry, listed_entries
from toolkit.audit.html_report.grid import Grid, coloured_grid
from toolkit.audit.html_report.plots import fit_plots


@dataclass(frozen=True)
class _Section:
    anchor: str
    audit: TableAudit
    cells: int
    counts: Counter[str]  # of findings by severity
    covered: int  # errors that an erratum corrects
    entries: list[Entry]
    plots: list[str]
    grid: Grid


def render_report(audits: Sequence[TableAudit], errata: Sequence[Erratum] = ()) -> str:
    """The HTML of a report on these audits. A finding that an erratum covers is marked so."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": format_number, "count": _count}
    sections = [_section(f"t{number}", audit, errata) for number, audit in enumerate(audits, 1)]
    return environment.get_template("report.html").render(sections=sections, version=__version__)


def _section(anchor: str, audit: TableAudit, errata: Sequence[Erratum]) -> _Section:
    corrections = errata_by_cell(audit.table, errata) if errata else {}
    entries = listed_entries(anchor, audit, corrections)
    return _Section(
        anchor,
        audit,
        sum(1 for _ in audit.table.cells()),
        Counter(finding.severity for finding in audit.findings),
        sum(each.severity == "error" and each.cell in corrections for each in audit.findings),
        entries,
        fit_plots(audit, entries),
        coloured_grid(audit, entries),
    )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
