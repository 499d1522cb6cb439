"""A reader that leaves early, as `head` does, changes neither the work nor the exit status."""

import os
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

import refdata
from tests.command import REFDATA

MISPRINTED_PAGE = Path(__file__).parents[3] / "examples" / "handbook-page.csv"
BATCH = ("lookup", "gost3262", "20", "--input", "-")

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX pipes and devices")


@pytest.fixture
def unread():
    """A pipe whose reader has left."""
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def run_into(stdout, *arguments, stderr=subprocess.PIPE, **options):
    return subprocess.run([*REFDATA, *arguments], stdout=stdout, stderr=stderr, **options)


def test_a_pipe_closed_part_way_is_quiet():
    arguments = [*REFDATA, "show", "П3.2", "--format", "json"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("options", [(), ("--format", "csv"), ("--html", "/dev/stdout")])
def test_an_audit_still_exits_with_its_verdict(unread, options):
    result = run_into(unread, "audit", MISPRINTED_PAGE, *options, stderr=unread)
    assert result.returncode == 1


def test_an_import_is_still_stored(unread):
    result = run_into(unread, "import", MISPRINTED_PAGE, "--name", "book", stderr=unread)
    assert result.returncode == 0
    assert refdata.pipes("book")


def test_a_lookup_still_warns(unread):
    result = run_into(unread, "lookup", "gost3262", "20", "--flow", "9t/h", "--extrapolate")
    assert (result.returncode, b"Warning" in result.stderr) == (0, True)


def test_bad_input_is_still_bad_input(unread):
    assert run_into(unread, "pipes", "no-such-series", stderr=unread).returncode == 2


@pytest.mark.parametrize("output_format", ["csv", "json", "table"])
def test_a_batch_still_names_its_bad_rows(unread, output_format):
    result = run_into(unread, *BATCH, "--format", output_format, input=b"flow [kg/h]\n500\n-1\n")
    assert (result.returncode, b"line 3" in result.stderr) == (1, True)


def test_a_batch_stops_reading_what_nobody_wants(unread):
    blocks, sent = 400, 0
    process = subprocess.Popen([*REFDATA, *BATCH], bufsize=0, stdin=subprocess.PIPE, stdout=unread)
    with process, suppress(BrokenPipeError):
        process.stdin.write(b"tag,flow [kg/h]\n")
        while sent < blocks:
            process.stdin.write(b"riser,500\n" * 10_000)
            sent += 1
    assert (process.returncode, sent < blocks) == (0, True)


@pytest.mark.parametrize(
    ("closing", "arguments", "status"),
    [
        (">&-", ("tables", "--format", "csv"), 0),
        ("2>&-", ("audit", "10-1"), 0),
        ("<&-", ("audit", "-"), 2),
    ],
)
def test_a_stream_closed_from_the_start_is_an_empty_one(closing, arguments, status):
    command = ["sh", "-c", f'exec "$@" {closing}', "sh", *REFDATA, *arguments]
    result = subprocess.run(command, capture_output=True)
    assert (result.returncode, b"Traceback" in result.stderr) == (status, False)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("output_format", ["table", "csv"])
def test_a_full_disk_is_still_an_error(output_format):
    with Path("/dev/full").open("wb") as full:
        result = run_into(full, "tables", "--format", output_format)
    assert (result.returncode, result.stderr) == (2, b"Error: No space left on device.\n")
