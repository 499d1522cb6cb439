"""A fault of a quantity throughout a table, which no comparison of neighbours can show."""

import math

import numpy as np

from refdata.formulas import friction
from refdata.formulas.water import liquid_water
from toolkit.audit.findings import Finding, Severity
from toolkit.audit.friction.bores import Bores
from toolkit.audit.friction.factors import known_slip, percent, times
from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.laws import POWER_LAW
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.readings import BORE_OVER_NAME, CLOSE_FIT, LOOSE_FIT, Reading
from toolkit.audit.friction.robust import Array, median

COLUMN_FACTOR = "column-factor"
OUTER_AS_BORE = "outer-as-bore"
WRONG_BORE = "wrong-bore"

_HOTTEST_UNSTATED_C = 95.0
_BOILING_C = 110.0
_ROUGHEST = 0.003  # m
_SLOPES = (0.8, 2.8)  # a bridge between the regimes is steeper than 2
_ALLOWANCE = math.log(2.1)  # tables do add up to 100 % for ageing and fittings


def find_table_fault(points: Points, bores: Bores, inference: Inference | None) -> Finding | None:
    """The one finding that best explains why the table as a whole is off, if it is."""
    if inference and (impossible := _of_slope(inference)):
        return impossible
    found = [_of_bores(points, bores, inference)]
    if inference:
        found += [
            _of_reading(points, bores, inference),
            _of_sizes(points, inference),
            _beyond_any_pipe(inference),
            _of_conditions(inference),
            _of_heat(inference),
        ]
    return min(filter(None, found), key=lambda each: each.severity != "error", default=None)


def _of_slope(inference: Inference) -> Finding | None:
    """In any pipe the loss grows as a power of the flow between one and two."""
    if inference.best.spread <= LOOSE_FIT:
        return None
    _, pipe, flow, loss, _ = inference.fitted_sample
    order = np.lexsort((flow, pipe))
    first, second = order[:-2], order[2:]
    slopes = ((loss[second] - loss[first]) / (flow[second] - flow[first]))[
        pipe[first] == pipe[second]
    ]
    slopes = slopes[np.isfinite(slopes)]
    if len(slopes) < 4:
        return None
    low, high = np.quantile(slopes, [0.25, 0.75])
    if high > _SLOPES[0] and low < _SLOPES[1]:
        return None
    slope = median(slopes)
    evidence = f"The losses grow as the flows to the power {slope:.2f}; friction gives 1 to 2."
    if 0.45 < slope < 0.65:
        evidence += " Flow and loss seem to have changed places."
    return Finding("error", "not-friction", evidence, quantity="loss")


def _of_bores(points: Points, bores: Bores, inference: Inference | None) -> Finding | None:
    """The bores that the numbers were computed with, against the stated diameters."""
    reading = inference.reading if inference else Reading.AS_PRINTED
    outers = np.array([pipe.outer for pipe in points.pipes])
    used, witness = bores.measured, "flows and velocities"
    if inference and reading in (Reading.OUTER_AS_BORE, Reading.OTHER_BORES):
        used, witness = inference.model.bores, "losses"
    if abs(median(np.log(used / outers))) < 0.01 + 0.01 * bores.is_by_mass:
        evidence = f"The {witness} are those of pipes whose bore is the outer diameter."
        return Finding("error", OUTER_AS_BORE, evidence, quantity="bore")
    names = np.fmax(outers, [pipe.nominal for pipe in points.pipes])
    is_named_bore = abs(median(np.log(bores.stated / names))) < 0.005
    is_unexplained = inference is not None and inference.best.spread > LOOSE_FIT / 2
    if is_named_bore and is_unexplained and len(names) > 2 and np.isnan(used).all():
        evidence = (
            "The stated bores are the sizes' own names, and no formula gives the losses from "
            "them: they seem to be outer diameters."
        )
        return Finding("error", OUTER_AS_BORE, evidence, quantity="bore")
    if reading is Reading.SCALED_FLOWS or not (bores.is_disputed or witness == "losses"):
        return None
    ratio = median(np.log(used / bores.stated))
    severity: Severity = "error" if abs(ratio) > 0.015 else "suspect"
    is_named = inference is not None and inference.best.model.law is not POWER_LAW
    is_doubtful = not is_named or inference is None or inference.best.spread > CLOSE_FIT
    if reading is Reading.SCALED_VELOCITIES or (
        is_doubtful and known_slip(2 * ratio, "velocity", 0.02)
    ):
        factor = times(-2 * ratio, "what the flows and bores give", "velocity")
        evidence = f"The velocities are {factor}."
        return Finding(severity, COLUMN_FACTOR, evidence, quantity="velocity")
    is_outer = ratio < 0 and is_named_bore
    evidence = f"The {witness} imply bores {times(ratio, 'the stated ones', 'bore')}"
    if is_outer:
        evidence += ", which seem to be the outer diameters"
    kind = OUTER_AS_BORE if is_outer else WRONG_BORE
    return Finding(severity, kind, f"{evidence}.", quantity="bore")


