"""A table's manifest: where it is from, its layout, units and conditions."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from loaders.files.encoding import decode, detect_encoding
from loaders.files.limits import read_source
from refdata.errors import InputError, quoted, unknown_name
from refdata.glossary import GLOSSARY
from refdata.sizes import parse_size
from refdata.units.quantity import FLOW
from refdata.units.unit import Unit, read_unit

ROUGHNESS_CLASSES = ("low", "medium", "high")

_Section = TypeVar("_Section")


@dataclass(frozen=True)
class PipeSpec:
    series: str = ""
    size: str = ""
    bore_mm: float | None = None
    outer_mm: float | None = None
    wall_mm: float | None = None


@dataclass(frozen=True)
class Conditions:
    """What a table was computed for. None is "not known"."""

    temperature_c: float | None = None
    density_kg_m3: float | None = None
    viscosity_mm2_s: float | None = None
    roughness_mm: float | None = None
    roughness_class: str | None = None  # Caleffi's: low, medium or high
    formula: str | None = None  # the name of a lookup method


@dataclass(frozen=True)
class Manifest:
    id: str = ""
    file: str = ""
    sha256: str = ""
    number: str = ""  # as the source numbers the table
    title: str = ""
    title_ru: str = ""
    source: str = ""
    note: str = ""
    kind: str = "friction"  # the tidy table that most of its records go to
    layout: str = ""
    series: str = ""  # for the pipes that name none
    decimal_mark: str = ""
    thousands_mark: str = ""
    computed: bool = False
    units: dict[str, str] = field(default_factory=dict)  # by quantity; "flow" is either kind
    conditions: Conditions = Conditions()
    pipes: tuple[PipeSpec, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)  # whatever else the layout needs

    def unit(self, quantity: str) -> Unit:
        if quantity not in self.units:
            raise InputError(f"{self.file}: the manifest gives no unit for {quantity}.")
        dimensions = FLOW if quantity == "flow" else (GLOSSARY[quantity].dimension,)
        return read_unit(self.units[quantity], *dimensions)


def read_manifest(path: Path) -> Manifest:
    """The manifest in a TOML file. Without an `id`, it takes the file's stem."""
    content, name = read_source(path.absolute() if str(path) == "-" else path)
    text = decode(content, detect_encoding(content, name), name)
    try:
        return parse_manifest({"id": path.stem} | tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: {error}") from None


def parse_manifest(entries: Mapping[str, Any]) -> Manifest:
    entries = dict(entries)
    pipes = entries.get("pipes", [])
    if not isinstance(pipes, list):
        raise InputError("pipes must be a list of tables, each under [[pipes]].")
    entries["conditions"] = _section(Conditions, entries.get("conditions", {}), "conditions")
    entries["pipes"] = tuple(_pipe(pipe, entries.get("series", "")) for pipe in pipes)
    manifest = _section(Manifest, entries, "manifest")
    for quantity, spelling in manifest.units.items():
        if quantity != "flow" and quantity not in GLOSSARY:
            raise unknown_name("quantity", quantity, ["flow", *GLOSSARY])
        if not isinstance(spelling, str):
            raise InputError(f"units.{quantity} must be text.")
        manifest.unit(quantity)
    if manifest.conditions.roughness_class not in (None, *ROUGHNESS_CLASSES):
        raise unknown_name(
            "roughness class", manifest.conditions.roughness_class, ROUGHNESS_CLASSES
        )
    if manifest.decimal_mark not in ("", ",", "."):
        raise InputError('decimal_mark must be "," or ".".')
    return manifest


def _pipe(entries: object, series: object) -> PipeSpec:
    if isinstance(entries, dict):
        written = str(entries.get("size", ""))
        size = parse_size(written)
        entries = {"series": series} | entries | {"size": size.name if size else written}
    return _section(PipeSpec, entries, "pipes")


def _section(shape: type[_Section], entries: object, where: str) -> _Section:
    if not isinstance(entries, dict):
        raise InputError(f"{where} must be a table of keys and values.")
    types = {entry.name: entry.type for entry in fields(shape)}  # type: ignore[arg-type]
    for key in entries.keys() - types.keys():
        raise unknown_name(f"{where} key", key, types)
    return shape(**{key: _checked(key, value, types[key]) for key, value in entries.items()})


def _checked(key: str, value: Any, annotation: Any) -> Any:
    wanted = get_origin(annotation) or annotation
    if wanted not in (dict, tuple) and get_args(annotation):
        wanted = get_args(annotation)[0]
    if wanted is float and type(value) in (int, float):
        may_be_zero = key == "roughness_mm" and value == 0
        if not (may_be_zero or (0 < value < 1e9 and math.isfinite(value))):
            raise InputError(f"{key} must be a number above zero, not {quoted(value)}.")
        return float(value)
    if not isinstance(value, wanted):
        name = {float: "a number", str: "text", bool: "true or false"}.get(wanted, "a table")
        raise InputError(f"{key} must be {name}, not {quoted(value)}.")
    return value
