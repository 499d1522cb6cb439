import csv
import io
import json
import os
import subprocess
import sys

import pytest

from tests.command import REFDATA
from toolkit.cli import cli

LOOKUP = ("lookup", "gost3262", "20", "--flow", "500kg/h")


def test_a_lookup_for_people_shows_the_numbers_and_their_cells(run):
    result = run(*LOOKUP)
    assert result.exit_code == 0
    for text in ("150.6 Pa/m", "0.40", "П3.1", "499 kg/h", "guide/p3-1-gost3262.txt"):
        assert text in result.stdout


def test_json_and_csv_have_the_same_names(run):
    answer = json.loads(run(*LOOKUP, "--format", "json").stdout)
    [row] = csv.DictReader(io.StringIO(run(*LOOKUP, "--format", "csv").stdout))
    fixed = "series size bore_mm temperature_c mass_flow_kg_h volume_flow_l_h loss_pa_m"
    assert {*fixed.split(), "velocity_m_s", "reynolds", "regime", "basis", "table"} < set(answer)
    assert list(row) == list(answer)
    assert row["cells"].split("; ") == [cell["id"] for cell in answer["cells"]]


def test_units_change_only_the_table(run):
    assert "0.6657 psi/100ft" in run(*LOOKUP, "--units", "us").stdout
    assert "1.506 mbar/m" in run(*LOOKUP, "--units", "л/с,mbar/m").stdout
    plain = run(*LOOKUP, "--format", "json").stdout
    assert run(*LOOKUP, "--format", "json", "--units", "us").stdout == plain


def test_all_methods(run):
    assert "swamee-jain" in run(*LOOKUP, "--method", "all").stdout
    assert len(json.loads(run(*LOOKUP, "--method", "all", "--format", "json").stdout)) == 35


@pytest.mark.parametrize(
    "arguments",
    [
        ("lookup",),
        ("lookup", "gost3262", "20"),
        (*LOOKUP, "--temp", "400"),
        (*LOOKUP, "--units", "furlongs"),
        (*LOOKUP, "--method", "colbrook"),
        ("lookup", "--input", "no such file.csv"),
        ("show", "nothing"),
        ("pipes", "nothing"),
    ],
)
def test_bad_input_is_a_message_on_standard_error_and_status_2(run, arguments):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Error: " in result.stderr


def test_show_marks_corrected_cells(run):
    assert " 77,9* " in run("show", "П3.1").stdout
    assert " 779* " in run("show", "П3.1", "--as-printed").stdout


@pytest.mark.parametrize("output_format", ["table", "json", "csv"])
def test_every_table_can_be_shown_and_a_computed_one_says_so(run, output_format):
    tables = json.loads(run("tables", "--format", "json").stdout)
    assert sum(table["basis"] == "printed" for table in tables) == 20
    for table in tables:
        result = run("show", table["id"], "--format", output_format)
        assert result.exit_code == 0
        assert table["basis"] == "printed" or "computed" in result.stdout


def test_pipes(run):
    pipes = json.loads(run("pipes", "gost3262", "--format", "json").stdout)
    assert [pipe["bore_mm"] for pipe in pipes] == [12.6, 15.7, 21.2, 27.1, 35.9, 41, 53]


def commands(group, path=()):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        yield (*path, name)
        if hasattr(command, "list_commands"):
            yield from commands(command, (*path, name))


def test_every_commands_help_has_an_example(run):
    for path in commands(cli):
        assert f"refdata {' '.join(path)}" in run(*path, "--help").stdout.partition("Example")[2]


def test_a_lookup_imports_nothing_heavy():
    script = (
        f"import sys; from toolkit.cli import cli; cli({list(LOOKUP)}, standalone_mode=False); "
        "print(*sys.modules, file=sys.stderr)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "refdata.catalogue" in loaded.split()
    assert not {"pandas", "pyarrow", "duckdb", "pint", "numpy", "rich"} & set(loaded.split())


def test_the_library_works_beside_a_programs_own_loaders_and_toolkit(tmp_path):
    for name in ("loaders", "toolkit"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('ours')")
    script = (
        "import refdata; [getattr(refdata, name) for name in refdata.__all__]; "
        "print(len(refdata.table('П3.3')), refdata.pipe('gost3262', 20).loss(499))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=tmp_path)
    assert result.stdout.split() == [b"259", b"150.0"]


@pytest.mark.parametrize("encoding", ["cp1252", "cp866"])
@pytest.mark.parametrize("arguments", [LOOKUP, ("show", "П2.2"), ("tables", "--format", "csv")])
def test_a_legacy_code_page_does_not_stop_the_output(encoding, arguments):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    result = subprocess.run([*REFDATA, *arguments], capture_output=True, env=environment)
    assert (result.returncode, result.stderr) == (0, b"")


def test_json_stays_whole_under_a_legacy_code_page():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    output = subprocess.check_output([*REFDATA, "tables", "--format", "json"], env=environment)
    assert json.loads(output)[0]["number"] == "П3.1"


@pytest.mark.parametrize(
    ("words", "offered"), [("lookup gost1", "gost10704"), ("lookup pp-pn20 2", "25x4.2")]
)
def test_shell_completion(words, offered):
    environment = os.environ | {
        "_REFDATA_COMPLETE": "bash_complete",
        "COMP_WORDS": f"refdata {words}",
        "COMP_CWORD": str(len(words.split())),
    }
    assert offered in subprocess.check_output(REFDATA, env=environment, text=True)
