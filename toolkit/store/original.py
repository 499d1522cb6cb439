"""The user's own file: read once, and then kept so that it can be imported again.

source/raw.EXT        the file, byte for byte
source/manifest.toml  how it was read, as --manifest takes it
"""

import hashlib
import re
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from loaders.cells import Table
from loaders.manifest import Manifest
from loaders.user_tables import read_user_table
from loaders.user_tables.manifest_text import manifest_text
from refdata.errors import InputError
from toolkit.store.labels import relabelled
from toolkit.store.names import series_names


class Original(NamedTuple):
    content: bytes
    manifest: Manifest

    def write(self, folder: Path) -> None:
        _raw_file(folder, self.manifest).write_bytes(self.content)
        (folder / "manifest.toml").write_text(manifest_text(self.manifest), "utf-8")


def read_original(
    content: bytes, file: str, name: str, given: Manifest | None
) -> tuple[Original, Table]:
    """With the table that it holds, whose id and series are named after the import."""
    given = replace(given or Manifest(), id=name, kind="friction")
    # A name that the system could not decode must still be fit to store.
    file = PurePath(file).name.encode(errors="replace").decode()
    table = read_user_table(content, file, given)
    if given.computed or not table.records_of("friction"):
        raise InputError(f"{file} is no printed table of friction loss, and only those are kept.")
    names = series_names(name, [pipe.series for pipe in table.pipes])
    original = Original(content, replace(table.manifest, pipes=given.pipes))
    return original, relabelled(table, "series", names)


def _raw_file(folder: Path, manifest: Manifest) -> Path:
    ending = re.search(r"\.[A-Za-z0-9]{1,8}$", manifest.file)
    return folder / f"raw{ending[0].lower() if ending else ''}"


def is_untouched(folder: Path, manifest: Manifest) -> bool:
    raw = _raw_file(folder, manifest)
    return raw.is_file() and hashlib.sha256(raw.read_bytes()).hexdigest() == manifest.sha256
