"""A column's heading as a known name and a unit: `flow [l/s]`, `R, Па/м`, `idMm`."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from loaders.files.printed_units import loss_unit, printed_unit, split_pressure, split_run
from loaders.files.vocabulary import FILLERS, FRICTION_COLUMNS, IMPLIED_UNITS, Column, Vocabulary
from refdata.units.unit import Unit

_LONGEST_HEADING = 120
_MOST_UNIT_WORDS = 8
_FILLERS = frozenset(FILLERS.split())
_WORD_BREAK = re.compile(r"[\s_,;:=()\[\]{}*]+|(?<=[a-zа-я])(?=[A-ZА-Я])|(?<=\w{2})-(?=\w)")
_MARKUP = re.compile(
    r"</?(?:b|i|em|strong|sub|sup)>|\x1b\[[0-9;]*m|^#+ ?|\$|\\(?=Delta)"
    r"|[†‡]|(?<![⁻-])¹|(?<=[)\]])[²³]"  # footnotes' marks
)
_OVER_ITS_UNIT = re.compile(r"[^/(\[,]{1,60} / (?:[^/]+[-−]1|mm|°C)")
_SET_APART = re.compile(r"(.*?)(?:[(\[]([^()\[\]]+)[)\]]|,([^,]+))\s*", re.DOTALL)

_Columns = tuple[tuple[str, Column], ...]


class Heading(NamedTuple):
    name: str  # a key of the vocabulary
    unit: Unit | None = None
    unknown_unit: str = ""  # what stands where a unit would, and is none that fits
    is_named: bool = True  # False where only the unit tells what the column is


def read_heading(text: str, vocabulary: Vocabulary = FRICTION_COLUMNS) -> Heading | None:
    """What a heading names, or None.

    >>> [read_heading(text).unit.label for text in ("Discharge (GPM)", "Pa_per_m", "flowLitreSec")]
    ['US gpm', 'Pa/m', 'l/s']
    """
    if not text or len(text) > _LONGEST_HEADING:
        return None
    return _read(text, tuple(vocabulary.items()))


def split_headings(words: Sequence[str], count: int) -> list[str] | None:
    """Words as the `count` headings that they spell best, or None if they are no header."""
    if not 1 < count <= 12 or len(words) > 5 * count or len(set(words)) < len(words) / 2:
        return None
    best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
    for _ in range(count):
        longer: dict[int, tuple[float, list[str]]] = {}
        for start, (score, headings) in best.items():
            for end in range(start + 1, min(start + _MOST_UNIT_WORDS, len(words)) + 1):
                text = " ".join(words[start:end])
                heading = read_heading(text)
                gain = 1.0 + bool(heading.unit) if heading and heading.is_named else 0
                gain += 0.5 * bool(heading and end - start == 1) - 0.01 * (end - start) ** 2
                if end not in longer or score + gain > longer[end][0]:
                    longer[end] = (score + gain, [*headings, text])
        best = longer
    score, headings = best.get(len(words), (0.0, []))
    return headings if score > 2.5 else None


@lru_cache(maxsize=4096)
def _read(text: str, columns: _Columns) -> Heading | None:
    text = unicodedata.normalize("NFKC", _MARKUP.sub("", text).replace("<br>", " ")).strip()
    words = _words(text.replace(" / ", " ", 1) if _OVER_ITS_UNIT.fullmatch(text) else text)
    cuts = range(max(len(words) - _MOST_UNIT_WORDS, 0), len(words))
    for name, column in columns:
        if _names(words, column):
            implied = IMPLIED_UNITS.get("".join(words).lower(), "")
            return Heading(name, printed_unit(implied, *column.dimensions))
    for name, column in columns:
        for cut in cuts:
            if _names(words[:cut], column) and (unit := _unit(words[cut:], column)):
                return Heading(name, unit)
    for name, column in columns:
        if unit := _glued_unit("".join(words).lower(), column):
            return Heading(name, unit)
    return _loss_in_words(text, columns) or _by_unit_alone(text, words, columns)


def _loss_in_words(text: str, columns: _Columns) -> Heading | None:
    """A loss whose unit is spread about: `PSI loss per 100 ft`. Without the run, it has none."""
    losses = [(name, column) for name, column in columns if column.dimensions == ("loss",)]
    run, rest = split_run(text) if losses else ("", "")
    pressure, rest = split_pressure(rest)
    for name, column in losses if pressure else ():
        is_named = _names(_words(re.sub(r"(?i)\bin$", "", rest)), column)
        if (unit := loss_unit(pressure, run)) and (is_named or column.known_by_unit):
            return Heading(name, unit, is_named=is_named)
        if is_named:
            return Heading(name, None, pressure)
    return None


def _by_unit_alone(text: str, words: list[str], columns: _Columns) -> Heading | None:
    for cut in range(max(len(words) - _MOST_UNIT_WORDS, 0), len(words)):
        for name, column in columns:
            unit = _unit(words[cut:], column, is_sure=False) if column.known_by_unit else None
            if unit:
                return Heading(name, unit, is_named=False)
    return _with_unknown_unit(text, columns)


def _with_unknown_unit(text: str, columns: _Columns) -> Heading | None:
    parts = _SET_APART.fullmatch(text)
    for name, column in columns:
        if parts and _names(_words(parts[1]), column):
            return Heading(name, None, (parts[2] or parts[3]).strip())
    return None


def _words(text: str) -> list[str]:
    return [word for word in _WORD_BREAK.split(text) if word]


def _squashed(words: Sequence[str]) -> str:
    """In lower case, without accents or the signs that abbreviate."""
    letters = unicodedata.normalize("NFD", "".join(words).lower())
    return re.sub(r"[-.' \u0300-\u036f]", "", letters).replace("×", "x").replace("х", "x")


@lru_cache(maxsize=256)
def _phrases(column: Column) -> frozenset[str]:
    return frozenset(_squashed(_words(phrase)) for phrase in column.phrases.split(","))


def _names(words: list[str], column: Column) -> bool:
    """Whether the words are a phrase of the column's, or two: `Flow rate Q`."""
    phrases = _phrases(column)
    if _squashed(words) in phrases:
        return True
    if words and words[-1].lower() == "in":
        return False  # inches
    kept = [word for word in words if word.lower().rstrip(".") not in _FILLERS]
    return _squashed(kept) in phrases or any(
        _squashed(kept[:cut]) in phrases and _squashed(kept[cut:]) in phrases
        for cut in range(1, len(kept))
    )


def _unit(words: list[str], column: Column, *, is_sure: bool = True) -> Unit | None:
    if words[0].lower() in ("in", "в") and len(words) > 1:
        words = words[1:]
    for spelling in _spellings(words, " "):
        if (unit := printed_unit(spelling, *column.dimensions)) and (is_sure or spelling != "%"):
            return unit
    return None


def _glued_unit(text: str, column: Column) -> Unit | None:
    """The unit of a heading that has lost its capitals or spaces: `FLOWLITRESEC`."""
    for cut in range(2, len(text) - 1):
        if _squashed([text[:cut]]) in _phrases(column):
            for spelling in _spellings(text[cut:].replace("per", "/"), ""):
                if unit := printed_unit(spelling, *column.dimensions):
                    return unit
    return None


def _spellings(parts: Sequence[str], gap: str) -> Iterator[str]:
    """As written, then with a stroke in each gap: names such as `kg_h` leave it out."""
    yield gap.join(parts)
    if not any("/" in part for part in parts):
        for cut in range(1, len(parts)):
            yield f"{gap.join(parts[:cut])}/{gap.join(parts[cut:])}"
