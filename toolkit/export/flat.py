"""One Arrow table as CSV or Parquet."""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import pyarrow.parquet as pq

from toolkit.serialise import write_csv

_BATCH_ROWS = 10_000


def csv_bytes(table: Any) -> bytes:
    """UTF-8, with text that a spreadsheet would run or turn into a date behind an apostrophe."""
    stream = io.BytesIO()
    write_csv_table(table, stream)
    return stream.getvalue()


def parquet_bytes(table: Any) -> bytes:
    """With the table's metadata, and so with each column's unit."""
    stream = io.BytesIO()
    write_parquet_table(table, stream)
    return stream.getvalue()


def write_csv_table(table: Any, stream: BinaryIO) -> None:
    text = io.TextIOWrapper(stream, encoding="utf-8", newline="")
    write_csv(text, table.column_names, table_rows(table))
    text.detach()


def write_parquet_table(table: Any, stream: BinaryIO) -> None:
    pq.write_table(table, stream, compression="zstd")


def table_rows(table: Any) -> Iterator[tuple[Any, ...]]:
    for batch in table.to_batches(_BATCH_ROWS):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
