"""`refdata remove`."""

import click

from toolkit.cli.completion import complete_series
from toolkit.cli.output import tell


@click.command("remove")
@click.argument("series", shell_complete=complete_series)
def command(series: str) -> None:
    """Remove an import from the store.

    Its errata and the store's copy of its file go with it.

    \b
    Example:
      refdata remove my-copper
    """
    from toolkit.store.imports import remove_import

    tell(f"Removed {remove_import(series, tell)}.")
