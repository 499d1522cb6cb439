import json

import pytest

from tests.own_tables import write_table


@pytest.fixture
def sound(tmp_path):
    return write_table(tmp_path / "sound.csv")


@pytest.fixture
def ask(run):
    """The JSON that a command gives, which must succeed."""

    def answer(*arguments):
        result = run(*arguments, "--format", "json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return answer


@pytest.fixture
def quick_build(monkeypatch):
    """Builds of the store copy our bundle instead of working it out again."""
    from shutil import copytree

    from refdata.paths import PACKAGED_DATA

    for module in ("build", "our_bundle"):
        target = f"toolkit.store.{module}.build_our_bundle"
        monkeypatch.setattr(target, lambda folder: copytree(PACKAGED_DATA, folder))
