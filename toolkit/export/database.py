"""A dataset in DuckDB, where units stand in the table `catalogue` and in column comments."""

import errno
from pathlib import Path

import duckdb

from refdata.frames import column_units
from toolkit.export.dataset import Dataset

# DuckDB would otherwise fetch an extension for any function or file that seems to need one.
NO_EXTENSIONS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}
_OLDEST_READER = "v1.0.0"


def write_database(dataset: Dataset, path: Path) -> None:
    settings = NO_EXTENSIONS | {"storage_compatibility_version": _OLDEST_READER}
    try:
        with duckdb.connect(path, config=settings) as connection:
            load_dataset(dataset, connection)
            # Closing would do this too, but would keep quiet about a full disk.
            connection.execute("CHECKPOINT")
    except (duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise OSError(errno.EIO, str(error).rpartition(": ")[2]) from None


def drop_log(database: Path) -> None:
    """Delete the log that a writer left beside a database, before another takes its place."""
    database.with_name(f"{database.name}.wal").unlink(missing_ok=True)


def load_dataset(dataset: Dataset, connection: duckdb.DuckDBPyConnection) -> None:
    connection.begin()
    for name, table in dataset.described().items():
        connection.from_arrow(table).create(_identifier(name))
        for column, unit in column_units(table).items():
            place = f"{_identifier(name)}.{_identifier(column)}"
            connection.execute(f"COMMENT ON COLUMN {place} IS {sql_text(unit)}")
    connection.commit()


def sql_text(text: str) -> str:
    """A literal, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"


def _identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
