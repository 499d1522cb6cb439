"""Which cell of a disputed point is wrong, and what it should be."""

from itertools import compress

import numpy as np

from loaders.cells import Cell
from toolkit.audit.findings import Finding, TableAudit
from toolkit.audit.friction.blames import Blame
from toolkit.audit.friction.curves import BRIDGE
from toolkit.audit.friction.factors import percent
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.headings import (
    Verdict,
    judge_by_sequence,
    judge_heading,
    points_by_heading,
)
from toolkit.audit.friction.reports import MATERIAL, report_blames
from toolkit.audit.friction.robust import Array
from toolkit.audit.friction.witnesses import Account, Dispute, Witnesses
from toolkit.audit.slips import Slip

_MISPRINT = 3.0  # the surprise of a cell's being wrong at all
_BY_ONE = 3.0  # of its last digit's being rounded the other way
_OFF_CURVE = 7.0  # and of a point whose cells agree, a little off its curve
_A_LITTLE = 0.03


class Judge:
    """Hears the points whose cells disagree."""

    def __init__(self, audit: TableAudit, witnesses: Witnesses) -> None:
        self.audit, self.witnesses, self.columns = audit, witnesses, witnesses.columns
        self.axis = witnesses.points.axis
        self.axis_place = self.columns.index(self.axis) if self.axis in self.columns else -1
        everything = np.arange(len(witnesses.points.pipe))
        misfits = witnesses.misfits(everything)
        self.is_compared = np.asarray(np.isfinite(misfits).any(axis=2))
        has_cell = np.array([[cell is not None for cell in c.cells] for c in self.columns])
        is_unread = (has_cell & np.isnan([column.logs for column in self.columns])).any(axis=0)
        is_disputed = (misfits > 1).any(axis=(1, 2)) | is_unread
        disputes = witnesses.disputes(everything[is_disputed], misfits[is_disputed])
        self.disputes = {dispute.point: dispute for dispute in disputes}
        self.habits = Habits(audit.table, witnesses.points, ~is_disputed)
        self.rows = points_by_heading(self.axis) if self.axis_place >= 0 else {}
        self.settled: set[Cell | None] = set()  # headings that their rows vouch for, and the blamed
        self.blames: list[Blame] = []
        self.expected: dict[Cell, float] = {}

    def correct_axis(self) -> bool:
        """Report the axis cells that their rows or sequence show wrong, and put them right.

        Returns whether any was."""
        verdicts = []
        is_doubtful = self._are_doubtful()
        for row in self.rows.values():
            verdict = judge_heading(self.axis, self.axis_place, row, self.disputes, self.habits)
            if is_doubtful[row].all():
                verdict = verdict or next(filter(None, map(self._by_sequence, row)), None)
            verdicts.append((row, verdict))
        verdicts += [
            ([point], self._by_sequence(point))
            for point in np.flatnonzero(is_doubtful).tolist()
            if self.axis.cells[point] not in self.rows
        ]
        for row, verdict in verdicts:
            if verdict and verdict.value > 0:
                self.audit.findings += filter(None, [verdict.finding])
                self.axis.correct(row, verdict.value)
        return any(verdict for _, verdict in verdicts)

    def judge_cells(self) -> dict[Cell, float]:
        """Report the wrong cells. Returns what is expected of those that are no number."""
        self.settled.update(finding.cell for finding in self.audit.findings)
        self.settled.update(
            heading
            for heading, row in self.rows.items()
            if len(row) > 3 or any(point not in self.disputes for point in row)
        )
        for dispute in self.disputes.values():
            self._settle(dispute)
        findings = report_blames(self.blames, self.witnesses.curves, self.habits)
        self.audit.findings += findings
        self.audit.checked.update(finding.cell for finding in findings if finding.cell)
        for column, compared in zip(self.columns, self.is_compared.T, strict=True):
            self.audit.checked.update(filter(None, compress(column.cells, compared)))
        return self.expected

    def _are_doubtful(self) -> Array:
        """By point: whether its axis value looks wrong, and the physics does not vouch for it."""
        habits, curves = self.habits, self.witnesses.curves
        is_out_of_order = habits.are_out_of_order()
        is_unvouched = np.zeros(len(is_out_of_order), bool)
        if curves:
            is_unvouched = (curves.regimes == BRIDGE) & ~habits.is_end
        for point, dispute in self.disputes.items():
            is_disputed = self.axis_place >= 0 and not (dispute.misfits[self.axis_place] <= 1).any()
            is_unvouched[point] |= is_disputed or is_out_of_order[point]
        is_doubtful: Array = is_unvouched & is_out_of_order
        for point in np.flatnonzero(is_unvouched | is_out_of_order).tolist():
            is_odd = is_unvouched[point] and habits.oddness(self.axis.values[point]) > 1
            is_doubtful[point] |= is_odd or habits.is_repeat(point)
        return is_doubtful

    def _by_sequence(self, point: int) -> Verdict | None:
        return judge_by_sequence(
            self.axis, self.axis_place, point, self.disputes.get(point), self.habits
        )

    def _settle(self, dispute: Dispute) -> None:
        point = dispute.point
        is_vouched = self.axis.cells[point] in self.settled and self.axis.logs[point] < np.inf
        is_vouched |= self.axis_place >= 0 and self.habits.rung(point) == self.axis.values[point]
        options = [
            (*self._weigh(point, account), account)
            for account in dispute.accounts
            if not is_vouched or self.axis_place in account.sound
        ]
        if not options:
            return
        cost, slips, account = min(options, key=lambda option: option[0])
        off_curve = self._off_curve(dispute)
        if off_curve and cost > _OFF_CURVE + self._oddness(point):
            self._report_off_curve(point, off_curve)
            return
        for place, slip in slips.items():
            column = self.columns[place]
            cell = column.cells[point]
            if cell and cell.value is None:
                self.expected[cell] = slip.value
            elif cell and cell not in self.settled and slip.value != cell.value:
                self.settled.add(cell)
                misfits = {self.columns[p]: dispute.misfits[place, p] for p in account.sound}
                expected = column.in_own_unit(point, account.expected[place])
                tolerance = account.tolerances[place]
                step = min(self.habits.steps(column, point, expected))
                blame = Blame(cell, column, point, expected, tolerance, step, slip, misfits)
                self.blames.append(blame)

    def _weigh(self, point: int, account: Account) -> tuple[float, dict[int, Slip]]:
        cost = min(account.strain, 8) + self.habits.disorder(point, account.flow)
        slips = {}
        for place, column in enumerate(self.columns):
            log = account.expected[place]
            if place in account.sound:
                cost += self._oddness(point) if column.is_axis else 0
            elif column.cells[point] and abs(log) < 200 and account.tolerances[place] < np.inf:
                expected = column.in_own_unit(point, log)
                slips[place], surprise = self.habits.correction(
                    column, point, expected, account.tolerances[place]
                )
                is_by_one = abs(column.values[point] - expected) < 1.2 * column.steps[point]
                cost += _BY_ONE if is_by_one and column is not self.axis else _MISPRINT + surprise
        return cost, slips

    def _oddness(self, point: int) -> float:
        is_vouched = self.axis.cells[point] in self.settled
        return 0.0 if is_vouched else self.habits.oddness(self.axis.values[point])

    def _off_curve(self, dispute: Dispute) -> float:
        """How far off the curve a point's flows lie, if they vouch for each other; else 0."""
        curves = self.witnesses.curves
        if self.axis.quantity != "loss" or not curves or curves.is_exact_at(dispute.point):
            return 0.0
        for account in dispute.accounts:
            others = [p for p, c in enumerate(self.columns) if c.cells[dispute.point]]
            if len(account.sound) == len(others) - 1 > 1 and self.axis_place not in account.sound:
                miss = (account.expected[self.axis_place] - self.axis.logs[dispute.point]) / 2
                is_lone = all(dispute.misfits[self.axis_place, p] > 0.7 for p in account.sound)
                return float(miss) if is_lone and abs(miss) < _A_LITTLE else 0.0
        return 0.0

    def _report_off_curve(self, point: int, miss: float) -> None:
        flow = self.witnesses.points.flow
        if flow and abs(miss) > MATERIAL:
            evidence = (
                f"The point lies {percent(miss)} off its pipe's curve, but its cells agree with "
                "each other, so it may have been computed so."
            )
            self.audit.findings.append(Finding("suspect", "off-curve", evidence, flow.cells[point]))
