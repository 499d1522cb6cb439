"""`refdata calc`: a subcommand for each function of `refdata.calc`."""

from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

import click

from refdata import calc
from refdata.errors import InputError, quoted
from refdata.numeric import tidy
from refdata.units.numbers import format_number
from toolkit.cli.completion import complete_series
from toolkit.cli.lookup_text import cell_lines
from toolkit.cli.output import emit_json, emit_rows, format_option, readable, tell

# By the functions' own argument names: a metavar and the help.
_OPTIONS = {
    "zeta": ("ZETA", "Sum of the loss coefficients."),
    "velocity": ("V", "Velocity; m/s unless it says."),
    "flow": ("Q", "Mass or volume flow: 500kg/h, 0.06m3/h, 4gpm."),
    "bore": ("D", "Bore; mm unless it says."),
    "temp": ("T", "Water temperature; °C unless it says. By default 80, or a table's own."),
    "density": ("RHO", "Density, instead of --temp; kg/m3 unless it says."),
    "series": ("SERIES", "The pipe's series."),
    "size": ("SIZE", "The pipe's size."),
    "friction_factor": ("LAMBDA", "Darcy's friction factor."),
    "loss": ("DP", "Pressure loss: 4395Pa, 0.1bar."),
    "kv": ("KV", "Flow at 1 bar; m3/h unless it says."),
    "kv001": ("KV", "Flow at 0.01 bar; l/h unless it says."),
    "head": ("H", "The head that gives --flow: 700mmH2O, 7kPa."),
    "new_head": ("H", "The head that the circuit will get."),
    "load": ("W", "Heat load: 15kW, 0.1Gcal/h."),
    "delta_t": ("K", "Temperature drop; K unless it says."),
    "load_factor": ("B", "Multiplies the loads: the handbooks' beta1 times beta2."),
    "height": ("H", "Two-pipe: the emitter's height above the heater; m unless it says."),
    "beta": ("BETA", "Gain of density on cooling, kg/(m3 K); 0.64 if not given."),
    "length": ("L", "Length; m unless it says."),
}

# By the fields of the answers: a label and a unit.
_FIELDS = {
    "local_pa": ("local loss", "Pa"),
    "dynamic_pressure_pa": ("dynamic pressure", "Pa"),
    "velocity_m_s": ("velocity", "m/s"),
    "density_kg_m3": ("density", "kg/m3"),
    "length_m": ("equivalent length", "m"),
    "bore_mm": ("bore", "mm"),
    "kv_m3_h": ("Kv", "m3/h"),
    "kv001_l_h": ("Kv at 0.01 bar", "l/h"),
    "loss_pa": ("loss", "Pa"),
    "volume_flow_l_h": ("volume flow", "l/h"),
    "mass_flow_kg_h": ("mass flow", "kg/h"),
    "orifice_mm": ("orifice", "mm"),
    "viscosity_mm2_s": ("kinematic viscosity", "mm2/s"),
    "dynamic_viscosity_mpa_s": ("dynamic viscosity", "mPa s"),
    "temperature_c": ("temperature", "°C"),
    "reynolds": ("Reynolds", ""),
    "natural_pa": ("natural pressure", "Pa"),
    "counted_pa": ("counts as available", "Pa"),
    "characteristic_pa_h2_kg2": ("S", "Pa/(kg/h)2"),
}

