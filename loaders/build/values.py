"""A cell's value once errata are applied."""

from collections.abc import Mapping
from functools import cache

from loaders.cells import Cell
from loaders.errata import Erratum
from refdata.glossary import GLOSSARY
from refdata.units.unit import Unit


def corrected_value(cell: Cell, errata: Mapping[Cell, Erratum]) -> float | None:
    """The value in the cell's own unit."""
    return errata[cell].corrected if cell in errata else cell.value


def standard_value(cell: Cell, errata: Mapping[Cell, Erratum]) -> float | None:
    """The value in the glossary's unit for the cell's quantity."""
    value = corrected_value(cell, errata)
    if value is None:
        return None
    return float(_glossary_unit(cell.quantity).from_standard(cell.unit.to_standard(value)))


@cache
def _glossary_unit(quantity: str) -> Unit:
    return GLOSSARY[quantity].unit
