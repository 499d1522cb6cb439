import json
import re
import shutil
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
import pytest

import refdata
from refdata.paths import PACKAGED_DATA
from tests.own_tables import misprinted, true_loss, write_table

BORE = "SELECT bore_mm FROM pipes WHERE series = 'gost3262-ordinary' AND size = '20'"


def stored(store, query):
    with duckdb.connect(store / "refdata.duckdb", read_only=True) as connection:
        return connection.sql(query).fetchall()


def test_build_writes_parquet_and_a_database_with_units(run, store):
    said = run("build").stdout
    assert str(store / "parquet") in said
    assert str(store / "refdata.duckdb") in said
    friction = pq.read_table(store / "parquet" / "friction.parquet")
    assert friction.schema.field("loss_pa_m").metadata == {b"unit": b"Pa/m"}
    assert stored(store, "SELECT count(*) FROM friction") == [(len(friction),)]
    where = "WHERE table_name = 'friction' AND column_name = 'loss_pa_m'"
    assert stored(store, f"SELECT unit FROM catalogue {where}") == [("Pa/m",)]
    assert stored(store, f"SELECT comment FROM duckdb_columns() {where}") == [("Pa/m",)]


def test_build_mends_imports_from_what_the_user_gave(run, store, tmp_path, quick_build):
    file = write_table(tmp_path / "t.csv", misprinted(), "size flow velocity loss")
    run("import", file, "--name", "mine", "--accept")
    file.unlink()
    version = refdata.data_version()
    [bundle] = store.glob("imports/*/bundle")
    shutil.rmtree(bundle)
    (store / "store.json").write_text("{")
    assert "refdata build" in run("pipes", "mine").stderr
    assert "refdata build" in run("remove", "mine").stderr
    assert run("build").exit_code == 0
    assert refdata.data_version() == version
    assert refdata.lookup("mine", 20, flow="800l/h").loss_pa_m == round(true_loss(21.6, 800), 1)


def test_damaged_parquet_is_named_and_holds_up_no_import(run, store, sound, tmp_path, quick_build):
    run("import", sound, "--name", "mine")
    next(store.glob("imports/*/bundle/friction.parquet")).write_text("no table")
    assert run("import", sound, "--name", "other").exit_code == 0
    for command in (["sql", BORE], ["export", "mine", "--out", tmp_path / "mine.json"]):
        assert "Run `refdata build`" in run(*command).stderr
    run("build")
    assert len(refdata.table("mine")) == 36


def test_a_lost_list_loses_no_import_and_revives_none(run, store, sound):
    for name in ("kept", "gone"):
        run("import", sound, "--name", name)
    run("remove", "gone")
    (store / "store.json").unlink()
    run("import", sound, "--name", "new")
    assert list(json.loads((store / "store.json").read_bytes())["imports"]) == ["kept", "new"]


def test_an_import_that_cannot_be_built_again_is_kept(run, store, sound, quick_build):
    run("import", sound, "--name", "mine")
    next(store.rglob("table.json")).write_text("{}")
    result = run("build")
    assert (result.exit_code, "table.json is damaged" in result.stderr) == (2, True)
    assert len(refdata.table("mine")) == 36


def test_an_edit_of_the_stored_file_is_pointed_out_and_not_read(run, store, sound, quick_build):
    run("import", sound, "--name", "mine")
    version = refdata.data_version()
    next(store.rglob("raw.csv")).write_text("edited")
    result = run("build")
    assert (result.exit_code, "has changed since" in result.stderr) == (0, True)
    assert refdata.data_version() == version


def test_build_out_replaces_a_bundle_and_nothing_else(run, store, tmp_path, quick_build):
    out = tmp_path / "out"
    out.mkdir()
    assert run("build", "--out", out).exit_code == 0
    shutil.copy(out / "pipes.parquet", out / "stale.parquet")
    (out / "index" / "stale.json").touch()
    assert run("build", "--out", out).exit_code == 0
    listed = [sorted(p.relative_to(top) for p in top.rglob("*")) for top in (out, PACKAGED_DATA)]
    assert listed[0] == listed[1]
    assert [path.name for path in tmp_path.iterdir()] == ["out"]

    run("export", "pipes", "--out", out / "exported.parquet")
    for folder, name in ((out, "exported.parquet"), (tmp_path, "out")):
        assert run("build", "--out", folder).exit_code == 2
        assert (folder / name).exists()


