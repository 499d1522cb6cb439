"""What one table gives for one fitting, on the pipe that was asked about."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from refdata.catalogue import find_series, packaged, pick_size, pipes
from refdata.errors import InputError, OutOfRangeError, quoted, unknown_name
from refdata.results import Basis, SourceCell
from refdata.sizes import NOMINAL_BY_INCH, Size, parse_size

WALLS = ("light", "ordinary")
LENGTHS = ("shortest", "middle", "longest")

_WALL_OF_SERIES = {"gost3262-light": "light", "gost3262-ordinary": "ordinary"}
_RUSSIAN_WALLS = {"лег": "light", "лёг": "light", "обы": "ordinary"}
# The series whose sizes are the nominal sizes of steel pipe. The others go by their bore.
_NOMINAL_SERIES = (*_WALL_OF_SERIES, "gost10704", "steel-inch")

Row = dict[str, Any]


@dataclass(frozen=True)
class ZetaValue:
    """One table's word on a fitting. Without a value, `warnings` says why."""

    table: str
    name: str
    name_ru: str
    zeta: float | None
    size: str | None  # the table's column; None where ζ is the same for every size
    wall: str | None
    length: str | None
    basis: Basis | None
    cells: tuple[SourceCell, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        cells = [cell.to_dict() for cell in self.cells]
        return vars(self) | {"cells": cells, "warnings": list(self.warnings)}


class Place(NamedTuple):
    """The pipe that a fitting is on: by nominal size if it is steel, otherwise by bore."""

    series: str | None = None
    nominal: float | None = None
    bore_mm: float | None = None
    wall: str | None = None


def read_place(series: str | None, size: object, wall: str | None) -> Place:
    if wall is not None:
        wall = read_choice("wall class", _RUSSIAN_WALLS.get(str(wall)[:3].lower(), wall), WALLS)
    if series is None:
        return Place(wall=wall) if size is None else _place_of_size(size)._replace(wall=wall)
    series = find_series(series)[1].name
    if wall and wall != _WALL_OF_SERIES.get(series):
        raise InputError(f"{series} is not {wall} GOST 3262 pipe: give the series or the wall.")
    place = Place(series, wall=_WALL_OF_SERIES.get(series))
    if size is None:
        return place
    pipe = pick_size(pipes(series), size)
    if series in _NOMINAL_SERIES:
        return place._replace(nominal=_nominal(parse_size(pipe.size)))
    return place._replace(bore_mm=pipe.bore_mm)


def read_choice(what: str, given: object, choices: tuple[str, ...]) -> str:
    if (choice := str(given).strip().lower()) not in choices:
        raise unknown_name(what, given, choices)
    return choice


def _place_of_size(given: object) -> Place:
    size = parse_size(f"{given:g}" if isinstance(given, float) else str(given))
    if size and size.wall and size.diameter > 2 * size.wall:
        return Place(bore_mm=round(size.diameter - 2 * size.wall, 6))
    if nominal := _nominal(size):
        return Place(nominal=nominal)
    raise InputError(
        f'{quoted(given)} is no nominal size of steel pipe, such as 20, DN20 or 3/4". '
        "For other pipe give outer diameter x wall, such as 22x1, or name the series."
    )


def _nominal(size: Size | None) -> float | None:
    if size is None or size.form == "outer":
        return None
    if size.form == "inch":
        return NOMINAL_BY_INCH.get(size.diameter)
    is_standard = size.diameter in NOMINAL_BY_INCH.values()
    return size.diameter if is_standard or size.form == "nominal" else None


def table_value(rows: list[Row], place: Place, length: str | None) -> ZetaValue:
    """The value among one table's rows for one fitting.

    OutOfRangeError if the table has none for this pipe, and InputError if it needs a size.
    """
    chosen = _narrowed(
        _narrowed(rows, "wall_class", place.wall, "ordinary"), "length", length, "middle"
    )
    basis: Basis | None = None
    warnings = []
    if len({row.get("zeta") for row in chosen}) == 1:
        # The same for every size, printed or not.
        found = _in_column(chosen, place) or chosen
        row: Row = found[0] | {"size": found[0]["size"] if len(found) == 1 else None}
    elif place.nominal is None and place.bore_mm is None:
        raise InputError(f"{_title(rows)} needs a size; it gives {_by_size(chosen)}.")
    elif found := _in_column(chosen, place):
        row = found[0]
    else:
        found = _around_gap(chosen, place)
        row, basis = max(found, key=lambda row: row["zeta"]), "extrapolated"
        warnings.append(
            f"A bore of {place.bore_mm:g} mm lies between two bands of {_title(rows)} "
            f"({_by_size(found)}). This is the larger ζ, on the safe side."
        )
    if row.get("zeta") is None:
        raise _no_value_error(chosen, place)
    cells = tuple(dict.fromkeys(cell for each in found for cell in each["cells"]))
    warnings += _variant_warnings(rows, row, place, length)
    warnings += [
        f"The table prints {cell.printed or 'nothing'} here; an erratum gives {cell.corrected:g}."
        for cell in cells
        if cell.corrected is not None
    ]
    return ZetaValue(
        row["table_id"],
        row["name"],
        row["name_ru"],
        row["zeta"],
        row["size"],
        row["wall_class"],
        row["length"],
        basis or row["basis"],
        cells,
        tuple(warnings),
    )


def no_value(rows: list[Row], reason: str) -> ZetaValue:
    row = rows[0]
    names = row["table_id"], row["name"], row["name_ru"]
    return ZetaValue(*names, None, None, None, None, None, (), (reason,))


def table_title(table: str) -> str:
    return packaged().tables[table].number or table


def _title(rows: list[Row]) -> str:
    return table_title(rows[0]["table_id"])


def _narrowed(rows: list[Row], label: str, wanted: str | None, usual: str) -> list[Row]:
    """The rows for the wanted variant if the table has it, or else the usual one."""
    variant = wanted if wanted and any(row[label] == wanted for row in rows) else usual
    return [row for row in rows if row[label] in (variant, None)]


def _in_column(rows: list[Row], place: Place) -> list[Row]:
    size = place.nominal or place.bore_mm or 0
    low, high = ("dn_from", "dn_to") if place.nominal else ("bore_from_mm", "bore_to_mm")
    banded = (row for row in rows if size and row[low] is not None)
    # "Over 54 mm" starts where the band before it ends, so the first band that fits is right.
    return [row for row in banded if row[low] <= size <= (row[high] or math.inf)][:1]


def _around_gap(rows: list[Row], place: Place) -> list[Row]:
    if place.bore_mm is not None and rows[0]["bore_from_mm"] is None:
        raise OutOfRangeError(
            f"{_title(rows)} goes by steel pipe's DN, not bore; it gives {_by_size(rows)}."
        )
    below = [row for row in rows if place.bore_mm and row["bore_from_mm"] < place.bore_mm]
    pair = rows[len(below) - 1 : len(below) + 1] if below else []
    if len(pair) < 2 or any(row.get("zeta") is None for row in pair):
        raise _no_value_error(rows, place)
    return pair


def _variant_warnings(rows: list[Row], row: Row, place: Place, length: str | None) -> list[str]:
    def others(label: str, fixed: str) -> str:
        return ", ".join(
            f"{other[label]} {other['zeta']:g}"
            for other in rows
            if (other["size"], other[fixed]) == (row["size"], row[fixed])
            and other[label] != row[label]
            and other.get("zeta") is not None
        )

    warnings = []
    if row["wall_class"] and row["wall_class"] != place.wall:
        rest = others("wall_class", "length")
        if rest or place.wall or place.series:
            ending = f" ({rest})." if rest else "; the table has no other."
            warnings.append(f"This ζ is for {row['wall_class']} GOST 3262 pipe{ending}")
    if row["length"] and row["length"] != length:
        warnings.append(
            f"This ζ is for the {row['length']} length ({others('length', 'wall_class')})."
        )
    return warnings


def size_label(size: str) -> str:
    """A table's column for people: a band of bores as it is, a nominal size with its DN."""
    return size if size.endswith("mm") else f"DN{size}"


def _by_size(rows: list[Row]) -> str:
    return ", ".join(
        f"{row['zeta']:g} for {size_label(row['size'])}"
        for row in rows
        if row.get("zeta") is not None
    )


def _no_value_error(rows: list[Row], place: Place) -> OutOfRangeError:
    pipe = f"DN{place.nominal:g}" if place.nominal else f"a bore of {place.bore_mm:g} mm"
    return OutOfRangeError(f"{_title(rows)} has no value for {pipe}; it gives {_by_size(rows)}.")
