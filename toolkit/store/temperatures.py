"""A file with a column of temperatures as a table for each, since a table has only one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from loaders.build.values import corrected_value
from loaders.cells import Cell, Record, Table
from loaders.errata import Erratum
from refdata.errors import InputError


def by_temperature(table: Table, settled: Mapping[Cell, Erratum]) -> Iterator[Table]:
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
