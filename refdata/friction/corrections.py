"""Caleffi's factors on friction loss: glycol (table 44-1) and deposits (table 44-2)."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Any

from refdata import catalogue
from refdata.errors import InputError, OutOfRangeError
from refdata.friction.conduit import Conduit
from refdata.numeric import Values, interpolate
from refdata.results import SourceCell
from refdata.units.numbers import format_number, format_range
from refdata.units.quantity import is_pint_quantity, magnitude_in, read_amount
from refdata.units.unit import standard_unit

_Rows = Sequence[dict[str, Any]]


def read_glycol(given: object) -> float:
    """A share of ethylene glycol in per cent by volume."""
    if is_pint_quantity(given):
        given = magnitude_in(given, standard_unit("number")._replace(symbol="percent"), "glycol")
    share = given.strip().removesuffix("%") if isinstance(given, str) else given
    return read_amount(share, "glycol", "number", bare_unit="1").value


def read_deposits(given: object) -> float:
    """The roughness that deposits leave, in mm, which is also what a bare number means."""
    return round(read_amount(given, "deposits", "length", bare_unit="mm").value * 1000, 9)


class Glycol:
    # Water's Reynolds number. The table's factors imply a mixture up to 2.5 times as viscous.
    TURBULENT_FROM = 10_000.0
    SLOW_WARNING = (
        "The glycol factor is for turbulent flow. The mixture is thicker than water and may be "
        "laminar here, where it can lose twice as much as this or more."
    )

    def __init__(self, percent: float, roughness_class: str, *, extrapolate: bool) -> None:
        column = "low" if roughness_class == "low" else "medium"
        rows = [row for row in catalogue.rows("glycol_factors") if row["roughness_class"] == column]
        shares = [row["glycol_percent"] for row in rows]
        self.is_extrapolated = not shares[0] <= percent <= shares[-1]
        if self.is_extrapolated and (not extrapolate or percent > 100):
            raise _outside(f"Glycol {format_number(percent)} %", "44-1", shares, "% by volume")
        # Plain water needs no factor, which gives the line its start.
        factors = [1.0, *(row["factor"] for row in rows)]
        self.factor = _extended_line(percent, [0.0, *shares], factors)
        self.cells = _cells(
            row for row in rows if row["glycol_percent"] in _around(shares, percent)
        )
        self.warning = (
            f"Ethylene glycol, {format_number(percent)} % by volume: the loss of water × "
            f"{format_number(self.factor)} (table 44-1). Flows and Reynolds number are water's."
        )


class Deposits:
    """The factors are relative to clean steel. A table that assumes some roughness already gets
    only their ratio to the factor for that roughness."""

    def __init__(self, roughness_mm: float, conduit: Conduit, *, extrapolate: bool) -> None:
        refuse_smooth_pipe(conduit)
        rows = catalogue.rows("deposit_factors")
        widest = max(row["bore_to_mm"] for row in rows)
        band = min(
            row["bore_to_mm"] for row in rows if row["bore_to_mm"] >= min(conduit.bore_mm, widest)
        )
        self._rows = [row for row in rows if row["bore_to_mm"] == band]
        self._roughnesses = sorted({row["roughness_mm"] for row in self._rows})
        self.velocities = sorted({row["velocity_m_s"] for row in self._rows})
        self._roughness = roughness_mm
        self._assumed = conduit.roughness_mm if conduit.roughness_class == "high" else None
        covered = [max(self._roughnesses[0], self._assumed or 0), self._roughnesses[-1]]
        self.is_extrapolated = conduit.bore_mm > widest or roughness_mm > covered[1]
        if roughness_mm < covered[0] or (roughness_mm > covered[1] and not extrapolate):
            raise _outside(f"Deposits of {format_number(roughness_mm)} mm", "44-2", covered, "mm")
        if conduit.bore_mm > widest and not extrapolate:
            raise _outside(f"A bore of {conduit.bore_mm:g} mm", "44-2", [0, widest], "mm")
        self._wanted = self._by_velocity(roughness_mm)
        self._counted = self._by_velocity(self._assumed) if self._assumed else None

    def factor(self, velocity: Values) -> Values:
        factor = interpolate(velocity, self.velocities, self._wanted)
        if self._counted:
            return factor / interpolate(velocity, self.velocities, self._counted)
        return factor

    def cells(self, velocity: float) -> tuple[SourceCell, ...]:
        columns = _around(self._roughnesses, self._roughness)
        columns += _around(self._roughnesses, self._assumed) if self._assumed else []
        speeds = _around(self.velocities, velocity)
        return _cells(
            row
            for row in self._rows
            if row["roughness_mm"] in columns and row["velocity_m_s"] in speeds
        )

    def warnings(self, velocity: float) -> list[str]:
        low, high = self.velocities[0], self.velocities[-1]
        warnings = []
        if self._assumed:
            warnings.append(
                f"The table assumes a roughness of {self._assumed:g} mm already, so the deposit "
                "factor is the ratio to that column of table 44-2."
            )
        if not low <= velocity <= high:
            warnings.append(
                f"Table 44-2 covers {format_range(low, high)} m/s: the deposit factor for "
                f"{low if velocity < low else high:g} m/s was used."
            )
        return warnings

    def _by_velocity(self, roughness_mm: float) -> list[float]:
        factors = {(row["velocity_m_s"], row["roughness_mm"]): row["factor"] for row in self._rows}
        return [
            _extended_line(
                roughness_mm, self._roughnesses, [factors[velocity, k] for k in self._roughnesses]
            )
            for velocity in self.velocities
        ]


def refuse_smooth_pipe(conduit: Conduit) -> None:
    if conduit.roughness_class == "low":
        raise InputError("Deposit factors are for steel pipe: they do not apply to a smooth one.")


def _extended_line(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear interpolation that keeps its last slope beyond the last point."""
    slope = (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
    return float(interpolate(x, xs, ys) + slope * max(x - xs[-1], 0))


def _around(ascending: Sequence[float], value: float) -> list[float]:
    after = bisect_left(ascending, value)
    return [value] if value in ascending else list(ascending[max(after - 1, 0) : after + 1])


def _cells(rows: Iterable[dict[str, Any]]) -> tuple[SourceCell, ...]:
    return tuple(cell for row in rows for cell in row["cells"] if cell.quantity == "factor")


def _outside(what: str, table: str, span: Sequence[float], unit: str) -> OutOfRangeError:
    covered = format_range(span[0], span[-1])
    return OutOfRangeError(f"{what} is outside table {table}, which covers {covered} {unit}.")
