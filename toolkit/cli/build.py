"""`refdata build`."""

from pathlib import Path

import click


@click.command("build")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), required=True)
def command(out: Path) -> None:
    """Build the Parquet files and the lookup index from the raw tables.

    \b
    Example:
      refdata build --out built
    """
    from loaders.build.ours import build_our_bundle

    build_our_bundle(out)
