"""A manifest as TOML: exactly, or as a commented start for a file that cannot yet be read."""

from dataclasses import asdict, replace
from typing import Any

import tomli_w

from loaders.manifest import Manifest
from loaders.user_tables import read_user_table
from loaders.user_tables.reading import IncompleteError
from loaders.user_tables.settings import LAYOUTS
from refdata.errors import InputError

# By section: a key, an example of its value, and what it is for.
_HINTS: dict[str, list[tuple[str, str, str]]] = {
    "": [
        ("title", '"Steel pipe at 80 °C"', ""),
        ("source", '"Author, title, page"', ""),
        ("layout", '"long"', f"or {', '.join(LAYOUTS[1:])}"),
        ("decimal_mark", '","', 'or "."'),
    ],
    "units": [
        ("flow", '"l/h"', "or kg/h, l/s, m3/h, gpm"),
        ("loss", '"Pa/m"', "or kPa/m, mmH2O/m, ft/100ft"),
        ("velocity", '"m/s"', "if the table has velocities"),
        ("bore", '"mm"', "if it has bores; likewise outer and wall"),
    ],
    "conditions": [
        ("temperature_c", "80", "the audit infers what is left out"),
        ("roughness_mm", "0.2", ""),
    ],
    "options": [
        ("columns", '["size", "flow", "loss"]', 'of a long table; "-" skips one'),
        ("values", '["flow", "velocity"]', "for each size of a handbook table"),
        ("sheet", '"Sheet1"', ""),
        ("encoding", '"cp1251"', ""),
    ],
}
_PIPE_HINT = '# [[pipes]]\n# size = "20"\n# bore_mm = 21.2\n'


def manifest_text(manifest: Manifest) -> str:
    """The TOML that `read_manifest` reads back as this manifest."""
    return tomli_w.dumps(_entries(manifest))


def starter_manifest(content: bytes, name: str, manifest: Manifest | None = None) -> str:
    """What is known of a file, readable or not, with the other keys as comments to fill in."""
    known, problem = manifest or Manifest(), ""
    try:
        known = read_user_table(content, name, manifest).manifest
    except IncompleteError as error:
        known, problem = error.manifest, str(error).rpartition("\n")[0]
    except InputError as error:
        problem = str(error)
    entries = _entries(replace(known, id="", file="", sha256=""))
    pipes = [f"[[pipes]]\n{tomli_w.dumps(pipe)}" for pipe in entries.pop("pipes", [])]
    sections = {section: entries.pop(section, {}) for section in _HINTS if section}
    advice = "Remove the # before a key to use it, then give this file to --manifest."
    comments = ("".join(filter(str.isprintable, line)) for line in [*problem.split("\n"), advice])
    parts = ["".join(f"# {comment}\n" for comment in comments if comment)]
    parts += [_section(section, stated) for section, stated in ({"": entries} | sections).items()]
    return "\n".join([*parts, *(pipes or [_PIPE_HINT])])


def _section(name: str, stated: dict[str, Any]) -> str:
    hints = (
        f"# {key} = {example}{f'  # {purpose}' if purpose else ''}\n"
        for key, example, purpose in _HINTS[name]
        if key not in stated
    )
    text = tomli_w.dumps({name: stated} if name and stated else stated)
    return (f"[{name}]\n" if name and not stated else text) + "".join(hints)


def _entries(manifest: Manifest) -> dict[str, Any]:
    defaults = asdict(Manifest())
    entries = {key: value for key, value in asdict(manifest).items() if value != defaults[key]}
    if "conditions" in entries:
        entries["conditions"] = _stated(entries["conditions"])
    if "pipes" in entries:
        entries["pipes"] = [_stated(pipe) for pipe in entries["pipes"]]
    return entries


def _stated(entries: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value not in (None, "")}
