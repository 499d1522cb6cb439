"""Fittings down the side, nominal sizes across; copied from a PDF a word at a time.

This is the layout of П2.1, П2.2 and П2.3. For the rows see `loaders.fittings`, and for the header
`loaders.words`. Its other options:

- `last_size_and_up`: whether the last of the sizes, the numbers in `header_ends`, has no limit.
- `stacked`: the labels of a fraction's numerator and denominator, and perhaps of a value beside it.
- `labels`: those of every value.

A stacked fraction came out denominator first, and no space follows that part. A row's words may
go on after its values. A line of spaces is an empty cell where the row would otherwise be short.
"""

from collections import deque
from dataclasses import replace
from typing import Any

from loaders.cells import Cell, Table
from loaders.fittings import DASHES, Fitting, SizeColumn, fitting_rows, row_captions, zeta_record
from loaders.manifest import Manifest
from loaders.options import listed_option, option
from loaders.printed import Token, load_error, make_cell, read_printed
from loaders.words import Word, body_words, unswapped
from refdata.errors import InputError, quoted

_FOOTNOTE_MARK = "*"

# What one column of a row holds: nothing, a dash, a number, or the parts of a stacked fraction.
_Slot = list[Token]


def load(manifest: Manifest, lines: list[str]) -> Table:
    columns = _columns(manifest)
    stacked = listed_option(manifest, "stacked", dict, [])
    shared = option(manifest, "labels", dict, {})
    if any(labels.keys() - {"wall_class", "length"} for labels in [shared, *stacked]):
        raise InputError(f"{manifest.file}: a ζ is labelled by wall_class and length only.")
    header: list[Cell | str] = ["fitting", "", *(f"DN{column.size}" for column in columns), "id"]
    table = Table(manifest, [], [header], header_rows=1)
    words = deque(
        word._replace(token=word.token._replace(text=word.token.text.rstrip(_FOOTNOTE_MARK)))
        for word in body_words(manifest, lines)
        if set(word.token.text) != {_FOOTNOTE_MARK}
    )
    for fittings in fitting_rows(manifest):
        width = 1 if fittings[0].every_size else len(columns)
        slots = _Row(manifest, words, len(stacked), len(lines)).read(fittings[0], width)
        _add_row(table, fittings, slots, columns, [shared | labels for labels in stacked], shared)
    for token in (word.token for word in words if word.token.text):
        raise load_error(manifest, token.line, f"{quoted(token.text)} belongs to no fitting")
    return table


def _columns(manifest: Manifest) -> list[SizeColumn]:
    sizes = [word for word in option(manifest, "header_ends", str).split() if word.isdecimal()]
    if not sizes:
        raise InputError(f"{manifest.file}: options.header_ends must hold the header's sizes.")
    columns = [SizeColumn(size, int(size), int(size)) for size in sizes]
    if option(manifest, "last_size_and_up", bool, False):
        columns[-1] = columns[-1]._replace(size=f"{sizes[-1]} and up", dn_to=None)
    return columns


class _Row:
    """Takes one row off the front of the words."""

    def __init__(self, manifest: Manifest, words: deque[Word], parts: int, last_line: int) -> None:
        self.manifest = manifest
        self.words = words
        self.parts = parts
        self.end = Word(Token("the end", last_line, 1), False)

    def read(self, fitting: Fitting, width: int) -> list[_Slot]:
        name = deque(fitting.printed_words)
        self._take_name(name)
        line = self._next().token.line
        slots: list[_Slot] = []
        while _is_value(text := self._next().token.text) or not text:
            slots.append(self._take_slot())
        self._take_name(name)
        if name:
            found = self._next().token
            problem = f"expected {quoted(name[0])} of {fitting.id}, not {quoted(found.text)}"
            raise load_error(self.manifest, found.line, problem)
        filled = [slot for slot in slots if slot]
        if width not in (len(filled), len(slots)):
            problem = f"expected {width} values for {fitting.id}, found {len(filled)}"
            raise load_error(self.manifest, line, problem)
        return filled if len(filled) == width else slots

    def _next(self) -> Word:
        return self.words[0] if self.words else self.end

    def _take(self) -> Token:
        return (self.words.popleft() if self.words else self.end).token

    def _take_name(self, name: deque[str]) -> None:
        while name and self._next().token.text in (name[0], ""):
            if self._take().text:
                name.popleft()

    def _take_slot(self) -> _Slot:
        token, ends_line = self.words.popleft()
        if not (token.text and ends_line and self.parts):
            return [token] if token.text else []
        numerator = self._take()
        # The next line holds the value beside the fraction, or a space.
        after, opens_fraction = self._next()
        is_alone = numerator.position == 1 and after.line > numerator.line
        if not numerator.text or not is_alone or (opens_fraction and self.parts > 2):
            raise load_error(self.manifest, token.line, "this fraction is out of step")
        parts = [part._replace(text=unswapped(part.text)) for part in (numerator, token)]
        if self.parts > 2 or not after.text:
            parts.append(self._take())
        return parts[: self.parts]


def _is_value(text: str) -> bool:
    return text in DASHES or read_printed(text) is not None


def _add_row(
    table: Table,
    fittings: list[Fitting],
    slots: list[_Slot],
    columns: list[SizeColumn],
    stacked: list[dict[str, Any]],
    shared: dict[str, Any],
) -> None:
    is_spanned = fittings[0].every_size
    stacks = [
        [_item(table.manifest, token, None if is_spanned else column.size) for token in slot]
        for slot, column in zip(slots, columns, strict=False)
    ]
    for fitting in fittings:
        for column, stack in zip(columns, stacks * len(columns), strict=False):
            labels = stacked if len(stack) > 1 else [shared]
            for item, own in zip(stack or [""], labels, strict=True):
                cell = item if isinstance(item, Cell) else None
                table.records.append(zeta_record(fitting, column, cell, **own))
    _draw_row(table, fittings, stacks, len(columns))


def _draw_row(
    table: Table, fittings: list[Fitting], stacks: list[list[Cell | str]], width: int
) -> None:
    parts = ["any size" if fittings[0].every_size else ""]
    if any(len(stack) > 1 for stack in stacks):
        parts = [" ".join(labels.values()) for labels in table.manifest.options["stacked"]]
    name, ids = row_captions(fittings)
    for level, part in enumerate(parts):
        values = [stack[level] if level < len(stack) else "" for stack in stacks]
        values += [""] * (width - len(values))
        table.grid.append(["" if level else name, part, *values, "" if level else ids])


def _item(manifest: Manifest, token: Token, size: str | None) -> Cell | str:
    if token.text in DASHES:
        return token.text
    if not token.text:
        # The gap beside a fraction is a cell, so that an erratum can fill it.
        return Cell("", None, 1.0, "zeta", manifest.unit("zeta"), token.line, 1, size=size)
    return replace(make_cell(manifest, token, "zeta"), size=size)
