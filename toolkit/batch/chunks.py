"""A file of any length as chunks of text columns. Delimited text streams; others load whole."""

import codecs
import io
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from loaders.files.dialect import HEAD_BYTES, is_directive, sniff, split_lines
from loaders.files.encoding import detect_encoding
from loaders.files.header import Header, find_header
from loaders.files.limits import MAX_BYTES, MIB
from loaders.files.rows import Row
from loaders.files.sheet import PADDING, delimited_rows, read_sheet
from loaders.files.vocabulary import Vocabulary
from refdata.errors import InputError, quoted
from toolkit.batch.one_column import is_one_column

_BLOCK_BYTES = 2 * MIB
_LONGEST_ROW = 4 * MIB
_ROWS_AT_ONCE = 50_000


class Chunk(NamedTuple):
    columns: list[Any]  # an Arrow array of trimmed text for each column of the header
    lines: Any  # a numpy array: where each row begins
    overlong: dict[int, list[str]]  # by row: the cells that reach past the header


class Opened(NamedTuple):
    header: Header
    sample: list[Row]  # the first rows, for judging decimal marks
    chunks: Iterator[Chunk]


def open_chunks(
    stream: BinaryIO,
    name: str,
    vocabulary: Vocabulary,
    tell: Callable[[str], None] | None = None,
    *,
    encoding: str = "",
    worksheet: str = "",
) -> Opened:
    head = stream.read(HEAD_BYTES)
    dialect = sniff(head, name, encoding)
    if is_one_column(head, dialect, name, vocabulary):
        dialect = dialect._replace(form="delimited", delimiter="\t")
    later: Iterator[tuple[int, str]] = iter(())
    if dialect.form == "delimited":
        later = _blocks(_decoded(head, stream, dialect.encoding, name, bool(encoding)), name)
        rows = _rows(*next(later, (1, "")), dialect.delimiter, name)
    else:
        sheet = read_sheet(
            head + stream.read(MAX_BYTES), name, encoding=encoding, worksheet=worksheet
        )
        rows = sheet.rows
        if sheet.other_worksheets and tell and not worksheet:
            tell(f"Only the worksheet {quoted(sheet.worksheet)} of {name} was read; see --sheet.")
    header = find_header(rows, vocabulary)
    if header is None:
        raise InputError(f"{name} has no header. Expected one such as: series,size,flow [kg/h]")
    rows, width = rows[header.end :], len(header.texts)
    first = (
        _chunk(rows[at : at + _ROWS_AT_ONCE], width) for at in range(0, len(rows), _ROWS_AT_ONCE)
    )
    rest = (_parsed(line, text, dialect.delimiter, width, name) for line, text in later)
    return Opened(header, rows, (chunk for chunk in chain(first, rest) if len(chunk.lines)))


def _decoded(
    head: bytes, stream: BinaryIO, encoding: str, name: str, is_stated: bool
) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    is_undecided = encoding == "utf-8" and not is_stated
    lines, block = 0, head
    while block:
        # A head of plain ASCII says nothing of the code page that may follow.
        if is_undecided and not block.isascii():
            block += stream.read(HEAD_BYTES)
            encoding, is_undecided = detect_encoding(block, name), False
            decoder = codecs.getincrementaldecoder(encoding)()
        following = stream.read(_BLOCK_BYTES)
        try:
            yield decoder.decode(block, final=not following)
        except UnicodeDecodeError as error:
            line = lines + block.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{name}, line {line}: this is not {encoding} text. Save the file as UTF-8."
            ) from None
        lines, block = lines + block.count(b"\n"), following


def _blocks(texts: Iterator[str], name: str) -> Iterator[tuple[int, str]]:
    """Whole rows of text, with the number of their first line."""
    line, pending = 1, ""
    for text, following in _with_next(texts):
        pending += text
        # The last character may be the first half of CR LF.
        end = (
            max(pending.rfind("\n"), pending.rfind("\r", 0, -1)) + 1 if following else len(pending)
        )
        end = _before_open_quote(pending, end) if following else end
        if len(pending) - end > _LONGEST_ROW:
            raise InputError(
                f"{name}, line {line}: a row is far too long, or a quote never closes."
            )
        block, pending = pending[:end].replace("\r\n", "\n").replace("\r", "\n"), pending[end:]
        if block:
            yield line, block
        line += block.count("\n")


def _with_next(texts: Iterator[str]) -> Iterator[tuple[str, bool]]:
    held = next(texts, "")
    for text in texts:
        yield held, True
        held = text
    yield held, False


def _before_open_quote(text: str, end: int) -> int:
    """Moves a cut out of a quoted cell that spans lines. An inch mark opens no quote."""
    last = text.rfind('"', max(end - HEAD_BYTES, 0), end)
    while last > 0 and text[last - 1] == '"':
        last = text.rfind('"', max(end - HEAD_BYTES, 0), last - 1)
    is_open = (
        last >= 0 and text[max(last - 1, 0) : last] in ",;\t\n" and text[last + 1] not in ",;\t\r\n"
    )
    return text.rfind("\n", 0, last) + 1 if is_open else end


def _rows(line: int, text: str, delimiter: str, name: str) -> list[Row]:
    lines = ["" if is_directive(each) else each for each in split_lines(text)]
    return [row for row in delimited_rows(lines, delimiter, name, line) if row.cells]


def _parsed(line: int, text: str, delimiter: str, width: int, name: str) -> Chunk:
    """By Arrow where every line is one full row, and otherwise as the audit would read it."""
    names = [str(column) for column in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            io.BytesIO(text.encode()),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=8 * len(text)
            ),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        table = None
    line_count = text.count("\n") + (not text.endswith("\n"))
    if table is None or len(table) != line_count or f'{delimiter} "' in text:
        return _chunk(_rows(line, text, delimiter, name), width)
    columns = [pc.utf8_trim(column.combine_chunks(), PADDING) for column in table.columns]
    is_filled = sum(pc.binary_length(column).to_numpy() for column in columns) > 0
    lines = np.arange(line, line + len(table))[is_filled]
    return Chunk([column.filter(is_filled) for column in columns], lines, {})


def _chunk(rows: Sequence[Row], width: int) -> Chunk:
    columns = [pa.array([row.at(index) for row in rows], pa.string()) for index in range(width)]
    overlong = {
        place: row.cells[width:] for place, row in enumerate(rows) if len(row.cells) > width
    }
    return Chunk(columns, np.array([row.line for row in rows], dtype=np.int64), overlong)
