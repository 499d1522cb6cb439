"""What an audit says about a table."""

from dataclasses import dataclass, field
from typing import Literal

from loaders.cells import Cell, Table

Severity = Literal["error", "suspect", "note"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing found. Without a cell or a line, it is about a whole column or table."""

    severity: Severity
    kind: str  # lower case with hyphens, such as "lost-comma"
    evidence: str  # one sentence
    cell: Cell | None = None
    suggested: float | None = None  # in the cell's own unit
    line: int | None = None  # for a finding that has a place and no cell
    series: str | None = None  # these three say which column, where there is no cell
    size: str | None = None
    quantity: str | None = None
    position: int | None = None  # these two are of a token that is no cell, such as a size
    text: str | None = None


@dataclass(frozen=True, slots=True)
class FitPoint:
    """A printed point of a friction table beside the model, for plots."""

    size: str
    series: str
    flow: float  # in the table's own units
    loss: float
    model_loss: float | None  # None where no formula applies
    reynolds: float | None
    cells: tuple[Cell, ...]


@dataclass(frozen=True, slots=True)
class Fit:
    """How a friction table was computed, as far as its numbers tell. None is "cannot tell"."""

    formula: str | None
    scatter_percent: float | None
    temperature_c: float | None
    density_kg_m3: float | None
    viscosity_mm2_s: float | None
    roughness_mm: float | None
    bores_mm: dict[tuple[str, str], float]  # by series and size
    undetermined: list[str]  # sentences on what the data cannot tell apart
    points: list[FitPoint]


@dataclass(slots=True)
class TableAudit:
    table: Table
    model: str = ""  # a line for people: the formula or the relations that the cells were held to
    checked: set[Cell] = field(default_factory=set)  # the cells that some check could have failed
    findings: list[Finding] = field(default_factory=list)
    fit: Fit | None = None
