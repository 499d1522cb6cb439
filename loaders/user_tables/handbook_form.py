"""The handbook forms: sizes along one edge, flows or losses along the other, values between."""

from collections import defaultdict

from loaders.cells import Cell, Damage, Record
from loaders.files.headings import read_heading
from loaders.files.rows import Row, make_row
from loaders.manifest import PipeSpec
from loaders.user_tables.arrangement import Arrangement
from loaders.user_tables.axes import Entry, Group
from loaders.user_tables.body import read_notes
from loaders.user_tables.frame import Frame, find_frame, holds_values, is_mark, sizes_run_across
from loaders.user_tables.labels import limit_labels
from loaders.user_tables.long_header import COLUMNS_REMEDY
from loaders.user_tables.measures import LAYOUT_REMEDY
from loaders.user_tables.parts import table_parts
from loaders.user_tables.pipes import (
    PrintedPipe,
    in_millimetres,
    is_overridden,
    name_pipes,
    say_pipes,
    size_name,
)
from loaders.user_tables.reading import Reading
from loaders.user_tables.settings import DIMENSIONS
from loaders.user_tables.strips import Strips
from loaders.user_tables.titles import Titles, section_pipe
from loaders.user_tables.tokens import is_gap
from loaders.user_tables.unaligned import with_columns


def read_handbook_form(reading: Reading) -> None:
    limit_labels((text for row in reading.sheet.rows for text in row.cells), reading.sheet.name)
    frame = _frame(reading)
    across = reading.layout.endswith("size") if reading.layout else sizes_run_across(frame)
    reading.read_titles(frame.titles)
    reading.titles.read(text for row in frame.header for text in row.cells if not is_mark(text))
    if across is None:
        raise reading.incomplete("which edge of the table lists the sizes", LAYOUT_REMEDY)
    if not reading.sheet.is_aligned and len({len(row.cells) for row in frame.body}) > 2:
        reading.say(
            "The lines keep to no columns, so short ones are placed by the lines around them."
        )
    reading.table.header_rows = len(frame.header)
    recorder = _Recorder(reading)
    repeated = [row.cells for row in frame.titles + frame.header]
    for part in table_parts(reading, frame):
        notes = [row for row in part.titles if row.cells not in repeated]
        read_notes(reading, notes)
        if _is_of_velocities(reading, notes, part):
            reading.say(f"The table of velocities from line {notes[0].line} on is left alone.")
        elif (arranged := Arrangement(reading, part, frame.titles, across=across)).body:
            recorder.record(arranged)
    say_pipes(reading)


def _frame(reading: Reading) -> Frame:
    sheet = reading.sheet
    rows = sheet.rows if sheet.is_aligned else with_columns(reading)
    if side := _side_on_the_right(rows):
        if sheet.form == "spaced":
            raise reading.error("the column that heads the rows is the last. Move it to the left.")
        reading.side_position = side + 1
        rows = [
            make_row(row.line, [row.at(side), *row.cells[:side]]) if len(row.cells) > 1 else row
            for row in rows
        ]
    if frame := find_frame(rows):
        return frame
    if not any(map(holds_values, rows)):
        raise reading.error("there are no rows of numbers in it.")
    what = "a header that names the columns, or lists sizes, flows or losses"
    raise reading.incomplete(what, COLUMNS_REMEDY)


def _side_on_the_right(rows: list[Row]) -> int:
    """The last column, if it is the one that heads the rows; otherwise 0."""
    frame = find_frame(rows)
    if frame is None:
        return 0
    scale = frame.scales[0]
    corner, last = scale.at(frame.key), read_heading(scale.cells[-1])
    if last and last.name in ("flow", "loss", "size") and (not corner or is_mark(corner)):
        return len(scale.cells) - 1
    return 0


def _is_of_velocities(reading: Reading, notes: list[Row], part: Frame) -> bool:
    """Whether a later part's own titles say that its single values are velocities."""
    titles = Titles()
    titles.read(map(reading.text_of, notes))
    is_labelled = any(
        read_heading(text) for row in part.header for text in row.cells[part.values.start :]
    )
    return [name for name, units in titles.units.items() if units] == [
        "velocity"
    ] and not is_labelled


