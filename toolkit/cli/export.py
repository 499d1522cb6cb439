"""`refdata export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from refdata.errors import InputError
from toolkit.cli.completion import complete_table
from toolkit.cli.conditions import condition_options
from toolkit.cli.display_units import DisplayUnits, units_option
from toolkit.cli.output import tell
from toolkit.serialise import json_text

if TYPE_CHECKING:
    from toolkit.export.dataset import Dataset

_FORMATS = ("parquet", "duckdb", "csv", "xlsx", "json", "pandapipes")


@click.command("export")
@click.argument("tables", nargs=-1, metavar="[TABLE]...", shell_complete=complete_table)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="What to write. By default, what the ending of --out says.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    help="A file; for csv and parquet a folder, or a file if there is one table.",
)
@click.option("--force", is_flag=True, help="Replace what is there.")
@click.option(
    "--flows",
    metavar="FLOWS",
    help='Resample the series at these flows: "0.1, 0.2, 0.5 l/s" or "100..1000:50 kg/h".',
)
@units_option
@condition_options
def command(
    tables: tuple[str, ...],
    file_format: str | None,
    out: Path,
    force: bool,
    as_printed: bool,
    **resampling: Any,
) -> None:
    """Write tables to files for other programs.

    They come with their units, sources, errata and data version. TABLE is a tidy table such as
    friction, a table from `refdata tables`, or a series. Without any, every table is written.
    --units, --temp and the other conditions go with --flows.

    \b
    Examples:
      refdata export --format xlsx --out pipes.xlsx
      refdata export gost3262 --flows "1..10:1 gpm" --units us --out steel.csv
    """
    from toolkit.export.dataset import select
    from toolkit.export.destination import write_dataset
    from toolkit.export.pipe_types import pandapipes_types
    from toolkit.out_file import new_file

    file_format = _format_for(out, file_format)
    given = [f"--{name}" for name, value in resampling.items() if value not in (None, False)]
    if file_format == "pandapipes":
        if given or as_printed:
            raise InputError(f"{[*given, '--as-printed'][0]} does not apply to pipe types.")
        types = pandapipes_types(tables)
        with new_file(out, force=force) as path:
            path.write_text(json_text(types, ascii_only=True, indent=2), "utf-8")
        tell(f"Wrote {len(types)} pipe types to {out}.")
        return
    if given and "--flows" not in given:
        raise InputError(f"{given[0]} applies only to a resampling: add --flows.")
    if given:
        dataset = _resampled(tables, as_printed=as_printed, **resampling)
    else:
        dataset = select(tables, as_printed=as_printed)
    write_dataset(dataset, file_format, out, force=force)
    names = ", ".join(dataset.data) if tables else "every table"
    place = f"the folder {out}" if out.is_dir() else out
    tell(f"Wrote {names} to {place}, data version {dataset.about['data_version']}.")


def _format_for(out: Path, chosen: str | None) -> str:
    if str(out) == "-":
        raise InputError("An export is a file or a folder. `refdata sql` writes standard output.")
    ending = out.suffix.lower().lstrip(".")
    if chosen is None and ending not in _FORMATS:
        raise InputError(f"The name {out} tells no format. Add --format {'|'.join(_FORMATS)}.")
    fitting = (chosen, "json") if chosen == "pandapipes" else (chosen,)
    if chosen and ending in _FORMATS and ending not in fitting:
        raise InputError(f"{out} ends in .{ending}, and --format is {chosen}. Change one of them.")
    return chosen or ending


def _resampled(
    series: tuple[str, ...], flows: str, units: str | None, **conditions: Any
) -> "Dataset":
    from toolkit.export.grid import read_grid
    from toolkit.export.resample import resample

    if not series:
        raise InputError("--flows needs a series to resample, such as gost3262.")
    dataset = resample(series, read_grid(flows), DisplayUnits(units).by_dimension(), **conditions)
    [table] = dataset.data.values()
    if unanswered := table["basis"].null_count:
        tell(f"{unanswered} of {len(table)} rows are out of range: they have no loss, and say why.")
    return dataset
