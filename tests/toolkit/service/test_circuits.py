"""A ring's worksheet over HTTP."""

import json

import pytest

from tests.conftest import ROOT

RING = ROOT / "examples" / "ring-4-2.csv"
HEADER = "series,size,flow [kg/h],length [m],zeta\n"


@pytest.mark.parametrize("as_form", [False, True])
def test_a_ring_gets_the_command_lines_answer(service, run, as_form):
    content = RING.read_bytes()
    body = {"files": {"file": ("ring.csv", content)}} if as_form else {"content": content}
    ring = service.post("/v1/circuit?available=6580Pa", **body).json()
    assert ring["total_pa"] == pytest.approx(6136, rel=0.01)  # as the course notes print it
    assert ring == json.loads(run("circuit", RING, "--available=6580Pa", "--format=json").stdout)


def test_a_bad_row_is_named_by_its_place(service):
    response = service.post("/v1/circuit", content=HEADER + "gost3262,21,500,5,1\n")
    assert response.status_code == 400
    assert "line 2, column 2" in response.json()["error"]


@pytest.mark.parametrize(("rows", "status"), [(500, 200), (501, 413), (60_000, 413)])
def test_the_limits(service, rows, status):
    response = service.post("/v1/circuit", content=HEADER + rows * "gost3262,20,500,5,1\n")
    assert response.status_code == status
