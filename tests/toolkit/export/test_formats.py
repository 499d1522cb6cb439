"""Each format, opened with its real client."""

import csv
import io
import json

import duckdb
import openpyxl
import pandas as pd
import pint
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import refdata
from tests.own_tables import misprinted, true_loss, write_table
from toolkit.export.dataset import with_companions
from toolkit.export.destination import write_dataset
from toolkit.export.flat import csv_bytes, parquet_bytes

RIGHT = round(true_loss(21.6, 800), 1)


def from_duckdb(path):
    with duckdb.connect(path, read_only=True) as connection:
        names = [name for (name,) in connection.sql("SHOW TABLES").fetchall()]
        return {name: connection.table(name).df() for name in names}


READERS = {
    "parquet": lambda path: {p.stem: pd.read_parquet(p) for p in path.glob("*.parquet")},
    "csv": lambda path: {p.stem: pd.read_csv(p) for p in path.glob("*.csv")},
    "xlsx": lambda path: pd.read_excel(io.BytesIO(path.read_bytes()), None, engine="openpyxl"),
    "duckdb": from_duckdb,
    "json": lambda path: {
        name: pd.json_normalize(rows) for name, rows in json.loads(path.read_bytes()).items()
    },
}


@pytest.fixture
def export(run, tmp_path):
    def write(*arguments, out="out"):
        result = run("export", *arguments, "--out", tmp_path / out)
        assert (result.exit_code, result.stdout) == (0, ""), result.stderr
        return tmp_path / out

    return write


def test_every_format_has_units_basis_source_errata_and_version(run, export, tmp_path):
    run("import", write_table(tmp_path / "t.csv", misprinted()), "--name", "mine", "--accept")
    cases = [([], RIGHT, "corrected"), (["--as-printed"], round(RIGHT * 10), "printed")]
    for name, read in READERS.items():
        for options, loss, basis in cases:
            tables = read(export("mine", "--format", name, *options, out=f"{name}-{basis}"))
            assert set(tables) == {"friction", "tables", "errata", "catalogue", "about"}, name
            row = tables["friction"].iloc[16]
            assert (len(tables["friction"]), row.loss_pa_m, row.basis) == (36, loss, basis), name
            units = tables["catalogue"].set_index(["table_name", "column_name"]).unit
            assert units["friction", "loss_pa_m"] == "Pa/m"
            assert list(tables["tables"].source) == ["Imported by the user from t.csv"]
            assert list(tables["errata"].corrected) == [RIGHT]
            assert tables["about"].data_version[0] == refdata.data_version()
            assert tables["about"].as_printed[0] == bool(options)


def test_the_whole_export_has_every_table_in_units_that_pint_reads(export):
    folder, registry = export("--format", "parquet"), pint.UnitRegistry()
    for name in ("friction", "pipes", "zeta", "cells", "errata"):
        assert pd.read_parquet(folder / f"{name}.parquet").equals(refdata.table(name))
    fields = [field for path in folder.glob("*.parquet") for field in pq.read_schema(path)]
    bare = {f.name for f in fields if pa.types.is_floating(f.type) and not f.metadata}
    assert bare == {"value", "corrected"}  # their unit is in the column beside them
    assert all(
        registry.Unit(f.metadata[b"unit"].decode()) is not None for f in fields if f.metadata
    )


def test_tables_that_overlap_give_each_row_once(export):
    tables = READERS["json"](export("gost3262", "П3.1", "П3.3", "П2.1", out="some.json"))
    assert len(tables["friction"]) == 1694 + 259
    assert set(tables["tables"].number) == {"П3.1", "П3.3", "П2.1"}
    assert set(tables["zeta"].table_id) == {"p2-1-zeta-emitters"}


def test_one_file_says_in_each_row_what_the_other_files_would(run, export, tmp_path):
    run("import", write_table(tmp_path / "t.csv", misprinted()), "--name", "mine", "--accept")
    for name, read in (("one.csv", pd.read_csv), ("one.parquet", pd.read_parquet)):
        rows = read(export("mine", out=name))
        assert list(rows.errata.dropna()) == [f"mine:18:6: {round(RIGHT * 10)} -> {RIGHT}"]
        assert set(rows.source) == {"Imported by the user from t.csv"}
        assert set(rows.data_version) == {refdata.data_version()}


@pytest.mark.other_programs
@pytest.mark.parametrize("name", ["csv", "parquet"])
def test_frictionless_validates_the_package(export, name):
    import frictionless

    folder = export("П3.3", "zeta", "pipes", "water", "--format", name)
    report = frictionless.validate(folder / "datapackage.json")
    assert report.valid, report.flatten(["type", "note"])[:3]
    package = frictionless.Package(folder / "datapackage.json")
    assert package.version == refdata.data_version()
    assert len(package.get_resource("friction").read_rows()) == 259


