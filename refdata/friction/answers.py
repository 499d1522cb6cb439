"""One pipe under set conditions, answering in floats or arrays. Every door comes through here."""

import math
from functools import cached_property
from typing import Any, NamedTuple

from refdata.bundle import PipeInfo
from refdata.errors import InputError, OutOfRangeError
from refdata.friction.corrections import Deposits, Glycol
from refdata.friction.curve import Curve, Rising, Solved
from refdata.friction.question import unit_warnings
from refdata.friction.source import Point, Source, Trace
from refdata.numeric import Values, count_up_to, is_scalar, numpy, tidy, where
from refdata.results import Lookup, Regime
from refdata.units.numbers import format_number, format_range
from refdata.units.quantity import Measure
from refdata.units.unit import Unit

TRANSITION = (2000.0, 4000.0)
REGIMES: tuple[Regime, ...] = ("laminar", "transitional", "turbulent")
# Two flows this close are the same printed point, reached through different units.
_SAME_POINT = 1e-11
_RANGE_SLACK = 1 + 1e-9
# Even extrapolation stops this many times beyond the range.
_FURTHEST = 1e3
_SLOWEST_M_S = 1e-9


class Numbers(NamedTuple):
    """The numeric fields of a lookup that change along the curve."""

    mass_flow_kg_h: Values
    volume_flow_l_h: Values
    loss_pa_m: Values
    velocity_m_s: Values
    reynolds: Values
    deposit_factor: Values


