"""Where the labels of lines and ticks go, so that none covers another."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from toolkit.charts.plot import Axis, Plot, Point

FONT_SIZE = 12
LETTER_WIDTH = 0.6 * FONT_SIZE

_LEAST_TICK_SPACING = 44
_STRIDE = 5.0
_STEPS_FROM_END = 4  # a shorter stub of line would read as a hyphen


class Label(NamedTuple):
    text: str
    x: float  # of its middle, from the frame's top left corner
    y: float
    degrees: float  # clockwise
    colour: str


def place_labels(plot: Plot, width: float, height: float) -> list[Label]:
    """A label for each line that has room for one. The lines drawn last choose first."""
    taken = [plot.place(ring.point, width, height) for ring in plot.rings]
    labels = []
    for line in reversed(plot.lines):
        if not line.label:
            continue
        corners = [plot.place(point, width, height) for point in line.points]
        path = list(_even_steps(corners))
        span = math.ceil(len(line.label) * LETTER_WIDTH / _STRIDE)
        ends = range(len(path) - _STEPS_FROM_END, span - 1, -1)
        stretches = [path[end - span : end + 1] for end in ends]
        if line.is_labelled_outside:
            after, before = _beyond(corners, span), _beyond(corners[::-1], span)
            stretches = [after, *stretches, before]
        for stretch in stretches:
            if _is_inside(stretch, width, height) and _is_clear(stretch, taken):
                (left, y_left), (right, y_right) = sorted((stretch[0], stretch[-1]))
                degrees = math.degrees(math.atan2(y_right - y_left, right - left))
                middle = (left + right) / 2, (y_left + y_right) / 2
                labels.append(Label(line.label, *middle, degrees, line.colour))
                taken += stretch
                break
    return labels


def level_ticks(axis: Axis, width: float) -> list[tuple[float, str]]:
    """As many ticks as can stand side by side along this width."""
    for most in range(int(width / _LEAST_TICK_SPACING), 1, -1):
        ticks = axis.ticks(most)
        if all(
            (axis.share(right) - axis.share(left)) * width
            > LETTER_WIDTH * (1 + len(left_text + right_text) / 2)
            for (left, left_text), (right, right_text) in pairwise(ticks)
        ):
            return ticks
    return axis.ticks(1)


def _beyond(corners: list[Point], span: int) -> list[Point]:
    """The steps that carry a line on from its end."""
    before, end = corners[-2:]
    angle = math.atan2(end[1] - before[1], end[0] - before[0])
    distances = (_STRIDE * (step + 0.5) for step in range(span + 1))
    return [(end[0] + far * math.cos(angle), end[1] + far * math.sin(angle)) for far in distances]


def _even_steps(path: list[Point]) -> Iterator[Point]:
    ahead = 0.0
    for start, end in pairwise(path):
        length = math.dist(start, end)
        while ahead < length:
            share = ahead / length
            yield start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
            ahead += _STRIDE
        ahead -= length


def _is_inside(stretch: list[Point], width: float, height: float) -> bool:
    edge = FONT_SIZE / 2
    return all(edge < x < width - edge and edge < y < height - edge for x, y in stretch)


def _is_clear(stretch: list[Point], taken: list[Point]) -> bool:
    return all(math.dist(own, other) > FONT_SIZE + 1 for other in taken for own in stretch)
