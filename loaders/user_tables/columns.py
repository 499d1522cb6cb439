"""What the header of a handbook table says of each column of values."""

from itertools import pairwise

from loaders.files.headings import read_heading
from loaders.files.rows import Row
from loaders.user_tables.axes import Entry, Scale, add_mark, describe
from loaders.user_tables.body import Line
from loaders.user_tables.frame import PIPE_NAMES, Frame
from loaders.user_tables.labels import with_tube_types
from loaders.user_tables.settings import MEASURES
from loaders.user_tables.tokens import is_gap


def column_entries(
    frame: Frame, header: list[Line], body: list[Line], *, of_pipes: bool
) -> tuple[list[Entry], list[int]]:
    """The entries, and the columns whose labels name nothing that we check."""
    entries = [Entry(column) for column in frame.values]
    labels = []
    for place, (row, line) in enumerate(zip(frame.header, header, strict=True)):
        if row in frame.scales:
            _add_scale(entries, frame, row, line, place, of_pipes=of_pipes)
        elif sum(bool(line.at(column)) for column in frame.values) > (len(entries) > 1):
            labels.append(line)
    _add_labels(entries, [Line(line.line, with_tube_types(line.cells)) for line in labels])
    entries = [entry for entry in entries if not _is_spacer(entry, labels, body)]
    unread = _unknown_measures(entries, labels)
    entries = [entry for entry in entries if entry.index not in unread]
    if of_pipes and not any(entry.measure for entry in entries):
        _share_sizes(entries)
    return entries, sorted(unread)


def _add_scale(
    entries: list[Entry], frame: Frame, row: Row, line: Line, place: int, *, of_pipes: bool
) -> None:
    heading = frame.scale_heading(row)
    fits = heading and heading.name in (*(PIPE_NAMES if of_pipes else MEASURES), "temperature")
    scale = Scale(heading if fits else None, f"the header on line {row.line}")
    for column, over in frame.scale_columns(row).items():
        entry = entries[over - frame.values.start]
        add_mark(entry, scale, line.token(column), (place, column), of_pipes=of_pipes)


def _add_labels(entries: list[Entry], labels: list[Line]) -> None:
    """A label spans the empty cells to its right, and may be spelt out over several rows."""
    texts = [next(filter(None, (line.at(e.index) for e in entries))) for line in labels]
    for entry in entries:
        texts = [line.at(entry.index) or text for line, text in zip(labels, texts, strict=True)]
        own = texts
        for start in range(len(texts) - 1):
            whole = read_heading(joined := " ".join(texts[start:]))
            if whole and whole.is_named and whole.name in MEASURES:
                own = [*texts[:start], joined]
                break
        for text in own:
            describe(entry, text)


def _is_spacer(entry: Entry, labels: list[Line], body: list[Line]) -> bool:
    return not entry.marks and not any(line.at(entry.index) for line in (*labels, *body))


def _unknown_measures(entries: list[Entry], labels: list[Line]) -> set[int]:
    """Beside `G` and `v` under each size there may be an `Re`, or an equivalent length."""
    if not labels or not any(entry.measure for entry in entries):
        return set()
    by_text: dict[str, list[Entry]] = {}
    for entry in entries:
        if not entry.measure and not is_gap(text := labels[-1].at(entry.index)):
            by_text.setdefault(text, []).append(entry)
    headed = sum(bool(entry.marks) for entry in entries)
    # A label that comes once among many is a misprint of its like.
    unread = {
        e.index for own in by_text.values() if 2 * len(own) >= headed or len(own) > 2 for e in own
    }
    for entry, following in pairwise(entries):
        if entry.index in unread:
            following.marks = following.marks or entry.marks
    return unread


def _share_sizes(entries: list[Entry]) -> None:
    """Under one size may stand a column for each wall: `K`, `L` and `M`."""
    for before, entry in pairwise(entries):
        if entry.series != before.series:
            sizes = {
                scale: mark
                for scale, mark in list(before.marks.items())[:1]
                if not scale.heading or scale.heading.name in ("size", "pipe")
            }
            entry.marks = sizes | entry.marks
