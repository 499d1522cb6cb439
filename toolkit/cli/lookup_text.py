"""A lookup as people read it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from refdata import catalogue
from refdata.friction.methods import find_method
from refdata.glossary import GLOSSARY
from refdata.results import Lookup, SourceCell
from refdata.units.numbers import format_number
from refdata.units.unit import find_unit
from toolkit.cli.display_units import DisplayUnits
from toolkit.cli.output import readable


def lookup_lines(answer: Lookup, units: DisplayUnits) -> Iterator[str]:
    bore = units.show(answer.bore_mm / 1000, "length")
    water = units.show(answer.temperature_c, "temperature")
    yield readable(f"{answer.series} {answer.size}: bore {bore}, water at {water}")
    mass = units.show(answer.mass_flow_kg_h, "mass_flow")
    velocity = units.number(answer.velocity_m_s, "velocity", 3)
    fields = {
        "loss": units.show(answer.loss_pa_m, "loss"),
        "velocity": f"{_two_decimals_at_least(velocity)} {units.label('velocity')}",
        "flow": f"{mass} = {units.show(answer.volume_flow_l_h, 'volume_flow')}",
        "Reynolds": f"{answer.reynolds:.0f}, {answer.regime}",
        "glycol": answer.glycol_factor and f"factor {format_number(answer.glycol_factor)}",
        "deposits": answer.deposit_factor and f"factor {format_number(answer.deposit_factor)}",
        "basis": f"{answer.basis}, {_origin(answer)}",
    }
    yield from (f"  {name:<9} {text}" for name, text in fields.items() if text)
    yield from cell_lines(answer.cells)


def _two_decimals_at_least(number: str) -> str:
    whole, _, decimals = number.partition(".")
    return f"{whole}.{decimals:0<2}" if len(whole) == 1 and "e" not in number else number


def _origin(answer: Lookup) -> str:
    if answer.method:
        roughness = f", k = {answer.roughness_mm:g} mm" if answer.roughness_mm else ""
        # A computed table changes formula by itself; a named method never does.
        method = "caleffi-laminar" if answer.table and answer.regime == "laminar" else answer.method
        return f"not printed: {find_method(method).title}{roughness}"
    table = catalogue.table_info(str(answer.table))
    return f"table {table.number} ({table.id})" if table.number else f"table {table.id}"


def cell_lines(cells: Sequence[SourceCell]) -> Iterator[str]:
    for file, in_file in groupby(cells, lambda cell: cell.file):
        yield readable(f"Cells of {file}:")
        for cell in in_file:
            unit = find_unit(cell.unit, GLOSSARY[cell.quantity].dimension)
            printed = f"{cell.printed} {unit.label if unit else cell.unit}".strip()
            erratum = "" if cell.corrected is None else f" (erratum: {cell.corrected:.7g})"
            quantity = cell.quantity.replace("_", " ")
            yield readable(f"  line {cell.line:<5} {quantity:<12} {printed}{erratum}")
