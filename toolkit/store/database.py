"""The store's DuckDB file: a copy of the Parquet, replaced whole, and never trusted when stale."""

from contextlib import suppress
from pathlib import Path

import duckdb

from refdata import __version__, catalogue
from refdata.errors import StoreError
from toolkit.aside import move_into_place, scratch_folder
from toolkit.export.database import NO_EXTENSIONS, drop_log, sql_text, write_database
from toolkit.export.dataset import select
from toolkit.store.folder import Tell

DATABASE = "refdata.duckdb"


def write_store_database(store: Path) -> None:
    """For whoever holds the store's lock. Those who have the old file open keep reading it."""
    with scratch_folder(store) as scratch:
        write_database(select(), scratch / DATABASE)
        drop_log(store / DATABASE)
        move_into_place(scratch / DATABASE, store / DATABASE)


def refresh_database(store: Path, tell: Tell) -> None:
    """After a change that is already safe, and that a full disk must not seem to have undone."""
    try:
        write_store_database(store)
    except (OSError, StoreError) as error:
        with suppress(OSError):
            (store / DATABASE).unlink()
        reason = error.strerror if isinstance(error, OSError) else str(error)
        tell(f"{store / DATABASE} was not written ({reason}); `refdata sql` does without it.")


def empty_connection() -> duckdb.DuckDBPyConnection:
    # With no folder to spill to, a query leaves no files behind.
    return duckdb.connect(":memory:", config=NO_EXTENSIONS | {"temp_directory": ""})


def attach_if_current(connection: duckdb.DuckDBPyConnection, store: Path) -> bool:
    """Open the store's database for reading, and say whether it holds today's data."""
    connection.execute(f"ATTACH {sql_text(str(store / DATABASE))} AS refdata (READ_ONLY)")
    connection.execute("USE refdata")
    versions = connection.execute("SELECT data_version, refdata_version FROM about").fetchall()
    return versions == [(catalogue.data_version(), __version__)]
