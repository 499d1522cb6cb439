"""A fault of one pipe's column: its stated bore, its velocities and its losses must agree."""

import math
from collections.abc import Iterator

import numpy as np

from refdata.units.numbers import format_number
from refdata.units.quantity import FLOW
from toolkit.audit.findings import Finding, Severity
from toolkit.audit.friction.bores import Bores
from toolkit.audit.friction.factors import known_slip, percent, times
from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.levels import Levels, find_levels
from toolkit.audit.friction.partners import Partner, physical_offsets
from toolkit.audit.friction.pipes import Pipe
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.readings import CLOSE_FIT
from toolkit.audit.friction.robust import DEVIATIONS, median
from toolkit.audit.friction.table_faults import COLUMN_FACTOR, OUTER_AS_BORE, WRONG_BORE
from toolkit.audit.slips import UNEXPLAINED, explain

_GROSS = 0.15
_FAR_FROM_ITS_NAME = math.log(1.4)
_LOST_DECIMAL = 2.5  # a surprise, as in `slips`
_PLURALS = {"loss": "losses", "velocity": "velocities", "velocity_head": "velocity heads"}


def find_pipe_faults(points: Points, bores: Bores, inference: Inference | None) -> list[Finding]:
    levels = find_levels(points, inference) if inference else None
    is_off = np.abs(levels.excess) > levels.allowed if levels else np.zeros(len(points.pipes), bool)
    findings = []
    for index in np.flatnonzero(is_off | bores.disagree).tolist():
        if levels and inference and is_off[index]:
            findings.append(_of_losses(points, index, bores, levels, inference))
        else:
            doubt = DEVIATIONS * bores.measured_spreads[index] + 0.01 * bores.is_by_mass
            is_sure = levels is not None and math.isfinite(levels.excess[index])
            witness = "flows, velocities and losses" if is_sure else "flows and velocities"
            findings.append(_of_bore(points, index, bores.measured[index], doubt, witness, True))
    return findings


def find_partner_faults(points: Points, partners: list[Partner]) -> Iterator[Finding]:
    """A second unit or a velocity head must be the multiple of its partner that physics says."""
    velocity = next((p for p in partners if p.column.quantity == "velocity"), None)
    ones = np.ones(len(points.pipes))
    for partner in partners:
        column, base, offsets = partner.column, partner.base, partner.offsets
        if (column.quantity in FLOW) != (base.quantity in FLOW):
            if velocity is None or velocity is partner:
                continue
            base, offsets = velocity.column, offsets - velocity.offsets
        factors = (physical_offsets(column, base, ones) - offsets) / partner.power
        factors[~partner.is_measured] = np.nan
        # Densities differ, and so do the millimetres of water of different books.
        allowed = 0.08 + 2 * DEVIATIONS * np.sqrt(partner.offset_variances)
        is_off = np.abs(factors) > allowed
        is_whole = 2 * is_off.sum() > np.isfinite(factors).sum()
        for index in [None] if is_whole else np.flatnonzero(is_off).tolist():
            factor = median(factors) if index is None else factors[index]
            beside = f"what the {_plural(base.quantity)} beside them give"
            evidence = (
                f"The {_plural(column.quantity)} are {times(factor, beside, column.quantity)}."
            )
            pipe = None if index is None else points.pipes[index]
            yield _finding("error", COLUMN_FACTOR, evidence, pipe, column.quantity)


def _plural(quantity: str) -> str:
    return _PLURALS.get(quantity, "flows")


def _finding(
    severity: Severity, kind: str, evidence: str, pipe: Pipe | None, quantity: str
) -> Finding:
    series, size = (pipe.series or None, pipe.size or None) if pipe else (None, None)
    return Finding(severity, kind, evidence, series=series, size=size, quantity=quantity)


