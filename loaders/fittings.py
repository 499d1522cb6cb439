"""What the layouts of ζ share: the fittings that a manifest lists, and their records.

Each of `options.fittings`, in the order of the rows, has:

- `id`: stable, and the same in every table that has this fitting; `name` and `name_ru`.
- `printed`: the row's words in the raw text, if they differ from `name_ru`.
- `shares_row`: true for a second fitting that the row above stands for.
- `every_size`: true where one value is printed for all sizes.
- `velocity_in`: whose velocity ζ refers to, if not `options.velocity_in`.
- `keywords`: other words that people know it by.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from loaders.cells import Cell, Record
from loaders.manifest import Manifest
from loaders.options import listed_option, option
from refdata.errors import InputError

DASHES = ("–", "—", "-")


@dataclass(frozen=True)
class Fitting:
    id: str
    name: str
    name_ru: str
    velocity_in: str
    printed: str = ""
    keywords: str = ""
    shares_row: bool = False
    every_size: bool = False

    @property
    def printed_words(self) -> list[str]:
        return (self.printed or self.name_ru).split()


class SizeColumn(NamedTuple):
    """The pipes that a column is for, by nominal size and perhaps by bore. None is no limit."""

    size: str
    dn_from: int
    dn_to: int | None
    bore_from_mm: float | None = None
    bore_to_mm: float | None = None


def fitting_rows(manifest: Manifest) -> list[list[Fitting]]:
    """For each printed row, the fittings that it stands for."""
    defaults: dict[str, Any] = {"velocity_in": option(manifest, "velocity_in", str, "the pipe")}
    rows: list[list[Fitting]] = []
    for entries in listed_option(manifest, "fittings", dict):
        try:
            fitting = Fitting(**defaults | entries)
        except TypeError as error:
            problem = str(error).partition("() ")[2]
            raise InputError(f"{manifest.file}: options.fittings: {problem}.") from None
        if fitting.shares_row and rows:
            rows[-1].append(fitting)
        else:
            rows.append([fitting])
    return rows


def zeta_record(
    fitting: Fitting,
    column: SizeColumn,
    cell: Cell | None,
    wall_class: str | None = None,
    length: str | None = None,
) -> Record:
    """The record of one value. That of a dash has no cell."""
    labels = {
        "fitting": fitting.id,
        "name": fitting.name,
        "name_ru": fitting.name_ru,
        **column._asdict(),
        "wall_class": wall_class,
        "length": length,
        "velocity_in": fitting.velocity_in,
        "keywords": fitting.keywords,
    }
    return Record("zeta", labels, (cell,) if cell else ())


def row_captions(fittings: list[Fitting]) -> tuple[str, str]:
    """What a grid shows before and after a row's values: the Russian names, and the ids."""
    names = "; ".join(fitting.name_ru for fitting in fittings)
    return names, ", ".join(fitting.id for fitting in fittings)
