"""Losses that come from a printed table."""

from bisect import bisect_left
from functools import lru_cache
from typing import Any

from refdata.bundle import TableInfo
from refdata.formulas import caleffi
from refdata.friction.conduit import Conduit
from refdata.friction.curve import Curve, Knot, keep_rising
from refdata.friction.guide import Guide
from refdata.friction.source import Point, Source, Trace, continuity
from refdata.numeric import interpolate
from refdata.results import Basis, SourceCell
from refdata.units.numbers import format_number

# Beyond a table's ends, knots follow its formula at these multiples of the last flow.
_BEYOND = [1.25**power for power in range(1, 32)]


def _point(stored: list[Any], table: TableInfo) -> Point:
    flow, loss, velocity, cells, warnings, own_warnings = stored
    sources = tuple(
        SourceCell(f"{table.id}:{line}:{position}", table.file, line, *rest)
        for line, position, *rest in cells
    )
    return Point(flow, loss, velocity, sources, tuple(warnings), tuple(own_warnings))


class PrintedSource(Source):
    """A printed table's curve, as the build stored it, moved to the conduit's temperature."""

    def __init__(
        self,
        stored: dict[str, Any],
        table: TableInfo,
        printed_for: Conduit,
        conduit: Conduit,
        *,
        as_printed: bool,
        extend: bool,
    ) -> None:
        self._table = table
        self._stored_points: list[list[Any]] = stored["points"]
        self._flows = [point[0] for point in self._stored_points]
        self._passed_over: list[list[Any]] = stored["passed_over"]
        self._as_printed = as_printed
        self._printed_for = printed_for
        self._is_scaled = conduit != printed_for
        self._guide = Guide(self._table.formula, conduit)
        knots: list[Knot] = stored["loss"]
        flow_range = knots[0][0], knots[-1][0]
        velocity = Curve(stored["velocity"])
        if self._is_scaled:
            knots, velocity = self._scaled(knots), continuity(conduit)
        if extend:
            knots = self._extended(knots)
            velocity = Curve(_in_proportion(velocity.knots))
        self._laminar_below = conduit.flow_at_reynolds(caleffi.TURBULENT_FROM)
        breaks = [*self._flows, *self._guide.bridge, self._laminar_below]
        super().__init__(conduit, Curve(knots), velocity, flow_range, breaks)
        self.warnings = tuple(stored["warnings"])
        if as_printed and not self._is_scaled:
            self.misprints = [_point(row, self._table) for row in stored["misprints"]]

    def _scaled(self, knots: list[Knot]) -> list[Knot]:
        """The formula at the new temperature, times the table's ratio to it at the same flow.

        The table's bridge belongs to its own Reynolds numbers, so there the ratio is carried over
        from either side.
        """
        printed, old = Curve(knots), Guide(self._table.formula, self._printed_for)
        ratios = [(x, y / old.loss(x)) for x, y in knots if not old.is_in_bridge(x)] or [(1.0, 1.0)]
        ratio_flows, ratio_values = zip(*ratios, strict=True)
        corners = [x for x in self._guide.bridge if printed.xs[0] < x < printed.xs[-1]]
        return keep_rising(
            (x, self._guide.loss(x) * interpolate(x, ratio_flows, ratio_values))
            for x in printed.xs + corners
        )

    def _extended(self, knots: list[Knot]) -> list[Knot]:
        """The knots, and more beyond each end that follow the formula from there."""
        guide, extended = self._guide, [(x, y) for x, y in knots]
        for (x, y), side in ((knots[0], -1), (knots[-1], 1)):
            flows = [x * step**side for step in _BEYOND]
            flows += [corner for corner in guide.bridge if corner and (corner - x) * side > 0]
            extended += [(flow, y * guide.loss(flow) / guide.loss(x)) for flow in flows]
        return keep_rising(extended)

    def trace(self, flow: float) -> Trace:
        after = bisect_left(self._flows, flow)
        is_exact = after < len(self._flows) and self._flows[after] == flow
        return self._trace_at(after, is_exact, self._regime_warnings(flow))

    @lru_cache(maxsize=1024)  # noqa: B019 (one bound for all pipes keeps a long run's memory level)
    def _trace_at(self, after: int, is_exact: bool, regime_warnings: tuple[str, ...]) -> Trace:
        around = self._stored_points[after if is_exact else max(after - 1, 0) : after + 1]
        points = [_point(stored, self._table) for stored in around]
        cells = tuple(cell for point in points for cell in point.cells)
        warnings = [*self.warnings, *(text for point in points for text in point.warnings)]
        if is_exact and not self._is_scaled:
            warnings += points[0].own_warnings
        elif not is_exact:
            warnings += [text for span, text in self._passed_over if span == after]
        warnings += regime_warnings
        basis: Basis = "printed" if is_exact else "interpolated"
        if not self._as_printed and any(cell.corrected is not None for cell in cells):
            basis = "corrected"
        if self._is_scaled:
            basis = "scaled"
            old, new = (format_number(c.temperature_c) for c in (self._printed_for, self.conduit))
            warnings.append(f"Scaled by formula from the table's {old} °C to {new} °C.")
        return Trace(basis, cells, tuple(dict.fromkeys(warnings)))

    def _regime_warnings(self, flow: float) -> tuple[str, ...]:
        if self._guide.is_in_bridge(flow):
            return (
                "Between laminar and turbulent flow (the bridge) the loss is "
                "uncertain, and printed points may stall or dip.",
            )
        if not self._guide.bridge[1] and flow < self._laminar_below:
            return (
                "The flow is laminar, and the table follows its turbulent formula even here: "
                "compare --method laminar.",
            )
        return ()


def _in_proportion(knots: list[Knot]) -> list[Knot]:
    """The knots, and one beyond each end from which velocity is proportional to flow."""
    (x0, y0), (x1, y1) = knots[0], knots[-1]
    return [(x0 / 2, y0 / 2), *knots, (x1 * 2, y1 * 2)]