def _of_losses(
    points: Points, index: int, bores: Bores, levels: Levels, inference: Inference
) -> Finding:
    assert points.flow is not None
    excess, allowed, power = levels.excess[index], levels.allowed[index], levels.powers[index]
    stated, measured = bores.stated[index], bores.measured[index]
    # The factor that each column would have to be wrong by, if it alone is.
    factors = {"loss": excess, points.flow.quantity: -excess / power}
    ratios = np.log(bores.measured / points.trusted_names)
    from_name = ratios[index] - median(ratios) if math.isnan(stated) else math.nan
    if bores.disagree[index] or abs(from_name) > _FAR_FROM_ITS_NAME:
        apart = math.log(measured / stated) if bores.disagree[index] else from_name
        # The excess that wrong velocities would leave, and that wrong flows would.
        by_velocity, by_flow = -levels.bore_power * apart, -(levels.bore_power + 2 * power) * apart
        is_velocity = abs(excess - by_velocity) < abs(excess - by_flow)
        factors = {"velocity": -2 * apart} if is_velocity else {points.flow.quantity: 2 * apart}
    elif math.isfinite(measured) and math.isfinite(stated):
        factors = {"loss": excess}
    elif math.isfinite(measured):
        factors = {
            "loss": excess,
            "velocity": excess / (levels.bore_power / 2),
            points.flow.quantity: -excess / (power + levels.bore_power / 2),
        }
    ranked = sorted(factors, key=lambda quantity: quantity == points.axis.quantity)
    vaguest = "loss" if "velocity" in factors and "loss" in factors else ranked[0]
    quantity = next((each for each in ranked if known_slip(factors[each], each)), vaguest)
    implied = stated * math.exp(excess / levels.bore_power)
    doubt = max(allowed / 2 / -levels.bore_power, 0.05 * abs(math.log(implied / stated)))
    fits_velocity = (
        not abs(math.log(measured / implied)) > 3 * bores.measured_spreads[index] + doubt
    )
    if math.isfinite(implied) and fits_velocity and not bores.disagree[index]:
        is_sure = abs(excess) > _GROSS or (
            inference.best.spread < CLOSE_FIT and abs(excess) > 1.2 * allowed
        )
        finding = _of_bore(points, index, implied, doubt, "losses", is_sure)
        if finding.kind == OUTER_AS_BORE or not known_slip(factors[quantity], quantity):
            return finding
    factor = times(factors[quantity], "what its other columns and the other pipes imply", quantity)
    is_by_name = math.isnan(stated) and math.isnan(measured)
    is_sure = abs(excess) > (1.25 * allowed if is_by_name else _GROSS)
    severity: Severity = "error" if is_sure else "suspect"
    evidence = f"This pipe's {_plural(quantity)} are {factor}."
    return _finding(severity, COLUMN_FACTOR, evidence, points.pipes[index], quantity)


def _of_bore(
    points: Points, index: int, implied: float, doubt: float, witness: str, is_sure: bool
) -> Finding:
    """The stated bore is not the one that was used: blame a cell if one slip explains that."""
    pipe = points.pipes[index]
    said = f"The {witness} imply a bore of {format_number(1000 * implied)} mm"
    if abs(math.log(implied / pipe.outer)) < max(doubt, 0.005):
        evidence = f"{said}, which is the outer diameter."
        return _finding("error", OUTER_AS_BORE, evidence, pipe, "bore")
    said += f", and the table states {format_number(1000 * pipe.bore)} mm"
    growth = implied - pipe.bore
    moves = {"bore": 1.0} if "bore" in pipe.cells else {"wall": -0.5, "outer": 1.0}
    options = []
    for quantity, share in moves.items():
        if (cell := pipe.cells.get(quantity)) and cell.value:
            expected = cell.value + share * growth / cell.unit.factor
            reach = abs(share) * doubt * implied / cell.unit.factor + cell.step / 2
            slip = explain(cell, expected, reach, steps=[cell.step])
            # A diameter is a round figure, and less likely to have lost a decimal than to be right.
            is_finer = abs(math.remainder(slip.value, cell.step)) > cell.step / 100
            if slip.value > 0 and slip.value != cell.value:
                options.append((slip.surprise + _LOST_DECIMAL * is_finer, slip, cell))
    severity: Severity = "error" if is_sure else "suspect"
    if options and pipe.is_stated_once:
        _, slip, cell = min(options, key=lambda option: option[0])
        if slip.kind != UNEXPLAINED or cell.quantity == "bore":
            evidence = f"{said}; {slip.phrase} in the {cell.quantity} explains it."
            return Finding(severity, slip.kind, evidence, cell, slip.value)
    if abs(growth) < 0.01 * pipe.bore:
        severity = "suspect"
    evidence = f"{said}: they differ by {percent(growth / pipe.bore)}."
    return _finding(severity, WRONG_BORE, evidence, pipe, "bore")
