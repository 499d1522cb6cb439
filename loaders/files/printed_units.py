"""Units as tables print them, which is more freely than anyone types one: `l s⁻¹`, `Пa/м`."""

import re
import unicodedata
from functools import lru_cache

from refdata.units.unit import Unit, find_unit

_TO_LATIN = str.maketrans("аАсСкКмМрРоОеЕхНТ", "aAcCkKmMpPoOeExHT")
_TO_CYRILLIC = str.maketrans("aAcCkKmMpPoOeExHTr", "аАсСкКмМрРоОеЕхНТг")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        (r"\b(?:lbf?s?|pounds)\.?\s*(?:per|/)\s*(?:sq(?:uare)?\.?\s*in(?:ch)?\b|in\^?2)", "psi"),
        (r"\bpascals?\b", "Pa"),
        (r"\b(m?m)\.? ?c\.? ?(?:e|d\.? ?a)\b", r"\1H2O"),
        (r"/год\b", "/ч"),
        (r"\b(?:cubic|cu\.?) m(?:eters?|etres?)?\b", "m3"),
        (r"\b(?:cubic|cu\.?) f(?:ee)?t\b", "ft3"),
        (r"\b(ft|feet|m|metres|meters)\.? (?:of )?head\b", r"\1"),
        (r"/ ?\(?([mм]\^?2) ?[·*×x. ] ?([mм])\)?$", r"/\1/\2"),
        (r"[ ·*.]([^\W\d]+)\^?[-−–]1$", r"/\1"),
    )
]
# The length of pipe that a loss is for: `per 100 ft of pipe`, `на 1 м`.
_RUN = re.compile(
    r"(?:\bper\b|\bна\b|/)\s*(?:each\s+)?(?P<count>1(?:00|000)?)?[\s-]*(?:пог\.?\s*)?"
    r"(?P<unit>(?:ft|feet|foot|m|metres?|meters?|km|м|метр|км)(?![\w/])\.?|')"
    r"(?:\s+(?:of\s+)?(?:pipe|tube|tubing|run|длины|трубы|трубопровода)\b)*",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\s,;:()\[\]]+")
_MOST_UNIT_WORDS = 4


@lru_cache(maxsize=4096)
def printed_unit(text: str, *dimensions: str) -> Unit | None:
    """The unit so printed, or None.

    >>> printed_unit("Pa m⁻¹", "loss").label, printed_unit("кгс/(м²·м)", "loss").label
    ('Pa/m', 'kgf/m2/m')
    """
    if unit := find_unit(text, *dimensions):
        return unit
    plain = unicodedata.normalize("NFKC", text)
    for pattern, replacement in _REWRITES:
        plain = pattern.sub(replacement, plain)
    # OCR mixes Latin and Cyrillic letters that look alike.
    spellings = [plain]
    if re.search(r"(?i)[a-z][а-я]|[а-я][a-z]", plain):
        spellings += [plain.translate(_TO_CYRILLIC), plain.translate(_TO_LATIN)]
    return next(filter(None, (find_unit(spelling, *dimensions) for spelling in spellings)), None)


def split_run(text: str) -> tuple[str, str]:
    """The length of pipe that a text names, if any, and the rest of the text.

    >>> split_run("PSI loss per 100 feet of pipe")
    ('100 feet', 'PSI loss')
    """
    run = _RUN.search(text)
    if run is None:
        return "", text
    rest = f"{text[: run.start()]} {text[run.end() :]}".strip()
    return f"{run['count'] or ''} {run['unit']}".strip(), rest


def split_pressure(text: str) -> tuple[str, str]:
    """The one unit of pressure or head among a text's words, if any, and the other words.

    >>> split_pressure("Friction loss in feet of head")
    ('feet of head', 'Friction loss in')
    """
    words = _WORD.findall(text)
    found, rest, start = [], [], 0
    while start < len(words):
        ends = range(min(start + _MOST_UNIT_WORDS, len(words)), start, -1)
        end = next((end for end in ends if _is_pressure(words, start, end)), start)
        if end > start:
            found.append(" ".join(words[start:end]))
        else:
            rest.append(words[start])
        start = max(end, start + 1)
    is_one = len({printed_unit(unit, "pressure") for unit in found}) == 1
    return (found[0], " ".join(rest)) if is_one else ("", text)


def loss_unit(pressure: str, run: str) -> Unit | None:
    top = printed_unit(pressure, "pressure")
    return find_unit(f"{top.symbol}/{run}", "loss") if top else None


def _is_pressure(words: list[str], start: int, end: int) -> bool:
    """Not the word `in`, nor the unit of a number, as in `15 mm`."""
    text = " ".join(words[start:end])
    follows_number = start > 0 and words[start - 1][-1].isdigit()
    is_word = text.lower() in ("in", '"') or words[start].lower() == "of"
    return not (follows_number or is_word) and printed_unit(text, "pressure") is not None
