"""Rows of space-separated text, as copied from a PDF."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from loaders.files.header import find_header
from loaders.files.headings import read_heading, split_headings
from loaders.files.limits import MAX_CELLS, check_cells
from loaders.files.numbers import looks_numeric
from loaders.files.printed_units import printed_unit
from loaders.files.rows import DASHES, Row, make_row
from refdata.sizes import parse_size

_WORD = re.compile(r"[^ \t\f\v]+")
_CONTINUES = re.compile(r"[(\[]|[xх×=]$|(?i:mm|мм|in|inch|\")$|\d/\d+[\"″”]?$|[¼½¾]")
_IS_OPEN = re.compile(r"(?:[(\[][^)\]]*|\D,|\d ?[xх×]|=)$", re.IGNORECASE)
_SIZE_PREFIX = r"(?i:DN|Ду|Dy|Ø|NPS)"
_IS_SIZE_START = re.compile(r"[\d.,xх× ]+")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")
_HEADING_DIMENSIONS = ("mass_flow", "volume_flow", "loss")
_MOST_HEADER_LINES = 200


class _Phrase(NamedTuple):
    text: str
    start: int
    end: int


def spaced_rows(lines: list[str], name: str) -> tuple[list[Row], bool]:
    """The rows, and whether the spacing shows which column each cell is in."""
    phrases: dict[int, list[_Phrase]] = {}
    if not any(" " in line.strip() for line in lines[:_MOST_HEADER_LINES]):
        lines = [line.replace("\u00a0", " ") for line in lines]
    count = 0
    for line in lines:
        count += len(line.split(maxsplit=MAX_CELLS))
        check_cells(count, name)
    # A lone `DN 20` may be a corner and the first of a row of numbers.
    sizes = set(re.findall(rf"{_SIZE_PREFIX} (\d+)", "\n".join(lines)))
    for number, line in enumerate(lines, 1):
        if line.strip():
            phrases[number] = _phrases(line.expandtabs(), has_prefixes=len(sizes) > 1)
    data = {number: found for number, found in phrases.items() if _is_data(found)}
    if columns := _columns(list(data.values())):
        check_cells(len(phrases) * len(columns), name)
        starts = [start for start, _ in columns]
        rows = [
            Row(number, _under_columns(found, columns, starts, is_data=number in data))
            for number, found in phrases.items()
        ]
        return rows, True
    return _in_order(phrases, data)


def _phrases(line: str, *, has_prefixes: bool) -> list[_Phrase]:
    """The words of a line, joined where they are one label: `R, Па/м`, `25 x 4,2`, `1 1/4"`."""
    if re.search(r"\S; \S", line):  # a title
        return [_Phrase(line.strip(), 0, 1)]
    phrases: list[_Phrase] = []
    end = len(line.rstrip())
    for word in _WORD.finditer(line):
        last = phrases[-1] if phrases else None
        may_be_size = word[0][0].isdigit() and (has_prefixes or word.end() == end)
        is_size = may_be_size and last and re.fullmatch(_SIZE_PREFIX, last.text)
        if (
            last
            and word.start() == last.end + 1
            and (is_size or _belong_together(last.text, word[0]))
        ):
            phrases[-1] = _Phrase(line[last.start : word.end()], last.start, word.end())
        else:
            phrases.append(_Phrase(word[0], *word.span()))
    return phrases


def _belong_together(before: str, word: str) -> bool:
    if len(before) > 60 or (before[-1].isdigit() and word.isdigit() and before[0].isdigit()):
        return False
    if _IS_OPEN.search(before):
        return True
    if not _CONTINUES.match(word):
        return False
    if word[0].isdigit() or word[0] in "¼½¾":
        return before in ("1", "2", "3", "4")
    return word[0] in "([=" or bool(_IS_SIZE_START.fullmatch(before))


def _is_data(phrases: list[_Phrase]) -> bool:
    numbers = sum(looks_numeric(phrase.text) for phrase in phrases)
    dashes = sum(phrase.text in DASHES for phrase in phrases)
    return numbers > 1 and numbers >= (len(phrases) - dashes) / 2


def _columns(data: list[list[_Phrase]]) -> list[tuple[int, int]]:
    """The spans of the columns, where the lines keep to them; otherwise none."""
    body = [line for line in data if looks_numeric(line[0].text)]
    body = body if len(body) > len(data) / 2 else data
    if sum(any(b.start - a.end > 1 for a, b in pairwise(line)) for line in body) <= len(body) / 2:
        return []
    # The first line may be a header, whose labels stand between the columns that they span.
    spans = {(phrase.start, phrase.end) for line in body[1:] for phrase in _grouped(line)}
    columns = _merged(spans | _corner(body[0], spans))
    starts = [start for start, _ in columns]
    crowded = 0
    for line in body[1:]:
        cells = _grouped(line)
        crowded += len({bisect_right(starts, cell.start) for cell in cells}) < len(cells)
    fullest = max(len(_grouped(line)) for line in body)
    # Where each size covers a short range, no line has even half of the columns.
    ends = {end for _, end in columns}
    is_flush = {start for start, _ in spans} <= {*starts} or {end for _, end in spans} <= ends
    is_dense = len(columns) <= 2 * fullest or (is_flush and len(spans) < sum(map(len, body)) / 1.2)
    return columns if crowded <= len(body) / 20 and is_dense else []


def _merged(spans: set[tuple[int, int]]) -> list[tuple[int, int]]:
    columns: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if columns and start < columns[-1][1]:
            columns[-1] = (columns[-1][0], max(end, columns[-1][1]))
        else:
            columns.append((start, end))
    return columns


def _corner(first: list[_Phrase], spans: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The columns in which only the first line has values, if it keeps to the other columns."""
    columns = _merged(spans)
    starts, ends = [start for start, _ in columns], [end for _, end in columns]
    apart, in_line = set(), 0
    for _, start, end in _grouped(first)[1:]:
        touched = columns[bisect_right(ends, start) : bisect_left(starts, end)]
        if len(touched) > 1:
            return set()
        in_line += len(touched)
        apart |= set() if touched else {(start, end)}
    # A header's labels fall singly between columns; a corner's values come before or after all.
    inner = [span for span in apart if len(columns) > 1 and starts[1] < span[0] < ends[-1]]
    is_outer = len(columns) > 2 and not inner and in_line > 0
    return apart if is_outer else set()


