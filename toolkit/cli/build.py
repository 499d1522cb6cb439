"""`refdata build`."""

from pathlib import Path

import click

from refdata import catalogue
from refdata.errors import StoreError
from refdata.paths import PACKAGED_DATA
from toolkit.cli.output import tell


@click.command("build")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write only our Parquet and lookup index, to a new folder or over an earlier build.",
)
def command(out: Path | None) -> None:
    """Build the store's Parquet files and DuckDB database.

    Our tables are built from their raw text, and each import from its stored cells and errata.
    No other command needs this to be run first.

    \b
    Example:
      refdata build
    """
    if out is None:
        _build_store()
        return
    from toolkit.store.our_bundle import build_bundle

    version = build_bundle(out)
    click.echo(f"Parquet: {out}\nData version: {version}")


def _build_store() -> None:
    from toolkit.store.build import build_store

    built = build_store(tell)
    click.echo(f"Parquet: {built.parquet}\nDatabase: {built.database}")
    if built.imports:
        click.echo(f"Imports: {', '.join(built.imports)}")
    click.echo(f"Data version: {catalogue.data_version()}")
    if built.data_version != catalogue.packaged().data_version:
        tell(
            "The raw tables no longer give the data that the package ships, which lookups and the "
            f"database use. To use the new data, run `refdata build --out {PACKAGED_DATA}`."
        )
    if built.failures:
        raise StoreError("\n".join(built.failures))
