"""The handbook forms: sizes along one edge, flows or losses along the other, values between."""

from collections.abc import Iterator
from dataclasses import replace

from loaders.cells import Cell, Damage, Record
from loaders.files.headings import Heading, read_heading
from loaders.files.rows import Row
from loaders.manifest import PipeSpec
from loaders.printed import Token
from loaders.user_tables import axes
from loaders.user_tables.axes import Entry, Group, Scale
from loaders.user_tables.body import Line, as_line, body_lines
from loaders.user_tables.frame import Frame, corner_parts, find_frame, is_mark, sizes_run_across
from loaders.user_tables.labels import is_explicit, limit_labels, read_label, size_of
from loaders.user_tables.long_form import COLUMNS_REMEDY
from loaders.user_tables.measures import LAYOUT_REMEDY, Samples, heading_measure, value_measures
from loaders.user_tables.pipes import (
    PrintedPipe,
    in_millimetres,
    is_overridden,
    name_pipes,
    say_pipes,
    size_name,
)
from loaders.user_tables.reading import Reading, Strip
from loaders.user_tables.realign import Logarithms, realign
from loaders.user_tables.settings import DIMENSIONS, LAYOUTS, MEASURES
from loaders.user_tables.tokens import is_gap, is_number, several_numbers
from loaders.user_tables.unaligned import with_columns
from refdata.errors import quoted

_SAMPLE = 60  # rows or columns
_MOST_PARTS = 200


def read_handbook_form(reading: Reading) -> None:
    limit_labels((text for row in reading.sheet.rows for text in row.cells), reading.sheet.name)
    rows = reading.sheet.rows if reading.sheet.is_aligned else with_columns(reading.sheet.rows)
    frame = find_frame(rows)
    if frame is None:
        what = "a header that names the columns, or lists sizes, flows or losses"
        raise reading.incomplete(what, COLUMNS_REMEDY)
    _refuse_side_on_the_right(reading, frame)
    across = reading.layout.endswith("size") if reading.layout else sizes_run_across(frame)
    reading.read_titles(frame.titles)
    reading.titles.read(text for row in frame.header for text in row.cells if not is_mark(text))
    if across is None:
        raise reading.incomplete("which edge of the table lists the sizes", LAYOUT_REMEDY)
    if not reading.sheet.is_aligned and len({len(row.cells) for row in frame.body}) > 2:
        reading.say("The lines keep to no columns, so short ones are placed by the line above.")
    reading.table.header_rows = len(frame.header)
    for part in _parts(reading, frame):
        _Part(reading, part, across=across).read()
    say_pipes(reading)


def _refuse_side_on_the_right(reading: Reading, frame: Frame) -> None:
    scale = frame.scales[0]
    corner, last = scale.at(frame.key), read_heading(scale.cells[-1])
    if last and last.name in ("flow", "loss", "size") and (not corner or is_mark(corner)):
        problem = f"the column {quoted(scale.cells[-1])} heads the rows. Move it to the left."
        raise reading.error(problem, scale.line)


def _parts(reading: Reading, frame: Frame) -> Iterator[Frame]:
    """A table may go on under a new header, with other sizes."""
    scale, start = frame.scales[0], frame.values.start
    corner, own = scale.cells[:start], scale.cells[start:]
    lead = frame.header.index(scale)

    def is_new_scale(row: Row, before: Row) -> bool:
        marks = [text for text in row.cells[start : start + _SAMPLE] if text]
        if row.cells[:start] != corner or not marks or not is_mark(marks[0]):
            return False
        return any(corner) or is_explicit(marks[0]) or not any(map(is_number, before.cells))

    cuts = [0]
    for index in range(1, len(frame.body)):
        row = frame.body[index]
        if is_new_scale(row, frame.body[index - 1]) and row.cells[start:] != own:
            own = row.cells[start:]
            above = frame.body[max(index - lead, cuts[-1]) : index]
            cuts.append(index - sum(not is_mark(row.at(frame.key)) for row in above))
    if len(cuts) > _MOST_PARTS:
        raise reading.error(f"it has over {_MOST_PARTS} different headers. Split it.")
    yield replace(frame, body=frame.body[: [*cuts, len(frame.body)][1]])
    for begin, end in zip(cuts[1:], [*cuts[2:], len(frame.body)], strict=False):
        part = find_frame(frame.body[begin:end])
        if part is None:
            raise reading.error("no rows of numbers follow this header.", frame.body[begin].line)
        yield replace(part, titles=frame.titles + part.titles)


