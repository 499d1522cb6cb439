"""`refdata serve` itself: its options, and the store beneath it."""

import io
import socket
import sys

import pyarrow.parquet as pq
import pytest

import refdata
from tests.own_tables import true_loss, write_table
from tests.serving import serving

LOOKUP = "/v1/lookup?series=gost3262&size=20&flow=499kg/h"
ORIGIN = "https://calculator.example"


def test_an_import_and_a_removal_are_seen_at_once(store, run, tmp_path):
    address = "/v1/lookup?series=mine&size=20&flow=800l/h"
    with serving(store) as service:
        before = service.get("/v1/series").headers["etag"]
        assert service.get(address).status_code == 404
        assert run("import", write_table(tmp_path / "mine.csv"), "--name", "mine").exit_code == 0
        answer = service.get(address, headers={"If-None-Match": before})
        assert answer.json()["loss_pa_m"] == round(true_loss(21.6, 800), 1)
        assert answer.headers["etag"] != before
        assert service.get("/v1/audit?table=mine").json()["tables"][0]["checked"] > 0
        rows = pq.ParquetFile(io.BytesIO(service.get("/v1/tables/mine?format=parquet").content))
        assert rows.schema_arrow.metadata[b"data_version"].decode() == refdata.data_version()
        for route in ("tables", "tables/cells?table=mine", "show?table=mine", "audit?table=mine"):
            assert str(tmp_path) not in service.get(f"/v1/{route}").raise_for_status().text
        assert run("remove", "mine").exit_code == 0
        assert service.get(address).status_code == 404
        assert service.get("/v1/audit?table=mine").status_code == 404


def test_our_tables_answer_beside_a_damaged_store(store):
    store.mkdir()
    (store / "store.json").write_text("{")
    with serving(store) as service:
        answer = service.get(LOOKUP)
        assert (answer.json()["loss_pa_m"], answer.headers.get("etag")) == (150, None)
        refusal = service.get("/v1/tables")
        assert refusal.status_code == 503
        assert "refdata build" in refusal.text
        assert str(store) not in refusal.text


def test_cors_is_off_unless_asked_for(service):
    response = service.get("/v1/series", headers={"Origin": ORIGIN})
    assert "access-control-allow-origin" not in response.headers


def test_cors_lets_in_the_named_origin_alone(store):
    def allowed(response):
        return response.headers.get("access-control-allow-origin")

    with serving(store, "--cors", f"{ORIGIN}/") as service:
        for address in ("/v1/series", LOOKUP, "/v1/lookup"):  # the last is refused
            assert allowed(service.get(address, headers={"Origin": ORIGIN})) == ORIGIN
        assert not allowed(service.get("/v1/series", headers={"Origin": "https://other.example"}))
        asking = {
            "Origin": ORIGIN,
            "Access-Control-Request-Method": "POST",
            "Access-Control-Request-Headers": "content-type",
        }
        preflight = service.options("/v1/lookup", headers=asking)
        assert (preflight.status_code, allowed(preflight)) == (200, ORIGIN)


def test_a_port_in_use(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "--port", port)
    assert result.exit_code == 2
    assert result.stderr.startswith(f"Error: Cannot listen on 127.0.0.1:{port}: ")


@pytest.mark.parametrize(
    ("command", "module"),
    [("serve --port 0", "fastapi"), ("serve --port 0", "uvicorn"), ("plot pex", "matplotlib")],
)
def test_one_line_says_how_to_install_an_extra(run, monkeypatch, command, module):
    monkeypatch.setitem(sys.modules, module, None)
    result = run(*command.split())
    [line] = result.stderr.splitlines()
    assert result.exit_code == 2
    assert module in line
    assert f'pip install ".[{command.split()[0]}]"' in line
