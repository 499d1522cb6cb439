"""A request's parameters as a `Query`, or a short message about the first that is wrong."""

from collections.abc import Mapping
from typing import Any, TypeVar
from urllib.parse import unquote_plus

from fastapi import Request
from pydantic import ValidationError

from refdata.errors import InputError, quoted, unknown_name
from toolkit.service.queries import Query

_Query = TypeVar("_Query", bound=Query)


def read_request(shape: type[_Query], request: Request) -> _Query:
    """Options are written as on the command line: `delta-t` will do, and so will a bare flag."""
    given: dict[str, Any] = dict(request.path_params)
    repeated: dict[str, list[object]] = {}
    for part in filter(None, request.scope["query_string"].decode(errors="replace").split("&")):
        name, equals, value = part.partition("=")
        if "%" in part or "+" in part:
            name, value = unquote_plus(name), unquote_plus(value)
        name = name.replace("-", "_")
        if name in given:
            repeated.setdefault(name, [given[name]]).append(value)
        given[name] = value if equals or _kind(shape, name) not in (bool, None) else True
    for name in repeated:
        if _kind(shape, name) not in (list[str], None):
            raise InputError(f"{quoted(name)} is given more than once.")
    return read_query(shape, given | repeated)


def _kind(shape: type[Query], name: str) -> object:
    field = shape.model_fields.get(name)
    return field and field.annotation


def read_query(shape: type[_Query], given: Mapping[str, object]) -> _Query:
    """An empty value counts as not given, as a form's empty field does."""
    try:
        return shape.model_validate({k: v for k, v in given.items() if v != "" and v is not None})
    except ValidationError as error:
        problems = error.errors()
    if unknown := [name for name in given if name not in shape.model_fields]:
        if not shape.model_fields:
            raise InputError(f"This route takes no parameters, and got {quoted(unknown[0])}.")
        raise InputError(str(unknown_name("parameter", unknown[0], shape.model_fields)))
    if missing := [str(each["loc"][0]) for each in problems if each["type"] == "missing"]:
        raise InputError(f"Give {' and '.join(missing)}.")
    first = problems[0]
    place = f"{first['loc'][0]}: " if first["loc"] else ""
    raise InputError(f"{place}{quoted(first['input'])} will not do. {first['msg']}.")
