"""The GET routes, beside the commands that they mirror."""

import csv
import io
import json
import shlex
from urllib.parse import urlencode
from xml.etree import ElementTree

import pyarrow.parquet as pq
import pytest

import refdata

LOOKUP = "/v1/lookup?series=gost3262&size=20"


def test_a_printed_point(service):
    answer = service.get(f"{LOOKUP}&flow=499kg/h").json()
    assert (answer["loss_pa_m"], answer["velocity_m_s"], answer["basis"]) == (150, 0.4, "printed")


@pytest.mark.parametrize(
    ("address", "command"),
    [
        ("tables", "tables"),
        ("pipes", "pipes"),
        ("pipes?series=pex", "pipes pex"),
        ("show?table=П3.3", "show П3.3"),
        ("zeta", "zeta"),
        ("zeta?table=p2.3", "zeta --table p2.3"),
        ("zeta?name=globe-valve&size=20", "zeta globe-valve --size 20"),
        ("zeta?name=tee-run&flow-ratio=0,36", "zeta tee-run --flow-ratio 0,36"),
        ("audit?table=p3.3", "audit p3.3"),
        ("audit?table=copper", "audit copper"),
        (
            "size?series=gost3262&flow=500kg/h&max_loss=100Pa/m",
            "size gost3262 --flow 500kg/h --max-loss 100Pa/m",
        ),
        (
            "size?series=copper&load=12kW&delta-t=20&max-velocity=1",
            "size copper --load 12kW --delta-t 20 --max-velocity 1",
        ),
        (
            "lookup?series=gost3262&size=20&flow=1l/s&extrapolate&temp=",
            "lookup gost3262 20 --flow 1l/s --extrapolate",
        ),
        (
            "lookup?series=gost3262&size=20&flow=500kg/h&method=all",
            "lookup gost3262 20 --flow 500kg/h --method all",
        ),
        (
            "calc/in-parallel?characteristics=0.004&characteristics=0.012",
            "calc in-parallel 0.004 0.012",
        ),
        ("calc/in-series?characteristics=4&flow=5kg/h", "calc in-series 4 --flow 5kg/h"),
    ],
)
def test_a_route_gives_what_its_command_does(service, run, address, command):
    printed = run(*shlex.split(command), "--format", "json").stdout
    assert service.get(f"/v1/{address}").json() == json.loads(printed)


@pytest.mark.parametrize(
    "command",
    [
        "local-loss --zeta 9.5 --velocity 0.2 --temp 70",
        "equivalent-length --zeta 4 --series gost3262 --size 20 --flow 500kg/h",
        "valve --flow 0.0598m3/h --loss 4395Pa",
        "orifice --flow 320kg/h --loss 1500Pa",
        "natural-pressure --height 2.8 --delta-t 25",
        "natural-pressure --emitter 1163W@8 --emitter 930W@5 --delta-t 25",
        "characteristic --series gost3262 --size 20 --length 5 --zeta 4",
        "rebalance --flow 360l/h --head 700mmH2O --new-head 980mmH2O",
        "flow-for-load --load 4500W --delta-t 25",
        "water",
        "reynolds --bore 21.2 --flow 500kg/h --temp 60",
    ],
)
def test_a_calculation_takes_its_commands_options(service, run, command):
    name, *words = command.split()
    query = urlencode(
        [(key[2:], value) for key, value in zip(words[::2], words[1::2], strict=True)]
    )
    printed = run("calc", name, *words, "--format", "json").stdout
    assert service.get(f"/v1/calc/{name}?{query}").json() == json.loads(printed)


@pytest.mark.parametrize(
    ("address", "status", "command"),
    [
        ("pipes?series=coper", 404, "pipes coper"),
        ("show?table=../README.md", 404, "show ../README.md"),
        ("zeta?name=glob-vlave", 404, "zeta glob-vlave"),
        ("size?series=pex&flow=90t/h", 400, "size pex --flow 90t/h"),
        ("size?series=pex", 400, "size pex"),
        ("calc/water?temp=200", 400, "calc water --temp 200"),
        ("calc/natural-pressure?emitter=5", 400, "calc natural-pressure --emitter 5"),
    ],
)
def test_a_refusal_is_in_its_commands_words(service, run, address, status, command):
    response = service.get(f"/v1/{address}")
    assert response.status_code == status
    assert run(*command.split()).stderr == f"Error: {response.json()['error']}\n"


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        (f"{LOOKUP}&flow=500kg/h&tmp=90", 400, "Did you mean temp?"),
        (f"{LOOKUP}&flow=500kg/h&extrapolat", 400, "Did you mean extrapolate?"),
        (f"{LOOKUP}&flow=500kg/h&flow=600kg/h", 400, "'flow' is given more than once"),
        (f"{LOOKUP}&flow=500kg/h&as_printed=perhaps", 400, "as_printed: 'perhaps' will not do"),
        (f"{LOOKUP}&flow=%ff%00", 400, "is not a number"),
        ("/v1/lookup?flow=500kg/h", 400, "Give series and size."),
        ("/v1/calc/orifice?flow=5kg/h", 400, "Give loss."),
        ("/v1/series?x=1", 400, "takes no parameters"),
        ("/v1/tables/friction?limit=0", 400, "limit: '0' will not do"),
        ("/v1/tables/friction?limit=10001", 400, "10000"),
        ("/v1/tables/water?size=20", 400, "water has no column size"),
        ("/v1/tables/frictoin", 404, "Did you mean friction"),
        ("/v1/plot?series=pex&size=16x2.2", 400, "size and flow go together"),
        ("/v1/sql?query=select 1", 404, "/openapi.json lists the routes"),
        ("/v1/audit?table=examples/handbook-page.csv", 404, "Unknown table"),
        ("/v1/tables/..%2F..%2Fpyproject.toml", 404, "Not Found"),
        (f"/static/{refdata.__version__}/..%2Fapp.py", 404, "Not Found"),
    ],
)
def test_bad_requests(service, address, status, words):
    response = service.get(address)
    assert response.status_code == status
    assert words in response.json()["error"]
    assert "etag" not in response.headers


