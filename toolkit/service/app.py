"""The application: its routes, its page, and how it refuses."""

from collections.abc import Sequence
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles
from jinja2 import Template
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from loaders.files.limits import TooLargeError
from refdata import RefdataError, StoreError, UnknownNameError, __version__
from refdata.friction.methods import all_methods
from refdata.paths import store_folder
from toolkit.service import audits, batches, calc, circuits, lookups, tables
from toolkit.service.routing import BareRoute, add_head_routes, add_route, json_response
from toolkit.service.shortcut import with_shortcut

_FOLDER = Path(__file__).parent
_STATUSES = {UnknownNameError: 404, TooLargeError: 413, StoreError: 503}
_PAGE_HEADERS = {
    "content-security-policy": "default-src 'self'; img-src 'self' data:; base-uri 'none'",
    "cache-control": "no-cache",
}


def create_app(cors_origins: Sequence[str] = ()) -> ASGIApp:
    app = FastAPI(
        title="refdata",
        summary="Pipe-hydraulics handbook tables, checked against the physics.",
        version=__version__,
        # FastAPI's own pages load their scripts from other hosts.
        docs_url=None,
        redoc_url=None,
        exception_handlers={
            RefdataError: _refuse_input,
            HTTPException: _refuse_request,
            ClientDisconnect: _drop,
        },
    )
    app.router.route_class = BareRoute
    app.add_api_route("/health", health, operation_id="health", response_model=dict[str, str])
    answering = (*lookups.ROUTES, batches.ROUTE, circuits.ROUTE, *calc.ROUTES)
    for route in (*answering, *tables.ROUTES, *audits.routes()):
        add_route(app, route)
    _add_page(app)
    add_head_routes(app)
    served = with_shortcut(app, "/v1/lookup")
    if not cors_origins:
        return served
    return CORSMiddleware(
        served,
        allow_origins=[origin.rstrip("/") for origin in cors_origins],
        allow_methods=["GET", "HEAD", "POST"],
        allow_headers=["If-None-Match"],
        expose_headers=["ETag"],
    )


async def health(request: Request) -> Response:
    """Says that the service is up. It reads nothing."""
    return Response(b'{"status": "ok"}', media_type="application/json")


def _add_page(app: FastAPI) -> None:
    template = Template((_FOLDER / "page.html").read_text("utf-8"), autoescape=True)
    html = template.render(version=__version__, methods=all_methods())

    @app.get("/", include_in_schema=False)
    async def page(request: Request) -> Response:
        return HTMLResponse(html, headers=_PAGE_HEADERS)

    # The version is in the address so that a browser never mixes the scripts of two.
    app.mount(f"/static/{__version__}", StaticFiles(directory=_FOLDER / "static"))


async def _refuse_input(request: Request, error: RefdataError) -> Response:
    status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 400)
    message = str(error)
    if isinstance(error, StoreError):  # where the store lies is no business of a client's
        message = message.replace(str(store_folder()), "REFDATA_STORE")
    return json_response({"error": message}, status)


async def _refuse_request(request: Request, error: HTTPException) -> Response:
    hint = ". /openapi.json lists the routes." if error.status_code in (404, 405) else ""
    response = json_response({"error": f"{error.detail}{hint}"}, error.status_code)
    response.headers.update(error.headers or {})
    if "allow" in response.headers:
        # Starlette names the methods of the first route at this path alone.
        own = [route for route in request.app.routes if route.path_regex.match(request.url.path)]
        methods = {method for route in own for method in getattr(route, "methods", ())}
        response.headers["allow"] = ", ".join(sorted(methods or {"GET", "HEAD"}))
    return response


async def _drop(request: Request, error: ClientDisconnect) -> Response:
    return Response(status_code=400)
