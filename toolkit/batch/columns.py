"""What each column of a batch gives to a lookup, and how its numbers are written."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from loaders.files.header import Header
from loaders.files.headings import Heading, read_heading
from loaders.files.numbers import AmbiguousNumberError, Marks, decide_marks, read_marked
from loaders.files.rows import Row, date_parts
from loaders.files.vocabulary import FRICTION_COLUMNS, LOAD_COLUMNS, Column
from refdata.errors import InputError, quoted
from refdata.units.unit import Unit

QUESTIONS = ("flow", "loss", "velocity", "load")
CONDITIONS = ("series", "size", "temp", "glycol", "deposits", "method")

# Named as the arguments of `refdata.lookup`.
VOCABULARY = {
    **{name: FRICTION_COLUMNS[name] for name in ("velocity", "flow", "loss", "size")},
    **LOAD_COLUMNS,
    "series": Column("series, pipe series, серия, сортамент"),
    "temp": FRICTION_COLUMNS["temperature"],
    "glycol": Column("glycol, glycol %, glycol percent, гликоль, гликоль %"),
    "deposits": Column("deposits, отложения", ("length",)),
    "method": Column("method, метод"),
}

# The series where nothing else gives it; otherwise the user's own column, such as a pipe's tag.
_PERHAPS_SERIES = {
    "series": Column("pipe, pipe type, material, standard, труба, тип трубы, материал, гост")
}
_COMMA_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")


class Source(NamedTuple):
    """A column that gives an argument."""

    column: int
    argument: str
    unit: Unit | None
    marks: Marks

    def given(self, text: str) -> str:
        """A cell as the user would type it on the command line, to be read in the same way."""
        if self.argument == "size" and date_parts(text):
            raise InputError(f'size: a spreadsheet made a date of it, {quoted(text)}. Write 3/4".')
        if self.argument == "size":
            return with_inch_mark(text, self.unit)
        if self.argument in ("series", "method"):
            return text
        number = read_marked(text, self.marks)
        if number and ("," in self.marks or not _COMMA_EITHER_WAY.fullmatch(text)):
            text = f"{number[0]:.15g}"
        return f"{text} {self.unit.label}" if number and self.unit else text


def read_decimal_mark(option: str | None) -> str:
    if option not in (None, ",", "."):
        raise InputError(f"decimal-mark: {quoted(option)} is neither a comma nor a point.")
    return option or ""


def with_inch_mark(size: str, unit: Unit | None) -> str:
    """Under a heading such as `size [in]`, 1 is 1" and no DN."""
    return f'{size}"' if unit and unit.symbol == "inch" and size[-1].isdigit() else size


class Plan:
    """The columns that feed lookups, with the command line's values for what a row leaves out."""

    def __init__(
        self,
        header: Header,
        sample: Sequence[Row],
        defaults: Mapping[str, Any],
        name: str,
        decimal_mark: str = "",
    ) -> None:
        self.texts = header.texts
        self.defaults = {key: value for key, value in defaults.items() if value is not None}
        known = _headings_to_read(header, has_series="series" in self.defaults)
        for index, heading in known.items():
            if heading.unknown_unit and heading.name not in ("series", "size", "glycol", "method"):
                raise InputError(
                    f"{name}, column {index + 1}: {quoted(heading.unknown_unit)} is not a unit "
                    f"of {heading.name}."
                )
        marks = _marks(known, sample, decimal_mark)
        self.sources = [
            Source(index, heading.name, heading.unit, marks.get(index, Marks()))
            for index, heading in known.items()
        ]
        arguments = {source.argument for source in self.sources} | set(self.defaults)
        missing = [wanted for wanted in ("series", "size") if wanted not in arguments]
        if not arguments.intersection(QUESTIONS):
            missing.append("flow, loss, velocity or load")
        if missing:
            raise InputError(
                f"{name} has no column for {', and none for '.join(missing)}. Expected a header "
                "such as: series,size,flow [kg/h]"
            )

    def of(self, *arguments: str) -> list[Source]:
        return [source for source in self.sources if source.argument in arguments]

    def arguments(self, cells: Mapping[int, str]) -> dict[str, Any]:
        """What these cells of a row ask. Of two columns for one argument, the first counts."""
        given: dict[str, Any] = {}
        for source in self.sources:
            if cells.get(source.column) and source.argument not in given:
                given[source.argument] = source.given(cells[source.column])
        arguments = self.defaults | given
        if "load" not in arguments:
            arguments.pop("delta_t", None)
        for wanted in ("series", "size"):
            if wanted not in arguments:
                raise InputError(f"The row has no {wanted}.")
        return arguments


def _headings_to_read(header: Header, *, has_series: bool) -> dict[int, Heading]:
    known = {index: heading for index, heading in enumerate(header.headings) if heading}
    # `printed loss [Pa/m]` beside a flow is the user's own column, not a second question.
    if any(heading.is_named and heading.name in QUESTIONS for heading in known.values()):
        known = {index: heading for index, heading in known.items() if heading.is_named}
    if has_series or any(heading.name == "series" for heading in known.values()):
        return known
    for index, text in enumerate(header.texts):
        if index not in known and (series := read_heading(text, _PERHAPS_SERIES)):
            return known | {index: series}
    return known


def _marks(known: Mapping[int, Heading], sample: Sequence[Row], decimal: str) -> dict[int, Marks]:
    """A column that cannot be decided gets no marks, and its doubtful rows are then refused."""
    columns = {
        index: [row.at(index) for row in sample]
        for index, heading in known.items()
        if heading.name not in ("series", "size", "method")
    }
    while True:
        try:
            return decide_marks(columns, decimal)
        except AmbiguousNumberError as error:
            columns = {index: texts for index, texts in columns.items() if index != error.column}
