"""The `refdata` command. Each subcommand is the `command` of a module, imported only when run."""

import atexit
import gc
import os
import sys
from importlib import import_module

import click

from refdata import __version__
from refdata.errors import RefdataError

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
        except BrokenPipeError:
            # The reader has all that it wants. Keep the last flush from failing too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(0)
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
    for stream in (sys.stdout, sys.stderr):
        # Under a legacy code page, a sign that it lacks must not stop the output.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    # The collector's last passes over every module take a tenth of a lookup's time.
    atexit.register(gc.freeze)
    cli(prog_name="refdata")
