"""A heading that a whole row shares: when most of the row disputes it alike, it is wrong."""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from loaders.cells import Cell
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.points import Column
from toolkit.audit.friction.robust import Array, median
from toolkit.audit.friction.witnesses import Account, Dispute
from toolkit.audit.slips import explain

_OWN_ITERATION = 0.02  # a whole row may be off by this much and be no misprint
_NOTABLE = 0.005


class Verdict(NamedTuple):
    finding: Finding | None
    value: float  # what the point was computed for


def points_by_heading(axis: Column) -> dict[Cell, list[int]]:
    """The axis cells that more than one point shares."""
    rows: dict[Cell, list[int]] = defaultdict(list)
    for point, cell in enumerate(axis.cells):
        if cell and cell.is_heading:
            rows[cell].append(point)
    return {cell: row for cell, row in rows.items() if len(row) > 1}


def judge_heading(
    axis: Column, place: int, row: list[int], disputes: dict[int, Dispute], habits: Habits
) -> Verdict | None:
    """The verdict on a row's heading, if its points speak against it.

    `place` is the axis's among the disputes' columns.
    """
    votes = np.array(
        [
            (account.expected[place], account.tolerances[place], point)
            for point in row
            if point in disputes
            for account in _against(disputes[point], place)
        ]
    )
    if len(votes) < 2:
        return None
    # Far from the heading's own place the curves are known less exactly.
    agreeing = _largest_agreement(votes, 0.01 * np.fmin(np.abs(votes[:, 0] - axis.logs[row[0]]), 1))
    count = len(set(agreeing[:, 2]))
    if count < 2 or count <= len(row) - len(set(votes[:, 2])) or 3 * count < len(row):
        return None
    finest = agreeing[np.argsort(agreeing[:, 1])[: len(agreeing) // 2 | 1]]
    log = median(finest[:, 0]) if count > 3 else float(finest[0, 0])
    point = int(agreeing[0, 2])
    cell, expected = axis.cells[point], axis.in_own_unit(point, log)
    slip, _ = habits.correction(axis, point, expected, median(agreeing[:, 1]))
    said = f"{count} of the {len(row)} points under this heading fit {format_number(expected)}"
    is_close = abs(log - axis.logs[point]) < _OWN_ITERATION
    if is_close and habits.oddness(axis.values[point]) <= habits.oddness(slip.value):
        evidence = f"{said}: the whole row was computed a little off, and is no misprint."
        is_notable = abs(log - axis.logs[point]) > _NOTABLE
        return Verdict(
            Finding("note", "row-offset", evidence, cell) if is_notable else None, expected
        )
    evidence = f"{said} and not {cell.text if cell else ''}; {slip.phrase} explains it."
    return Verdict(Finding("error", slip.kind, evidence, cell, slip.value), slip.value)


def judge_by_sequence(
    axis: Column, place: int, point: int, dispute: Dispute | None, habits: Habits
) -> Verdict | None:
    """The verdict on an axis cell whose place in the sequence leaves it one value."""
    cell, right = axis.cells[point], habits.rung(point)
    if not cell or cell.value is None or right is None or right == cell.value:
        return None
    # Cells that name a flow which fits this place know better than a ladder with a rung missing.
    for account in _against(dispute, place) if dispute else ():
        names_another = abs(account.expected[place] - math.log(right * axis.to_si[point])) > 0.02
        is_heard = habits.is_end[point] or len(account.sound) > 1
        if is_heard and names_another and habits.disorder(point, account.flow) < 3:
            return None
    slip = explain(cell, right, 0, habits.neighbours(axis, point, cell))
    evidence = (
        f"The table's sequence has {format_number(right, 9)} at this place, and {cell.text} "
        f"does not fit there; {slip.phrase} explains it."
    )
    return Verdict(Finding("error", slip.kind, evidence, cell, right), right)


def _largest_agreement(votes: Array, slack: Array) -> Array:
    """The votes that agree with the one that most agree with. A long row tries only a few."""
    logs, tolerances = votes[:, 0], votes[:, 1] + slack
    tried = np.argsort(tolerances)[:: len(votes) // 30 + 1]
    agrees = np.abs(logs - logs[tried, None]) <= tolerances + tolerances[tried, None]
    largest: Array = votes[agrees[agrees.sum(axis=1).argmax()]]
    return largest


def _against(dispute: Dispute, place: int) -> list[Account]:
    """The accounts without the heading, unless one with it has more cells on its side."""
    behind = max((len(a.sound) for a in dispute.accounts if place in a.sound), default=0)
    return [
        account
        for account in dispute.accounts
        if place not in account.sound
        and len(account.sound) >= behind
        and math.isfinite(account.expected[place])
    ]
