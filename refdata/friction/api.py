"""`refdata.lookup`, `refdata.pipe` and `refdata.compare_methods`."""

import math
from bisect import bisect_right
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from refdata.errors import InputError, quoted
from refdata.friction.answers import Answers
from refdata.friction.choose import answers_for, read_conditions
from refdata.friction.curve import Curve
from refdata.friction.methods import all_methods
from refdata.friction.question import read_question
from refdata.numeric import Values, numpy, tidy
from refdata.results import Lookup
from refdata.units.quantity import (
    FLOW,
    Measure,
    is_pint_quantity,
    pint_dimension,
    read_amount,
)
from refdata.units.unit import standard_unit

if TYPE_CHECKING:
    from pint.facets.plain import PlainQuantity

Given: TypeAlias = "str | float | PlainQuantity[Any] | None"


class Pipe:
    """One pipe's curve under set conditions. Get one from `refdata.pipe`; threads may share it.

    `loss`, `flow` and `velocity` take a float, a list, an array or a Series in the units that they
    name, and answer in kind (a list gives an array). They also take text with a unit and pint
    Quantities, and still answer in plain floats. NaN in an array stays NaN. `warnings` are those of
    an imported table as a whole.
    """

    def __init__(self, answers: Answers) -> None:
        self._answers = answers
        self.series: str = answers.pipe.series
        self.size: str = answers.pipe.size
        self.bore_mm: float = answers.pipe.bore_mm
        self.temperature_c: float = answers.conduit.temperature_c
        self.density_kg_m3: float = answers.conduit.water.density
        self.flow_range_kg_h: tuple[float, float] = answers.source.flow_range
        self.warnings: tuple[str, ...] = answers.source.warnings
        self._low, self._high = math.inf, 0.0
        if isinstance(answers.loss, Curve):
            self._low, self._high = answers.flow_limits
            self._flows, self._pieces = answers.loss.xs, answers.loss.pieces

    def __repr__(self) -> str:
        return f"<Pipe {self.series} {self.size} at {self.temperature_c:g} °C>"

    @overload
    def loss(self, flow: float | str) -> float: ...
    @overload
    def loss(self, flow: Values) -> Values: ...
    def loss(self, flow: Values) -> Values:
        """Pa/m at a flow in kg/h."""
        # Solvers call this in their inner loop, so the common case is spelled out.
        if type(flow) is float and self._low <= flow <= self._high:
            knot_flow, knot_loss, slope = self._pieces[bisect_right(self._flows, flow)]
            return knot_loss * (flow / knot_flow) ** slope
        return self._convert(flow, FLOW, "loss")

    @overload
    def flow(self, loss: float | str) -> float: ...
    @overload
    def flow(self, loss: Values) -> Values: ...
    def flow(self, loss: Values) -> Values:
        """kg/h at a loss in Pa/m."""
        return self._convert(loss, ("loss",), "mass_flow")

    @overload
    def velocity(self, flow: float | str) -> float: ...
    @overload
    def velocity(self, flow: Values) -> Values: ...
    def velocity(self, flow: Values) -> Values:
        """m/s at a flow in kg/h."""
        return self._convert(flow, FLOW, "velocity")

    def _convert(self, given: Any, dimensions: tuple[str, ...], wanted: str) -> Values:
        name = "flow" if dimensions == FLOW else dimensions[0]
        unit = standard_unit(dimensions[0])
        if is_pint_quantity(given):
            unit = pint_dimension(given, *dimensions)
            given = given.m_as(unit.symbol)
        if isinstance(given, str) or not getattr(given, "ndim", hasattr(given, "__iter__")):
            bare_unit = None if isinstance(given, str) else unit.symbol
            question = read_amount(given, name, *dimensions, bare_unit=bare_unit)
            return self._one(question, wanted)
        result = self._many(_float_array(given, name), unit.dimension, wanted)
        is_series = hasattr(given, "iloc") and given.ndim == 1
        return type(given)(result, index=given.index) if is_series else result

    def _one(self, question: Measure, wanted: str) -> float:
        value, unit = question
        if value and not self._answers.covers(unit.dimension, value):
            raise self._answers.refusal(value, unit)
        return float(self._at(value, unit.dimension, wanted)) if value else 0.0

    def _many(self, values: Values, dimension: str, wanted: str) -> Values:
        np, answers = numpy(), self._answers
        covered = answers.covers(dimension, values)
        if covered.all():
            return self._at(values, dimension, wanted)
        refused = values[~covered & (values != 0) & ~np.isnan(values)]
        if refused.size:
            raise answers.refusal(float(refused[0]), standard_unit(dimension))
        result = values * 0.0
        result[covered] = self._at(values[covered], dimension, wanted)
        return result

    def _at(self, values: Values, dimension: str, wanted: str) -> Values:
        return self._answers.value_at(wanted, self._answers.flow_of(dimension, values))


