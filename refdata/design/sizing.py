"""`refdata.size`: the pipe of a series that carries a flow within limits."""

from dataclasses import asdict, dataclass, fields, replace
from typing import Any, Literal, NamedTuple

from refdata import catalogue
from refdata.bundle import PipeInfo
from refdata.design.limits import FASTEST_M_S, LimitName, Limits, read_limits, velocity_warnings
from refdata.errors import InputError, OutOfRangeError
from refdata.friction.api import Given
from refdata.friction.choose import Conditions, answers_for, read_conditions
from refdata.friction.question import read_question
from refdata.results import Basis, Lookup
from refdata.units.numbers import format_number
from refdata.units.quantity import Measure

Reason = LimitName | Literal["table_range", "smallest_size", "largest_size"]


@dataclass(frozen=True)
class Neighbour:
    """The next size down or up, at the same flow."""

    size: str
    bore_mm: float
    loss_pa_m: float
    velocity_m_s: float
    basis: Basis
    breaks: tuple[LimitName, ...]


@dataclass(frozen=True)
class Sizing(Lookup):
    """The lookup of the chosen pipe, with the limits, the one that decided, and the neighbours."""

    max_loss_pa_m: float | None
    max_velocity_m_s: float | None
    min_velocity_m_s: float | None
    decided_by: Reason
    smaller: Neighbour | None
    larger: Neighbour | None

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            name: neighbour and asdict(neighbour) | {"breaks": list(neighbour.breaks)}
            for name, neighbour in (("smaller", self.smaller), ("larger", self.larger))
        }


class _Trial(NamedTuple):
    """A pipe at the flow, by formula where its table does not reach."""

    answer: Lookup
    breaks: tuple[LimitName, ...]
    is_past_table: bool

    def neighbour(self) -> Neighbour:
        at = self.answer
        return Neighbour(at.size, at.bore_mm, at.loss_pa_m, at.velocity_m_s, at.basis, self.breaks)

    def describe(self) -> str:
        loss, velocity = self.answer.loss_pa_m, self.answer.velocity_m_s
        numbers = f"{format_number(loss)} Pa/m at {format_number(velocity, 3)} m/s"
        return numbers + (", extrapolated" if self.answer.basis == "extrapolated" else "")


