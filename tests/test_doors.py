"""The shell, Python, a batch file and HTTP give the same answers and the same errors."""

import csv
import io
import json

import pytest

import refdata
from tests.serving import serving

DN20 = {"series": "gost3262", "size": "20"}
LARGE = {"series": "gost10704", "size": "65"}
FLOW = {"flow": "499 kg/h"}

# A question, and a field of its answer that the printed page or the unit's definition gives.
ANSWERS = [
    (DN20 | FLOW, "loss_pa_m", 150),
    (DN20 | {"loss": "150 Па/м"}, "mass_flow_kg_h", 499),
    (DN20 | {"flow": "0,5 l/s"}, "volume_flow_l_h", 1800),
    (DN20 | {"flow": "1 234 kg/h"}, "mass_flow_kg_h", 1234),
    (DN20 | {"flow": "1\u00a0234 kg/h"}, "mass_flow_kg_h", 1234),
    (DN20 | {"flow": "500 KG/H"}, "mass_flow_kg_h", 500),
    (DN20 | {"flow": "0,3 м³/ч"}, "volume_flow_l_h", 300),
    (DN20 | {"flow": "1.5m3/h"}, "volume_flow_l_h", 1500),
    (DN20 | {"flow": "0,499 т/ч"}, "loss_pa_m", 150),
    (DN20 | {"flow": "4gpm"}, "volume_flow_l_h", 4 * 60 * 3.785411784),
    (LARGE | {"flow": "1 L/S"}, "volume_flow_l_h", 3600),
    (DN20 | {"flow": "0 kg/h"}, "loss_pa_m", 0),
    (DN20 | {"loss": "1 psi/100ft"}, "loss_pa_m", 226.2),
    (DN20 | {"loss": "10 мм вод. ст./м"}, "loss_pa_m", 98.0665),
    (DN20 | {"velocity": "0,4"}, "mass_flow_kg_h", 499),
    (LARGE | {"load": "0.1 Gcal/h", "delta_t": "20 °C"}, "mass_flow_kg_h", 5000),
    (LARGE | {"load": "116.3 kW", "delta_t": "36°F"}, "mass_flow_kg_h", 5000),
    *(
        (DN20 | FLOW | {"temp": temp}, "temperature_c", 80)
        for temp in ("80", "80 degC", "80°C", "176°F", "353.15 K")
    ),
    (DN20 | FLOW | {"temp": "130"}, "basis", "scaled"),
    (DN20 | FLOW | {"glycol": "30", "deposits": "0.5"}, "basis", "scaled"),
    (DN20 | FLOW | {"method": "colebrook"}, "basis", "computed"),
    (DN20 | {"flow": "1 l/s", "extrapolate": True}, "basis", "extrapolated"),
    (DN20 | FLOW | {"as_printed": True}, "loss_pa_m", 150),
    ({"series": "ГОСТ 3262", "size": "Ду20"} | FLOW, "bore_mm", 21.2),
    ({"series": "pp-pn20", "size": "20"} | FLOW, "bore_mm", 13.2),
    ({"series": "pp-pn20", "size": "25х4,2"} | FLOW, "bore_mm", 16.6),
    ({"series": "pp-pn20", "size": "25×4.2"} | FLOW, "bore_mm", 16.6),
    ({"series": "steel-inch", "size": '¾"'} | FLOW, "size", '3/4"'),
    ({"series": "steel-inch", "size": "1 1/2 inch", "flow": "2 t/h"}, "size", '1-1/2"'),
    ({"series": "copper", "size": "15x1"} | FLOW, "basis", "computed"),
]

