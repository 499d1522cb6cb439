"""The long form: a row for each point, under headings that name the columns."""

from collections import Counter, defaultdict

from loaders.cells import Cell, Record
from loaders.files.header import Header
from loaders.user_tables.body import Line
from loaders.user_tables.long_columns import Columns, column_title, read_columns
from loaders.user_tables.long_lines import long_lines
from loaders.user_tables.long_pipes import pipe_keys
from loaders.user_tables.misread_sizes import PipeKey
from loaders.user_tables.pipes import (
    PrintedPipe,
    in_millimetres,
    is_overridden,
    name_pipes,
    say_pipes,
)
from loaders.user_tables.reading import Reading, Strip, listed
from loaders.user_tables.settings import DIMENSIONS, MEASURES
from loaders.user_tables.titles import section_pipe


def read_long_form(reading: Reading, header: Header) -> None:
    rows, table = reading.sheet.rows, reading.table
    reading.layout = "long"
    reading.read_titles(rows[: header.start])
    header, lines = long_lines(reading, header)
    if not lines:
        return
    table.grid += [[*row.cells[: len(header.texts)]] for row in rows[header.start : header.end]]
    table.header_rows = len(table.grid)
    columns = read_columns(reading, header, lines)
    strips = {
        index: Strip(heading, column_title(header, index), [line.token(index) for line in lines])
        for index, heading in columns.items()
        if heading.name not in ("size", "series")
    }
    reading.prepare(list(strips.values()))
    _take_roughness(reading, strips)
    _make_records(reading, lines, columns, strips)
    say_pipes(reading)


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
    reading: Reading, lines: list[Line], columns: Columns, strips: dict[int, Strip]
) -> None:
    dimensions = {strip.name: strip for strip in strips.values() if strip.name in DIMENSIONS}
    values = {name: _filled_down(strip) for name, strip in dimensions.items()}
    rows_by_pipe: dict[PipeKey, list[int]] = defaultdict(list)
    keys = pipe_keys(reading, lines, columns, values)
    for row, key in enumerate(keys):
        rows_by_pipe[key].append(row)
    printed = {}
    has_sections = all(heading.name != "size" for heading in columns.values())
    for key, rows in rows_by_pipe.items():
        above = section_pipe(lines[rows[0]].section)[1] if has_sections and key[1] else {}
        printed[key] = PrintedPipe(*key[:2], above | _commonest(values, rows))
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
