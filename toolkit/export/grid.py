"""The flows that a user wants a table for: `0.1, 0.2, 0.5 l/s` or `100..1000:50 kg/h`."""

import math
import re
from typing import NamedTuple

from refdata.errors import InputError, quoted
from refdata.numeric import tidy
from refdata.units.quantity import FLOW, read_amount
from refdata.units.unit import Unit

MOST_FLOWS = 10_000

# A comma between digits belongs to a number.
_SEPARATOR = re.compile(r";|,(?![0-9])|(?<=[^0-9\s,]),")
_RANGE = re.compile(r"(?P<first>.+?)\.\.(?P<last>[^:]+):(?P<step>.+)")
_RUN_TOGETHER = re.compile(r",[0-9.]*,|\.[0-9]+,[0-9]|,[0-9]+\.|[0-9] +[0-9]")


class Grid(NamedTuple):
    flows: list[float]  # in `unit`
    unit: Unit


def read_grid(text: str) -> Grid:
    """A list of flows and of ranges `first..last:step`. The unit at the end serves for all.

    >>> read_grid("0,5; 1..2:0,5 л/с").flows
    [0.5, 1.0, 1.5, 2.0]
    """
    items = [item.strip() for item in _SEPARATOR.split(text) if item.strip()] or [""]
    for item in items:
        if _RUN_TOGETHER.search(item.replace("..", ":")):
            raise InputError(
                f"--flows: {quoted(item)} could be one number or several. Put a semicolon, or a "
                "comma and a space, between flows, and do not group their digits."
            )
        if ".." in item and not _RANGE.fullmatch(item):
            raise InputError(f"--flows: {quoted(item)} needs a step, as in 100..1000:50 kg/h.")
    unit = read_amount(items[-1].rpartition(":")[2], "--flows", *FLOW).unit
    flows: list[float] = []
    for item in items:
        span = _RANGE.fullmatch(item)
        numbers = [_flow(part, unit) for part in (span.groups() if span else [item])]
        flows += _stepped(item, *numbers) if span else numbers
        if len(flows) > MOST_FLOWS:
            raise InputError(f"--flows: a grid holds at most {MOST_FLOWS} flows.")
    return Grid(flows, unit)


def _flow(text: str, unit: Unit) -> float:
    value, own_unit = read_amount(text.strip(), "--flows", *FLOW, bare_unit=unit.symbol)
    if own_unit.dimension != unit.dimension:
        raise InputError("--flows: give every flow by mass, or every flow by volume.")
    return float(tidy(unit.from_standard(value)))


def _stepped(item: str, first: float, last: float, step: float) -> list[float]:
    if step <= 0 or last < first:
        raise InputError(f"--flows: {quoted(item)} must rise, by a step above zero.")
    # One more than the limit is enough to be refused.
    steps = math.floor(min((last - first) / step + 1e-9, MOST_FLOWS))
    return [tidy(first + index * step) for index in range(steps + 1)]