class _Recorder:
    """Makes the cells and records of each part in turn."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.group = 1
        self.headings: dict[tuple[str, str], set[tuple[str, ...]]] = defaultdict(set)  # by pipe

    def record(self, part: Arrangement) -> None:
        self.part, self.scales = part, Strips(part).scales
        printed = [self._printed_pipe(group[0]) for group in part.pipes]
        self._tell_from_earlier(printed)
        specs = name_pipes(self.reading, printed)
        own_cells = [
            self._pipe_cells(*pipe) for pipe in zip(part.pipes, printed, specs, strict=True)
        ]
        for point in part.points:
            headings = self._heading_cells(point[0])
            for group, pipe, own in zip(part.pipes, specs, own_cells, strict=True):
                if cells := self._value_cells(point, group, pipe):
                    labels = {"series": pipe.series, "size": pipe.size}
                    record = Record("friction", labels, (*headings, *cells, *own))
                    self.reading.table.records.append(record)
        self.reading.table.grid += part.grid

    def _tell_from_earlier(self, printed: list[PrintedPipe]) -> None:
        """A part that gives the same sizes at the same points again is of other pipes."""
        headings = {point[0].key for point in self.part.points}
        earlier = (self.headings[pipe.series, pipe.size] for pipe in printed)
        if any(len(headings & seen) > max(len(headings) / 2, 1) for seen in earlier):
            self.group += 1
            self.headings.clear()
            line = self.part.body[0].line
            self.reading.say(f"The table starts again on line {line}, as group {self.group}.")
        for pipe in printed:
            self.headings[pipe.series, pipe.size] |= headings
            if self.group > 1:
                pipe.series = f"{pipe.series or 'group'}-{self.group}"

    def _printed_pipe(self, entry: Entry) -> PrintedPipe:
        pipe = PrintedPipe(entry.series)
        if not entry.marks and not self.part.across:
            line = self.part.body[entry.index]
            size, pipe.millimetres = section_pipe(line.section)
            pipe.size = size_name(self.reading, line.token(0)._replace(text=size))
        for scale, (token, _) in entry.marks.items():
            strip = self.scales.get(scale)
            if strip is None and not pipe.size:
                pipe.size = size_name(self.reading, token, scale.heading and scale.heading.unit)
            elif strip and strip.name in DIMENSIONS and (value := in_millimetres(token, strip)):
                pipe.millimetres.setdefault(strip.name, value)
        return pipe

    def _marked_cells(self, entry: Entry, pipe: PipeSpec | None = None) -> list[Cell]:
        cells = []
        for scale, (token, (row, column)) in entry.marks.items():
            if scale in self.scales and (
                cell := self.reading.cell(token, self.scales[scale], pipe)
            ):
                self.part.grid[row][column] = cell
                cells.append(cell)
        return cells

    def _pipe_cells(self, group: Group, printed: PrintedPipe, pipe: PipeSpec) -> list[Cell]:
        """Records the pipe's dimensions, and gives the cells that each of its points shares."""
        cells = self._marked_cells(group[0], pipe)
        dimensions = {
            cell.quantity: cell
            for cell in reversed(cells)
            if cell.quantity in DIMENSIONS and not is_overridden(cell, printed, pipe)
        }
        if dimensions:
            labels = {"series": pipe.series, "size": pipe.size}
            record = Record("dimensions", labels, tuple(reversed(dimensions.values())))
            self.reading.table.records.append(record)
        return [cell for cell in cells if cell.quantity == "temperature"]

    def _heading_cells(self, entry: Entry) -> list[Cell]:
        cells = self._marked_cells(entry)
        if not cells:
            line = self.part.body[entry.index if self.part.across else 0].line
            what = "This row" if self.part.across else f"Column {entry.index + 1}"
            evidence = f"{what} has values and no flow or loss to head them."
            self.reading.table.damage.append(Damage("lost-heading", evidence, line))
        return cells

    def _value_cells(self, point: Group, group: Group, pipe: PipeSpec) -> list[Cell]:
        cells = []
        for along in point:
            for entry in group:
                token, row, column = self.part.token(along, entry)
                if not is_gap(token.text):
                    strip = entry.strip or along.strip
                    cell = self.reading.cell(token, strip, pipe) if strip else None
                    self.part.grid[row][column] = cell or token.text
                    cells += [cell] if cell else []
        return cells