def test_sql_needs_no_store_and_makes_none(ask, store):
    assert ask("sql", BORE) == [{"bore_mm": 21.2}]
    assert not store.exists()


def test_sql_gives_plain_json_and_loses_no_column(ask, run):
    query = "SELECT 1.5 AS a, 'nan'::DOUBLE AS a, [0.25] AS a_1, DATE '2020-01-02' AS d;"
    assert ask("sql", query) == [{"a": 1.5, "a_2": None, "a_1": [0.25], "d": "2020-01-02"}]
    empty = run("sql", "-", "--format", "csv", input="SELECT size FROM pipes WHERE false")
    assert empty.stdout == "size\n"


REFUSED = {
    "DELETE FROM pipes": "only reads",
    "EXPLAIN ANALYZE DELETE FROM pipes": "only reads",
    "COPY pipes TO 'copied.csv'": "only reads",
    "FROM read_csv('sound.csv')": "only reads",
    "COMMIT; DROP TABLE pipes": "one SQL statement",
    "": "one SQL statement",
    "SELEC 1": "syntax error",
    "FROM frction": "friction",
    "SELECT bore FROM pipes": "bore_mm",
    "SELECT size::INTEGER FROM pipes": "convert",
}


def test_bad_sql_gets_one_line_and_changes_nothing(run, sound, store, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("import", sound, "--name", "mine")
    before = (store / "refdata.duckdb").stat()
    for query, words in REFUSED.items():
        result = run("sql", query)
        assert (result.exit_code, result.stderr.count("\n")) == (2, 1), query
        assert words in result.stderr, query
    after = (store / "refdata.duckdb").stat()
    assert (after.st_ino, after.st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert not (tmp_path / "copied.csv").exists()


def test_sql_has_every_way_to_an_extension_shut(ask):
    names = ("autoinstall_known_extensions", "autoload_known_extensions", "enable_external_access")
    settings = ", ".join(f"current_setting('{name}')" for name in names)
    assert ask("sql", f"SELECT [{settings}] AS open") == [{"open": [False] * 3}]


def made_stale(path):
    with duckdb.connect(path) as connection:
        connection.execute("UPDATE about SET data_version = 'old'; UPDATE pipes SET bore_mm = 1")


def damaged_past_its_headers(path):
    content = path.read_bytes()
    path.write_bytes(content[:12288] + bytes(len(content) - 12288))


@pytest.mark.parametrize(
    "spoil", [made_stale, damaged_past_its_headers, lambda path: path.write_text("no database")]
)
def test_a_stale_or_damaged_database_is_built_again(ask, store, spoil, run, sound):
    run("import", sound, "--name", "mine")
    spoil(store / "refdata.duckdb")
    assert ask("sql", BORE) == [{"bore_mm": 21.2}]
    assert stored(store, BORE) == [(21.2,)]
    assert stored(store, "SELECT count(*) FROM pipes WHERE series = 'mine'") == [(3,)]


def test_a_newer_store_is_a_clear_message_and_is_left_alone(run, store, sound):
    store.mkdir()
    newer = '{"format_version": 2, "tables": []}'
    (store / "store.json").write_text(newer)
    commands = [["sql", BORE], ["build"], ["remove", "x"], ["import", sound, "--name", "x"]]
    for result in (run(*command) for command in commands):
        assert (result.exit_code, "Upgrade refdata" in result.stderr) == (2, True)
    assert (store / "store.json").read_text() == newer
    assert run("lookup", "gost3262", 20, "--flow", "500kg/h").exit_code == 0


def test_the_manual_lists_every_table_and_column(ask):
    page = (Path(__file__).parents[3] / "docs" / "store.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| `(\w+)` \|(.*)", page, re.MULTILINE))
    query = "SELECT table_name, list(column_name) AS names FROM duckdb_columns() WHERE NOT internal"
    for table in ask("sql", f"{query} GROUP BY ALL"):
        listed = set(re.findall(r"`(\w+)`", rows[table["table_name"]]))
        assert set(table["names"]) - {"table_id", "basis", "cells"} <= listed <= set(table["names"])
