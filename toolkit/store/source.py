"""What an import's bundle is built from: its cells as first read, and what was decided of them.

    source/table.json   the cells, the conditions and bores that were inferred, the errors found
    source/errata.toml  the corrections that the user accepted

Neither the readers nor the audit have a part in reading these back, so both may change from one
release to the next without changing anyone's import.
"""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import NamedTuple

from loaders.cells import Cell, Table
from loaders.errata import Erratum, errata_text, read_errata
from loaders.manifest import Manifest
from refdata.bundle import FORMAT_VERSION, check_format_version
from refdata.errors import InputError, StoreError
from toolkit.store.table_json import manifest_from, table_document, table_from

_TABLE, _ERRATA = "table.json", "errata.toml"


class Error(NamedTuple):
    """What the audit found wrong: a cell, or else a line, a size or the whole table."""

    cell: Cell | None
    line: int | None
    size: str | None
    kind: str
    evidence: str
    suggested: float | None


@dataclass(frozen=True)
class Source:
    table: Table  # its manifest's id is the import's name
    errors: tuple[Error, ...] = ()
    inferred: Manifest = field(default_factory=Manifest)
    errata: tuple[Erratum, ...] = ()

    @property
    def name(self) -> str:
        return self.table.manifest.id

    def suggested_errata(self) -> dict[Cell, Erratum]:
        """For the errors that name a cell and a value for it."""
        own = set(self.table.cells())
        return {
            cell: Erratum(self.name, cell.line, cell.position, cell.text, value, kind, evidence)
            for cell, _, _, kind, evidence, value in self.errors
            if cell in own and value is not None
        }

    def write(self, folder: Path) -> None:
        # A token too damaged to have a place in the table is still a cell of its finding.
        blamed = [each.cell for each in self.table.damage] + [each.cell for each in self.errors]
        cells = dict.fromkeys([*self.table.cells(), *filter(None, blamed)])
        numbers = {cell: number for number, cell in enumerate(cells)}
        document = {
            "format_version": FORMAT_VERSION,
            "inferred": asdict(self.inferred),
            "errors": [e._asdict() | {"cell": e.cell and numbers[e.cell]} for e in self.errors],
            **table_document(self.table, numbers),
        }
        text = json.dumps(document, ensure_ascii=False, separators=(",", ":"), default=str)
        (folder / _TABLE).write_text(text, "utf-8")
        (folder / _ERRATA).write_text(errata_text(self.errata), "utf-8")


def read_source(folder: Path) -> Source:
    try:
        errata = tuple(read_errata(folder / _ERRATA))
        document = json.loads((folder / _TABLE).read_bytes())
        check_format_version(document["format_version"], folder)
        table, cells = table_from(document)
        errors = tuple(Error(**e | {"cell": cells.get(e["cell"])}) for e in document["errors"])
        return Source(table, errors, manifest_from(document["inferred"]), errata)
    except InputError as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename}: {error.strerror}."
    except (ValueError, LookupError, TypeError, AttributeError):
        problem = f"{folder / _TABLE} is damaged."
    raise StoreError(f"{problem} Import the table again with --force; your file is in {folder}.")
