"""Loss down the side, sizes across, flow over velocity; copied from a PDF a line at a time.

This is the layout of П3.1 and П3.2. The manifest lists the pipes in column order, and
`options.header_starts` gives the line that begins the header on each page.

- A number wraps on to the next line when its first part has no trailing space.
- A page number stands alone at the end of a page, after a line of spaces.
- A row that ends early is closed by a space for each empty column, or by a page end.
- In a row cut by a page end, the first flows share the heading's line, and the velocities that
  did not fit open the next page. There a flow is whole and a velocity is not, which pairs them.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from loaders.cells import Cell, Record, Table
from loaders.manifest import Manifest
from loaders.printed import Token, load_error, make_cell
from refdata.errors import InputError

_NUMBERS_ONLY = re.compile(r"[0-9][0-9,. ]*")

_Lines = list[tuple[int, str]]


@dataclass
class _Row:
    heading: Token
    flows: list[Token] = field(default_factory=list)
    velocities: dict[int, Token] = field(default_factory=dict)  # by column
    is_cut: bool = False
    is_closed: bool = False

    def waiting_columns(self) -> list[int]:
        return [column for column in range(len(self.flows)) if column not in self.velocities]

    def add(self, token: Token) -> None:
        last = len(self.flows) - 1
        if self.is_closed:
            self.velocities[self.waiting_columns()[0]] = token
        elif token.line == self.heading.line:
            self.is_cut = True
            self.flows.append(token)
        elif last < 0 or last in self.velocities or (self.is_cut and token.text.isdigit()):
            self.flows.append(token)
        else:
            self.velocities[last] = token


def load(manifest: Manifest, lines: list[str]) -> Table:
    if not manifest.pipes or "header_starts" not in manifest.options:
        raise InputError(f"{manifest.file}: this layout needs pipes and options.header_starts.")
    rows: list[_Row] = []
    for page in _pages(manifest, lines):
        for token in _tokens(_without_page_number(page)):
            _place(manifest, token, rows)
        if rows:
            _close_page(manifest, rows[-1])
    if not rows:
        raise load_error(manifest, 1, "no header and rows were found")
    return _table(manifest, rows)


def _pages(manifest: Manifest, lines: list[str]) -> list[_Lines]:
    """The lines of each page between its header and the next. The title comes before them all."""
    sizes = [pipe.size for pipe in manifest.pipes]
    pages: list[_Lines] = []
    in_header = False
    for number, text in enumerate(lines, 1):
        if text.strip() == manifest.options["header_starts"]:
            in_header = True
        elif in_header and text.split() == sizes:
            in_header = False
            pages.append([])
        elif in_header or not pages:
            if _NUMBERS_ONLY.fullmatch(text):
                raise load_error(manifest, number, f"{text.strip()!r} stands outside every row")
        elif text:
            pages[-1].append((number, text))
    return pages


def _without_page_number(page: _Lines) -> _Lines:
    if len(page) > 1 and page[-1][1].strip().isdigit() and page[-2][1].isspace():
        page = page[:-1]
    while page and page[-1][1].isspace():
        page = page[:-1]
    return page


def _tokens(page: _Lines) -> Iterator[Token]:
    """The numbers of a page, unwrapped; a line of spaces is a token too."""
    begun: Token | None = None
    for number, text in page:
        tokens = [Token(word, number, place) for place, word in enumerate(text.split(), 1)]
        if begun and tokens:
            tokens[0] = begun._replace(text=begun.text + tokens[0].text)
        elif begun:
            yield begun
        begun = None if text.endswith(" ") or not tokens else tokens.pop()
        yield from [Token(text, number, 1)] if text.isspace() else tokens
    if begun:
        yield begun


def _place(manifest: Manifest, token: Token, rows: list[_Row]) -> None:
    width = len(manifest.pipes)
    row = rows[-1] if rows and (not rows[-1].is_closed or rows[-1].waiting_columns()) else None
    if token.text.isspace():
        if row and (len(row.flows) + len(token.text) != width or row.waiting_columns()):
            raise load_error(manifest, token.line, f"row {row.heading.text} does not add up")
        if row:
            row.is_closed = True
    elif row:
        row.add(token)
        row.is_closed = row.is_closed or len(row.velocities) == width
    else:
        rows.append(_Row(token))


def _close_page(manifest: Manifest, last: _Row) -> None:
    """A lost or stray number shifts all that follows it, which shows here at the latest."""
    if not last.flows or (last.waiting_columns() and not last.is_cut):
        problem = "a number is lost or stray on the page that ends here"
        raise load_error(manifest, last.heading.line, problem)
    last.is_closed = True


def _table(manifest: Manifest, rows: list[_Row]) -> Table:
    pipes = list(manifest.pipes)
    units = f"{manifest.units['flow']}, {manifest.units['velocity']}"
    grid: list[list[Cell | str]] = [
        [f"R, {manifest.units['loss']}", *(pipe.series.rpartition("-")[2] for pipe in pipes)],
        [units, *(f"DN{pipe.size}" for pipe in pipes)],
    ]
    records = []
    above = 0.0
    for row in rows:
        loss = make_cell(manifest, row.heading, "loss", is_heading=True)
        if row.waiting_columns() or len(row.flows) > len(pipes) or (loss.value or 0) <= above:
            raise load_error(manifest, row.heading.line, f"row {loss.text} is out of step")
        above = loss.value or 0
        flows: list[Cell | str] = [loss]
        velocities: list[Cell | str] = [""]
        for column, (token, pipe) in enumerate(zip(row.flows, pipes, strict=False)):
            flow = make_cell(manifest, token, "flow", pipe)
            velocity = make_cell(manifest, row.velocities[column], "velocity", pipe)
            labels = {"series": pipe.series, "size": pipe.size}
            records.append(Record("friction", labels, (loss, flow, velocity)))
            flows.append(flow)
            velocities.append(velocity)
        gaps = [""] * (len(pipes) - len(row.flows))
        grid += [[*flows, *gaps], [*velocities, *gaps]]
    return Table(manifest, records, grid, header_rows=2, pipes=pipes)
