"""The user's store: imports, the database, and how both are kept whole."""

from loaders.cells import Table
from loaders.errata import Erratum
from refdata.store import SOURCE, import_of, imported_bundles, read_imports
from toolkit.store.source import read_source


def imported_tables() -> list[tuple[Table, list[Erratum]]]:
    """Each import as it was first read, with the accepted errata."""
    sources = read_imports(lambda folder: read_source(folder / SOURCE))
    return [(source.table, list(source.errata)) for source in sources]


def import_name(table_id: str) -> str:
    """The import that a table came from: one with several temperatures makes several tables."""
    return next((import_of(b) for b in imported_bundles() if table_id in b.tables), table_id)
