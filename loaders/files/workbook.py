"""A worksheet of an XLSX file, with each number as the spreadsheet shows it."""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from loaders.files.numbers import looks_numeric
from loaders.files.package import Package, Survey
from loaders.files.rows import Sheet, StoredNumber, make_row
from refdata.errors import InputError, RefdataError, unknown_name

_MOST_WORKSHEETS_TRIED = 10
_FEWEST_ROWS_OF_A_TABLE = 3


def read_workbook(content: bytes, name: str, worksheet: str = "") -> Sheet:
    """The worksheet of this name or number; by default the first that holds a table."""
    with refusing_damage(name):
        return _read(Package(content, name), worksheet)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (RefdataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # zip, XML and calamine fail in many ways, and a Rust panic is one
        raise InputError(f"{name} is damaged: it cannot be read as an XLSX workbook.") from None


def _read(package: Package, wanted: str) -> Sheet:
    from python_calamine import CalamineWorkbook

    parts = package.worksheets()
    titles = list(parts)
    if wanted:
        known = {str(number): title for number, title in enumerate(titles, 1)}
        known |= {title.casefold(): title for title in titles}
        if wanted.casefold() not in known:
            raise unknown_name("worksheet", wanted, titles)
        titles = [known[wanted.casefold()]]
    workbook = None
    tried = []
    for title in titles[:_MOST_WORKSHEETS_TRIED]:
        survey = package.survey(parts[title])
        workbook = workbook or CalamineWorkbook.from_filelike(package.checked_copy())
        values = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
        sheet = _sheet(package.name, title, values, survey)
        sheet.other_worksheets.extend(other for other in parts if other != title)
        numeric = sum(sum(map(looks_numeric, row.cells)) > 1 for row in sheet.rows[:200])
        if numeric >= _FEWEST_ROWS_OF_A_TABLE:
            return sheet
        tried.append((numeric, sum(len(row.cells) for row in sheet.rows), sheet))
    return max(tried, key=lambda entry: entry[:2])[2]


def _sheet(name: str, title: str, values: list[list[Any]], survey: Survey) -> Sheet:
    rows = [
        make_row(line, [_text(value, (line, n), survey) for n, value in enumerate(cells, 1)])
        for line, cells in enumerate(values, 1)
    ]
    lines = ["\t".join(row.cells).replace("\n", " ") for row in rows]
    return Sheet(name, "workbook", [row for row in rows if row.cells], lines, worksheet=title)


def _text(value: object, place: tuple[int, int], survey: Survey) -> str:
    if place in survey.errors:
        return "#ERROR!"
    if isinstance(value, int | float) and not isinstance(value, bool):
        text = f"{value:.15g}"
        if 1e-12 < abs(value) < 1e15 or not value:
            whole, _, fraction = (f"{Decimal(text):f}" if "e" in text else text).partition(".")
            fraction = fraction.ljust(survey.places.get(place, 0), "0")
            text = f"{whole}.{fraction}" if fraction else whole
        return StoredNumber(text)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value).strip()
