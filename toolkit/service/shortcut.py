"""A way past FastAPI's layers for the one route that programs call in a loop."""

import asyncio
from contextlib import suppress

from fastapi import FastAPI, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from refdata import RefdataError
from toolkit.service.routing import BareRoute


def with_shortcut(app: FastAPI, path: str) -> ASGIApp:
    """Those layers take as long as a lookup does. A refusal still goes through them."""
    routes = (route for route in app.routes if isinstance(route, BareRoute))
    endpoint = next(r.endpoint for r in routes if (r.path, r.methods) == (path, {"GET"}))

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        responder: ASGIApp = app
        if scope.get("path") == path and scope.get("method") == "GET":
            with suppress(RefdataError):
                responder = await endpoint(Request(scope))
                # Waiting lookups then run back to back, with no sending between to chill the
                # processor's caches.
                await asyncio.sleep(0)
        await responder(scope, receive, send)

    return serve
