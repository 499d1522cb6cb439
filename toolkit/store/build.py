"""Building the whole store again: our Parquet, each import's bundle, and the database."""

from pathlib import Path
from typing import NamedTuple

from loaders.build.ours import build_our_bundle
from refdata.bundle import Bundle
from refdata.errors import RefdataError, StoreError
from refdata.store import SOURCE, read_contents
from toolkit.aside import move_into_place, scratch_folder
from toolkit.store.database import DATABASE, write_store_database
from toolkit.store.folder import Tell, writing
from toolkit.store.imports import rebuild_import
from toolkit.store.our_bundle import foreign_entry

_PARQUET = "parquet"


class Built(NamedTuple):
    parquet: Path
    data_version: str  # of our tables alone
    database: Path
    imports: list[str]
    failures: list[str]  # of the imports that were left as they were


def build_store(tell: Tell) -> Built:
    with writing(tell, mend=True) as store:
        if entry := foreign_entry(store / _PARQUET):
            raise StoreError(f"{entry} is not ours, and a build would delete it. Move it away.")
        with scratch_folder(store) as scratch:
            build_our_bundle(scratch / _PARQUET)
            move_into_place(scratch / _PARQUET, store / _PARQUET)
        rebuilt, failures = [], []
        for name, folder in read_contents(store).items():
            try:
                rebuild_import(store, name, folder / SOURCE, tell)
                rebuilt.append(name)
            except RefdataError as error:
                failures.append(f"{name} could not be built again, and is left as it was: {error}")
        try:
            write_store_database(store)
        except StoreError as error:
            raise StoreError("\n".join(failures) or str(error)) from None
        version = Bundle(store / _PARQUET).data_version
    return Built(store / _PARQUET, version, store / DATABASE, rebuilt, failures)
