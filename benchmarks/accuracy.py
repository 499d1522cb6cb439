"""Leaves each printed point out in turn, and predicts its rounded cell from the others."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import fluids
import numpy as np
from scipy.optimize import brentq

from loaders.build.curves import loss_curve
from loaders.build.drift import Drift
from loaders.build.ours import prepare_our_tables
from loaders.build.points import PrintedPoint
from loaders.build.prepared import PreparedTable
from loaders.build.series import read_series
from loaders.raw import RAW_TABLES
from refdata.formulas.friction import GOST_ROUGH_FROM_M_S
from refdata.friction.conduit import Conduit
from refdata.friction.curve import Curve

ALLOWANCE_PERCENT = 0.5
_PREDICTORS = ("refdata", "linear", "Colebrook")


class Trial(NamedTuple):
    errors: tuple[float, ...]  # in per cent, by predictor
    rounding: float  # half a last digit, in per cent
    is_regular: bool  # neither it nor a neighbour is in the bridge, nor is the step between them


def trials(table: PreparedTable) -> Iterator[Trial]:
    pipes = table.points()
    for key, points in pipes.items():
        conduit = table.conduits[key]
        # The table's drift from its formula is taken from the other pipes alone.
        others = {table.conduits[other]: pipes[other] for other in pipes if other != key}
        drift = Drift(table.info.formula, others | {conduit: []})
        for index in range(1, len(points) - 1):
            before, point, after = points[index - 1 : index + 2]
            curve = Curve(loss_curve(points[:index] + points[index + 1 :], conduit, drift)[0])
            printed = point.loss if point.flow_is_exact else point.flow
            predictions = _predictions(before, point, after, curve, conduit)
            in_bridge = any(
                drift.guides[conduit].is_in_bridge(p.flow) for p in (before, point, after)
            )
            speeds = conduit.velocity(before.flow), conduit.velocity(after.flow)
            at_step = table.info.formula == "gost" and _spans_step(speeds)
            yield Trial(
                tuple(100 * abs(predicted / printed - 1) for predicted in predictions),
                100 * point.rounding / (1 if point.flow_is_exact else 2),
                not in_bridge and not at_step,
            )


def _spans_step(speeds: Sequence[float]) -> bool:
    # The tables switch on the velocity before the step, which raises it by up to 2 %.
    return speeds[0] <= 1.02 * GOST_ROUGH_FROM_M_S and speeds[1] >= GOST_ROUGH_FROM_M_S


def _predictions(
    before: PrintedPoint, point: PrintedPoint, after: PrintedPoint, curve: Curve, conduit: Conduit
) -> tuple[float, float, float]:
    density, viscosity = conduit.water

    def colebrook(flow: float) -> float:
        wall = conduit.roughness_mm / 1000
        return float(
            fluids.one_phase_dP(flow / 3600, density, density * viscosity, conduit.bore_m, wall)
        )

    flows, losses = (before.flow, after.flow), (before.loss, after.loss)
    if point.flow_is_exact:
        return (
            curve.at(point.flow),
            float(np.interp(point.flow, flows, losses)),
            colebrook(point.flow),
        )
    return (
        curve.inverse(point.loss),
        float(np.interp(point.loss, losses, flows)),
        brentq(lambda flow: colebrook(flow) - point.loss, point.flow / 5, point.flow * 5),
    )


def report() -> bool:
    """Prints the figures as a Markdown table, and says whether every table met the allowance."""
    print("| Table | Points |", " | ".join(_PREDICTORS), "| Past rounding |")
    print("|---|--:|---|---|---|--:|")
    all_met = True
    for table in prepare_our_tables(read_series(RAW_TABLES / "series.toml")):
        if table.manifest.computed or not table.pipes:
            continue
        results = list(trials(table))
        columns = [
            " / ".join(f"{value:.2f}" for value in np.percentile(errors, [50, 99, 100]))
            for errors in zip(*(trial.errors for trial in results), strict=True)
        ]
        regular = [max(t.errors[0] - t.rounding, 0) for t in results if t.is_regular]
        past_rounding = float(np.percentile(regular, 99))
        all_met &= past_rounding <= ALLOWANCE_PERCENT
        print(
            f"| {table.info.number} | {len(results)} |",
            " | ".join(columns),
            f"| {past_rounding:.2f} |",
        )
    return all_met


if __name__ == "__main__":
    raise SystemExit(not report())
