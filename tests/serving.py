"""A real `refdata serve` on a free port of the loopback, for the tests that speak HTTP."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import httpx

from tests.command import REFDATA


@contextmanager
def serving(store, *options, environment=None):
    """Gives a client of the server, and fails if the server wrote a traceback."""
    command = [*REFDATA, "serve", "--port", "0", *options]
    variables = os.environ | {"REFDATA_STORE": str(store)} | (environment or {})
    root = Path(__file__).parent.parent
    with tempfile.NamedTemporaryFile() as log:
        server = subprocess.Popen(command, stderr=log, env=variables, cwd=root)
        try:
            address = _announced(server, Path(log.name))
            with httpx.Client(base_url=address, trust_env=False, timeout=120) as client:
                yield client
        finally:
            server.terminate()
            server.wait()
        said = Path(log.name).read_text("utf-8")
        assert "Traceback" not in said, said


def _announced(server, log):
    while not (found := re.search(r"http://127\.0\.0\.1:\d+/", log.read_text("utf-8"))):
        try:
            server.wait(0.05)
        except subprocess.TimeoutExpired:
            continue
        raise AssertionError(log.read_text("utf-8"))
    return found[0]
