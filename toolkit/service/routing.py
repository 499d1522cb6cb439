"""What all routes share: reading the query, ETags, JSON, and their description in OpenAPI.

FastAPI's own reading of a dozen parameters takes longer than a lookup does, and passes over
misspelt ones. So an endpoint gets the bare request, and validates its `Query` in one step.
"""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from inspect import getdoc, iscoroutinefunction
from typing import Any, get_type_hints

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from pydantic_core import to_json

from refdata.store import snapshot
from toolkit.serialise import json_text
from toolkit.service.entity_tags import EntityTags, is_held
from toolkit.service.queries import Query
from toolkit.service.reading import read_request

_Endpoint = Callable[[Request], Coroutine[Any, Any, Response]]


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
    shape: type[Query] | None = None  # where the annotation of `query` cannot name it


class BareRoute(APIRoute):
    """Hands the request straight to the endpoint."""

    def get_route_handler(self) -> _Endpoint:
        return self.endpoint


def json_response(document: object, status: int = 200) -> Response:
    try:
        content = to_json(document, inf_nan_mode="null")  # several times as fast as `json`
    except ValueError:  # a client's own text may hold half of a surrogate pair
        content = json_text(document, ascii_only=True).encode()
    return Response(content, status, media_type="application/json")


def add_route(app: FastAPI, route: Route) -> None:
    shape = route.shape or get_type_hints(route.answer)["query"]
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
    endpoint = _post_endpoint(route, shape) if route.body else _get_endpoint(route, shape)
    app.add_api_route(
        route.path,
        endpoint,
        methods=["POST" if route.body else "GET"],
        operation_id=route.answer.__name__,
        summary=summary,
        description=description,
        responses=responses,
        openapi_extra=extra,
        **({} if route.model else {"response_class": Response}),  # type: ignore[arg-type]
    )


def add_head_routes(app: FastAPI) -> None:
    """Apart from the GET routes, or OpenAPI would list each twice; and last, as they are rare."""
    for route in list(app.routes):
        if isinstance(route, BareRoute) and route.methods == {"GET"}:
            app.add_api_route(route.path, route.endpoint, methods=["HEAD"], include_in_schema=False)


def _get_endpoint(route: Route, shape: type[Query]) -> _Endpoint:
    is_awaited, tags = iscoroutinefunction(route.answer), EntityTags()

    async def endpoint(request: Request) -> Response:
        query = read_request(shape, request)
        # The tag comes first: an answer that is newer than its tag is only fetched again.
        tag = tags.current()
        if tag and is_held(tag, request):
            answer: object = Response(status_code=304)
        elif route.is_instant:
            answer = route.answer(query)
        elif is_awaited:
            answer = await route.answer(query)
        else:
            answer = await run_in_threadpool(snapshot()(route.answer), query)
        response = answer if isinstance(answer, Response) else json_response(answer)
        if tag:
            response.raw_headers += [(b"etag", tag), (b"cache-control", b"no-cache")]
        return response

    return endpoint


def _post_endpoint(route: Route, shape: type[Query]) -> _Endpoint:
    async def endpoint(request: Request) -> Response:
        response: Response = await route.answer(read_request(shape, request), request)
        return response

    return endpoint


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
                "description": schema.get("description", ""),
                "schema": dict(sorted(kept.items())),
            }
            | ({"example": schema["examples"][0]} if "examples" in schema else {})
        )
    return sorted(parameters, key=lambda parameter: not parameter["required"])
