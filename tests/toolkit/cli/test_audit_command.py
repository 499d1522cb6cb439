"""`refdata audit FILE`: what goes in, and what is printed."""

import csv
import io
import json
import os
import select
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from tests.user_files import FORMS, RUSSIAN, as_file, handbook_rows, long_rows, steel_table

EXAMPLES = Path(__file__).parents[3] / "examples"
PAGE, NO_UNITS = EXAMPLES / "handbook-page.csv", EXAMPLES / "no-units.csv"
UNITS = ("--flow-unit", "kg/h", "--loss-unit", "Pa/m")


def errors_of(result):
    findings = json.loads(result.stdout)["findings"]
    return [(f["printed"], f["suggested"]) for f in findings if f["severity"] == "error"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", [long_rows, handbook_rows])
def test_every_form_gives_the_same_findings_from_standard_input(run, layout, form):
    points = steel_table()
    points.texts["25"]["50"]["flow"] = "564"
    points.texts["32"]["100"]["flow"] = "l667"
    content = as_file(layout(points, titles=RUSSIAN), form, decimal_comma=True, encoding="cp1251")
    result = run("audit", "-", "--format", "json", input=content)
    assert (result.exit_code, errors_of(result)) == (1, [("564", 546), ("l667", 1667)])


def test_a_sound_table_passes(run):
    result = run("audit", "-", input=as_file(long_rows(steel_table())))
    assert result.exit_code == 0
    assert "No errors found." in result.stdout


def test_a_finding_has_its_place_and_its_pipe(run):
    document = json.loads(run("audit", PAGE, "--format", "json").stdout)
    assert (
        document["findings"][0].items()
        >= {
            "table": "handbook-page", "file": str(PAGE), "line": 8, "column": 4, "series": None,
            "size": "20", "quantity": "mass_flow", "printed": "218", "suggested": 281,
            "unit": "kg/h", "severity": "error", "kind": "swapped-digits",
        }.items()
    )  # fmt: skip
    assert (document["tables"][0]["cells"], document["tables"][0]["checked"]) == (90, 90)


def test_a_lost_number_is_suggested_by_the_physics(run):
    content = PAGE.read_bytes().replace(b";601;", b";6#1;")
    result = run("audit", "-", "--format", "json", input=content)
    assert dict(errors_of(result))["6#1"] == pytest.approx(601, abs=1)


def test_a_workbook_is_told_by_its_cells_names(run, tmp_path):
    points = steel_table()
    points.texts["15"]["50"]["flow"] = "142"
    (path := tmp_path / "book.xlsx").write_bytes(as_file(long_rows(points), "xlsx"))
    assert "cell C6 (15, mass flow): 142 -> 124 kg/h" in run("audit", path).stdout


def test_csv_keeps_a_formula_as_text(run):
    content = PAGE.read_bytes().replace(b";601;", b";=1+1;")
    rows = csv.DictReader(io.StringIO(run("audit", "-", "--format", "csv", input=content).stdout))
    assert [row["printed"] for row in rows] == ["218", "'=1+1", "O.342", "0289"]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (NO_UNITS.read_text(), ["the unit of loss", "--loss-unit", "the unit of flow"]),
        ("flow (barrels),loss Pa/m\n1,2\n2,7\n", ["'barrels' is not one"]),
        ("GPM,Loss (psi)\n1,2\n2,7\n", ["'psi' names no length of pipe"]),
        ("0.1,60\n0.2,210\n0.3,450\n", ["--columns"]),
        ("flow l/h;loss Pa/m\n1,200;20\n1,500;30\n", ["line 2, column 1", "--decimal-mark"]),
        (
            "In kg/h and Pa/m\n;11;13;17\n21;100;110;130\n27;200;220;250\n",
            ["which edge", "--layout"],
        ),
        ("flow l/s,loss Pa/m\n0,1,60\n0,2,210\n", ["line 2", "semicolons"]),
        ("Dear reader,\nno table here.\n", ["no rows of numbers"]),
        ("", ["is empty"]),
    ],
)
def test_what_is_missing_is_named(run, content, named):
    result = run("audit", "-", input=content)
    assert (result.exit_code, result.stdout) == (2, "")
    assert [words for words in named if words not in result.stderr] == []


