"""The options that say under which conditions a pipe's table is read."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from toolkit.cli.completion import complete_method

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--temp", metavar="T", help="Water temperature; °C unless it says."),
    click.option("--glycol", metavar="PERCENT", help="Ethylene glycol, per cent by volume."),
    click.option("--deposits", metavar="K", help="Roughness left by deposits; mm unless it says."),
    click.option(
        "--method",
        metavar="NAME",
        shell_complete=complete_method,
        help="Answer from a formula, such as colebrook, instead of the table.",
    ),
    click.option("--as-printed", is_flag=True, help="Do not apply the errata."),
    click.option("--extrapolate", is_flag=True, help="Go beyond the table's range, by formula."),
)


def condition_options(command: _Command) -> _Command:
    """Adds options named as the keyword arguments of `refdata.pipe`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
