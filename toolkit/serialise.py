"""JSON and CSV as every door writes them: no NaN in JSON, no formulas or dates in a spreadsheet."""

import csv
import json
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

# What a spreadsheet would run or turn into a date. Plain enough for Arrow's RE2 as well.
SPREADSHEET_ACTS_ON = r"^[=+\-@\t\r]|^([0-9]+[ -])?[0-9]+/[0-9]+$"
SIGNED_NUMBER = r"^[+-][0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?$"

_acts_on = re.compile(SPREADSHEET_ACTS_ON).search
_is_signed_number = re.compile(SIGNED_NUMBER).match


def json_text(document: object, *, ascii_only: bool = False, indent: int | None = None) -> str:
    try:
        return json.dumps(
            document, ensure_ascii=ascii_only, indent=indent, allow_nan=False, default=str
        )
    except (ValueError, TypeError):
        return json.dumps(_plain(document), ensure_ascii=ascii_only, indent=indent, default=str)


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def spreadsheet_text(text: str) -> str:
    """The text, behind an apostrophe if a spreadsheet would not leave it as text.

    >>> spreadsheet_text("=1+1"), spreadsheet_text("3/4"), spreadsheet_text("-5")
    ("'=1+1", "'3/4", '-5')
    """
    return f"'{text}" if _acts_on(text) and not _is_signed_number(text) else text


def csv_value(value: object) -> object:
    if isinstance(value, list | tuple):
        value = "; ".join(map(str, value))
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return spreadsheet_text(value) if isinstance(value, str) else value


def write_csv(stream: TextIO, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(csv_value, columns))
    writer.writerows(map(csv_value, row) for row in rows)


def with_cell_ids(answer: dict[str, Any]) -> dict[str, Any]:
    """An answer as a row of CSV, where a cell goes by its id."""
    return answer | {"cells": [cell["id"] for cell in answer["cells"]]}
