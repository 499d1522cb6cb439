"""The handbook's diagram of a series: loss against flow, by size, with lines of equal velocity."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import refdata
from refdata import InputError, Lookup, Pipe, catalogue
from refdata.friction.choose import read_conditions
from refdata.units.numbers import format_number
from refdata.units.unit import Unit, standard_unit
from toolkit.charts.plot import AMBER, BLUE, GREEN, PALE_BLUE, PURPLE, Axis, Line, Plot, Point, Ring
from toolkit.charts.wording import WORDING, unit_label

Language = Literal["en", "ru"]

_POINTS_A_LINE = 160
_VELOCITIES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 15)
# A formula has no first or last row, so it is drawn over the losses that handbooks tabulate.
_FORMULA_LOSSES_PA_M = (5.0, 3000.0)
# Lines whose bores are nearer than this take turns of colour, or a label could be either's.
_CLOSE_BORES = 1.1
_COLOURS = (BLUE, GREEN, PURPLE)


@dataclass(frozen=True)
class DiagramUnits:
    flow: Unit  # of mass or of volume
    loss: Unit
    velocity: Unit

    @classmethod
    def metric(cls) -> "DiagramUnits":
        return cls(*map(standard_unit, ("mass_flow", "loss", "velocity")))

    def point(self, pipe: Pipe, flow_kg_h: float, loss_pa_m: float) -> Point:
        is_mass = self.flow.dimension == "mass_flow"
        flow = flow_kg_h if is_mass else 1000 * flow_kg_h / pipe.density_kg_m3
        return self.flow.from_standard(flow), self.loss.from_standard(loss_pa_m)


@dataclass(frozen=True)
class _Curve:
    pipe: Pipe
    flows: list[float]
    middle: Lookup  # says what the whole line rests on

    @property
    def is_computed(self) -> bool:
        return self.middle.basis == "computed"


def series_diagram(
    series: str,
    conditions: Mapping[str, Any],
    *,
    units: DiagramUnits | None = None,
    language: Language = "en",
    marked: Lookup | None = None,
) -> Plot:
    """`conditions` are the keyword arguments of `refdata.pipe`. `marked` is drawn as a point."""
    units, words = units or DiagramUnits.metric(), WORDING[language]
    info = catalogue.find_series(series)[1]
    curves, refused = _curves(info.name, conditions)
    lines, rings = list(_size_lines(curves, units, marked)), []
    notes = list(_notes(curves, refused, conditions, words))
    for curve in curves:
        if not (marked and marked.size == curve.pipe.size and (at := marked.mass_flow_kg_h)):
            continue
        rings.append(Ring(units.point(curve.pipe, at, marked.loss_pa_m), words["point"]))
        end = min(max(at, curve.flows[0]), curve.flows[-1])
        if not math.isclose(at, end):
            lines.append(Line(_points(curve.pipe, _spread(end, at), units), "", BLUE, 2.6, True))
            notes += [] if curve.is_computed else [words["extrapolated"]]
    lines.sort(key=lambda line: line.width)  # the marked size last, and so on top
    points = [point for line in lines for point in line.points]
    flow, loss = (unit_label(unit, language) for unit in (units.flow, units.loss))
    return Plot(
        (info.title_ru if language == "ru" else "") or info.title or info.name,
        Axis.around(f"{words['flow']}, {flow}", (x for x, _ in points)),
        Axis.around(f"{words['loss']}, {loss}", (y for _, y in points)),
        [*_velocity_lines(curves, units, language), *lines],
        rings=rings,
        notes=[" ".join(notes)],
    )


def _curves(series: str, conditions: Mapping[str, Any]) -> tuple[list[_Curve], list[str]]:
    """A curve for each size from the smallest bore up, and the sizes that refuse the conditions."""
    curves, refusals = [], {}
    for info in sorted(refdata.pipes(series), key=lambda info: info.bore_mm):
        try:
            curves.append(_curve(series, info.size, conditions))
        except InputError as error:
            refusals[info.size] = error
    if not curves:
        raise next(iter(refusals.values()))
    return curves, list(refusals)


def _curve(series: str, size: str, conditions: Mapping[str, Any]) -> _Curve:
    pipe = refdata.pipe(series, size, **conditions)
    low, high = pipe.flow_range_kg_h
    if not low:
        low, high = (pipe.flow(min(end, pipe.loss(high))) for end in _FORMULA_LOSSES_PA_M)
    middle = refdata.lookup(series, size, flow=f"{(low * high) ** 0.5!r} kg/h", **conditions)
    return _Curve(pipe, _spread(low, high), middle)


def _spread(first: float, last: float) -> list[float]:
    steps = range(_POINTS_A_LINE)
    return [*(first * (last / first) ** (step / _POINTS_A_LINE) for step in steps), last]


def _points(pipe: Pipe, flows: list[float], units: DiagramUnits) -> list[Point]:
    losses = pipe.loss(flows).tolist()
    return [units.point(pipe, *point) for point in zip(flows, losses, strict=True)]


def _size_lines(curves: list[_Curve], units: DiagramUnits, marked: Lookup | None) -> Iterator[Line]:
    turn, former_bore_mm = 0, 0.0
    for curve in curves:
        pipe = curve.pipe
        turn = turn + 1 if pipe.bore_mm < _CLOSE_BORES * former_bore_mm else 0
        former_bore_mm = pipe.bore_mm
        colour, width = _COLOURS[turn % len(_COLOURS)], 1.5
        if marked:
            colour, width = (BLUE, 2.6) if marked.size == pipe.size else (PALE_BLUE, 1.2)
        yield Line(_points(pipe, curve.flows, units), pipe.size, colour, width, curve.is_computed)


def _velocity_lines(
    curves: list[_Curve], units: DiagramUnits, language: Language
) -> Iterator[Line]:
    for velocity in _VELOCITIES:
        wanted = units.velocity.to_standard(velocity)
        points = [
            units.point(curve.pipe, flow, curve.pipe.loss(flow))
            for curve in curves
            if (flow := _flow_at(curve, wanted))
        ]
        if len(points) > 1:
            label = f"{velocity:g} {unit_label(units.velocity, language)}"
            yield Line(points, label, AMBER, 0.8, is_labelled_outside=True)


def _flow_at(curve: _Curve, velocity_m_s: float) -> float | None:
    """By continuity, since a table's own velocities may be rounded to one digit."""
    area_m2 = math.pi * (curve.pipe.bore_mm / 2000) ** 2
    flow = 3600 * curve.pipe.density_kg_m3 * area_m2 * velocity_m_s
    return flow if curve.flows[0] <= flow <= curve.flows[-1] else None


