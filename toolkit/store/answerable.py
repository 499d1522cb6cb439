"""The pipes of a table whose points make a curve that a lookup can read."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate

from loaders.build.prepared import pipe_key
from loaders.build.values import corrected_value
from loaders.cells import Cell, Record, Table
from loaders.errata import Erratum, errata_by_cell
from refdata.errors import InputError
from refdata.units.quantity import FLOW


def answerable(table: Table, errata: Sequence[Erratum]) -> Table:
    """The table without the pipes that make no curve. Their cells stay in its grid."""
    by_cell = errata_by_cell(table, errata)
    pipes = defaultdict(list)
    for record in table.records_of("friction"):
        pipes[pipe_key(record)].append(record)
    sound = {key for key, own in pipes.items() if _rises(own, by_cell) and _rises(own, {})}
    if not sound:
        raise InputError(
            f"{table.manifest.file}: a lookup needs two points of one pipe, each with a flow or a "
            "velocity and a loss, where the loss rises with the flow. No pipe has them."
        )
    kept = [r for r in table.records if r.kind != "friction" or pipe_key(r) in sound]
    return replace(
        table, records=kept, pipes=[p for p in table.pipes if (p.series, p.size) in sound]
    )


def _rises(records: Sequence[Record], errata: Mapping[Cell, Erratum]) -> bool:
    points = []
    for record in records:
        cells = (record.find(*FLOW) or record.find("velocity"), record.find("loss"))
        flow, loss = ((cell and corrected_value(cell, errata)) or 0 for cell in cells)
        if flow > 0 and loss > 0:
            points.append((flow, -loss))
    # Of equal flows the higher loss comes first, so that they cannot pass for a rise.
    losses = [-loss for _, loss in sorted(points)]
    return any(loss > lowest for loss, lowest in zip(losses, accumulate(losses, min), strict=True))
