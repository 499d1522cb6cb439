"""Standard streams that never cut a command short, whoever reads them and in what code page."""

import io
import os
import stat
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_abandoned: set[int] = set()


class _Pipe(io.FileIO):
    """Drops what nobody reads: after `| head`, the work, warnings and exit status still count."""

    def write(self, content: "ReadableBuffer", /) -> int:
        with suppress(BrokenPipeError):
            return super().write(content)
        _abandoned.add(self.fileno())
        return memoryview(content).nbytes


def prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed from the start
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))
    sys.stdout, sys.stderr = _forgiving(sys.stdout), _forgiving(sys.stderr)


def reader_has_left() -> bool:
    return bool(_abandoned) and sys.stdout.fileno() in _abandoned


def _forgiving(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if _is_pipe(stream):
        stream = io.TextIOWrapper(
            io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False)),
            stream.encoding,
            line_buffering=stream.line_buffering or stream.write_through,
        )
    # Under a legacy code page, a sign that it lacks must not stop the output.
    stream.reconfigure(errors="backslashreplace")
    return stream


def _is_pipe(stream: TextIO) -> bool:
    try:
        mode = os.fstat(stream.fileno()).st_mode
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)
