"""Our tables built into a folder, which is never one that holds other people's files."""

from pathlib import Path

import pyarrow.parquet as pq

from loaders.build.ours import build_our_bundle
from refdata.bundle import Bundle
from refdata.errors import InputError
from refdata.paths import UNIT_FACTORS
from toolkit.aside import SCRATCH_PREFIX, move_into_place, scratch_folder

_BUNDLE_ENTRIES = ("index", "as_printed", UNIT_FACTORS.name)


def build_bundle(out: Path) -> str:
    """Our tables, in a folder that is new, empty or a bundle. Gives their data version."""
    _check_replaceable(out)
    target = out.resolve()
    # An empty folder is filled rather than replaced: it may be a mount, or someone's shell.
    is_empty = target.is_dir() and not _entries(target)
    with scratch_folder(target if is_empty else target.parent) as scratch:
        written = scratch / "bundle"
        build_our_bundle(written)
        version = Bundle(written).data_version
        if is_empty:
            for entry in sorted(written.iterdir(), key=lambda path: path.name == "index"):
                move_into_place(entry, target / entry.name)
        else:
            _check_replaceable(out)
            move_into_place(written, target)
    return version


def foreign_entry(folder: Path) -> Path | None:
    """Something in the folder that no build writes."""
    foreign = (e for e in _entries(folder) if e.name not in _BUNDLE_ENTRIES)
    return next((e for e in foreign if not (e.suffix == ".parquet" and _is_ours(e))), None)


def _is_ours(parquet: Path) -> bool:
    """A damaged file counts as ours: mending it is what a build is for."""
    try:
        metadata = pq.read_schema(parquet).metadata or {}
    except (OSError, ValueError):
        return parquet.is_file()
    return b"data_version" in metadata and b"refdata_version" not in metadata  # not an export


def _entries(folder: Path) -> list[Path]:
    entries = sorted(folder.iterdir()) if folder.is_dir() else []
    return [entry for entry in entries if not entry.name.startswith(SCRATCH_PREFIX)]


def _check_replaceable(out: Path) -> None:
    advice = "Choose a new or an empty folder."
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is not a folder. {advice}")
    if _entries(out) and not (out / "index" / "catalogue.json").is_file():
        raise InputError(f"{out} holds files and is not a refdata build. {advice}")
    if entry := foreign_entry(out):
        raise InputError(f"A build replaces all of {out}, and {entry.name} is not ours. {advice}")
