"""The numbers of a handbook table's part, gathered by the quantity that they are."""

from loaders.files.headings import Heading, read_heading
from loaders.user_tables.arrangement import Arrangement
from loaders.user_tables.axes import Group, Scale
from loaders.user_tables.column_curves import Logarithms
from loaders.user_tables.frame import corner_parts
from loaders.user_tables.labels import size_of
from loaders.user_tables.measures import LAYOUT_REMEDY, Samples, heading_measure, value_measures
from loaders.user_tables.reading import Strip
from loaders.user_tables.settings import LAYOUTS, MEASURES

_SAMPLE = 60  # rows or columns


class Strips:
    """Making them gives each entry that tells values apart its `strip`."""

    def __init__(self, part: Arrangement) -> None:
        self.part, self.reading = part, part.reading
        self.scales: dict[Scale, Strip] = {}
        self.values: dict[Heading, Strip] = {}
        self._settle_measures()
        self.reading.prepare([*self.scales.values(), *self.values.values()])

    def _settle_measures(self) -> None:
        holders = max(self.part.pipes, self.part.points, key=_telling)
        count = max(map(len, holders))
        if min(max(map(len, groups)) for groups in (self.part.pipes, self.part.points)) > 1:
            raise self.reading.error("its values stand both side by side and stacked. Use one way.")
        samples = self._samples(count)
        labels = {entry.measure.name for group in holders for entry in group if entry.measure}
        scales = list(
            dict.fromkeys(scale for group in self.part.points for scale in group[0].marks)
        )
        scale = next((s for s in scales if not s.heading or s.heading.name in MEASURES), None)
        if scale is None:
            raise self.reading.incomplete("the flows or losses that head the values", LAYOUT_REMEDY)
        named = scale.heading or self._spanning_heading(labels)
        scale.heading = heading_measure(self.reading, named, labels, samples)
        if self.reading.settings.values or not all(e.measure for group in holders for e in group):
            measures = value_measures(self.reading, scale.heading.name, samples)
            for group in holders:
                for entry, measure in zip(group, measures, strict=False):
                    is_labelled = entry.measure and entry.measure.name == measure.name
                    entry.measure = entry.measure if is_labelled else measure
        self._make_strips(holders, scale)
        self._say_layout(scale.heading.name, holders is self.part.pipes)

    def _spanning_heading(self, labels: set[str]) -> Heading | None:
        """What heads the columns, where a cell that spans them or the corner says so."""
        for line in [] if self.part.across else self.part.header:
            texts = [text for text in line.cells[self.part.frame.values.start :] if text]
            corner = corner_parts(line.at(self.part.frame.key))[1:]
            heading = read_heading(texts[0]) if len(texts) == 1 else None
            heading = read_heading(corner[0]) if corner else heading
            # A spanning cell may as well name the values; then only their trend can tell.
            if heading and heading.name in MEASURES and (corner or labels - {heading.name}):
                return heading
        return None

    def _samples(self, count: int) -> Samples:
        logarithm = Logarithms(self.part.body)

        def size(group: Group) -> float:
            sizes = (size_of(token.text) for token, _ in group[0].marks.values())
            return next((size.diameter for size in sizes if size), 0.0)

        def value(point: Group, pipe: Group, slot: int) -> float | None:
            if slot >= max(len(point), len(pipe)):
                return None
            entries = (group[min(slot, len(group) - 1)] for group in (point, pipe))
            found = logarithm(self.part.token(*entries)[0].text)
            return found if isinstance(found, float) else None

        pipes = sorted(self.part.pipes[:_SAMPLE], key=size)
        points = self.part.points[:: 1 + len(self.part.points) // _SAMPLE]
        return [[[value(p, pipe, slot) for pipe in pipes] for p in points] for slot in range(count)]

    def _make_strips(self, holders: list[Group], heading: Scale) -> None:
        for group in self.part.points + self.part.pipes:
            for scale, (token, _) in group[0].marks.items():
                if scale.heading and scale.heading.name not in ("size", "pipe"):
                    strip = Strip(scale.heading, scale.title, [], is_heading=scale is heading)
                    self.scales.setdefault(scale, strip).tokens.append(token)
        # Of a flow in two units, the rounder is the one that the table was computed from.
        twins = [strip for strip in self.scales.values() if strip.name == self.scales[heading].name]
        roundest = min(twins, key=lambda strip: sum(len(token.text) for token in strip.tokens))
        for strip in twins:
            strip.is_heading = strip is roundest
        others = self.part.points if holders is self.part.pipes else self.part.pipes
        for entry in (entry for group in holders for entry in group):
            measure = _plain(entry.measure)
            title = f"the values of {measure.name.replace('_', ' ')}"
            entry.strip = self.values.setdefault(measure, Strip(measure, title, []))
            for other in others:
                pair = (other[0], entry) if holders is self.part.pipes else (entry, other[0])
                entry.strip.tokens.append(self.part.token(*pair)[0])

    def _say_layout(self, heading: str, by_pipe: bool) -> None:
        layout = f"{heading}-by-size" if self.part.across else f"size-by-{heading}"
        self.reading.layout = layout if layout in LAYOUTS else ""
        names = list(dict.fromkeys(strip.name.replace("_", " ") for strip in self.values.values()))
        values = (" beside " if by_pipe == self.part.across else " over ").join(names)
        side, top = (heading, "size") if self.part.across else ("size", heading)
        sentence = f"{side.capitalize()} down the side, {top} across ({layout}); cells: {values}."
        if sentence not in self.reading.table.understood:
            self.reading.table.understood.insert(1, sentence)


def _plain(measure: Heading | None) -> Heading:
    return measure._replace(is_named=True) if measure else Heading("")


def _telling(groups: list[Group]) -> tuple[int, bool]:
    """The edge that tells the values apart is the one with several to a group, or with labels."""
    return max(map(len, groups)), any(entry.measure for group in groups for entry in group)
