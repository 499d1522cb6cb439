"""`refdata.circuit`: the losses round a ring, against the pressure that it has."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from refdata import catalogue
from refdata.design.blank_sizes import FRICTION_SHARE, first_guess, widened
from refdata.design.inputs import positive, read_load_factor, signed
from refdata.design.limits import orifice_warnings, read_limits
from refdata.design.results import Balance, Circuit, Section, place_of
from refdata.design.section import Defaults, GivenSection
from refdata.errors import InputError, unknown_name
from refdata.formulas import heating
from refdata.formulas.water import liquid_water
from refdata.friction.api import Given
from refdata.friction.choose import read_conditions
from refdata.numeric import tidy
from refdata.units.numbers import format_number
from refdata.units.quantity import read_temperature_drop

RESERVE_PERCENT = (5.0, 10.0)
MISMATCH_PERCENT = {"dead-end": 15.0, "same-direction": 5.0}

_SUMMED = ("length_m", "friction_pa", "local_pa", "valves_pa", "equipment_pa", "total_pa")


def circuit(
    sections: Iterable[Mapping[str, Any]],
    *,
    available: Given = None,
    natural: Given = None,
    parallel: Sequence[Section] | None = None,
    mains: str = "dead-end",
    balance_at: str | None = None,
    series: str | None = None,
    delta_t: Given = None,
    load_factor: Given = None,
    max_loss: Given = None,
    max_velocity: Given = None,
    temp: Given = None,
    glycol: Given = None,
    deposits: Given = None,
    method: str | None = None,
    as_printed: bool = False,
    extrapolate: bool = False,
) -> Circuit:
    """The worksheet of a ring: R·l + Z + valves for each section, and the sum.

    A section is a mapping with `series`, `size`, `length`, and `flow` or `load`; and perhaps
    `section` (a name), `zeta`, `fittings`, `kv`, `equipment` (a fixed loss), `delta_t` and `temp`.
    A size that is left out is chosen.

    A main ring has an `available` pressure. A secondary one has the losses of the main ring's
    sections that run `parallel` to it: see `Circuit.select`. `natural` pressure adds to either.

    >>> row = {"size": 20, "flow": "500 kg/h", "length": 5, "zeta": 11.9}
    >>> round(circuit([row], series="gost3262-light").total_pa)
    1490
    """
    if mains not in MISMATCH_PERCENT:
        raise unknown_name("kind of mains", mains, MISMATCH_PERCENT)
    if parallel is None and balance_at is not None:
        raise InputError("balance-at is for a secondary ring: give the sections that it parallels.")
    pressure = _available(available, natural, parallel)
    conditions = read_conditions(temp, glycol, deposits, method, as_printed, extrapolate)
    defaults = _checked(Defaults(series, delta_t, read_load_factor(load_factor), conditions))
    given = [GivenSection(index, row, defaults) for index, row in enumerate(sections)]
    if not given:
        raise InputError("A ring needs at least one section.")
    limits = read_limits(max_loss, max_velocity)
    if limits.max_loss is None and pressure and (length := sum(each.length for each in given)):
        limits = limits._replace(max_loss=tidy(FRICTION_SHARE * pressure / length))
    mismatch_limit = None if parallel is None else MISMATCH_PERCENT[mains]
    worked = guess = [first_guess(each, limits) for each in given]
    if pressure:
        least_spare = -mismatch_limit if mismatch_limit else RESERVE_PERCENT[0]
        worked = widened(given, guess, limits, pressure * (1 - least_spare / 100))
    sums = {name: tidy(sum(getattr(each, name) for each in worked)) for name in _SUMMED}
    warnings = [*_temperature_warnings(given, worked), *_widening_warnings(guess, worked)]
    spare, balance = None, None
    if sums["total_pa"] < 0:
        warnings.append("The ring gains pressure instead of losing it: check each Σζ below zero.")
    if pressure:
        excess = pressure - sums["total_pa"]
        spare = tidy(100 * excess / pressure)
        balance = _balance(worked, excess, balance_at) if mismatch_limit else None
        warnings += _spare_warnings(spare, excess, mismatch_limit, balance)
    return Circuit(
        tuple(worked),
        **sums,
        available_pa=pressure,
        max_loss_pa_m=limits.max_loss if any(each.size_chosen for each in worked) else None,
        reserve_percent=None if mismatch_limit else spare,
        mismatch_percent=spare if mismatch_limit else None,
        mismatch_limit_percent=mismatch_limit,
        balance=balance,
        warnings=tuple(warnings),
    )


def _checked(defaults: Defaults) -> Defaults:
    """A bad argument must not be laid at the door of the first section that uses it."""
    if defaults.series is not None:
        catalogue.find_series(defaults.series)
    if defaults.delta_t is not None:
        read_temperature_drop(defaults.delta_t, "delta-t")
    if defaults.conditions.temperature_c is not None:
        liquid_water(defaults.conditions.temperature_c)
    return defaults


def _available(
    available: Given, natural: Given, parallel: Sequence[Section] | None
) -> float | None:
    if available is not None and parallel is not None:
        raise InputError("Give an available pressure or parallel sections, not both.")
    if available is None and parallel is None and natural is None:
        return None
    pressure = 0.0 if natural is None else signed(natural, "natural", "pressure")
    pressure += 0.0 if available is None else positive(available, "available", "pressure")
    pressure += sum(section.total_pa for section in parallel or ())
    if pressure <= 0:
        raise InputError(f"The available pressure comes to {format_number(pressure)} Pa: no flow.")
    return float(tidy(pressure))


def _balance(sections: list[Section], excess: float, at: str | None) -> Balance | None:
    """Without a name, in the section with the least flow, which is the ring's own."""
    names = [section.section for section in sections]
    flowing = [section for section in sections if section.mass_flow_kg_h] or sections
    place = min(flowing, key=lambda section: section.mass_flow_kg_h)
    if at is not None:
        place = sections[place_of(str(at), names)]
    if excess <= 0 or not place.mass_flow_kg_h:
        return None
    kv = heating.valve_kv(place.volume_flow_l_h / 1000, excess)
    orifice = heating.orifice_bore(place.mass_flow_kg_h, excess)
    return Balance(place.section, place.mass_flow_kg_h, tidy(excess), tidy(kv), tidy(orifice))


