"""The layouts that users' tables have, and the [options] of their manifests."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from loaders.files.vocabulary import FRICTION_COLUMNS
from refdata.errors import InputError, unknown_name

# A handbook form is named for what runs down the side, then for what runs across the top.
LAYOUTS = ("long", "loss-by-size", "flow-by-size", "size-by-loss", "size-by-flow")
MEASURES = ("flow", "loss", "velocity", "velocity_head")
DIMENSIONS = ("outer", "wall", "bore")
SKIPPED = "-"


class Settings(NamedTuple):
    encoding: str = ""
    sheet: str = ""
    columns: tuple[str, ...] = ()  # what each column of a long table holds
    values: tuple[str, ...] = ()  # what a handbook table gives for each size, in order


def read_settings(options: Mapping[str, Any]) -> Settings:
    for key in options.keys() - set(Settings._fields):
        raise unknown_name("manifest option", key, Settings._fields)
    return Settings(
        str(options.get("encoding", "")),
        str(options.get("sheet", "")),
        _names(options, "columns", (*FRICTION_COLUMNS, SKIPPED)),
        _names(options, "values", MEASURES),
    )


def _names(options: Mapping[str, Any], key: str, known: tuple[str, ...]) -> tuple[str, ...]:
    names = options.get(key, ())
    if not isinstance(names, list | tuple):
        raise InputError(f'options.{key} must be a list, such as ["flow", "velocity"].')
    for name in names:
        if name not in known:
            raise unknown_name("column", name, known)
    return tuple(names)
