"""The results that a file holds already, against ours."""

from collections.abc import Iterator
from typing import NamedTuple

from loaders.files.numbers import read_marked
from loaders.files.rows import Row
from refdata.design.results import Circuit
from refdata.errors import InputError
from refdata.numeric import tidy
from refdata.units.quantity import read_quantity
from toolkit.worksheet.columns import PRINTED, Source
from toolkit.worksheet.reading import RingFile, cell_text

# A hand calculation takes R from the nearest row of a table, which costs up to about this much.
TOLERANCE_PERCENT = 3.0


class Comparison(NamedTuple):
    section: str | None  # None for the sum of the ring
    line: int
    column: int
    quantity: str  # a field of a section, in whose unit `value` and `computed` are
    printed: str
    value: float | None  # None where the cell holds no number
    computed: float
    agrees: bool


def compare(file: RingFile, ring: Circuit) -> list[Comparison]:
    """Every printed result. It agrees within the tolerance plus half of its last digit."""
    comparisons = [
        comparison
        for row, section in zip(file.rows, ring.sections, strict=True)
        for comparison in _in_row(file, row, section.section, vars(section))
    ]
    if file.sum_row:
        comparisons += _in_row(file, file.sum_row, None, vars(ring))
    return comparisons


def _in_row(
    file: RingFile, row: Row, section: str | None, results: dict[str, float]
) -> Iterator[Comparison]:
    for source in file.sources:
        text = cell_text(row, source.position)
        if not (text and source.field in PRINTED and source.field in results):
            continue
        computed = results[source.field]
        # A sum may stand behind its label, as in "ΣZ = 2143".
        value, step = _read(text.rpartition("=")[2].strip() if "=" in text else text, source, file)
        allowed = abs(computed) * TOLERANCE_PERCENT / 100 + step / 2
        agrees = value is not None and abs(value - computed) <= allowed
        yield Comparison(
            section, row.line, source.position, source.field, text, value, computed, agrees
        )


def _read(text: str, source: Source, file: RingFile) -> tuple[float | None, float]:
    """The value and one unit of its last digit."""
    if number := read_marked(text, file.marks[source.position]):
        factor = source.unit.factor if source.unit else 1.0
        return tidy(number[0] * factor), number[1] * factor
    try:
        return read_quantity(text, source.field, *PRINTED[source.field].dimensions).value, 0.0
    except InputError:
        return None, 0.0
