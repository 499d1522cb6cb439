"""What an import takes from its audit: the errors, and what a lookup needs and nobody stated."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from loaders.build.prepared import pipe_key
from loaders.cells import Table
from loaders.manifest import Conditions, Manifest, PipeSpec
from refdata.errors import InputError
from refdata.friction.methods import plain_method
from refdata.units.numbers import format_number
from toolkit.audit.findings import Fit, TableAudit
from toolkit.store.answerable import answerable
from toolkit.store.source import Error, Source

_MOST_BORES_SAID = 40


def audited_source(audit: TableAudit) -> Source:
    errors = tuple(
        Error(f.cell, f.line, f.size, f.kind, f.evidence, _plain(f.suggested))
        for f in audit.findings
        if f.severity == "error"
    )
    return Source(audit.table, errors, _infer(audit, answerable(audit.table, ())))


def _plain(number: float | None) -> float | None:
    """Not one of numpy's, which TOML would not take."""
    return None if number is None else float(number)


def _infer(audit: TableAudit, table: Table) -> Manifest:
    """The missing conditions and bores of `table`, with a note that says which they are."""
    fit = audit.fit or Fit(None, None, None, None, None, None, {}, [], [])
    conditions = _conditions(table, fit)
    pipes = tuple(
        PipeSpec(pipe.series, pipe.size, fit.bores_mm.get((pipe.series, pipe.size)))
        for pipe in _without_bore(table)
    )
    missing = []
    if not conditions.temperature_c and not _states_temperature(table):
        missing.append("the water's temperature: give it with --temp")
    if unknown := [pipe.size for pipe in pipes if not pipe.bore_mm]:
        missing.append(
            "the bore: give it with --bore"
            if len(table.pipes) == 1
            else f"the bore of size {', '.join(unknown)}: give bore_mm under [[pipes]] in a "
            "--manifest, which `refdata audit FILE --write-manifest OUT` starts"
        )
    if missing:
        needs = "".join(f"\n  {need}" for need in missing)
        raise InputError(
            f"{table.manifest.file} does not state, and its numbers do not fix:{needs}"
        )
    note = " ".join(_sentences(table, conditions, pipes, fit))
    return Manifest(note=note, conditions=conditions, pipes=pipes)


def _states_temperature(table: Table) -> bool:
    cells = (record.find("temperature") for record in table.records_of("friction"))
    return bool(table.manifest.conditions.temperature_c) or any(c and c.value for c in cells)


def _conditions(table: Table, fit: Fit) -> Conditions:
    stated = table.manifest.conditions
    method = plain_method(stated.formula or fit.formula)
    found: dict[str, Any] = {
        "formula": method and method.name,
        "roughness_mm": fit.roughness_mm,
        "roughness_class": next(iter(method.roughness_classes), None) if method else None,
    }
    if stated.roughness_mm is not None or fit.roughness_mm is not None:
        del found["roughness_class"]  # it follows from the roughness
    if not _states_temperature(table) and (fit.temperature_c or 0) > 0:
        found["temperature_c"] = fit.temperature_c
    return Conditions(**{key: found[key] for key in found if asdict(stated)[key] is None})


def _without_bore(table: Table) -> Iterator[PipeSpec]:
    printed: dict[tuple[str, str], set[str]] = {}
    for record in table.records_of("dimensions"):
        quantities = (cell.quantity for cell in record.cells if cell.value)
        printed.setdefault(pipe_key(record), set()).update(quantities)
    for pipe in table.pipes:
        known = {name for name in ("bore", "outer", "wall") if getattr(pipe, f"{name}_mm")}
        known |= printed.get((pipe.series, pipe.size), set())
        if not ("bore" in known or {"outer", "wall"} <= known):
            yield pipe


def _sentences(
    table: Table, conditions: Conditions, pipes: tuple[PipeSpec, ...], fit: Fit
) -> Iterator[str]:
    parts = []
    if conditions.temperature_c:
        parts.append(f"water at {format_number(conditions.temperature_c)} °C")
    if conditions.formula:
        parts.append(f"the formula {conditions.formula}")
    if conditions.roughness_mm is not None:
        parts.append(f"a roughness of {format_number(conditions.roughness_mm)} mm")
    if conditions.roughness_class:
        parts.append(f"{conditions.roughness_class} roughness")
    if pipes:
        parts.append(_bores(pipes))
    if parts:
        yield f"Inferred from the numbers, not stated: {'; '.join(parts)}."
        yield from fit.undetermined
    stated = table.manifest.conditions
    roughnesses = (
        value for c in (stated, conditions) for value in (c.roughness_mm, c.roughness_class)
    )
    if all(value is None for value in roughnesses):
        yield "Where a formula needs the roughness, the pipe is taken as smooth."


def _bores(pipes: tuple[PipeSpec, ...]) -> str:
    if len(pipes) == 1 and not pipes[0].size:
        return f"a bore of {pipes[0].bore_mm:g} mm, which also names the size"
    if len(pipes) > _MOST_BORES_SAID:
        return f"{len(pipes)} bores"
    has_series = len({pipe.series for pipe in pipes}) > 1
    named = (f"{p.series * has_series} {p.size}: {p.bore_mm:g}".strip() for p in pipes)
    return f"bores in mm ({', '.join(named)})"
