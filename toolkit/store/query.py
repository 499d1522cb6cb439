"""Read-only SQL on our tables and the user's."""

from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from refdata.errors import InputError, StoreError
from refdata.paths import store_folder
from refdata.store import snapshot
from toolkit.export.database import load_dataset
from toolkit.export.dataset import select
from toolkit.store.database import (
    DATABASE,
    attach_if_current,
    empty_connection,
    write_store_database,
)
from toolkit.store.folder import writing

_READING = ("SELECT", "EXPLAIN", "PRAGMA", "MULTI")  # MULTI is how DuckDB sees a PIVOT
_READ_ONLY = (
    "SQL here only reads refdata's tables, and touches no other file. For a database of your "
    "own, run `refdata export --format duckdb`."
)
_LONGEST_MESSAGE = 300


class Result(NamedTuple):
    columns: list[str]
    rows: list[dict[str, Any]]


class _UnfitDatabaseError(Exception):
    """The store's database is stale or damaged."""


def run_query(query: str) -> Result:
    """From the store's database if it is sound and current, and otherwise from the Parquet."""
    store = store_folder()
    try:
        with snapshot():
            return _from_database(query, store) or _from_parquet(query)
    except _UnfitDatabaseError:
        # The answer does not depend on this, so a busy or read-only store is left as it is.
        with suppress(StoreError), writing(wait=False):
            write_store_database(store)
        return _from_parquet(query)


def _from_database(query: str, store: Path) -> Result | None:
    with empty_connection() as connection:
        try:
            if not (store / DATABASE).is_file():
                return None
            if attach_if_current(connection, store):
                return _answer(connection, query)
        except OSError:
            return None
        except (duckdb.Error, UnicodeError) as error:
            if "lock on file" in str(error):  # someone has it open for writing
                return None
    raise _UnfitDatabaseError


def _from_parquet(query: str) -> Result:
    with empty_connection() as connection:
        load_dataset(select(), connection)
        try:
            return _answer(connection, query)
        except duckdb.Error as error:
            raise InputError(_short(error)) from None


def _answer(connection: duckdb.DuckDBPyConnection, query: str) -> Result:
    """The user's mistakes come out as InputError, and what may be the file's as DuckDB's own."""
    connection.execute("SET enable_external_access = false; SET python_enable_replacements = false")
    connection.execute("SET lock_configuration = true; BEGIN TRANSACTION READ ONLY")
    try:
        statements = connection.extract_statements(query.encode(errors="replace").decode())
        if len(statements) != 1:
            raise InputError("Give one SQL statement, such as: SELECT * FROM pipes")
        if statements[0].type.name not in _READING:
            raise InputError(_READ_ONLY)
        cursor = connection.execute(statements[0])
        columns = _distinct([column[0] for column in cursor.description or ()])
        rows = cursor.fetchall()
    except (duckdb.PermissionException, duckdb.TransactionException):
        raise InputError(_READ_ONLY) from None
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        # A write that hides in a reading statement, as in EXPLAIN ANALYZE DELETE.
        is_write = "read-only mode" in str(error)
        raise InputError(_READ_ONLY if is_write else _short(error)) from None
    except duckdb.OutOfMemoryException:
        raise InputError("SQL: this query needs more memory than there is.") from None
    except RuntimeError as error:
        if isinstance(error.__cause__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise
    return Result(columns, [dict(zip(columns, map(_plain, row), strict=True)) for row in rows])


def _distinct(names: list[str]) -> list[str]:
    """A join may give two columns one name, and a JSON object would keep only the last."""
    distinct: list[str] = []
    for name in names:
        candidate, count = name, 0
        while candidate in distinct or (count and candidate in names):
            count += 1
            candidate = f"{name}_{count}"
        distinct.append(candidate)
    return distinct


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value


def _short(error: duckdb.Error) -> str:
    """DuckDB's cause and its hint, without the echo of the query or advice on extensions."""
    lines = str(error).partition("\n\n")[0].partition("\n\t")[0].splitlines()
    message = " ".join(lines[:2]).partition("Error: ")[2] or " ".join(lines[:2])
    if "extension" in message:
        message = f"{lines[0].partition('Error: ')[2]} refdata loads no DuckDB extensions."
    hint = " SHOW TABLES lists the tables." if message.startswith("Table with name") else ""
    return f"SQL: {message[:_LONGEST_MESSAGE]}{hint}"
