"""A plot as SVG text, for the audit's report and the web page. It needs no matplotlib."""

import re
import textwrap
from collections.abc import Iterator
from html import escape

from toolkit.charts.labels import FONT_SIZE, LETTER_WIDTH, level_ticks, place_labels
from toolkit.charts.plot import FINE_GRID, GRID, INK, MUTED, Plot

_RIGHT, _BOTTOM, _LINE_HEIGHT = 14, 44, 17
_Y_TICK_SPACING = 30
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def plot_svg(plot: Plot, width: int, height: int) -> str:
    """One `<svg>` element, fit for a file of its own or for the inside of a page.

    `height` is that of the frame: the title and notes come on top of it.
    """
    y_ticks = plot.y.ticks(height // _Y_TICK_SPACING)
    left = 26 + round(LETTER_WIDTH * max((len(text) for _, text in y_ticks), default=0))
    frame_width = width - left - _RIGHT
    heading = list(_heading(plot, width))
    top = len(heading) * _LINE_HEIGHT + 12
    whole_height = top + height + _BOTTOM
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {whole_height}" '
            f'width="{width}" height="{whole_height}" role="img" aria-label="{_text(plot.title)}" '
            f'font-family="system-ui, sans-serif" font-size="{FONT_SIZE}" fill="{INK}">',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *(
                f'<text x="2" y="{number * _LINE_HEIGHT}" {style}>{_text(text)}</text>'
                for number, (text, style) in enumerate(heading, 1)
            ),
            f'<g transform="translate({left} {top})" text-anchor="middle">',
            *_axes(plot, frame_width, height, left),
            # An inner <svg> clips what leaves the frame, and needs no id that a page could repeat.
            f'<svg width="{frame_width}" height="{height}">',
            *_lines_and_dots(plot, frame_width, height),
            "</svg>",
            *_labels_and_rings(plot, frame_width, height),
            "</g></svg>",
        ]
    )


def _text(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def _heading(plot: Plot, width: int) -> Iterator[tuple[str, str]]:
    for line in textwrap.wrap(plot.title, int(width / (1.25 * LETTER_WIDTH))):
        yield line, 'font-size="14" font-weight="600"'
    for note in plot.notes:
        for line in textwrap.wrap(note, int(width / LETTER_WIDTH)):
            yield line, f'fill="{MUTED}"'


def _axes(plot: Plot, width: int, height: int, left: int) -> Iterator[str]:
    x_ticks = level_ticks(plot.x, width)
    y_ticks = plot.y.ticks(height // _Y_TICK_SPACING)
    for colour, xs, ys in (
        (FINE_GRID, plot.x.fine_ticks(), plot.y.fine_ticks()),
        (GRID, [x for x, _ in x_ticks], [y for y, _ in y_ticks]),
    ):
        upright = "".join(f"M{plot.x.share(x) * width:.1f} 0V{height}" for x in xs)
        level = "".join(f"M0 {(1 - plot.y.share(y)) * height:.1f}H{width}" for y in ys)
        yield f'<path d="{upright}{level}" stroke="{colour}"/>'
    yield f'<rect width="{width}" height="{height}" fill="none" stroke="{MUTED}"/>'
    for x, text in x_ticks:
        middle = min(plot.x.share(x) * width, width + _RIGHT - len(text) * LETTER_WIDTH / 2)
        yield f'<text x="{middle:.1f}" y="{height + 17}">{text}</text>'
    for y, text in y_ticks:
        baseline = (1 - plot.y.share(y)) * height + 4
        yield f'<text x="-6" y="{baseline:.1f}" text-anchor="end">{text}</text>'
    yield f'<text x="{width / 2}" y="{height + 37}">{_text(plot.x.title)}</text>'
    turned = f"translate({13 - left} {height / 2}) rotate(-90)"
    yield f'<text transform="{turned}">{_text(plot.y.title)}</text>'


def _lines_and_dots(plot: Plot, width: int, height: int) -> Iterator[str]:
    for line in plot.lines:
        places = (plot.place(point, width, height) for point in line.points)
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
        dashes = ' stroke-dasharray="7 3"' if line.is_dashed else ""
        yield (
            f'<polyline points="{points}" fill="none" stroke="{line.colour}" '
            f'stroke-width="{line.width}" stroke-linejoin="round"{dashes}/>'
        )
    # Dots that fall on one pixel are drawn once, which bounds the size of a huge table's plot.
    places = (plot.place(dot, width, height) for dot in plot.dots)
    if pixels := sorted({(round(x), round(y)) for x, y in places}):
        path = "".join(f"M{x} {y}h0" for x, y in pixels)
        yield f'<path d="{path}" stroke="{INK}" stroke-width="2.6" stroke-linecap="round"/>'


def _labels_and_rings(plot: Plot, width: int, height: int) -> Iterator[str]:
    for text, x, y, degrees, colour in place_labels(plot, width, height):
        half = len(text) * LETTER_WIDTH / 2 + 1
        yield (
            f'<g transform="translate({x:.1f} {y:.1f}) rotate({degrees:.0f})">'
            f'<rect x="{-half:.1f}" y="-6" width="{2 * half:.1f}" height="12" rx="4" fill="#fff"/>'
            f'<text y="4" fill="{colour}">{_text(text)}</text></g>'
        )
    for ring in plot.rings:
        x, y = plot.place(ring.point, width, height)
        circle = (
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="{ring.colour}" fill-opacity="0.25" '
            f'stroke="{ring.colour}" stroke-width="2"><title>{_text(ring.title)}</title></circle>'
        )
        yield f'<a href="{_text(ring.link)}" tabindex="-1">{circle}</a>' if ring.link else circle