def _grouped(line: list[_Phrase]) -> list[_Phrase]:
    """With `1 234` or `2 l/s` as one cell, in a line whose columns are further apart than that."""
    joined = line[:1]
    for before, phrase in pairwise(line):
        if phrase.start - before.end > 1:
            joined.append(phrase)
        elif _GROUPED.fullmatch(text := f"{joined[-1].text} {phrase.text}") or (
            looks_numeric(before.text) and printed_unit(phrase.text, *_HEADING_DIMENSIONS)
        ):
            joined[-1] = _Phrase(text, joined[-1].start, phrase.end)
        elif looks_numeric(before.text) and looks_numeric(phrase.text):
            return line
        else:
            joined.append(phrase)
    return joined if len(joined) > 1 else line


def _under_columns(
    line: list[_Phrase], columns: list[tuple[int, int]], starts: list[int], *, is_data: bool
) -> list[str]:
    cells: list[str] = []
    labels = _grouped(line) if is_data else _labels(line)
    if len(labels) == 1 < len(line):
        words = [phrase.text for phrase in line]
        if len(line) != len(columns) and labels[0].start <= columns[0][1]:
            return split_headings(words, len(columns)) or [" ".join(words)]
        labels = line if len(line) == len(columns) else labels
    for phrase in labels:
        middle = (phrase.start + phrase.end) / 2
        after = bisect_right(starts, middle)
        near = range(max(after - 1, 0), min(after + 1, len(columns)))
        index = min(near, key=lambda n: max(columns[n][0] - middle, middle - columns[n][1]))
        cells += [""] * (index - len(cells))
        cells.append(phrase.text)
    return cells