def _notes(
    curves: list[_Curve], refused: list[str], conditions: Mapping[str, Any], words: dict[str, str]
) -> Iterator[str]:
    answers = [curve.middle for curve in curves]
    temperatures = dict.fromkeys(format_number(answer.temperature_c) for answer in answers)
    yield words["water"].format(answers[0].series, ", ".join(temperatures))
    printed = [answer for answer in answers if answer.basis != "computed"]
    if printed:
        tables = dict.fromkeys(catalogue.table_info(str(answer.table)) for answer in printed)
        names = ", ".join(table.number or table.id for table in tables)
        is_moved = any(answer.basis in ("scaled", "extrapolated") for answer in printed)
        yield words["scaled" if is_moved else "printed"].format(names)
    if formulas := dict.fromkeys(each.method for each in answers if each.basis == "computed"):
        yield words["computed"].format(", ".join(map(str, formulas)))
    given = read_conditions(**conditions)
    if given.glycol_percent:
        yield words["glycol"].format(format_number(given.glycol_percent))
    if given.deposits_mm:
        yield words["deposits"].format(format_number(given.deposits_mm))
    if given.as_printed:
        yield words["as_printed"]
    if refused:
        yield words["refused"].format(", ".join(refused))
    yield from dict.fromkeys(warning for curve in curves for warning in curve.pipe.warnings)
