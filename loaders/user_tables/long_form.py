"""The long form: a row for each point, under headings that name the columns."""

from collections import Counter, defaultdict

from loaders.cells import Cell, Record
from loaders.files.header import Header, find_header
from loaders.files.headings import Heading, read_heading
from loaders.files.rows import Row
from loaders.files.vocabulary import FRICTION_COLUMNS
from loaders.user_tables.body import Line, body_lines
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.long_pipes import PipeKey, pipe_keys
from loaders.user_tables.pipes import (
    PrintedPipe,
    in_millimetres,
    is_overridden,
    name_pipes,
    say_pipes,
)
from loaders.user_tables.reading import Reading, Strip, listed
from loaders.user_tables.realign import realign
from loaders.user_tables.settings import DIMENSIONS, MEASURES, SKIPPED
from loaders.user_tables.tokens import is_gap, is_number
from refdata.errors import quoted

COLUMNS_REMEDY = "headings such as 'flow, l/s' and 'loss, Pa/m', or --columns size,flow,loss"

_SAMPLE_ROWS = 200

_Columns = dict[int, Heading]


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


def read_long_form(reading: Reading, header: Header) -> None:
    rows, table = reading.sheet.rows, reading.table
    reading.layout = "long"
    reading.read_titles(rows[: header.start])
    table.grid += [list(row.cells) for row in rows[header.start : header.end]]
    table.header_rows = len(table.grid)
    lines = body_lines(reading, rows[header.end :], rows[: header.end])
    if lines and lines[0].cells == [str(n + 1) for n in range(max(len(lines[0].cells), 3))]:
        del lines[0]  # the columns' numbers
    if not lines:
        return
    usual_width = Counter(len(line.cells) for line in lines).most_common(1)[0][0]
    if usual_width > len(header.texts) and not reading.sheet.is_aligned:
        raise reading.incomplete("which heading each column has", COLUMNS_REMEDY)
    _refuse_split_decimals(reading, header, lines, usual_width)
    width = max(len(header.texts), usual_width)
    realign(reading, lines, width)
    columns = _choose_columns(header, lines)
    _say_columns(reading, header, columns, lines, width)
    strips = {
        index: Strip(heading, _title(header, index), [line.token(index) for line in lines])
        for index, heading in columns.items()
        if heading.name not in ("size", "series")
    }
    reading.prepare(list(strips.values()))
    _take_roughness(reading, strips)
    _make_records(reading, lines, columns, strips)
    say_pipes(reading)


def _belongs_to_handbook_form(rows: list[Row], header: Header, names: list[str]) -> bool:
    """Whether the row that names the quantities has a row of sizes beside it, or is one."""

    def sizes(row: Row) -> list[str]:
        return [size for text in row.cells[:100] if (size := read_label(text).size)]

    if any(header.headings.count(heading) > 2 for heading in header.headings if heading):
        return True
    repeats = any(names.count(name) > 1 for name in MEASURES)
    above = rows[max(header.start - 3, 0) if repeats else header.start : header.end]
    if any(len(sizes(row)) > 1 for row in above):
        return True
    measures = [n for n, h in enumerate(header.headings) if h and h.name in MEASURES]
    for row in rows[max(header.start - 1, 0) : header.start + 1]:
        if (
            len(row.cells) > 1
            and sizes(row)
            and read_label(row.cells[0]).measure
            and not rows[header.end - 1].at(0)
        ):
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


def _refuse_split_decimals(reading: Reading, header: Header, lines: list[Line], usual: int) -> None:
    """A decimal comma without quotes, between commas, would make every number wrong."""
    sample = lines[:_SAMPLE_ROWS]
    has_points = any("." in text for line in sample for text in line.cells)
    longer = [line for line in sample if is_number(line.at(len(header.texts)))]
    if reading.sheet.delimiter == "," and usual > len(header.texts) and longer and not has_points:
        raise reading.error(
            "the rows have more cells than the header. If they hold decimal commas, "
            "part the cells with semicolons.",
            longer[0].line,
        )


def _choose_columns(header: Header, lines: list[Line]) -> _Columns:
    """The columns to read: a quantity once for each unit, and by its unit alone only if need be."""
    known = {}
    for index, heading in enumerate(header.headings):
        texts = [text for line in lines[:_SAMPLE_ROWS] if not is_gap(text := line.at(index))]
        if heading and (texts or any(line.at(index) for line in lines)):
            known[index] = _by_content(heading, header.texts[index], texts)
    names = {heading.name for heading in known.values() if heading and heading.is_named}
    columns: _Columns = {}
    for index, heading in known.items():
        if heading is None or (not heading.is_named and heading.name in names):
            continue
        if heading.name == "pipe":
            heading = Heading("series" if "size" in names else "size")
        twins = [other.unit for other in columns.values() if other.name == heading.name]
        is_new_unit = heading.name in MEASURES and heading.unit and heading.unit not in twins
        if not twins or is_new_unit or heading.name == "series":
            columns[index] = heading
    return columns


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


