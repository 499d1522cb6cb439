"""The limits that a pipe is sized under, and the handbooks' own for velocity and orifices."""

from typing import Literal, NamedTuple

from refdata.design.inputs import positive
from refdata.errors import InputError
from refdata.units.numbers import format_number

LimitName = Literal["max_loss", "max_velocity", "min_velocity"]

FASTEST_M_S = 1.5
CARRIES_AIR_M_S = 0.25
NARROWEST_ORIFICE_MM = 3.0

# A value that meets its limit exactly must pass, whatever units the two came through.
_SLACK = 1e-9
# Loss falls with about the fifth power of the bore, and velocity with the second.
_POWER_OF_BORE = {"max_loss": 5, "max_velocity": 2, "min_velocity": 2}


class Limits(NamedTuple):
    max_loss: float | None = None  # Pa/m
    max_velocity: float | None = None  # m/s
    min_velocity: float | None = None

    def broken(self, loss: float, velocity: float) -> tuple[LimitName, ...]:
        """The limits that a pipe breaks, the one that asks most of its bore first."""
        ratios: dict[LimitName, float] = {
            "max_loss": loss / self.max_loss if self.max_loss else 0,
            "max_velocity": velocity / self.max_velocity if self.max_velocity else 0,
            "min_velocity": self.min_velocity / max(velocity, _SLACK) if self.min_velocity else 0,
        }
        names = [name for name, ratio in ratios.items() if ratio > 1 + _SLACK]
        return tuple(sorted(names, key=lambda name: -(ratios[name] ** (1 / _POWER_OF_BORE[name]))))

    def describe(self, *names: LimitName) -> str:
        """Such as `max-loss 100 Pa/m`."""
        return " and ".join(
            f"{name.replace('_', '-')} {format_number(getattr(self, name))} "
            + ("Pa/m" if name == "max_loss" else "m/s")
            for name in names
        )


def read_limits(max_loss: object, max_velocity: object, min_velocity: object = None) -> Limits:
    limits = Limits(
        None if max_loss is None else positive(max_loss, "max-loss", "loss"),
        None if max_velocity is None else positive(max_velocity, "max-velocity", "velocity"),
        None if min_velocity is None else positive(min_velocity, "min-velocity", "velocity"),
    )
    if limits.max_velocity and (limits.min_velocity or 0) > limits.max_velocity:
        raise InputError("min-velocity is above max-velocity.")
    return limits


def velocity_warnings(velocity: float, fastest: float | None) -> tuple[str, ...]:
    """`fastest` is the user's own maximum, which takes the place of the handbooks'."""
    if 0 < velocity < CARRIES_AIR_M_S:
        return (f"The water is too slow to carry air away (under {CARRIES_AIR_M_S:g} m/s).",)
    if velocity > (fastest or FASTEST_M_S) * (1 + _SLACK):
        return (f"The water is faster than the limit of {fastest or FASTEST_M_S:.4g} m/s.",)
    return ()


def orifice_warnings(bore_mm: float) -> tuple[str, ...]:
    if bore_mm >= NARROWEST_ORIFICE_MM:
        return ()
    return (f"An orifice under {NARROWEST_ORIFICE_MM:g} mm clogs: use a valve instead.",)
