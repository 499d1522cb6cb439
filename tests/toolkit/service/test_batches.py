"""POST /v1/lookup. In table П3.1, ordinary DN20 loses 150 Pa/m at 499 kg/h."""

import io
import json
from pathlib import Path

import openpyxl
import pytest

FLOWS = Path(__file__).parents[3] / "examples" / "flows.csv"
ROW = {"series": "gost3262", "size": 20, "flow": "499 kg/h"}
LINE = json.dumps(ROW)


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (list(ROW), list(ROW.values()), list(ROW.values())):
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def post(service, rows, query=""):
    return service.post(f"/v1/lookup?{query}", json=rows).json()


SHAPES = {
    "list": {"json": [ROW, ROW]},
    "rows": {"json": {"rows": [ROW, ROW]}},
    "lookups": {"json": {"lookups": [ROW, ROW]}},
    "lines": {"content": f"{LINE}\r\n\r\n{LINE}\n"},
    "curl -d": {
        "content": f"\ufeff [{LINE}, {LINE}]",
        "headers": {"content-type": "application/x-www-form-urlencoded"},
    },
    "csv": {"content": "series,size,flow\n" + "gost3262,20,499kg/h\n" * 2},
    "cp1251": {"content": ("Серия;Ду;Расход, т/ч\n" + "ГОСТ 3262;20;0,499\n" * 2).encode("cp1251")},
    "xlsx": {"content": workbook()},
    "form": {"files": {"file": ("rows.xlsx", workbook())}},
    "form of json": {"files": {"data": ("rows.json", f"[{LINE}, {LINE}]".encode())}},
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_shapes_of_a_batch(service, shape):
    answers = service.post("/v1/lookup", **SHAPES[shape]).json()
    assert [(answer["loss_pa_m"], answer["error"]) for answer in answers] == [(150, None)] * 2


def test_one_object_and_none(service):
    assert [answer["loss_pa_m"] for answer in post(service, ROW)] == [150]
    assert post(service, []) == []


@pytest.mark.parametrize(
    "question",
    [
        {"mass_flow_kg_h": 499, "temperature_c": 60},
        {"flow [t/h]": "0,499", "Temp": "140 °F"},
        {"loss_pa_m": 150, "flow": None, "as-printed": True},
        {"Расход, кг/ч": 499},
    ],
)
def test_keys_are_read_as_headings(service, question):
    [answer] = post(service, [{"series": "gost3262", "size": 20.0} | question])
    assert (answer["loss_pa_m"], answer["mass_flow_kg_h"], answer["basis"]) == (150, 499, "printed")


def test_the_query_serves_rows_that_give_none(service):
    rows = [{"flow": "499kg/h"}, {"flow": "499kg/h", "temp": 60}, {"load": "10kW", "size": 25}]
    answers = post(service, rows, "series=gost3262&size=20&temp=90&delta-t=20")
    found = [(answer["size"], answer["temperature_c"]) for answer in answers]
    assert found == [("20", 90), ("20", 60), ("25", 90)]


def test_own_fields_come_back(service):
    [answer] = post(service, [{"id": 7, "where": {"floor": 2}, "table": "mine"} | ROW])
    assert (answer["id"], answer["where"], answer["table_input"]) == (7, {"floor": 2}, "mine")
    assert answer["table"] == "p3-1-gost3262"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (ROW | {"tmp": 90}, "Did you mean temp?"),
        (ROW | {"temp [furlong]": 90}, "'furlong' is not a unit of temp"),
        (ROW | {"mass_flow_kg_h": 5}, "gives flow twice"),
        (ROW | {"flow": 499}, "has no unit"),
        (ROW | {"flow": [499]}, "flow: '[499]' will not do"),
        (ROW | {"temp": True}, "temp: 'True' will not do"),
        (ROW | {"temp": float("nan")}, "temp: 'nan'"),
        (ROW | {"series": "\ud800"}, "series"),
        ({"flow": "1 l/s"}, "Give series and size."),
        ("gost3262", "must be an object"),
    ],
)
def test_a_bad_row_gets_its_reason_and_stops_no_other(service, row, words):
    response = service.post("/v1/lookup", content=json.dumps([ROW, row, ROW]))
    before, bad, after = json.loads(response.text, parse_constant=pytest.fail)
    assert words in bad["error"]
    assert (before["loss_pa_m"], bad["loss_pa_m"], after["loss_pa_m"]) == (150, None, 150)


def test_a_file_gets_the_command_lines_answers(service, run):
    printed = run("lookup", "--input", FLOWS, "--temp", 70, "--format", "json").stdout
    assert service.post("/v1/lookup?temp=70", content=FLOWS.read_bytes()).json() == json.loads(
        printed
    )


def test_csv_has_the_command_lines_columns_and_keeps_text_as_text(service, run):
    printed = run("lookup", "--input", FLOWS, "--format", "csv").stdout
    response = service.post("/v1/lookup?format=csv", content=FLOWS.read_bytes())
    assert response.text.splitlines()[0] == printed.splitlines()[0]
    response = service.post("/v1/lookup?format=csv", json=[{"tag": "=1+1"} | ROW])
    assert response.text.splitlines()[1].startswith("'=1+1,499 kg/h,gost3262-ordinary,20,")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b"", "not JSON"),
        (b'[{"series": }]', "line 1 column 13"),
        (f"{LINE}\n{{oops\n".encode(), "line 2 column 2"),
        (b"500", "must be a JSON list"),
        (b'["\xff"]', "not JSON"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_body_that_cannot_be_read(service, body, words):
    response = service.post(
        "/v1/lookup", content=body, headers={"content-type": "application/json"}
    )
    assert response.status_code == 400
    assert words in response.json()["error"]


def test_a_file_without_a_question_and_a_bad_default_are_refused_whole(service):
    response = service.post("/v1/lookup", content="series,size\npex,20\n")
    assert (response.status_code, "no column for flow" in response.text) == (400, True)
    assert service.post("/v1/lookup?temp=warm", json=[ROW]).status_code == 400


@pytest.mark.parametrize(("count", "status"), [(10_000, 200), (10_001, 413)])
def test_the_limit_of_rows_is_exact(service, count, status):
    rows = {"rows": [{"tag": "{a}", "flow": "499 kg/h"}] * count}
    for body in (json.dumps(rows, indent=1), "tag,flow\n" + "a,499 kg/h\n\n" * count):
        response = service.post("/v1/lookup?series=gost3262&size=20", content=body)
        assert response.status_code == status
