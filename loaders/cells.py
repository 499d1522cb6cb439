"""What every loader gives: cells that know where they came from, grouped into records."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from loaders.manifest import Manifest, PipeSpec
from refdata.units.unit import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Cell:
    """One printed number. Compared by identity: a row's heading is one cell in many records."""

    text: str  # as printed, with only the layout undone
    value: float | None  # in `unit`; None where the text is no number
    step: float  # one unit of the last printed digit, in `unit`
    quantity: str  # a key of the glossary
    unit: Unit
    line: int  # from 1; the first line of a wrapped cell; the row of a worksheet
    position: int  # from 1: the column of a delimited file, otherwise the place among the line's
    series: str | None = None
    size: str | None = None
    is_heading: bool = False  # heads a row or a column, and so is exact rather than rounded


@dataclass(frozen=True, slots=True, eq=False)
class Record:
    """Cells that describe one thing, such as a point of a pipe's curve.

    It becomes a row of the tidy table named by `kind`: `labels` as they are, and a column for
    each cell's quantity. A `friction` record has the labels `series` and `size`, and cells for a
    flow, a loss and perhaps a velocity, a velocity head, a bore or the flow in a second unit.
    A `dimensions` record has the same labels, and cells such as outer, wall and bore.
    """

    kind: str
    labels: dict[str, Any]
    cells: tuple[Cell, ...]

    def find(self, *quantities: str) -> Cell | None:
        """The first cell that holds one of these quantities."""
        return next((cell for cell in self.cells if cell.quantity in quantities), None)


@dataclass(frozen=True, slots=True)
class Damage:
    """What a loader saw to be wrong without any physics: `O,35`, or a row shifted by a column."""

    kind: str
    evidence: str
    line: int
    cell: Cell | None = None
    suggested: float | None = None
    position: int | None = None  # these two are of a token that is no cell, such as a size
    text: str | None = None


@dataclass(slots=True)
class Table:
    manifest: Manifest
    records: list[Record]
    # The table as the handbook laid it out: text for labels and gaps, a Cell for each number.
    grid: list[list[Cell | str]]
    header_rows: int
    pipes: list[PipeSpec] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # the raw text; line n is lines[n - 1]
    delimited: bool = False  # whether a cell's position is a column that a reader can count
    damage: list[Damage] = field(default_factory=list)
    understood: list[str] = field(default_factory=list)  # what was inferred, for the user to see

    def cells(self) -> Iterator[Cell]:
        """Every cell once, those of the grid first."""
        in_grid = (item for row in self.grid for item in row if isinstance(item, Cell))
        in_records = (cell for record in self.records for cell in record.cells)
        return iter(dict.fromkeys([*in_grid, *in_records]))

    def records_of(self, kind: str) -> list[Record]:
        return [record for record in self.records if record.kind == kind]

    def cell_id(self, cell: Cell) -> str:
        return f"{self.manifest.id}:{cell.line}:{cell.position}"
