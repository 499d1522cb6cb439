"""Two simple ways to find misprints, to set beside the audit. Each gives the cells it flags."""

import math
from collections import defaultdict

import fluids
import numpy as np

from benchmarks.generated_tables import water
from loaders.cells import Cell, Table

_WINDOW = 3  # on each side


def colebrook_band(
    table: Table, bores_mm: dict[tuple[str, str], float], temperature_c: float, roughness_mm: float
) -> list[tuple[Cell, ...]]:
    """Points whose loss or velocity is 5 % off fluids' answer, given the true water and pipes.

    It cannot say which cell is wrong, so it flags the point, and any wrong cell there counts.
    """
    density, viscosity = water(temperature_c)
    flagged = []
    for record in table.records_of("friction"):
        values = {cell.quantity: cell.unit.to_standard(cell.value) for cell in record.cells}
        bore = bores_mm[record.labels["series"], record.labels["size"]] / 1000
        mass = values.get("mass_flow", values.get("volume_flow", 0) * density / 1000) / 3600 + 1e-12
        loss = fluids.one_phase_dP(mass, density, viscosity * density, bore, roughness_mm / 1000)
        velocity = mass / density / (math.pi / 4 * bore**2)
        misses = values["loss"] / loss - 1, values.get("velocity", velocity) / velocity - 1
        if max(map(abs, misses)) > 0.05:
            flagged.append(record.cells)
    return flagged


def rolling_median(table: Table) -> list[tuple[Cell, ...]]:
    """Hampel's test down each column: logarithms 3 deviations from the median of seven."""
    columns = defaultdict(list)
    for record in table.records_of("friction"):
        for cell in record.cells:
            columns[(*record.labels.values(), cell.quantity)].append(cell)
    flagged = {}
    for cells in columns.values():
        logs = np.log([max(cell.value or 0, 1e-12) for cell in cells])
        for place, cell in enumerate(cells):
            window = logs[max(place - _WINDOW, 0) : place + _WINDOW + 1]
            middle = np.median(window)
            if abs(logs[place] - middle) > 3 * 1.4826 * np.median(np.abs(window - middle)):
                flagged[cell] = (cell,)
    return list(flagged.values())
