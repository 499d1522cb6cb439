"""The curves that lookups read, shaped once from a table's printed points.

A curve passes through as many printed points as can rise together, and is straight in logarithms
between them. Next to a point that rounding may have moved by over 1 %, it keeps to the table's
formula as far as passing through the point allows.
"""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from loaders.build.drift import Drift
from loaders.build.points import PrintedPoint
from loaders.build.rising import longest_rising, pinned
from loaders.cells import Cell
from loaders.errata import Erratum
from refdata.errors import InputError
from refdata.friction.conduit import Conduit
from refdata.friction.curve import Curve, Knot, keep_rising
from refdata.units.numbers import format_number

_SHARP = 0.01
_HEAVILY_ROUNDED = 0.025
_SHARP_VELOCITY = 0.005


@dataclass
class Remarks:
    """What is known against a table's cells."""

    errata: Mapping[Cell, Erratum]
    applied: bool
    doubts: Mapping[Cell, str] = field(default_factory=dict)  # errors that nobody has corrected
    table_doubts: Sequence[str] = ()

    def warnings(self, cells: Sequence[Cell]) -> list[str]:
        warnings = []
        for cell in cells:
            place = f"{cell.text} on line {cell.line}"
            if cell in self.errata and not self.applied:
                corrected = format_number(self.errata[cell].corrected, 7)
                warnings.append(f"{place} is a misprint for {corrected}, and is used as printed.")
            elif cell in self.doubts:
                warnings.append(f"The audit finds {place} wrong: {self.doubts[cell]}")
        return warnings


def loss_curve(
    points: Sequence[PrintedPoint], conduit: Conduit, drift: Drift
) -> tuple[list[Knot], list[int]]:
    """The knots of loss against flow, and the indices of the points that are among them."""
    printed = [(point.flow, point.loss) for point in points]
    expected = drift.expected_losses(conduit, points)
    misfits = [
        abs(math.log(loss / wanted)) for (_, loss), wanted in zip(printed, expected, strict=True)
    ]
    kept = longest_rising(printed, misfits)
    if len(kept) < 2:
        cell = points[0].rounded_cell if points else None
        size = f"size {cell.size} (line {cell.line})" if cell else "a size"
        raise InputError(
            f"A curve needs two points where loss rises with flow, and {size} has not."
        )
    # A point that stalls only by its rounding still belongs to the range, and shows the way.
    sound = set(kept) | {
        i for i, point in enumerate(points) if _SHARP < point.rounding >= misfits[i] / 2
    }
    unrounded = keep_rising(
        (points[i].flow, _within(expected[i], points[i].loss, points[i].rounding, _SHARP))
        for i in sound
    )
    anchors = [printed[index] for index in kept]
    flows = [points[index].flow for index in sound]
    target = Curve(unrounded if len(unrounded) > 1 else anchors)
    return pinned(anchors, target, (min(flows), max(flows))), kept


def _within(expected: float, printed: float, rounding: float, sharp: float) -> float:
    """What a printed value most likely was before it was rounded."""
    if rounding <= sharp:
        return printed
    return min(max(expected, printed / (1 + 2 * rounding)), printed * (1 + rounding))


def _velocity_curve(
    points: Sequence[PrintedPoint], conduit: Conduit, span: tuple[float, float]
) -> tuple[list[Knot], set[float]]:
    """The knots of velocity against flow, and the flows at which they are printed velocities."""
    usable = [point for point in points if point.velocity_rounding <= _HEAVILY_ROUNDED]
    printed = [(point.flow, point.velocity or 0.0) for point in usable]
    misfits = [abs(math.log(velocity / conduit.velocity(flow))) for flow, velocity in printed]
    kept = longest_rising(printed, misfits)
    unrounded = {
        flow: conduit.velocity(flow) for flow in (*span, *(point.flow for point in points))
    }
    for index in kept:
        flow, velocity = printed[index]
        rounding = usable[index].velocity_rounding
        unrounded[flow] = _within(unrounded[flow], velocity, rounding, _SHARP_VELOCITY)
    target = Curve(keep_rising(unrounded.items()))
    anchors = [printed[index] for index in kept]
    if not anchors:
        return target.knots, set()
    # Away from the printed velocities, the curve is the target itself.
    outside = [(x, y) for x, y in target.knots if y < anchors[0][1] and x < anchors[0][0]]
    outside += [(x, y) for x, y in target.knots if y > anchors[-1][1] and x > anchors[-1][0]]
    return pinned(sorted(anchors + outside), target, span), {flow for flow, _ in anchors}


def stored_curve(
    points: Sequence[PrintedPoint], conduit: Conduit, drift: Drift, remarks: Remarks
) -> dict[str, Any]:
    """What `refdata.friction.printed` reads."""
    loss, kept = loss_curve(points, conduit, drift)
    on_curve = [points[index] for index in kept]
    velocity, with_velocity = _velocity_curve(on_curve, conduit, (loss[0][0], loss[-1][0]))
    flows, curve = [point.flow for point in on_curve], Curve(loss)
    passed_over, misprints = [], []
    for index in sorted(set(range(len(points))) - set(kept)):
        point = points[index]
        place = point.flow if point.flow_is_exact else curve.inverse(point.loss)
        known = remarks.warnings([point.flow_cell, point.loss_cell])
        for span in {bisect_left(flows, flow) for flow in (place, place if known else point.flow)}:
            passed_over.append([span, _passed_over(point)])
    for point in points:
        cells = [point.flow_cell, point.loss_cell, *filter(None, [point.velocity_cell])]
        if not remarks.applied and remarks.warnings(cells):
            misprints.append(_stored_point(point, remarks, uses_velocity=True))
    return {
        "loss": loss,
        "velocity": velocity,
        "points": [
            _stored_point(point, remarks, uses_velocity=point.flow in with_velocity)
            for point in on_curve
        ],
        "passed_over": passed_over,
        "misprints": misprints,
        "warnings": list(remarks.table_doubts),
    }


def _passed_over(point: PrintedPoint) -> str:
    cell = point.rounded_cell
    why = "is heavily rounded" if point.rounding > _HEAVILY_ROUNDED else "stalls or dips"
    return (
        f"The printed {cell.text} {cell.unit.label} on line {cell.line} {why}: the rising curve "
        "is used instead."
    )


def _stored_point(point: PrintedPoint, remarks: Remarks, *, uses_velocity: bool) -> list[Any]:
    speed = point.velocity_cell
    cells = [point.loss_cell, point.flow_cell, *([speed] if speed and uses_velocity else [])]
    cells = list(dict.fromkeys(cells))
    warnings, own_warnings = remarks.warnings(cells), []
    if point.rounding > _HEAVILY_ROUNDED:
        cell = point.rounded_cell
        warnings.append(
            f"Rests on a heavily rounded cell: {cell.text} {cell.unit.label} on line {cell.line} "
            f"leaves the loss open by ±{100 * point.rounding:.0f} %."
        )
    if speed and speed not in cells:
        own_warnings.append(
            f"The velocity is worked out from the flow, as the printed {speed.text} "
            f"{speed.unit.label} is too coarse or out of line."
        )
    stored_cells = [
        [
            cell.line,
            cell.position,
            cell.quantity,
            cell.text,
            cell.value,
            remarks.errata[cell].corrected if cell in remarks.errata else None,
            cell.unit.symbol,
        ]
        for cell in cells
    ]
    return [point.flow, point.loss, point.velocity, stored_cells, warnings, own_warnings]
