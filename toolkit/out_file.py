"""A file that the user names with --out: whole or not at all, and over nothing unless asked."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from refdata.errors import InputError
from toolkit.aside import move_into_place, scratch_folder


@contextmanager
def new_file(out: Path, *, force: bool) -> Iterator[Path]:
    """A path to write to, which becomes `out` if all goes well."""
    check_free(out, force=force)
    target = out.resolve()
    with blamed_on(out), scratch_folder(target.parent) as scratch:
        yield scratch / "refdata"
        check_free(out, force=force)
        move_into_place(scratch / "refdata", target)


def check_free(path: Path, *, force: bool) -> None:
    if path.exists() and not path.is_file():
        what = "a folder" if path.is_dir() else "not an ordinary file"
        raise InputError(f"{path} is {what}, and this needs a file. Choose another --out.")
    if path.exists() and not force:
        raise InputError(f"{path} exists. Add --force to replace it, or choose another --out.")


@contextmanager
def blamed_on(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{out} cannot be written: {error.strerror or error}.") from None
