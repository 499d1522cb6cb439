"""A worksheet file as the sections of `refdata.circuit`, each knowing its line."""

import re
from dataclasses import dataclass
from typing import Any

from loaders.files.header import Header, find_header
from loaders.files.numbers import AmbiguousNumberError, Marks, decide_marks, read_marked
from loaders.files.rows import Row, Sheet, date_parts
from loaders.files.sheet import read_sheet
from refdata.design.results import Circuit
from refdata.design.ring import circuit
from refdata.design.section import BETWEEN_VALUES, SectionError
from refdata.errors import InputError, quoted
from refdata.units.unit import find_unit
from toolkit.batch.columns import read_decimal_mark, with_inch_mark
from toolkit.worksheet.columns import (
    LIST_FIELDS,
    PRINTED,
    TEXT_FIELDS,
    VOCABULARY,
    Source,
    find_sources,
)

_NO_VALUE = ("", "-", "–", "—", "−")
_SUM_LABEL = re.compile(r"(?:total|sum|итого|всего|сумма)\b|[σ∑]", re.IGNORECASE)


@dataclass(frozen=True)
class RingFile:
    sheet: Sheet
    sources: list[Source]
    marks: dict[int, Marks]  # by position
    rows: list[Row]  # one for each section
    sum_row: Row | None
    warnings: list[str]

    def work_out(self, **arguments: Any) -> Circuit:
        """`refdata.circuit` of the rows, with a bad one named by its place in the file."""
        try:
            return circuit(map(self._section, self.rows), **arguments)
        except SectionError as error:
            row = self.rows[error.index]
            own = [source.position for source in self.sources if source.field == error.field]
            filled = [position for position in own if cell_text(row, position)]
            place = self.place(row, next(iter(filled + own), None))
            raise InputError(f"{place}: {error.reason}") from None

    def place(self, row: Row, position: int | None = None) -> str:
        return f"{self.sheet.name}, {self.sheet.place(row.line, position)}"

    def _section(self, row: Row) -> dict[str, str]:
        """The cells as one would type them, so that the library reads them in its usual way."""
        values: dict[str, list[str]] = {}
        for source in self.sources:
            text = cell_text(row, source.position)
            if not text or source.field in PRINTED:
                continue
            if source.field not in ("section", "series", "fittings") and date_parts(text):
                advice = 'Write 3/4" with its mark.' if source.field == "size" else "Type it again."
                raise InputError(
                    f"{self.place(row, source.position)}: a spreadsheet made a date of the "
                    f"{source.field}, {quoted(text)}. {advice}"
                )
            values.setdefault(source.field, []).extend(
                self._typed(part, source) for part in _parts(text, source)
            )
        return {field: ";".join(parts) for field, parts in values.items()}

    def _typed(self, text: str, source: Source) -> str:
        if source.field in TEXT_FIELDS:
            return with_inch_mark(text, source.unit)
        if number := read_marked(text, self.marks[source.position]):
            return f"{number[0]:.15g} {source.unit.label if source.unit else ''}".strip()
        return text


def read_ring(
    content: bytes,
    name: str,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    decimal_mark: str | None = None,
) -> RingFile:
    """From the bytes of a CSV or XLSX file, which messages call by `name`."""
    mark = read_decimal_mark(decimal_mark)
    found = read_sheet(content, name, encoding=encoding or "", worksheet=sheet or "")
    header = find_header(found.rows, VOCABULARY)
    if header is None:
        raise InputError(
            f"{found.name} has no header that we know. It needs columns such as "
            "series, size, flow [kg/h], length [m] and zeta."
        )
    sources, unknown = find_sources(found, header)
    rows, sum_row, warnings = _sort_rows(found, header, sources)
    if not rows:
        raise InputError(f"{found.name} has no sections under its header.")
    if unknown:
        warnings.insert(0, f"Columns that were not read: {', '.join(map(quoted, unknown))}.")
    if found.other_worksheets and not sheet:
        warnings.append(f"Read the worksheet {quoted(found.worksheet)}; --sheet picks another.")
    marks = _marks(found, sources, [*rows, *filter(None, [sum_row])], mark)
    return RingFile(found, sources, marks, rows, sum_row, warnings)


def cell_text(row: Row, position: int) -> str:
    text = row.at(position - 1)
    return "" if text in _NO_VALUE else text


def _parts(text: str, source: Source) -> list[str]:
    if source.field not in LIST_FIELDS or source.field in TEXT_FIELDS:
        return [text]
    # Text that is not split stays the very object, which may know that it was stored as a number.
    parts = [part.strip() for part in BETWEEN_VALUES.split(text) if part.strip()]
    return parts if len(parts) > 1 else [text]


def _sort_rows(
    sheet: Sheet, header: Header, sources: list[Source]
) -> tuple[list[Row], Row | None, list[str]]:
    """The sections, the row of sums, and a warning for each other row that holds anything."""
    sections: list[Row] = []
    sum_row, warnings = None, []
    flows = [source.position for source in sources if source.field in ("flow", "load")]
    sizes = [source.position for source in sources if source.field == "size"]
    for row in sheet.rows[header.end :]:
        filled = [text for text in row.cells if text not in _NO_VALUE]
        has_flow = any(cell_text(row, position) for position in flows)
        if not filled or row.cells == sheet.rows[header.start].cells:
            continue
        if not sections and _repeats_the_header(row, header, sources):
            continue
        if len(row.cells) > len(header.texts):
            raise InputError(
                f"{sheet.name}, {sheet.place(row.line, len(row.cells))}: the row has more cells "
                "than the header. Is there a decimal comma without quotes?"
            )
        # A spreadsheet's own row of totals may sum the flows too, but it names no pipe.
        is_pipe = has_flow and any(cell_text(row, position) for position in sizes)
        if _SUM_LABEL.fullmatch(filled[0].rstrip(":")) or (
            _SUM_LABEL.match(filled[0]) and not is_pipe
        ):
            sum_row = row
            if has_flow:
                warnings.append(f"Took {sheet.place(row.line)} for a row of sums, not a section.")
        elif not has_flow and len(filled) == 1 and sum(map(str.isalpha, filled[0])) > 3:
            warnings.append(f"Passed over {sheet.place(row.line)}: {quoted(filled[0])}.")
        else:
            sections.append(row)
    # A sum above further sections is a subtotal, and not the ring's.
    is_last = sum_row and sections and sum_row.line > sections[-1].line
    return sections, sum_row if is_last else None, warnings


def _repeats_the_header(row: Row, header: Header, sources: list[Source]) -> bool:
    """With the columns' numbers, or with units that their headings give already."""
    width = len(header.texts)
    if width > 4 and row.cells == [str(number) for number in range(1, width + 1)]:
        return True
    units = {source.position: source.unit for source in sources}
    texts = {position: cell_text(row, position) for position in range(1, len(row.cells) + 1)}
    return all(
        (unit := units.get(position)) and find_unit(text, unit.dimension) == unit
        for position, text in texts.items()
        if text
    )


def _marks(sheet: Sheet, sources: list[Source], rows: list[Row], decimal: str) -> dict[int, Marks]:
    columns = {
        source.position: [
            part for row in rows for part in _parts(row.at(source.position - 1), source)
        ]
        for source in sources
        if source.field not in TEXT_FIELDS
    }
    try:
        return decide_marks(columns, decimal)
    except AmbiguousNumberError as error:
        position = next(position for position in columns if position == error.column)
        line = next(row.line for row in rows if error.text in row.at(position - 1))
        place = f"{sheet.name}, {sheet.place(line, position)}"
        raise InputError(f"{place}: {error} Give --decimal-mark.") from None