def size(
    series: str,
    *,
    flow: Given = None,
    load: Given = None,
    delta_t: Given = None,
    max_loss: Given = None,
    max_velocity: Given = None,
    min_velocity: Given = None,
    temp: Given = None,
    glycol: Given = None,
    deposits: Given = None,
    method: str | None = None,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> Sizing:
    """The pipe with the smallest bore that keeps a flow, or a load, within the limits.

    With `min_velocity` alone it is the largest that keeps the water so fast. With no limit at all,
    `max_velocity` is 1.5 m/s. The other arguments are those of `lookup`.

    >>> chosen = size("gost3262", flow="500 kg/h", max_loss="100 Pa/m")
    >>> chosen.size, chosen.decided_by, chosen.smaller.size
    ('25', 'max_loss', '20')
    """
    if (flow is None) == (load is None):
        raise InputError("Give either a flow, or a load with delta-t.")
    return _sizing(
        series,
        read_question(flow=flow, load=load, delta_t=delta_t),
        read_limits(max_loss, max_velocity, min_velocity),
        read_conditions(temp, glycol, deposits, method, as_printed, extrapolate),
    )


def choose_pipe(series: str, flow: Measure, limits: Limits, conditions: Conditions) -> Lookup:
    """As `size`, without the reasons."""
    sizing = _sizing(series, flow, limits, conditions)
    return Lookup(**{field.name: getattr(sizing, field.name) for field in fields(Lookup)})


def _sizing(series: str, flow: Measure, limits: Limits, conditions: Conditions) -> Sizing:
    warnings: list[str] = []
    if not any(limits):
        limits = Limits(max_velocity=FASTEST_M_S)
        warnings.append(
            f"No limit was given, so only the handbooks' {FASTEST_M_S:g} m/s applies. "
            "Give max-loss to limit the friction too."
        )
    pipes = sorted(catalogue.pipes(series), key=lambda pipe: pipe.bore_mm)
    rounds_up = bool(limits.max_loss or limits.max_velocity)
    step = 1 if rounds_up else -1
    rejected, chosen, following = _search(pipes[::step], flow, limits, conditions)
    decided_by: Reason = "smallest_size" if rounds_up else "largest_size"
    if rejected:
        decided_by = rejected.breaks[0] if rejected.breaks else "table_range"
    if rejected and not rejected.breaks:
        warnings.append(
            f"Size {rejected.answer.size} may do too ({rejected.describe()}), but its table stops "
            "short of this flow. Use --extrapolate to allow it."
        )
    answer = _confirmed(chosen, flow, limits, conditions)
    warnings += velocity_warnings(answer.velocity_m_s, limits.max_velocity)
    warnings += _wall_warnings(pipes, answer.size)
    smaller, larger = [trial and trial.neighbour() for trial in (rejected, following)][::step]
    return Sizing(
        **vars(replace(answer, warnings=(*answer.warnings, *warnings))),
        max_loss_pa_m=limits.max_loss,
        max_velocity_m_s=limits.max_velocity,
        min_velocity_m_s=limits.min_velocity,
        decided_by=decided_by,
        smaller=smaller,
        larger=larger,
    )


def _search(
    pipes: list[PipeInfo], flow: Measure, limits: Limits, conditions: Conditions
) -> tuple[_Trial | None, _Trial, _Trial | None]:
    """The first pipe that will do, between the ones before and after it."""
    tried: list[_Trial] = []
    trials = filter(None, (_try(pipe, flow, limits, conditions) for pipe in pipes))
    for trial in trials:
        if not trial.breaks and (conditions.extrapolate or not trial.is_past_table):
            return tried[-1] if tried else None, trial, next(trials, None)
        tried.append(trial)
    raise _no_size(pipes[0].series, tried, limits)


def _try(pipe: PipeInfo, flow: Measure, limits: Limits, conditions: Conditions) -> _Trial | None:
    """None where even the formula does not reach."""
    answers = answers_for(pipe.series, pipe.size, conditions._replace(extrapolate=True))
    if flow.value and not answers.covers(flow.unit.dimension, flow.value):
        return None
    answer = answers.lookup(flow)
    is_past_table = answer.mass_flow_kg_h > answers.source.flow_range[1] * (1 + 1e-9)
    return _Trial(answer, limits.broken(answer.loss_pa_m, answer.velocity_m_s), is_past_table)


def _confirmed(chosen: _Trial, flow: Measure, limits: Limits, conditions: Conditions) -> Lookup:
    """The chosen pipe's answer, if the choice stands without a formula that was not asked for.

    Below a table's first row the loss is less than that row's, so it does if that row is within
    the limit. The loss itself is then extrapolated, and says so.
    """
    answers = answers_for(chosen.answer.series, chosen.answer.size, conditions)
    if not flow.value or answers.covers(flow.unit.dimension, flow.value):
        return answers.lookup(flow)
    if limits.max_loss and answers.limits("loss")[0] > limits.max_loss:
        raise answers.refusal(*flow)
    return chosen.answer


def _no_size(series: str, tried: list[_Trial], limits: Limits) -> OutOfRangeError:
    if not tried:
        return OutOfRangeError(f"This flow is far outside the tables of {series}.")
    if unproven := next((trial for trial in tried if not trial.breaks), None):
        return OutOfRangeError(
            f"No size of {series} is within the limits and within its table. Size "
            f"{unproven.answer.size} may do ({unproven.describe()}): use --extrapolate to allow it."
        )
    by_bore = sorted(tried, key=lambda trial: trial.answer.bore_mm)
    too_small = [trial for trial in by_bore if "min_velocity" not in trial.breaks]
    nearest = too_small[-1:] + [trial for trial in by_bore if trial not in too_small][:1]
    reasons = (
        f"Size {trial.answer.size} ({trial.describe()}) breaks {limits.describe(*trial.breaks)}."
        for trial in nearest
    )
    return OutOfRangeError(f"No size of {series} is within the limits. {' '.join(reasons)}")


def _wall_warnings(pipes: list[PipeInfo], chosen: str) -> list[str]:
    outer = next(pipe.outer_mm for pipe in pipes if pipe.size == chosen)
    others = [pipe.size for pipe in pipes if pipe.outer_mm == outer and pipe.size != chosen]
    if not (outer and others):
        return []
    return [f"This holds for the wall of {chosen}; the series also has {', '.join(others)}."]
