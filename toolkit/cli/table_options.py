"""The options that describe a user's file, for every command that reads one."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from loaders.manifest import Manifest

# By the field of TableOptions: a metavar and the help.
_OPTIONS = {
    "layout": (
        "NAME",
        "long, or what runs down the side and what across: "
        "loss-by-size, flow-by-size, size-by-loss, size-by-flow.",
    ),
    "columns": ("NAMES", "What a long table's columns hold, such as size,flow,-,loss."),
    "flow_unit": ("UNIT", "Such as kg/h, l/s or gpm."),
    "loss_unit": ("UNIT", "Such as Pa/m, mmH2O/m or ft/100ft."),
    "velocity_unit": ("UNIT", "Such as m/s or ft/s."),
    "temp": ("T", "The water temperature that the table is for."),
    "roughness": ("K", "The roughness that it is for, such as 0.2mm."),
    "size": ("SIZE", "The size, in a table of one pipe."),
    "bore": ("D", "The bore, in a table of one pipe, such as 21.2mm."),
    "decimal_mark": ("MARK", "A comma or a point, where the numbers leave it open."),
    "encoding": ("NAME", "Such as cp1251, where it is detected wrongly."),
    "sheet": ("NAME", "The worksheet of an XLSX file, by name or number."),
}


def table_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options. The command gets them as `manifest`, which is None if none was given."""

    @wraps(command)
    def with_manifest(manifest_path: Path | None, **arguments: Any) -> None:
        given = {name: arguments.pop(name) for name in _OPTIONS}
        is_described = manifest_path or any(given.values())
        command(manifest=_manifest(manifest_path, given) if is_described else None, **arguments)

    for name, (metavar, text) in reversed(_OPTIONS.items()):
        click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)(with_manifest)
    return click.option(
        "--manifest",
        "manifest_path",
        type=click.Path(dir_okay=False, path_type=Path),
        help="A TOML file that describes the table. The options below override it.",
    )(with_manifest)


def file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds only the options that say how a file is written, for files of other kinds."""
    for name in ("sheet", "encoding", "decimal_mark"):
        metavar, text = _OPTIONS[name]
        command = click.option(f"--{name.replace('_', '-')}", metavar=metavar, help=text)(command)
    return command


def _manifest(path: Path | None, given: dict[str, str | None]) -> "Manifest":
    from loaders.manifest import read_manifest
    from loaders.user_tables.options import TableOptions

    base = read_manifest(path) if path else None
    if base and path and base.id == path.stem:
        base = replace(base, id="")  # the table is named after its own file, not its manifest's
    return TableOptions(**given).manifest(base)
