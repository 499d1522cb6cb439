"""What the worksheet of a ring holds. The field names serve JSON, CSV and Python alike."""

import re
from dataclasses import asdict, dataclass
from typing import Any

from refdata.errors import InputError, unknown_name
from refdata.results import Basis, Lookup, SourceCell


@dataclass(frozen=True)
class CountedFitting:
    fitting: str
    count: int
    zeta: float  # of one
    basis: Basis
    table: str | None
    cells: tuple[SourceCell, ...]

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"cells": [cell.to_dict() for cell in self.cells]}


@dataclass(frozen=True)
class Section(Lookup):
    """The lookup of a section's pipe, whose `loss_pa_m` is R, and the losses that follow."""

    section: str
    size_chosen: bool
    length_m: float
    friction_pa: float  # R·l
    zeta: float  # Σζ, with the fittings
    fittings: tuple[CountedFitting, ...]
    local_pa: float  # Z
    valves_pa: float
    equipment_pa: float
    total_pa: float

    def to_dict(self) -> dict[str, Any]:
        fittings = [fitting.to_dict() for fitting in self.fittings]
        return {"section": self.section} | super().to_dict() | {"fittings": fittings}


@dataclass(frozen=True)
class Balance:
    """The valve, or the orifice, that takes up a secondary ring's excess in one section."""

    section: str
    mass_flow_kg_h: float
    excess_pa: float
    kv_m3_h: float
    orifice_mm: float


@dataclass(frozen=True)
class Circuit:
    sections: tuple[Section, ...]
    length_m: float
    friction_pa: float
    local_pa: float
    valves_pa: float
    equipment_pa: float
    total_pa: float
    available_pa: float | None
    max_loss_pa_m: float | None  # what blank sizes were chosen under
    reserve_percent: float | None  # of a main ring
    mismatch_percent: float | None  # of a secondary ring, as are the next two
    mismatch_limit_percent: float | None
    balance: Balance | None
    warnings: tuple[str, ...]  # about the ring; each section has its own

    def select(self, names: str) -> tuple[Section, ...]:
        """The sections named in text such as `3-7, 9`. A range follows the ring's order."""
        order = [section.section for section in self.sections]
        parts = [part.strip() for part in names.split(",")]
        places = {place for part in parts for place in _places(part, order)}
        return tuple(self.sections[place] for place in sorted(places))

    def to_dict(self) -> dict[str, Any]:
        """The JSON object that the command line gives."""
        return vars(self) | {
            "sections": [section.to_dict() for section in self.sections],
            "balance": self.balance and asdict(self.balance),
            "warnings": list(self.warnings),
        }


def _places(part: str, order: list[str]) -> range:
    """A name may hold a hyphen itself, as in `1-2`, so the names come before the ranges."""
    if part in order:
        return range(place_of(part, order), place_of(part, order) + 1)
    for dash in re.finditer(r"[-–]|\.\.", part):
        first, last = part[: dash.start()].strip(), part[dash.end() :].strip()
        if first in order and last in order:
            if places := range(place_of(first, order), place_of(last, order) + 1):
                return places
            raise InputError(f"Section {first} comes after {last}: write the range the other way.")
    raise unknown_name("section or range", part, order)


def place_of(name: str, order: list[str]) -> int:
    if name not in order:
        raise unknown_name("section", name, order)
    if order.count(name) > 1:
        raise InputError(f"Several sections are named {name}: give each a name of its own.")
    return order.index(name)
