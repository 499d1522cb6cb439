"""Losses that come from a formula: a named method, or a table that had to be computed again."""

from refdata.friction.conduit import Conduit
from refdata.friction.curve import Rising, Solved
from refdata.friction.guide import CALEFFI_RAMP, caleffi_curve
from refdata.friction.methods import Method, find_method
from refdata.friction.source import Source, Trace, continuity

# A formula has no last row. It answers up to the computed tables' own, or to this velocity.
_FASTEST_M_S = 5.0
_LAST_ROW_PA_M = 981.0


def _formula_range(conduit: Conduit, loss: Rising) -> tuple[float, float]:
    return 0.0, max(conduit.flow_at_velocity(_FASTEST_M_S), loss.inverse(_LAST_ROW_PA_M))


class FormulaSource(Source):
    method: Method

    def __init__(self, method: Method, conduit: Conduit) -> None:
        loss = Solved(lambda flow: method.loss(conduit, flow))
        flows = _formula_range(conduit, loss)
        limits = method.limit_flows(conduit)
        super().__init__(conduit, loss, continuity(conduit), flows, limits, method)

    def trace(self, flow: float) -> Trace:
        return Trace("computed", (), tuple(self.method.warnings(self.conduit, flow)))


class ComputedSource(Source):
    """A table that did not survive digitising, answered by the formulas that made it."""

    method: Method

    def __init__(self, formula: str, conduit: Conduit) -> None:
        loss, method = caleffi_curve(formula, conduit), find_method(formula)
        self._ramp = [conduit.flow_at_reynolds(reynolds) for reynolds in CALEFFI_RAMP]
        breaks = [*self._ramp, *method.limit_flows(conduit)]
        flows = _formula_range(conduit, loss)
        super().__init__(conduit, loss, continuity(conduit), flows, breaks, method)

    def trace(self, flow: float) -> Trace:
        if flow >= self._ramp[1]:
            return Trace("computed", (), tuple(self.method.warnings(self.conduit, flow)))
        jump = "The handbook's formulas jump at Re 2000, and this point lies within the jump."
        return Trace("computed", (), (jump,) if flow > self._ramp[0] else ())
