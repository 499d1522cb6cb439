"""The table as printed, each cell coloured by what the audit says of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import chain

from loaders.cells import Cell
from toolkit.audit.findings import TableAudit
from toolkit.audit.html_report.entries import GRAVITY, Entry

MAX_SHOWN_CELLS = 40_000


@dataclass(frozen=True)
class Grid:
    head: list[str]  # the HTML of each row
    body: list[str]
    rows_left_out: int
    anchors: set[str]  # of the findings that have a cell or a row to go to


def coloured_grid(audit: TableAudit, entries: Sequence[Entry]) -> Grid:
    """Of a table too large for a browser, the rows with findings and their neighbours."""
    table = audit.table
    width = max(map(len, table.grid), default=0)
    painter = _Painter(audit, entries, width)
    head = [painter.row(row, "th") for row in table.grid[: table.header_rows]]
    rows = table.grid[table.header_rows :]
    shown = _rows_to_show(rows, painter, max(MAX_SHOWN_CELLS // max(width, 1), 1))
    body, following = [], 0
    for index in [*shown, len(rows)]:
        if index > following:
            gap = f"… {index - following:,} left out"
            body.append(f'<tr class="gap"><td colspan="{width}">{gap}</td></tr>')
        if index < len(rows):
            body.append(painter.row(rows[index], "td"))
        following = index + 1
    return Grid(head, body, len(rows) - len(shown), painter.anchors)


class _Painter:
    def __init__(self, audit: TableAudit, entries: Sequence[Entry], width: int) -> None:
        self._width = width
        self.anchors: set[str] = set()
        self._checked = audit.checked
        # Where a cell has several findings, the gravest comes last and so is kept.
        findings = sorted(audit.findings, key=lambda each: -GRAVITY[each.severity])
        self._severities = {each.cell: each.severity for each in findings if each.cell}
        self._by_cell = {each.finding.cell: each for each in reversed(entries)}
        self._by_line = {e.finding.line: e for e in reversed(entries) if not e.finding.cell}

    def is_listed(self, row: Sequence[Cell | str]) -> bool:
        return any(cell in self._by_cell or cell.line in self._by_line for cell in _cells(row))

    def row(self, row: Sequence[Cell | str], tag: str) -> str:
        fields = "".join(
            self._field(item, tag) for item in [*row, *[""] * (self._width - len(row))]
        )
        lines = (cell.line for cell in _cells(row) if cell.line in self._by_line)
        if entry := self._by_line.get(next(lines, 0)):
            return f'<tr class="{entry.finding.severity}"{self._anchor(entry)}>{fields}</tr>'
        return f"<tr>{fields}</tr>"

    def _field(self, item: Cell | str, tag: str) -> str:
        if isinstance(item, str):
            return f'<{tag} class="label">{escape(item)}</{tag}>' if item else f"<{tag}></{tag}>"
        text = escape(item.text)
        if entry := self._by_cell.get(item):
            title = escape(entry.finding.evidence)
            link = f'<a href="#{entry.anchor}" title="{title}">{text or "?"}</a>'
            return f'<{tag} class="{entry.finding.severity}"{self._anchor(entry)}>{link}</{tag}>'
        state = self._severities.get(item, "" if item in self._checked else "unchecked")
        return f'<{tag} class="{state}">{text}</{tag}>' if state else f"<{tag}>{text}</{tag}>"

    def _anchor(self, entry: Entry) -> str:
        """A cell that spans several columns is drawn in each, and only the first has the id."""
        if entry.anchor in self.anchors:
            return ""
        self.anchors.add(entry.anchor)
        return f' id="{entry.anchor}-cell"'


def _cells(row: Sequence[Cell | str]) -> Iterator[Cell]:
    return (item for item in row if isinstance(item, Cell))


def _rows_to_show(rows: Sequence[Sequence[Cell | str]], painter: _Painter, most: int) -> list[int]:
    if len(rows) <= most:
        return list(range(len(rows)))
    listed = [index for index, row in enumerate(rows) if painter.is_listed(row)]
    near = (index + step for step in (-1, 1, -2, 2) for index in listed)
    wanted = dict.fromkeys(chain(listed, near, range(min(most, 100))))
    return sorted([index for index in wanted if 0 <= index < len(rows)][:most])
