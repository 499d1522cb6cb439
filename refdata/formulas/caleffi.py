"""The working formulas of Caleffi's handbook, in its own units.

Loss r is in mm of water per metre, flow G in l/h, the bore D in mm; water is in SI.
"""

from typing import NamedTuple

from refdata.formulas.water import Water
from refdata.numeric import Values

TURBULENT_FROM = 2000.0
_GRAVITY = 9.81


class WorkingForm(NamedTuple):
    """r = constant·ν^a·ρ·G^b / D^c."""

    constant: float
    viscosity_power: float
    flow_power: float
    bore_power: float

    def loss(self, flow: Values, bore: Values, water: Water) -> Values:
        fluid = water.viscosity**self.viscosity_power * water.density
        return self.constant * fluid * flow**self.flow_power / bore**self.bore_power

    def flow(self, loss: Values, bore: Values, water: Water) -> Values:
        return (loss / self.loss(1.0, bore, water)) ** (1 / self.flow_power)


LAMINAR = WorkingForm(1.154e6, 1, 1, 4)  # (13); the source says that D is in m
SMOOTH = WorkingForm(14.70, 0.25, 1.75, 4.75)  # (17): copper, stainless steel and plastics
STEEL = WorkingForm(3.30, 0.13, 1.87, 5.01)  # (21)


def local_loss(zeta: Values, velocity: Values, water: Water) -> Values:
    """z = Σζ·ρ·v² / (2·9.81) in mm of water, formula (23).

    >>> round(local_loss(15, 1.0, Water(999.7, 1.304e-6)))
    764
    """
    return zeta * water.density * velocity**2 / (2 * _GRAVITY)
