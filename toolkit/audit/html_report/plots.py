"""A friction table's fit and its residuals, plotted."""

import math
from collections import defaultdict
from collections.abc import Sequence

from loaders.cells import Cell
from toolkit.audit.findings import FitPoint, TableAudit
from toolkit.audit.html_report.entries import Entry
from toolkit.charts.plot import AMBER, BLUE, RED, Axis, Line, Plot, Point, Ring
from toolkit.charts.svg import plot_svg

_WIDTH, _HEIGHT = 560, 400
_MAX_DOTS, _MAX_RINGS, _MAX_LINES, _MAX_LINE_POINTS = 20_000, 400, 60, 200
_BELIEVABLE = (1e-30, 1e30)
_COLOURS = {"error": RED, "suspect": AMBER}

_Flagged = list[tuple[FitPoint, Entry]]


def fit_plots(audit: TableAudit, entries: Sequence[Entry]) -> list[str]:
    """The SVG of each plot; none for a table that is no friction table."""
    points = [
        point
        for point in (audit.fit.points if audit.fit else [])
        if _can_plot(point.flow) and _can_plot(point.loss)
    ]
    if not points:
        return []
    wrong = {each.cell for each in audit.findings if each.severity in _COLOURS}
    sound = [point for point in _thinned(points, _MAX_DOTS) if wrong.isdisjoint(_plotted(point))]
    by_cell = {e.finding.cell: e for e in reversed(entries) if e.finding.severity in _COLOURS}
    touched = (point for point in points if not by_cell.keys().isdisjoint(point.cells))
    flagged = [
        (point, by_cell[cell]) for point in touched for cell in _plotted(point) if cell in by_cell
    ][:_MAX_RINGS]
    plots = [_fit_plot(points, sound or points, flagged), _residual_plot(sound or points, flagged)]
    return [plot_svg(plot, _WIDTH, _HEIGHT) for plot in plots if plot]


def _fit_plot(points: list[FitPoint], sound: list[FitPoint], flagged: _Flagged) -> Plot:
    x = Axis.around(_axis_title(_plotted(sound[0])[0]), (point.flow for point in sound))
    y = Axis.around(_axis_title(_plotted(sound[0])[1]), (point.loss for point in sound))
    lines = _model_lines(points)
    notes = ["Dots are printed points; lines are the model." if lines else "No formula fits."]
    return Plot(
        "The fit",
        x,
        y,
        lines,
        [(point.flow, point.loss) for point in sound],
        [_ring((point.flow, point.loss), entry, x, y) for point, entry in flagged],
        [*notes, *(["A ring is a point whose flow or loss has a finding."] if flagged else [])],
    )


def _model_lines(points: list[FitPoint]) -> list[Line]:
    by_pipe: defaultdict[tuple[str, str], list[FitPoint]] = defaultdict(list)
    for point in points:
        if _can_plot(point.model_loss):
            by_pipe[point.series, point.size].append(point)
    lines = []
    for (_, size), own in list(by_pipe.items())[:: math.ceil(len(by_pipe) / _MAX_LINES) or 1]:
        # A wrong flow far outside its column would drag the line across the plot.
        own = [point for point in own if 0.5 < (point.model_loss or 0) / point.loss < 2] or own
        ordered = _thinned(sorted(own, key=lambda point: point.flow), _MAX_LINE_POINTS)
        path = [(point.flow, point.model_loss or 0) for point in ordered]
        lines.append(Line(path, size[:20], BLUE, 1))
    return lines


def _residual_plot(sound: list[FitPoint], flagged: _Flagged) -> Plot | None:
    modelled = [point for point in sound if _can_plot(point.model_loss)]
    if not modelled:
        return None
    by_reynolds = all(_can_plot(point.reynolds) for point in modelled)

    def residual(point: FitPoint) -> Point:
        across = (point.reynolds if by_reynolds else None) or point.flow
        return across, 100 * (point.loss / (point.model_loss or math.nan) - 1)

    dots = [residual(point) for point in modelled]
    title = "Reynolds number" if by_reynolds else _axis_title(_plotted(sound[0])[0])
    x = Axis.around(title, (across for across, _ in dots))
    # Wide enough for nearly every sound point: a gross misprint must not flatten the rest.
    sizes = sorted(abs(percent) for _, percent in dots)
    reach = max(2 * sizes[int(0.97 * len(sizes))], 0.1)
    y = Axis("printed loss against the model, %", -reach, reach, is_log=False)
    return Plot(
        "Residuals",
        x,
        y,
        [Line([(x.low, 0), (x.high, 0)], width=1)],
        [_within(dot, x, y) for dot in dots],
        [_ring(residual(point), e, x, y) for point, e in flagged if _can_plot(point.model_loss)],
        [
            "Points that no formula covers are left out.",
            "What lies beyond the scale is drawn on its edge.",
        ],
    )


def _can_plot(value: float | None) -> bool:
    return value is not None and _BELIEVABLE[0] < value < _BELIEVABLE[1]


def _thinned(points: list[FitPoint], most: int) -> list[FitPoint]:
    """Spread by the golden ratio, since every nth point of a table could be one column alone."""
    if len(points) <= most:
        return points
    golden = (math.sqrt(5) - 1) / 2
    picked = {int(step * golden % 1 * len(points)) for step in range(most)} | {len(points) - 1}
    return [points[index] for index in sorted(picked)]


def _within(point: Point, x: Axis, y: Axis) -> Point:
    return min(max(point[0], x.low), x.high), min(max(point[1], y.low), y.high)


def _ring(point: Point, entry: Entry, x: Axis, y: Axis) -> Ring:
    colour = _COLOURS[entry.finding.severity]
    return Ring(_within(point, x, y), entry.place, colour, f"#{entry.anchor}")


def _plotted(point: FitPoint) -> tuple[Cell, Cell]:
    """The cells of a point's flow and loss. A record may hold either in a second unit too."""
    flows = (cell for cell in point.cells if cell.quantity != "loss")
    losses = (cell for cell in point.cells if cell.quantity == "loss")
    return (
        max(flows, key=lambda cell: (cell.value == point.flow, cell.quantity.endswith("flow"))),
        max(losses, key=lambda cell: cell.value == point.loss),
    )


def _axis_title(cell: Cell) -> str:
    return f"{cell.quantity.replace('_', ' ')}, {cell.unit.label}"
