"""Pipe-hydraulics handbook tables, checked against the physics.

The names in `__all__` are the public interface. The modules below this one are not.
"""

from refdata.bundle import PipeInfo, TableInfo
from refdata.catalogue import all_tables as tables
from refdata.catalogue import data_version, pipes
from refdata.errors import InputError, OutOfRangeError, RefdataError, StoreError, UnknownNameError
from refdata.frames import table
from refdata.friction.api import Pipe, compare_methods, lookup, pipe
from refdata.results import Lookup, SourceCell

__version__ = "1.0.0"

__all__ = [
    "InputError",
    "Lookup",
    "OutOfRangeError",
    "Pipe",
    "PipeInfo",
    "RefdataError",
    "SourceCell",
    "StoreError",
    "TableInfo",
    "UnknownNameError",
    "__version__",
    "compare_methods",
    "data_version",
    "lookup",
    "pipe",
    "pipes",
    "table",
    "tables",
]
