"""A batch's rows as JSON objects, whose keys are read as a file's headings are."""

import json
from collections.abc import Mapping
from dataclasses import fields
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from loaders.files.headings import Heading, read_heading
from loaders.files.numbers import looks_numeric
from refdata import InputError, Lookup, RefdataError, lookup
from refdata.errors import quoted, unknown_name
from toolkit.batch.columns import VOCABULARY
from toolkit.service.queries import LookupQuery
from toolkit.service.reading import read_query

ANSWER_FIELDS = [*(field.name for field in fields(Lookup)), "error"]

_NO_ANSWER: dict[str, Any] = dict.fromkeys(ANSWER_FIELDS) | {"cells": [], "warnings": []}
_ARGUMENTS = list(LookupQuery.model_fields)
_NEAR_MISS = 0.82


def read_rows(body: bytes) -> list[object]:
    """From a list, a list under one key of any name, one object, or JSON Lines."""
    try:
        try:
            document = json.loads(body)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = [_read_line(line, n) for n, line in enumerate(body.splitlines(), 1) if line]
    except ValueError as error:
        raise InputError(f"The body is not JSON: {str(error).rstrip('.')}.") from None
    if isinstance(document, dict):
        lists = [value for value in document.values() if isinstance(value, list)]
        document = lists[0] if len(lists) == len(document) == 1 else [document]
    if not isinstance(document, list):
        raise InputError("The body must be a JSON list, with an object for each lookup.")
    return document


def _read_line(line: bytes, number: int) -> object:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise ValueError(f"{error.msg}: line {number} column {error.colno}") from None


def answer_row(row: object, defaults: Mapping[str, object]) -> dict[str, Any]:
    """The user's own fields, then the answer's, then `error`: as a row of a file gets."""
    if not isinstance(row, dict):
        return _NO_ANSWER | {"error": f"A row must be an object, not {quoted(row)}."}
    own = {
        f"{key}_input" if key in ANSWER_FIELDS else key: value
        for key, value in row.items()
        if key not in ("series", "size")
    }
    try:
        query = read_query(LookupQuery, _arguments(row, defaults))
        return own | lookup(**vars(query)).to_dict() | {"error": None}
    except RefdataError as error:
        names = {name: row.get(name, defaults.get(name)) for name in ("series", "size")}
        return own | _NO_ANSWER | names | {"error": str(error)}


def _arguments(row: dict[str, object], defaults: Mapping[str, object]) -> dict[str, object]:
    given: dict[str, object] = {}
    for key, value in row.items():
        heading = _heading(key)
        if heading is None or value in (None, ""):
            continue
        if heading.name in given:
            raise InputError(f"The row gives {heading.name} twice, the second time as {key}.")
        is_bare = type(value) in (int, float) or (isinstance(value, str) and looks_numeric(value))
        unit = heading.unit if is_bare and heading.name != "size" else None
        given[heading.name] = f"{value} {unit.label}" if unit else value
    arguments = {**defaults, **given}
    if "load" not in arguments:
        arguments.pop("delta_t", None)
    return arguments


@lru_cache(maxsize=1024)
def _heading(key: str) -> Heading | None:
    """None for a key of the user's own. A misspelt `temp` must not pass for one."""
    name = key.lower().replace("-", "_")
    if name in _ARGUMENTS:
        return Heading(name)
    heading = read_heading(key, VOCABULARY)
    if heading and heading.unknown_unit:
        raise InputError(f"{quoted(heading.unknown_unit)} is not a unit of {heading.name}.")
    if heading and heading.is_named:
        return heading
    if get_close_matches(name, _ARGUMENTS, cutoff=_NEAR_MISS):
        raise unknown_name("parameter", key, _ARGUMENTS)
    return None
