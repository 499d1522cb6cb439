"""The bundle that the package ships: raw_tables/, its errata, and the lost tables computed."""

import json
from pathlib import Path

from loaders.build.bundle import write_bundle
from loaders.build.computed import lost_tables
from loaders.build.prepared import PreparedTable
from loaders.build.series import Series, read_series
from loaders.errata import read_errata
from loaders.manifest import PipeSpec
from loaders.raw import RAW_TABLES, load_tables
from refdata.errors import InputError
from refdata.paths import UNIT_FACTORS
from refdata.units.factors import work_out_factors


def build_our_bundle(folder: Path, raw_tables: Path = RAW_TABLES) -> None:
    series = read_series(raw_tables / "series.toml")
    write_bundle(folder, prepare_our_tables(series, raw_tables), series)
    (folder / UNIT_FACTORS.name).write_text(json.dumps(work_out_factors()), "utf-8")


def prepare_our_tables(series: list[Series], raw_tables: Path = RAW_TABLES) -> list[PreparedTable]:
    errata = read_errata(raw_tables / "errata.toml")
    printed = [PreparedTable(table, errata, series) for table in load_tables(raw_tables)]
    for name in {erratum.table for erratum in errata} - {table.info.id for table in printed}:
        raise InputError(f"errata.toml names the table {name!r}, and there is none.")
    order = [each.name for each in series]
    printed.sort(
        key=lambda table: min(
            (order.index(n) for n in table.info.series if n in order), default=len(order)
        )
    )
    pipes: dict[str, list[PipeSpec]] = {
        name: [pipe for pipe in table.pipes if pipe.series == name]
        for table in printed
        for name in table.info.series
    }
    # Where a real table turns up, it replaces the one that we computed.
    taken = {_subject(table) for table in printed}
    computed = [PreparedTable(table, (), series) for table in lost_tables(series, pipes)]
    return printed + [table for table in computed if _subject(table) not in taken]


def _subject(table: PreparedTable) -> object:
    return (table.info.series, table.info.temperature_c) if table.info.series else table.info.number