@pytest.mark.other_programs
def test_pandapipes_loads_the_pipe_types_and_finds_the_printed_loss(export):
    import pandapipes

    types = json.loads(export("--format", "pandapipes").read_bytes())
    assert len(types) == len(refdata.pipes())
    net = pandapipes.create_empty_network(fluid="water")
    pandapipes.create_std_types(net, "pipe", types)
    start = pandapipes.create_junction(net, 3, 333.15)
    pandapipes.create_ext_grid(net, start, 3, 333.15)
    for name in ("gost3262-ordinary_20", "steel-inch_3/4in", "copper_22x1"):
        end = pandapipes.create_junction(net, 3, 333.15)
        pandapipes.create_pipe(net, start, end, name, length_km=0.01)
        pandapipes.create_sink(net, end, 500 / 3600)
    pandapipes.pipeflow(net, friction_model="colebrook", use_numba=False)
    assert (3 - net.res_junction.p_bar[1]) * 1e5 / 10 == pytest.approx(150.6, rel=0.02)


def test_a_file_of_pipes_names_the_source_of_each(export):
    rows = pd.read_csv(export("pipes", out="pipes.csv")).set_index(["series", "size"])
    assert rows.source["gost3262-ordinary", "20"] == refdata.tables()[0].source
    assert rows.source.notna().all()


@pytest.mark.parametrize(("out", "words"), [("-", "refdata sql"), ("a.csv", "ends in .csv")])
def test_a_name_that_would_mislead_is_refused(run, tmp_path, monkeypatch, out, words):
    monkeypatch.chdir(tmp_path)
    result = run("export", "pipes", "--format", "xlsx", "--out", out)
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert not list(tmp_path.iterdir())


TEXTS = ["=1+1", "+A1", "-x", "@SUM(A1)", "3/4", "1 1/2", 'a,"b"\nc', "ζ³ Ду", "http://a.b", "007"]


def test_text_stays_text(tmp_path):
    texts = [*TEXTS, "<r><script></r>", "{=1}"]
    dataset = with_companions({"rows": pa.table({"text": texts})}, as_printed=False)
    write_dataset(dataset, "xlsx", tmp_path / "a.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "a.xlsx")["rows"]][1:]
    assert [cell.value.rstrip() for cell in cells] == texts
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_one_table_as_bytes():
    field = pa.field("loss", pa.float64(), metadata={"unit": "Pa/m"})
    table = pa.table({"text": TEXTS}).append_column(field, [[-1.5, float("nan")] * 5])
    rows = list(csv.reader(io.StringIO(csv_bytes(table).decode(), newline="")))
    assert [row[0] for row in rows[1:]] == [f"'{text}" for text in TEXTS[:6]] + TEXTS[6:]
    assert [row[1] for row in rows[:3]] == ["loss", "-1.5", ""]
    assert pq.read_schema(io.BytesIO(parquet_bytes(table))).equals(table.schema, True)


def test_nothing_is_replaced_unasked(run, export, tmp_path):
    for name in ("a.json", "a.xlsx", "a.duckdb", "a.csv", "a.pandapipes"):
        (tmp_path / name).write_text("mine")
        assert "--force" in run("export", "pex", "--out", tmp_path / name).stderr
        assert (tmp_path / name).read_text() == "mine"
        assert export("pex", "--force", out=name).read_bytes() != b"mine"
    assert "is a folder" in run("export", "--format", "json", "--out", tmp_path, "--force").stderr
    assert not list(tmp_path.glob(".*"))


def test_a_folder_keeps_other_files_and_drops_only_our_stale_ones(run, export, tmp_path):
    folder = export("water", "zeta", "pipes", "--format", "csv")
    (folder / "notes.txt").write_text("mine")
    (folder / "zeta.csv").write_text("edited")
    assert run("export", "pipes", "--format", "csv", "--out", folder).exit_code == 2
    assert (folder / "water.csv").exists()
    export("pipes", "--format", "csv", "--force")
    assert not (folder / "water.csv").exists()
    assert [(folder / name).read_text() for name in ("notes.txt", "zeta.csv")] == ["mine", "edited"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["frction", "--format", "csv"], "Did you mean friction"),
        (["pipes"], "--format"),
        (["--format", "csv", "--temp", "50"], "add --flows"),
        (["--format", "csv", "--flows", "1 l/s"], "needs a series"),
        (["--format", "pandapipes", "--as-printed"], "does not apply"),
        (["pex", "--format", "csv", "--flows", "1e9 l/s"], "No pipe has an answer"),
    ],
)
def test_a_mistake_names_its_cause_and_writes_nothing(run, tmp_path, arguments, words):
    result = run("export", *arguments, "--out", tmp_path / "out")
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr
    assert not list(tmp_path.iterdir())
