"""Which cell of a disputed point is wrong, what it should be, and how sure that is."""

import math

import numpy as np

from loaders.cells import Cell
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding, Severity, TableAudit
from toolkit.audit.friction.curves import BRIDGE
from toolkit.audit.friction.factors import percent
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.headings import judge_heading, points_by_heading
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.robust import Array
from toolkit.audit.friction.witnesses import Account, Dispute, Witnesses
from toolkit.audit.slips import UNEXPLAINED, Slip

_MISPRINT = 3.0  # the surprise of a cell's being wrong at all
_BY_ONE = 3.0  # of its last digit's being rounded the other way
_OFF_CURVE = 7.0  # and of a point whose cells agree, a little off its curve
_A_LITTLE = 0.03
_MATERIAL = 0.009
_UNSETTLED_BELOW = math.log(5000)  # Reynolds' number


def judge_points(audit: TableAudit, witnesses: Witnesses) -> dict[Cell, float]:
    """Add the findings on cells. Returns what is expected of the cells that are no number."""
    points, columns = witnesses.points, witnesses.columns
    everything = np.arange(len(points.pipe))
    misfits = witnesses.misfits(everything)
    is_compared = np.isfinite(misfits).any(axis=2)
    has_cell = np.array([[cell is not None for cell in c.cells] for c in columns]).T
    is_unread = has_cell & np.isnan([column.logs for column in columns]).T
    is_disputed = (misfits > 1).any(axis=(1, 2)) | is_unread.any(axis=1)
    for column, compared in zip(columns, is_compared.T, strict=True):
        audit.checked.update(filter(None, map(column.cells.__getitem__, np.flatnonzero(compared))))
    if not is_disputed.any():
        return {}
    at = everything[is_disputed]
    disputes = {dispute.point: dispute for dispute in witnesses.disputes(at, misfits[at])}
    judge = _Judge(witnesses, Habits(audit.table, points, ~is_disputed), audit)
    judge.settle_headings(disputes)
    for dispute in disputes.values():
        judge.settle(dispute)
    return judge.expected


