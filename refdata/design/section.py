"""One row of the worksheet: what is given for a section, and its losses in a pipe."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from refdata import catalogue
from refdata.design.fitting_list import Listed, read_fittings
from refdata.design.inputs import amount, read_flow, read_kv, signed
from refdata.design.limits import velocity_warnings
from refdata.design.results import Section
from refdata.errors import InputError, unknown_name
from refdata.formulas import heating
from refdata.formulas.water import flow_for_load, liquid_water
from refdata.friction.choose import Conditions, answers_for
from refdata.numeric import tidy
from refdata.results import Lookup
from refdata.units.numbers import format_number
from refdata.units.quantity import Measure, read_temperature, read_temperature_drop
from refdata.units.unit import standard_unit

FIELDS = (
    "section", "series", "size", "flow", "load", "delta_t", "temp",
    "length", "zeta", "fittings", "kv", "equipment",
)  # fmt: skip

# Worksheets round their flows by a per cent or two.
_FLOW_AGAINST_LOAD = 0.03
BETWEEN_VALUES = re.compile(r"[;\n]|(?<![eE])\+")


class SectionError(InputError):
    """A section that cannot be worked out. `index` counts from 0."""

    def __init__(self, index: int, name: str, field: str, reason: str) -> None:
        super().__init__(index, name, field, reason)
        self.index, self.name, self.field, self.reason = index, name, field, reason

    def __str__(self) -> str:
        return f"Section {self.name}: {self.reason}"


class Defaults(NamedTuple):
    """What holds for every section that does not say otherwise."""

    series: str | None
    delta_t: object
    load_factor: float
    conditions: Conditions


class GivenSection:
    """A section as it was given, read and checked. Its size may be left open."""

    def __init__(self, index: int, row: Mapping[str, Any], defaults: Defaults) -> None:
        if not isinstance(row, Mapping):
            raise InputError("Each section is a mapping, such as {'flow': '500 kg/h', ...}.")
        given = {field: value for field, value in row.items() if not _is_blank(value)}
        self.index, self.name = index, str(given.get("section", index + 1))
        if unknown := [field for field in row if field not in FIELDS]:
            with self.blaming(unknown[0]):
                raise unknown_name("field", unknown[0], FIELDS)
        with self.blaming("series"):
            series = given.get("series", defaults.series)
            if series is None:
                raise InputError("series: no value is given, here or for the whole ring.")
            self.series = catalogue.find_series(series)[1].name
        with self.blaming("size"):
            self.size = None
            if "size" in given:
                self.size = catalogue.pick_size(catalogue.pipes(self.series), given["size"]).size
        with self.blaming("temp"):
            self.conditions = defaults.conditions
            if "temp" in given:
                temperature = read_temperature(given["temp"], "temp")
                liquid_water(temperature)
                self.conditions = self.conditions._replace(temperature_c=temperature)
        self.flow_field = "load" if "load" in given and "flow" not in given else "flow"
        self.flow = self._flow(given, defaults)
        with self.blaming("length"):
            self.length = amount(given.get("length"), "length", "length")
        with self.blaming("zeta"):
            self._zeta = sum(signed(each, "zeta", "number") for each in _values(given, "zeta"))
        with self.blaming("fittings"):
            self._fittings: list[Listed] = read_fittings(given.get("fittings", ""))
        with self.blaming("kv"):
            self._kvs = [read_kv(each) for each in _values(given, "kv")]
        with self.blaming("equipment"):
            losses = _values(given, "equipment")
            self._equipment = sum(amount(each, "equipment", "pressure") for each in losses)

    @contextmanager
    def blaming(self, field: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise SectionError(self.index, self.name, field, str(error)) from None

    def _flow(self, given: Mapping[str, Any], defaults: Defaults) -> Measure:
        drop, of_load = given.get("delta_t", defaults.delta_t), None
        with self.blaming("delta_t"):
            kelvins = None if drop is None else read_temperature_drop(drop, "delta-t")
        with self.blaming("load"):
            if "load" in given and kelvins:
                watts = amount(given["load"], "load", "power") * defaults.load_factor
                of_load = flow_for_load(watts, kelvins)
        with self.blaming(self.flow_field):
            if "flow" in given:
                flow = read_flow(given["flow"])
            elif of_load is None:
                raise InputError("Give a flow, or a load and its temperature drop, delta-t.")
            else:
                flow = Measure(of_load, standard_unit("mass_flow"))
        self._flow_of_load = of_load
        return flow

    def lookup(self, size: str) -> Lookup:
        with self.blaming("size"):
            answers = answers_for(self.series, size, self.conditions)
        with self.blaming(self.flow_field):
            return answers.lookup(self.flow)

    def work_out(self, pipe: Lookup, max_velocity: float | None) -> Section:
        """The losses in this pipe."""
        with self.blaming("fittings"):
            as_printed = self.conditions.as_printed
            found = [
                each.at(pipe.series, pipe.size, as_printed=as_printed) for each in self._fittings
            ]
        fittings = tuple(fitting for fitting, _ in found)
        zeta = self._zeta + sum(fitting.count * fitting.zeta for fitting in fittings)
        # A printed velocity may have a single decimal, too coarse to be squared.
        velocity = heating.mean_velocity(pipe.volume_flow_l_h, pipe.bore_mm / 1000)
        density = pipe.volume_flow_l_h and 1000 * pipe.mass_flow_kg_h / pipe.volume_flow_l_h
        losses = {
            "friction_pa": pipe.loss_pa_m * self.length,
            "local_pa": heating.local_loss(zeta, velocity, density),
            "valves_pa": sum(heating.valve_loss(pipe.volume_flow_l_h / 1000, k) for k in self._kvs),
            "equipment_pa": self._equipment,
        }
        warnings = (
            *pipe.warnings,
            *(warning for _, own in found for warning in own),
            *self._load_warnings(pipe.mass_flow_kg_h),
            *velocity_warnings(velocity, max_velocity),
        )
        once_each = tuple(dict.fromkeys(warnings))
        return Section(
            **vars(replace(pipe, velocity_m_s=tidy(velocity), warnings=once_each)),
            section=self.name,
            size_chosen=self.size is None,
            length_m=tidy(self.length),
            zeta=tidy(zeta),
            fittings=fittings,
            **{name: tidy(loss) for name, loss in losses.items()},
            total_pa=tidy(sum(losses.values())),
        )

    def _load_warnings(self, mass_flow: float) -> list[str]:
        of_load = self._flow_of_load
        if of_load is None or abs(of_load - mass_flow) <= _FLOW_AGAINST_LOAD * mass_flow:
            return []
        return [f"The flow was used as given, but the load needs {format_number(of_load)} kg/h."]


def _is_blank(value: object) -> bool:
    """NaN is how a DataFrame leaves a cell empty."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and value != value)


def _values(given: Mapping[str, Any], field: str) -> list[object]:
    """One value, a list of them, or text with ; or + between them."""
    value = given.get(field, [])
    if isinstance(value, str):
        return [part for part in BETWEEN_VALUES.split(value) if part.strip()] or [value]
    return list(value) if isinstance(value, list | tuple) else [value]
