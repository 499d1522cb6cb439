"""The pipes of a user's table: their names, and the dimensions that file and manifest give."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from loaders.cells import Cell
from loaders.files.rows import date_parts
from loaders.manifest import PipeSpec
from loaders.printed import Token
from loaders.user_tables.labels import mended_size, size_of
from loaders.user_tables.reading import Reading, Strip, listed
from loaders.user_tables.settings import DIMENSIONS
from loaders.user_tables.tokens import read_token
from refdata.errors import quoted
from refdata.sizes import Size
from refdata.units.unit import Unit

_DIMENSION_KEYS = tuple(f"{name}_mm" for name in DIMENSIONS)
_SMALLEST_SIZE_MM = 4


@dataclass
class PrintedPipe:
    series: str = ""
    size: str = ""
    millimetres: dict[str, float] = field(default_factory=dict)  # by dimension


def size_name(reading: Reading, token: Token, unit: Unit | None = None) -> str:
    """Our spelling of a size, or the text where it is none. Damage is put on record."""
    size = size_of(token.text) or mended_size(token.text)
    if size and size.form == "bare" and unit and unit.symbol == "inch":
        size = Size("inch", size.diameter)
    name = size.name if size else " ".join(token.text.split())
    place = reading.sheet.place(token.line, token.position)
    if date_parts(token.text):
        guess = f"; it is read as {name}" if size else ""
        evidence = (
            f"In {place}, a spreadsheet turned a size into the date {quoted(token.text)}{guess}."
        )
        reading.report(token, "date", evidence)
    elif mended_size(token.text):
        evidence = f"In {place}, the size {quoted(token.text)} has a letter in place of a digit."
        reading.report(token, "letter-for-digit", evidence)
    return name


def in_millimetres(token: Token, strip: Strip) -> float | None:
    value = read_token(token.text, strip.marks, strip.unit).value
    millimetres = float(f"{1000 * strip.unit.to_standard(value or 0.0):.10g}")
    return millimetres if 0 < millimetres < 1e6 else None


def name_pipes(reading: Reading, printed: list[PrintedPipe]) -> list[PipeSpec]:
    """A distinct pipe for each printed one, with what the manifest adds or overrides."""
    if len(printed) == 1 and not reading.table.pipes:
        printed = [_with_titles(reading, printed[0])]
    specs = [_spec(pipe, reading.given.series) for pipe in printed]
    given = list(reading.given.pipes)
    if _are_inches({pipe.size for pipe in printed} | {pipe.size for pipe in reading.table.pipes}):
        specs, given = [*map(_in_inches, specs)], [*map(_in_inches, given)]
    specs = _numbered(reading, specs)
    in_order = len(given) == len(specs) and all(
        not (own.size and other.size) or own.size == other.size or len(specs) == 1
        for own, other in zip(specs, given, strict=True)
    )
    if len(given) == 1 and not given[0].size and not in_order:
        raise reading.error("it has several pipes, so give their bores in a manifest, by size.")
    by_name = {(pipe.series, pipe.size): pipe for pipe in given}
    named = [
        by_name.get((pipe.series, pipe.size)) or by_name.get(("", pipe.size)) for pipe in specs
    ]
    matches: Sequence[PipeSpec | None] = given if in_order and not all(named) else named
    merged = [_merged(own, other) for own, other in zip(specs, matches, strict=True)]
    if len({(pipe.series, pipe.size) for pipe in merged}) < len(merged):
        raise reading.error("the manifest gives two of its pipes the same series and size.")
    known = {(pipe.series, pipe.size) for pipe in reading.table.pipes}
    reading.table.pipes += [pipe for pipe in merged if (pipe.series, pipe.size) not in known]
    return merged


def say_pipes(reading: Reading) -> None:
    pipes = reading.table.pipes
    names = [f"{pipe.series} {pipe.size}".strip() or "of no stated size" for pipe in pipes]
    count = "One pipe" if len(pipes) == 1 else f"{len(pipes)} pipes"
    stated = sum(bool(pipe.bore_mm or (pipe.outer_mm and pipe.wall_mm)) for pipe in pipes)
    bores = {0: "No bore is", len(pipes): "Every bore is"}.get(stated, f"{stated} bores are")
    reading.say(f"{count}: {listed(names)}. {bores} stated.")
    sizes = {pipe.size for pipe in pipes}
    unused = [
        quoted(pipe.size)
        for pipe in reading.given.pipes
        if pipe.size and not sizes & {pipe.size, _in_inches(pipe).size}
    ]
    reading.say_ignored("Pipes of the manifest that the file lacks,", unused)


def is_overridden(cell: Cell, printed: PrintedPipe, pipe: PipeSpec) -> bool:
    """Whether the manifest gives this pipe another dimension than the cell's column does."""
    stated = printed.millimetres.get(cell.quantity)
    return stated is not None and stated != getattr(pipe, f"{cell.quantity}_mm")