def _of_reading(points: Points, bores: Bores, inference: Inference) -> Finding | None:
    best = inference.best
    if inference.reading is Reading.SCALED_FLOWS and points.flow:
        quantity = points.flow.quantity
        factor = times(-best.givens.flow_shift, "what the rest of the table gives", quantity)
        return Finding("error", COLUMN_FACTOR, f"The flows are {factor}.", quantity=quantity)
    if inference.reading is Reading.SCALED_VELOCITIES:
        ratio = 2 * median(np.log(best.givens.bores / bores.measured))
        evidence = (
            f"The velocities are {times(ratio, 'what the flows and losses give', 'velocity')}."
        )
        return Finding("error", COLUMN_FACTOR, evidence, quantity="velocity")
    if inference.reading is not Reading.SCALED_LOSSES or -0.1 < best.level < math.log(1.22):
        return None
    is_gross = best.level > _ALLOWANCE or best.level < math.log(0.65)
    is_plain = inference.stated is not None or known_slip(best.level, "loss", 0.08) is not None
    is_sure = (is_gross and (is_plain or inference.unscaled.spread > LOOSE_FIT)) or (
        best.givens.conditions.formula is not None
    )
    factor = times(best.level, f"what fits their shape ({best.model.law.title})", "loss")
    evidence = f"The losses are {factor}."
    if is_gross and not known_slip(best.level, "loss"):
        evidence += " The fault may be in the unit of the flows or velocities instead."
    return Finding("error" if is_sure else "suspect", COLUMN_FACTOR, evidence, quantity="loss")


