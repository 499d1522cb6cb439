"""Fittings by id, or by words in Russian or English."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from refdata.catalogue import packaged, rows
from refdata.errors import InputError, UnknownNameError, quoted
from refdata.fittings.tees import TEES

# Measured values before approximate ones. Any other table comes after these.
_TRUSTED_FIRST = ("П2.2", "П2.1", "П2.3")
_LONGEST_NAME = 200
_MOST_SUGGESTIONS = 4
_MOST_LISTED = 30

_DASHES = re.compile(r"[‐‑‒–—−_]")
_WORD = re.compile(r"[0-9]+(?:[.,][0-9]+)?|[^\W\d_]+")
# Only between spaces: the С of Универсал-С tells two convectors apart.
_SMALL_WORDS = re.compile(
    r"(?<!\S)(?:на|при|под|для|из|с|со|и|или|в|a|an|the|of|on|at|to|or|for|with)(?=\s)"
)
_DEGREES = re.compile(r"(?<=[0-9])\s*(?:deg(?:rees?)?|град(?:ус[а-я]*)?)\b")
_RUSSIAN_ENDING = re.compile(
    r"(?<=[а-я]{3})н{0,2}(?:[ая]ми|[ыи]м[и]?|[ое]го|[ое]му|[иы][йех]|[ое][йемв]|[ая][яхм]|[ую]ю"
    r"|и[яию]|ием|[аеиоуыьюя])?$"
)
_FLEETING_VOWELS = {"котел": "котл", "угол": "угл", "задвижек": "задвижк", "уток": "утк"}


@dataclass
class Fitting:
    """One id, and all that the tables and formulas call it."""

    id: str
    name: str
    name_ru: str
    tables: list[str] = field(default_factory=list)  # the most trusted first
    phrases: set[tuple[str, ...]] = field(default_factory=set)  # its whole names, as words
    words: set[str] = field(default_factory=set)
    stems: set[str] = field(default_factory=set)

    def learn(self, names: Iterable[str], keywords: str = "") -> None:
        self.phrases |= {tuple(words_of(name)) for name in names}
        self.words.update(*self.phrases, words_of(f"{self.id} {keywords}"))
        self.stems = set(map(_stem, self.words))

    def to_dict(self) -> dict[str, Any]:
        names = {"fitting": self.id, "name": self.name, "name_ru": self.name_ru}
        return names | {"tables": list(self.tables), "has_formula": self.id in TEES}


@cache
def all_fittings() -> dict[str, Fitting]:
    def trust(row: dict[str, Any]) -> int:
        number = packaged().tables[row["table_id"]].number
        return _TRUSTED_FIRST.index(number) if number in _TRUSTED_FIRST else len(_TRUSTED_FIRST)

    fittings = {key: Fitting(key, tee.name, tee.name_ru) for key, tee in TEES.items()}
    for fitting in fittings.values():
        fitting.learn([fitting.name, fitting.name_ru])
    for row in sorted(rows("zeta"), key=trust):
        names = row["name"], row["name_ru"]
        fitting = fittings.setdefault(row["fitting"], Fitting(row["fitting"], *names))
        if row["table_id"] not in fitting.tables:
            fitting.tables.append(row["table_id"])
            fitting.learn(names, row["keywords"])
    return dict(sorted(fittings.items()))


def words_of(text: str) -> list[str]:
    """
    >>> words_of("Кран трёхходовой “КРТ–20” при проходе")
    ['кран', 'трехходовой', 'крт', '20', 'проходе']
    """
    plain = _DASHES.sub("-", text.casefold().replace("ё", "е").replace("\u0308", ""))
    plain = _SMALL_WORDS.sub("", _DEGREES.sub("", plain))
    return [word.replace(",", ".") for word in _WORD.findall(plain)]


def _stem(word: str) -> str:
    """
    >>> {_stem(word) for word in ("проход", "проходе", "проходной", "проходные")}, _stem("tees")
    ({'проход'}, 'tee')
    """
    if word.isascii():
        return re.sub(r"(?<=ss)es$|(?<=[a-z]{2}[^s])s$", "", word)
    return _RUSSIAN_ENDING.sub("", _FLEETING_VOWELS.get(word, word), count=1)


def search(text: str) -> list[Fitting]:
    """Every fitting that has all these words, or words that begin so."""
    words = words_of(text[:_LONGEST_NAME])
    return [
        fitting
        for fitting in all_fittings().values()
        if all(
            _stem(word) in fitting.stems or any(own.startswith(word) for own in fitting.words)
            for word in words
        )
        and (words or not text.strip())
    ]


def find_fitting(name: str, preferred: Iterable[str] = ()) -> Fitting:
    """The one fitting with this id (also with spaces), this whole name or all these words.

    Where the words fit several, only the `preferred` ids among them count, if there are any.
    """
    fittings = all_fittings()
    if fitting := fittings.get("-".join(_DASHES.sub("-", name.casefold()).split())):
        return fitting
    words = words_of(name) if len(name) <= _LONGEST_NAME else []
    stems = set(map(_stem, words))
    found = [fitting for fitting in fittings.values() if stems and stems <= fitting.stems]
    if not found:
        raise _unknown(name, words)
    wanted = set(preferred)
    found = [fitting for fitting in found if fitting.id in wanted] or found
    found = [fitting for fitting in found if tuple(words) in fitting.phrases] or found
    if len(found) > 1:
        shown = _listing(found[:_MOST_LISTED], name)
        raise InputError(f"{quoted(name)} fits {len(found)} fittings. Give one id:{shown}")
    return found[0]


def _unknown(name: str, words: list[str]) -> UnknownNameError:
    from difflib import get_close_matches

    fittings = all_fittings().values()
    known = set().union(*(fitting.words for fitting in fittings))
    guesses = [
        {own for own in known if len(word) > 2 and own.startswith(word)}
        | set(get_close_matches(word, known, cutoff=0.75))
        for word in words
    ]
    scores = {
        fitting.id: sum(not guess.isdisjoint(fitting.words) for guess in guesses)
        for fitting in fittings
    }
    best = max(scores.values())
    near = [fitting for fitting in fittings if best and scores[fitting.id] == best]
    near.sort(key=lambda fitting: len(fitting.id))
    hint = "`refdata zeta` lists them all."
    if near:
        hint = f"Did you mean:{_listing(near[:_MOST_SUGGESTIONS], name)}"
    return UnknownNameError(f"Unknown fitting {quoted(name)}. {hint}")


def _listing(fittings: list[Fitting], asked: str) -> str:
    """A line for each, in the language of the question."""
    in_russian = re.search("[а-я]", asked.casefold())
    return "".join(
        f"\n  {fitting.id}: {fitting.name_ru if in_russian else fitting.name}"
        for fitting in fittings
    )
