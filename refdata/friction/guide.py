"""A table's formula made continuous and rising, to guide its curve where printed points cannot:
between heavily rounded cells, beyond the table's ends and at other temperatures."""

from refdata.formulas import caleffi, friction
from refdata.friction.conduit import Conduit
from refdata.friction.curve import Curve
from refdata.friction.methods import find_method, plain_method

# Caleffi's formulas jump at Re 2000. A steep ramp just below keeps the curve invertible.
CALEFFI_RAMP = (1990.0, caleffi.TURBULENT_FROM)
_GOST_BRIDGE = (friction.GOST_LAMINAR_UP_TO, friction.GOST_TURBULENT_FROM)
_USUAL_BRIDGE = (2000.0, 2300.0)
_TURBULENT_GUIDES = ("altshul", "swamee-jain", "blasius")
_CALEFFI_GUIDES = ("caleffi-smooth", "caleffi-steel")


class Guide:
    """The loss by the table's formula, or by Colebrook where that one knows no viscosity."""

    def __init__(self, formula: str | None, conduit: Conduit) -> None:
        self._conduit = conduit
        self._is_gost = formula == "gost"
        known = formula in _TURBULENT_GUIDES + _CALEFFI_GUIDES
        self._turbulent = (known and plain_method(formula)) or find_method("colebrook")
        # Caleffi's printed tables follow the turbulent formula all the way down.
        bridge = _GOST_BRIDGE if self._is_gost else _USUAL_BRIDGE
        bridge = (0.0, 0.0) if formula in _CALEFFI_GUIDES else bridge
        self.bridge = tuple(map(conduit.flow_at_reynolds, bridge))

    def loss(self, flow: float) -> float:
        low, high = self.bridge
        if flow >= high:
            return float(self._turbulent.loss(self._conduit, flow))
        if flow <= low:
            return float(
                find_method("gost" if self._is_gost else "laminar").loss(self._conduit, flow)
            )
        return float(Curve([(low, self.loss(low)), (high, self.loss(high))]).at(flow))

    def is_in_bridge(self, flow: float) -> bool:
        return self.bridge[0] < flow < self.bridge[1]


def caleffi_curve(formula: str, conduit: Conduit, *, laminar: bool = True) -> Curve:
    """Formula (13) below Re 2000 and (17) or (21) above: straight lines in logarithms."""
    low, high = map(conduit.flow_at_reynolds, CALEFFI_RAMP)
    turbulent = find_method(formula)
    slow = find_method("caleffi-laminar") if laminar else turbulent
    pieces = ((slow, low / 2), (slow, low), (turbulent, high), (turbulent, high * 2))
    return Curve((flow, method.loss(conduit, flow)) for method, flow in pieces)
