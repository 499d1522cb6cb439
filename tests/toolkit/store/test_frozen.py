"""What a user stored with an earlier release opens, whole, in this one.

tests/data/store-N is a store of format version N, as that release wrote it. Never write one again:
if a test here fails, so does someone's store. store-1 holds three imports:

book      UTF-8 CSV by `own_tables`: two series, two temperatures, an erratum accepted
сталь     examples/handbook-page.csv in Russian and cp1251: inferred bores, three errors left
one-pipe  XLSX by `own_tables`: no size, bore or temperature; the flow in two units
"""

import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

from refdata.bundle import FORMAT_VERSION
from tests.own_tables import true_loss

DATA = Path(__file__).parents[2] / "data"
RIGHT = round(true_loss(21.6, 800), 1)
OWN_TABLES = {"book-60c": 120, "book-10c": 60, "сталь": 90, "one-pipe": 48}  # with their cells


def sources(store):
    kept = store.glob("imports/*/source/*")
    return {(path.parts[-3].rpartition("-")[0], path.name): path.read_bytes() for path in kept}


@pytest.fixture(params=["as it was", "built again"])
def frozen(request, run, store, quick_build):
    shutil.copytree(DATA / "store-1", store)
    if request.param == "as it was":
        return
    for bundle in store.glob("imports/*/bundle"):
        shutil.rmtree(bundle)
    result = run("build")
    assert (result.exit_code, result.stderr) == (0, "")
    assert sources(store) == sources(DATA / "store-1")


def test_every_format_version_has_a_frozen_store():
    stores = [DATA / f"store-{number}" for number in range(1, FORMAT_VERSION + 1)]
    versions = [json.loads((each / "store.json").read_bytes())["format_version"] for each in stores]
    assert versions == list(range(1, FORMAT_VERSION + 1))


def test_a_store_of_version_1_opens_whole(frozen, ask, run, tmp_path):
    check_lookups(ask)
    check_show_and_sql(ask, run)
    check_audit(ask, run)
    assert run("export", "book-light", "сталь", "--out", tmp_path / "out.json").exit_code == 0
    exported = json.loads((tmp_path / "out.json").read_bytes())
    assert len(exported["friction"]) == 24 + 40
    assert [(row["printed"], row["corrected"]) for row in exported["errata"]] == [("2428", RIGHT)]
    assert run("remove", "book").exit_code == 0
    assert len(ask("pipes", "сталь")) == 4


def check_lookups(ask):
    def at(*question):
        answer = ask("lookup", *question)
        return answer["loss_pa_m"], answer["basis"]

    light = ("book-light", 20, "--flow", "800l/h")
    assert at(*light) == (RIGHT, "corrected")
    assert at(*light, "--as-printed") == (2428, "printed")
    assert at(*light, "--temp", 10) == (round(true_loss(21.6, 800, 10), 1), "printed")
    assert at(*light, "--temp", 90) == (approx(true_loss(21.6, 800, 90), rel=0.003), "scaled")
    heavy = ("book-heavy", 20, "--flow", "1100l/h")
    assert at(*heavy) == (approx(true_loss(20.4, 1100), rel=0.001), "interpolated")

    page = ask("lookup", "сталь", "Ду25", "--loss", "80 Па/м")
    assert (page["mass_flow_kg_h"], page["bore_mm"], page["temperature_c"]) == (698, 27.1, 60)
    assert {(cell["file"], cell["line"]) for cell in page["cells"]} == {("страница.csv", 10)}
    assert "O.342" in page["warnings"][0]

    pipe = ask("lookup", "one-pipe", 27.2, "--flow", "700l/h")
    assert (pipe["loss_pa_m"], pipe["basis"]) == (round(true_loss(27.2, 700), 1), "printed")
    assert pipe["temperature_c"] == 62  # as was inferred then, whatever the audit would say now
    assert "inferred" in pipe["warnings"][0]


def check_show_and_sql(ask, run):
    assert f"2428 -> {RIGHT}" in run("show", "book-60c").stdout
    assert all(text in run("show", "сталь").stdout for text in ("Ду32", "0289", "O.342"))
    counts = ask("sql", "SELECT table_id, count(*) AS n FROM cells GROUP BY ALL")
    assert {row["table_id"]: row["n"] for row in counts}.items() >= OWN_TABLES.items()
    [cell] = ask("sql", "SELECT printed, value, unit FROM cells WHERE cell_id = 'сталь:8:5'")
    assert cell == {"printed": "0,225", "value": 0.225, "unit": "m/s"}


def check_audit(ask, run):
    assert [finding["line"] for finding in ask("audit", "book-60c")["findings"]] == [6]
    result = run("audit", "сталь", "--format", "json")
    errors = [each for each in json.loads(result.stdout)["findings"] if each["severity"] == "error"]
    assert result.exit_code == 1
    assert [(each["line"], each["column"]) for each in errors] == [(8, 4), (10, 7), (12, 3)]
