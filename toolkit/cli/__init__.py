"""The `refdata` command. Each subcommand is the `command` of a module, imported only when run."""

import atexit
import gc
from importlib import import_module

import click

from refdata import __version__
from refdata.errors import RefdataError
from toolkit.cli.streams import prepare_streams

_MODULES = {
    "lookup": "lookup",
    "zeta": "zeta",
    "size": "size",
    "circuit": "circuit",
    "calc": "calc",
    "tables": "tables",
    "show": "show",
    "pipes": "pipes",
    "sql": "sql",
    "plot": "plot",
    "audit": "audit",
    "import": "import_table",
    "remove": "remove",
    "export": "export",
    "build": "build",
    "serve": "serve",
}
_BAD_INPUT = 2


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = import_module(f"{__name__}.{_MODULES[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except RefdataError as error:
            message = str(error)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            message = f"{place}{error.strerror or error}."
        click.echo(f"Error: {message}", err=True)
        raise click.exceptions.Exit(_BAD_INPUT)


@click.group("refdata", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="refdata")
def cli() -> None:
    """Pipe-hydraulics handbook tables, checked against the physics.

    \b
    Example:
      refdata lookup gost3262 20 --flow 500kg/h
    """


def main() -> None:
    prepare_streams()
    # The collector's last passes over every module take a tenth of a lookup's time.
    atexit.register(gc.freeze)
    cli(prog_name="refdata")
