"""The digitised tables that we ship, each found by its manifest and checked against its hash."""

import hashlib
from pathlib import Path

from loaders.cells import Table
from loaders.layouts import load_layout
from loaders.manifest import Manifest, read_manifest
from refdata.errors import InputError

_IN_WHEEL = Path(__file__).parent / "raw_tables"
RAW_TABLES = _IN_WHEEL if _IN_WHEEL.is_dir() else Path(__file__).parent.parent / "raw_tables"


def manifests(folder: Path = RAW_TABLES) -> list[Manifest]:
    """The manifests in the folder's subfolders. Each names its file from the folder down."""
    return [read_manifest(path) for path in sorted(folder.glob("*/*.toml"))]


def load_table(manifest: Manifest, folder: Path = RAW_TABLES) -> Table:
    try:
        content = (folder / manifest.file).read_bytes()
        text = content.decode("utf-8-sig")
    except (OSError, ValueError) as error:
        raise InputError(f"{manifest.file}: cannot be read as UTF-8 text: {error}") from None
    digest = hashlib.sha256(content).hexdigest()
    if digest != manifest.sha256:
        raise InputError(
            f"{manifest.file} does not have the hash in its manifest. Raw text is never edited: "
            f'a correction belongs in errata.toml. For a new file, set sha256 = "{digest}".'
        )
    return load_layout(manifest, text)


def load_tables(folder: Path = RAW_TABLES) -> list[Table]:
    return [load_table(manifest, folder) for manifest in manifests(folder)]
