"""`refdata plot`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from refdata.errors import InputError
from refdata.units.unit import find_unit, read_unit
from toolkit.cli.completion import complete_series
from toolkit.cli.conditions import condition_options
from toolkit.cli.display_units import DisplayUnits, units_option
from toolkit.cli.extras import require_extra
from toolkit.cli.output import readable, tell

if TYPE_CHECKING:
    from toolkit.charts.diagram import DiagramUnits, Language


@click.command("plot")
@click.argument("series", shell_complete=complete_series)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write, ending in .svg or .png; SERIES.svg if not given.",
)
@condition_options
@units_option
@click.option(
    "--language",
    type=click.Choice(["en", "ru"], case_sensitive=False),
    default="en",
    show_default=True,
    help="Of the titles.",
)
def command(
    series: str, out: Path | None, units: str | None, language: "Language", **conditions: Any
) -> None:
    """Draw a series' diagram of loss against flow.

    It has a line for each size, dashed where computed, and lines of equal velocity. Needs the
    extra `plot`.

    \b
    Examples:
      refdata plot gost3262 --out gost3262.svg
      refdata plot copper-l --temp 50 --units us --out copper.png
    """
    require_extra("plot")
    from refdata.catalogue import find_series
    from toolkit.charts.diagram import series_diagram
    from toolkit.charts.figure import plot_bytes
    from toolkit.out_file import new_file

    path = out or Path(f"{find_series(series)[1].name}.svg")
    image_format = path.suffix.lower().removeprefix(".")
    if image_format not in ("svg", "png"):
        raise InputError(f"--out: {path} must end in .svg or .png.")
    diagram = series_diagram(series, conditions, units=_diagram_units(units), language=language)
    with new_file(path, force=True) as written:
        written.write_bytes(plot_bytes(diagram, image_format))
    tell(readable(f"Wrote {path}. {' '.join(diagram.notes)}"))


def _diagram_units(choice: str | None) -> "DiagramUnits":
    """The flow is by mass, unless the choice is the US units or names a unit of volume flow."""
    from toolkit.charts.diagram import DiagramUnits

    display, names = DisplayUnits(choice), (choice or "").lower().split(",")
    by_volume = names == ["us"] or any(find_unit(name, "volume_flow") for name in names)
    dimensions = ("volume_flow" if by_volume else "mass_flow", "loss", "velocity")
    return DiagramUnits(*(read_unit(display.label(name), name) for name in dimensions))
