"""How many misprints the audit finds, beside two baselines: python -m benchmarks.audit_quality"""

import argparse
import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from benchmarks.audit_baselines import colebrook_band, rolling_median
from benchmarks.generated_tables import generate, random_recipe
from benchmarks.planted_faults import HEADING, KINDS, Fault, plant, rewritten, with_cells
from loaders.cells import Cell, Table
from loaders.errata import errata_by_cell, read_errata
from loaders.manifest import Conditions
from loaders.raw import RAW_TABLES, load_tables
from toolkit.audit.engine import audit_tables

SHARES = (0.01, 0.03, 0.1)
UNIT_SLIPS = {
    "loss": (0.3048, 1 / 0.3048, 10, 0.1, 4, 0.25),
    "flow": (10, 0.1, 3.6, 1 / 3.785),
    "velocity": (0.3048, 1 / 0.3048, 10),
}
METHODS = ("Audit", "5 % band", "Rolling median")


@dataclass(frozen=True)
class Case:
    """A table with its known faults, and the truth that the band is given."""

    table: Table
    faults: list[Fault]
    bores_mm: dict[tuple[str, str], float]
    temperature_c: float
    roughness_mm: float


@dataclass
class Score:
    faults: Counter[str] = field(default_factory=Counter)
    found: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    undone: Counter[str] = field(default_factory=Counter)
    reported: Counter[str] = field(default_factory=Counter)
    real: Counter[str] = field(default_factory=Counter)

    def add(self, case: Case) -> None:
        errors = [f for f in audit_tables([case.table])[0].findings if f.severity == "error"]
        suggestions = {error.cell: error.suggested for error in errors}
        flags = (
            [(error.cell,) for error in errors],
            colebrook_band(case.table, case.bores_mm, case.temperature_c, case.roughness_mm),
            rolling_median(case.table),
        )
        wrong = {fault.wrong for fault in case.faults}
        counted = [fault for fault in case.faults if fault.matters]
        self.faults.update(fault.kind for fault in counted)
        self.undone.update(f.kind for f in counted if f.is_undone_by(suggestions.get(f.wrong)))
        for method, flagged in zip(METHODS, flags, strict=True):
            cells = {cell for group in flagged for cell in group}
            self.found[method].update(fault.kind for fault in counted if fault.wrong in cells)
            self.reported[method] += len(flagged)
            self.real[method] += sum(not wrong.isdisjoint(group) for group in flagged)

    def rows(self) -> Iterator[list[str]]:
        yield ["Fault", "Count", *(f"Found: {method}" for method in METHODS), "Suggestion right"]
        kinds = sorted(self.faults, key=lambda kind: [*KINDS, HEADING, kind].index(kind))
        for name, among in [*((kind, [kind]) for kind in kinds), ("**all**", kinds)]:
            count, undone, *found = (
                sum(counts[kind] for kind in among)
                for counts in (self.faults, self.undone, *map(self.found.__getitem__, METHODS))
            )
            yield [name, str(count), *(_share(n, count) for n in found), _share(undone, found[0])]
        real = (f"{_share(self.real[m], self.reported[m])} of {self.reported[m]}" for m in METHODS)
        yield ["**reports that are real**", "", *real, ""]


def _share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f} %" if whole else "–"


def our_cases() -> Iterator[tuple[Case, Table]]:
    """Each of our friction tables with its errata as the faults, and the table made sound."""
    errata = read_errata(RAW_TABLES / "errata.toml")
    for table in load_tables():
        if not table.records_of("friction"):
            continue
        faults = [
            Fault(erratum.kind.replace("-", " "), _corrected(cell, erratum.corrected), cell)
            for cell, erratum in errata_by_cell(table, errata).items()
        ]
        sound = with_cells(table, {fault.wrong: fault.right for fault in faults})
        fit, stated = audit_tables([sound])[0].fit, table.manifest.conditions
        assert fit is not None and stated.temperature_c is not None
        # Caleffi states no roughness; 0.046 mm is that of clean steel.
        yield (
            Case(table, faults, fit.bores_mm, stated.temperature_c, stated.roughness_mm or 0.046),
            sound,
        )


