"""A ring's worksheet as an XLSX workbook: the sections, then the conclusions."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from refdata.catalogue import data_version
from toolkit.export.workbook import HEADING_STYLE, TEXT_STYLE, write_text
from toolkit.serialise import spreadsheet_text
from toolkit.worksheet import wording
from toolkit.worksheet.report import COLUMNS, Report

_DECIMALS = {"length_m": 2, "velocity_m_s": 3, "loss_pa_m": 1, "zeta": 2, "mass_flow_kg_h": 1}
_WIDTHS = {"series": 18, "basis": 13, "table": 22, "cells": 40, "warnings": 60}
_DISAGREES = {"bg_color": "#fde2e4"}


def workbook_bytes(report: Report) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        _write_sections(book, report)
        notes = book.add_worksheet("summary")
        notes.set_column(0, 0, 120)
        lines = [
            f"Worked out from {report.name} by refdata, data version {data_version()}.",
            *wording.summary(report),
            *(f"Warning: {warning}" for warning in wording.warnings(report.ring)),
        ]
        for row, line in enumerate(lines):
            write_text(notes, row, 0, line, book.add_format({"text_wrap": True}))
    return stream.getvalue()


def _write_sections(book: Any, report: Report) -> None:
    sheet = book.add_worksheet("sections")
    sheet.freeze_panes(1, 1)
    for column, name in enumerate(COLUMNS):
        sheet.set_column(column, column, _WIDTHS.get(name, max(len(name) + 2, 9)))
    rows = report.rows()
    over = [{"align": "right", "indent": 0} if isinstance(v, float | int) else {} for v in rows[0]]
    _write_row(book, sheet, 0, COLUMNS, [HEADING_STYLE | style for style in over])
    flagged = {(found.section, found.quantity) for found in report.disagreements}
    for row, values in enumerate(rows, 1):
        styles = [_DISAGREES if (values[0], name) in flagged else {} for name in COLUMNS]
        _write_row(book, sheet, row, values, styles)
    sums = [vars(report.ring).get(name) for name in COLUMNS[1 : COLUMNS.index("cumulative_pa")]]
    _write_row(
        book, sheet, len(rows) + 1, ["total", *sums], [{"bold": True, "top": 1}] * len(COLUMNS)
    )


def _write_row(
    book: Any, sheet: Any, row: int, values: Sequence[Any], styles: Sequence[dict[str, Any]]
) -> None:
    for column, (name, value, style) in enumerate(zip(COLUMNS, values, styles, strict=False)):
        if isinstance(value, float | int):
            number_format = f"{0:.{_DECIMALS.get(name, 0)}f}"
            sheet.write_number(
                row, column, value, book.add_format(style | {"num_format": number_format})
            )
        elif value:
            text = value if isinstance(value, str) else "; ".join(value)
            literal = {"quote_prefix": spreadsheet_text(text) != text}
            write_text(sheet, row, column, text, book.add_format(TEXT_STYLE | style | literal))
        else:
            sheet.write_blank(row, column, None, book.add_format(style))