def test_options_supply_what_is_missing(run):
    assert errors_of(run("audit", NO_UNITS, *UNITS, "--format", "json")) == [("1880", 1280)]


def test_columns_name_a_file_without_a_header(run):
    rows = long_rows(steel_table(sizes=("20",)))[1:]
    rows[5][2] = "370"
    options = ("--columns", "-,loss,flow", "--size", "DN20", "--bore", "21.2mm", "--temp", "140F")
    result = run("audit", "-", *UNITS, *options, "--format", "json", input=as_file(rows))
    assert errors_of(result) == [("370", 310)]
    assert json.loads(result.stdout)["tables"][0]["fit"]["temperature_c"] == 60


def test_a_starter_manifest_works_once_it_is_filled_in(run, tmp_path):
    path = tmp_path / "mine.toml"
    assert run("audit", NO_UNITS, "--write-manifest", path).exit_code == 0
    starter = path.read_text("utf-8")
    assert tomllib.loads(starter)["layout"] == "size-by-loss"
    filled = starter.replace('# flow = "l/h"', 'flow = "kg/h"').replace("# loss =", "loss =")
    path.write_text(filled, "utf-8")
    result = run("audit", NO_UNITS, "--manifest", path, "--format", "json")
    assert errors_of(result) == [("1880", 1280)]
    assert "exists" in run("audit", NO_UNITS, "--write-manifest", path).stderr
    assert path.read_text("utf-8") == filled


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_manifest_may_be_saved_as_any_editor_saves_it(run, tmp_path, encoding):
    (path := tmp_path / "m.toml").write_text('[units]\nflow = "кг/ч"\nloss = "Па/м"', encoding)
    assert run("audit", NO_UNITS, "--manifest", path).exit_code == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('layuot = "long"', "Did you mean layout"),
        ('[units]\nflow = "Pa"', "'Pa' is not a unit of"),
        ("[conditions]\ntemperature_c = 'hot'", "temperature_c must be a number"),
        ("[[pipes]]\nbore_mm = -1", "bore_mm must be a number above zero"),
        ("[units", "line 1|end of document"),
    ],
)
def test_a_faulty_manifest_is_named(run, tmp_path, text, message):
    (path := tmp_path / "m.toml").write_text(text)
    result = run("audit", NO_UNITS, "--manifest", path)
    assert result.exit_code == 2
    assert "m.toml" in result.stderr
    assert any(words in result.stderr for words in message.split("|"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "absent.csv: No such file"),
        (["П3.9"], "No file has that name either"),
        (["П3.1", "--temp", "60"], "is a stored table"),
        (["--corrected", "out.csv"], "about a file of your own"),
        ([PAGE, "--layout", "wide"], "Unknown layout 'wide'"),
        ([PAGE, "--bore", "21mm"], "it has several pipes"),
        ([PAGE, "--html", "absent/out.html"], "there is no folder"),
    ],
)
def test_bad_usage(run, arguments, message):
    result = run("audit", *arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_wide_outside_table_needs_only_its_units(run, outside):
    units = ("--flow-unit", "l/h", "--loss-unit", "mmH2O/m")
    result = run("audit", outside / "steel-mm-50c-wide.csv", *units, "--format", "json")
    assert errors_of(result) == [("15887", 15877)]


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_long_work_shows_progress_on_a_terminal_and_nowhere_else():
    """The work lasts until the bar has been seen, so that nothing is timed."""
    import pty

    work = (
        "import sys; from toolkit.cli.progress import progress_bar\n"
        "with progress_bar('Auditing') as tell: tell(0.5); sys.stdin.read()"
    )
    command = [sys.executable, "-c", work]
    assert subprocess.run(command, input=b"", capture_output=True).stderr == b""
    ours, theirs = pty.openpty()
    terminal = {"stderr": theirs, "env": os.environ | {"TERM": "xterm", "COLUMNS": "80"}}
    with subprocess.Popen(command, stdin=subprocess.PIPE, **terminal) as process:
        os.close(theirs)
        shown = b""
        while b"50%" not in shown and select.select([ours], [], [], 60)[0]:
            shown += os.read(ours, 4096)
        process.communicate()
    os.close(ours)
    assert b"Auditing" in shown
    assert b"50%" in shown
