"""Whether a table is in long form, and if so its header."""

from itertools import pairwise

from loaders.files.header import Header, find_header
from loaders.files.headings import Heading, read_heading
from loaders.files.rows import Row
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.reading import Reading
from loaders.user_tables.settings import MEASURES, SKIPPED
from loaders.user_tables.tokens import is_number

COLUMNS_REMEDY = "headings such as 'flow, l/s' and 'loss, Pa/m', or --columns size,flow,loss"


def long_header(reading: Reading) -> Header | None:
    """The header, if the table is in long form."""
    rows = reading.sheet.rows
    if reading.layout not in ("", "long"):
        return None
    if reading.settings.columns:
        return _given_header(rows, reading.settings.columns)
    header = find_header(rows)
    names = [heading.name for heading in header.headings if heading] if header else []
    is_enough = len({"flow", "loss", "velocity"}.intersection(names)) > 1
    if (
        header
        and is_enough
        and (reading.layout or not _belongs_to_handbook_form(rows, header, names))
    ):
        return header
    if reading.layout:
        raise reading.incomplete("which columns hold the flow and the loss", COLUMNS_REMEDY)
    return None


def panel_starts(header: Header) -> list[int]:
    """Where each copy of the columns begins, in a table that is printed in panels side by side."""
    first = next(filter(None, header.headings), None)
    starts = [index for index, heading in enumerate(header.headings) if heading == first]
    panels = {
        tuple((index, heading) for index, heading in enumerate(header.headings[a:b]) if heading)
        for a, b in pairwise([*starts, len(header.headings)])
    }
    names = {heading.name for panel in panels for _, heading in panel}
    if len(panels) > 1 or not names >= {"flow", "loss"}:
        return [0]
    lead = starts[0] if len(starts) > 1 and all(header.texts[n - starts[0]] for n in starts) else 0
    return [0, *(start - lead for start in starts[1:])]


def _belongs_to_handbook_form(rows: list[Row], header: Header, names: list[str]) -> bool:
    """Whether the row that names the quantities has a row of sizes beside it, or is one."""

    def sizes(row: Row) -> list[str]:
        return [size for text in row.cells[:100] if (size := read_label(text).size)]

    if len(panel_starts(header)) > 1:
        return False
    if any(header.headings.count(heading) > 2 for heading in header.headings if heading):
        return True
    repeats = any(names.count(name) > 1 for name in MEASURES)
    above = rows[max(header.start - 3, 0) if repeats else header.start : header.end]
    if any(len(sizes(row)) > 1 for row in above):
        return True
    measures = [n for n, h in enumerate(header.headings) if h and h.name in MEASURES]
    first_values = rows[min(header.end, len(rows) - 1)]
    if not first_values.at(0) and len(first_values.cells) > len(header.texts) + 1:
        return True  # an empty corner, under a title that names the units
    lacks_side = not rows[header.end - 1].at(0) or len(header.texts) < len(first_values.cells)
    for row in rows[max(header.start - 1, 0) : header.start + 1] if lacks_side else ():
        if len(row.cells) > 1 and sizes(row) and read_label(row.cells[0]).measure:
            return True
    return any(
        sum(map(is_explicit, sizes(row))) > 2
        or (sizes(row) and read_heading(row.cells[0]) and not is_number(row.cells[0]))
        or (len(sizes(row)) > len(names) + 1 and not is_number(row.at(measures[0])))
        for row in rows[header.end : header.end + 1]
    )


def _given_header(rows: list[Row], names: tuple[str, ...]) -> Header:
    measures = [index for index, name in enumerate(names) if name in MEASURES]
    starts = (n for n, row in enumerate(rows) if any(is_number(row.at(i)) for i in measures))
    end = next(starts, len(rows))
    found = find_header(rows[:end])
    if found is None:
        is_header = end > 0 and len(rows[end - 1].cells) > 1
        found = Header(end - is_header, end, rows[end - 1].cells if is_header else [], [])
    stated = dict(enumerate(found.headings))
    headings = [
        None if name == SKIPPED else Heading(name, own.unit if own and own.name == name else None)
        for name, own in ((name, stated.get(index)) for index, name in enumerate(names))
    ]
    return Header(found.start, end, found.texts + [""] * (len(names) - len(found.texts)), headings)
