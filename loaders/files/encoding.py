"""Which encoding a file's text is in."""

import codecs
import re

from refdata.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1251", "cp866")
# Python's codecs for host names and escapes, which fail in ways of their own.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_SAMPLE_BYTES = 2**16
_HIGH_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_COMMON_SIGNS = "°²³×½¼¾Øøµ·–—’”“№\u00a0"
_COMMON_RUSSIAN = "оеаинтсрвлкмдпучгх"
_ACCENTED = "àáâäçèéêëìíîïñòóôöùúûüßåæ"


def detect_encoding(content: bytes, name: str, stated: str = "") -> str:
    """The encoding of a file, from the whole of it or from its head, unless the user states it."""
    if stated:
        return _as_stated(content[:_SAMPLE_BYTES], stated)
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:_SAMPLE_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if sum(head.count(byte) for byte in range(9)) > max(len(head) / 50, 2):
        raise InputError(f"{name} is not a table: expected CSV, TSV, Markdown, text or XLSX.")
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeDecodeError as error:
        start = max(error.start - _SAMPLE_BYTES // 2, 0)
        return _code_page(content[start : start + _SAMPLE_BYTES])
    return "utf-8"


def _as_stated(head: bytes, encoding: str) -> str:
    """The encoding that the user names, with the byte order that the file leaves unmarked."""
    try:
        "".encode(encoding)
        codec = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        codec = ""
    if not codec or codec in _NOT_FOR_FILES:
        raise InputError(
            f"Unknown encoding {quoted(encoding)}. Use one such as utf-8, utf-16 or cp1251."
        )
    is_marked = any(head.startswith(mark) for mark, marked in _MARKS if marked == codec)
    if codec in ("utf-16", "utf-32") and not is_marked:
        return f"{codec}-be" if head[::2].count(0) > head[1::2].count(0) else f"{codec}-le"
    return encoding


def decode(content: bytes, encoding: str, name: str) -> str:
    try:
        return content.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: this is not {encoding} text. "
            "Save the file as UTF-8, or name its encoding with --encoding."
        ) from None


def _code_page(sample: bytes) -> str:
    """A table has too few words for general detectors, so the usual pages are tried first."""
    as_utf8 = sample.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if sum(not letter.isascii() for letter in as_utf8) > 3 * broken:
        return "utf-8"  # with a stray byte, whose line `decode` names
    words = set(_HIGH_WORD.findall(sample))
    scores = {
        page: sum(_likeness(word.decode(page, "replace")) for word in words) for page in _CODE_PAGES
    }
    best = max(scores, key=lambda page: scores[page])
    if scores[best] > 0:
        return best
    from charset_normalizer import from_bytes

    guess = from_bytes(sample).best()
    return guess.encoding if guess else best


def _likeness(word: str) -> float:
    """How much a word looks like one that a table in Russian or a western language holds."""
    letters = [letter for letter in word if letter not in _COMMON_SIGNS]
    score = 1.5 * (len(word) - len(letters))
    is_latin = any(letter.isascii() for letter in letters)
    for letter in "".join(letters).lower():
        if "а" <= letter <= "я" and not is_latin:
            score += 1 if letter in _COMMON_RUSSIAN else 0.3
        elif letter in _ACCENTED:
            score += 1 if is_latin else 0
        elif not letter.isascii():
            score -= 100 if letter == "\ufffd" else 2
    return score
