"""From an import's source to the tables and doubts that make its bundle."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from loaders.build.bundle import write_bundle
from loaders.build.prepared import PreparedTable
from loaders.cells import Cell, Table
from loaders.errata import Erratum, errata_by_cell
from loaders.manifest import PipeSpec
from toolkit.store.answerable import answerable
from toolkit.store.doubts import find_doubts
from toolkit.store.flow_columns import with_truest_flow_first
from toolkit.store.labels import relabelled
from toolkit.store.source import Source
from toolkit.store.temperatures import by_temperature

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


def prepare(source: Source) -> Preparation:
    stated = answerable(with_truest_flow_first(source.table), source.errata)
    errata = errata_by_cell(stated, source.errata)
    remarks = [source.inferred.note] if source.inferred.note else []
    if left := _left_out(source.table.pipes, set(stated.pipes)):
        remarks.append(f"Left out of lookups, for want of two rising points: {', '.join(left)}.")
    table = _completed(stated, source, errata, remarks)
    doubts, table_doubts = find_doubts(source, errata)
    settled = source.suggested_errata()
    if unnamed := [pipe for pipe in table.pipes if not pipe.size]:
        named = relabelled(table, "size", {"": f"{unnamed[0].bore_mm or 0:g}"})
        cells = dict(zip(table.cells(), named.cells(), strict=True))
        doubts = {cells[cell]: doubt for cell, doubt in doubts.items() if cell in cells}
        settled = {cells[cell]: erratum for cell, erratum in settled.items() if cell in cells}
        table = named
    tables = [
        PreparedTable(part, _errata_of(part, source.errata), ())
        for part in by_temperature(table, settled)
    ]
    return Preparation(tables, doubts, table_doubts, remarks)


def _left_out(pipes: Sequence[PipeSpec], kept: set[PipeSpec]) -> list[str]:
    has_series = len({pipe.series for pipe in pipes}) > 1
    return [f"{p.series * has_series} {p.size}".strip() for p in pipes if p not in kept]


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


def _errata_of(table: Table, errata: Sequence[Erratum]) -> list[Erratum]:
    places = {(cell.line, cell.position) for cell in table.cells()} if errata else set()
    return [replace(e, table=table.manifest.id) for e in errata if (e.line, e.position) in places]