def test_nothing_can_be_changed(service):
    for method in ("PUT", "PATCH", "DELETE"):
        response = service.request(method, "/v1/lookup")
        assert (response.status_code, response.headers["allow"]) == (405, "GET, HEAD, POST")


def test_the_list_of_tables_is_filtered(service):
    tables = service.get("/v1/tables?series=steel-inch&basis=printed").json()
    friction = {table["number"] for table in tables if table["kind"] == "friction"}
    assert friction == {"10-1", "10-5"}


def test_pages_add_up_to_the_table(service):
    pages = [service.get(f"/v1/tables/П3.3?limit=100&offset={100 * n}").json() for n in range(4)]
    frame = refdata.table("П3.3")
    assert [len(page["rows"]) for page in pages] == [100, 100, len(frame) - 200, 0]
    assert [row["loss_pa_m"] for page in pages for row in page["rows"]] == list(frame.loss_pa_m)
    assert (pages[3]["total"], pages[0]["units"]["loss_pa_m"]) == (len(frame), "Pa/m")
    assert len(service.get("/v1/tables/friction").json()["rows"]) == 1000


@pytest.mark.parametrize(
    ("filters", "pipes"),
    [
        ("series=ГОСТ 3262&size=Ду20", {("gost3262-ordinary", "20")}),
        ("table=p3.1&size=DN20", {("gost3262-light", "20"), ("gost3262-ordinary", "20")}),
        ("table=p3.3&size=25х4,2", {("pp-pn20", "25x4.2")}),
        ("table=10-1&size=¾", {("steel-inch", '3/4"')}),
        ("table=p3.3&series=pex", set()),
    ],
)
def test_filters_take_names_as_people_write_them(service, filters, pipes):
    rows = service.get(f"/v1/tables/friction?{filters}").json()["rows"]
    assert {(row["series"], row["size"]) for row in rows} == pipes


def test_a_table_of_two_series_is_found_by_either(service):
    rows = service.get("/v1/tables/tables?series=gost3262-light").json()["rows"]
    assert "p3-1-gost3262" in [row["table_id"] for row in rows]


def test_csv_and_parquet_hold_all_rows_and_parquet_the_units(service):
    frame = refdata.table("friction")
    text = service.get("/v1/tables/friction?format=csv")
    assert text.headers["content-type"] == "text/csv; charset=utf-8"
    assert "friction.csv" in text.headers["content-disposition"]
    rows = csv.DictReader(io.StringIO(text.text))
    assert [float(row["loss_pa_m"]) for row in rows] == list(frame.loss_pa_m)
    table = pq.ParquetFile(io.BytesIO(service.get("/v1/tables/friction?format=parquet").content))
    assert table.read()["loss_pa_m"].to_pylist() == list(frame.loss_pa_m)
    assert table.schema_arrow.field("loss_pa_m").metadata[b"unit"] == b"Pa/m"
    for offset, lines in ((5, 4), (10**6, 1)):
        page = service.get(f"/v1/tables/friction?format=csv&limit=3&offset={offset}")
        assert len(page.text.splitlines()) == lines


def test_rows_come_corrected_unless_asked_for_as_printed(service):
    def bases(flag):
        page = service.get(f"/v1/tables/П3.1?limit=10000&as_printed={flag}").json()
        return {row["basis"] for row in page["rows"]}

    assert (bases("false"), bases("true")) == ({"printed", "corrected"}, {"printed"})


@pytest.mark.parametrize("address", [f"{LOOKUP}&flow=500kg/h", "/v1/tables/water?format=csv"])
def test_etags(service, address):
    tag = service.get(address).headers["etag"]
    assert refdata.data_version() in tag
    for held in (tag, f'"older", W/{tag}'):
        again = service.get(address, headers={"If-None-Match": held})
        assert (again.status_code, again.content, again.headers["etag"]) == (304, b"", tag)
    assert service.get(address, headers={"If-None-Match": '"older"'}).status_code == 200
    head = service.head(address)
    assert (head.status_code, head.content, head.headers["etag"]) == (200, b"", tag)


def test_health(service):
    assert service.get("/health").json() == {"status": "ok"}
    assert service.head("/health").status_code == 200


def test_the_plot_is_svg_with_the_point(service):
    response = service.get("/v1/plot?series=gost3262&size=20&flow=500kg/h&language=ru")
    assert response.headers["content-type"] == "image/svg+xml"
    assert len(ElementTree.fromstring(response.content).findall(".//{*}circle")) == 1
    assert "расход, кг/ч" in response.text
