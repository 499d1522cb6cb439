"""A heading that a whole row shares: when most of the row disputes it alike, it is the one wrong."""

import math
from collections import defaultdict

import numpy as np

from loaders.cells import Cell
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.points import Column
from toolkit.audit.friction.robust import Array
from toolkit.audit.friction.witnesses import Dispute

_OWN_ITERATION = 0.02  # a whole row may be off by this much and be no misprint


def points_by_heading(axis: Column) -> dict[Cell, list[int]]:
    """The axis cells that more than one point shares."""
    rows: dict[Cell, list[int]] = defaultdict(list)
    for point, cell in enumerate(axis.cells):
        if cell and cell.is_heading:
            rows[cell].append(point)
    return {cell: row for cell, row in rows.items() if len(row) > 1}


def judge_heading(
    axis: Column, place: int, row: list[int], disputes: dict[int, Dispute], habits: Habits
) -> tuple[Finding, float] | None:
    """The finding on a row's heading, and the value that the row was computed for.

    `place` is the axis's among the disputes' columns.
    """
    votes = np.array(
        [
            (account.expected[place], account.tolerances[place], point)
            for point in row
            if point in disputes
            and not np.all(np.nan_to_num(disputes[point].misfits[place]) <= 1)
            or point in disputes
            and math.isnan(axis.logs[point])
            for account in disputes[point].accounts
            if place not in account.sound and math.isfinite(account.expected[place])
        ]
    )
    if len(votes) < 2:
        return None
    agreeing = _largest_agreement(votes)
    count = len(set(agreeing[:, 2]))
    if count < 2 or count <= len(row) - len(set(votes[:, 2])) or 3 * count < len(row):
        return None
    weights = 1 / (agreeing[:, 1] + 1e-6) ** 2
    log = float(np.average(agreeing[:, 0], weights=weights))
    point = int(agreeing[0, 2])
    cell, expected = axis.cells[point], axis.in_own_unit(point, log)
    slip, _ = habits.correction(axis, point, expected, float(np.median(agreeing[:, 1])))
    said = f"{count} of the {len(row)} points under this heading fit {format_number(expected)}"
    if cell and cell.value and abs(log - axis.logs[point]) < _OWN_ITERATION:
        if habits.oddness(cell.value) <= habits.oddness(slip.value):
            evidence = f"{said}: the whole row was computed a little off, and is no misprint."
            return Finding("note", "row-offset", evidence, cell), expected
    evidence = f"{said} and not {cell.text if cell else ''}; {slip.phrase} explains it."
    return Finding("error", slip.kind, evidence, cell, slip.value), slip.value


def _largest_agreement(votes: Array) -> Array:
    """The votes that agree with the one that most agree with. A long row tries only a few."""
    logs, tolerances = votes[:, 0], votes[:, 1]
    tried = np.argsort(tolerances)[:: len(votes) // 30 + 1]
    agrees = np.abs(logs - logs[tried, None]) <= tolerances + tolerances[tried, None]
    largest: Array = votes[agrees[agrees.sum(axis=1).argmax()]]
    return largest