class Answers:
    def __init__(
        self,
        pipe: PipeInfo,
        source: Source,
        table: str | None,
        roughness_mm: float | None,
        *,
        glycol: Glycol | None,
        deposits: Deposits | None,
        extrapolate: bool,
    ) -> None:
        self.pipe, self.source, self.conduit = pipe, source, source.conduit
        self._glycol, self._deposits, self._extrapolate = glycol, deposits, extrapolate
        self.constants: dict[str, Any] = {
            "series": pipe.series,
            "size": pipe.size,
            "bore_mm": pipe.bore_mm,
            "temperature_c": self.conduit.temperature_c,
            "table": table,
            "method": source.method.name if source.method else None,
            "roughness_mm": roughness_mm,
            "glycol_factor": tidy(glycol.factor) if glycol else None,
        }
        self.loss = self._corrected_loss()
        low, high = source.flow_range
        if extrapolate:
            low, high = 0.0, high * _FURTHEST
        self.flow_limits = max(low, self.conduit.flow_at_velocity(_SLOWEST_M_S)), high
        self._limits: dict[str, tuple[float, float]] = {}
        self._regime_flows = [self.conduit.flow_at_reynolds(end) for end in TRANSITION]
        self._glycol_turbulent_from = self.conduit.flow_at_reynolds(Glycol.TURBULENT_FROM)

    def _corrected_loss(self) -> Rising:
        plain, deposits = self.source.loss, self._deposits
        factor = self._glycol.factor if self._glycol else 1.0
        if deposits:
            velocity = self.conduit.velocity
            return Solved(lambda flow: plain.at(flow) * factor * deposits.factor(velocity(flow)))
        if not self._glycol:
            return plain
        if isinstance(plain, Curve):
            return Curve((flow, loss * factor) for flow, loss in plain.knots)
        return Solved(lambda flow: plain.at(flow) * factor)

    def value_at(self, dimension: str, flow: Values) -> Values:
        if dimension == "loss":
            return self.loss.at(flow)
        if dimension == "velocity":
            return self.source.velocity.at(flow)
        return self.conduit.volume_flow(flow) if dimension == "volume_flow" else flow

    def flow_of(self, dimension: str, value: Values) -> Values:
        """The mass flow at a positive value that `covers` accepts."""
        if dimension == "loss":
            return self.loss.inverse(value)
        if dimension == "velocity":
            return self.source.velocity.inverse(value)
        return self.conduit.mass_flow(value) if dimension == "volume_flow" else value

    def limits(self, dimension: str) -> tuple[float, float]:
        if dimension not in self._limits:
            low, high = (self.value_at(dimension, flow) for flow in self.flow_limits)
            self._limits[dimension] = low, high
        return self._limits[dimension]

    def covers(self, dimension: str, value: Values) -> Values:
        low, high = self.limits(dimension)
        return (value >= low / _RANGE_SLACK) & (value <= high * _RANGE_SLACK)

    def refusal(self, value: float, unit: Unit) -> InputError:
        """Why a value is not covered, with the range in the unit that it was given in."""
        name = "flow" if unit.dimension.endswith("flow") else unit.dimension
        shown = f"{format_number(unit.from_standard(value), 6)} {unit.label}"
        if value < 0 or math.isinf(value):
            return InputError(f"{name}: {shown} is {'negative' if value < 0 else 'not finite'}.")
        low, high = self.limits(unit.dimension)
        if self._extrapolate or not self.source.flow_range[0]:
            if value < low:
                return OutOfRangeError(f"{name.capitalize()} {shown} is too near zero: give 0.")
            low = 0.0
        span = format_range(unit.from_standard(low), unit.from_standard(high))
        advice = "" if self._extrapolate else " Use --extrapolate to go beyond it."
        return OutOfRangeError(
            f"{name.capitalize()} {shown} is outside the range of {self.pipe.series} "
            f"{self.pipe.size}: {span} {unit.label}.{advice}"
        )

    @cached_property
    def breaks(self) -> list[float]:
        """The flows between which `trace` and `regime` do not change."""
        speeds = self._deposits.velocities if self._deposits else []
        flows = [*self.source.breaks, *self.source.flow_range, *self._regime_flows]
        flows += [self._glycol_turbulent_from] if self._glycol else []
        return sorted({0.0, *flows, *map(self.conduit.flow_at_velocity, speeds)})

    def locate(self, dimension: str, value: Values) -> tuple[Values, Values]:
        """The mass flow, and a number that is the same for flows with the same trace."""
        flow = self.flow_of(dimension, value)
        place = count_up_to(self.breaks, flow * (1 + _SAME_POINT)) - 1
        below = self.breaks[place] if is_scalar(flow) else numpy().take(self.breaks, place)
        is_at_break = flow <= below * (1 + _SAME_POINT)
        return where(is_at_break, below, flow), 2 * place + 1 - is_at_break

    def numbers(self, flow: Values, dimension: str, value: Values) -> Numbers:
        """The point at a flow from `locate`. What was asked is given back as it was asked."""
        dimensions = ("mass_flow", "volume_flow", "loss", "velocity")
        point = [value if name == dimension else self.value_at(name, flow) for name in dimensions]
        deposits = self._deposits and tidy(self._deposits.factor(self.conduit.velocity(flow)))
        return Numbers._make([*map(tidy, [*point, self.conduit.reynolds(flow)]), deposits])

    def regime(self, flow: float) -> Regime:
        return REGIMES[int(count_up_to(self._regime_flows, flow))]

    def trace(self, flow: float) -> Trace:
        basis, cells, warnings = self.source.trace(flow)
        for correction in (self._glycol, self._deposits):
            if correction is None:
                continue
            if correction.is_extrapolated:
                warnings += ("The correction factor is extrapolated beyond its table.",)
            if basis not in ("computed", "extrapolated"):
                basis = "extrapolated" if correction.is_extrapolated else "scaled"
        if self._glycol:
            cells, warnings = cells + self._glycol.cells, (*warnings, self._glycol.warning)
            warnings += (Glycol.SLOW_WARNING,) if flow < self._glycol_turbulent_from else ()
        if self._deposits:
            velocity = tidy(self.conduit.velocity(flow))
            cells += self._deposits.cells(velocity)
            warnings += tuple(self._deposits.warnings(velocity))
        low, high = self.source.flow_range
        if not low <= flow <= high:
            warnings += (f"Extrapolated by formula beyond {format_range(low, high)} kg/h.",)
            basis = basis if basis == "computed" else "extrapolated"
        return Trace(basis, cells, warnings)

    def misprints(self, dimension: str) -> dict[float, Point]:
        """The points that are answered as printed though they lie off the curve, by value."""
        if self._glycol or self._deposits or dimension == "velocity":
            return {}
        return {
            tidy(point.loss if dimension == "loss" else self.value_at(dimension, point.flow)): point
            for point in self.source.misprints
        }

    def lookup(self, question: Measure) -> Lookup:
        value, unit = question
        if self.source.misprints and (point := self.misprints(unit.dimension).get(tidy(value))):
            flow, conduit = point.flow, self.conduit
            velocity = conduit.velocity(flow) if point.velocity is None else point.velocity
            printed = (
                flow,
                conduit.volume_flow(flow),
                point.loss,
                velocity,
                conduit.reynolds(flow),
            )
            numbers = Numbers._make([*map(tidy, printed), None])
            trace = Trace("printed", point.cells, point.warnings)
        elif value == 0:
            flow, numbers, trace = 0.0, Numbers(0.0, 0.0, 0.0, 0.0, 0.0, None), Trace("computed")
        elif self.covers(unit.dimension, value):
            flow = self.locate(unit.dimension, value)[0]
            numbers, trace = self.numbers(flow, unit.dimension, value), self.trace(flow)
        else:
            raise self.refusal(value, unit)
        return Lookup(
            **self.constants,
            **numbers._asdict(),
            regime=self.regime(flow),
            basis=trace.basis,
            cells=trace.cells,
            warnings=trace.warnings + unit_warnings(unit),
        )
