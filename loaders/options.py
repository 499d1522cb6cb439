"""A manifest's `options`, checked as a layout reads them."""

from typing import Any, TypeVar

from loaders.manifest import Manifest
from refdata.errors import InputError

_Value = TypeVar("_Value")


def option(
    manifest: Manifest, key: str, kind: type[_Value], default: _Value | None = None
) -> _Value:
    """The option's value. One without a default must be there."""
    value = manifest.options.get(key, default)
    if not isinstance(value, kind):
        raise InputError(f"{manifest.file}: this layout needs options.{key}, a {kind.__name__}.")
    return value


def listed_option(
    manifest: Manifest, key: str, kind: type[_Value], default: list[Any] | None = None
) -> list[_Value]:
    values = option(manifest, key, list, default)
    if not all(isinstance(value, kind) for value in values):
        raise InputError(f"{manifest.file}: each of options.{key} must be a {kind.__name__}.")
    return values
