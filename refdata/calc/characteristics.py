"""Resistance characteristics S in Pa/(kg/h)², for Δp = S·G²."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from refdata import catalogue
from refdata.calc.stream import both_flows, water_density
from refdata.design.inputs import amount, positive, signed
from refdata.errors import InputError, UnknownNameError
from refdata.formulas import heating
from refdata.friction.api import Given
from refdata.results import SourceCell

_USED_CELLS = ("dynamic_pressure", "friction_per_bore")


class Characteristic(NamedTuple):
    characteristic_pa_h2_kg2: float
    loss_pa: float | None  # at the flow, if one was given
    flow_shares: tuple[float, ...] = ()  # of parallel branches
    cells: tuple[SourceCell, ...] = ()


def characteristic(
    series: str, size: str | float, *, length: Given, zeta: Given = None, flow: Given = None
) -> Characteristic:
    """A section's resistance characteristic S = A·(λ/d·l + Σζ), from table П1.1.

    >>> round(characteristic("gost3262", 20, length=1).characteristic_pa_h2_kg2, 6)
    0.000574
    """
    pipe = catalogue.pick_size(catalogue.pipes(series), size)
    rows = {(row["series"], row["size"]): row for row in catalogue.rows("characteristics")}
    if (row := rows.get((pipe.series, pipe.size))) is None:
        known = "; ".join(
            f"{name} {', '.join(size for owner, size in rows if owner == name)}"
            for name in dict.fromkeys(owner for owner, _ in rows)
        )
        raise UnknownNameError(f"Table П1.1 has no {pipe.series} {pipe.size}. It has: {known}.")
    value = heating.characteristic(
        row["dynamic_pressure_pa_h2_kg2"],
        row["friction_per_bore_1_m"],
        amount(length, "length", "length"),
        0.0 if zeta is None else signed(zeta, "zeta", "number"),
    )
    cells = tuple(cell for cell in row["cells"] if cell.quantity in _USED_CELLS)
    return Characteristic(value, _loss(value, flow), cells=cells)


def in_series(characteristics: Sequence[Given], *, flow: Given = None) -> Characteristic:
    """The resistance characteristic of sections in series, whose S add.

    >>> in_series([1, 3], flow="10 kg/h").loss_pa
    400.0
    """
    value = sum(_read(characteristics))
    return Characteristic(value, _loss(value, flow))


def in_parallel(characteristics: Sequence[Given], *, flow: Given = None) -> Characteristic:
    """The resistance characteristic of parallel branches, whose 1/√S add, and their shares of flow.

    >>> in_parallel([4, 4]).flow_shares
    (0.5, 0.5)
    """
    branches = _read(characteristics)
    value = heating.parallel_characteristic(branches)
    shares = tuple(math.sqrt(value / branch) for branch in branches)
    return Characteristic(value, _loss(value, flow), shares)


def _read(characteristics: Sequence[Given]) -> list[float]:
    if isinstance(characteristics, str) or not len(characteristics):
        raise InputError("Give a list of one characteristic or more.")
    return [positive(each, "characteristic", "resistance") for each in characteristics]


def _loss(value: float, flow: Given) -> float | None:
    return None if flow is None else value * both_flows(flow, water_density(None))[0] ** 2
