"""`refdata pipes`."""

from dataclasses import asdict

import click

from refdata import catalogue
from toolkit.cli.completion import complete_series
from toolkit.cli.output import emit_rows, format_option


@click.command("pipes")
@click.argument("series", required=False, shell_complete=complete_series)
@format_option
def command(series: str | None, output_format: str) -> None:
    """List the pipes of a series, or of all, with their dimensions.

    \b
    Example:
      refdata pipes gost3262
    """
    emit_rows([asdict(pipe) for pipe in catalogue.pipes(series)], output_format)
