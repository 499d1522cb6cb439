"""A column that lost or gained a cell, so that all the rest of it stands a row too high or low.

Cell by cell that looks like another bore, and the sound cells above it would be blamed.
"""

from collections.abc import Iterator

import numpy as np

from toolkit.audit.findings import Finding
from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.partners import Partner
from toolkit.audit.friction.points import Column, Points
from toolkit.audit.friction.readings import LOOSE_FIT
from toolkit.audit.friction.robust import Array, median

_POINTS = range(6, 401)  # of a pipe; every split of them is tried
_SLACK = 0.005
_SMALLEST_STEP = 0.04  # from row to row; a change of formula can pass for less
_SOUND_SHARE = 0.8
_LEAST_GAIN = 3  # points that fit once moved, and did not before


def correct_shifts(points: Points, partners: list[Partner], inference: Inference) -> list[Finding]:
    """Report the cells of shifted columns, and put them right."""
    if inference.best.spread > LOOSE_FIT:
        return []
    order = np.argsort(points.pipe, kind="stable")
    pipes = np.split(order, np.flatnonzero(np.diff(points.pipe[order])) + 1)
    return [
        finding
        for column, shape in _shapes(points, partners, inference)
        for at in pipes
        if len(at) in _POINTS
        for finding in _correct(column, at, shape[at], _SLACK + 2 * inference.best.spread)
    ]


def _shapes(
    points: Points, partners: list[Partner], inference: Inference
) -> Iterator[tuple[Column, Array]]:
    """What the axis alone says of each column, but for a constant in each pipe; NaN if slow."""
    model, pipe, flow, loss = inference.model, points.pipe, points.flow, points.loss
    if points.axis is loss:
        shapes = {loss: loss.logs, flow: model.flow(Regime.TURBULENT, pipe, loss.logs)}
    elif points.axis is flow:
        shapes = {flow: flow.logs, loss: model.loss(Regime.TURBULENT, pipe, flow.logs)}
    else:
        return
    is_fast = model.reynolds(pipe, shapes[flow]) > 4000
    shapes |= {partner.column: shapes[partner.base] / partner.power for partner in partners}
    for column, shape in shapes.items():
        if column and not column.is_axis:
            yield column, np.where(is_fast, shape, np.nan)


def _correct(column: Column, at: Array, shape: Array, slack: float) -> list[Finding]:
    logs, allowed = column.logs[at], 2 * column.rounding[at] + slack

    def fitting(residuals: Array) -> int:
        return int((np.abs(residuals - median(residuals)) <= allowed).sum())

    plain = logs - shape
    count, unmoved = np.isfinite(plain).sum(), fitting(plain)
    if unmoved >= _SOUND_SHARE * count:
        return []
    # Cell i holds the value of row i + move.
    moved = {1: np.append(shape[1:], np.nan), -1: np.append(np.nan, shape[:-1])}
    trials = {
        (move, start): np.append(plain[:start], (logs - other)[start:])
        for move, other in moved.items()
        for start in range(len(at) - _LEAST_GAIN)
    }
    move, start = max(trials, key=lambda key: fitting(trials[key]))
    residuals, step = trials[move, start], median(np.abs(moved[move] - shape)[start:])
    needed = max(unmoved + _LEAST_GAIN, _SOUND_SHARE * np.isfinite(residuals).sum())
    if fitting(residuals) < needed or not step > max(_SMALLEST_STEP, 2 * median(allowed)):
        return []
    return _move(column, at[start:], move, shape[start:] + median(residuals))


def _move(column: Column, at: Array, move: int, expected: Array) -> list[Finding]:
    cells, values = [column.cells[point] for point in at], column.values[at]
    first = next(cell for cell in cells if cell)
    said = (
        f"From line {first.line} on, this column's values fit the row "
        f"{'after' if move > 0 else 'before'} their own, as when a cell is "
        f"{'lost' if move > 0 else 'typed twice'}"
    )
    findings = []
    for place, (point, cell) in enumerate(zip(at.tolist(), cells, strict=True)):
        if cell is None or cell.value is None:
            continue
        right = float(values[place - move]) if 0 <= place - move < len(at) else np.nan
        origin = f"the value that belongs here stands a row {'higher' if move > 0 else 'lower'}"
        if np.isnan(right):
            decimals = -round(np.log10(np.nan_to_num(column.steps[point], nan=1)))
            right = round(column.in_own_unit(point, expected[place]), decimals)
            origin = "the value that belongs here is lost, and is estimated from the curve"
        suggested = right if right > 0 else None
        findings.append(Finding("error", "shifted-column", f"{said}; {origin}.", cell, suggested))
        column.correct([point], right)
    return findings
