"""Audits of uploaded files, and the limits on bodies."""

import json
import select
import socket
from contextlib import ExitStack, contextmanager
from http.client import HTTPResponse
from pathlib import Path

import pytest

from tests.own_tables import misprinted, write_table
from tests.serving import serving

EXAMPLES = Path(__file__).parents[3] / "examples"
MIB = 2**20


@contextmanager
def begun(service, path, header, body=b""):
    """A connection on which a POST has been sent as far as `body`."""
    with socket.create_connection(("127.0.0.1", service.base_url.port), timeout=120) as connection:
        connection.sendall(f"POST {path} HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n".encode())
        connection.sendall(body)
        yield connection


def answer_on(connection):
    with HTTPResponse(connection) as response:
        response.begin()
        return response.status, json.load(response)


@pytest.mark.parametrize("as_form", [False, True])
def test_an_upload_gets_the_command_lines_audit(service, run, tmp_path, monkeypatch, as_form):
    monkeypatch.chdir(tmp_path)
    content = write_table(tmp_path / "mine.csv", misprinted()).read_bytes()
    if as_form:
        audit = service.post("/v1/audit", files={"file": ("mine.csv", content)}).json()
    else:
        audit = service.post("/v1/audit?name=mine.csv", content=content).json()
    assert [each["line"] for each in audit["findings"] if each["severity"] == "error"] == [18]
    assert audit == json.loads(run("audit", "mine.csv", "--format", "json").stdout)


def test_options_supply_what_a_file_leaves_out(service, run, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    content = Path("no-units.csv").read_bytes()
    refusal = service.post("/v1/audit?name=no-units.csv", content=content)
    assert refusal.status_code == 400
    assert run("audit", "no-units.csv").stderr == f"Error: {refusal.json()['error']}\n"
    audit = service.post("/v1/audit?flow-unit=kg/h&loss_unit=Pa/m", content=content).json()
    assert "1880" in [finding["printed"] for finding in audit["findings"]]


def test_the_report_keeps_a_name_as_text(service):
    content = (EXAMPLES / "handbook-page.csv").read_bytes()
    report = service.post("/v1/audit?format=html&name=<script>x.csv", content=content)
    assert report.headers["content-type"].startswith("text/html")
    assert "&lt;script&gt;x" in report.text
    assert "<script>x" not in report.text


@pytest.mark.parametrize(
    "sent",
    [
        {"content": b""},
        {"content": b"PK\x03\x04 is no workbook"},
        {"content": bytes(range(256))},
        {"content": b"x", "headers": {"content-type": "multipart/form-data"}},
        {"content": b"x", "headers": {"content-type": "multipart/form-data; boundary=b"}},
        {"files": {"file": ("a.csv", b"1")}, "data": {"temp": "60"}},
    ],
)
@pytest.mark.parametrize("path", ["/v1/audit", "/v1/lookup"])
def test_what_is_no_table_is_refused(service, path, sent):
    response = service.post(path, **sent)
    assert (response.status_code, list(response.json())) == (400, ["error"])


@pytest.mark.parametrize(("path", "limit"), [("/v1/lookup", 4), ("/v1/audit", 16)])
def test_a_long_body_is_refused_before_its_end(service, path, limit):
    refusal = 413, {"error": f"The body is over the limit of {limit} MiB. Split it."}
    with begun(service, path, f"Content-Length: {limit * MIB + 1}") as connection:
        assert answer_on(connection) == refusal
    unfinished = b"%x\r\n" % (2 * limit * MIB) + b" " * (limit * MIB + 1)
    with begun(service, path, "Transfer-Encoding: chunked", unfinished) as connection:
        assert answer_on(connection) == refusal


@pytest.mark.parametrize(
    ("start", "row"), [(b"[", b'{"size": 20},'), (b"", b"{}\n"), (b"size,flow\n", b"20,1\n")]
)
def test_a_long_batch_is_refused_before_its_end(service, start, row):
    with begun(service, "/v1/lookup", f"Content-Length: {MIB}", start + row * 11_000) as connection:
        status, refusal = answer_on(connection)
    assert (status, "10,000 rows" in refusal["error"]) == (413, True)


def test_lookups_go_on_during_an_audit_which_stores_nothing(store, tmp_path):
    content = (EXAMPLES / "handbook-page.csv").read_bytes()
    (scratch := tmp_path / "scratch").mkdir()
    with (
        serving(store, environment={"TMPDIR": str(scratch)}) as service,
        begun(service, "/v1/audit", f"Content-Length: {len(content)}", content) as audit,
    ):
        answered = 0
        while not select.select([audit], [], [], 0)[0]:
            service.get("/v1/lookup?series=gost3262&size=20&flow=500kg/h").raise_for_status()
            answered += 1
        assert answer_on(audit)[0] == 200
    # An audit that held the server would let through only the one or two that came before it.
    assert answered > 10
    assert not store.exists()
    assert list(scratch.iterdir()) == []


def test_only_a_few_audits_may_wait_and_one_that_leaves_frees_its_place(service):
    def status():
        return service.post("/v1/audit", content=b"").status_code

    with ExitStack() as stack:
        for _ in range(8):
            waiting = begun(service, "/v1/audit", "Content-Length: 9\r\nExpect: 100-continue")
            assert b"100 Continue" in stack.enter_context(waiting).recv(100)
        assert status() == 429
    assert any(status() == 400 for _ in range(100))  # once the server has seen them close
