import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from loaders.raw import load_tables
from toolkit.cli import cli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
# Collection, shared fixtures and doctests must not see the developer's own imports either.
os.environ["REFDATA_STORE"] = str(ROOT / "tests" / "no-store")


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    """Every test gets a store of its own, which does not exist yet."""
    folder = tmp_path / "store"
    monkeypatch.setenv("REFDATA_STORE", str(folder))
    return folder


@pytest.fixture
def run():
    """Run the command line in this process: `run("lookup", "gost3262", 20, "--flow", "1l/s")`."""

    def invoke(*arguments, input=None):
        return CliRunner().invoke(cli, list(map(str, arguments)), input, catch_exceptions=False)

    return invoke


@pytest.fixture(scope="session")
def raw_tables():
    """Our digitised tables, loaded, by id."""
    return {table.manifest.id: table for table in load_tables()}


@pytest.fixture(scope="session")
def outside():
    """Other publishers' tables, which we may test against and may not ship."""
    folder = ROOT.parent / "shared" / "outside"
    if not folder.is_dir():
        pytest.skip("other publishers' tables are not beside this checkout")
    return folder
