"""The steps of a friction table's audit, in order."""

from collections.abc import Callable

import numpy as np

from loaders.cells import Cell
from loaders.manifest import Conditions
from toolkit.audit.findings import Finding, Fit, TableAudit
from toolkit.audit.friction.bores import Bores, find_bores
from toolkit.audit.friction.curves import Curves
from toolkit.audit.friction.description import describe, find_oddities
from toolkit.audit.friction.inference import Inference, infer_model
from toolkit.audit.friction.partners import Partner, find_partners
from toolkit.audit.friction.pipe_faults import find_partner_faults, find_pipe_faults
from toolkit.audit.friction.points import Points, read_points
from toolkit.audit.friction.readings import EXACT_FIT, Reading
from toolkit.audit.friction.robust import Array
from toolkit.audit.friction.shifts import correct_shifts
from toolkit.audit.friction.table_faults import COLUMN_FACTOR, find_table_fault
from toolkit.audit.friction.truncation import allow_by_formula, allow_by_partners
from toolkit.audit.friction.verdicts import Judge
from toolkit.audit.friction.witnesses import Witnesses

_NO_CURVE = "Too few points with both a flow and a loss to fit a formula"


def check_friction(audit: TableAudit, progress: Callable[[float], None]) -> dict[Cell, float]:
    """Fill in the audit. Returns what the physics expects of the cells that are no number."""
    audit.model = _NO_CURVE
    # NaN stands for "no cell" in every array, and gross misprints overflow harmlessly.
    with np.errstate(all="ignore"):
        points = read_points(audit)
        if points is None:
            return {}
        progress(0.2)
        partners, bores, inference = _learn(points, audit.table.manifest.conditions)
        if inference and (shifted := correct_shifts(points, partners, inference)):
            audit.findings += shifted
            partners, bores, inference = _learn(points, audit.table.manifest.conditions)
        faults = _column_faults(points, partners, bores, inference)
        audit.findings += faults
        for pipe, measured in zip(points.pipes, bores.measured, strict=True):
            if np.isfinite(pipe.bore) and (inference or np.isfinite(measured)):
                audit.checked.update(pipe.bore_cells)
        progress(0.3)
        is_faulty = _faulty_pipes(points, faults, inference)
        curves = Curves(points, inference, is_faulty) if inference else None
        judge = Judge(audit, Witnesses(points, partners, curves))
        progress(0.5)
        if judge.correct_axis():
            # Those points now lie elsewhere on the curves, and help to draw them.
            curves = Curves(points, inference, is_faulty) if inference else None
            judge = Judge(audit, Witnesses(points, find_partners(points), curves))
        progress(0.7)
        if inference and curves:
            audit.model, audit.fit = describe(points, inference, curves)
            audit.findings += find_oddities(inference, curves)
        elif partners:
            audit.model += "; cells were held to their partners alone"
            audit.fit = _bores_alone(points, bores)
        progress(0.8)
        return judge.judge_cells()


def _learn(points: Points, conditions: Conditions) -> tuple[list[Partner], Bores, Inference | None]:
    """What is learned is learned again once a column turns out to be truncated."""
    partners = find_partners(points)
    if allow_by_partners(points, partners):
        partners = find_partners(points)
    bores = find_bores(points, partners)
    inference = infer_model(points, partners, bores, conditions)
    if inference and allow_by_formula(points, inference):
        return _learn(points, conditions)
    return partners, bores, inference


def _faulty_pipes(points: Points, faults: list[Finding], inference: Inference | None) -> Array:
    """Those with a fault of a whole column that the model has not made up for."""
    named = {
        (fault.series or "", fault.size or "")
        for fault in faults
        if not fault.cell and (fault.severity == "error" or fault.kind == COLUMN_FACTOR)
    }
    is_reread = inference and inference.reading is not Reading.AS_PRINTED
    if inference and is_reread and inference.best.spread <= EXACT_FIT:
        named.discard(("", ""))
    return np.array([("", "") in named or (p.series, p.size) in named for p in points.pipes])


def _column_faults(
    points: Points, partners: list[Partner], bores: Bores, inference: Inference | None
) -> list[Finding]:
    """A fault of the whole table upsets every comparison of columns, so it is reported alone."""
    whole = find_table_fault(points, bores, inference)
    if whole and (whole.severity == "error" or bores.is_disputed):
        return [whole]
    parts = [*find_pipe_faults(points, bores, inference), *find_partner_faults(points, partners)]
    return [whole, *parts] if whole else parts


def _bores_alone(points: Points, bores: Bores) -> Fit:
    known = np.where(bores.takes_measured, bores.measured, bores.stated)
    by_name = {
        (pipe.series, pipe.size): round(1000 * float(bore), 2)
        for pipe, bore in zip(points.pipes, known, strict=True)
        if np.isfinite(bore)
    }
    return Fit(None, None, None, None, None, None, by_name, [f"{_NO_CURVE}."], [])
