"""A worksheet and its plot as files: whole or not at all, and never over the ring's own file."""

import io
from collections.abc import Callable, Sequence
from pathlib import Path

from refdata.errors import InputError
from toolkit.out_file import new_file
from toolkit.serialise import json_text, write_csv
from toolkit.worksheet.pressure_plot import pressure_plot
from toolkit.worksheet.report import COLUMNS, Report
from toolkit.worksheet.workbook import workbook_bytes


def _csv_bytes(report: Report) -> bytes:
    stream = io.StringIO()
    write_csv(stream, COLUMNS, report.rows())
    return stream.getvalue().encode()


_WRITERS: dict[str, Callable[[Report], bytes]] = {
    ".xlsx": workbook_bytes,
    ".csv": _csv_bytes,
    ".json": lambda report: json_text(report.to_dict(), indent=2).encode(),
}
_IMAGES = (".svg", ".png")


def save(
    report: Report, out: Path | None, plot: Path | None, inputs: Sequence[Path], *, force: bool
) -> None:
    for option, path, endings in (("--out", out, tuple(_WRITERS)), ("--plot", plot, _IMAGES)):
        if path and path.suffix.lower() not in endings:
            raise InputError(f"{option}: {path} must end in {' or '.join(endings)}.")
        if path and path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(f"{option}: {path} holds the ring itself. Choose another name.")
    if out:
        with new_file(out, force=force) as written:
            written.write_bytes(_WRITERS[out.suffix.lower()](report))
    if plot:
        from toolkit.charts.figure import plot_bytes

        with new_file(plot, force=True) as written:
            written.write_bytes(plot_bytes(pressure_plot(report), plot.suffix.lower()[1:]))
