"""Numbered kinds of pipe, each a name and a number for each of `options.columns`, a word at a time.

This is the layout of SNiP's tables. Names wrap over many lines, and `options.names` has their
English. A kind may have several sets of numbers, each after the velocities that it is for; its
name then runs on beside them. For the header, see `loaders.words`.
"""

import re
from dataclasses import dataclass, field

from loaders.cells import Cell, Record, Table
from loaders.manifest import Manifest
from loaders.options import listed_option
from loaders.printed import Token, caption, load_error, make_cell, read_printed
from loaders.words import body_words
from refdata.errors import quoted

# "v < 1,2 м/с" was set as a formula: its sign is in the Symbol font, and its comma came out last.
_VELOCITIES = re.compile(r" ?v ([\uf03c\uf0b3])([0-9])([0-9]+), м / с$")
_SIGNS = {"\uf03c": "<", "\uf0b3": "≥"}


@dataclass
class _Set:
    words: list[Token] = field(default_factory=list)
    values: list[Token] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words).replace("- ", "-")


def load(manifest: Manifest, lines: list[str]) -> Table:
    columns = listed_option(manifest, "columns", str)
    names = listed_option(manifest, "names", str)
    kinds = _kinds(manifest, lines, len(columns))
    if len(kinds) != len(names):
        raise load_error(manifest, len(lines), f"expected {len(names)} rows, found {len(kinds)}")
    by_velocity = any(len(sets) > 1 for sets in kinds)
    captions = [caption(manifest, quantity).removeprefix("snip ") for quantity in columns]
    table = Table(manifest, [], [["№", "pipe", *captions]], header_rows=1)
    for number, (name, sets) in enumerate(zip(names, kinds, strict=True), 1):
        name_ru = " ".join(_VELOCITIES.sub("", part.text) for part in sets)
        if re.search("[0-9]", name_ru):
            raise load_error(manifest, sets[0].words[0].line, "a number stands in this name")
        for part in sets:
            condition, lowest = _velocities(manifest, part, is_needed=len(sets) > 1)
            labels = {"pipe_kind": number, "name": name, "name_ru": name_ru}
            labels |= {"velocity_from_m_s": lowest} if by_velocity else {}
            cells = [make_cell(manifest, *pair) for pair in zip(part.values, columns, strict=True)]
            table.records.append(Record(manifest.kind, labels, tuple(cells)))
            shown: list[Cell | str] = [str(number), name + condition]
            table.grid.append([*shown, *cells])
    return table


def _kinds(manifest: Manifest, lines: list[str], width: int) -> list[list[_Set]]:
    kinds: list[list[_Set]] = []
    filling: _Set | None = None
    for token in (word.token for word in body_words(manifest, lines) if word.token.text):
        is_number = read_printed(token.text) is not None
        if filling is None and token.text == str(len(kinds) + 1):
            filling = _Set()
            kinds.append([filling])
        elif filling is None and kinds and not is_number:
            filling = _Set([token])
            kinds[-1].append(filling)
        elif filling and not is_number and not filling.values:
            filling.words.append(token)
        elif filling and is_number and filling.words:
            filling.values.append(token)
            filling = filling if len(filling.values) < width else None
        else:
            problem = f"{quoted(token.text)} is out of step: a row has a name and {width} values"
            raise load_error(manifest, token.line, problem)
    if filling:
        raise load_error(manifest, len(lines), f"the last row has fewer than {width} values")
    return kinds


def _velocities(manifest: Manifest, part: _Set, *, is_needed: bool) -> tuple[str, float]:
    """The velocities that a set of numbers is for, in words, and the lowest of them."""
    found = _VELOCITIES.search(part.text)
    if found is None:
        if is_needed:
            raise load_error(manifest, part.values[0].line, "these values belong to no row")
        return "", 0.0
    sign, limit = _SIGNS[found[1]], float(f"{found[2]}.{found[3]}")
    return f"; v {sign} {limit:g} m/s", limit if sign == "≥" else 0.0
