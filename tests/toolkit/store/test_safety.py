"""Real kills, real processes side by side, and disks that are really full."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

import refdata
from refdata.store import snapshot
from tests.command import REFDATA
from tests.own_tables import points, true_loss, write_table
from toolkit.store import imported_tables
from toolkit.store.folder import writing

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and POSIX limits")

LOSSES = {temperature: round(true_loss(21.6, 800, temperature), 1) for temperature in (10, 60)}


def start(*arguments, program=REFDATA, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*program, *map(str, arguments)], text=True, **pipes, **options)


def finish(process):
    output, errors = process.communicate(timeout=300)
    assert process.returncode == 0, errors
    return output


def whole_temperature():
    """Which table `mine` is, if any, once its lookups, Parquet and raw file are seen to agree."""
    sources = [table.manifest.file for table, _ in imported_tables()]
    if not sources:
        assert "mine" not in {table.id for table in refdata.tables()}
        return None
    answer = refdata.lookup("mine", 20, flow="800 l/h")
    assert answer.loss_pa_m == LOSSES[answer.temperature_c] == refdata.table("mine").loss_pa_m[16]
    assert sources == [answer.cells[0].file]
    return answer.temperature_c


@pytest.fixture
def cold(run, sound, tmp_path):
    """A table at 10 °C, to replace the one at 60 °C that is now in the store as `mine`."""
    run("import", sound, "--name", "mine")
    return write_table(tmp_path / "cold.csv", points(10))


@pytest.mark.parametrize(("command", "after"), [("import", 10), ("remove", None), ("build", 60)])
def test_a_kill_at_any_step_leaves_old_or_new(
    ask, cold, store, tmp_path, monkeypatch, command, after
):
    arguments = {"import": [cold, "--name", "mine", "--force"], "remove": ["mine"], "build": []}
    killer = [sys.executable, Path(__file__).with_name("killer.py")]
    finish(start(store, tmp_path / "copies", command, *arguments[command], program=killer))
    copies = sorted((tmp_path / "copies").iterdir(), key=lambda path: int(path.name))
    states = []
    for copy in copies:
        monkeypatch.setenv("REFDATA_STORE", str(copy))
        states.append(whole_temperature())
        rows = ask("sql", "SELECT temperature_c FROM tables WHERE table_id = 'mine'")
        assert rows == ([{"temperature_c": states[-1]}] if states[-1] else [])
        with writing():  # the lock is free, and what the kill left is swept away
            assert not list(copy.glob(".*"))
            assert len(list(copy.glob("imports/*"))) == (states[-1] is not None)
    assert len(copies) > 4
    assert (states[0], states[-2], states[-1]) == (60, after, after)
    assert states == sorted(states, key=lambda state: state != 60)


def test_writers_take_turns_while_readers_see_whole_tables(cold, sound):
    writers = [
        start("import", cold, "--name", "mine", "--force"),
        *(start("import", sound, "--name", name) for name in ("twin", "twin", "other")),
    ]
    query = "SELECT DISTINCT temperature_c FROM friction WHERE series = 'mine'"
    reader = start("sql", query, "--format", "csv")
    seen = set()
    while any(writer.poll() is None for writer in writers) or 10 not in seen:
        answer = refdata.lookup("mine", 20, flow="800 l/h")
        rows = refdata.table("mine")
        assert answer.loss_pa_m == LOSSES[answer.temperature_c]
        assert (len(rows), rows.loss_pa_m[16]) == (36, LOSSES[rows.temperature_c[0]])
        seen.add(answer.temperature_c)
        assert writers[0].poll() in (None, 0)
    errors = [writer.communicate()[1] for writer in writers]
    assert sorted(writer.returncode for writer in writers) == [0, 0, 0, 2]
    assert sum("already in the store" in text for text in errors) == 1
    assert finish(reader).split()[1:] in (["10.0"], ["60.0"])
    assert [table.id for table in refdata.tables()][-3:] == ["mine", "other", "twin"]


def test_a_reader_in_mid_read_outlives_a_replace_and_a_remove(cold, run, store):
    script = (
        "import refdata, refdata.store\n"
        "with refdata.store.snapshot():\n"
        "    print(len(refdata.tables()), flush=True)\n"
        "    input()\n"
        "    print(refdata.lookup('mine', 20, flow='800 l/h').loss_pa_m)\n"
        "    print(refdata.table('mine').loss_pa_m[16])\n"
    )
    reader = start("-c", script, program=[sys.executable])
    assert reader.stdout.readline()
    with duckdb.connect(store / "refdata.duckdb", read_only=True) as connection:
        assert run("import", cold, "--name", "mine", "--force").exit_code == 0
        assert run("remove", "mine").exit_code == 0
        assert connection.sql("FROM tables WHERE table_id = 'mine'").fetchall()
    assert reader.communicate("\n")[0].split() == [str(LOSSES[60])] * 2
    assert not list(store.rglob("raw.csv"))


def test_a_snapshot_ends_with_its_block(cold, store):
    with snapshot():
        version = refdata.data_version()
        (store / "store.json").write_text('{"format_version": 1, "imports": {}}')
        assert refdata.data_version() == version
    assert refdata.data_version() != version


def test_sql_answers_beside_a_client_that_has_the_database_open_for_writing(cold, store):
    with duckdb.connect(store / "refdata.duckdb"):
        before = (store / "refdata.duckdb").stat().st_ino
        answer = finish(start("sql", "FROM pipes WHERE series = 'mine'", "--format", "json"))
        assert (store / "refdata.duckdb").stat().st_ino == before
    assert len(json.loads(answer)) == 3


def on_own_disk(script, disk, size):
    """Run a shell script that alone sees a small disk at this folder."""
    disk.mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    mount = f"mount -t tmpfs -o size={size} none {shlex.quote(str(disk))}"
    try:
        subprocess.run([*private, mount], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("this system lets no process mount a disk of its own")
    return finish(start(f"{mount}; {shlex.join(map(str, script))}", program=private))


def test_a_full_disk_loses_nothing(cold, store, tmp_path):
    script = [sys.executable, Path(__file__).with_name("filler.py"), store, tmp_path / "disk", cold]
    outcomes = json.loads(on_own_disk(script, tmp_path / "disk", "24m"))
    for outcome in outcomes:
        assert outcome["left_over"] == [], outcome
        assert outcome["loss"] == outcome["sql"] == LOSSES[outcome["temperature"]], outcome
        assert "No space left" in outcome["said"], outcome
        assert outcome["said"].count("\n") <= 3, outcome
    assert [(each["status"], each["temperature"]) for each in outcomes] == [(2, 60)] * 7 + [(0, 10)]


@pytest.mark.skipif(os.name == "posix" and os.geteuid() == 0, reason="root writes anywhere")
def test_a_read_only_store_is_read_and_not_written(ask, run, cold, store):
    (store / "refdata.duckdb").write_text("no database")
    store.chmod(0o500)
    try:
        assert len(ask("sql", "FROM pipes WHERE series = 'mine'")) == 3
        assert "REFDATA_STORE" in run("remove", "mine").stderr
    finally:
        store.chmod(0o700)
