"""The series of pipes, and the dimensions of a table's pipes."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from loaders.build.values import standard_value
from loaders.cells import Cell, Table
from loaders.errata import Erratum
from loaders.manifest import PipeSpec
from refdata.errors import InputError
from refdata.sizes import parse_size

_MM_PER_INCH = 25.4
# Copper tube and PEX in inches are this much wider outside than their size.
_OUTER_OVER_SIZE_INCH = 1 / 8


@dataclass(frozen=True)
class Series:
    name: str
    title: str = ""
    title_ru: str = ""
    standard: str = ""
    aliases: list[str] = field(default_factory=list)
    note: str = ""
    roughness_mm: float | None = None
    formula: str = ""
    computed_at_c: list[float] = field(default_factory=list)
    sizes: list[str] = field(default_factory=list)
    bores_inch: dict[str, float] = field(default_factory=dict)

    def pipes(self) -> list[PipeSpec]:
        pipes = [self._pipe(size) for size in self.sizes]
        pipes += [self._pipe(f'{size}"', bore) for size, bore in self.bores_inch.items()]
        return sorted(pipes, key=lambda pipe: (pipe.outer_mm, pipe.bore_mm))

    def _pipe(self, written: str, bore_inch: float | None = None) -> PipeSpec:
        size = parse_size(written)
        if size is None or not (size.wall or bore_inch):
            raise InputError(f"series.toml, {self.name}: {written!r} is not outer x wall.")
        if bore_inch:
            outer = (size.diameter + _OUTER_OVER_SIZE_INCH) * _MM_PER_INCH
            return _completed(PipeSpec(self.name, size.name, bore_inch * _MM_PER_INCH, outer))
        return _completed(PipeSpec(self.name, size.name, None, size.diameter, size.wall))


def read_series(path: Path) -> list[Series]:
    try:
        return [Series(**entry) for entry in tomllib.loads(path.read_text("utf-8"))["series"]]
    except (OSError, ValueError, TypeError, KeyError) as error:
        raise InputError(f"{path}: {error}") from None


def measured_pipes(table: Table, errata: Mapping[Cell, Erratum]) -> list[PipeSpec]:
    """A friction table's pipes, each with a bore: the manifest's figures, or else the table's."""
    printed: dict[tuple[str, str], dict[str, float | None]] = {}
    for record in table.records_of("dimensions"):
        printed.setdefault((record.labels["series"], record.labels["size"]), {}).update(
            (f"{cell.quantity}_mm", standard_value(cell, errata))
            for cell in record.cells
            if cell.quantity in ("bore", "outer", "wall")
        )
    pipes = []
    for pipe in table.pipes:
        dimensions = printed.get((pipe.series, pipe.size), {}).items()
        missing = {name: value for name, value in dimensions if getattr(pipe, name) is None}
        pipes.append(_completed(replace(pipe, **missing)))  # type: ignore[arg-type]
        if not (pipes[-1].bore_mm or 0) > 0:
            raise InputError(f"{table.manifest.file}: the bore of size {pipe.size} is not known.")
    return pipes


def _completed(pipe: PipeSpec) -> PipeSpec:
    bore, outer, wall = pipe.bore_mm, pipe.outer_mm, pipe.wall_mm
    if outer and wall and not bore:
        bore = outer - 2 * wall
    if outer and bore and not wall:
        wall = (outer - bore) / 2
    bore, outer, wall = (value and round(value, 6) for value in (bore, outer, wall))
    return replace(pipe, bore_mm=bore, outer_mm=outer, wall_mm=wall)
