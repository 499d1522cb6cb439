"""Whether a file is a bare list under one heading, so that its commas and spaces divide nothing."""

import re

from loaders.files.dialect import Dialect, first_lines
from loaders.files.header import find_header
from loaders.files.sheet import delimited_rows, read_sheet
from loaders.files.vocabulary import Vocabulary
from refdata.errors import InputError

_DIVIDING = re.compile(r'^,|,$|",|\t')


def is_one_column(head: bytes, dialect: Dialect, name: str, vocabulary: Vocabulary) -> bool:
    if dialect.form == "workbook" or dialect.delimiter not in ("", ","):
        return False
    lines = [line.strip(" ") for line in first_lines(head, dialect.encoding)]
    if any(map(_DIVIDING.search, lines[:-1])):  # the last may be cut short
        return False
    try:
        undivided = [row for row in delimited_rows(lines, "\t", name) if row.cells]
        whole = find_header(undivided, vocabulary)
        heading = whole.headings[0] if whole else None
        if heading is None or heading.unknown_unit:
            return False
        divided = find_header(read_sheet("\n".join(lines).encode(), name).rows, vocabulary)
    except InputError:
        return False
    if divided is None:
        return False
    # `Flow, l/s` is one heading. `pipe,flow` reads as one too, but over `1,5` it is two.
    first, *rest = divided.headings
    is_cut_at_unit = first and first.is_named and not first.unit and heading.unit
    return not rest or bool(is_cut_at_unit and not any(each and each.is_named for each in rest))
