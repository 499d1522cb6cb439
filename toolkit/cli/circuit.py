"""`refdata circuit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from refdata.errors import InputError
from toolkit.cli.completion import complete_series
from toolkit.cli.conditions import condition_options
from toolkit.cli.display_units import DisplayUnits, units_option
from toolkit.cli.extras import require_extra
from toolkit.cli.output import emit_csv, emit_json, format_option, readable, tell
from toolkit.cli.table_options import file_options

if TYPE_CHECKING:
    from toolkit.worksheet.report import Report

_FOR_SECONDARY_RING = ("natural", "mains", "balance_at")
_PATH = click.Path(path_type=Path)


@click.command("circuit")
@click.argument("file", type=click.Path(allow_dash=True))
@click.option("--available", metavar="DP", help="The main ring's available pressure: 6580Pa.")
@click.option("--natural", metavar="DP", help="Natural pressure to add for this ring; may be < 0.")
@click.option(
    "--main", type=click.Path(), metavar="FILE", help="The main ring, if FILE is secondary."
)
@click.option("--parallel", metavar="SECTIONS", help="The main ring's sections beside it: 3-7,9.")
@click.option(
    "--mains",
    type=click.Choice(["dead-end", "same-direction"]),
    default="dead-end",
    show_default=True,
    help="Sets the limit of the mismatch, 15 or 5 %.",
)
@click.option(
    "--balance-at", metavar="SECTION", help="Where to throttle; by default at the least flow."
)
@click.option(
    "--series", metavar="SERIES", shell_complete=complete_series, help="For rows that name none."
)
@click.option("--delta-t", metavar="K", help="Temperature drop, for rows that give a load.")
@click.option("--load-factor", metavar="B", help="Multiplies the loads: beta1 times beta2.")
@click.option(
    "--max-loss", metavar="R", help="For blank sizes; by default 0.65 x available / length."
)
@click.option(
    "--max-velocity", metavar="V", help="For blank sizes and warnings; 1.5 m/s by default."
)
@condition_options
@file_options
@click.option("--out", type=_PATH, help="Write the worksheet to an .xlsx, .csv or .json file too.")
@click.option("--plot", type=_PATH, help="Draw the pressure along the ring: .png or .svg.")
@click.option("--force", is_flag=True, help="Replace the file of --out.")
@units_option
@format_option
def command(
    out: Path | None,
    plot: Path | None,
    force: bool,
    units: str | None,
    output_format: str,
    **arguments: Any,
) -> None:
    """Work out the losses round a heating ring, and its reserve.

    FILE is CSV or XLSX, or - for standard input, with a row for each section. Its columns: section,
    series, size (blank to have it chosen), flow or load, length, zeta, fittings, kv, equipment.
    Results that it holds already are checked.

    \b
    Examples:
      refdata circuit examples/ring-4-2.csv --available 6580Pa
      refdata circuit examples/ring-4-5.csv --main examples/ring-4-4.csv --parallel 3-11
    """
    from toolkit.cli.circuit_text import print_worksheet
    from toolkit.worksheet import wording
    from toolkit.worksheet.report import COLUMNS

    if plot:
        require_extra("plot")
    display = DisplayUnits(units)
    report = _report(**arguments)
    if out or plot:
        from toolkit.worksheet.saving import save

        inputs = [Path(name) for name in (arguments["file"], arguments["main"]) if name]
        save(report, out, plot, inputs, force=force)
    if output_format == "json":
        emit_json(report.to_dict())
    elif output_format == "csv":
        emit_csv(COLUMNS, report.rows())
        for line in (*wording.summary(report), *report.ring.warnings):
            tell(readable(line))
    else:
        print_worksheet(report, display)
    for path in filter(None, (out, plot)):
        tell(f"Wrote {path}.")


def _report(file: str, main: str | None, parallel: str | None, **arguments: Any) -> "Report":
    from loaders.files.limits import read_source
    from toolkit.worksheet.reading import read_ring
    from toolkit.worksheet.report import Report

    if (main is None) != (parallel is None):
        raise InputError("A secondary ring needs both --main FILE and --parallel SECTIONS.")
    reading = {name: arguments.pop(name) for name in ("encoding", "decimal_mark")}
    own = read_ring(*read_source(file), sheet=arguments.pop("sheet"), **reading)
    if main is None or parallel is None:
        return Report.of(own, own.work_out(**arguments))
    secondary = {name: arguments.pop(name) for name in _FOR_SECONDARY_RING}
    main_file = read_ring(*read_source(main), **reading)
    beside = main_file.work_out(**arguments).select(parallel)
    ring = own.work_out(**arguments | secondary | {"available": None, "parallel": beside})
    return Report.of(own, ring, [f"{main}: {warning}" for warning in main_file.warnings])
