"""A friction table's records as points in kg/h, Pa/m and m/s, each with its rounding."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median

from loaders.build.values import corrected_value, standard_value
from loaders.cells import Cell, Record
from loaders.errata import Erratum
from refdata.friction.conduit import Conduit
from refdata.units.quantity import FLOW

# Loss grows with at most the square of the flow.
_STEEPEST = 2.0


@dataclass
class PrintedPoint:
    flow: float
    loss: float
    velocity: float | None
    flow_cell: Cell
    loss_cell: Cell
    velocity_cell: Cell | None
    flow_is_exact: bool = False  # the table was computed for this flow, rather than for this loss
    rounding: float = 0.0  # how far rounding can have moved the loss at this flow, as a share
    velocity_rounding: float = math.inf

    @property
    def rounded_cell(self) -> Cell:
        return self.loss_cell if self.flow_is_exact else self.flow_cell


def record_values(
    record: Record, conduit: Conduit, errata: Mapping[Cell, Erratum]
) -> tuple[float | None, float | None, float | None]:
    """Mass flow, loss and velocity. Flow or velocity, where not printed, follows from the other."""
    cells = [record.find(*FLOW), record.find("loss"), record.find("velocity")]
    flow, loss, velocity = (standard_value(cell, errata) if cell else None for cell in cells)
    if flow is not None and cells[0] and cells[0].quantity == "volume_flow":
        flow = conduit.mass_flow(flow)
    if cells[0] is None and velocity is not None:
        flow = conduit.flow_at_velocity(velocity)
    if cells[2] is None and flow is not None:
        velocity = conduit.velocity(flow)
    return flow, loss, velocity


def printed_points(
    records: Sequence[Record], conduit: Conduit, errata: Mapping[Cell, Erratum]
) -> list[PrintedPoint]:
    """The points of one pipe that have a flow and a loss above zero, in printed order."""
    points = []
    for record in records:
        flow, loss, velocity = record_values(record, conduit, errata)
        velocity_cell = record.find("velocity")
        flow_cell, loss_cell = record.find(*FLOW) or velocity_cell, record.find("loss")
        if flow_cell and loss_cell and flow and loss and min(flow, loss) > 0:
            points.append(PrintedPoint(flow, loss, velocity, flow_cell, loss_cell, velocity_cell))
    if not points:
        return points
    flows = _roundings([point.flow_cell for point in points], errata)
    losses = _roundings([point.loss_cell for point in points], errata)
    velocities = _roundings([point.velocity_cell for point in points], errata)
    # Without headings to say so, the column with fewer digits is the one that was chosen.
    first = points[0]
    flow_is_exact = first.flow_cell.is_heading or (
        not first.loss_cell.is_heading and median(flows) > median(losses)
    )
    for point, by_flow, by_loss, by_velocity in zip(points, flows, losses, velocities, strict=True):
        point.flow_is_exact, point.velocity_rounding = flow_is_exact, by_velocity
        point.rounding = by_loss if flow_is_exact else _STEEPEST * by_flow
    return points


def _roundings(cells: Sequence[Cell | None], errata: Mapping[Cell, Erratum]) -> list[float]:
    """Half a last digit over each value. `19` among `20,9` and `18,7` has only dropped a zero."""
    values = [corrected_value(cell, errata) if cell else None for cell in cells]
    roundings = []
    for index, (cell, value) in enumerate(zip(cells, values, strict=True)):
        if not cell or not value or value < 0:
            roundings.append(math.inf)
            continue
        near = range(max(index - 2, 0), min(index + 3, len(cells)))
        steps = [
            other.step
            for place in near
            if (other := cells[place]) and len(str(int(values[place] or 0))) >= len(str(int(value)))
        ]
        roundings.append(min(steps) / 2 / value)
    return roundings
