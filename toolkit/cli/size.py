"""`refdata size`."""

from typing import Any

import click

from refdata.design.sizing import Neighbour, Sizing, size
from refdata.friction.question import read_question
from refdata.units.quantity import read_amount
from toolkit.cli.completion import complete_series
from toolkit.cli.conditions import condition_options
from toolkit.cli.display_units import DisplayUnits, units_option
from toolkit.cli.lookup_text import lookup_lines
from toolkit.cli.output import draw_table, emit_json, emit_rows, format_option, readable, tell
from toolkit.cli.question_options import delta_t_option, flow_option, load_option
from toolkit.serialise import with_cell_ids

_WITHOUT_A_LIMIT = {
    "table_range": "the range of the smaller size's table",
    "smallest_size": "the series, which has no smaller size",
    "largest_size": "the series, which has no larger size",
}


@click.command("size")
@click.argument("series", shell_complete=complete_series)
@flow_option
@load_option
@delta_t_option
@click.option("--max-loss", metavar="R", help="Highest friction loss: 100Pa/m, 4ft/100ft.")
@click.option("--max-velocity", metavar="V", help="Highest velocity; m/s unless it says.")
@click.option("--min-velocity", metavar="V", help="Lowest velocity. Alone, it picks the largest.")
@condition_options
@units_option
@format_option
def command(series: str, units: str | None, output_format: str, **arguments: Any) -> None:
    """Choose the smallest pipe for a flow or a heat load.

    Smallest is by bore, within the limits. With none given, the velocity is kept to 1.5 m/s.

    \b
    Examples:
      refdata size gost3262 --flow 500kg/h --max-loss 100Pa/m
      refdata size copper --load 12kW --delta-t 20 --max-loss 200Pa/m --max-velocity 1
    """
    chosen = size(series, **arguments)
    if output_format == "json":
        emit_json(chosen.to_dict())
    elif output_format == "csv":
        sides = {"smaller": chosen.smaller, "larger": chosen.larger}
        sizes = {side: neighbour and neighbour.size for side, neighbour in sides.items()}
        emit_rows([with_cell_ids(chosen.to_dict()) | sizes], "csv")
    else:
        question = read_question(
            arguments["flow"], None, None, arguments["load"], arguments["delta_t"]
        )
        written = [question.unit]
        if arguments["max_loss"]:
            written.append(read_amount(arguments["max_loss"], "max-loss", "loss").unit)
        _describe(chosen, DisplayUnits(units, *written))


def _describe(chosen: Sizing, units: DisplayUnits) -> None:
    limits = {
        name: f"{name.replace('_', '-')} {units.show(value, name[4:])}"
        for name, value in (
            ("max_loss", chosen.max_loss_pa_m),
            ("max_velocity", chosen.max_velocity_m_s),
            ("min_velocity", chosen.min_velocity_m_s),
        )
        if value
    }
    reason = (limits | _WITHOUT_A_LIMIT)[chosen.decided_by]
    click.echo(readable(f"Size {chosen.size}, decided by {reason}.") + "\n")

    def line(pipe: Sizing | Neighbour) -> list[object]:
        outcome = "chosen"
        if isinstance(pipe, Neighbour):
            broken = " and ".join(limits[name] for name in pipe.breaks)
            outcome = f"breaks {broken}" if broken else "within the limits"
        return [
            pipe.size,
            float(units.number(pipe.bore_mm / 1000, "length")),
            float(units.number(pipe.loss_pa_m, "loss")),
            float(units.number(pipe.velocity_m_s, "velocity", 3)),
            pipe.basis,
            outcome,
        ]

    heads = ["size", f"bore {units.label('length')}", units.label("loss"), units.label("velocity")]
    pipes = (chosen.smaller, chosen, chosen.larger)
    draw_table([*heads, "basis", ""], [line(pipe) for pipe in pipes if pipe])
    click.echo("\n" + "\n".join(lookup_lines(chosen, units)))
    for warning in chosen.warnings:
        tell(readable(f"Warning: {warning}"))