def _corrected(cell: Cell, value: float) -> Cell:
    decimals = 3 if cell.quantity == "velocity" and cell.step != 0.1 else int(value < 100)
    return rewritten(cell, f"{value:.{decimals}f}")


def bare(table: Table) -> Table:
    """The table's points alone: no formula, no water, no bores."""
    manifest = replace(table.manifest, conditions=Conditions(), pipes=())
    return replace(table, manifest=manifest, pipes=[], records=table.records_of("friction"))


def planted_in_ours(seed: int) -> Iterator[Case]:
    draw = random.Random(seed)
    for case, sound in our_cases():
        for share in SHARES:
            for table in (sound, bare(sound)):
                spoiled, faults = plant(table, share, draw)
                yield replace(case, table=spoiled, faults=faults)


def generated(seed: int, count: int, shares: tuple[float, ...]) -> Iterator[Case]:
    for number in range(count):
        draw = random.Random(f"{seed} {number}")
        recipe = random_recipe(draw)
        table = generate(recipe)
        table, faults = plant(table, draw.choice(shares), draw) if shares else (table, [])
        bores = {("", str(size)): bore for size, bore, _ in recipe.pipes}
        yield Case(table, faults, bores, recipe.temperature_c, recipe.roughness_mm)


def column_faults(seed: int, count: int) -> Counter[tuple[bool, str]]:
    """Outcomes of one unit slip in a table, by whether it has bores or velocities to go by."""
    outcomes: Counter[tuple[bool, str]] = Counter()
    for number in range(count):
        draw = random.Random(f"{seed} {number}")
        recipe = random_recipe(draw)
        printed = [name for name in UNIT_SLIPS if name != "velocity" or recipe.has_velocity]
        quantity = draw.choice([name for name in printed if name != recipe.axis])
        is_of_one_pipe = len(recipe.pipes) > 2 and draw.random() < 0.5
        size = str(draw.choice(recipe.pipes)[0]) if is_of_one_pipe else None
        table = generate(recipe, {(quantity, size): draw.choice(UNIT_SLIPS[quantity])})
        errors = [f for f in audit_tables([table])[0].findings if f.severity == "error"]
        is_found = any(error.cell is None for error in errors)
        outcome = "missed" if not is_found else "one error" if len(errors) == 1 else "with others"
        outcomes[recipe.states_bores or recipe.has_velocity, outcome] += 1
    return outcomes


def score(cases: Iterator[Case]) -> Score:
    total = Score()
    for case in cases:
        total.add(case)
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=100)
    parser.add_argument("--tables", type=int, default=500, help="how many to generate")
    options = parser.parse_args()
    made = (options.seed, options.tables)
    for title, cases in (
        ("Real errors in our tables", (case for case, _ in our_cases())),
        (
            "The same, with no model and no bores",
            (replace(c, table=bare(c.table)) for c, _ in our_cases()),
        ),
        ("Planted in our corrected tables", planted_in_ours(options.seed)),
        (f"Planted in {options.tables} generated tables", generated(*made, SHARES)),
    ):
        _print_table(title, *score(cases).rows())
    sound = score(generated(*made, ())).reported
    print(f"\nReports on those {options.tables} tables with nothing planted:")
    print(", ".join(f"{method} {sound[method]}" for method in METHODS))
    outcomes, names = column_faults(*made), ("one error", "with others", "missed")
    _print_table(
        "A unit slip in a whole column",
        ["The table has", *map(str.capitalize, names)],
        ["Bores or velocities", *(str(outcomes[True, name]) for name in names)],
        ["Only the sizes' names", *(str(outcomes[False, name]) for name in names)],
    )


def _print_table(title: str, header: list[str], *rows: list[str]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
