"""What lookups in an import must warn of: errors left uncorrected, and loose inferences."""

from collections.abc import Iterator, Mapping

from loaders.cells import Cell
from loaders.errata import Erratum
from refdata.units.numbers import format_number
from refdata.units.quantity import FLOW
from toolkit.store.source import Source


def find_doubts(
    source: Source, errata: Mapping[Cell, Erratum]
) -> tuple[dict[Cell, str], list[str]]:
    """The errors left uncorrected: those of cells, and those that bear on every answer."""
    table = source.table
    dimensions = {cell for record in table.records_of("dimensions") for cell in record.cells}
    doubts, of_lines, table_doubts = {}, {}, []
    for error in source.errors:
        if error.cell in errata:
            continue
        if error.cell and error.cell not in dimensions:
            doubts[error.cell] = error.evidence
        elif error.line and not error.cell:
            of_lines[error.line] = error.evidence
        else:
            size = (error.cell or error).size
            subject = f"size {size} of this table" if size else "this table"
            table_doubts.append(f"The audit finds {subject} wrong: {error.evidence}")
    on_lines = {cell: of_lines[cell.line] for cell in table.cells() if cell.line in of_lines}
    return on_lines | doubts, [*table_doubts, *_inference_warnings(source)]


def _inference_warnings(source: Source) -> Iterator[str]:
    """Losses alone fix these loosely: hotter water in a narrower pipe loses much the same."""
    if temperature := source.inferred.conditions.temperature_c:
        yield (
            f"The table states no temperature: its {format_number(temperature)} °C is inferred "
            "from the numbers, and may be far off. Import it with --temp to state it."
        )
    points = source.table.records_of("friction")
    if source.inferred.pipes and not any(r.find(*FLOW) and r.find("velocity") for r in points):
        yield (
            "The table states no bore: it is inferred from the losses, and what follows from it, "
            "such as the velocity, may be some per cent off."
        )
