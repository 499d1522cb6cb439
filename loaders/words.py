"""The words of a table that was copied from a PDF, without its title and its pages' headers.

`options.header_ends` gives the last words of the header. Where later pages repeat the header,
`options.header_starts` is the line that begins it there.
"""

from typing import NamedTuple

from loaders.manifest import Manifest
from loaders.options import option
from loaders.printed import Token, load_error, read_printed
from refdata.errors import quoted


class Word(NamedTuple):
    token: Token  # a line of spaces is one word with no text
    ends_line: bool  # no space follows it, which is how a part of a stacked fraction ends


def body_words(manifest: Manifest, lines: list[str]) -> list[Word]:
    header_ends = " ".join(option(manifest, "header_ends", str).split())
    header_starts = option(manifest, "header_starts", str, "")
    words: list[Word] = []
    header: list[str] = []
    in_header = True
    for number, line in enumerate(lines, 1):
        texts = line.split()
        if in_header or (texts and line.strip() == header_starts):
            header += texts
            in_header = not " ".join(header).endswith(f" {header_ends}")
            numbers = [text for text in texts if read_printed(text)]
            if len(numbers) > 2 and " ".join(texts) not in header_ends:
                raise load_error(manifest, number, "these numbers stand outside every row")
        elif line.isspace():
            words.append(Word(Token("", number, 1), False))
        else:
            words += [
                Word(Token(text, number, place), place == len(texts) and line.endswith(text))
                for place, text in enumerate(texts, 1)
            ]
    if in_header or not words:
        raise load_error(manifest, len(lines), f"no rows follow {quoted(header_ends)}")
    return words


def unswapped(text: str) -> str:
    """A number that was set as a formula came out with the parts around its comma swapped.

    >>> unswapped("35,1"), unswapped("46")
    ('1,35', '46')
    """
    return ",".join(reversed(text.split(",")))