class _Judge:
    def __init__(self, witnesses: Witnesses, habits: Habits, audit: TableAudit) -> None:
        self.witnesses, self.habits, self.audit = witnesses, habits, audit
        self.expected: dict[Cell, float] = {}
        self.columns, self.curves = witnesses.columns, witnesses.curves
        self.axis = witnesses.points.axis
        self.axis_place = self.columns.index(self.axis) if self.axis in self.columns else -1
        self.settled: set[Cell | None] = set()  # headings that their rows have vouched for
        self.slowest_turbulent = np.empty(0)
        if self.curves:
            is_turbulent = habits.is_clean & (self.curves.regimes == Regime.TURBULENT)
            self.slowest_turbulent = np.sort(self.curves.places[is_turbulent])[:4]

    def settle_headings(self, disputes: dict[int, Dispute]) -> None:
        """Correct the wrong headings, and hear the disputes of their rows again."""
        again: list[int] = []
        for cell, row in points_by_heading(self.axis).items() if self.axis_place >= 0 else ():
            verdict = judge_heading(self.axis, self.axis_place, row, disputes, self.habits)
            if verdict:
                self.audit.findings.append(verdict[0])
                self.axis.correct(row, verdict[1])
                again += row
            if verdict or len(row) > 2 or any(point not in disputes for point in row):
                self.settled.add(cell)
        if again:
            at = np.array(again)
            heard = self.witnesses.disputes(at, self.witnesses.misfits(at))
            disputes.update((dispute.point, dispute) for dispute in heard)

    def settle(self, dispute: Dispute) -> None:
        point = dispute.point
        is_vouched = self.axis.cells[point] in self.settled and self.axis.logs[point] < np.inf
        options = [
            (*self._weigh(point, account), account)
            for account in dispute.accounts
            if not is_vouched or self.axis_place in account.sound
        ]
        if not options:
            return
        cost, slips, account = min(options, key=lambda option: option[0])
        off_curve = self._off_curve(dispute)
        if off_curve and cost > _OFF_CURVE:
            self._report_off_curve(point, off_curve)
            return
        for place, slip in slips.items():
            self._report(dispute, account, place, slip)

    def _weigh(self, point: int, account: Account) -> tuple[float, dict[int, Slip]]:
        cost = min(account.strain, 8) + self.habits.disorder(point, account.flow)
        slips = {}
        for place, column in enumerate(self.columns):
            log = account.expected[place]
            if place in account.sound:
                cost += self.habits.oddness(column.values[point]) if column is self.axis else 0
            elif column.cells[point] and abs(log) < 200 and account.tolerances[place] < np.inf:
                expected = column.in_own_unit(point, log)
                slips[place], surprise = self.habits.correction(
                    column, point, expected, account.tolerances[place]
                )
                is_by_one = abs(column.values[point] - expected) < 1.2 * column.steps[point]
                cost += _BY_ONE if is_by_one and column is not self.axis else _MISPRINT + surprise
        return cost, slips

    def _off_curve(self, dispute: Dispute) -> float:
        """How far off the curve a point's flows lie, if they vouch for each other; else 0."""
        if self.axis.quantity != "loss":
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
        if flow and abs(miss) > _MATERIAL:
            evidence = (
                f"The point lies {percent(miss)} off its pipe's curve, but its cells agree with "
                "each other, so it may have been computed so."
            )
            self.audit.findings.append(Finding("suspect", "off-curve", evidence, flow.cells[point]))

    def _report(self, dispute: Dispute, account: Account, place: int, slip: Slip) -> None:
        point, column = dispute.point, self.columns[place]
        cell = column.cells[point]
        assert cell is not None
        expected = column.in_own_unit(point, account.expected[place])
        if cell.value is None:
            self.expected[cell] = slip.value
            return
        severity = self._severity(dispute, account, place, slip)
        if severity is None or slip.value == cell.value or cell in self.settled:
            return
        self.settled.add(cell)
        self.audit.checked.add(cell)
        sources = list(dict.fromkeys(self._source(place, other) for other in account.sound))
        shown = format_number(expected)
        evidence = (
            f"{' and '.join(sources).capitalize()} give{'s' * (len(sources) == 1)} {shown} "
            f"± {format_number(expected * account.tolerances[place], 1)}, and the "
            f"cell is {_distance(cell.value / expected)}; {slip.phrase} explains it."
        )
        self.audit.findings.append(Finding(severity, slip.kind, evidence, cell, slip.value))

    def _source(self, place: int, other: int) -> str:
        wrong, sound = self.columns[place], self.columns[other]
        name = "flow" if sound.quantity.endswith("_flow") else sound.quantity.replace("_", " ")
        if (wrong.quantity == "loss") != (sound.quantity == "loss"):
            return f"the pipe's curve at this {name}"
        is_twin = wrong.quantity.endswith("_flow") and name == "flow" or wrong.quantity == name
        return f"the other {name}" if is_twin else f"the {name}"

    def _severity(
        self, dispute: Dispute, account: Account, place: int, slip: Slip
    ) -> Severity | None:
        point, column = dispute.point, self.columns[place]
        expected = column.in_own_unit(point, account.expected[place])
        cell = column.cells[point]
        assert cell is not None and cell.value is not None
        if cell.value <= 0:
            return "error" if expected - cell.value > 1.5 * cell.step else None
        misfits: Array = np.nan_to_num(dispute.misfits[place, list(account.sound)])
        misfit, lines = misfits.max(), int((misfits > 1).sum())
        miss = abs(math.log(cell.value / expected))
        units = abs(cell.value - expected) / column.steps[point]
        if column is self.axis or miss > 0.5:
            units = max(units, miss / _MATERIAL)
        is_sure = (
            (miss > _MATERIAL and misfit > 1.1)
            or (lines > 1 and misfit > 1.5 and units > 2.4)
            or (misfit > 3 and units > 2.4 and slip.kind != UNEXPLAINED)
        )
        if is_sure and units > 1.45 and not self._may_be_the_curves_doing(dispute, account, place):
            return "error"
        is_odd = units > 1.5 and (miss > _MATERIAL or misfit > (1.2 if lines > 1 else 4))
        return "suspect" if is_odd or (is_sure and units > 1.2) else None

    def _may_be_the_curves_doing(self, dispute: Dispute, account: Account, place: int) -> bool:
        """Where the curve alone objects, and the table shows too little of how it runs there."""
        point, column = dispute.point, self.columns[place]
        objectors = [p for p in account.sound if dispute.misfits[place, p] > 1]
        is_loss = column.quantity == "loss"
        if not self.curves or any(
            (self.columns[p].quantity == "loss") == is_loss for p in objectors
        ):
            return False
        miss = abs(column.logs[point] - account.expected[place]) * (1 if is_loss else 1.9)
        reynolds = self.curves.places[point]
        is_unsettled = math.log(1500) < reynolds < _UNSETTLED_BELOW and (
            self.curves.regimes[point] == BRIDGE or (self.slowest_turbulent < reynolds).sum() < 3
        )
        steps = self.curves.smoothers[Regime.TURBULENT].steps
        is_at_end = min(self.habits.before[point], self.habits.after[point]) < 0
        largest_step = max(map(abs, steps), default=0) * (1.9 if self.curves.is_by_loss else 1)
        return bool(is_unsettled and miss < 0.4 or is_at_end and miss < 1.5 * largest_step)


def _distance(ratio: float) -> str:
    if ratio <= 0:
        return "not above zero"
    if 0.5 < ratio < 2:
        return f"{percent(ratio - 1)} {'above' if ratio > 1 else 'below'} that"
    times = format_number(max(ratio, 1 / ratio), 3)
    return f"{times} times too {'large' if ratio > 1 else 'small'}"
