"""Caleffi's friction tables: tab-separated, loss down both sides, a row of flows over velocities.

Under the table, a footer gives the pipes' data, a row for each quantity. The sizes come from
the header: inches, outer × wall, or a row `Øe` of outer diameters over a row `Øi` of bores.
The manifest's pipes, where it has any, add the dimensions that the file does not print.
"""

from dataclasses import replace

from loaders.cells import Cell, Record, Table
from loaders.manifest import Manifest, PipeSpec
from loaders.printed import Token, load_error, make_cell, read_printed, split_line
from refdata.errors import quoted
from refdata.sizes import Size, parse_size

_FOOTER_QUANTITIES = {
    "Øe": "outer",
    "Øi": "bore",
    "Se": "outer_surface",
    "Si": "flow_area",
    "V": "water_content",
    "P": "weight",
    "P*": "galvanised_weight",
}
_FOOTER_UNITS = {
    "outer": "mm",
    "bore": "mm",
    "outer_surface": "m2/m",
    "flow_area": "mm2",
    "water_content": "l/m",
    "weight": "kg/m",
    "galvanised_weight": "kg/m",
}

_Fields = list[Token]


def load(manifest: Manifest, lines: list[str]) -> Table:
    reader = _Reader(replace(manifest, units=_FOOTER_UNITS | manifest.units))
    rows = [split_line(text.rstrip(), number, "\t") for number, text in enumerate(lines, 1)]
    for fields, below in zip(rows, [*rows[1:], []], strict=True):
        reader.read(fields, below)
    return reader.finish()


class _Reader:
    def __init__(self, manifest: Manifest) -> None:
        self.manifest = manifest
        self.table = Table(manifest, [], [], header_rows=1, delimited=True)
        self.headings: list[str] = []
        self.loss: Cell | None = None
        self.flows: list[Cell | str] = []
        self.pipe_data: dict[PipeSpec, dict[str, Cell]] = {}

    def read(self, fields: _Fields, below: _Fields) -> None:
        first, second = (field.text for field in [*fields, *fields][:2])
        symbol = first.partition(" [")[0]
        if not self.headings and first == "r" and second.startswith("Ø"):
            self._read_sizes(fields, below)
        elif self.headings and second.startswith("Øi"):
            self._read_pipe_data("bore", fields, start=2)
        elif self.headings and second == "G" and not self.loss:
            self._read_flows(fields)
        elif self.loss and second in ("v", "V"):
            self._read_velocities(fields, self.loss)
        elif self.headings and not self.loss and symbol in _FOOTER_QUANTITIES:
            self._read_pipe_data(_FOOTER_QUANTITIES[symbol], fields, start=1)
        elif [field.text for field in fields[1 : 1 + len(self.headings)]] != self.headings or (
            not self.headings
        ):
            self._refuse_numbers(fields)

    def finish(self) -> Table:
        if self.loss or not self.table.records:
            line = self.loss.line if self.loss else 1
            raise load_error(self.manifest, line, "expected a row of flows over one of velocities")
        for pipe, cells in self.pipe_data.items():
            labels = {"series": pipe.series, "size": pipe.size}
            self.table.records.append(Record("dimensions", labels, tuple(cells.values())))
        return self.table

    def _read_sizes(self, fields: _Fields, below: _Fields) -> None:
        self.headings = [field.text for field in fields[2:] if field.text[:1] not in ("", "Ø", "r")]
        has_bores = len(below) > 1 and below[1].text.startswith("Øi")
        listed = {pipe.size: pipe for pipe in self.manifest.pipes}
        for column, heading in enumerate(self.headings, 2):
            size = parse_size(heading)
            if size is None:
                raise load_error(self.manifest, fields[0].line, f"{quoted(heading)} is no size")
            bore = read_printed(below[column].text) if has_bores and column < len(below) else None
            if size.form == "bare" and bore:
                size = Size("outer", size.diameter, round((size.diameter - bore[0]) / 2, 3))
            outer = size.diameter if size.form == "outer" else None
            printed = PipeSpec(self.manifest.series, size.name, None, outer, size.wall)
            self.table.pipes.append(listed.get(size.name, printed))
        if len(set(self.table.pipes)) < len(self.headings):
            problem = "two columns have the same size; head them outer x wall"
            raise load_error(self.manifest, fields[0].line, problem)
        self.table.grid.append([f"r, {self.manifest.units.get('loss', '')}", "", *self.headings])

    def _read_flows(self, fields: _Fields) -> None:
        self.loss = make_cell(self.manifest, fields[0], "loss", is_heading=True)
        self.flows = self._cells(fields, 2, "flow", repeated=fields[0].text)
        self.table.grid.append([self.loss, f"G, {self.manifest.units['flow']}", *self.flows])

    def _read_velocities(self, fields: _Fields, loss: Cell) -> None:
        velocities = self._cells(fields, 2, "velocity")
        for pipe, *pair in zip(self.table.pipes, self.flows, velocities, strict=True):
            if cells := [cell for cell in pair if isinstance(cell, Cell)]:
                labels = {"series": pipe.series, "size": pipe.size}
                self.table.records.append(Record("friction", labels, (loss, *cells)))
        self.table.grid.append(["", f"v, {self.manifest.units['velocity']}", *velocities])
        self.loss = None

    def _read_pipe_data(self, quantity: str, fields: _Fields, start: int) -> None:
        cells = self._cells(fields, start, quantity)
        for pipe, cell in zip(self.table.pipes, cells, strict=True):
            if isinstance(cell, Cell):
                self.pipe_data.setdefault(pipe, {}).setdefault(quantity, cell)
        self.table.grid.append([fields[start - 1].text, "", *cells])

    def _cells(
        self, fields: _Fields, start: int, quantity: str, repeated: str = ""
    ) -> list[Cell | str]:
        """A cell or a gap for each pipe. The right margin may only repeat the row's heading."""
        pipes = self.table.pipes
        self._refuse_numbers([f for f in fields[start + len(pipes) :] if f.text != repeated])
        cells: list[Cell | str] = [
            make_cell(self.manifest, field, quantity, pipe) if field.text else ""
            for pipe, field in zip(pipes, fields[start:], strict=False)
        ]
        return cells + [""] * (len(pipes) - len(cells))

    def _refuse_numbers(self, fields: _Fields) -> None:
        for field in fields:
            if read_printed(field.text, self.manifest.thousands_mark):
                problem = f"{quoted(field.text)} in column {field.position} belongs to no cell"
                raise load_error(self.manifest, field.line, problem)
