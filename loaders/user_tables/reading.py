"""One file on its way to a Table: the cells made so far, what was understood, what is missing."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from loaders.cells import Cell, Damage, Table
from loaders.files.headings import Heading
from loaders.files.numbers import AmbiguousNumberError, Marks, decide_marks
from loaders.files.printed_units import printed_unit
from loaders.files.rows import Row, Sheet
from loaders.files.vocabulary import FRICTION_COLUMNS
from loaders.manifest import Manifest, PipeSpec
from loaders.printed import Token
from loaders.user_tables.settings import DIMENSIONS, Settings
from loaders.user_tables.titles import Titles
from loaders.user_tables.tokens import is_gap, read_token, split_unit, unmarked
from refdata.errors import InputError, quoted
from refdata.glossary import GLOSSARY
from refdata.units.numbers import format_number
from refdata.units.unit import Unit, read_unit, standard_unit

_UNIT_OPTIONS = {
    "flow": "--flow-unit l/h",
    "loss": "--loss-unit Pa/m",
    "velocity": "--velocity-unit m/s",
}
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs"}
_MOST_LISTED = 8
_SMALLEST_DIAMETER_MM = 4
_THINNEST_WALL_MM = 0.5


class IncompleteError(InputError):
    """The file does not say enough. `manifest` holds what it does say."""

    def __init__(self, manifest: Manifest, missing: Mapping[str, str]) -> None:
        needs = "".join(f"\n  {what}: {remedy}" for what, remedy in missing.items())
        super().__init__(
            f"{manifest.file} does not state all that is needed. Missing:{needs}\n"
            "A manifest can supply these too; --write-manifest OUT writes one to fill in."
        )
        self.manifest = manifest


@dataclass(eq=False)
class Strip:
    """Numbers that share a quantity, a unit and a decimal mark, as a column's do."""

    heading: Heading
    title: str  # for messages
    tokens: list[Token]
    is_heading: bool = False
    unit: Unit = standard_unit("number")  # noqa: RUF009 (immutable; set by `Reading.prepare`)
    marks: Marks = Marks()  # noqa: RUF009

    @property
    def name(self) -> str:
        return self.heading.name


