"""The routes that answer a question: lookups, sizing, ζ and the diagram."""

from typing import Any

from fastapi import Response

import refdata
from refdata import InputError, Lookup, catalogue, fittings
from refdata.design.sizing import Sizing
from toolkit.charts.diagram import series_diagram
from toolkit.charts.svg import plot_svg
from toolkit.service.queries import (
    Conditions,
    FittingsQuery,
    LookupQuery,
    PlotQuery,
    SizeQuery,
    ZetaQuery,
)
from toolkit.service.routing import Route


def lookup(query: LookupQuery) -> object:
    """Friction loss, flow and velocity in a pipe, with the cells that they rest on.

    Give one of flow, loss, velocity, or load with delta_t. `method=all` gives a list: the table's
    answer, then each formula's with its `deviation_percent`.
    """
    if query.method and query.method.lower() == "all":
        return refdata.compare_methods(**query.model_dump(exclude={"method"}))
    return refdata.lookup(**vars(query)).to_dict()


def size(query: SizeQuery) -> object:
    """The smallest pipe of a series for a flow or a load, under limits of loss and velocity."""
    return refdata.size(**vars(query)).to_dict()


def zeta(query: ZetaQuery) -> object:
    """A fitting's loss coefficient ζ, with what the other tables give.

    Without `name`, a list of the fittings: all, or those of `table`.
    """
    if query.name:
        return fittings.zeta(**vars(query)).to_dict()
    wanted = query.table and catalogue.table_info(query.table).id
    return [each for each in fittings.search_fittings() if not wanted or wanted in each["tables"]]


def search_fittings(query: FittingsQuery) -> object:
    """The fittings that have all these words; without words, all of them."""
    return fittings.search_fittings(query.words)


def plot(query: PlotQuery) -> Response:
    """A series' diagram as SVG: loss against flow, by size, with lines of equal velocity."""
    conditions = {name: getattr(query, name) for name in Conditions.model_fields}
    marked = None
    if query.size or query.flow:
        if not (query.size and query.flow):
            raise InputError("A point's size and flow go together.")
        marked = refdata.lookup(query.series, query.size, flow=query.flow, **conditions)
    diagram = series_diagram(query.series, conditions, language=query.language, marked=marked)
    height = max(round(0.68 * query.width), 360)
    return Response(plot_svg(diagram, query.width, height), media_type="image/svg+xml")


ROUTES = [
    Route("/v1/lookup", lookup, Lookup | list[Lookup], is_instant=True),
    Route("/v1/size", size, Sizing),
    Route("/v1/zeta", zeta, fittings.Zeta | list[dict[str, Any]]),
    Route("/v1/fittings", search_fittings, list[dict[str, Any]]),
    Route("/v1/plot", plot, other_types=("image/svg+xml",)),
]
