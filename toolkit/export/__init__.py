"""The tables in the formats that other programs read."""

from toolkit.export.flat import csv_bytes, parquet_bytes

__all__ = ["csv_bytes", "parquet_bytes"]
