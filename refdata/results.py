"""What a lookup answers. The field names serve JSON, CSV, Python and HTTP alike."""

from dataclasses import dataclass
from typing import Any, Literal

Basis = Literal["printed", "interpolated", "corrected", "scaled", "computed", "extrapolated"]
Regime = Literal["laminar", "transitional", "turbulent"]


@dataclass(frozen=True)
class SourceCell:
    """A printed number that an answer rests on. `value` and `corrected` are in `unit`."""

    id: str
    file: str
    line: int
    quantity: str
    printed: str
    value: float | None
    corrected: float | None
    unit: str

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


@dataclass(frozen=True)
class Lookup:
    """A point on a pipe's curve, and what it rests on."""

    series: str
    size: str
    bore_mm: float
    temperature_c: float
    mass_flow_kg_h: float
    volume_flow_l_h: float
    loss_pa_m: float
    velocity_m_s: float
    reynolds: float
    regime: Regime
    basis: Basis
    table: str | None  # None where a method answered instead
    method: str | None  # the formula, where the answer is computed
    roughness_mm: float | None  # where the table or the formula rests on one
    glycol_factor: float | None
    deposit_factor: float | None
    cells: tuple[SourceCell, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that the command line and the service give."""
        cells = [cell.to_dict() for cell in self.cells]
        return vars(self) | {"cells": cells, "warnings": list(self.warnings)}
