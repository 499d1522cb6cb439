"""How sure it is that a blamed cell is wrong, and the evidence in a sentence."""

import math

from refdata.units.numbers import format_number
from refdata.units.quantity import FLOW
from toolkit.audit.findings import Finding, Severity
from toolkit.audit.friction.blames import Blame
from toolkit.audit.friction.curves import Curves
from toolkit.audit.friction.excuses import curves_doing
from toolkit.audit.friction.factors import percent
from toolkit.audit.friction.habits import Habits
from toolkit.audit.friction.points import Column
from toolkit.audit.slips import UNEXPLAINED

MATERIAL = 0.009  # 1 %, less what the expected value may itself be off by

_VAGUE = 0.1
_TRIFLE = 0.0003  # the original's own arithmetic may be off by this much
_IN_A_FAULTY_PIPE = 0.2  # of a loss: what the wrong Reynolds numbers can do


def report_blames(blames: list[Blame], curves: Curves | None, habits: Habits) -> list[Finding]:
    if curves and curves.is_faulty.any():
        # Such a pipe's Reynolds numbers are wrong too, so its slow points may be in any regime.
        is_known = habits.clean_below() >= 3
        blames = [
            blame
            for blame in blames
            if not (curves.is_faulty[curves.pipe[blame.point]] and blame.is_by_curve_alone)
            or (is_known[blame.point] and blame.miss_in_loss > _IN_A_FAULTY_PIPE)
        ]
    severities = [_severity(blame, curves) for blame in blames]
    errors = [blame for blame, each in zip(blames, severities, strict=True) if each == "error"]
    excused = {blame.cell for blame in curves_doing(errors, curves, habits)} if curves else set()
    return [
        Finding(
            "suspect" if blame.cell in excused else severity,
            UNEXPLAINED if _is_vague(blame) else blame.slip.kind,
            _evidence(blame),
            blame.cell,
            None if _is_vague(blame) else blame.slip.value,
        )
        for blame, severity in zip(blames, severities, strict=True)
        if severity
    ]


def _is_vague(blame: Blame) -> bool:
    """Within a wide range some slip always fits, and a guess would pass for a correction."""
    return blame.tolerance > max(_VAGUE, blame.step / blame.expected) and not blame.column.is_axis


def _severity(blame: Blame, curves: Curves | None) -> Severity | None:
    value, miss = blame.cell.value or 0, blame.miss
    if value <= 0:
        is_wrong = value < 0 or blame.column.is_axis or blame.expected > 1.5 * blame.step
        return "error" if is_wrong else None
    if miss < MATERIAL and abs(value - blame.expected) < blame.cell.step:
        return None
    is_exact = curves is None or not blame.is_by_curve_alone or curves.is_exact_at(blame.point)
    objections = {column: misfit for column, misfit in blame.misfits.items() if misfit > 1}
    misfit = max(objections.values(), default=0)
    # All that object through the curve are one line of evidence: the curve.
    lines = len({None if blame.is_through_curve(column) else column for column in objections})
    units = miss * math.sqrt(value * blame.expected) / blame.column.steps[blame.point]
    # Coarse velocities that head no row may only look like the round values of an axis.
    may_be_rounded = blame.column.quantity == "velocity" and not blame.cell.is_heading
    if (blame.column.is_axis and not may_be_rounded) or miss > 1:
        units = max(units, miss / MATERIAL)
    is_material = miss > MATERIAL and (units > 2 or abs(value / blame.expected - 1) > 0.01)
    if blame.has_spare_digit and misfit > 1.1 and abs(value - blame.slip.value) > blame.step:
        return "error"
    is_sure = (
        (is_material and misfit > 1.1)
        or (lines > 1 and misfit > 1.5 and units > 2.4)
        or (is_exact and misfit > 3 and units > 2.4 and blame.slip.kind != UNEXPLAINED)
    )
    if is_sure and units > 1.5 and miss > _TRIFLE:
        return "error"
    odd_from = 1.2 if lines > 1 else 2.5 if units > 2.4 else 4
    is_odd = units > 1.5 and (miss > MATERIAL or misfit > odd_from)
    return "suspect" if is_odd or (is_sure and units > 1.2) else None


def _evidence(blame: Blame) -> str:
    through_curve = [column for column in blame.misfits if blame.is_through_curve(column)]
    sources = [
        f"the {'other ' * (_name(column) == _name(blame.column))}{_name(column)}"
        for column in blame.misfits
        if column not in through_curve
    ]
    sources = list(dict.fromkeys(sources))
    if through_curve:
        sources.append(f"the pipe's curve at this {_name(through_curve[0])}")
    listed = " and ".join(filter(None, [", ".join(sources[:-1]), sources[-1]]))
    ratio = (blame.cell.value or 0) / blame.expected
    verdict = f"{blame.slip.phrase} explains it"
    if _is_vague(blame):
        verdict = "that range is too wide to suggest a value"
    digits = 4 if blame.miss > 0.002 else 6
    return (
        f"{listed.capitalize()} give{'s' * (len(sources) == 1)} "
        f"{format_number(blame.expected, digits)} ± "
        f"{format_number(blame.expected * blame.tolerance, 1)}, and the cell is "
        f"{_distance(ratio)}; {verdict}."
    )


def _name(column: Column) -> str:
    return "flow" if column.quantity in FLOW else column.quantity.replace("_", " ")


def _distance(ratio: float) -> str:
    if ratio <= 0:
        return "not above zero"
    if 0.5 < ratio < 2:
        return f"{percent(ratio - 1)} {'above' if ratio > 1 else 'below'} that"
    times = format_number(max(ratio, 1 / ratio), 3)
    return f"{times} times too {'large' if ratio > 1 else 'small'}"
