"""The header of a file with a row for each item, under whatever titles it has."""

from collections.abc import Sequence
from typing import NamedTuple

from loaders.files.headings import Heading, read_heading
from loaders.files.numbers import looks_numeric
from loaders.files.rows import Row
from loaders.files.vocabulary import FRICTION_COLUMNS, Vocabulary

_MOST_TITLE_ROWS = 100
_MOST_COLUMNS = 500
_MOST_ROWS_BESIDE = 3  # of one header, above or below the row that names the most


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
    best = scores.index(max(scores))
    # A title may name as many columns as the header under it does.
    while best + 1 < len(scores) and scores[best + 1] == scores[best] and _is_words(rows[best + 1]):
        best += 1
    first, last = best, best + 1
    while last < min(len(rows), best + _MOST_ROWS_BESIDE + 1) and _is_words(rows[last]):
        last += 1
    while first > max(best - _MOST_ROWS_BESIDE, 0) and _is_over(rows[first - 1], rows[first]):
        first -= 1
    columns = [
        _column(rows, index, range(first, last), best, vocabulary)
        for index in range(max(len(row.cells) for row in rows[first:last]))
    ]
    while len(columns) > len(rows[best].cells) and columns[-1].headings == [None]:
        columns.pop()
    return Header(
        min(column.start for column in columns),
        max(column.end for column in columns),
        [column.texts[0] for column in columns],
        [column.headings[0] for column in columns],
    )


def _column(rows: Sequence[Row], index: int, near: range, best: int, known: Vocabulary) -> Header:
    """One column's header: the fewest rows around the best one that tell the most."""
    spans = [
        (a, b) for a in range(best, near.start - 1, -1) for b in range(best + 1, near.stop + 1)
    ]
    spans.sort(key=lambda span: span[1] - span[0])
    options = []
    for start, end in spans[: None if index < _MOST_COLUMNS else 1]:
        text = " ".join(filter(None, (row.at(index) for row in rows[start:end])))
        headings = _headings([text if index < _MOST_COLUMNS else ""], known)
        options.append(Header(start, end, [text], headings))
    return max(options, key=lambda option: _worth(option.headings[0]))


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


def _is_over(row: Row, below: Row) -> bool:
    """Whether a row may be the upper part of a header, rather than a title or a legend."""
    is_apart = below.line > row.line + 1 and len(row.cells) < len(below.cells)
    return len(row.cells) > 1 and _is_words(row) and not is_apart


def _worth(heading: Heading | None) -> int:
    return 0 if heading is None else 1 + heading.is_named + 2 * bool(heading.unit)
