"""The rows and the columns of a handbook table, each grouped into pipes or points.

Either may list the pipes, so both are described alike.
"""

from collections import Counter
from dataclasses import dataclass, field

from loaders.files.headings import Heading, read_heading
from loaders.printed import Token
from loaders.user_tables.body import Line
from loaders.user_tables.frame import PIPE_NAMES, Frame, is_mark
from loaders.user_tables.labels import read_label, with_tube_types
from loaders.user_tables.reading import Strip
from loaders.user_tables.settings import DIMENSIONS, MEASURES
from loaders.user_tables.tokens import is_gap

_SAMPLE_ROWS = 300

_Place = tuple[int, int]  # in the grid: a line of the header or the body, and a column


@dataclass(eq=False)
class Scale:
    """A row of the header or a column of the side that holds sizes or numbers."""

    heading: Heading | None
    title: str


@dataclass
class Entry:
    """One row or column of values."""

    index: int
    marks: dict[Scale, tuple[Token, _Place]] = field(default_factory=dict)
    series: str = ""
    measure: Heading | None = None
    strip: Strip | None = None  # of its values, if it is this edge that tells what they are

    @property
    def key(self) -> tuple[str, ...]:
        return (self.series, *(token.text for token, _ in self.marks.values()))


Group = list[Entry]  # the values of one pipe or one point; the first entry has its marks


def row_entries(
    frame: Frame, body: list[Line], first_place: int, *, of_pipes: bool
) -> tuple[list[Entry], list[int]]:
    """The entries, and the columns of the side that play no part."""
    entries = [Entry(index) for index in range(len(body))]
    unused = []
    for column in range(frame.values.start):
        texts = [text for line in body[:_SAMPLE_ROWS] if not is_gap(text := line.at(column))]
        heading = frame.side_heading(column)
        name = heading.name if heading else ""
        wanted = (*(PIPE_NAMES if of_pipes else MEASURES), "temperature")
        is_numeric = sum(map(is_mark, texts)) > len(texts) / 2
        has_measures = (
            sum(bool(read_label(text).measure) for text in with_tube_types(texts)) > len(texts) / 2
        )
        is_key = column == frame.key and (is_numeric or not has_measures)
        if texts and (is_key or (name in wanted and is_numeric)):
            scale = Scale(heading if name in wanted else None, f"column {column + 1}")
            for entry, line in zip(entries, body, strict=True):
                if line.at(column):
                    place = (first_place + entry.index, column)
                    add_mark(entry, scale, line.token(column), place, of_pipes=of_pipes)
        elif has_measures or (of_pipes and texts and _may_be_series(name, is_numeric, texts)):
            text = ""
            labels = with_tube_types([line.at(column) for line in body])
            for entry, label in zip(entries, labels, strict=True):
                text = label or ("" if has_measures else text)
                describe(entry, text, may_be_series=not has_measures)
        elif texts:
            unused.append(column)
    return entries, unused


def grouped(entries: list[Entry]) -> list[Group]:
    """Entries that share a heading, side by side or stacked, in groups of the usual length."""
    runs: list[Group] = []
    for entry in entries:
        run = runs[-1] if runs else []
        is_new = not run or (entry.marks and entry.key != run[0].key)
        if is_new or (entry.measure and any(entry.measure == other.measure for other in run[-4:])):
            runs.append([entry])
        else:
            run.append(entry)
    if not runs:
        return []
    usual = Counter(map(len, runs)).most_common(1)[0][0]
    groups = [run[start : start + usual] for run in runs for start in range(0, len(run), usual)]
    _label_alike(groups, usual)
    return _joined_blocks(groups)


def footer_dimension(line: Line, frame: Frame) -> Heading | None:
    """The dimension that a row under the table gives for each pipe, if it is such a row."""
    label = next(filter(None, line.cells[: frame.values.start]), "")
    heading = None if is_mark(label) else read_heading(label)
    return heading if heading and heading.name in DIMENSIONS else None


def _may_be_series(name: str, is_numeric: bool, texts: list[str]) -> bool:
    return name in ("series", "wall", "pipe") or (not is_numeric and 1 < len(set(texts)) < 9)


def add_mark(entry: Entry, scale: Scale, token: Token, place: _Place, *, of_pipes: bool) -> None:
    label = read_label(token.text)
    if label.size and label.size != token.text:
        token = token._replace(text=label.size)
        if of_pipes:
            entry.series = f"{entry.series} {label.words}".strip()
            entry.measure = label.measure or entry.measure
        else:
            scale.heading = scale.heading or label.measure
    entry.marks[scale] = (token, place)


def describe(entry: Entry, text: str, *, may_be_series: bool = True) -> None:
    label = read_label("" if is_gap(text) else text)
    if label.measure and entry.measure and not label.measure.is_named:
        entry.measure = label.measure._replace(is_named=True)
    elif label.measure:
        stated = (
            entry.measure.unit
            if entry.measure and entry.measure.name == label.measure.name
            else None
        )
        entry.measure = label.measure._replace(unit=label.measure.unit or stated)
    if may_be_series and (
        words := label.words if label.measure else text if label.words or label.size else ""
    ):
        entry.series = f"{entry.series} {' '.join(words.split())}".strip()


def _label_alike(groups: list[Group], usual: int) -> None:
    """An entry whose label is lost or unreadable holds what its like in other groups do."""
    for slot in range(usual):
        entries = [group[slot] for group in groups if slot < len(group)]
        counts = Counter(entry.measure for entry in entries if entry.measure)
        for entry in entries if counts else ():
            entry.measure = entry.measure or counts.most_common(1)[0][0]


def _joined_blocks(groups: list[Group]) -> list[Group]:
    """Where all the flows come first and then all the velocities, each heading comes twice."""
    joined: list[Group] = []
    last: dict[tuple[str, ...], Group] = {}
    for group in groups:
        earlier = last.get(group[0].key, [])
        measures = [entry.measure for entry in (*earlier, *group)]
        if earlier and group[0].marks and all(measures) and len(set(measures)) == len(measures):
            earlier += group
        else:
            joined.append(group)
            last[group[0].key] = group
    return joined
