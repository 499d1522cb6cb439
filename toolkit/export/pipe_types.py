"""Our pipes as standard types for pandapipes."""

from collections.abc import Sequence
from typing import Any

from refdata import catalogue
from refdata.bundle import PipeInfo
from refdata.friction.conduit import table_conduit
from refdata.store import snapshot


@snapshot()
def pandapipes_types(series: Sequence[str] = ()) -> dict[str, dict[str, Any]]:
    """What `pandapipes.create_std_types` takes, for the pipes of these series or of all."""
    pipes = [pipe for name in series for pipe in catalogue.pipes(name)] or catalogue.pipes()
    version = {"data_version": catalogue.data_version()}
    return {
        f"{pipe.series}_{pipe.size}".replace('"', "in"): _pipe_type(pipe) | version
        for pipe in pipes
    }


def _pipe_type(pipe: PipeInfo) -> dict[str, Any]:
    bundle, series = catalogue.find_series(pipe.series)
    table = catalogue.default_table([bundle.tables[name] for name in pipe.tables])
    is_stated = table.roughness_mm is not None
    return {
        "inner_diameter_mm": pipe.bore_mm,
        # pandapipes needs the key, and takes the bore where it holds nothing.
        "outer_diameter_mm": pipe.outer_mm,
        "k_mm": table_conduit(table, pipe.bore_mm, series.roughness_mm).roughness_mm,
        "k_basis": "the table's" if is_stated else "typical of the material",
        "series": pipe.series,
        "size": pipe.size,
        "basis": pipe.basis,
        "source": table.source,
    }
