"""A handbook table cut into parts, each with one header: panels side by side, and later pages."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from loaders.files.rows import Row, make_row
from loaders.user_tables.frame import Frame, find_frame, holds_values, is_mark
from loaders.user_tables.labels import is_explicit, read_label
from loaders.user_tables.reading import Reading
from loaders.user_tables.tokens import is_number

_SAMPLE_COLUMNS = 60
_MOST_PARTS = 200
_MOST_PANELS = 20


def table_parts(reading: Reading, frame: Frame) -> Iterator[Frame]:
    """The titles of each part after the first are only those that stand just above it."""
    for panel in _panels(reading, frame):
        cuts = _cuts(panel)
        if len(cuts) > _MOST_PARTS:
            raise reading.error(f"it has over {_MOST_PARTS} different headers. Split it.")
        for (begin, is_headed), (end, _) in pairwise([*cuts, (len(panel.body), False)]):
            rows = panel.body[begin:end]
            if not begin:
                yield replace(panel, body=rows)
            elif not is_headed:
                notes = next(n for n, row in enumerate(rows) if _is_of_values(row, panel))
                yield replace(panel, titles=rows[:notes], body=rows[notes:])
            elif part := find_frame(rows):
                yield part
            else:
                raise reading.error("no rows of numbers follow this header.", rows[0].line)


def _panels(reading: Reading, frame: Frame) -> Iterator[Frame]:
    """The corner's text comes again where a second panel, with a side of its own, begins."""
    corner = next((row for row in frame.header if row.at(frame.key)), frame.header[0])
    text = corner.at(frame.key)
    last = max(index for index, label in enumerate(frame.scales[0].cells) if is_mark(label))
    starts = [n for n, other in enumerate(corner.cells[:last]) if n > frame.key and other == text]
    if not text or is_mark(text) or not 0 < len(starts) < _MOST_PANELS:
        yield frame
        return
    reading.say(f"The table is printed in {len(starts) + 1} panels, side by side.")
    for start, end in zip([0, *starts], [*starts, None], strict=True):
        cut = (
            make_row(r.line, [""] * start + r.cells[start:end]) for r in frame.header + frame.body
        )
        panel = find_frame([row for row in cut if row.cells])
        if panel is None:
            raise reading.error(
                f"no table is under the heading in column {start + 1}.", corner.line
            )
        yield replace(panel, titles=frame.titles + panel.titles)


def _cuts(frame: Frame) -> list[tuple[int, bool]]:
    """Where in the body each part's titles begin, and whether it has a header of its own."""
    scale, start = frame.scales[0], frame.values.start
    corner, own = scale.cells[:start], scale.cells[start:]
    cuts = [(0, False)]
    seen: set[str] = set()
    after_values = 0
    for index, row in enumerate(frame.body):
        is_scale = index and _is_scale(row, frame.body[index - 1], corner)
        if is_scale and row.cells[start:] != own:
            own = row.cells[start:]
            if after_values > cuts[-1][0]:
                cuts.append((after_values, True))
            seen = set()
        elif not is_scale and _is_of_values(row, frame):
            # After a title or the header again, the side starts over: the same sizes, other pipes.
            if index > after_values and (heading := row.at(frame.key)) in seen and heading:
                cuts.append((after_values, own != scale.cells[start:]))
                seen = set()
            seen.add(row.at(frame.key) if is_mark(row.at(frame.key)) else "")
            after_values = index + 1
    return cuts


def _is_scale(row: Row, before: Row, corner: list[str]) -> bool:
    if row.cells[: len(corner)] != corner:
        return False
    first = next(filter(None, row.cells[len(corner) : len(corner) + _SAMPLE_COLUMNS]), "")
    return is_mark(first) and (
        any(corner) or is_explicit(first) or not any(map(is_number, before.cells))
    )


def _is_of_values(row: Row, frame: Frame) -> bool:
    head = Row(row.line, row.cells[: frame.values.start + _SAMPLE_COLUMNS])
    is_header = any(row.cells == other.cells for other in frame.header)
    is_stacked = (  # with a value for one size alone, as in a table's corner
        not row.at(frame.key)
        and any(read_label(text).measure for text in row.cells[: frame.values.start])
        and any(map(is_number, head.cells[frame.values.start :]))
    )
    return (
        (is_number(row.at(frame.key)) or is_stacked or holds_values(head))
        and not is_header
        and len(row.cells) > 1
    )