def _title(header: Header, index: int) -> str:
    text = header.texts[index] if index < len(header.texts) else ""
    return quoted(text) if text else f"column {index + 1}"


def _say_columns(
    reading: Reading, header: Header, columns: _Columns, lines: list[Line], width: int
) -> None:
    if len({"flow", "loss", "velocity"} & {heading.name for heading in columns.values()}) < 2:
        raise reading.incomplete(
            "two columns of numbers for flow, loss or velocity", COLUMNS_REMEDY
        )
    used = (f"{h.name.replace('_', ' ')} in {_title(header, n)}" for n, h in columns.items())
    reading.table.understood.insert(1, f"A row for each point (long): {', '.join(used)}.")
    filled = {index for line in lines for index, text in enumerate(line.cells[:width]) if text}
    filled |= {index for index, text in enumerate(header.texts) if text}
    reading.say_ignored("Columns", [_title(header, n) for n in sorted(filled - columns.keys())])


def _take_roughness(reading: Reading, strips: dict[int, Strip]) -> None:
    """A table has one roughness, so a column of it counts only where it does not vary."""
    for index, strip in list(strips.items()):
        if strip.name == "roughness":
            del strips[index]
            tokens = {token.text: token for token in strip.tokens}.values()
            values = {value for token in tokens if (value := in_millimetres(token, strip))}
            reading.titles.values["roughness"] |= values
            if len(values) > 1:
                reading.say(f"The roughness in {strip.title} varies, so none is taken.")


def _make_records(
    reading: Reading, lines: list[Line], columns: _Columns, strips: dict[int, Strip]
) -> None:
    dimensions = {strip.name: strip for strip in strips.values() if strip.name in DIMENSIONS}
    values = {name: _filled_down(strip) for name, strip in dimensions.items()}
    rows_by_pipe: dict[PipeKey, list[int]] = defaultdict(list)
    keys = pipe_keys(reading, lines, columns, values)
    for row, key in enumerate(keys):
        rows_by_pipe[key].append(row)
    printed = {
        key: PrintedPipe(*key[:2], _commonest(values, rows)) for key, rows in rows_by_pipe.items()
    }
    pipes = dict(zip(printed, name_pipes(reading, list(printed.values())), strict=True))
    short = []
    for row, (line, key) in enumerate(zip(lines, keys, strict=True)):
        pipe = pipes[key]
        shown: list[Cell | str] = list(map(str, line.cells))
        cells = []
        for index, strip in strips.items():
            cell = reading.cell(strip.tokens[row], strip, pipe)
            if cell and not (strip.name in DIMENSIONS and is_overridden(cell, printed[key], pipe)):
                shown[index] = cell
                cells.append(cell)
            elif strip.name in MEASURES:
                short.append(line.line)
        reading.table.grid.append(shown)
        if any(cell.quantity not in (*DIMENSIONS, "temperature") for cell in cells):
            labels = {"series": pipe.series, "size": pipe.size}
            reading.table.records.append(Record("friction", labels, tuple(cells)))
    if short:
        reading.say(f"Lines that lack a value: {listed([*map(str, dict.fromkeys(short))])}.")
    _take_temperature(reading)


def _take_temperature(reading: Reading) -> None:
    cells = (record.find("temperature") for record in reading.table.records)
    stated = Counter(c.unit.to_standard(c.value) for c in cells if c and c.value is not None)
    if len(stated) == 1 and 0 < (temperature := round(next(iter(stated)), 6)) < 400:
        reading.titles.values["temperature"] = {temperature}


def _filled_down(strip: Strip) -> list[float | None]:
    """A merged cell leaves those under it empty."""
    read: dict[str, float | None] = {}
    values: list[float | None] = []
    for token in strip.tokens:
        if token.text not in read:
            read[token.text] = in_millimetres(token, strip)
        values.append(read[token.text] if token.text or not values else values[-1])
    return values


def _commonest(values: dict[str, list[float | None]], rows: list[int]) -> dict[str, float]:
    counts = {
        name: Counter(filter(None, (own[row] for row in rows))) for name, own in values.items()
    }
    return {name: count.most_common(1)[0][0] for name, count in counts.items() if count}
