"""Steps in a table's curves, where it changes formula. Points come sorted by curve and place.

A misprint leaves the curve and comes back. After a step the curve stays on the other side, or the
other pipes step at the same velocity or Reynolds number.
"""

from typing import NamedTuple

import numpy as np

from toolkit.audit.friction.robust import Array, evenly

_SMALLEST = 0.001
_LARGEST = 0.15
_DRIFT = 0.01  # of a residual, for each unit of place
_GENTLE = 0.015
_TRIED = 60
_MOST_SHARED = 3


class Trace(NamedTuple):
    curve: Array
    place: Array  # the logarithm of Reynolds' number
    speed: Array  # and of the velocity
    residuals: Array
    rounding: Array
    scatter: float  # how much further than its rounding a sound residual may stray


class Step(NamedTuple):
    size: float
    place: float
    speed: float


class Steps(NamedTuple):
    starts: Array  # by point: whether it is the first of its curve, or the first after a step
    steps: list[Step]
    is_in_run: Array  # by point: whether it is one of three or more that agree


def find_steps(trace: Trace) -> Steps:
    starts = np.append(True, np.diff(trace.curve) > 0)
    is_in_run = np.zeros(len(starts), bool)
    steps = _add_shared_steps(trace, starts)
    kept = np.arange(len(starts))
    for _ in range(2):
        is_linked = np.abs(_jumps(trace, kept)[1]) <= 1
        kept = kept[(np.append(is_linked, False) | np.append(False, is_linked))[: len(kept)]]
    if len(kept) > 1:
        # Two misprints side by side can agree by chance; only at a curve's end are two a run.
        is_edge = np.diff(trace.curve[kept], prepend=-1, append=-1) != 0
        is_near_end = np.convolve(is_edge, np.ones(4))[2 : len(kept) + 2] > 0
        kept = kept[(_run_lengths(trace, kept) > 2) | is_near_end]
    if len(kept) > 1:
        jumps, excess = _jumps(trace, kept)
        lengths = _run_lengths(trace, kept)
        is_step = (np.abs(excess) > 1) & (np.abs(jumps) > _SMALLEST) & (np.abs(jumps) < _LARGEST)
        is_step &= (lengths[1:] + lengths[:-1] >= 6) & (np.diff(np.cumsum(starts)[kept]) == 0)
        starts[kept[1:][is_step]] = True
        steps += _steps(trace, kept[1:][is_step], jumps[is_step])
        is_in_run[kept[lengths >= 3]] = True
    return Steps(starts, steps, is_in_run)


def _run_lengths(trace: Trace, kept: Array) -> Array:
    run = np.append(0, np.cumsum(~(np.abs(_jumps(trace, kept)[1]) <= 1)))
    lengths: Array = np.bincount(run)[run]
    return lengths


def _steps(trace: Trace, after: Array, jumps: Array) -> list[Step]:
    return list(map(Step, np.abs(jumps), trace.place[after], trace.speed[after]))


def _jumps(trace: Trace, kept: Array) -> tuple[Array, Array]:
    """From each kept point to the next of its curve: the jump, and that over the allowed one."""
    jumps = np.where(np.diff(trace.curve[kept]) == 0, np.diff(trace.residuals[kept]), np.nan)
    allowed = trace.rounding[kept] + trace.scatter
    # A gentle slope that goes on in the next jump, or came from the last, is no step.
    beside = np.array([np.append(np.nan, jumps)[:-1], np.append(jumps, np.nan)[1:]])
    is_gentle = (beside * jumps > 0) & (np.abs(beside) < _GENTLE)
    slope = np.where(is_gentle, np.abs(beside), 0).max(axis=0)
    drift = np.maximum(_DRIFT * np.diff(trace.place[kept]), slope)
    return jumps, jumps / (allowed[1:] + allowed[:-1] + drift)


def _add_shared_steps(trace: Trace, starts: Array) -> list[Step]:
    """Mark the steps that most pipes take at one velocity or Reynolds number."""
    jumps, excess = _jumps(trace._replace(scatter=_SMALLEST), np.arange(len(starts)))
    before, after = np.append(np.nan, jumps[:-1]), np.append(jumps[1:], np.nan)
    comes_back = (before / jumps < -0.6) | (after / jumps < -0.6)
    is_slope = (before / jumps > 0.5) | (after / jumps > 0.5)
    is_jump = (np.abs(jumps) < _LARGEST) & ~comes_back & ~is_slope
    votes = np.where(is_jump & (np.abs(excess) > 1), np.sign(jumps), 0)
    # Nothing shows that a curve's first or last point would not have come back.
    votes = votes * np.where(np.isfinite(before + after), 1, 0.7)
    is_heard = np.abs(jumps) < _LARGEST
    steps: list[Step] = []
    for _ in range(_MOST_SHARED):
        best = (0.0, np.zeros(len(jumps), bool))
        for along in (trace.speed, trace.place):
            for tried in evenly(np.flatnonzero(votes), _TRIED):
                for share in (0.03, 0.3, 0.7, 0.97):
                    at = along[tried] + share * (along[tried + 1] - along[tried])
                    crosses = (along[:-1] < at) & (at <= along[1:]) & np.isfinite(jumps)
                    support, heard = abs(votes[crosses].sum()), (crosses & is_heard).sum()
                    if support >= max(2, 0.5 * heard) and 2 * support - heard > best[0]:
                        best = (2 * support - heard, crosses)
        if not best[0]:
            break
        starts[1:] |= best[1]
        voters = np.flatnonzero(best[1] & (votes != 0))
        steps += _steps(trace, voters + 1, jumps[voters])
        votes[best[1]] = 0
    return steps
