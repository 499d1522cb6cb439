"""The inferred model in words and figures, and notes on the oddities of the table's calculation."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from refdata.formulas.friction import GOST_ROUGH_FROM_M_S
from refdata.formulas.water import liquid_water
from refdata.units.numbers import format_number
from toolkit.audit.findings import Finding, Fit, FitPoint
from toolkit.audit.friction.curves import BRIDGE, STEP, Curves
from toolkit.audit.friction.factors import percent
from toolkit.audit.friction.fitting import FIRST_OF_LAW, VISCOSITY, Fitted
from toolkit.audit.friction.inference import Inference
from toolkit.audit.friction.laws import POWER_LAW, water_table
from toolkit.audit.friction.model import Regime
from toolkit.audit.friction.points import Points
from toolkit.audit.friction.readings import CLOSE_FIT, LOOSE_FIT, Reading
from toolkit.audit.friction.robust import Array, median

_SMOOTH = 1.5e-6  # m: less roughness than this is none
_BRIDGE_WITHIN = (1000, 6000)  # Reynolds' numbers; beyond them a point has a misprinted flow


def describe(points: Points, inference: Inference, curves: Curves) -> tuple[str, Fit]:
    """A line for people, and the fit."""
    best, model = inference.best, inference.model
    fits = best.spread <= LOOSE_FIT
    shows_water = _shows_water(best, curves)
    temperature, density, viscosity = _water(best, shows_water and fits)
    undetermined = list(_undetermined(inference, shows_water)) if fits else []
    roughness = _roughness(best) if fits else None
    _, pipe, flow, loss, _ = inference.fitted_sample
    scatter = 148 * median(np.abs(best.model.residuals(pipe, flow, loss)))
    given = best.givens
    is_stated = np.isfinite(given.bores) & ~given.is_by_mass
    bores = np.where(is_stated, given.bores, model.bores if fits else given.bores)
    bores[~(inference.has_points | is_stated)] = np.nan
    fit = Fit(
        model.law.name if fits else None,
        _rounded(scatter, 2) if fits else None,
        temperature,
        density,
        viscosity,
        roughness,
        {
            (each.series, each.size): _rounded(1000 * bore, 4)
            for each, bore in zip(points.pipes, bores, strict=True)
            if math.isfinite(bore)
        },
        undetermined,
        _fit_points(points, inference, curves if fits else None),
    )
    if not fits:
        return "No formula fits, so cells were held to their partners and neighbours alone", fit
    return _model_line(best, fit), fit


def find_oddities(inference: Inference, curves: Curves) -> Iterator[Finding]:
    """One note for each kind of thing that is odd and is no misprint."""
    _, pipe, flow, loss, variances = inference.sample
    model, regimes = inference.model, curves.regimes[inference.usable]
    is_off = np.abs(model.residuals(pipe, flow, loss)) > 0.02 + 3 * np.sqrt(variances)
    reynolds = model.reynolds(pipe, flow)[is_off & (regimes == BRIDGE)]
    reynolds = reynolds[(reynolds > _BRIDGE_WITHIN[0]) & (reynolds < _BRIDGE_WITHIN[1])]
    if len(reynolds) > 1:
        low, high = np.quantile(reynolds, [0.02, 0.98]).round(-2)
        yield Finding(
            "note",
            "transition",
            f"{len(reynolds)} points from about Re {low:.0f} to {high:.0f} follow neither the "
            "laminar formula nor the turbulent one; they were held only to lie between the two, "
            "and to their partners.",
        )
    if (regimes == Regime.ROUGH).any():
        first = np.flatnonzero(np.isin(regimes, (STEP, Regime.ROUGH)))
        steps = [model.loss(r, pipe[first], flow[first]) for r in (Regime.TURBULENT, Regime.ROUGH)]
        step = float(np.quantile(steps[0] - steps[1], 0.9)) / 2
        yield Finding(
            "note",
            "formula-step",
            f"Above {GOST_ROUGH_FROM_M_S} m/s the table changes to the formula of a fully rough "
            f"pipe, and the flow at one loss steps up by about {percent(step)}.",
        )
    elif jumps := [step.size for step in curves.steps]:
        yield Finding(
            "note",
            "formula-step",
            f"The curves step by up to {percent(max(jumps))} and stay there, as where a table "
            "changes formula.",
        )
    yield from _offset(inference)


def _offset(inference: Inference) -> Iterator[Finding]:
    best = inference.best
    if inference.reading not in (Reading.AS_PRINTED, Reading.SCALED_LOSSES):
        return
    _, pipe, flow, loss, variances = inference.fitted_sample
    has_water = best.givens.has_water
    plain = replace(
        best.model,
        levels=0 * best.model.levels,
        viscosities=best.model.viscosities / math.exp(best.unknowns[VISCOSITY] * has_water),
    )
    is_fine = variances <= max(median(variances), 1e-5)
    excess = plain.residuals(pipe, flow, loss)[is_fine & (plain.reynolds(pipe, flow) > 4000)]
    if len(excess) and best.spread <= LOOSE_FIT and 0.015 < abs(median(excess)) < 0.2:
        low, high = sorted(np.abs(np.expm1(np.quantile(excess, [0.1, 0.9]))))
        span = " to ".join(dict.fromkeys(percent(end).removesuffix(" %") for end in (low, high)))
        yield Finding(
            "note",
            "offset",
            f"The losses run {span} % "
            f"{'above' if median(excess) > 0 else 'below'} the formula ({best.model.law.title}) "
            "throughout: a property of the whole table, not of any cell.",
            quantity="loss",
        )


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _shows_water(best: Fitted, curves: Curves) -> bool:
    """Some formulas take no account of viscosity, and then only laminar points show it."""
    law = best.model.law
    is_blind = law is POWER_LAW or (law.is_empirical and law.water is liquid_water)
    has_laminar = len(curves.smoothers[Regime.LAMINAR].ids) >= 3
    return bool(best.uncertainties[VISCOSITY] < 0.12) and (has_laminar or not is_blind)


def _water(best: Fitted, is_shown: bool) -> tuple[float | None, float | None, float | None]:
    """Temperature, density and viscosity, where they are stated or the numbers pin them down."""
    stated, temperatures = best.givens.conditions, best.givens.temperatures
    known = temperatures[np.isfinite(temperatures)]
    if len(set(known)) > 1 or not (best.givens.has_water or is_shown):
        return None, stated.density_kg_m3, None
    viscosity = median(best.model.viscosities)
    logs, table, _ = water_table(best.model.law)
    if len(known):
        viscosity /= math.exp(best.unknowns[VISCOSITY])
        temperature = float(known[0])
    elif math.log(viscosity) > logs[-1] + 0.05:
        return None, stated.density_kg_m3, _rounded(viscosity * 1e6, 3)
    else:
        temperature = float(round(np.interp(math.log(viscosity), logs, table)))
    density = stated.density_kg_m3 or _rounded(median(best.model.densities), 4)
    return temperature, density, stated.viscosity_mm2_s or _rounded(viscosity * 1e6, 3)


def _roughness(best: Fitted) -> float | None:
    if not best.model.law.has_roughness:
        return None
    if best.givens.conditions.roughness_mm is not None:
        return best.givens.conditions.roughness_mm
    roughness = math.exp(best.unknowns[FIRST_OF_LAW])
    if best.uncertainties[FIRST_OF_LAW] < 0.5:
        return _rounded(1000 * roughness, 2)
    return 0.0 if roughness < _SMOOTH else None


def _undetermined(inference: Inference, shows_water: bool) -> Iterator[str]:
    best = inference.best
    if inference.rivals:
        titles = ", ".join(rival.model.law.title for rival in inference.rivals)
        yield f"These fit as well, and the numbers cannot tell them apart: {titles}."
    if best.spread > CLOSE_FIT:
        yield "No formula that we know fits to the printed digits; this one is the nearest."
    if np.isnan(best.givens.bores[inference.has_points]).any():
        yield (
            "With neither bores nor velocities, the bores were found from the losses: a wrong "
            "unit, another water or another roughness would pass for other bores."
        )
    if not best.givens.has_water and not shows_water:
        yield "The numbers do not fix the water's temperature."
    if best.model.law.has_roughness and _roughness(best) is None:
        yield "The numbers do not fix the roughness."


def _model_line(best: Fitted, fit: Fit) -> str:
    law, parameters = best.model.law, best.model.parameters
    parts = [law.title]
    if law is POWER_LAW:
        parts[0] += f", loss ∝ v^{2 + parameters[1]:.3f} / d^{1 - parameters[2]:.3f}"
    elif fit.roughness_mm is not None:
        parts.append(f"k = {format_number(fit.roughness_mm)} mm")
    elif law.parameters and not law.has_roughness:
        parts.append(f"{law.parameters[0].name} = {math.exp(parameters[0]):.0f}")
    if fit.temperature_c is not None:
        parts.append(f"water at {format_number(fit.temperature_c)} °C")
    elif fit.viscosity_mm2_s is not None:
        parts.append(f"ν = {format_number(fit.viscosity_mm2_s)} mm²/s")
    if best.givens.is_scaled or best.givens.loss_shift:
        parts.append(f"times {format_number(math.exp(best.level), 3)}")
    return f"{', '.join(parts)}; scatter {format_number(fit.scatter_percent or 0)} %"


def _fit_points(points: Points, inference: Inference, curves: Curves | None) -> list[FitPoint]:
    """The printed points, wrong ones too, beside the formula at the table's common level."""
    assert points.flow is not None and points.loss is not None
    flow, loss, pipe = points.flow, points.loss, points.pipe
    flows, losses = (
        np.array([cell.value if cell and cell.value else np.nan for cell in column.cells])
        for column in (flow, loss)
    )
    expected: Array = np.full(len(pipe), np.nan)
    reynolds = expected
    if curves:
        model = replace(inference.model, levels=inference.best.model.levels)
        logs = np.log(flows * flow.to_si)
        regimes = model.nearest_regimes(pipe, logs, np.log(losses * loss.to_si))
        expected = np.exp(model.losses(regimes, pipe, logs)) / loss.to_si
        expected[curves.regimes == BRIDGE] = np.nan
        reynolds = model.reynolds(pipe, logs)
    rows = zip(
        points.records, pipe.tolist(), *np.array([flows, losses, expected, reynolds]).tolist(),
        strict=True,
    )  # fmt: skip
    return [
        FitPoint(
            points.pipes[index].size,
            points.pipes[index].series,
            printed_flow,
            printed_loss,
            model_loss if math.isfinite(model_loss) else None,
            number if math.isfinite(number) else None,
            record.cells,
        )
        for record, index, printed_flow, printed_loss, model_loss, number in rows
        if printed_flow > 0 and printed_loss > 0
    ]
