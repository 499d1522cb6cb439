"""One part of a handbook table, with its rows and columns grouped into pipes and points."""

from dataclasses import replace

from loaders.cells import Cell
from loaders.files.rows import Row
from loaders.printed import Token
from loaders.user_tables import axes
from loaders.user_tables.axes import Entry, Scale
from loaders.user_tables.body import Line, as_line, body_lines
from loaders.user_tables.columns import column_entries
from loaders.user_tables.frame import Frame, is_mark
from loaders.user_tables.labels import read_label
from loaders.user_tables.reading import Reading
from loaders.user_tables.realign import realign
from loaders.user_tables.tokens import is_number, several_numbers
from refdata.errors import quoted

_SAMPLE_ROWS = 60


class Arrangement:
    def __init__(self, reading: Reading, frame: Frame, titles: list[Row], *, across: bool) -> None:
        """`titles` are those of the whole table, which its later pages may repeat."""
        self.reading, self.frame, self.across = reading, frame, across
        self.header = [as_line(reading, row) for row in frame.header]
        above = titles + frame.titles + frame.header
        self.body = body_lines(reading, frame.body, above, frame.titles)
        self.footer = self._take_footer()
        self._unstack_cells()
        width = max(frame.values.stop, *(len(row.cells) for row in frame.header))
        realign(reading, self.body, width, 0 if across else frame.values.start)
        lines = self.header + self.body + self.footer
        self.grid: list[list[Cell | str]] = [list(map(str, line.cells)) for line in lines]
        entries, unread = column_entries(frame, self.header, self.body, of_pipes=across)
        columns = axes.grouped(entries)
        entries, unused = axes.row_entries(frame, self.body, len(self.header), of_pipes=not across)
        rows = axes.grouped(entries)
        self.pipes, self.points = (columns, rows) if across else (rows, columns)
        self._name_unused([*unused, *unread, *range(frame.values.stop, width)])
        self._read_footer()

    def token(self, point: Entry, pipe: Entry) -> tuple[Token, int, int]:
        """The value where two entries cross, and its row and column in the grid."""
        row, column = (point.index, pipe.index) if self.across else (pipe.index, point.index)
        return self.body[row].token(column), len(self.header) + row, column

    def _take_footer(self) -> list[Line]:
        """The rows at the end that words head, such as each pipe's bore and weight."""
        end = len(self.body)
        for index in range(len(self.body) - 1, 0, -1):
            side = [text for text in self.body[index].cells[: self.frame.key + 1] if text]
            if side and is_mark(side[-1]):
                break
            if self.across and side and sum(map(str.isalpha, side[-1])) > 0:
                is_value_row = (
                    read_label(side[-1]).measure
                    and self.body[index].section == self.body[index - 1].section
                )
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
        texts = [text for line in self.body[:_SAMPLE_ROWS] for text in line.cells[start:] if text]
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

    def _name_unused(self, columns: list[int]) -> None:
        titles = {n: " ".join(filter(None, (line.at(n) for line in self.header))) for n in columns}
        names = (quoted(title) if title else f"column {n + 1}" for n, title in titles.items())
        self.reading.say_ignored("Columns", list(dict.fromkeys(names)))


def _is_grouped(text: str) -> bool:
    return text.replace(" ", "").isdigit() and len(text.partition(" ")[2]) == 3
