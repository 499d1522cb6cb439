"""Files and folders written aside and renamed into place, so that no reader sees half of one."""

import ctypes
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

SCRATCH_PREFIX = ".refdata-partial-"

_AT_CURRENT_FOLDER = -100
_RENAME_EXCHANGE = 2


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A folder to write in, on the same disk as `parent`. What is left in it is deleted."""
    folder = scratch_path(parent)
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(parent)) from None
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def scratch_path(parent: Path) -> Path:
    return parent / f"{SCRATCH_PREFIX}{secrets.token_hex(6)}"


def move_into_place(written: Path, target: Path) -> None:
    """Put a file or a folder at `target` in one step, once its content is safely on disk.

    A folder that was at `target` ends up beside `written`.
    """
    for path in (*written.rglob("*"), written):
        _flush(path)
    if not (written.is_dir() and target.is_dir()):
        written.replace(target)
    elif not _exchanged(written, target):
        former = target.rename(scratch_path(written.parent))
        try:
            written.rename(target)
        except BaseException:
            former.rename(target)
            raise
    _flush(target.parent)


def _exchanged(one: Path, other: Path) -> bool:
    """Swap two folders in one step, where the system can."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    here = _AT_CURRENT_FOLDER
    return bool(rename and rename(here, bytes(one), here, bytes(other), _RENAME_EXCHANGE) == 0)


def _flush(path: Path) -> None:
    if not path.is_dir():
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        return
    # Windows and some network disks cannot flush a folder.
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
