"""A file with some cells changed, and everything else as it was."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from xml.sax.saxutils import escape

from loaders.files.encoding import decode
from loaders.files.package import Package, cell_place
from loaders.files.rows import BARE_COMMA, Row, Sheet, StoredNumber, column_letters
from loaders.files.workbook import refusing_damage

# New texts by line, then by column from 1.
Edits = Mapping[int, Mapping[int, str]]

_ROW = re.compile(r"(<((?:\w+:)?)row\b[^>]*(?<!/)>)(.*?)(</\2row>)", re.DOTALL)
_CELL = re.compile(r"<((?:\w+:)?)c\b([^>]*?)(?:/>|>.*?</\1c>)", re.DOTALL)
_STORED = re.compile(r"""\A(?![^>]*\st=["'][^n])[^>]*><(?:\w+:)?v>([0-9]+(?:\.[0-9]+)?)<""")
_FORMULA = re.compile(r"<(?:\w+:)?f[ />]")


def edited_copy(content: bytes, sheet: Sheet, edits: Edits) -> tuple[bytes, set[int]]:
    """The file in its own form and encoding, and the lines that could not be changed."""
    if sheet.form == "workbook":
        with refusing_damage(sheet.name):
            return _edited_workbook(content, sheet, edits)
    text = decode(content, sheet.encoding, sheet.name)
    starts = [0, *(end.end() for end in re.finditer(r"\r\n|\r|\n", text))]
    parts, done = [], 0
    for row in sheet.rows:
        if row.line in edits:
            start = starts[row.line - 1]
            for begin, end, new in _replacements(sheet, text, start, row, edits[row.line]):
                parts += [text[done:begin], new]
                done = end
    return "".join([*parts, text[done:]]).encode(sheet.encoding), set()


def _replacements(
    sheet: Sheet, text: str, start: int, row: Row, edits: Mapping[int, str]
) -> Iterator[tuple[int, int, str]]:
    spans = _spans(sheet, text, start, row)
    for position, (begin, end) in enumerate(spans, 1):
        if position not in edits:
            continue
        field, old, new = text[begin:end], row.at(position - 1), edits[position]
        is_quoted = field.lstrip().startswith('"')
        if sheet.form == "spaced":
            # Keep the columns after it in line.
            spare = len(text[end : end + 40]) - len(text[end : end + 40].lstrip(" ")) - 2
            end += max(min(len(new) - len(old), spare), 0)
            yield begin, end, new.ljust(len(old)) if spare >= 0 else new
        elif old and old in field and (is_quoted or sheet.delimiter not in new):
            yield begin, end, field.replace(old, new, 1)
        else:
            yield begin, end, _field(new, sheet)
    last = max((position for position, new in edits.items() if new), default=0)
    added = (_field(edits.get(position, ""), sheet) for position in range(len(spans) + 1, last + 1))
    yield spans[-1][1], spans[-1][1], "".join(sheet.delimiter + field for field in added)


def _field(text: str, sheet: Sheet) -> str:
    if sheet.form == "markdown":
        return f" {text} "
    needs_quotes = any(sign in text for sign in (sheet.delimiter, '"', "\n"))
    return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text


def _spans(sheet: Sheet, text: str, start: int, row: Row) -> list[tuple[int, int]]:
    """Where each of a row's fields is in the text."""
    spans = []
    if sheet.form == "spaced":
        for cell in row.cells:
            found = re.compile(r"\s+".join(map(re.escape, cell.split()))).search(text, start)
            spans.append(found.span() if found else (start, start))
            start = spans[-1][1]
        return spans
    delimiter = re.escape(sheet.delimiter)
    field = re.compile(rf'(?: *"(?:[^"]|"")*+")?[^{delimiter}\r\n]*')
    if (
        sheet.delimiter == ","
        and '"' not in sheet.lines[row.line - 1]
        and "," in "".join(row.cells)
    ):
        field = re.compile(rf"(?:(?!{BARE_COMMA})[^\r\n])*")
    if sheet.form == "markdown":
        field = re.compile(rf"(?:\\{delimiter}|[^{delimiter}\r\n])*")
        opening = re.compile(rf"[ \t]*{delimiter}").match(text, start)
        start = opening.end() if opening else start
    while found := field.match(text, start):
        spans.append(found.span())
        if not text.startswith(sheet.delimiter, found.end()):
            break
        start = found.end() + 1
    return spans


def _edited_workbook(content: bytes, sheet: Sheet, edits: Edits) -> tuple[bytes, set[int]]:
    package = Package(content, sheet.name)
    part = package.worksheets()[sheet.worksheet]
    left = set(edits)
    line = 0

    def edit_row(row: re.Match[str]) -> str:
        nonlocal line
        line = int(_attribute(row[1], "r") or line + 1)
        cells = _edited_cells(row[3], row[2], line, edits[line]) if line in edits else None
        if cells is None:
            return row[0]
        left.discard(line)
        return re.sub(r'\sspans="[^"]*"', "", row[1]) + cells + row[4]

    edited = _ROW.sub(edit_row, package.read(part).decode("utf-8", "surrogateescape"))
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in dict.fromkeys(package.archive.namelist()):
            own = edited.encode("utf-8", "surrogateescape") if name == part else package.read(name)
            archive.writestr(name, own)
    return copy.getvalue(), left


def _edited_cells(xml: str, prefix: str, line: int, edits: Mapping[int, str]) -> str | None:
    """None where a cell to change holds a formula, on which others may depend."""
    cells: dict[int, str] = {}
    column = 0
    for cell in _CELL.finditer(xml):
        reference = _attribute(cell[2], "r")
        column = cell_place(reference)[1] if reference else column + 1
        cells[column] = cell[0]
    # A number that moves takes its format along, and so shows the same digits.
    sources = {
        float(stored[1]): cells[column]
        for column in edits
        if (stored := _STORED.search(cells.get(column, "")))
    }
    for column, text in edits.items():
        old = cells.get(column, "")
        if _FORMULA.search(old):
            return None
        styled = sources.get(float(text), old) if isinstance(text, StoredNumber) else old
        style = _attribute(styled.partition(">")[0], "s") or "0"
        opening = f'<{prefix}c r="{column_letters(column)}{line}" s="{style}"'
        if isinstance(text, StoredNumber):
            cells[column] = f"{opening}><{prefix}v>{text}</{prefix}v></{prefix}c>"
        elif text:
            inner = f"<{prefix}is><{prefix}t>{escape(text)}</{prefix}t></{prefix}is>"
            cells[column] = f'{opening} t="inlineStr">{inner}</{prefix}c>'
        else:
            cells[column] = f"{opening}/>"
    return "".join(cells[column] for column in sorted(cells))


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf"""\s{name}=["']([^"']*)""", tag)
    return found[1] if found else ""
