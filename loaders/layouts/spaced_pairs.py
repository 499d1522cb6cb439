"""Flow down the side, outer diameter × wall across, loss beside velocity; fields parted by spaces.

This is the layout of П3.3. An empty cell is one more space, so the spaces tell each value's column.
Every page repeats the header, and a page number stands alone on its line.
"""

import re

from loaders.cells import Cell, Record, Table
from loaders.manifest import Manifest, PipeSpec
from loaders.printed import Token, load_error, make_cell, split_line
from refdata.sizes import Size

_SIZE = re.compile(r"([0-9][0-9,.]*) ?[xх×] ?([0-9][0-9,.]*)")


def load(manifest: Manifest, lines: list[str]) -> Table:
    table = Table(manifest, [], [], header_rows=3)
    sizes_line = None
    for number, text in enumerate(lines, 1):
        if len(_SIZE.findall(text)) > 1:
            if sizes_line is None:
                _read_header(table, text, number)
            elif text != sizes_line:
                raise load_error(manifest, number, "the sizes differ from the first page's")
            sizes_line = text
        elif text.strip()[:1].isdigit() and not _is_page_number(lines, number):
            _read_row(table, text, number)
        elif table.records_of("friction") and text.strip() and not _is_header(text, lines, number):
            raise load_error(manifest, number, "this is neither a row nor the header repeated")
    if not table.records_of("friction"):
        raise load_error(manifest, 1, "no header and rows were found")
    return table


def _is_page_number(lines: list[str], number: int) -> bool:
    return lines[number - 1].strip().isdigit() and not lines[number - 2].strip()


def _is_header(text: str, lines: list[str], number: int) -> bool:
    return _is_page_number(lines, number) or text in lines[: number - 1]


def _read_header(table: Table, text: str, number: int) -> None:
    manifest = table.manifest
    sizes: list[Cell | str] = ["outer, wall"]
    for index, match in enumerate(_SIZE.finditer(text)):
        outer, wall = (float(part.replace(",", ".")) for part in match.groups())
        pipe = PipeSpec(manifest.series, Size("outer", outer, wall).name)
        cells = tuple(
            make_cell(manifest, Token(part, number, 2 * index + place), quantity, pipe)
            for place, (part, quantity) in enumerate(
                zip(match.groups(), ("outer", "wall"), strict=True), 1
            )
        )
        table.pipes.append(pipe)
        table.records.append(
            Record("dimensions", {"series": pipe.series, "size": pipe.size}, cells)
        )
        sizes += cells
    units = [manifest.units["loss"], manifest.units["velocity"]]
    count = len(table.pipes)
    table.grid += [sizes, ["Q", *["R", "v"] * count], [manifest.units["flow"], *units * count]]


def _read_row(table: Table, text: str, number: int) -> None:
    manifest = table.manifest
    heading, *fields = split_line(text.rstrip(), number, " ")
    if len(fields) % 2 or not 0 < len(fields) <= 2 * len(table.pipes):
        raise load_error(manifest, number, "the values do not pair up under the sizes")
    flow = make_cell(manifest, heading, "flow", is_heading=True)
    row: list[Cell | str] = [flow]
    for pipe, first, second in zip(table.pipes, fields[::2], fields[1::2], strict=False):
        if not first.text and not second.text:
            row += ["", ""]
            continue
        pair = (
            make_cell(manifest, first, "loss", pipe),
            make_cell(manifest, second, "velocity", pipe),
        )
        labels = {"series": pipe.series, "size": pipe.size}
        table.records.append(Record("friction", labels, (flow, *pair)))
        row += pair
    table.grid.append(row + [""] * (1 + 2 * len(table.pipes) - len(row)))