class _Part:
    """One header and the rows under it."""

    def __init__(self, reading: Reading, frame: Frame, *, across: bool) -> None:
        self.reading, self.frame, self.across = reading, frame, across
        self.header = [as_line(reading, row) for row in frame.header]
        self.body = body_lines(reading, frame.body, frame.titles + frame.header)
        self.footer = self._take_footer()
        self._unstack_cells()
        realign(
            reading, self.body, max(frame.values.stop, *(len(row.cells) for row in frame.header))
        )
        lines = self.header + self.body + self.footer
        self.grid: list[list[Cell | str]] = [list(map(str, line.cells)) for line in lines]
        columns = axes.grouped(axes.column_entries(frame, self.header, of_pipes=across))
        entries, unused = axes.row_entries(frame, self.body, len(self.header), of_pipes=not across)
        rows = axes.grouped(entries)
        self.pipes, self.points = (columns, rows) if across else (rows, columns)
        self._name_unused(unused)
        self._read_footer()
        self.scales: dict[Scale, Strip] = {}
        self.values: dict[Heading, Strip] = {}

    def read(self) -> None:
        if not self.body:
            return
        self._settle_measures()
        self.reading.prepare([*self.scales.values(), *self.values.values()])
        printed = [self._printed_pipe(group[0]) for group in self.pipes]
        specs = name_pipes(self.reading, printed)
        own_cells = [
            self._pipe_cells(*pipe) for pipe in zip(self.pipes, printed, specs, strict=True)
        ]
        for point in self.points:
            headings = self._heading_cells(point[0])
            for group, pipe, own in zip(self.pipes, specs, own_cells, strict=True):
                if cells := self._value_cells(point, group, pipe):
                    labels = {"series": pipe.series, "size": pipe.size}
                    record = Record("friction", labels, (*headings, *cells, *own))
                    self.reading.table.records.append(record)
        self.reading.table.grid += self.grid

    def _take_footer(self) -> list[Line]:
        """The rows at the end that words head, such as each pipe's bore and weight."""
        end = len(self.body)
        for index in range(len(self.body) - 1, 0, -1):
            side = [text for text in self.body[index].cells[: self.frame.key + 1] if text]
            if side and is_mark(side[-1]):
                break
            if self.across and side and sum(map(str.isalpha, side[-1])) > 0:
                is_value_row = read_label(side[-1]).measure and not self.body[index].section
                end = end if is_value_row and end == len(self.body) else index
        footer, self.body = self.body[end:], self.body[:end]
        return footer

    def _read_footer(self) -> None:
        unused = []
        for place, line in enumerate(self.footer, len(self.header) + len(self.body)):
            heading = axes.footer_dimension(line, self.frame)
            columns = [n for n, text in enumerate(line.cells) if is_number(text)]
            if heading and len(columns) == len(self.pipes):
                scale = Scale(heading, f"line {line.line}")
                for group, column in zip(self.pipes, columns, strict=True):
                    group[0].marks[scale] = (line.token(column), (place, column))
            else:
                unused.append(f"{line.line} {quoted(next(filter(None, line.cells)))}")
        self.reading.say_ignored("Lines under the table,", unused)

    def _unstack_cells(self) -> None:
        """Where most cells hold a pair, as `49 / 0,11` does, each row becomes two."""
        start = self.frame.values.start
        texts = [text for line in self.body[:_SAMPLE] for text in line.cells[start:] if text]
        pairs = sum(len(several_numbers(t)) == 2 and not _is_grouped(t) for t in texts)
        if pairs <= 0.6 * len(texts):
            return
        unstacked = []
        for line in self.body:
            halves = [several_numbers(text) or [text, ""] for text in line.cells[start:]]
            halves = [pair if len(pair) == 2 else [" ".join(pair), ""] for pair in halves]
            for side, slot in ((line.cells[:start], 0), ([""] * start, 1)):
                unstacked.append(replace(line, cells=side + [pair[slot] for pair in halves]))
        self.body = unstacked

    def _name_unused(self, side: list[int]) -> None:
        width = max(len(line.cells) for line in self.header)
        names = []
        for column in [*side, *range(self.frame.values.stop, width)]:
            title = " ".join(filter(None, (line.at(column) for line in self.header)))
            names.append(quoted(title) if title else f"column {column + 1}")
        self.reading.say_ignored("Columns", names)

    def _token(self, point: Entry, pipe: Entry) -> tuple[Token, int, int]:
        row, column = (point.index, pipe.index) if self.across else (pipe.index, point.index)
        return self.body[row].token(column), len(self.header) + row, column

    def _settle_measures(self) -> None:
        holders = max(self.pipes, self.points, key=_telling)
        count = max(map(len, holders))
        if min(max(map(len, groups)) for groups in (self.pipes, self.points)) > 1:
            raise self.reading.error("its values stand both side by side and stacked. Use one way.")
        samples = self._samples(count)
        labels = {entry.measure.name for group in holders for entry in group if entry.measure}
        scales = list(dict.fromkeys(scale for group in self.points for scale in group[0].marks))
        scale = next((s for s in scales if not s.heading or s.heading.name in MEASURES), None)
        if scale is None:
            raise self.reading.incomplete("the flows or losses that head the values", LAYOUT_REMEDY)
        named = scale.heading or self._spanning_heading(labels)
        scale.heading = heading_measure(self.reading, named, labels, samples)
        if self.reading.settings.values or not all(e.measure for group in holders for e in group):
            measures = value_measures(self.reading, scale.heading.name, samples)
            for group in holders:
                for entry, measure in zip(group, measures, strict=False):
                    is_labelled = entry.measure and entry.measure.name == measure.name
                    entry.measure = entry.measure if is_labelled else measure
        self._make_strips(holders, scale)
        self._say_layout(scale.heading.name, holders is self.pipes)

    def _spanning_heading(self, labels: set[str]) -> Heading | None:
        """What heads the columns, where a cell that spans them or the corner says so."""
        for line in [] if self.across else self.header:
            texts = [text for text in line.cells[self.frame.values.start :] if text]
            corner = corner_parts(line.at(self.frame.key))[1:]
            heading = read_heading(texts[0]) if len(texts) == 1 else None
            heading = read_heading(corner[0]) if corner else heading
            # A spanning cell may as well name the values; then only their trend can tell.
            if heading and heading.name in MEASURES and (corner or labels - {heading.name}):
                return heading
        return None

    def _samples(self, count: int) -> Samples:
        logarithm = Logarithms(self.body)

        def size(group: Group) -> float:
            sizes = (size_of(token.text) for token, _ in group[0].marks.values())
            return next((size.diameter for size in sizes if size), 0.0)

        def value(point: Group, pipe: Group, slot: int) -> float | None:
            if slot >= max(len(point), len(pipe)):
                return None
            entries = (group[min(slot, len(group) - 1)] for group in (point, pipe))
            found = logarithm(self._token(*entries)[0].text)
            return found if isinstance(found, float) else None

        pipes = sorted(self.pipes[:_SAMPLE], key=size)
        points = self.points[:: 1 + len(self.points) // _SAMPLE]
        return [[[value(p, pipe, slot) for pipe in pipes] for p in points] for slot in range(count)]

    def _make_strips(self, holders: list[Group], heading: Scale) -> None:
        for group in self.points + self.pipes:
            for scale, (token, _) in group[0].marks.items():
                if scale.heading and scale.heading.name not in ("size", "pipe"):
                    strip = Strip(scale.heading, scale.title, [], is_heading=scale is heading)
                    self.scales.setdefault(scale, strip).tokens.append(token)
        # Of a flow in two units, the rounder is the one that the table was computed from.
        twins = [strip for strip in self.scales.values() if strip.name == self.scales[heading].name]
        roundest = min(twins, key=lambda strip: sum(len(token.text) for token in strip.tokens))
        for strip in twins:
            strip.is_heading = strip is roundest
        others = self.points if holders is self.pipes else self.pipes
        for entry in (entry for group in holders for entry in group):
            measure = _plain(entry.measure)
            title = f"the values of {measure.name.replace('_', ' ')}"
            entry.strip = self.values.setdefault(measure, Strip(measure, title, []))
            for other in others:
                pair = (other[0], entry) if holders is self.pipes else (entry, other[0])
                entry.strip.tokens.append(self._token(*pair)[0])

    def _say_layout(self, heading: str, by_pipe: bool) -> None:
        layout = f"{heading}-by-size" if self.across else f"size-by-{heading}"
        self.reading.layout = layout if layout in LAYOUTS else ""
        names = list(dict.fromkeys(strip.name.replace("_", " ") for strip in self.values.values()))
        values = (" beside " if by_pipe == self.across else " over ").join(names)
        side, top = (heading, "size") if self.across else ("size", heading)
        sentence = f"{side.capitalize()} down the side, {top} across ({layout}); cells: {values}."
        if sentence not in self.reading.table.understood:
            self.reading.table.understood.insert(1, sentence)

    def _printed_pipe(self, entry: Entry) -> PrintedPipe:
        pipe = PrintedPipe(entry.series)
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
                self.grid[row][column] = cell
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
            line = self.body[entry.index if self.across else 0].line
            what = "This row" if self.across else f"Column {entry.index + 1}"
            evidence = f"{what} has values and no flow or loss to head them."
            self.reading.table.damage.append(Damage("lost-heading", evidence, line))
        return cells

    def _value_cells(self, point: Group, group: Group, pipe: PipeSpec) -> list[Cell]:
        cells = []
        for along in point:
            for entry in group:
                token, row, column = self._token(along, entry)
                if not is_gap(token.text):
                    strip = entry.strip or along.strip
                    cell = self.reading.cell(token, strip, pipe) if strip else None
                    self.grid[row][column] = cell or token.text
                    cells += [cell] if cell else []
        return cells


def _plain(measure: Heading | None) -> Heading:
    return measure._replace(is_named=True) if measure else Heading("")


def _telling(groups: list[Group]) -> tuple[int, bool]:
    """The edge that tells the values apart is the one with several to a group, or with labels."""
    return max(map(len, groups)), any(entry.measure for group in groups for entry in group)


def _is_grouped(text: str) -> bool:
    return text.replace(" ", "").isdigit() and len(text.partition(" ")[2]) == 3