class Reading:
    def __init__(self, sheet: Sheet, given: Manifest, settings: Settings) -> None:
        self.sheet = sheet
        self.given = given
        self.settings = settings
        self.titles = Titles()
        self.notes: list[Row] = []  # the rows among and under the values that hold none
        self.side_position = 0  # of a last column that heads the rows, and is read as the first
        self.layout = given.layout
        self.table = Table(given, [], [], 0, lines=sheet.lines, delimited=sheet.form != "spaced")
        self._missing: dict[str, str] = {}
        self._units: dict[str, dict[Unit, None]] = {}
        self._decimal_marks: set[str] = set()
        self._title = ""
        self.say(_source(sheet))

    def say(self, sentence: str) -> None:
        if sentence not in self.table.understood:
            self.table.understood.append(sentence)

    def say_ignored(self, what: str, names: list[str]) -> None:
        if names:
            self.say(f"{what} left alone: {listed(names)}.")

    def error(self, problem: str, line: int | None = None) -> InputError:
        place = f", {self.sheet.place(line)}" if line else ""
        return InputError(f"{self.sheet.name}{place}: {problem}")

    def incomplete(self, what: str, remedy: str) -> IncompleteError:
        return IncompleteError(self._manifest(), self._missing | {what: remedy})

    def text_of(self, row: Row) -> str:
        """A comma may have cut a title into cells, so its raw line is what counts."""
        texts = [text for text in row.cells if text]
        if self.sheet.delimiter != ",":
            return " ".join(texts)
        raw = self.sheet.lines[row.line - 1].strip(" ,")
        return raw if raw.startswith(texts[0]) and raw.endswith(texts[-1]) else ", ".join(texts)

    def read_titles(self, rows: Iterable[Row]) -> None:
        texts = list(map(self.text_of, rows))
        self.titles.read(texts)
        if texts and not self._title and not self.table.grid:
            self._title = " ".join(texts[0].lstrip("# ").split())[:200]

    def prepare(self, strips: list[Strip]) -> None:
        """Settle each strip's unit and marks, or stop with all that is missing."""
        for strip in sorted(strips, key=lambda strip: strip.name not in _UNIT_OPTIONS):
            if unit := self._unit(strip, strips):
                strip.unit = unit
                self._units.setdefault(strip.name, {})[unit] = None
        columns: dict[Hashable, list[str]] = {
            strip: [_digits(token.text, strip.unit) for token in strip.tokens] for strip in strips
        }
        thousands = self.given.thousands_mark
        decimal = self.given.decimal_mark or {",": ".", ".": ","}.get(thousands, "")
        try:
            marks = decide_marks(columns, decimal)
        except AmbiguousNumberError as error:
            token = next(t for strip in strips for t in strip.tokens if error.text in t.text)
            what = f"the decimal mark ({self.sheet.place(*token[1:])}: {str(error)[:-1]})"
            raise self.incomplete(what, "--decimal-mark , or --decimal-mark .") from None
        for strip in strips:
            strip.marks = Marks(marks[strip].decimal, thousands or marks[strip].thousands)
            self._decimal_marks.add(strip.marks.decimal)
            if strip.marks.thousands:
                self.say(f"In {strip.title}, 1{strip.marks.thousands}234 means 1234.")
        if self._missing:
            raise IncompleteError(self._manifest(), self._missing)

    def cell(self, token: Token, strip: Strip, pipe: PipeSpec | None = None) -> Cell | None:
        """The token's cell, or None for a gap. Damage is put on record."""
        if is_gap(token.text):
            return None
        number = read_token(token.text, strip.marks, strip.unit)
        cell = Cell(
            str(token.text),
            number.value,
            number.step,
            strip.unit.dimension if strip.name == "flow" else strip.name,
            strip.unit,
            token.line,
            token.position,
            pipe.series if pipe else None,
            pipe.size if pipe else None,
            strip.is_heading,
        )
        if number.kind:
            damage = Damage(number.kind, number.evidence, token.line, cell, number.value)
            self.table.damage.append(damage)
        return cell

    def report(self, token: Token, kind: str, evidence: str) -> None:
        """Put on record the damage to a token that is no cell."""
        self.table.damage.append(
            Damage(kind, evidence, token.line, position=token.position, text=token.text)
        )

    def finish(self) -> Table:
        table = self.table
        if not table.records_of("friction"):
            raise self.error("there are no rows of numbers under the header.")
        table.manifest = self._manifest()
        units = (
            f"{name.replace('_', ' ')} in {' and '.join(unit.label for unit in found)}"
            for name, found in self._units.items()
        )
        table.understood.insert(2, f"Units: {', '.join(units)}.")
        self._say_conditions()
        if notes := [f"{row.line} {quoted(self.text_of(row))}" for row in self.notes]:
            self.say(f"Lines read as notes, not as data: {listed(notes)}.")
        table.damage.sort(key=lambda damage: damage.line)
        return table

    def _unit(self, strip: Strip, strips: list[Strip]) -> Unit | None:
        name, dimensions = strip.name, FRICTION_COLUMNS[strip.name].dimensions
        typed = (split_unit(token.text, *dimensions)[1] for token in strip.tokens[:3])
        own = strip.heading.unit or next(filter(None, typed), None)
        keys = [name, *dimensions] if name == "flow" else [name]
        given = next((self.given.unit(key) for key in keys if key in self.given.units), None)
        in_two_units = len({other.heading.unit for other in strips if other.name == name}) > 1
        if given and not (own and in_two_units):
            if own and own != given:
                self.say(f"The file has {name} in {own.label}; {given.label} is taken, as given.")
            return given
        if name == "loss" and strip.heading.unknown_unit:
            own = own or self.titles.loss_unit(strip.heading.unknown_unit)
        if own or (not strip.heading.unknown_unit and (own := self._usual_unit(strip))):
            return own
        what = f"the unit of {name.replace('_', ' ')}"
        if strip.heading.unknown_unit:
            lacks_run = name == "loss" and printed_unit(strip.heading.unknown_unit, "pressure")
            fault = "names no length of pipe" if lacks_run else "is not one"
            what += f" ({quoted(strip.heading.unknown_unit)} {fault})"
        option = _UNIT_OPTIONS.get(name)
        self._missing[what] = f"such as {option}" if option else f"units.{name} in a manifest"
        return None

    def _usual_unit(self, strip: Strip) -> Unit | None:
        """For a column that states none: the titles' unit, or what goes without saying."""
        name = strip.name
        if name in _UNIT_OPTIONS:
            return self.titles.unit(name)
        symbols = " ".join(unit.symbol for found in self._units.values() for unit in found)
        is_american = any(word in symbols for word in ("gallon", "ft", "lb", "psi"))
        unit = GLOSSARY[name].unit
        if name in DIMENSIONS:
            values = (read_token(token.text, Marks(), unit).value for token in strip.tokens)
            sizes = sorted(filter(None, values)) or [math.inf]
            least = sizes[len(sizes) // 4]  # one misprint must not decide
            is_small = least < (_THINNEST_WALL_MM if name == "wall" else _SMALLEST_DIAMETER_MM)
            if is_small != is_american and (name != "wall" or is_american):
                return None
            unit = read_unit("inch", "length") if is_american else unit
        elif is_american:
            return None
        self.say(f"No unit is stated for {name.replace('_', ' ')}: {unit.label} is taken.")
        return unit

    def _say_conditions(self) -> None:
        conditions = self.table.manifest.conditions
        stated = [
            f"{name} {format_number(value)} {unit}"
            for name, value, unit in (
                ("temperature", conditions.temperature_c, "°C"),
                ("roughness", conditions.roughness_mm, "mm"),
            )
            if value is not None
        ]
        if stated:
            self.say(f"Conditions: {', '.join(stated)}.")
        if conditions.temperature_c is None and len(self.titles.values["temperature"]) > 1:
            self.say("The titles name several temperatures, so none is taken; --temp gives one.")

    def _manifest(self) -> Manifest:
        given = self.given
        stated: dict[str, Any] = {
            key: self.titles.value(name)
            for name, key in (("temperature", "temperature_c"), ("roughness", "roughness_mm"))
            if getattr(given.conditions, key) is None
        }
        units = {name: next(iter(found)).label for name, found in self._units.items()}
        decimal_marks = self._decimal_marks - {""}
        return replace(
            given,
            title=given.title or self._title,
            layout=self.layout,
            decimal_mark=decimal_marks.pop() if len(decimal_marks) == 1 else given.decimal_mark,
            units={name: units[name] for name in units if len(self._units[name]) == 1}
            | given.units,
            conditions=replace(given.conditions, **stated),
            pipes=tuple(self.table.pipes) or given.pipes,
            options=({"sheet": self.sheet.worksheet} if self.sheet.other_worksheets else {})
            | given.options,
        )


def listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more


def _digits(text: str, unit: Unit) -> str:
    return text if text[-1:].isdigit() else split_unit(unmarked(text), unit.dimension)[0]


def _source(sheet: Sheet) -> str:
    if sheet.form == "workbook":
        others = listed([quoted(title) for title in sheet.other_worksheets])
        advice = f"; --sheet chooses another ({others})" if others else ""
        return f"Read as XLSX, worksheet {quoted(sheet.worksheet)}{advice}."
    form = {"markdown": "a Markdown table", "spaced": "text with spaces"}.get(sheet.form)
    form = form or f"text with {_DELIMITERS.get(sheet.delimiter, quoted(sheet.delimiter))}"
    return f"Read as {form}, in {sheet.encoding.removesuffix('-sig')}."
