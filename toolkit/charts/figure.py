"""A plot drawn by matplotlib, as an SVG or PNG file."""

import io
import textwrap

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from toolkit.charts.labels import FONT_SIZE, level_ticks, place_labels
from toolkit.charts.plot import FINE_GRID, GRID, INK, MUTED, Plot

# In points. A page in landscape.
_WIDTH, _HEIGHT = 1000, 707
_LEFT, _RIGHT, _BOTTOM, _TOP = 76, 34, 54, 72
_FRAME = _WIDTH - _LEFT - _RIGHT, _HEIGHT - _BOTTOM - _TOP
_NOTE_LINES, _LINE_HEIGHT = 2, 1.2 * FONT_SIZE  # further lines make the page taller
_STYLE = {
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # a $ in a user's title is a dollar
    "svg.fonttype": "none",
    "svg.hashsalt": "refdata",  # with no date either, the same plot gives the same bytes
}


def plot_bytes(plot: Plot, image_format: str) -> bytes:
    """The plot's lines as a file in this format, `svg` or `png`."""
    stream = io.BytesIO()
    with rc_context(_STYLE):  # type: ignore[arg-type]
        notes = textwrap.wrap(" ".join(plot.notes), 135)
        height = _HEIGHT + max(len(notes) - _NOTE_LINES, 0) * _LINE_HEIGHT
        figure = Figure(figsize=(_WIDTH / 72, height / 72))
        frame = (_LEFT / _WIDTH, _BOTTOM / height, _FRAME[0] / _WIDTH, _FRAME[1] / height)
        axes = figure.add_axes(frame)
        _draw_axes(axes, plot)
        _draw_lines(axes, plot)
        figure.text(frame[0], 1 - 28 / height, plot.title, size=17, weight="bold")
        figure.text(frame[0], 1 - 38 / height, "\n".join(notes), color=MUTED, va="top")
        figure.savefig(stream, format=image_format, dpi=120, metadata={"Date": None})
    return stream.getvalue()


def _draw_axes(axes: Axes, plot: Plot) -> None:
    axes.set_xscale("log" if plot.x.is_log else "linear")
    axes.set_yscale("log" if plot.y.is_log else "linear")
    for drawn, axis, ticks in (
        (axes.xaxis, plot.x, level_ticks(plot.x, _FRAME[0])),
        (axes.yaxis, plot.y, plot.y.ticks(18)),
    ):
        drawn.set_ticks([value for value, _ in ticks], [text for _, text in ticks])
        drawn.set_ticks(axis.fine_ticks(), [""] * len(axis.fine_ticks()), minor=True)
        drawn.set_label_text(axis.title)
    axes.set(xlim=(plot.x.low, plot.x.high), ylim=(plot.y.low, plot.y.high), axisbelow=True)
    axes.grid(which="major", color=GRID)
    axes.grid(which="minor", color=FINE_GRID)


def _draw_lines(axes: Axes, plot: Plot) -> None:
    for line in plot.lines:
        xs, ys = zip(*line.points, strict=True)
        style = (0, (5, 2)) if line.is_dashed else "-"
        axes.plot(xs, ys, color=line.colour, linewidth=line.width, linestyle=style)
    for label in place_labels(plot, *_FRAME):
        axes.text(
            label.x / _FRAME[0],
            1 - label.y / _FRAME[1],
            label.text,
            transform=axes.transAxes,
            color=label.colour,
            rotation=-label.degrees,
            rotation_mode="anchor",
            ha="center",
            va="center_baseline",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
        )
