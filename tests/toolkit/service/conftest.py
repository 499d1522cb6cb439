import pytest

from tests.serving import serving


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """A client of one server with an empty store, for the tests that change nothing."""
    with serving(tmp_path_factory.mktemp("service") / "store") as client:
        yield client
