"""A user's friction table, whose layout and units are worked out from the file itself."""

import gc
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import PurePath

from loaders.cells import Table
from loaders.files.encoding import decode, detect_encoding
from loaders.files.limits import check_bytes
from loaders.files.sheet import read_sheet
from loaders.layouts import layout_names, load_layout
from loaders.manifest import Manifest
from loaders.user_tables.handbook_form import read_handbook_form
from loaders.user_tables.long_form import read_long_form
from loaders.user_tables.long_header import long_header
from loaders.user_tables.reading import Reading
from loaders.user_tables.settings import LAYOUTS, read_settings
from refdata.errors import InputError, RefdataError, unknown_name


def read_user_table(content: bytes, name: str, manifest: Manifest | None = None) -> Table:
    """The table in a file. A manifest, however partial, supplies or overrides what the file says.

    >>> table = read_user_table(b"flow [l/s],loss [Pa/m]\\n0.1,60\\n0.2,210\\n", "pipe.csv")
    >>> table.manifest.units
    {'flow': 'l/s', 'loss': 'Pa/m'}
    """
    given = manifest or Manifest()
    given = replace(
        given,
        id=given.id or PurePath(name).stem or "table",
        file=name,
        sha256=hashlib.sha256(content).hexdigest(),
    )
    if given.layout in layout_names():
        return _in_named_layout(content, given)
    if given.layout and given.layout not in LAYOUTS:
        raise unknown_name("layout", given.layout, [*LAYOUTS, *layout_names()])
    with _without_collections():
        return _worked_out(content, given)


@contextmanager
def _without_collections() -> Iterator[None]:
    """Python would search the growing heap for cycles again and again, and cells make none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _worked_out(content: bytes, given: Manifest) -> Table:
    name = given.file
    settings = read_settings(given.options)
    sheet = read_sheet(content, name, encoding=settings.encoding, worksheet=settings.sheet)
    if not sheet.rows:
        raise InputError(f"{name} is empty.")
    reading = Reading(sheet, given, settings)
    if header := long_header(reading):
        read_long_form(reading, header)
    else:
        read_handbook_form(reading)
    return reading.finish()


def _in_named_layout(content: bytes, manifest: Manifest) -> Table:
    name = manifest.file
    check_bytes(len(content), name)
    encoding = detect_encoding(content, name, str(manifest.options.get("encoding") or ""))
    try:
        table = load_layout(manifest, decode(content, encoding, name))
    except RefdataError:
        raise
    except (LookupError, ValueError, TypeError, AttributeError, ArithmeticError, StopIteration):
        # These layouts were each written for one book, and take its structure for granted.
        raise InputError(
            f"{name} and its manifest do not fit the layout {manifest.layout}. "
            "Leave the layout out to have it worked out."
        ) from None
    table.understood.append(f"The layout is {manifest.layout}, as the manifest says.")
    return table
