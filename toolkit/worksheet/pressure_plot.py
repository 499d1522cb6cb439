"""The pressure that is left along a ring."""

from pathlib import PurePath

from toolkit.charts.plot import AMBER, BLUE, MUTED, PALE_BLUE, RED, Axis, Line, Plot
from toolkit.worksheet.report import Report
from toolkit.worksheet.wording import verdict

_ROOM = 0.04


def pressure_plot(report: Report) -> Plot:
    """From the available pressure, or else from the ring's total, down to what is to spare."""
    ring = report.ring
    start = ring.total_pa if ring.available_pa is None else ring.available_pa
    distance, pressure = 0.0, start
    lines = [Line([(0, 0), (ring.length_m, 0)], colour=MUTED, width=1)]
    for section in ring.sections:
        top = distance, pressure
        corner = distance + section.length_m, pressure - section.friction_pa
        distance, pressure = corner[0], pressure - section.total_pa
        lines.append(Line([corner, (distance, pressure)], colour=PALE_BLUE, width=2.5))
        lines.append(Line([top, corner], section.section, BLUE, width=2.5))
    notes = [
        verdict(ring),
        "Each section slopes by its friction, then steps down by its fittings and valves.",
    ]
    if ring.available_pa is not None:
        spare = [(distance, pressure), (distance, 0)]
        lines.append(Line(spare, colour=AMBER if pressure > 0 else RED, width=2.5, is_dashed=True))
        notes.append(f"Dashed: what is {'to spare' if pressure > 0 else 'lacking'}.")
    return Plot(
        f"Pressure along the ring: {PurePath(report.name).name}",
        _axis("Distance along the ring, m", [0, ring.length_m]),
        _axis("Pressure left, Pa", [y for line in lines for _, y in line.points]),
        lines,
        notes=notes,
    )


def _axis(title: str, values: list[float]) -> Axis:
    room = _ROOM * (max(values) - min(values)) or 1.0
    return Axis(title, min(values) - room, max(values) + room, is_log=False)
