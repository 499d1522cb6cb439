"""Reading the user's store: which bundles it holds now. `toolkit.store` writes it.

    store.json                 the format version, and the folder of each import
    imports/NAME-TOKEN/bundle  an import's built data, never changed once it is listed

Readers take no turn with writers. They only hold each bundle that they have opened, and a writer
leaves a held bundle on disk after it has struck it from the list.
"""

import json
import os
import re
import sys
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import TypeVar

from refdata.bundle import Bundle, check_format_version
from refdata.errors import StoreError
from refdata.paths import store_folder

CONTENTS = "store.json"
IMPORTS = "imports"
SOURCE = "source"
BUNDLE = "bundle"
HELD_FILE = f"{BUNDLE}/index/catalogue.json"
IMPORT_FOLDER = re.compile(r"([^/\\]+)-[0-9a-f]{12}")

_Read = TypeVar("_Read")

# Empty until the store is first read within `snapshot`; None outside of it.
_pinned: ContextVar[list[list[Bundle]] | None] = ContextVar("pinned", default=None)


def read_contents(store: Path) -> dict[str, Path]:
    """The folder of each import, by its name."""
    try:
        # The service comes here for every request, and pathlib would take longer than the reading.
        with FileIO(f"{store}{os.sep}{CONTENTS}") as file:
            listing = file.readall()
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise StoreError(f"{store / CONTENTS} cannot be read: {error.strerror}.") from None
    return dict(_parsed_contents(store, listing))


@lru_cache(maxsize=1)
def _parsed_contents(store: Path, listing: bytes) -> dict[str, Path]:
    try:
        contents = json.loads(listing)
        check_format_version(contents["format_version"], store)
        if not all(map(IMPORT_FOLDER.fullmatch, contents["imports"].values())):
            raise ValueError("it names a folder that is no import")
        return {name: store / IMPORTS / folder for name, folder in contents["imports"].items()}
    except (ValueError, LookupError, TypeError, AttributeError):
        raise DamagedContentsError(
            f"{store / CONTENTS} is damaged. Run `refdata build` to mend it."
        ) from None


class DamagedContentsError(StoreError):
    """The list of imports cannot be understood, though the imports may all be there."""


def imported_bundles() -> list[Bundle]:
    """The user's tables. Read afresh each time, so that a long-running program sees an import."""
    pinned = _pinned.get()
    if pinned is None:
        return read_imports(_held_bundle)
    if not pinned:
        pinned.append(read_imports(_held_bundle))
    return pinned[0]


def import_of(bundle: Bundle) -> str:
    """The name of the import that a bundle of the store belongs to."""
    return bundle.folder.parent.name.rpartition("-")[0]


@contextmanager
def snapshot() -> Iterator[None]:
    """Within this, the store stays as it was when first read. It also serves as a decorator."""
    outer = _pinned.get()
    token = _pinned.set([] if outer is None else outer)
    try:
        yield
    finally:
        _pinned.reset(token)


def read_imports(read: Callable[[Path], _Read]) -> list[_Read]:
    """What `read` makes of each import's folder, all from one state of the store."""
    store = store_folder()
    contents = read_contents(store)
    while True:
        try:
            return [read(folder) for folder in contents.values()]
        except StoreError:
            # A writer may have removed an import since the list was read.
            tried, contents = contents, read_contents(store)
            if contents == tried:
                raise


@lru_cache(maxsize=256)
def _held_bundle(folder: Path) -> Bundle:
    try:
        descriptor = os.open(folder / HELD_FILE, os.O_RDONLY)
    except OSError as error:
        raise StoreError(
            f"{folder / HELD_FILE} cannot be read ({error.strerror}). "
            "Run `refdata build` to mend it."
        ) from None
    try:
        # On Windows, an open file is enough to keep its folder from being moved.
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # a disk without locks can still be read
                fcntl.flock(descriptor, fcntl.LOCK_SH)
        bundle = Bundle(folder / BUNDLE)
    except BaseException:
        os.close(descriptor)
        raise
    weakref.finalize(bundle, os.close, descriptor)
    return bundle
