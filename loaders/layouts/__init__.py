"""One module for each way that a handbook lays a table out.

A manifest's `layout = "stacked-pairs"` names the module `stacked_pairs`, whose
`load(manifest, lines)` gives the Table.
"""

import pkgutil
from importlib import import_module

from loaders.cells import Table
from loaders.manifest import Manifest
from refdata.errors import unknown_name


def layout_names() -> list[str]:
    return [module.name.replace("_", "-") for module in pkgutil.iter_modules(__path__)]


def load_layout(manifest: Manifest, text: str) -> Table:
    if manifest.layout not in layout_names():
        raise unknown_name("layout", manifest.layout, layout_names())
    # Not splitlines(): it also breaks at form feeds, and line numbers must match an editor's.
    lines = text.replace("\r\n", "\n").split("\n")
    layout = import_module(f"{__name__}.{manifest.layout.replace('-', '_')}")
    table: Table = layout.load(manifest, lines)
    table.lines = lines
    return table
