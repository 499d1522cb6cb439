"""What kind of file this is, from its head alone."""

import csv
import re
from typing import NamedTuple

from loaders.files.encoding import detect_encoding
from loaders.files.rows import Form
from refdata.errors import InputError

HEAD_BYTES = 2**16

_SAMPLE_LINES = 200
_BARS = ("|", "│", "¦")
_OLD_FORMATS = {
    b"\xd0\xcf\x11\xe0": "is an old or password-protected workbook. Save it as plain XLSX or CSV",
    b"%PDF": "is a PDF. Copy its table into a text file, or run pdftotext -layout",
}
_LINE_END = re.compile(r"\r\n|\r|\n")
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t ]*', re.IGNORECASE)
_QUOTED = re.compile(r'(?:^|(?<=[,;\t|])) ?"[^"]*"')
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)*")
_LONE_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")


class Dialect(NamedTuple):
    form: Form
    encoding: str = ""  # a Python codec, which also takes off any byte-order mark
    delimiter: str = ""


def sniff(head: bytes, name: str, encoding: str = "") -> Dialect:
    """The dialect of a file that begins so. `HEAD_BYTES` are enough, and may end anywhere.

    >>> sniff("Расход;Потери\\n0,5;12\\n".encode("cp1251"), "a.csv")
    Dialect(form='delimited', encoding='cp1251', delimiter=';')
    """
    if head.startswith(b"PK\x03\x04"):
        return Dialect("workbook")
    for start, advice in _OLD_FORMATS.items():
        if head.startswith(start):
            raise InputError(f"{name} {advice}.")
    encoding = detect_encoding(head, name, encoding)
    lines = first_lines(head, encoding)
    if lines and (declared := _DECLARED.fullmatch(lines[0])):
        return Dialect("delimited", encoding, declared[1])
    delimiter = _delimiter(lines)
    if delimiter in _BARS:
        return Dialect("markdown", encoding, delimiter)
    return Dialect("delimited" if delimiter else "spaced", encoding, delimiter)


def first_lines(head: bytes, encoding: str) -> list[str]:
    """Enough of the lines that hold anything to judge a file by."""
    text = head[:HEAD_BYTES].decode(encoding, "replace").removeprefix("\ufeff")
    return [line for line in split_lines(text) if line.strip()][:_SAMPLE_LINES]


def split_lines(text: str) -> list[str]:
    """Not splitlines(): it also breaks at form feeds, and line numbers must match an editor's."""
    return _LINE_END.split(text)


def is_directive(line: str) -> bool:
    """Whether a line is about the table's text rather than part of it: `sep=;` or a code fence."""
    return line.startswith(("```", "~~~")) or bool(_DECLARED.fullmatch(line))


def _delimiter(lines: list[str]) -> str:
    """Judged on the lines that hold numbers, since titles and notes hold any sign."""
    sample = [line for line in lines if len(re.findall(r"\d+", line)) > 1] or lines
    bare = [_QUOTED.sub("", line) for line in sample]
    counts = {sign: sum(sign in line.strip(" ") for line in bare) for sign in "\t;|│¦,"}
    if counts[";"] and _has_comma_header(lines, bare):
        return ","
    for sign in ("\t", ";", *_BARS):
        if counts[sign] and counts[sign] >= counts[","] / 2 and counts[sign] >= len(sample) / 4:
            return sign
    words = [word for line in sample for word in line.split()]
    spaced = _share(words, _LONE_NUMBER if len(words) < 2 * len(sample) else _NUMBER)
    try:
        fields = [field.strip() for row in csv.reader(sample) for field in row if field.strip()]
    except csv.Error:
        fields = []
    if len(words) >= 1.5 * len(sample) and spaced > max(_share(fields, _NUMBER), 0.3):
        return ""
    return "," if counts[","] or len(words) == len(sample) else ""


def _has_comma_header(lines: list[str], bare: list[str]) -> bool:
    """Whether a line of words has every row's commas and no semicolon: then those are in cells."""
    commas = {line.count(",") for line in bare}
    headers = (_QUOTED.sub("", line) for line in lines if re.search(r"[^\d\s],[^\d\s]", line))
    return any(
        commas == {line.count(",")} != {1} and not re.search(r"[;\t|]", line) for line in headers
    )


def _share(texts: list[str], pattern: re.Pattern[str]) -> float:
    return sum(bool(pattern.fullmatch(text)) for text in texts) / max(len(texts), 1)