def _float_array(given: Any, name: str) -> Values:
    np = numpy()
    try:
        if hasattr(given, "to_numpy"):
            return given.to_numpy(dtype=float, na_value=np.nan)
        if isinstance(given, list | tuple) and any(map(is_pint_quantity, given[:1])):
            raise InputError(f"{name}: give one Quantity that holds an array, not a list of them.")
        return np.asarray(given, dtype=float)
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{name}: {quoted(given)} does not hold numbers.") from None


def pipe(
    series: str,
    size: str | float,
    *,
    temp: Given = None,
    glycol: Given = None,
    deposits: Given = None,
    method: str | None = None,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> Pipe:
    """A pipe's curve, for many questions under the same conditions. Arguments as in `lookup`.

    >>> round(pipe("gost3262", 20).loss(500.0), 1)
    150.6
    """
    conditions = read_conditions(temp, glycol, deposits, method, as_printed, extrapolate)
    return Pipe(answers_for(series, size, conditions))


def lookup(
    series: str,
    size: str | float,
    *,
    flow: Given = None,
    loss: Given = None,
    velocity: Given = None,
    load: Given = None,
    delta_t: Given = None,
    temp: Given = None,
    glycol: Given = None,
    deposits: Given = None,
    method: str | None = None,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> Lookup:
    """The point of a pipe's curve at a flow, a loss, a velocity, or a load and its `delta_t`.

    Quantities are text with a unit, or pint Quantities. A bare number will do for `velocity` (m/s),
    `temp` (°C), `delta_t` (K), `glycol` (per cent by volume) and `deposits` (roughness in mm).
    `method` answers from a formula instead of the table.

    >>> answer = lookup("gost3262", 20, flow="500 kg/h")
    >>> round(answer.loss_pa_m, 1), answer.basis
    (150.6, 'interpolated')
    """
    conditions = read_conditions(temp, glycol, deposits, method, as_printed, extrapolate)
    answers = answers_for(series, size, conditions)
    return answers.lookup(read_question(flow, loss, velocity, load, delta_t))


def compare_methods(series: str, size: str | float, **arguments: Any) -> list[dict[str, Any]]:
    """The table's answer, then every formula's at the same flow, each with `deviation_percent`
    of its loss from the table's. Arguments as in `lookup`, but for `method`."""
    table = lookup(series, size, **arguments)
    glycol, deposits = arguments.get("glycol"), arguments.get("deposits")
    conditions = read_conditions(table.temperature_c, glycol, deposits, extrapolate=True)
    flow = Measure(table.mass_flow_kg_h, standard_unit("mass_flow"))
    answers = [table] + [
        answers_for(series, size, conditions._replace(method=name)).lookup(flow)
        for name, method in all_methods().items()
        if method.takes_roughness or not conditions.deposits_mm
    ]
    return [
        answer.to_dict()
        | {"deviation_percent": flow.value and tidy(100 * (answer.loss_pa_m / table.loss_pa_m - 1))}
        for answer in answers
    ]