def _temperature_warnings(given: list[GivenSection], worked: list[Section]) -> list[str]:
    pairs = zip(given, worked, strict=True)
    own = {done.temperature_c for each, done in pairs if each.conditions.temperature_c is None}
    if len(own) < 2:
        return []
    listed = " and ".join(map(format_number, sorted(own)))
    return [f"The tables are for water at {listed} °C. Give temp to bring them to one."]


def _widening_warnings(guess: list[Section], worked: list[Section]) -> list[str]:
    return [
        f"Section {new.section} takes size {new.size}: with {old.size} the ring loses too much."
        for old, new in zip(guess, worked, strict=True)
        if old.size != new.size
    ]


def _spare_warnings(
    spare: float, excess: float, mismatch_limit: float | None, balance: Balance | None
) -> list[str]:
    short = f"The ring loses {format_number(-excess, 3)} Pa more than is available"
    if mismatch_limit is None:
        least, most = RESERVE_PERCENT
        if excess < 0:
            return [f"{short}: use larger pipes or more pressure."]
        if least <= round(spare, 1) <= most:
            return []
        side, cure = (
            ("under", "use larger") if spare < least else ("over", "throttle, or use smaller")
        )
        return [f"The reserve is {side} the {least:g} to {most:g} % wanted: {cure} pipes."]
    if abs(round(spare, 1)) <= mismatch_limit:
        return []
    beyond = f"The mismatch is beyond ±{mismatch_limit:g} %"
    if excess < 0:
        return [f"{beyond}. {short}, which no throttle can cure: use larger pipes."]
    clogging = orifice_warnings(balance.orifice_mm) if balance else ()
    return [f"{beyond}: throttle the ring, or use smaller pipes.", *clogging]
