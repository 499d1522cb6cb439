"""Seeded misprints, planted in the text of a sound table's cells."""

import random
import re
from dataclasses import dataclass, replace

from loaders.cells import Cell, Table

KINDS = (
    "lost comma",
    "stray comma",
    "lost digit",
    "doubled digit",
    "misread digit",
    "swapped digits",
    "copied neighbour",
    "any other value",
)
HEADING = "any of these in a heading"


@dataclass(frozen=True)
class Fault:
    kind: str
    right: Cell
    wrong: Cell

    @property
    def matters(self) -> bool:
        """Whether it moves the value by over 1 %, and beyond the rounding of either text."""
        right, wrong = self.right.value or 0, self.wrong.value or 0
        rounding = 0 if self.right.is_heading else max(1.5 * self.right.step, self.wrong.step / 2)
        return abs(wrong - right) > max(0.01 * right, rounding)

    def is_undone_by(self, suggested: float | None) -> bool:
        """Within 0.5 %, or one unit of the last digit; a heading must be exact."""
        right = self.right.value or 0
        allowed = 1e-9 if self.right.is_heading else max(0.005 * right, 1.01 * self.right.step)
        return suggested is not None and abs(suggested - right) <= allowed


def with_cells(table: Table, changed: dict[Cell, Cell]) -> Table:
    records = [replace(r, cells=tuple(changed.get(c, c) for c in r.cells)) for r in table.records]
    grid = [[changed.get(c, c) if isinstance(c, Cell) else c for c in row] for row in table.grid]
    return replace(table, records=records, grid=grid)


def rewritten(cell: Cell, text: str) -> Cell:
    return replace(cell, text=text, value=float(text), step=10.0 ** -len(text.partition(".")[2]))


def plant(table: Table, share: float, draw: random.Random) -> tuple[Table, list[Fault]]:
    """The table with a misprint in this share of the cells of its friction points."""
    above: dict[Cell, Cell] = {}
    last: dict[tuple[object, ...], Cell] = {}
    for record in table.records_of("friction"):
        for cell in record.cells:
            column = (*record.labels.values(), cell.quantity)
            above.setdefault(cell, last.get(column, cell))
            last[column] = cell
    faults = []
    for cell in draw.sample(list(above), max(1, round(share * len(above)))):
        for kind in draw.sample(KINDS, len(KINDS)):
            text = _slipped(kind, _plain(cell), _plain(above[cell]), draw)
            if re.fullmatch(r"\d+(\.\d+)?", text) and float(text) != cell.value:
                faults.append(
                    Fault(HEADING if cell.is_heading else kind, cell, rewritten(cell, text))
                )
                break
    return with_cells(table, {fault.right: fault.wrong for fault in faults}), faults


def _plain(cell: Cell) -> str:
    decimals = len(f"{cell.step:.12f}".rstrip("0").partition(".")[2])
    return f"{cell.value:.{decimals}f}"


def _slipped(kind: str, text: str, above: str, draw: random.Random) -> str:
    at = draw.choice([place for place, sign in enumerate(text) if sign != "."])
    before, digit, after = text[:at], text[at], text[at + 1 :]
    other = float(text) * (1 + draw.choice([-1, 1]) * draw.uniform(0.01, 0.3))
    return {
        "lost comma": text.replace(".", ""),
        "stray comma": f"{before}.{digit}{after}",
        "lost digit": before + after,
        "doubled digit": before + 2 * digit + after,
        "misread digit": before + draw.choice("0123456789") + after,
        "swapped digits": before + after[:1] + digit + after[1:] if after[:1].isdigit() else text,
        "copied neighbour": above,
        "any other value": f"{other:.{len(text.partition('.')[2])}f}",
    }[kind]
