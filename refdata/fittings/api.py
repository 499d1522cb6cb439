"""`refdata.zeta` and `refdata.search_fittings`."""

from dataclasses import dataclass
from typing import Any

from refdata.catalogue import rows, table_info
from refdata.errors import InputError, OutOfRangeError, UnknownNameError
from refdata.fittings.names import Fitting, all_fittings, find_fitting, search
from refdata.fittings.tables import (
    LENGTHS,
    Place,
    Row,
    ZetaValue,
    no_value,
    read_choice,
    read_place,
    table_title,
    table_value,
)
from refdata.fittings.tees import TEE_VELOCITY_IN, TEES
from refdata.results import Basis, SourceCell


@dataclass(frozen=True)
class Zeta:
    """A fitting's loss coefficient, and what it rests on."""

    fitting: str  # its id
    name: str
    name_ru: str
    zeta: float
    velocity_in: str  # the loss is ζ·ρ·v²/2 with the velocity here
    size: str | None  # the table's column; None where ζ does not depend on the size
    wall: str | None
    length: str | None
    basis: Basis
    table: str | None  # None where a tee formula answered
    cells: tuple[SourceCell, ...]
    warnings: tuple[str, ...]
    others: tuple[ZetaValue, ...]  # what the other tables give for the same fitting and pipe

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that the command line and the service give."""
        return vars(self) | {
            "cells": [cell.to_dict() for cell in self.cells],
            "warnings": list(self.warnings),
            "others": [other.to_dict() for other in self.others],
        }


def zeta(
    name: str,
    *,
    size: str | float | None = None,
    wall: str | None = None,
    series: str | None = None,
    table: str | None = None,
    length: str | None = None,
    flow_ratio: str | float | None = None,
    bore_ratio: str | float | None = None,
    as_printed: bool = False,
) -> Zeta:
    """ζ of the fitting with this id, or with these words in its Russian or English name.

    `size` is a nominal size of steel pipe, outer x wall, or a size of `series`. `wall` is light or
    ordinary, and a convector's `length` is shortest, middle or longest. With a `flow_ratio`, a
    tee's formula answers; a branch needs the `bore_ratio` too.

    >>> zeta("радиатор РСВ", size=15, wall="light").zeta
    0.75
    """
    by_formula = flow_ratio is not None or bore_ratio is not None
    if by_formula and table is not None:
        raise InputError("A tee's ratios ask for its formula: give them or a table, not both.")
    table = None if table is None else _zeta_table(table)
    preferred = [each.id for each in all_fittings().values() if table in each.tables]
    fitting = find_fitting(str(name), TEES if by_formula else preferred)
    place = read_place(series, size, wall)
    length = None if length is None else read_choice("length", length, LENGTHS)
    by_table = _rows_by_table(fitting, place, length, as_printed=as_printed)
    values = [_value_or_reason(each, place, length) for each in by_table.values()]
    if by_formula:
        return _from_formula(fitting, flow_ratio, bore_ratio, values)
    if table is not None and table not in by_table:
        where = " and ".join(map(table_title, by_table))
        raise UnknownNameError(f"{table_title(table)} has no {fitting.id}. It is in {where}.")
    candidates = [by_table[table]] if table else list(by_table.values())
    if length and not any(row["length"] for row in candidates[0]):
        raise InputError(f"ζ of {fitting.id} is not given by length there; leave the length out.")
    return _from_tables(fitting, candidates, place, length, values)


def search_fittings(words: str = "") -> list[dict[str, Any]]:
    """The fittings that have all these words, or words that begin so; without words, all of them.

    >>> [found["fitting"] for found in search_fittings("шаровые кр")]
    ['ball-valve-full-bore', 'ball-valve-reduced-bore']
    """
    return [fitting.to_dict() for fitting in search(words)]


def _zeta_table(name: str) -> str:
    table = table_info(name)
    if table.kind != "zeta":
        known = ", ".join(dict.fromkeys(table_title(row["table_id"]) for row in rows("zeta")))
        raise InputError(f"{table.id} is not a table of ζ. Those are {known}.")
    return table.id


def _rows_by_table(
    fitting: Fitting, place: Place, length: str | None, *, as_printed: bool
) -> dict[str, list[Row]]:
    """The fitting's rows in each table, the table that suits the question best first."""
    by_table: dict[str, list[Row]] = {table: [] for table in fitting.tables}
    for row in rows("zeta", as_printed=as_printed):
        if row["fitting"] == fitting.id:
            by_table[row["table_id"]].append(row)
    # Caleffi's bands of bore are meant for every pipe but the GOST ones.
    wants_bands = place.bore_mm is not None or not (place.series or "gost").startswith("gost")

    def unsuited(table: str) -> tuple[bool, bool]:
        own = by_table[table]
        lacks_length = length is not None and not any(row["length"] for row in own)
        return lacks_length, wants_bands and own[0]["bore_from_mm"] is None

    return {table: by_table[table] for table in sorted(by_table, key=unsuited)}


def _value_or_reason(own: list[Row], place: Place, length: str | None) -> ZetaValue:
    try:
        return table_value(own, place, length)
    except InputError as error:
        return no_value(own, str(error))


def _from_tables(
    fitting: Fitting,
    candidates: list[list[Row]],
    place: Place,
    length: str | None,
    values: list[ZetaValue],
) -> Zeta:
    passed_over: list[str] = []
    for own in candidates:
        try:
            found = table_value(own, place, length)
        except OutOfRangeError as error:
            passed_over.append(str(error))
            continue
        except InputError as error:
            raise InputError(f"{fitting.id}: {error}") from None
        warnings = [*found.warnings, *passed_over]
        if fitting.id in TEES:
            warnings.append(
                "A tee's ζ depends strongly on its flow ratio: give it for the formula."
            )
        assert found.zeta is not None and found.basis is not None
        return Zeta(
            fitting.id,
            found.name,
            found.name_ru,
            found.zeta,
            own[0]["velocity_in"],
            found.size,
            found.wall,
            found.length,
            found.basis,
            found.table,
            found.cells,
            tuple(warnings),
            tuple(value for value in values if value.table != found.table),
        )
    raise OutOfRangeError(f"{fitting.id}: {' '.join(passed_over)}")


def _from_formula(
    fitting: Fitting, flow_ratio: object, bore_ratio: object, values: list[ZetaValue]
) -> Zeta:
    if fitting.id not in TEES:
        raise InputError(f"{fitting.id} takes no ratios. These do: {', '.join(TEES)}.")
    tee = TEES[fitting.id]
    value, warnings = tee.zeta(flow_ratio, bore_ratio)
    return Zeta(
        fitting.id,
        tee.name,
        tee.name_ru,
        value,
        TEE_VELOCITY_IN,
        size=None,
        wall=None,
        length=None,
        basis="computed",
        table=None,
        cells=(),
        warnings=tuple(warnings),
        others=tuple(values),
    )
