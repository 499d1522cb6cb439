"""Changing the store: one writer at a time, and each change by a single rename of store.json.

    store.json          the format version, and the folder of each import
    store.lock          held by the writer; the system frees it if the writer is killed
    imports/NAME-TOKEN  source/, which the user gave us, and bundle/, which we built from it
    parquet/            our tables, as `refdata build` last wrote them
    refdata.duckdb      our tables and the imports

A folder under imports/ counts only while store.json lists it. Whatever a kill leaves, the next
writer sweeps away.
"""

import json
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from refdata.bundle import FORMAT_VERSION
from refdata.errors import StoreError
from refdata.paths import store_folder
from refdata.store import (
    CONTENTS,
    HELD_FILE,
    IMPORT_FOLDER,
    IMPORTS,
    SOURCE,
    DamagedContentsError,
    read_contents,
)
from toolkit.aside import SCRATCH_PREFIX, move_into_place, scratch_folder, scratch_path

Tell = Callable[[str], None]


@contextmanager
def writing(tell: Tell | None = None, *, wait: bool = True, mend: bool = False) -> Iterator[Path]:
    """The store's folder, for this writer alone. With `mend`, a lost store.json is made anew."""
    store = store_folder()
    tell = tell or (lambda _: None)
    try:
        store.mkdir(parents=True, exist_ok=True)
        with _locked(store, tell, wait=wait):
            _open_contents(store, tell, mend=mend)
            _sweep(store)
            try:
                yield store
            finally:
                with suppress(OSError):
                    _sweep(store)
    except OSError as error:
        reason = "it is a file" if store.is_file() else error.strerror or error
        raise StoreError(
            f"The store {store} cannot be written: {reason}. Nothing in it was lost. "
            "REFDATA_STORE names another folder."
        ) from None


def new_import_folder(store: Path, name: str) -> Path:
    """A path never used before, so that what a reader has kept of a folder cannot go stale."""
    (store / IMPORTS).mkdir(exist_ok=True)
    return store / IMPORTS / f"{name}-{secrets.token_hex(6)}"


def write_contents(store: Path, imports: Mapping[str, Path]) -> None:
    contents = {
        "format_version": FORMAT_VERSION,
        "imports": {name: imports[name].name for name in sorted(imports)},
    }
    with scratch_folder(store) as scratch:
        (scratch / CONTENTS).write_text(json.dumps(contents, ensure_ascii=False, indent=2), "utf-8")
        move_into_place(scratch / CONTENTS, store / CONTENTS)


@contextmanager
def _locked(store: Path, tell: Tell, *, wait: bool) -> Iterator[None]:
    lock = FileLock(store / "store.lock")
    try:
        lock.acquire(timeout=1 if wait else 0)
    except Timeout:
        if not wait:
            raise StoreError(f"Another refdata is writing to {store}.") from None
        tell(f"Waiting for another refdata that is writing to {store}.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _open_contents(store: Path, tell: Tell, *, mend: bool) -> None:
    """See that store.json is there and sound: without it, a sweep would take every import."""
    try:
        read_contents(store)
        if (store / CONTENTS).exists():
            return
    except DamagedContentsError:
        if not mend:
            raise
    oldest_first = sorted(_import_folders(store), key=lambda folder: folder.stat().st_mtime_ns)
    found = {f.name.rpartition("-")[0]: f for f in oldest_first if (f / SOURCE).is_dir()}
    write_contents(store, found)
    if found:
        tell(f"{store / CONTENTS} was lost, and again lists {', '.join(sorted(found))}.")


def _import_folders(store: Path) -> list[Path]:
    return [path for path in store.glob(f"{IMPORTS}/*") if IMPORT_FOLDER.fullmatch(path.name)]


def _sweep(store: Path) -> None:
    # By token alone, as some disks hand a name back in other code points.
    listed = {folder.name.rpartition("-")[2] for folder in read_contents(store).values()}
    for folder in _import_folders(store):
        if folder.name.rpartition("-")[2] not in listed:
            _retire(folder, store)
    for scratch in store.glob(f"{SCRATCH_PREFIX}*"):
        shutil.rmtree(scratch, ignore_errors=True)


def _retire(folder: Path, store: Path) -> None:
    """The user's own file goes at once, and the bundle when no reader holds it."""
    with suppress(OSError):
        (folder / SOURCE).rename(scratch_path(store))
    with suppress(OSError), ExitStack() as held:
        if sys.platform != "win32" and (folder / HELD_FILE).exists():
            import fcntl

            file = held.enter_context((folder / HELD_FILE).open("r+b"))
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        folder.rename(scratch_path(store))
