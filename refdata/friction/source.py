"""What every source of a pipe's loss offers, be it a printed table or a formula."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from refdata.friction.conduit import Conduit
from refdata.friction.curve import Curve, Rising
from refdata.friction.methods import Method
from refdata.results import Basis, SourceCell


class Point(NamedTuple):
    """A printed point, in kg/h, Pa/m and m/s."""

    flow: float
    loss: float
    velocity: float | None
    cells: tuple[SourceCell, ...]
    warnings: tuple[str, ...]  # for every answer that rests on it
    own_warnings: tuple[str, ...]  # for an answer at this very point


class Trace(NamedTuple):
    """What an answer rests on."""

    basis: Basis
    cells: tuple[SourceCell, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(eq=False)
class Source(ABC):
    """Loss and velocity against mass flow. `trace` is constant between the flows in `breaks`."""

    conduit: Conduit
    loss: Rising
    velocity: Rising
    flow_range: tuple[float, float]
    breaks: list[float]
    method: Method | None = None
    # Printed points that lie off the curves, and are answered only when asked for as printed.
    misprints: list[Point] = field(default_factory=list)
    # What is wrong or loose in the table as a whole, and so bears on every answer.
    warnings: tuple[str, ...] = ()

    @abstractmethod
    def trace(self, flow: float) -> Trace: ...


def continuity(conduit: Conduit) -> Curve:
    """Velocity in proportion to flow."""
    return Curve((flow, conduit.velocity(flow)) for flow in (1.0, 2.0))
