"""`refdata lookup`."""

import sys
from typing import Any

import click

from refdata import compare_methods, lookup
from refdata.friction.question import read_question
from toolkit.cli.completion import complete_series, complete_size
from toolkit.cli.conditions import condition_options
from toolkit.cli.display_units import DisplayUnits, units_option
from toolkit.cli.lookup_text import lookup_lines
from toolkit.cli.output import draw_table, emit_json, emit_rows, format_option, readable, tell
from toolkit.cli.question_options import delta_t_option, flow_option, load_option
from toolkit.cli.table_options import file_options
from toolkit.serialise import with_cell_ids

_DEFAULT = click.core.ParameterSource.DEFAULT
_QUESTION = ("flow", "loss", "velocity", "load", "delta_t")


@click.command("lookup")
@click.argument("series", required=False, shell_complete=complete_series)
@click.argument("size", required=False, shell_complete=complete_size)
@flow_option
@click.option("--loss", metavar="R", help="Friction loss: 100Pa/m, 1psi/100ft.")
@click.option("--velocity", metavar="V", help="Velocity; m/s unless it says.")
@load_option
@delta_t_option
@condition_options
@click.option("--input", "batch", metavar="FILE", help="Answer each row of a file; - reads stdin.")
@file_options
@units_option
@format_option
def command(
    series: str | None,
    size: str | None,
    batch: str | None,
    units: str | None,
    output_format: str,
    **arguments: Any,
) -> None:
    """Look up friction loss, flow and velocity in a pipe.

    `--method all` sets every formula beside the table. With --input, SERIES, SIZE and the
    conditions serve the rows that give none, and output to a file or a pipe is CSV by default.

    \b
    Examples:
      refdata lookup gost3262 20 --flow 500kg/h
      refdata lookup copper 15x1 --load 5kW --delta-t 20 --temp 70
    """
    form = {name: arguments.pop(name) for name in ("encoding", "sheet", "decimal_mark")}
    if batch is not None:
        from toolkit.cli.lookup_batch import run_batch

        is_chosen = click.get_current_context().get_parameter_source("output_format") != _DEFAULT
        output_format = output_format if is_chosen or sys.stdout.isatty() else "csv"
        run_batch(
            batch, {"series": series, "size": size, **arguments}, output_format, units, **form
        )
        return
    if any(form.values()):
        raise click.UsageError("--encoding, --sheet and --decimal-mark go with --input.")
    if series is None or size is None:
        raise click.UsageError("Give SERIES and SIZE, or --input FILE. `refdata pipes` lists them.")
    display = DisplayUnits(units, read_question(*map(arguments.get, _QUESTION)).unit)
    if (arguments["method"] or "").lower() == "all":
        _compare(
            compare_methods(series, size, **arguments | {"method": None}), display, output_format
        )
        return
    answer = lookup(series, size, **arguments)
    if output_format == "json":
        emit_json(answer.to_dict())
    elif output_format == "csv":
        emit_rows([with_cell_ids(answer.to_dict())], "csv")
    else:
        click.echo("\n".join(lookup_lines(answer, display)))
        for warning in answer.warnings:
            tell(readable(f"Warning: {warning}"))


def _compare(answers: list[dict[str, Any]], units: DisplayUnits, output_format: str) -> None:
    if output_format != "table":
        emit_rows(
            answers if output_format == "json" else [*map(with_cell_ids, answers)], output_format
        )
        return
    table = answers[0]
    flow = units.show(table["mass_flow_kg_h"], "mass_flow")
    water = units.show(table["temperature_c"], "temperature")
    click.echo(readable(f"{table['series']} {table['size']} at {flow}, water at {water}"))
    rows = [
        [
            answer["table"] or answer["method"],
            float(units.number(answer["loss_pa_m"], "loss")),
            round(answer["deviation_percent"], 1),
            answer["basis"],
            " ".join(answer["warnings"]),
        ]
        for answer in answers
    ]
    draw_table(["source", units.label("loss"), "deviation %", "basis", "warnings"], rows)
