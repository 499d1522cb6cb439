"""Adding an import to the store, building it again, and removing it."""

import shutil
from collections.abc import Callable
from pathlib import Path

from refdata import catalogue
from refdata.errors import InputError, RefdataError, UnknownNameError, quoted
from refdata.paths import store_folder
from refdata.store import BUNDLE, SOURCE, read_contents
from toolkit.aside import move_into_place, scratch_folder
from toolkit.store.database import refresh_database
from toolkit.store.folder import Tell, new_import_folder, write_contents, writing
from toolkit.store.names import check_names, find_import
from toolkit.store.original import Original, is_untouched
from toolkit.store.preparation import Preparation, prepare
from toolkit.store.source import Source, read_source


def add_import(
    original: Original, source: Source, preparation: Preparation, tell: Tell, *, force: bool
) -> None:
    def write_source(folder: Path) -> None:
        folder.mkdir(parents=True)
        original.write(folder)
        source.write(folder)

    with writing(tell) as store:
        check_names(store, source.name, preparation.names(), force=force)
        _put(store, source.name, write_source, preparation)
        refresh_database(store, tell)


def rebuild_import(store: Path, name: str, kept: Path, tell: Tell) -> None:
    """For whoever holds the store's lock. The source folder is carried over as it is."""
    source = read_source(kept)
    if not is_untouched(kept, source.table.manifest):
        tell(
            f"The store's copy of {source.table.manifest.file} has changed since it was imported, "
            f"and {name} keeps the numbers that were read then. To change them, import the file "
            "again with --force."
        )
    _put(store, name, lambda folder: shutil.copytree(kept, folder), prepare(source))


def _put(
    store: Path, name: str, write_source: Callable[[Path], object], preparation: Preparation
) -> None:
    """It takes the place of any import of the same name."""
    with scratch_folder(store) as scratch:
        write_source(scratch / "import" / SOURCE)
        preparation.write(scratch / "import" / BUNDLE)
        folder = new_import_folder(store, name)
        move_into_place(scratch / "import", folder)
    imports = read_contents(store)
    imports.pop(find_import(name, imports) or name, None)
    write_contents(store, imports | {name: folder})


def remove_import(name: str, tell: Tell) -> str:
    """Gives the name as the store had it."""
    _stored_name(name, store_folder())  # so that a mistake makes no store
    with writing(tell) as store:
        found = _stored_name(name, store)
        imports = read_contents(store)
        del imports[found]
        write_contents(store, imports)
        refresh_database(store, tell)
    return found


def _stored_name(name: str, store: Path) -> str:
    imports = read_contents(store)
    if found := find_import(name, imports):
        return found
    yours = f"Yours: {', '.join(imports)}." if imports else "The store holds none."
    try:
        tables = catalogue.tables_named(name)
    except RefdataError:
        raise UnknownNameError(f"No import is named {quoted(name)}. {yours}") from None
    if tables[0].id in catalogue.packaged().tables:
        raise InputError(f"{quoted(name)} comes with refdata; only imports are removed. {yours}")
    raise InputError(f"{quoted(name)} is part of an import, which is removed whole. {yours}")
