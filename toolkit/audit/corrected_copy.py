"""A copy of a user's file with the audit's errors corrected, and the list of those changes."""

import math
import re
from collections import Counter, defaultdict
from decimal import Decimal
from typing import NamedTuple

from loaders.cells import Cell, Table
from loaders.files.editing import edited_copy
from loaders.files.rows import Row, Sheet, StoredNumber, date_parts
from loaders.files.sheet import read_sheet
from loaders.user_tables.tokens import is_gap
from toolkit.audit.findings import Finding, TableAudit

_MOVING_KINDS = ("shifted-row", "two-numbers")


class Change(NamedTuple):
    line: int
    column: int | None
    printed: str
    corrected: str
    kind: str
    evidence: str


class CorrectedCopy(NamedTuple):
    content: bytes
    changes: list[Change]
    left: int  # errors for which there is no correction, or no way to write it


def corrected_copy(content: bytes, audit: TableAudit) -> CorrectedCopy:
    """Only errors are corrected; a suspect cell stays as it is."""
    table, options = audit.table, audit.table.manifest.options
    encoding, worksheet = (str(options.get(key, "")) for key in ("encoding", "sheet"))
    sheet = read_sheet(content, table.manifest.file, encoding=encoding, worksheet=worksheet)
    errors = [finding for finding in audit.findings if finding.severity == "error"]
    editor = _Editor(sheet, table)
    moved = [editor.realign(finding) for finding in errors]
    changes = [change for change in (*moved, *map(editor.correct, errors)) if change]
    copy, unchanged = edited_copy(content, sheet, editor.edits)
    changes = [change for change in changes if change.line not in unchanged]
    changes.sort(key=lambda change: (change.line, change.column or 0))
    return CorrectedCopy(copy, changes, len(errors) - len(changes))


class _Editor:
    def __init__(self, sheet: Sheet, table: Table) -> None:
        self.sheet, self.table = sheet, table
        self.rows = {row.line: row for row in sheet.rows}
        self.edits: dict[int, dict[int, str]] = defaultdict(dict)
        self.columns: dict[Cell, int] = {}  # of the cells that have moved
        self.grid_rows: dict[int, list[list[Cell | str]]] = defaultdict(list)
        for row in table.grid:
            if first := next((item for item in row if isinstance(item, Cell)), None):
                self.grid_rows[first.line].append(row)
        marks = Counter("," in cell.text for cell in table.cells() if cell.step < 1)
        self.mark = table.manifest.decimal_mark or ("," if marks[True] > marks[False] else ".")

    def realign(self, finding: Finding) -> Change | None:
        """Write a row's cells in the columns where they were read."""
        line = finding.line or 0
        is_movable = self.sheet.form != "spaced" and len(self.grid_rows[line]) == 1
        if finding.cell or finding.kind not in _MOVING_KINDS or not is_movable:
            return None
        [items], row = self.grid_rows[line], self.rows[line]
        stored = {text: text for text in row.cells}  # a workbook's numbers stay numbers
        texts = [item if isinstance(item, str) else item.text for item in items]
        columns = {item: n for n, item in enumerate(items, 1) if isinstance(item, Cell)}
        if not _is_same_row(row, texts, columns):
            return None
        self.columns |= columns
        if self.sheet.form == "workbook":
            parted = {c.text: StoredNumber(_digits(c.value, c)) for c in columns if c.value}
            stored = parted | stored
        for index, text in enumerate([*texts, *[""] * (len(row.cells) - len(texts))]):
            if text != row.at(index):
                self.edits[line][index + 1] = stored.get(text, text)
        before, after = (" | ".join(cells) for cells in (row.cells, texts))
        return Change(line, None, before, after, finding.kind, finding.evidence)

    def correct(self, finding: Finding) -> Change | None:
        cell, value = finding.cell, finding.suggested
        if cell is None or value is None or not math.isfinite(value) or cell.line not in self.rows:
            return None
        row = self.rows[cell.line]
        column = self.columns.get(cell) or self._column(cell, row)
        field = self.edits[cell.line].get(column, row.at(column - 1)) if column else ""
        if cell.text not in field or not cell.text:
            return None
        digits = _digits(value, cell)
        new = _in_style_of(cell, digits, self.mark)
        if field != cell.text:
            alone = rf"(?<![\w.,]){re.escape(cell.text)}(?![\w.,])"
            self.edits[cell.line][column] = re.sub(alone, new, field, count=1)
        elif self.sheet.form == "workbook" and not date_parts(cell.text):
            self.edits[cell.line][column] = StoredNumber(digits)
        else:
            self.edits[cell.line][column] = new
        shown = column if self.table.delimited else None
        return Change(cell.line, shown, cell.text, new, finding.kind, finding.evidence)

    def _column(self, cell: Cell, row: Row) -> int:
        if self.table.delimited:
            return cell.position
        filled = [column for column, text in enumerate(row.cells, 1) if text]
        same = [place for place, n in enumerate(filled, 1) if row.cells[n - 1] == cell.text]
        return filled[min(same, key=lambda n: abs(n - cell.position)) - 1] if same else 0


def _is_same_row(row: Row, texts: list[str], columns: dict[Cell, int]) -> bool:
    """Whether the row as it was read has all that the file's has, and was not read elsewhere."""
    words = [" ".join(cells).replace("/", " ").split() for cells in (row.cells, texts)]
    printed, read = ([word for word in own if not is_gap(word)] for own in words)
    return printed == read and all(abs(cell.position - n) <= 3 for cell, n in columns.items())


def _digits(value: float, cell: Cell) -> str:
    """The value with the trailing zeros that the cell had, wherever its mark belongs."""
    exact = Decimal(f"{value:.12g}").normalize()
    step = cell.step
    if cell.value and value / cell.value > 0:
        decades = math.log10(value / cell.value)
        step *= 10 ** round(decades) if math.isclose(decades, round(decades), abs_tol=1e-9) else 1
    places = max(-int(exact.as_tuple().exponent), -round(math.log10(step)), 0)
    return f"{exact:.{places}f}"


def _in_style_of(cell: Cell, digits: str, decimal_mark: str) -> str:
    whole, _, fraction = digits.partition(".")
    grouping = re.match(r"\d{1,3}([ .,'\u00a0\u202f])\d{3}", cell.text)
    if grouping and (cell.value or 0) >= 1000:
        whole = f"{int(whole):,}".replace(",", grouping[1])
    return f"{whole}{decimal_mark}{fraction}" if fraction else whole
