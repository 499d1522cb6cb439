"""A line for each nominal size, with a number for each of `options.columns`; parted by spaces.

This is the layout of П1.1 and of the GOST 3262 dimensions. Words between the rows head a group of
them, and `options.groups` gives the series that each such heading stands for. For the header,
see `loaders.words`.
"""

from itertools import groupby

from loaders.cells import Record, Table
from loaders.manifest import Manifest, PipeSpec
from loaders.options import listed_option, option
from loaders.printed import caption, load_error, make_cell
from loaders.words import body_words
from refdata.errors import quoted


def load(manifest: Manifest, lines: list[str]) -> Table:
    columns = listed_option(manifest, "columns", str)
    groups = option(manifest, "groups", dict, {})
    captions = [caption(manifest, quantity) for quantity in columns]
    table = Table(manifest, [], [["series", "DN", *captions]], header_rows=1)
    series, heading = manifest.series, []
    tokens = [word.token for word in body_words(manifest, lines) if word.token.text]
    for line, on_line in groupby(tokens, lambda token: token.line):
        size, *values = on_line
        if not size.text.isdigit():
            heading += [size, *values]
            if (words := " ".join(token.text for token in heading)) in groups:
                series, heading = str(groups[words]), []
            continue
        if heading:
            break
        if len(values) != len(columns):
            raise load_error(manifest, line, f"expected a size and {len(columns)} values")
        pipe = PipeSpec(series, size.text)
        cells = [make_cell(manifest, *pair, pipe) for pair in zip(values, columns, strict=True)]
        labels = {"series": series, "size": size.text}
        table.records.append(Record(manifest.kind, labels, tuple(cells)))
        table.grid.append([series, size.text, *cells])
    if heading:
        problem = f"{quoted(heading[0].text)} begins neither a row nor one of options.groups"
        raise load_error(manifest, heading[0].line, problem)
    return table
