"""ETags, from the data version."""

from asyncio import get_running_loop

from fastapi import Request

from refdata import StoreError, __version__, data_version


class EntityTags:
    """Reads the store once for all the requests that wait in one turn of the event loop.

    No tag is stale: the loop keeps order, so a request that arrives after a reading takes its turn
    after that reading has been forgotten.
    """

    def __init__(self) -> None:
        self._tag: bytes | None = None

    def current(self) -> bytes | None:
        """None beside a damaged store, where our own tables still answer."""
        if self._tag is None:
            try:
                self._tag = f'"{data_version()}-{__version__}"'.encode()
            except StoreError:
                return None
            get_running_loop().call_soon(self._forget)
        return self._tag

    def _forget(self) -> None:
        self._tag = None


def is_held(tag: bytes, request: Request) -> bool:
    return any(name == b"if-none-match" and tag in tags for name, tags in request.scope["headers"])
