"""From a series, a size and the user's conditions to the source that answers."""

from functools import lru_cache
from typing import NamedTuple

from refdata import catalogue
from refdata.bundle import Bundle, TableInfo
from refdata.errors import InputError
from refdata.formulas.water import liquid_water
from refdata.friction.answers import Answers
from refdata.friction.computed import ComputedSource, FormulaSource
from refdata.friction.conduit import Conduit, table_conduit
from refdata.friction.corrections import (
    Deposits,
    Glycol,
    read_deposits,
    read_glycol,
    refuse_smooth_pipe,
)
from refdata.friction.methods import find_method
from refdata.friction.printed import PrintedSource
from refdata.friction.source import Source
from refdata.units.quantity import read_temperature


class Conditions(NamedTuple):
    temperature_c: float | None = None
    glycol_percent: float = 0.0
    deposits_mm: float = 0.0
    method: str | None = None
    as_printed: bool = False
    extrapolate: bool = False


def read_conditions(
    temp: object = None,
    glycol: object = None,
    deposits: object = None,
    method: str | None = None,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> Conditions:
    return Conditions(
        None if temp is None else read_temperature(temp, "temp"),
        0.0 if glycol is None else read_glycol(glycol),
        0.0 if deposits is None else read_deposits(deposits),
        None if method is None else find_method(str(method)).name,
        bool(as_printed),
        bool(extrapolate),
    )


def answers_for(series: str, size: object, conditions: Conditions) -> Answers:
    bundle, found = catalogue.find_series(series)
    return _answers(
        bundle, found.name, f"{size:g}" if type(size) is float else str(size), conditions
    )


@lru_cache(maxsize=1024)
def _answers(bundle: Bundle, series: str, size: str, conditions: Conditions) -> Answers:
    pipe = catalogue.pick_size(bundle.pipes(series), size)
    table = _nearest_table([bundle.tables[name] for name in pipe.tables], conditions.temperature_c)
    conduit = printed_for = table_conduit(table, pipe.bore_mm, bundle.series[series].roughness_mm)
    if conditions.temperature_c not in (None, table.temperature_c):
        conduit = _with_liquid_water(conduit, conditions.temperature_c)
    extrapolate = conditions.extrapolate
    glycol = deposits = None
    if conditions.glycol_percent:
        glycol = Glycol(conditions.glycol_percent, conduit.roughness_class, extrapolate=extrapolate)
    source: Source
    if conditions.method:
        source = _formula_source(conditions.method, conditions.deposits_mm, conduit, table)
    elif table.basis == "computed":
        source = ComputedSource(str(table.formula), conduit)
    else:
        curves = bundle.curve(table.id, pipe)
        stored = (conditions.as_printed and curves["as_printed"]) or curves["corrected"]
        source = PrintedSource(
            stored,
            table,
            printed_for,
            conduit,
            as_printed=conditions.as_printed,
            extend=extrapolate,
        )
    if conditions.deposits_mm and not conditions.method:
        deposits = Deposits(conditions.deposits_mm, conduit, extrapolate=extrapolate)
    roughness_mm = table.roughness_mm
    if source.method:
        roughness_mm = source.conduit.roughness_mm if source.method.takes_roughness else None
    return Answers(
        pipe,
        source,
        None if conditions.method else table.id,
        roughness_mm,
        glycol=glycol,
        deposits=deposits,
        extrapolate=extrapolate,
    )


def _nearest_table(tables: list[TableInfo], temperature_c: float | None) -> TableInfo:
    """The table at this very temperature; otherwise the nearest, and a printed one if there is."""
    if temperature_c is None:
        return catalogue.default_table(tables)

    def distance(table: TableInfo) -> tuple[bool, bool, float]:
        degrees = abs((table.temperature_c or 0) - temperature_c)
        return degrees > 0, table.basis == "computed", degrees

    return min(tables, key=distance)


def _with_liquid_water(conduit: Conduit, temperature_c: float) -> Conduit:
    return conduit._replace(temperature_c=temperature_c, water=liquid_water(temperature_c))


def _formula_source(name: str, deposits_mm: float, conduit: Conduit, table: TableInfo) -> Source:
    method = find_method(name)
    # A table's own water goes with its own formula, and with no other.
    if name != table.formula:
        conduit = _with_liquid_water(conduit, conduit.temperature_c)
    if deposits_mm:
        refuse_smooth_pipe(conduit)
        if not method.takes_roughness:
            raise InputError(f"{name} knows no roughness, so deposits do not apply to it.")
        if deposits_mm >= conduit.bore_mm / 2:
            raise InputError(f"Deposits of {deposits_mm:g} mm would close this pipe.")
        conduit = conduit._replace(roughness_mm=deposits_mm)
    return FormulaSource(method, conduit)
