"""A ring's worksheet as people read it."""

import click

from refdata.design.results import Circuit, Section
from refdata.units.numbers import format_number
from refdata.units.unit import read_unit
from toolkit.cli.display_units import DisplayUnits
from toolkit.cli.output import draw_table, readable, tell
from toolkit.worksheet import wording
from toolkit.worksheet.report import Report

# By field: the heading, the dimension, and the significant digits.
_NUMBERS = {
    "mass_flow_kg_h": ("G", "mass_flow", 4),
    "length_m": ("l", "length", 4),
    "velocity_m_s": ("v", "velocity", 3),
    "loss_pa_m": ("R", "loss", 3),
    "friction_pa": ("R·l", "pressure", 3),
    "zeta": ("Σζ", "number", 4),
    "local_pa": ("Z", "pressure", 3),
    "valves_pa": ("valves", "pressure", 3),
    "equipment_pa": ("equipment", "pressure", 3),
    "total_pa": ("total", "pressure", 3),
}
_SHOWN_IF_ANY = ("valves_pa", "equipment_pa")


def print_worksheet(report: Report, display: DisplayUnits) -> None:
    ring = report.ring
    temperatures = sorted({section.temperature_c for section in ring.sections})
    water = " and ".join(display.show(each, "temperature") for each in temperatures)
    click.echo(readable(f"{report.name}: water at {water}") + "\n")
    _draw_sections(ring, display)
    click.echo()
    for section in ring.sections:
        if section.fittings:
            listed = (
                f"{f.count} × {f.fitting} {format_number(f.zeta, 3)}" for f in section.fittings
            )
            click.echo(readable(f"Fittings of section {section.section}: {', '.join(listed)}"))
    for line in wording.summary(report, display.show):
        click.echo(readable(line))
    for warning in wording.warnings(ring):
        tell(readable(f"Warning: {warning}"))


def _draw_sections(ring: Circuit, display: DisplayUnits) -> None:
    # The unit of length that --units sets is that of bores.
    run = "ft" if display.label("length") in ("inch", "ft") else "m"
    units = display.by_dimension() | {
        "length": read_unit(run, "length"),
        "number": read_unit("1", "number"),
    }
    shown = {f: how for f, how in _NUMBERS.items() if f not in _SHOWN_IF_ANY or getattr(ring, f)}

    def numbers(owner: Section | Circuit) -> list[float | None]:
        return [
            float(format_number(units[dimension].from_standard(getattr(owner, field)), digits))
            if hasattr(owner, field)
            else None
            for field, (_, dimension, digits) in shown.items()
        ]

    heads = [f"{head} {units[dimension].label}".strip() for head, dimension, _ in shown.values()]
    rows = [
        [
            each.section,
            each.series,
            each.size + " (chosen)" * each.size_chosen,
            *numbers(each),
            each.basis,
        ]
        for each in ring.sections
    ]
    draw_table(
        ["section", "series", "size", *heads, "basis"],
        [*rows, ["ring", "", "", *numbers(ring), ""]],
    )
