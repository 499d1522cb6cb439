"""What the store keeps of an import, and from which all else can be built again.

raw.EXT        the user's file, byte for byte
manifest.toml  how to read it, and what the file or the user stated
inferred.toml  the conditions and bores that the audit supplied
errata.toml    the corrections that the user accepted
"""

import hashlib
import re
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from loaders.cells import Table
from loaders.errata import Erratum, errata_text, read_errata
from loaders.manifest import Manifest, read_manifest
from loaders.user_tables import read_user_table
from loaders.user_tables.manifest_text import manifest_text
from refdata.errors import InputError, StoreError
from toolkit.store.labels import relabelled
from toolkit.store.names import series_names

_MANIFEST, _INFERRED, _ERRATA = "manifest.toml", "inferred.toml", "errata.toml"


@dataclass(frozen=True)
class Source:
    content: bytes
    manifest: Manifest  # its id is the import's name
    inferred: Manifest = field(default_factory=Manifest)
    errata: tuple[Erratum, ...] = ()

    def table(self) -> Table:
        """The table as the file and the manifest state it, under the import's name."""
        return _named(read_user_table(self.content, self.manifest.file, self.manifest))

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        (folder / _raw_name(self.manifest)).write_bytes(self.content)
        (folder / _MANIFEST).write_text(manifest_text(self.manifest), "utf-8")
        (folder / _INFERRED).write_text(manifest_text(self.inferred), "utf-8")
        (folder / _ERRATA).write_text(errata_text(self.errata), "utf-8")


def new_source(
    content: bytes, file: str, name: str, given: Manifest | None
) -> tuple[Source, Table]:
    given = replace(given or Manifest(), id=name)
    # A name that the system could not decode must still be fit to store.
    file = PurePath(file).name.encode(errors="replace").decode()
    table = read_user_table(content, file, given)
    if given.computed or not table.records_of("friction"):
        raise InputError(f"{file} is no printed table of friction loss, and only those are kept.")
    # What was worked out is written down, so that a later release need not guess the same.
    manifest = replace(table.manifest, kind="friction", pipes=given.pipes)
    return Source(content, manifest), _named(table)


def read_source(folder: Path) -> Source:
    try:
        manifest = read_manifest(folder / _MANIFEST)
        inferred = replace(read_manifest(folder / _INFERRED), id="")
        errata = tuple(read_errata(folder / _ERRATA))
        content = (folder / _raw_name(manifest)).read_bytes()
    except InputError as error:
        raise StoreError(str(error)) from None
    except OSError as error:
        raise StoreError(f"{error.filename}: {error.strerror}.") from None
    if hashlib.sha256(content).hexdigest() != manifest.sha256:
        raise StoreError(
            f"{folder / _raw_name(manifest)} has changed since it was imported. To change a "
            "table, import it again with --force."
        )
    return Source(content, manifest, inferred, errata)


def _named(table: Table) -> Table:
    names = series_names(table.manifest.id, [pipe.series for pipe in table.pipes])
    return relabelled(table, "series", names)


def _raw_name(manifest: Manifest) -> str:
    ending = re.search(r"\.[A-Za-z0-9]{1,8}$", manifest.file)
    return f"raw{ending[0].lower() if ending else ''}"
