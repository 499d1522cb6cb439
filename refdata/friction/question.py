"""What a lookup is asked by: a flow, a loss, a velocity, or a heat load and temperature drop."""

from refdata.errors import InputError
from refdata.formulas.water import flow_for_load
from refdata.units.quantity import FLOW, Measure, read_amount, read_temperature_drop
from refdata.units.unit import Unit, standard_unit


def read_question(
    flow: object = None,
    loss: object = None,
    velocity: object = None,
    load: object = None,
    delta_t: object = None,
) -> Measure:
    given = {"flow": flow, "loss": loss, "velocity": velocity, "load": load}
    named = [name for name, value in given.items() if value is not None]
    if len(named) != 1:
        raise InputError(
            "Give one of flow, loss, velocity, or load with delta-t"
            + (f", not {' and '.join(named)}." if named else ".")
        )
    if (load is None) != (delta_t is None):
        raise InputError("A load and its temperature drop, delta-t, go together.")
    if load is not None:
        watts = read_amount(load, "load", "power").value
        mass_flow = flow_for_load(watts, read_temperature_drop(delta_t, "delta-t"))
        return Measure(mass_flow, standard_unit("mass_flow"))
    if flow is not None:
        return read_amount(flow, "flow", *FLOW)
    if loss is not None:
        return read_amount(loss, "loss", "loss")
    return read_amount(velocity, "velocity", "velocity", bare_unit="m/s")


def unit_warnings(unit: Unit) -> tuple[str, ...]:
    is_us_gallon = unit.symbol.startswith("gallon")
    return ("Gallons are US gallons; write igpm for imperial ones.",) if is_us_gallon else ()