def _are_inches(names: set[str]) -> bool:
    """Whether the bare numbers among these sizes are inches, as the 1 of `1/2, 3/4, 1` is."""
    sizes = [size for size in map(size_of, names) if size and size.form in ("inch", "bare")]
    bare = [size.diameter for size in sizes if size.form == "bare"]
    is_shown = len(bare) < len(sizes) or 0 < min(bare, default=0) < _SMALLEST_SIZE_MM
    is_mixed = min(bare, default=0) >= 15  # with sizes in millimetres
    return is_shown and not is_mixed and all((8 * size).is_integer() for size in bare)


def _in_inches(pipe: PipeSpec) -> PipeSpec:
    size = size_of(pipe.size)
    if size and size.form == "bare":
        return replace(pipe, size=Size("inch", size.diameter).name)
    return pipe


def _with_titles(reading: Reading, pipe: PrintedPipe) -> PrintedPipe:
    titles = reading.titles
    sizes = {size.name for size in map(size_of, titles.sizes) if size}
    stated = {name: value for name in DIMENSIONS if (value := titles.value(name))}
    size = pipe.size or (sizes.pop() if len(sizes) == 1 else "")
    return PrintedPipe(pipe.series, size, stated | pipe.millimetres)


def _spec(pipe: PrintedPipe, series: str) -> PipeSpec:
    outer, wall, bore = map(pipe.millimetres.get, DIMENSIONS)
    name = pipe.size
    if not name and outer:
        implied = round((outer - bore) / 2, 3) if bore and bore < outer else None
        name = Size("outer", outer, wall or implied).name
    elif not name and bore:
        name = f"{bore:g}"
    elif (size := size_of(name)) and size.form == "outer":
        outer, wall = outer or size.diameter or None, wall or size.wall or None
    return PipeSpec(pipe.series or series, name, bore, outer, wall)


def _numbered(reading: Reading, specs: list[PipeSpec]) -> list[PipeSpec]:
    """Sizes that come twice with nothing to tell them apart are of two series."""
    counts = Counter((pipe.series, pipe.size) for pipe in specs)
    repeating = {series for (series, _), count in counts.items() if count > 1}
    if repeating:
        reading.say("Some sizes come more than once, so the pipes are put in numbered groups.")
    seen: Counter[tuple[str, str]] = Counter()
    numbered = []
    for pipe in specs:
        seen[pipe.series, pipe.size] += 1
        group = f"{pipe.series or 'group'}-{seen[pipe.series, pipe.size]}"
        numbered.append(replace(pipe, series=group) if pipe.series in repeating else pipe)
    return numbered


def _merged(own: PipeSpec, given: PipeSpec | None) -> PipeSpec:
    if given is None:
        return own
    keys = ("series", "size", *_DIMENSION_KEYS)
    return replace(own, **{key: getattr(given, key) for key in keys if getattr(given, key)})
