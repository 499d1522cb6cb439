"""Which points lie on one curve, and what the table states about that curve's pipe."""

import math
from bisect import bisect
from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from loaders.cells import Cell, Record
from loaders.manifest import PipeSpec
from refdata.sizes import NOMINAL_BY_INCH, parse_size
from toolkit.audit.findings import Finding, TableAudit
from toolkit.audit.friction.robust import Array
from toolkit.audit.slips import explain

_PROPERTIES = ("bore", "outer", "wall", "temperature")
_ESTABLISHED = 3  # so many equal cells are no accident
_LARGEST_IN_INCHES = 0.0125
_UNPRINTED_STEP = 1e-4  # m: a manifest's bore is taken to be good to a tenth of a millimetre


@dataclass(eq=False)
class Pipe:
    """One curve of a table: a size at a temperature. Lengths are in metres, NaN if not stated."""

    series: str
    size: str
    bore: float = math.nan
    bore_step: float = _UNPRINTED_STEP
    outer: float = math.nan
    nominal: float = math.nan  # what the size's name suggests, whichever diameter that is
    temperature_c: float = math.nan
    cells: dict[str, Cell] = field(default_factory=dict)  # where its properties are printed
    is_stated_once: bool = True  # and not again in every row

    @property
    def trusted_name(self) -> float:
        """The size's name as a diameter, unless it is so small that it may be in inches."""
        return self.nominal if self.nominal > _LARGEST_IN_INCHES else math.nan

    @property
    def bore_cells(self) -> list[Cell]:
        quantities = ("bore",) if "bore" in self.cells else ("outer", "wall")
        return [self.cells[quantity] for quantity in quantities if quantity in self.cells]


def group_into_pipes(audit: TableAudit, records: list[Record]) -> tuple[list[Pipe], Array]:
    """The pipes, and each record's index among them. A property that strays is a finding."""
    table = audit.table
    by_size: dict[tuple[str, str], list[int]] = defaultdict(list)
    for point, record in enumerate(records):
        by_size[_name(record)].append(point)
    specs = {(spec.series, spec.size): spec for spec in table.pipes}
    printed = {
        _name(record): {cell.quantity: cell for cell in record.cells if _is_usable(cell)}
        for record in table.records_of("dimensions")
    }
    pipes: list[Pipe] = []
    index = np.zeros(len(records), int)
    for name, points in by_size.items():
        own = [records[point] for point in points]
        properties = [_settled(own, quantity, audit) for quantity in _PROPERTIES]
        seen: dict[tuple[float | None, ...], int] = {}
        for point, *cells in zip(points, *properties, strict=True):
            key = tuple(cell and cell.value for cell in cells)
            if key not in seen:
                seen[key] = len(pipes)
                stated = printed.get(name, {}) | {cell.quantity: cell for cell in cells if cell}
                pipes.append(_pipe(name, specs.get(name, PipeSpec()), stated))
            index[point] = seen[key]
            pipe = pipes[seen[key]]
            if any(cell and cell is not pipe.cells[cell.quantity] for cell in cells):
                pipe.is_stated_once = False
    return pipes, index


def _name(record: Record) -> tuple[str, str]:
    return str(record.labels.get("series") or ""), str(record.labels.get("size") or "")


def _is_usable(cell: Cell) -> bool:
    return cell.value is not None and (cell.value > 0 or cell.quantity == "temperature")


def _settled(records: list[Record], quantity: str, audit: TableAudit) -> list[Cell | None]:
    """The cell that holds for each record: its own, unless that alone differs from those around."""
    cells = [record.find(quantity) for record in records]
    values = [cell.value if cell and _is_usable(cell) else None for cell in cells]
    counts: Counter[float | None] = Counter(value for value in values if value is not None)
    if not counts:
        return [None] * len(cells)
    runs = {a for a, b, c in zip(values, values[1:], values[2:], strict=False) if a == b == c}
    least = max(_ESTABLISHED, max(counts.values()) / 3)
    established = {v for v, count in counts.items() if count >= least or v in runs}
    if sum(counts[value] for value in established) < 0.6 * counts.total():
        established = set(counts)
    sound = [point for point, value in enumerate(values) if value in established]
    audit.checked.update(
        filter(None, (c for c, v in zip(cells, values, strict=True) if counts[v] > 1))
    )
    settled = list(cells)
    for point in set(range(len(cells))).difference(sound):
        after = bisect(sound, point)
        around = [cells[near] for near in sound[max(after - 1, 0) : after + 1]]
        settled[point] = _replacement(cells[point], [near for near in around if near], audit)
    return settled


def _replacement(cell: Cell | None, around: list[Cell], audit: TableAudit) -> Cell:
    if cell is None:
        return around[0]
    slips = {near: explain(cell, near.value or 0, 0, steps=[near.step]) for near in around}
    right = min(slips, key=lambda near: slips[near].surprise)
    evidence = f"The other rows of this pipe have {right.text}; {slips[right].phrase} explains it."
    audit.checked.add(cell)
    audit.findings.append(Finding("error", slips[right].kind, evidence, cell, right.value))
    return right


def _pipe(name: tuple[str, str], spec: PipeSpec, cells: dict[str, Cell]) -> Pipe:
    pipe = Pipe(*name, cells={q: cell for q, cell in cells.items() if q in _PROPERTIES})
    size = parse_size(pipe.size)
    named = (size.diameter, size.wall) if size and size.form == "outer" else (None, None)

    def length(quantity: str, *millimetres: float | None) -> float:
        if cell := cells.get(quantity):
            return float(cell.unit.to_standard(cell.value))
        return next((stated / 1000 for stated in millimetres if stated), math.nan)

    pipe.outer = length("outer", spec.outer_mm, named[0])
    pipe.bore = length("bore", spec.bore_mm)
    if cell := cells.get("bore"):
        pipe.bore_step = min(cell.step * cell.unit.factor, max(_UNPRINTED_STEP, pipe.bore / 100))
    if math.isnan(pipe.bore):
        bore = pipe.outer - 2 * length("wall", spec.wall_mm, named[1])
        pipe.bore = bore if bore > 0 else math.nan
    if size and size.form == "inch":
        pipe.nominal = NOMINAL_BY_INCH.get(size.diameter, size.diameter * 25.4) / 1000
    elif size and size.diameter:
        pipe.nominal = size.diameter / 1000
    if cell := cells.get("temperature"):
        pipe.temperature_c = cell.unit.to_standard(cell.value)
    return pipe
