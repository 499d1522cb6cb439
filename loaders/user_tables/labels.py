"""The label of a row or column: `DN15`, `light 20, G kg/h`, `R = 100 Pa/m`."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from loaders.files.headings import Heading, read_heading
from loaders.files.limits import MAX_LABELS, check_labels
from loaders.files.numbers import LOOK_ALIKES, Marks, looks_numeric, read_marked
from loaders.files.rows import date_parts
from loaders.user_tables.settings import MEASURES
from loaders.user_tables.tokens import is_number
from refdata.sizes import NOMINAL_BY_INCH, Size, parse_size

_LONGEST_LABEL = 80
_MOST_WORDS = 14
_MOST_MEASURE_WORDS = 8
_MOST_SIZE_WORDS = 5
_BREAK = re.compile(r"[\s_|:=]+|[,;](?!\d)")
_GLUED = re.compile(r"(.+)-((?:dn)?\d+)|([gqrv])(\d+)([^\W\d]*)", re.IGNORECASE)
_OUTER_DIAMETERS = (12, 14, 16, 18, 22, 26, 28, 35, 42, 54, 63, 70, 75, 76, 89, 90, 108, 110, 160)
_USUAL_SIZES = {str(size) for size in (*NOMINAL_BY_INCH.values(), *_OUTER_DIAMETERS)}
_STANDARDS = ("gost", "гост", "din", "en", "iso", "pn", "sdr", "sch", "schedule", "pe", "type")


class Label(NamedTuple):
    size: str = ""  # as written; a bare number may as well be a flow or a loss
    measure: Heading | None = None
    words: str = ""  # the rest, which may name a series


@lru_cache(maxsize=MAX_LABELS)
def read_label(text: str) -> Label:
    """The parts of a label.

    >>> label = read_label("light DN15, G kg/h")
    >>> label.size, label.measure.name, label.words
    ('DN15', 'flow', 'light')
    """
    if not text or len(text) > _LONGEST_LABEL:
        return Label(words=text)
    if size_of(text) or looks_numeric(text):
        return Label(size=text)
    heading = read_heading(text)
    if (
        heading
        and heading.is_named
        and not (heading.unknown_unit and size_of(heading.unknown_unit))
    ):
        return Label(measure=heading if heading.name in MEASURES else None)
    words = [word for word in _BREAK.split(text) if word][:_MOST_WORDS]
    size, before, after = _find_size(words)
    measure, rest = _find_measure([*before, *after])
    second, others = _find_measure(rest)
    if measure and second:  # a name and a unit, with the pipe between them
        for name, unit in ((measure, second), (second, measure)):
            if unit.unit and not name.unit:
                return Label(size, unit._replace(is_named=True), " ".join(others))
    return Label(size, measure, " ".join(rest) if size or measure else text)


def _find_measure(words: list[str]) -> tuple[Heading | None, list[str]]:
    for start, end in _spans(len(words), _MOST_MEASURE_WORDS):
        heading = read_heading(" ".join(words[start:end]))
        if heading is None or heading.name not in MEASURES or heading.unknown_unit:
            continue
        if start and words[start - 1].lower() == "type":
            continue  # of copper tube, whose M is no mass flow
        if heading.is_named or not read_heading(" ".join(words[start + 1 : end])):
            return heading, words[:start] + words[end:]
    return None, words


def limit_labels(texts: Iterable[str], name: str) -> None:
    """Labels take far longer to read than numbers, so a file may have only so many."""
    check_labels(sum(not is_number(text) for text in set(texts)), name)


@lru_cache(maxsize=MAX_LABELS)
def size_of(text: str) -> Size | None:
    """The size that a cell names, though an export or a spreadsheet may have marked it."""
    text = text.removeprefix("'")
    if "e" in text.lower() and (number := read_marked(text, Marks())):
        text = f"{number[0]:g}"
    return parse_size(text) or parse_size(text.strip("()[]")) or _fraction_from_date(text)


def mended_size(text: str) -> Size | None:
    """The size that a cell names once letters are taken for the digits that they resemble."""
    digits = re.sub(r"(?i)^(dn|ду)", "", text)
    if size_of(text) or not any(map(str.isdigit, digits)):
        return None
    return parse_size(digits.translate(LOOK_ALIKES))


def is_explicit(size: str) -> bool:
    """Whether the text can only be a size, as `DN20` can and `20` cannot."""
    parsed = size_of(size)
    return bool(parsed) and not looks_numeric(size)


def with_tube_types(texts: list[str]) -> list[str]:
    """Among the walls of copper tube, `K` is no roughness and `M` no mass flow."""
    is_of_tubes = "M" not in texts or "K" in texts or "L" in texts
    return [f"Type {text}" if is_of_tubes and text in ("K", "L", "M") else text for text in texts]


def are_usual_sizes(texts: Sequence[str]) -> bool:
    """Whether nearly all are sizes that pipes are made in."""
    return sum(text in _USUAL_SIZES or is_explicit(text) for text in texts) > 0.85 * len(texts)


def _fraction_from_date(text: str) -> Size | None:
    top, bottom = sorted(date_parts(text) or (0, 0))
    return Size("inch", top / bottom) if bottom in (2, 4, 8) and top % 2 else None


def _spans(count: int, longest: int) -> list[tuple[int, int]]:
    lengths = range(min(longest, count), 0, -1)
    return [(start, start + length) for length in lengths for start in range(count - length + 1)]


def _find_size(words: list[str]) -> tuple[str, list[str], list[str]]:
    """The words that are a size, one that can be nothing else first; and those around them."""
    spans = [
        (start, end)
        for start, end in _spans(len(words), _MOST_SIZE_WORDS)
        if not (start and _takes_a_number(words[start - 1], words[start]))
    ]
    for test in (is_explicit, looks_numeric, mended_size):
        for start, end in spans:
            if test(text := " ".join(words[start:end]).strip("()[]")):
                return text, words[:start], words[end:]
    for index, word in enumerate(words):
        if glued := _GLUED.fullmatch(word):
            name, size, *rest = filter(None, glued.groups())
            return size, [*words[:index], name], [*rest, *words[index + 1 :]]
    return "", words, []


def _takes_a_number(before: str, word: str) -> bool:
    """Whether a number belongs to the word before it, as in `GOST 3262` and `ft per 100 ft`."""
    return word[0].isdigit() and (before.lower() in (*_STANDARDS, "per", "на") or before[-1] == "/")
