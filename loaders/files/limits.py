"""How large a user's file may be, and reading one within that."""

import sys
from pathlib import Path
from typing import BinaryIO

from refdata.errors import InputError

MIB = 2**20
MAX_BYTES = 64 * MIB
MAX_UNPACKED_BYTES = 256 * MIB
MAX_CELLS = 2_000_000  # of the rectangle that the table fills, empty ones too
MAX_LABELS = 5_000  # different texts, other than numbers, that head rows or columns

STANDARD_INPUT = "standard input"


class TooLargeError(InputError):
    """A file past one of the limits."""


def read_source(source: str | Path) -> tuple[bytes, str]:
    """The bytes of a file, or of standard input for `-`, and its name for messages."""
    if str(source) == "-":
        return _read(sys.stdin.buffer, STANDARD_INPUT), STANDARD_INPUT
    try:
        with Path(source).open("rb") as stream:
            return _read(stream, str(source)), str(source)
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}.") from None


def check_bytes(count: int, name: str) -> None:
    if count > MAX_BYTES:
        raise TooLargeError(f"{name} is over the limit of {MAX_BYTES // MIB} MiB. Split it.")


def check_cells(count: int, name: str) -> None:
    if count > MAX_CELLS:
        raise TooLargeError(f"{name} is over the limit of {MAX_CELLS:,} cells. Split it.")


def check_labels(count: int, name: str) -> None:
    if count > MAX_LABELS:
        raise TooLargeError(f"{name} is over the limit of {MAX_LABELS:,} labels. Split it.")


def _read(stream: BinaryIO, name: str) -> bytes:
    content = stream.read(MAX_BYTES + 1)
    check_bytes(len(content), name)
    return content
