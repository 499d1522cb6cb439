"""The same quantity of the same pipe in two tables."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from loaders.cells import Cell, Table
from toolkit.audit.findings import Finding
from toolkit.audit.relations.relation import Relation, value_of

_OF_A_PIPE = (
    "outer", "wall", "bore", "outer_surface", "flow_area", "water_content", "weight",
    "galvanised_weight",
)  # fmt: skip
_SAME_BORE = 0.01

_Facts = dict[tuple[object, ...], Cell]


def repeat_relations(tables: Sequence[Table]) -> Iterator[Relation]:
    facts = [_facts(table) for table in tables]
    for first, second in combinations(facts, 2):
        relations = [
            Relation("another table prints the same quantity", cell, (second[key],))
            for key, cell in first.items()
            if key in second
        ]
        # Tables that mostly disagree describe other pipes.
        if 2 * sum(map(Relation.holds, relations)) > len(relations):
            yield from relations


def _facts(table: Table) -> _Facts:
    return {
        (cell.quantity, cell.series, cell.size): cell
        for record in table.records
        for cell in record.cells
        if record.kind != "friction" and cell.quantity in _OF_A_PIPE and cell.series
    }


def bore_notes(table: Table, others: Sequence[Table]) -> Iterator[Finding]:
    """Where characteristics are for other pipes than the friction table of the same series."""
    bores = [
        cell for record in table.records_of("characteristics") if (cell := record.find("bore"))
    ]
    for other in others:
        listed = {(pipe.series, pipe.size): pipe.bore_mm for pipe in other.pipes if pipe.bore_mm}
        pairs = [
            (cell, bore)
            for cell in bores
            if (bore := listed.get((cell.series or "", cell.size or "")))
        ]
        apart = [pair for pair in pairs if abs(value_of(pair[0]) * 1000 / pair[1] - 1) > _SAME_BORE]
        if 2 * len(apart) > len(pairs):
            sizes = ", ".join(f"DN{cell.size} {cell.text} against {bore:g}" for cell, bore in apart)
            name = other.manifest.number or other.manifest.id
            evidence = f"Other walls than in {name} give other bores, in mm: {sizes}."
            yield Finding(
                "note", "other-bores", evidence, series=apart[0][0].series, quantity="bore"
            )