def _beyond_any_pipe(inference: Inference) -> Finding | None:
    best = inference.best
    is_explained = best.model.law is not POWER_LAW and best.spread <= CLOSE_FIT
    if is_explained and inference.reading not in (Reading.SCALED_LOSSES, Reading.OTHER_CONDITIONS):
        return None
    _, pipe, flow, loss, _ = inference.sample
    model, stated = inference.model, (inference.stated or best).givens
    velocity, bore = model.velocity(pipe, flow), model.bores[pipe]
    is_judged = np.isfinite(stated.bores[pipe]) & (velocity * bore > 4000e-6 / 2)
    if is_judged.sum() < 3:
        return None
    velocity, bore, loss = velocity[is_judged], bore[is_judged], loss[is_judged]
    hottest = median(stated.temperatures)
    water = liquid_water(min(max(hottest, 1), 150) if hottest < np.inf else _HOTTEST_UNSTATED_C)
    factor = np.exp(loss) / friction.darcy_loss(1.0, velocity, bore, water.density)
    reynolds = velocity * bore / water.viscosity
    smooth = np.minimum(friction.colebrook(reynolds, 0 * bore), friction.blasius(reynolds))
    shortfalls: Array = 1 - factor / smooth
    if np.quantile(shortfalls, 0.65) > 0.05 and median(shortfalls) > 0.02:
        when = f"at {hottest:g} °C" if hottest < np.inf else f"even at {_HOTTEST_UNSTATED_C:g} °C"
        evidence = (
            f"The losses are below those of a perfectly smooth pipe {when}: half of them by over "
            f"{percent(median(shortfalls))}, a tenth by {percent(np.quantile(shortfalls, 0.9))}."
        )
        return Finding("error", "below-smooth-pipe", evidence, quantity="loss")
    # The water may be four times as viscous, unless it is stated.
    coldest = reynolds if hottest < np.inf else reynolds / 4
    roughest = friction.colebrook(coldest, np.minimum(_ROUGHEST / bore, 0.2))
    pipe_kind = f"a pipe {1000 * _ROUGHEST:g} mm rough"
    excess, allowed = median(np.log(factor / roughest)), math.log(1.25)
    if excess <= allowed and model.law is POWER_LAW and (fall := -model.parameters[1]) > 0.02:
        # By Altshul's formula, how fast λ falls with the flow tells the roughness.
        implied = friction.altshul(coldest, 68 / coldest * max(0.25 / fall - 1, 0))
        pipe_kind = "a pipe whose curve has this slope"
        excess, allowed = median(np.log(factor / implied)), _ALLOWANCE
    if excess > allowed:
        evidence = f"The losses are {times(excess, f'those of {pipe_kind}')}."
        return Finding("error", "above-rough-pipe", evidence, quantity="loss")
    return None


def _of_conditions(inference: Inference) -> Finding | None:
    if inference.reading is not Reading.OTHER_CONDITIONS or inference.stated is None:
        return None
    _, pipe, flow, loss, _ = inference.fitted_sample
    miss = median(np.abs(inference.stated.model.residuals(pipe, flow, loss)))
    evidence = (
        f"The stated formula, water or roughness does not give these losses: they miss by "
        f"{percent(math.expm1(miss))} at the median, and another model fits better."
    )
    severity: Severity = "error" if miss > 0.1 else "suspect" if miss > 0.02 else "note"
    return Finding(severity, "stated-conditions", evidence, quantity="loss")


def _of_heat(inference: Inference) -> Finding | None:
    """Hot water is thin, and so can pass for losses that are too low."""
    best = inference.best
    is_hot = median(best.model.viscosities) < liquid_water(_BOILING_C).viscosity
    if not is_hot or best.givens.has_water or np.isnan(best.givens.bores).all():
        return None
    evidence = (
        f"The losses are so low that only water above {_BOILING_C:g} °C would give them; state "
        "the temperature to have that checked."
    )
    return Finding("suspect", "below-smooth-pipe", evidence, quantity="loss")


def _of_sizes(points: Points, inference: Inference) -> Finding | None:
    """Bores that had to be found from the numbers can hide any fault, unless the sizes object."""
    is_found = np.isnan([pipe.bore for pipe in points.pipes])
    bores = np.where(is_found & inference.has_points, inference.model.bores, np.nan)
    beyond = median(np.log(bores / [pipe.outer for pipe in points.pipes]))
    if beyond > -0.015:
        is_gross = beyond > 0.1
        evidence = (
            f"The losses imply bores {times(beyond, 'the outer diameters')}, which leaves no wall."
        )
        kind = COLUMN_FACTOR if is_gross else OUTER_AS_BORE
        return Finding("error", kind, evidence, quantity="loss" if is_gross else "bore")
    ratio = median(np.log(bores / points.trusted_names))
    if ratio < BORE_OVER_NAME[0] or ratio > BORE_OVER_NAME[1]:
        evidence = (
            f"The numbers imply bores {times(ratio, 'the sizes')}, so a unit "
            "of the flows, losses or velocities is probably not the stated one."
        )
        return Finding("suspect" if -0.63 < ratio < 0.3 else "error", COLUMN_FACTOR, evidence)
    return None
