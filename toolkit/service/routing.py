"""What all routes share: reading the query, ETags, JSON, and their description in OpenAPI.

FastAPI's own reading of a dozen parameters takes longer than a lookup does, and passes over
misspelt ones. So a route's `Query` is validated here, in one step.
"""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from inspect import getdoc, iscoroutinefunction
from typing import Any, TypeVar, get_type_hints
from urllib.parse import parse_qsl

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool

from refdata import __version__, data_version
from refdata.errors import InputError, quoted
from refdata.store import snapshot
from toolkit.serialise import json_text
from toolkit.service.queries import Query, read_query

_Query = TypeVar("_Query", bound=Query)
_Endpoint = Callable[[Request], Awaitable[Response]]


@dataclass(frozen=True)
class Refusal:
    """The body of every answer that is not a success."""

    error: str


@dataclass(frozen=True)
class Route:
    """`answer` takes a `query`, and a POST's takes the `request` too. It gives a Response, or a
    document to send as JSON. Its name and docstring describe the route."""

    path: str
    answer: Callable[..., Any]
    model: Any = None  # of the JSON that it gives
    other_types: tuple[str, ...] = ()  # the media types that it can give beside JSON
    body: dict[str, Any] | None = None  # OpenAPI content, for a POST
    is_instant: bool = False  # quicker than handing it to a thread would be


def json_response(document: object, status: int = 200) -> Response:
    content = json_text(document).encode(errors="backslashreplace")
    return Response(content, status, media_type="application/json")


def add_route(app: FastAPI, route: Route) -> None:
    shape = get_type_hints(route.answer)["query"]
    summary, _, description = (getdoc(route.answer) or "").partition("\n\n")
    extra: dict[str, Any] = {"parameters": _parameters(shape, route.path)}
    success: dict[str, Any] = {"content": {media_type: {} for media_type in route.other_types}}
    responses: dict[int | str, dict[str, Any]] = {
        200: success | {"model": route.model},
        "4XX": {"model": Refusal, "description": "Bad input, in the command line's words."},
    }
    if route.body:
        extra["requestBody"] = {"required": True, "content": route.body}
    else:
        responses[304] = {"description": "The data is still that of the ETag in If-None-Match."}
    app.add_api_route(
        route.path,
        _post_endpoint(route, shape) if route.body else _get_endpoint(route, shape),
        methods=["POST" if route.body else "GET"],
        operation_id=route.answer.__name__,
        summary=summary,
        description=description,
        responses=responses,
        openapi_extra=extra,
        **({} if route.model else {"response_class": Response}),  # type: ignore[arg-type]
    )


def _get_endpoint(route: Route, shape: type[Query]) -> _Endpoint:
    is_awaited = iscoroutinefunction(route.answer)

    async def endpoint(request: Request) -> Response:
        query = _read(shape, request)
        # One reading of the store serves both the ETag and the answer.
        with snapshot():
            tag = f'"{data_version()}-{__version__}"'
            if tag in request.headers.get("if-none-match", ""):
                answer: object = Response(status_code=304)
            elif route.is_instant:
                answer = route.answer(query)
            elif is_awaited:
                answer = await route.answer(query)
            else:
                answer = await run_in_threadpool(route.answer, query)
        response = answer if isinstance(answer, Response) else json_response(answer)
        response.raw_headers += [(b"etag", tag.encode()), (b"cache-control", b"no-cache")]
        return response

    return endpoint


def _post_endpoint(route: Route, shape: type[Query]) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        response: Response = await route.answer(_read(shape, request), request)
        return response

    return endpoint


def _read(shape: type[_Query], request: Request) -> _Query:
    pairs = parse_qsl(request.scope["query_string"].decode(errors="replace"))
    pairs += request.path_params.items()
    given = dict(pairs)
    if len(given) < len(pairs):
        names = [name for name, _ in pairs]
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(f"{quoted(repeated)} is given more than once.")
    return read_query(shape, given)


def _parameters(shape: type[Query], path: str) -> list[dict[str, Any]]:
    """The required ones first. A query has no null, so the schemas lose that alternative."""
    whole = shape.model_json_schema()
    parameters = []
    for name, schema in whole["properties"].items():
        own = schema.get("anyOf", [schema])[0]
        kept = {key: own[key] for key in own.keys() - {"title", "description", "examples"}}
        parameters.append(
            {
                "name": name,
                "in": "path" if f"{{{name}}}" in path else "query",
                "required": name in whole.get("required", ()),
                "description": schema["description"],
                "schema": dict(sorted(kept.items())),
            }
            | ({"example": schema["examples"][0]} if "examples" in schema else {})
        )
    return sorted(parameters, key=lambda parameter: not parameter["required"])
