"""Corrections, kept as records beside the text that they correct."""

import tomllib
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path

from loaders.cells import Cell, Table
from refdata.errors import InputError


@dataclass(frozen=True)
class Erratum:
    table: str
    line: int
    position: int
    printed: str
    corrected: float  # in the cell's own unit
    kind: str
    evidence: str


def read_errata(path: Path) -> list[Erratum]:
    try:
        entries = tomllib.loads(path.read_text("utf-8")).get("erratum", [])
        return [Erratum(**entry) for entry in entries]
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{path}: {error}") from None


def errata_text(errata: Iterable[Erratum]) -> str:
    """The errata as the TOML that `read_errata` reads."""
    import tomli_w

    return "\n".join(f"[[erratum]]\n{tomli_w.dumps(asdict(erratum))}" for erratum in errata)


def errata_by_cell(table: Table, errata: Iterable[Erratum]) -> dict[Cell, Erratum]:
    """This table's errata. One that matches no printed cell is refused."""
    cells = {(cell.line, cell.position, cell.text): cell for cell in table.cells()}
    matched = {}
    for erratum in errata:
        if erratum.table != table.manifest.id:
            continue
        cell = cells.get((erratum.line, erratum.position, erratum.printed))
        if cell is None:
            raise InputError(
                f"{table.manifest.file}, line {erratum.line}: an erratum expects "
                f"{erratum.printed!r} at position {erratum.position}, and no cell there reads so."
            )
        matched[cell] = erratum
    return matched
