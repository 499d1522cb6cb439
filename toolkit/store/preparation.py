"""From an import's source to the tables and doubts that make its bundle."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import accumulate
from pathlib import Path

from loaders.build.bundle import write_bundle
from loaders.build.prepared import PreparedTable, pipe_key
from loaders.build.values import corrected_value
from loaders.cells import Cell, Record, Table
from loaders.errata import Erratum, errata_by_cell
from loaders.manifest import PipeSpec
from refdata.errors import InputError
from refdata.units.numbers import format_number
from refdata.units.quantity import FLOW
from toolkit.store.flow_columns import with_truest_flow_first
from toolkit.store.labels import relabelled
from toolkit.store.source import Source

_DIMENSIONS = ("bore", "outer", "wall")


@dataclass(frozen=True)
class Preparation:
    tables: list[PreparedTable]
    doubts: dict[Cell, str]
    table_doubts: list[str]
    remarks: list[str]  # what the user should know of how the table was taken

    def names(self) -> list[str]:
        return [name for table in self.tables for name in (table.info.id, *table.info.series)]

    def write(self, folder: Path) -> None:
        write_bundle(folder, self.tables, (), self.doubts, self.table_doubts)


def answerable(table: Table, errata: Sequence[Erratum]) -> Table:
    """The table without the points of pipes that make no curve. Their cells stay in its grid."""
    by_cell = errata_by_cell(table, errata)
    pipes = defaultdict(list)
    for record in table.records_of("friction"):
        pipes[pipe_key(record)].append(record)
    sound = {key for key, own in pipes.items() if _rises(own, by_cell) and _rises(own, {})}
    if not sound:
        raise InputError(
            f"{table.manifest.file}: a lookup needs two points of one pipe, each with a flow or a "
            "velocity and a loss, where the loss rises with the flow. No pipe has them."
        )
    kept = [r for r in table.records if r.kind != "friction" or pipe_key(r) in sound]
    return replace(table, records=kept)


def prepare(source: Source) -> Preparation:
    stated = answerable(with_truest_flow_first(source.table), source.errata)
    errata = errata_by_cell(stated, source.errata)
    remarks = [source.inferred.note] if source.inferred.note else []
    with_points = set(map(pipe_key, stated.records_of("friction")))
    if left := [p.size for p in stated.pipes if (p.series, p.size) not in with_points]:
        remarks.append(f"Left out of lookups, for want of two rising points: {', '.join(left)}.")
    table = _completed(stated, source, errata, remarks)
    doubts, table_doubts = _doubts(source, errata)
    table_doubts += _inference_warnings(source)
    settled = source.suggested_errata()
    if unnamed := [pipe for pipe in table.pipes if not pipe.size]:
        named = relabelled(table, "size", {"": f"{unnamed[0].bore_mm or 0:g}"})
        cells = dict(zip(table.cells(), named.cells(), strict=True))
        doubts = {cells[cell]: doubt for cell, doubt in doubts.items() if cell in cells}
        settled = {cells[cell]: erratum for cell, erratum in settled.items() if cell in cells}
        table = named
    tables = [
        PreparedTable(part, _errata_of(part, source.errata), ())
        for part in _by_temperature(table, settled)
    ]
    return Preparation(tables, doubts, table_doubts, remarks)


def _rises(records: Sequence[Record], errata: Mapping[Cell, Erratum]) -> bool:
    points = []
    for record in records:
        cells = (record.find(*FLOW) or record.find("velocity"), record.find("loss"))
        flow, loss = ((cell and corrected_value(cell, errata)) or 0 for cell in cells)
        if flow > 0 and loss > 0:
            points.append((flow, -loss))
    # Of equal flows the higher loss comes first, so that they cannot pass for a rise.
    losses = [-loss for _, loss in sorted(points)]
    return any(loss > lowest for loss, lowest in zip(losses, accumulate(losses, min), strict=True))


def _completed(
    table: Table, source: Source, errata: Mapping[Cell, Erratum], remarks: list[str]
) -> Table:
    manifest = table.manifest
    inferred = {k: v for k, v in asdict(source.inferred.conditions).items() if v is not None}
    bores = {(pipe.series, pipe.size): pipe.bore_mm for pipe in source.inferred.pipes}
    pipes = [
        replace(pipe, bore_mm=pipe.bore_mm or bores.get((pipe.series, pipe.size)))
        for pipe in table.pipes
    ]
    printed = (cell for record in table.records_of("dimensions") for cell in record.cells)
    for cell in (cell for cell in printed if cell in errata and cell.quantity in _DIMENSIONS):
        pipes = [_corrected_pipe(pipe, cell, errata[cell]) for pipe in pipes]
    manifest = replace(
        manifest,
        title=manifest.title or f"Friction loss in {source.name}",
        source=manifest.source or f"Imported by the user from {manifest.file}",
        note=" ".join(filter(None, [manifest.note, *remarks])),
        conditions=replace(manifest.conditions, **inferred),
    )
    return replace(table, manifest=manifest, pipes=pipes)


def _corrected_pipe(pipe: PipeSpec, cell: Cell, erratum: Erratum) -> PipeSpec:
    if (pipe.series, pipe.size) != (cell.series, cell.size):
        return pipe
    millimetres = 1000 * cell.unit.to_standard(erratum.corrected)
    return replace(pipe, **{f"{cell.quantity}_mm": millimetres})


def _doubts(source: Source, errata: Mapping[Cell, Erratum]) -> tuple[dict[Cell, str], list[str]]:
    """The errors left uncorrected: those of cells, and those that bear on every answer."""
    table = source.table
    dimensions = {cell for record in table.records_of("dimensions") for cell in record.cells}
    doubts, of_lines, table_doubts = {}, {}, []
    for error in source.errors:
        if error.cell in errata:
            continue
        if error.cell and error.cell not in dimensions:
            doubts[error.cell] = error.evidence
        elif error.line and not error.cell:
            of_lines[error.line] = error.evidence
        else:
            size = (error.cell or error).size
            subject = f"size {size} of this table" if size else "this table"
            table_doubts.append(f"The audit finds {subject} wrong: {error.evidence}")
    on_lines = {cell: of_lines[cell.line] for cell in table.cells() if cell.line in of_lines}
    return on_lines | doubts, table_doubts


def _inference_warnings(source: Source) -> Iterator[str]:
    """Losses alone fix these loosely: hotter water in a narrower pipe loses much the same."""
    if temperature := source.inferred.conditions.temperature_c:
        yield (
            f"The table states no temperature: its {format_number(temperature)} °C is inferred "
            "from the numbers, and may be far off. Import it with --temp to state it."
        )
    points = source.table.records_of("friction")
    if source.inferred.pipes and not any(r.find(*FLOW) and r.find("velocity") for r in points):
        yield (
            "The table states no bore: it is inferred from the losses, and what follows from it, "
            "such as the velocity, may be some per cent off."
        )


def _by_temperature(table: Table, settled: Mapping[Cell, Erratum]) -> Iterator[Table]:
    """A table for each temperature of a column of them. A misprinted one makes no new table."""
    groups: dict[float | None, list[Record]] = defaultdict(list)
    temperature = table.manifest.conditions.temperature_c
    for record in table.records_of("friction"):
        cell = record.find("temperature")
        if cell and (value := corrected_value(cell, settled)) is not None:
            temperature = round(cell.unit.to_standard(value), 6)
        groups[temperature].append(record)
    stated = table.manifest.conditions.temperature_c
    if len(groups) == 1:
        yield _at(table, stated or temperature, table.manifest.id)
        return
    for temperature, records in groups.items():
        if temperature is None:
            line = records[0].cells[0].line
            raise InputError(f"{table.manifest.file}, line {line}: the temperature is missing.")
        own = {cell for record in records for cell in record.cells}
        grid = table.grid[: table.header_rows] + [r for r in table.grid if own.intersection(r)]
        part = replace(table, records=records, grid=grid)
        yield _at(part, temperature, f"{table.manifest.id}-{temperature:g}c")


def _at(table: Table, temperature_c: float | None, name: str) -> Table:
    conditions = replace(table.manifest.conditions, temperature_c=temperature_c)
    return replace(table, manifest=replace(table.manifest, id=name, conditions=conditions))


def _errata_of(table: Table, errata: Sequence[Erratum]) -> list[Erratum]:
    places = {(cell.line, cell.position) for cell in table.cells()} if errata else set()
    return [replace(e, table=table.manifest.id) for e in errata if (e.line, e.position) in places]
