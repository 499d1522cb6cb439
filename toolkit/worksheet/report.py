"""A ring that was worked out from a file, and its rows and document for other programs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from refdata.design.results import Circuit
from refdata.numeric import tidy
from toolkit.worksheet.printed import Comparison, compare
from toolkit.worksheet.reading import RingFile

COLUMNS = (
    "section", "series", "size", "mass_flow_kg_h", "length_m", "velocity_m_s", "loss_pa_m",
    "friction_pa", "zeta", "local_pa", "valves_pa", "equipment_pa", "total_pa", "cumulative_pa",
    "temperature_c", "basis", "table", "cells", "warnings",
)  # fmt: skip


@dataclass(frozen=True)
class Report:
    name: str
    ring: Circuit
    comparisons: list[Comparison]

    @classmethod
    def of(cls, file: RingFile, ring: Circuit, warnings: Sequence[str] = ()) -> "Report":
        ring = replace(ring, warnings=(*file.warnings, *warnings, *ring.warnings))
        return cls(file.sheet.name, ring, compare(file, ring))

    @property
    def disagreements(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if not comparison.agrees]

    def to_dict(self) -> dict[str, Any]:
        found = [
            {name: value for name, value in each._asdict().items() if name != "agrees"}
            for each in self.disagreements
        ]
        return self.ring.to_dict() | {"compared": len(self.comparisons), "disagreements": found}

    def rows(self) -> list[list[Any]]:
        """A row of `COLUMNS` for each section. The last `cumulative_pa` is the ring's total."""
        sections = self.ring.sections
        rows = []
        for section, so_far in zip(sections, accumulate(s.total_pa for s in sections), strict=True):
            cells = [*section.cells, *(cell for each in section.fittings for cell in each.cells)]
            fields = vars(section) | {"cumulative_pa": tidy(so_far), "cells": [c.id for c in cells]}
            rows.append([fields[column] for column in COLUMNS])
        return rows