# A question, and words of the reason for refusing it.
ERRORS = [
    (DN20 | {"flow": "1,500 kg/h"}, "1500 or 1.5"),
    (DN20 | {"flow": "9**9**9 kg/h"}, "not a number"),
    (DN20 | {"flow": "-5 kg/h"}, "negative"),
    (DN20 | {"flow": "nan kg/h"}, "not a number"),
    (DN20 | {"flow": "inf kg/h"}, "not a number"),
    (DN20 | {"flow": "1e999 kg/h"}, "not a number"),
    (DN20 | {"flow": "500"}, "no unit"),
    (DN20 | {"flow": "500 Pa"}, "'Pa'"),
    (DN20 | {"flow": "1 l/s"}, "outside the range"),
    (DN20 | {"loss": "1 mPa/m"}, "outside the range"),
    (DN20 | {"loss": "1 MPa/m"}, "outside the range"),
    (DN20 | FLOW | {"loss": "150 Pa/m"}, "not flow and loss"),
    (DN20 | {"load": "5 kW"}, "go together"),
    (DN20 | FLOW | {"temp": "200"}, "150"),
    (DN20 | FLOW | {"glycol": "90"}, "45"),
    (DN20 | FLOW | {"method": "colebrok"}, "Did you mean colebrook"),
    ({"series": "gost3263", "size": "20"} | FLOW, "Did you mean gost3262"),
    ({"series": "../x'; --", "size": "20"} | FLOW, "Unknown series"),
    ({"series": "gost3262", "size": "21"} | FLOW, "Its sizes: 10, 15, 20"),
    ({"series": "pp-pn20", "size": "DN20"} | FLOW, "has no size"),
    ({"series": "copper", "size": "22"} | FLOW, "fits several pipes"),
]

FIELDS = list(refdata.Lookup.__annotations__)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("doors") / "store") as client:
        yield client


@pytest.fixture
def through_every_door(run, service):
    """For each door: its answer's fields, or its message."""

    def ask(question):
        flags = {name: True for name, value in question.items() if value is True}
        texts = {name: value for name, value in question.items() if name not in flags}
        switches = [f"--{name.replace('_', '-')}" for name in flags] + ["--format=json"]
        options = [f"--{name.replace('_', '-')}={value}" for name, value in texts.items()][2:]
        shell = run("lookup", texts["series"], texts["size"], *options, *switches)
        file = io.StringIO()
        csv.writer(file).writerows([texts, texts.values()])
        content = file.getvalue().encode()
        batch = run("lookup", "--input", "-", *switches, input=content)
        try:
            python = refdata.lookup(**question).to_dict()
        except refdata.InputError as error:
            python = {"error": str(error)}
        response = service.get("/v1/lookup", params=question)
        is_refused = "error" in python
        assert (shell.exit_code, batch.exit_code) == ((2, 1) if is_refused else (0, 0))
        assert response.status_code in ((400, 404) if is_refused else (200,))
        said = {"error": shell.stderr.removeprefix("Error: ").rstrip("\n")}
        doors = {
            "python": python,
            "shell": said if is_refused else json.loads(shell.stdout),
            "batch": json.loads(batch.stdout)[0],
            "get": response.json(),
            "post": service.post("/v1/lookup", json=[question]).json()[0],
            "post of a file": service.post("/v1/lookup", params=flags, content=content).json()[0],
        }
        return {
            door: given.get("error") or {field: given[field] for field in FIELDS}
            for door, given in doors.items()
        }

    return ask


def label(value):
    return " ".join(map(str, value.values())) if isinstance(value, dict) else ""


@pytest.mark.parametrize(("question", "field", "expected"), ANSWERS, ids=label)
def test_the_same_answer(through_every_door, question, field, expected):
    doors = through_every_door(question)
    assert doors == dict.fromkeys(doors, doors["python"])
    wanted = expected if isinstance(expected, str) else pytest.approx(expected, rel=1e-4)
    assert doors["python"][field] == wanted


@pytest.mark.parametrize(("question", "words"), ERRORS, ids=label)
def test_the_same_error(through_every_door, question, words):
    doors = through_every_door(question)
    assert doors == dict.fromkeys(doors, doors["python"])
    assert words in doors["python"]
