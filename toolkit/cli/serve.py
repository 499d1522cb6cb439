"""`refdata serve`."""

import socket
from contextlib import suppress

import click

from refdata.errors import InputError
from toolkit.cli.extras import require_extra
from toolkit.cli.output import tell


@click.command("serve")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free port.",
)
@click.option(
    "--cors",
    "origins",
    metavar="ORIGIN",
    multiple=True,
    help="Let pages from this origin call the service; * lets any. May be repeated.",
)
def command(host: str, port: int, origins: tuple[str, ...]) -> None:
    """Serve the web page and the read-only JSON routes.

    The page is at /, and /openapi.json describes the routes. Needs the extra `serve`.

    \b
    Example:
      refdata serve --port 8000 --cors https://calculator.example
    """
    require_extra("serve")
    import uvicorn

    from toolkit.service.app import create_app

    app = create_app(cors_origins=origins)
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        name = f"[{host}]" if ":" in host else host
        tell(f"Serving on http://{name}:{listener.getsockname()[1]}/ (Ctrl+C stops it)")
        config = uvicorn.Config(
            app, log_level="warning", access_log=False, timeout_graceful_shutdown=3
        )
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """Bound here, so that a port in use is a plain message and port 0 can be announced."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        bound = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(f"Cannot listen on {host}:{port}: {reason}.") from None
    # asyncio turns Nagle's delay off only on sockets that name TCP as their protocol.
    return socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP, bound.detach())
