"""Fittings down the side, bands of bore across; tab-separated.

This is the layout of Caleffi's 46-1 and 46-2. The header starts at `options.first_line`, and gives
each band twice: as bores, and as inch sizes of steel pipe. A row is a name, the place of a drawing
and the values; a value spans the empty fields after it. For the rows see `loaders.fittings`.
"""

from dataclasses import replace

from loaders.cells import Cell, Table
from loaders.fittings import DASHES, Fitting, SizeColumn, fitting_rows, row_captions, zeta_record
from loaders.manifest import Manifest
from loaders.markup import band_ends, bore_band, plain_fields, refuse_numbers
from loaders.options import option
from loaders.printed import Token, load_error, make_cell
from refdata.errors import quoted
from refdata.sizes import NOMINAL_BY_INCH, parse_size

_VALUES_FROM = 2


def load(manifest: Manifest, lines: list[str]) -> Table:
    first_line = option(manifest, "first_line", int)
    rows = plain_fields(lines, first_line)
    listed = fitting_rows(manifest)
    start = len(rows) - len(listed)
    bands = [
        found
        for fields in rows[: max(start, 0)]
        if (found := [field for field in fields if any(map(str.isdigit, field.text))])
    ]
    if len(bands) != 2 or len(bands[0]) != len(bands[1]):
        problem = f"expected bands of bores, bands of inch sizes and {len(listed)} rows"
        raise load_error(manifest, first_line, problem)
    columns = [_column(manifest, *pair) for pair in zip(*bands, strict=True)]
    grid: list[list[Cell | str]] = [
        ["bore", *(column.size for column in columns), ""],
        ["steel pipe", *(band.text for band in bands[1]), "id"],
    ]
    table = Table(manifest, [], grid, header_rows=2, delimited=True)
    for fields, fittings in zip(rows[start:], listed, strict=True):
        _read_row(table, fields, fittings, columns)
    return table


def _column(manifest: Manifest, bores: Token, inches: Token) -> SizeColumn:
    nominal = []
    for end in filter(None, band_ends(manifest, inches)):
        size = parse_size(end)
        if size is None or size.form != "inch" or size.diameter not in NOMINAL_BY_INCH:
            raise load_error(manifest, inches.line, f"{quoted(end)} is no inch size")
        nominal.append(NOMINAL_BY_INCH[size.diameter])
    band = bore_band(manifest, bores)
    low, high = band.values()
    if len(nominal) == 2:
        return SizeColumn(f"{low:g} to {high:g} mm", nominal[0], nominal[1], **band)
    above = min((size for size in NOMINAL_BY_INCH.values() if size > nominal[0]), default=0)
    return SizeColumn(f"over {low:g} mm", above, None, **band)


def _read_row(
    table: Table, fields: list[Token], fittings: list[Fitting], columns: list[SizeColumn]
) -> None:
    manifest, end = table.manifest, _VALUES_FROM + len(columns)
    if fields[0].text.split() != fittings[0].printed_words:
        problem = f"expected the name of {fittings[0].id}, not {quoted(fields[0].text)}"
        raise load_error(manifest, fields[0].line, problem)
    if len(fields) < end or not fields[_VALUES_FROM].text:
        raise load_error(manifest, fields[0].line, f"expected {len(columns)} values or spans")
    refuse_numbers(manifest, fields[1:_VALUES_FROM] + fields[end:])
    shown: list[Cell | str] = []
    cell = None
    for column, field in zip(columns, fields[_VALUES_FROM:end], strict=True):
        if field.text in DASHES:
            cell = None
        elif field.text:
            spans = field.position < end and not fields[field.position].text
            cell = replace(make_cell(manifest, field, "zeta"), size=None if spans else column.size)
        shown.append(cell or field.text)
        table.records += [zeta_record(fitting, column, cell) for fitting in fittings]
    name, ids = row_captions(fittings)
    table.grid.append([name, *shown, ids])
