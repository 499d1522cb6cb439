"""A loaded table with all that the build works out about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from loaders.build.curves import Remarks, stored_curve
from loaders.build.drift import Drift
from loaders.build.points import PrintedPoint, printed_points
from loaders.build.series import Series, measured_pipes
from loaders.cells import Cell, Record, Table
from loaders.errata import Erratum, errata_by_cell
from refdata.bundle import TableInfo
from refdata.errors import InputError
from refdata.friction.conduit import Conduit, table_conduit

PipeKey = tuple[str, str]


class PreparedTable:
    def __init__(self, table: Table, errata: Iterable[Erratum], series: Sequence[Series]) -> None:
        self.table, self.manifest = table, table.manifest
        self.errata = errata_by_cell(table, errata)
        self.friction: dict[PipeKey, list[Record]] = {}
        for record in table.records_of("friction"):
            self.friction.setdefault(pipe_key(record), []).append(record)
        if self.friction and self.manifest.conditions.temperature_c is None:
            raise InputError(f"{self.manifest.file}: the water's temperature is not known.")
        pipes = measured_pipes(table, self.errata) if self.friction else []
        self.pipes = [pipe for pipe in pipes if (pipe.series, pipe.size) in self.friction]
        self.info = self._info()
        roughness = {each.name: each.roughness_mm for each in series}
        self.conduits = {
            (pipe.series, pipe.size): table_conduit(
                self.info, pipe.bore_mm or 0, roughness.get(pipe.series)
            )
            for pipe in self.pipes
        }

    def _info(self) -> TableInfo:
        manifest = self.manifest
        copied = ("id", "number", "title", "title_ru", "kind", "source", "file", "sha256", "note")
        return TableInfo(
            **{name: getattr(manifest, name) for name in copied},
            **asdict(manifest.conditions),
            basis="computed" if manifest.computed else "printed",
            series=tuple(dict.fromkeys(pipe.series for pipe in self.pipes)),
            cells=0 if manifest.computed else sum(1 for _ in self.table.cells()),
            errata=len(self.errata),
        )

    def points(self, *, as_printed: bool = False) -> dict[PipeKey, list[PrintedPoint]]:
        errata = {} if as_printed else self.errata
        return {
            key: printed_points(self.friction[key], conduit, errata)
            for key, conduit in self.conduits.items()
        }

    def drift(self) -> Drift:
        pipes: dict[Conduit, list[PrintedPoint]] = {}
        for key, points in self.points().items():
            pipes.setdefault(self.conduits[key], []).extend(points)
        return Drift(self.info.formula, pipes)

    def curves(
        self, doubts: Mapping[Cell, str], table_doubts: Sequence[str]
    ) -> list[dict[str, Any]]:
        """For each pipe, its curve with errata applied and, where that differs, as printed."""
        drift, corrected, printed = self.drift(), self.points(), self.points(as_printed=True)
        curves = []
        for key, conduit in self.conduits.items():
            cells = (cell for record in self.friction[key] for cell in record.cells)
            is_flawed = any(cell in self.errata or cell in doubts for cell in cells)
            variants = {"corrected": (corrected, True), "as_printed": (printed, False)}
            curves.append(
                {
                    name: stored_curve(
                        points[key],
                        conduit,
                        drift,
                        Remarks(self.errata, applied, doubts, table_doubts),
                    )
                    if applied or is_flawed
                    else None
                    for name, (points, applied) in variants.items()
                }
            )
        return curves


def pipe_key(record: Record) -> PipeKey:
    return record.labels["series"], record.labels["size"]
