"""Adding an import to the store, building it again, and removing it."""

from pathlib import Path

from refdata import catalogue
from refdata.errors import InputError, RefdataError, UnknownNameError, quoted
from refdata.paths import store_folder
from refdata.store import BUNDLE, SOURCE, read_contents
from toolkit.aside import move_into_place, scratch_folder
from toolkit.store.database import refresh_database
from toolkit.store.folder import Tell, new_import_folder, write_contents, writing
from toolkit.store.names import check_names, find_import
from toolkit.store.preparation import Preparation
from toolkit.store.source import Source


def add_import(source: Source, preparation: Preparation, tell: Tell, *, force: bool) -> None:
    with writing(tell) as store:
        check_names(store, source.manifest.id, preparation.names(), force=force)
        put_import(store, source, preparation)
        refresh_database(store, tell)


def put_import(store: Path, source: Source, preparation: Preparation) -> None:
    """For whoever holds the store's lock. It takes the place of any import of the same name."""
    name = source.manifest.id
    with scratch_folder(store) as scratch:
        source.write(scratch / "import" / SOURCE)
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