def _labels(line: list[_Phrase]) -> list[_Phrase]:
    """In aligned text, words with one space between them are one heading."""
    joined = line[:1]
    for before, phrase in pairwise(line):
        if phrase.start - before.end > 1 or (before.text[0].isdigit() and phrase.text[0].isdigit()):
            joined.append(phrase)
        elif len(joined[-1].text) < 200:
            joined[-1] = _Phrase(f"{joined[-1].text} {phrase.text}", joined[-1].start, phrase.end)
    return joined


def _in_order(
    phrases: dict[int, list[_Phrase]], data: dict[int, list[_Phrase]]
) -> tuple[list[Row], bool]:
    gaps = Counter(b.start - a.end for line in data.values() for a, b in pairwise(line))
    width = max(Counter(map(len, data.values())).most_common(1), default=(0, 0))[0]
    wide = [line for line in data.values() if any(b.start - a.end > 1 for a, b in pairwise(line))]
    # Some PDF readers write one more space for each empty cell; full lines then have none.
    fullest = max(map(len, data.values()), default=0)
    counts_spaces = (
        bool(wide) and gaps[1] > 0.7 * gaps.total() and all(len(line) < fullest for line in wide)
    )
    rows = []
    for index, (number, line) in enumerate(phrases.items()):
        cells = [phrase.text for phrase in line]
        if number in data and counts_spaces:
            cells = cells[:1]
            for before, phrase in pairwise(line):
                cells += [""] * min(phrase.start - before.end - 1, fullest) + [phrase.text]
        elif number not in data and width < len(cells) and index < _MOST_HEADER_LINES:
            cells = _as_headings(cells, sorted({width, fullest}))
        rows.append(make_row(number, cells))
    first = next((index for index, row in enumerate(rows) if row.line in data), 0)
    return [*_with_header_unwrapped(rows[:first], width), *rows[first:]], False


def _as_headings(words: list[str], counts: list[int]) -> list[str]:
    """The header may be of the usual lines, or of the few fullest that name their pipe."""
    headings = [read_heading(word) for word in words[:100]]
    # `Friction` and `loss (Pa/m)` each name a column, and so do the two together.
    is_cut = any(
        first and not first.unit and (whole := read_heading(" ".join(pair))) and whole.is_named
        for first, pair in zip(headings, pairwise(words), strict=False)
    )
    if not is_cut and all(heading and heading.is_named for heading in headings):
        return words
    splits = (split_headings(words, count) for count in counts if count != len(words))
    # A single damaged line may happen to have as many cells as the header has words.
    as_they_are = [words] if len(words) in counts else []
    return max([*as_they_are, *filter(None, splits)], key=_known, default=words)


def _with_header_unwrapped(rows: list[Row], width: int) -> list[Row]:
    """Copying from a PDF breaks the line wherever a heading was wrapped."""
    header = find_header(rows[-3:])
    options = [(_known(header.texts) if header else 0, rows)]
    for start in reversed(range(max(len(rows) - 3 * width, 0), len(rows) - 1)):
        words = [word for row in rows[start:] for word in " ".join(row.cells).split()]
        if len(words) > 60 or any(map(parse_size, rows[start + 1].cells + rows[start].cells)):
            break
        texts = split_headings(words, width) or []
        if sum(bool(h and not h.unknown_unit) for h in map(read_heading, texts)) >= width - 1:
            options.append((_known(texts), [*rows[:start], Row(rows[start].line, texts)]))
    return max(options, key=lambda option: option[0])[1]


def _known(texts: list[str]) -> float:
    """How many different columns the texts name; one without its name or unit counts half."""
    headings = set(filter(None, map(read_heading, texts[:100])))
    return sum(1 if heading.is_named and heading.unit else 0.5 for heading in headings)
