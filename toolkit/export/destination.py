"""Puts an export where the user wants it: whole or not at all, and over nothing unless asked."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from refdata.errors import InputError
from toolkit.aside import move_into_place, scratch_folder
from toolkit.export.database import drop_log, write_database
from toolkit.export.dataset import Dataset
from toolkit.export.document import write_json
from toolkit.export.package import DESCRIPTOR, TABLE_WRITERS, packaged_files, write_package
from toolkit.export.workbook import write_workbook
from toolkit.out_file import blamed_on, check_free, new_file

_FILE_WRITERS: dict[str, Callable[[Dataset, Path], None]] = {
    "duckdb": write_database,
    "xlsx": write_workbook,
    "json": write_json,
}


def write_dataset(dataset: Dataset, file_format: str, out: Path, *, force: bool = False) -> None:
    """CSV and Parquet make a folder, unless there is one table and `out` is named as its file."""
    if file_format in _FILE_WRITERS:
        with new_file(out, force=force) as path:
            _FILE_WRITERS[file_format](dataset, path)
            if file_format == "duckdb":
                drop_log(out.resolve())
    elif len(dataset.data) == 1 and out.suffix.lower() == f".{file_format}" and not out.is_dir():
        with new_file(out, force=force) as path, path.open("wb") as stream:
            TABLE_WRITERS[file_format](dataset.standalone(), stream)
    else:
        with _new_files(out, force=force) as folder:
            write_package(dataset, folder, file_format)


@contextmanager
def _new_files(out: Path, *, force: bool) -> Iterator[Path]:
    """A folder to make, whose files go to `out`. Other people's files in `out` stay."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file, and this export is a folder. Choose another --out.")
    target = out.resolve()
    with blamed_on(out), scratch_folder(target if out.is_dir() else target.parent) as scratch:
        written = scratch / "refdata"
        yield written
        if not target.exists():
            move_into_place(written, target)
            return
        names = sorted((path.name for path in written.iterdir()), key=DESCRIPTOR.__eq__)
        for name in reversed(names):
            check_free(out / name, force=force)
        # A table of an earlier export must not pass for part of this one.
        for path in packaged_files(target):
            if path.name not in names:
                path.unlink()
        for name in names:
            move_into_place(written / name, target / name)
