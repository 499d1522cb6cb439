"""The header of a file with a row for each item, under whatever titles it has."""

from collections.abc import Sequence
from typing import NamedTuple

from loaders.files.headings import Heading, read_heading
from loaders.files.numbers import looks_numeric
from loaders.files.rows import Row
from loaders.files.vocabulary import FRICTION_COLUMNS, Vocabulary

_MOST_TITLE_ROWS = 100
_MOST_COLUMNS = 500


class Header(NamedTuple):
    start: int  # rows[:start] are titles
    end: int  # rows[end:] are data
    texts: list[str]  # for each column, with the unit from a row of units
    headings: list[Heading | None]


def find_header(rows: Sequence[Row], vocabulary: Vocabulary = FRICTION_COLUMNS) -> Header | None:
    """The row that names the most known columns, with its row of units or of groups if any.

    >>> rows = [Row(1, ["Steel"]), Row(3, ["Q", "R"]), Row(4, ["l/s", "Pa/m"]), Row(5, ["1", "9"])]
    >>> find_header(rows)[:3]
    (1, 3, ['Q l/s', 'R Pa/m'])
    """
    scores = [_score(row, vocabulary) for row in rows[:_MOST_TITLE_ROWS]]
    if not any(scores):
        return None
    start = scores.index(max(scores))
    header = Header(start, start + 1, rows[start].cells, _headings(rows[start].cells, vocabulary))
    for _ in range(2):
        if header.end < len(rows) and _is_words(below := rows[header.end]):
            longer = _joined(header, [], below.cells, vocabulary)
            header = longer._replace(end=header.end + 1) if longer != header else header
    if start and len(rows[start - 1].cells) > 1 and _is_words(rows[start - 1]):
        longer = _joined(header, rows[start - 1].cells, [], vocabulary)
        header = longer._replace(start=start - 1) if longer != header else header
    return header


def _headings(texts: list[str], vocabulary: Vocabulary) -> list[Heading | None]:
    return [
        read_heading(text, vocabulary) if index < _MOST_COLUMNS and text[:1] not in "0-" else None
        for index, text in enumerate(texts)
    ]


def _score(row: Row, vocabulary: Vocabulary) -> int:
    """Cells such as `500 kg/h` are data, however well their units are known."""
    words = [text for text in row.cells if not looks_numeric(text.partition(" ")[0])]
    headings = [heading for heading in _headings(words, vocabulary) if heading]
    named = {heading.name for heading in headings if heading.is_named}
    return len(named) + len(
        {h.name for h in headings if h.is_named or len(words) == len(row.cells)}
    )


def _is_words(row: Row) -> bool:
    return not any(looks_numeric(text.partition(" ")[0]) for text in row.cells)


def _joined(header: Header, above: list[str], below: list[str], vocabulary: Vocabulary) -> Header:
    """The header with the other row's words, in each column where they tell more."""
    other = above or below
    extra = len(other) - len(header.texts)
    texts, headings = header.texts + [""] * extra, header.headings + [None] * extra
    for index, words in enumerate(other[:_MOST_COLUMNS]):
        parts = (words, texts[index]) if above else (texts[index], words)
        text = " ".join(parts).strip()
        heading = read_heading(text, vocabulary)
        if _worth(heading) > _worth(headings[index]):
            texts[index], headings[index] = text, heading
    if headings[: len(header.headings)] == header.headings and not any(
        headings[len(header.texts) :]
    ):
        return header
    return header._replace(texts=texts, headings=headings)


def _worth(heading: Heading | None) -> int:
    return 0 if heading is None else 1 + heading.is_named + 2 * bool(heading.unit)
