"""A chunk's flows, losses, velocities and loads as arrays, wherever they are plainly written."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from refdata.errors import InputError
from refdata.formulas.water import flow_for_load
from refdata.glossary import GLOSSARY
from refdata.units.quantity import FLOW, read_temperature_drop
from refdata.units.unit import Unit, find_unit, standard_unit
from toolkit.batch.chunks import Chunk
from toolkit.batch.columns import QUESTIONS, Plan, Source


def read_questions(plan: Plan, chunk: Chunk) -> tuple[Any, Any, list[Unit]]:
    """Each row's value in its standard unit, and its unit as an index into the list.

    The value is NaN where the row has to be read on its own, which also words its error.
    """
    count = len(chunk.lines)
    values, codes = np.full(count, np.nan), np.zeros(count, np.int64)
    units: list[Unit] = [GLOSSARY["mass_flow"].unit]
    filled = np.zeros(count, np.int64)
    for source in plan.of(*QUESTIONS):
        texts = chunk.columns[source.column]
        filled += pc.binary_length(texts).to_numpy() > 0
        numbers, suffixes = _split(texts, source)
        for place, suffix in enumerate(suffixes.dictionary.to_pylist()):
            unit = find_unit(suffix, *_dimensions(source)) if suffix else source.unit
            if unit is None:
                continue
            rows = np.flatnonzero((suffixes.indices.to_numpy() == place) & ~np.isnan(numbers))
            values[rows] = unit.to_standard(numbers[rows])
            if source.argument == "load":
                values[rows] = flow_for_load(values[rows], _drops(plan, chunk)[rows])
                unit = standard_unit("mass_flow")
            codes[rows] = len(units)
            units.append(unit)
    values[filled != 1] = np.nan
    values[list(chunk.overlong)] = np.nan
    return values, codes, units


def _dimensions(source: Source) -> tuple[str, ...]:
    return {"flow": FLOW, "load": ("power",)}.get(source.argument, (source.argument,))


def _split(texts: Any, source: Source) -> tuple[Any, Any]:
    """The numbers, and the units that follow them as a dictionary array."""
    # Before a unit, a comma is read as on the command line, where it may be ambiguous.
    with_unit = r"^(?P<number>[0-9]{1,15}(?:\.[0-9]{1,20})?) ?(?P<unit>\pL.{0,30})$"
    mark = "," if source.marks.decimal == "," else r"\."
    is_bare = pc.match_substring_regex(texts, rf"^[0-9]{{1,15}}({mark}[0-9]{{1,20}})?$")
    numbers = pc.if_else(
        is_bare, pc.replace_substring(texts, ",", "."), pa.scalar(None, pa.string())
    )
    suffixes = pa.repeat("", len(texts))
    if numbers.null_count:
        parts = pc.extract_regex(texts, with_unit)
        numbers = pc.coalesce(numbers, pc.struct_field(parts, "number"))
        suffixes = pc.fill_null(pc.struct_field(parts, "unit"), "")
    floats = pc.cast(numbers, pa.float64()).to_numpy(zero_copy_only=False)
    return floats, pc.dictionary_encode(suffixes)


def _drops(plan: Plan, chunk: Chunk) -> Any:
    default = plan.defaults.get("delta_t")
    sources = plan.of("delta_t")
    if not sources:
        return np.full(len(chunk.lines), _drop(default))
    texts = pc.dictionary_encode(chunk.columns[sources[0].column])
    given = (sources[0].given(text) if text else default for text in texts.dictionary.to_pylist())
    return np.array([_drop(text) for text in given])[texts.indices.to_numpy()]


def _drop(given: object) -> float:
    try:
        return read_temperature_drop(given)
    except InputError:
        return np.nan