_SUBCOMMANDS: list[tuple[Callable[..., Any], str, list[str]]] = [
    (
        calc.local_loss,
        "Work out the loss in fittings.",
        ["--zeta 9.5 --velocity 0.2 --temp 70"],
    ),
    (
        calc.equivalent_length,
        "Find the pipe length that loses as fittings do.",
        [
            "--zeta 4 --series gost3262 --size 20 --flow 500kg/h",
            "--zeta 4 --bore 21 --friction-factor 0.04",
        ],
    ),
    (
        calc.valve,
        "Find a valve's Kv, loss or flow from the other two.",
        ["--flow 0.0598m3/h --loss 4395Pa", "--kv001 73 --flow 55l/h"],
    ),
    (calc.orifice, "Size the orifice that takes up a pressure.", ["--flow 320kg/h --loss 1500Pa"]),
    (
        calc.natural_pressure,
        "Work out the pressure that water makes by cooling.",
        ["--height 2.8 --delta-t 25", "--emitter 1163W@8 --emitter 930W@5 --delta-t 25"],
    ),
    (
        calc.characteristic,
        "Find a steel section's resistance S, in Pa/(kg/h)2.",
        ["--series gost3262 --size 20 --length 5 --zeta 4 --flow 500kg/h"],
    ),
    (calc.in_series, "Add resistances S in series, in Pa/(kg/h)2.", ["0.004 0.012 --flow 500kg/h"]),
    (
        calc.in_parallel,
        "Join resistances S in parallel, and share the flow.",
        ["0.004 0.012"],
    ),
    (
        calc.rebalance,
        "Find a circuit's flow under another head.",
        ["--flow 360l/h --head 700mmH2O --new-head 980mmH2O"],
    ),
    (calc.flow_for_load, "Find the flow that carries a heat load.", ["--load 4500W --delta-t 25"]),
    (calc.water, "Give water's density and viscosity, 1 to 150 °C.", ["--temp 70"]),
    (
        calc.reynolds,
        "Give the Reynolds number and the regime.",
        ["--bore 21.2 --flow 500kg/h --temp 60"],
    ),
]


@click.group("calc")
def command() -> None:
    """Do small sums: fittings, valves, natural pressure, water.

    \b
    Example:
      refdata calc valve --flow 0.0598m3/h --loss 4395Pa
    """


def _read_emitters(_: object, __: object, texts: tuple[str, ...]) -> list[tuple[str, str]]:
    for text in texts:
        if "@" not in text:
            raise InputError(f"emitter: {quoted(text)} is not LOAD@HEIGHT, such as 1163W@8m.")
    return [(load, height) for load, _at, height in (text.partition("@") for text in texts)]


def _parameter(argument: Parameter) -> click.Parameter:
    name = argument.name
    if name == "characteristics":
        return click.Argument([name], nargs=-1, required=True, metavar="S...")
    if name == "emitters":
        return click.Option(
            ["--emitter", name],
            multiple=True,
            metavar="LOAD@HEIGHT",
            callback=_read_emitters,
            help="One-pipe: an emitter's load and its height above the heater. Give one for each.",
        )
    metavar, text = _OPTIONS[name]
    return click.Option(
        [f"--{name.replace('_', '-')}"],
        metavar=metavar,
        help=text,
        required=argument.default is Parameter.empty,
        shell_complete=complete_series if name == "series" else None,
    )


def _subcommand(function: Callable[..., Any], purpose: str, examples: list[str]) -> click.Command:
    def run(output_format: str, **arguments: Any) -> None:
        _emit(function(**arguments)._asdict(), output_format)

    name = function.__name__.replace("_", "-")
    shown = "".join(f"\n  refdata calc {name} {example}" for example in examples)
    subcommand = click.Command(
        name,
        callback=run,
        params=[_parameter(argument) for argument in signature(function).parameters.values()],
        help=f"{purpose}\n\n\b\nExample{'s' * (len(examples) > 1)}:{shown}",
    )
    return format_option(subcommand)


def _emit(answer: dict[str, Any], output_format: str) -> None:
    answer = {
        name: tidy(value) if isinstance(value, float) else value for name, value in answer.items()
    }
    if output_format == "table":
        _describe(answer)
        return
    is_json = output_format == "json"
    if "cells" in answer:
        answer["cells"] = [cell.to_dict() if is_json else cell.id for cell in answer["cells"]]
    if is_json:
        emit_json(answer)
    else:
        emit_rows([answer], "csv")


def _describe(answer: dict[str, Any]) -> None:
    cells, warnings = answer.pop("cells", ()), answer.pop("warnings", ())
    lines = {}
    for name, value in answer.items():
        label, unit = _FIELDS.get(name, (name.replace("_", " "), ""))
        values = () if value is None else value if isinstance(value, tuple) else (value,)
        if text := ", ".join(
            each if isinstance(each, str) else format_number(each) for each in values
        ):
            lines[label] = f"{text} {unit}".strip()
    width = max(map(len, lines))
    click.echo(
        "\n".join([*(f"{k:<{width}}  {text}" for k, text in lines.items()), *cell_lines(cells)])
    )
    for warning in warnings:
        tell(readable(f"Warning: {warning}"))


for _entry in _SUBCOMMANDS:
    command.add_command(_subcommand(*_entry))
