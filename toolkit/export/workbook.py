"""A dataset as an XLSX workbook, with a sheet for each table."""

import math
from pathlib import Path
from typing import Any

import pyarrow as pa
import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from refdata.errors import InputError
from toolkit.export.dataset import Dataset
from toolkit.export.flat import table_rows
from toolkit.serialise import spreadsheet_text

# Set in from the edge, so that text does not run into the number on its left.
TEXT_STYLE = {"align": "left", "indent": 1}
HEADING_STYLE = {"bold": True, "bottom": 1}

_OVER_NUMBERS = {"align": "right", "indent": 2}  # clear of the filter's button
_MOST_ROWS = 1_048_575  # below the header
_WIDEST_COLUMN = 40
_SAMPLED_ROWS = 200


def write_workbook(dataset: Dataset, path: Path) -> None:
    tables = dataset.described()
    for name, table in tables.items():
        if len(table) > _MOST_ROWS:
            raise InputError(
                f"{name} has {len(table)} rows, and a worksheet holds {_MOST_ROWS}. "
                "Name the tables that you need, or choose another --format."
            )
    workbook = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent})
    # A cell so marked stays text even after someone edits it.
    literal = workbook.add_format(TEXT_STYLE | {"quote_prefix": True})
    for name, table in tables.items():
        sheet = workbook.add_worksheet(name)
        _write_header(workbook, sheet, table)
        _write_rows(sheet, table, literal)
    try:
        workbook.close()
    except FileCreateError as error:
        raise error.args[0] from None


def _write_header(workbook: Any, sheet: Any, table: Any) -> None:
    for column, name in enumerate(table.column_names):
        sample = table[name][:_SAMPLED_ROWS].to_pylist()
        longest = max((len(value) for value in sample if isinstance(value, str)), default=8)
        width = min(max(longest, len(name) + 4), _WIDEST_COLUMN) + 2
        is_text = pa.types.is_string(table[name].type)
        sheet.set_column(column, column, width, workbook.add_format(TEXT_STYLE if is_text else {}))
        style = HEADING_STYLE | (TEXT_STYLE if is_text else _OVER_NUMBERS)
        sheet.write_string(0, column, name, workbook.add_format(style))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), table.num_columns - 1)


def _write_rows(sheet: Any, table: Any, literal: Any) -> None:
    for row, values in enumerate(table_rows(table), 1):
        for column, value in enumerate(values):
            if isinstance(value, str):
                style = None if spreadsheet_text(value) == value else literal
                write_text(sheet, row, column, value, style)
            elif isinstance(value, bool):
                sheet.write_boolean(row, column, value)
            elif value is not None and math.isfinite(value):
                sheet.write_number(row, column, value)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such text for its own markup, and would write it unescaped.
        text += " "
    if text:
        sheet.write_string(row, column, text, style)
