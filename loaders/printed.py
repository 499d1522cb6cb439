"""Numbers in digitised text, read strictly: whatever is not accounted for stops the load."""

import re
from typing import NamedTuple

from loaders.cells import Cell
from loaders.manifest import Manifest, PipeSpec
from refdata.errors import InputError, quoted

_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.([0-9]{1,15}))?")


class Token(NamedTuple):
    text: str
    line: int
    position: int


def load_error(manifest: Manifest, line: int, problem: str) -> InputError:
    return InputError(f"{manifest.file}, line {line}: {problem}.")


def read_printed(text: str, thousands_mark: str = "") -> tuple[float, float] | None:
    """The value and one unit of its last digit, or None. Either mark that does not group
    thousands is a decimal mark.

    >>> read_printed("0113"), read_printed("0,030"), read_printed("1.090", ".")
    ((113.0, 1.0), (0.03, 0.001), (1090.0, 1.0))
    """
    if thousands_mark and thousands_mark in text:
        if not re.fullmatch(rf"\d{{1,3}}({re.escape(thousands_mark)}\d{{3}})+([.,]\d+)?", text):
            return None
        text = text.replace(thousands_mark, "")
    number = _NUMBER.fullmatch(text.replace(",", "."))
    return (float(number[0]), 10.0 ** -len(number[1] or "")) if number else None


def make_cell(
    manifest: Manifest,
    token: Token,
    quantity: str,
    pipe: PipeSpec | None = None,
    *,
    is_heading: bool = False,
) -> Cell:
    """The cell of a token. The quantity "flow" is mass or volume flow, as its unit says."""
    number = read_printed(token.text, manifest.thousands_mark)
    if number is None:
        raise load_error(manifest, token.line, f"{quoted(token.text)} is not a number")
    unit = manifest.unit(quantity)
    return Cell(
        token.text,
        *number,
        unit.dimension if quantity == "flow" else quantity,
        unit,
        token.line,
        token.position,
        pipe.series if pipe else None,
        pipe.size if pipe else None,
        is_heading,
    )


def split_line(text: str, line: int, separator: str) -> list[Token]:
    """The fields of a line, empty ones too."""
    fields = text.split(separator)
    return [Token(field.strip(), line, position) for position, field in enumerate(fields, 1)]


def caption(manifest: Manifest, quantity: str) -> str:
    """The words over a column of a grid: the quantity, and its unit if it has one."""
    name, unit = quantity.replace("_m_s", " m/s").replace("_", " "), manifest.unit(quantity)
    return f"{name}, {manifest.units[quantity]}" if unit.label else name
