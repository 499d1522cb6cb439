"""Which columns of a long table are read, and as what."""

from itertools import groupby

from loaders.files.header import Header
from loaders.files.headings import Heading
from loaders.files.printed_units import printed_unit
from loaders.files.vocabulary import FRICTION_COLUMNS
from loaders.user_tables.body import Line
from loaders.user_tables.labels import are_usual_sizes
from loaders.user_tables.long_header import COLUMNS_REMEDY
from loaders.user_tables.reading import Reading
from loaders.user_tables.settings import MEASURES
from loaders.user_tables.tokens import is_gap, is_number
from refdata.errors import quoted

_SAMPLE_ROWS = 200
_FEWEST_ROWS_OF_A_PIPE = 3

Columns = dict[int, Heading]


def read_columns(reading: Reading, header: Header, lines: list[Line]) -> Columns:
    columns = _choose_columns(header, lines)
    if not reading.settings.columns:
        columns = dict(sorted((columns | _unnamed_sizes(header, lines, columns)).items()))
    _say_columns(reading, header, columns, lines)
    return columns


def _choose_columns(header: Header, lines: list[Line]) -> Columns:
    """The columns to read: a quantity once for each unit, and by its unit alone only if need be."""
    known = {}
    for index, heading in enumerate(header.headings):
        texts = [text for line in lines[:_SAMPLE_ROWS] if not is_gap(text := line.at(index))]
        if heading and (texts or any(line.at(index) for line in lines)):
            known[index] = _by_content(heading, header.texts[index], texts)
    names = {heading.name for heading in known.values() if heading and heading.is_named}
    columns: Columns = {}
    for index, heading in known.items():
        if heading is None or (heading.name in names and _is_other(heading, header.texts[index])):
            continue
        if heading.name == "pipe":
            heading = Heading("series" if "size" in names else "size")
        twins = [other.unit for other in columns.values() if other.name == heading.name]
        is_new_unit = heading.name in MEASURES and heading.unit and heading.unit not in twins
        if not twins or is_new_unit or heading.name == "series":
            columns[index] = heading
    return columns


def _is_other(heading: Heading, title: str) -> bool:
    """Whether unknown words come with the unit. A unit alone is under a heading that spans it."""
    dimensions = FRICTION_COLUMNS[heading.name].dimensions
    return not heading.is_named and not printed_unit(title.strip("[]"), *dimensions)


def _by_content(heading: Heading, title: str, texts: list[str]) -> Heading | None:
    """Some headings mean two things: `wall` may be a class, and `id` a row's number."""
    if heading.name in ("size", "pipe") or not FRICTION_COLUMNS[heading.name].dimensions:
        return heading
    if not any(text[0].isdigit() or is_number(text) for text in texts[::3]) and texts:
        return Heading("series") if heading.name == "wall" else None
    is_running = len(set(texts)) == len(texts) > 1
    if heading.name not in MEASURES and heading.unit is None and len(title) < 3 and is_running:
        return None
    return heading


def column_title(header: Header, index: int) -> str:
    text = header.texts[index] if index < len(header.texts) else ""
    return quoted(text) if text else f"column {index + 1}"


def _say_columns(reading: Reading, header: Header, columns: Columns, lines: list[Line]) -> None:
    if len({"flow", "loss", "velocity"} & {heading.name for heading in columns.values()}) < 2:
        raise reading.incomplete(
            "two columns of numbers for flow, loss or velocity", COLUMNS_REMEDY
        )
    used = (f"{h.name.replace('_', ' ')} in {column_title(header, n)}" for n, h in columns.items())
    reading.table.understood.insert(1, f"A row for each point (long): {', '.join(used)}.")
    filled = {index for line in lines for index, text in enumerate(line.cells) if text}
    filled |= {index for index, text in enumerate(header.texts) if text}
    reading.say_ignored(
        "Columns", [column_title(header, n) for n in sorted(filled - columns.keys())]
    )


def _unnamed_sizes(header: Header, lines: list[Line], columns: Columns) -> Columns:
    """Where no heading names the pipe: a column that holds a usual size for each block of rows."""
    if any(heading.name in ("size", "bore", "outer") for heading in columns.values()):
        return {}
    for index in (index for index, heading in enumerate(header.headings[:20]) if not heading):
        runs = [text for text, _ in groupby(filter(None, (line.at(index) for line in lines)))]
        if 1 < len(runs) <= len(lines) / _FEWEST_ROWS_OF_A_PIPE and are_usual_sizes(runs[:100]):
            return {index: Heading("size")}
    return {}
