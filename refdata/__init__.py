"""Pipe-hydraulics handbook tables, checked against the physics.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from refdata.bundle import PipeInfo, TableInfo
from refdata.catalogue import all_tables as tables
from refdata.catalogue import data_version, pipes
from refdata.errors import InputError, OutOfRangeError, RefdataError, StoreError, UnknownNameError
from refdata.frames import table
from refdata.friction.api import Pipe, compare_methods, lookup, pipe
from refdata.results import Lookup, SourceCell

# Imported on first use, so that a lookup does not wait for them.
_LAZY = {
    "Circuit": "refdata.design.results",
    "Section": "refdata.design.results",
    "circuit": "refdata.design.ring",
    "Sizing": "refdata.design.sizing",
    "size": "refdata.design.sizing",
    **dict.fromkeys(("Zeta", "ZetaValue", "search_fittings", "zeta"), "refdata.fittings"),
}

if TYPE_CHECKING:
    from refdata import calc
    from refdata.design.results import Circuit, Section
    from refdata.design.ring import circuit
    from refdata.design.sizing import Sizing, size
    from refdata.fittings import Zeta, ZetaValue, search_fittings, zeta
else:

    def __getattr__(name: str) -> object:
        if name == "calc":
            return import_module("refdata.calc")
        if name not in _LAZY:
            raise AttributeError(f"module 'refdata' has no attribute {name!r}")
        return getattr(import_module(_LAZY[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__version__ = "1.0.0"

__all__ = [
    "Circuit",
    "InputError",
    "Lookup",
    "OutOfRangeError",
    "Pipe",
    "PipeInfo",
    "RefdataError",
    "Section",
    "Sizing",
    "SourceCell",
    "StoreError",
    "TableInfo",
    "UnknownNameError",
    "Zeta",
    "ZetaValue",
    "__version__",
    "calc",
    "circuit",
    "compare_methods",
    "data_version",
    "lookup",
    "pipe",
    "pipes",
    "search_fittings",
    "size",
    "table",
    "tables",
    "zeta",
]
