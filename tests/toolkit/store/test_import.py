import hashlib
import json
import shutil

import pytest

import refdata
from loaders.build.bundle import write_bundle
from loaders.build.ours import prepare_our_tables
from loaders.build.series import read_series
from loaders.raw import RAW_TABLES
from refdata.bundle import Bundle
from tests.own_tables import BORES_MM, caleffi_page, misprinted, points, true_loss, write_table

RIGHT = round(true_loss(21.6, 800), 1)


def loss(name="mine", size=20, flow="800 l/h", **conditions):
    return refdata.lookup(name, size, flow=flow, **conditions)


def test_an_import_is_one_of_ours_at_every_door(ask, run, sound, store, tmp_path):
    before = refdata.data_version()
    assert ask("import", sound, "--name", "mine")["findings"] == []
    answer = ask("lookup", "MINE", "DN20", "--flow", "800l/h")
    assert (answer["loss_pa_m"], answer["basis"], answer["table"]) == (RIGHT, "printed", "mine")
    assert {(cell["file"], cell["line"]) for cell in answer["cells"]} == {("sound.csv", 18)}
    assert loss(flow="1100 l/h").loss_pa_m == pytest.approx(true_loss(21.6, 1100), rel=1e-3)
    assert {pipe["size"]: pipe["bore_mm"] for pipe in ask("pipes", "mine")} == BORES_MM
    assert ask("tables")[-1]["sha256"] == hashlib.sha256(sound.read_bytes()).hexdigest()
    assert str(RIGHT) in run("show", "mine").stdout
    assert ask("sql", "SELECT count(*) AS n FROM friction WHERE series = 'mine'") == [{"n": 36}]
    assert len(refdata.table("mine")) == 36
    run("export", "mine", "--out", tmp_path / "mine.json")
    assert len(json.loads((tmp_path / "mine.json").read_bytes())["friction"]) == 36
    assert [path.read_bytes() for path in store.rglob("raw.csv")] == [sound.read_bytes()]
    sound.unlink()
    assert [table["table"] for table in ask("audit", "mine")["tables"]] == ["mine"]
    assert refdata.data_version() != before

    assert run("remove", "Mine").exit_code == 0
    assert refdata.data_version() == before
    assert ask("sql", "FROM cells WHERE table_id = 'mine'") == []
    assert not list(store.rglob("raw.csv"))
    with pytest.raises(refdata.UnknownNameError):
        loss()


def test_errors_are_shown_and_corrected_only_when_accepted(run, tmp_path):
    file = write_table(tmp_path / "t.csv", misprinted())
    result = run("import", file, "--name", "mine")
    assert result.exit_code == 0
    assert f"{round(RIGHT * 10)} -> {RIGHT}" in result.stdout
    assert "--accept" in result.stderr
    assert refdata.table("mine").loss_pa_m[16] == round(RIGHT * 10)
    assert "line 18" in " ".join(loss().warnings)
    assert run("audit", "mine").exit_code == 1

    assert run("import", file, "--name", "mine", "--accept", "--force").exit_code == 0
    assert (loss().loss_pa_m, loss().basis) == (RIGHT, "corrected")
    assert loss(as_printed=True).loss_pa_m == round(RIGHT * 10)
    assert run("audit", "mine").exit_code == 0


@pytest.mark.parametrize(("typed", "corrected"), [("\n", 0), ("all\n", 2), ("each\nn\ny\n", 1)])
def test_a_terminal_is_asked(run, monkeypatch, tmp_path, typed, corrected):
    monkeypatch.setattr("toolkit.cli.import_table._is_terminal", lambda: True)
    rows = misprinted()
    rows[30]["loss"] = rows[30]["loss"].replace(".", "")
    file = write_table(tmp_path / "t.csv", rows)
    run("import", file, "--name", "mine", input=typed)
    assert refdata.tables()[-1].errata == corrected


def test_a_fault_of_the_whole_table_warns_every_lookup(run, tmp_path):
    rows = [row | {"loss": f"{float(row['loss']) / 10:.2f}"} for row in points()]
    run("import", write_table(tmp_path / "t.csv", rows), "--name", "mine", "--accept")
    assert "The audit finds this table wrong" in loss(size=25, flow="1300 l/h").warnings[0]
    assert "The audit finds this table wrong" in refdata.pipe("mine", 25).warnings[0]
    assert refdata.pipe("gost3262", 25).warnings == ()
    drawn = run("plot", "mine", "--out", tmp_path / "mine.svg")
    assert drawn.stderr.count("The audit finds this table wrong") == 1
    assert "The audit finds this table wrong" in (tmp_path / "mine.svg").read_text("utf-8")


def test_nothing_is_replaced_unasked(run, sound, tmp_path):
    run("import", sound, "--name", "my-pipe")
    other = write_table(tmp_path / "cold.csv", points(10))
    refused = run("import", other, "--name", "My_Pipe")
    assert (refused.exit_code, "--force" in refused.stderr) == (2, True)
    (tmp_path / "bad.csv").write_text("nothing here")
    assert run("import", tmp_path / "bad.csv", "--name", "my-pipe", "--force").exit_code == 2
    assert loss("my-pipe").temperature_c == 60
    run("import", other, "--name", "My_Pipe", "--force")
    assert loss("my-pipe").temperature_c == 10
    assert [table.id for table in refdata.tables() if "pipe" in table.id.lower()] == ["My_Pipe"]


@pytest.mark.parametrize(
    "name",
    [
        *("copper", "COPPER", "gost_3262", "ВГП", "медь", "П3.1", "p3-1", "10.1", "copper-80c"),
        *("friction", "Cells", "catalogue", "44-1-glycol"),
        *("", "../up", "a/b", "a\\b", "it's", "a b", ".hidden", "nul", "x" * 49, "=1", "a\n"),
    ],
)
def test_a_name_in_use_or_unfit_is_refused(run, sound, store, name):
    result = run("import", sound, "--name", name, "--force")
    assert (result.exit_code, "--name" in result.stderr) == (2, True)
    assert not store.exists()


def test_what_was_inferred_is_said_and_noted(run, tmp_path):
    file = write_table(tmp_path / "t.csv", columns="size flow velocity loss")
    said = run("import", file, "--name", "моя-труба").stderr
    table = refdata.tables()[-1]
    assert table.note.startswith("Inferred from the numbers, not stated: water at ")
    assert "bores in mm" in table.note
    assert table.note in said
    assert table.temperature_c == pytest.approx(60, abs=3)
    bores = {pipe.size: pipe.bore_mm for pipe in refdata.pipes("моя-труба")}
    assert bores == pytest.approx(BORES_MM, abs=0.02)


@pytest.mark.parametrize(
    ("columns", "doubted"),
    [
        ("size flow loss", ["temperature", "bore"]),
        ("size flow velocity loss", ["temperature"]),
        ("size temperature flow loss", ["bore"]),
        ("size temperature flow velocity loss", []),
    ],
)
def test_a_lookup_says_when_it_rests_on_a_loose_inference(run, tmp_path, columns, doubted):
    run("import", write_table(tmp_path / "t.csv", columns=columns), "--name", "mine")
    said = [warning.partition(":")[0] for warning in loss().warnings]
    assert said == [f"The table states no {name}" for name in doubted]


@pytest.mark.parametrize("first_flow", [400, 1250, 1237])
@pytest.mark.parametrize("places", [2, 3])
@pytest.mark.parametrize("order", [1, -1])
def test_of_two_flow_columns_the_rounded_copy_is_not_read(run, tmp_path, first_flow, places, order):
    flows = range(first_flow, first_flow + 3000, 250)
    rows = [[*["flow [l/s]", "flow [l/h]"][::order], "loss [Pa/m]"]] + [
        [*[f"{flow / 3600:.{places}f}", f"{flow}"][::order], f"{true_loss(27.2, flow):.1f}"]
        for flow in flows
    ]
    (tmp_path / "t.csv").write_text("\n".join(map(",".join, rows)))
    run("import", tmp_path / "t.csv", "--name", "mine", "--temp", 60, "--bore", "27.2mm")
    assert list(refdata.table("mine").volume_flow_l_h) == pytest.approx(flows)


def test_another_publishers_table_answers_at_its_own_gallons(run, outside):
    run("import", outside / "steel-sch40-half-inch-us.csv", "--name", "hi", "--size", '1/2"')
    answer = refdata.lookup("hi", "1/2", flow="6.5 gpm")
    assert (answer.basis, answer.cells[0].printed) == ("printed", "42.4")


def test_the_stored_file_and_manifest_import_again(run, store, tmp_path):
    file = tmp_path / "t.csv"
    file.write_text("".join(f"{row['flow']},{row['loss']}\n" for row in points()[12:24]))
    units = ["--columns", "flow,loss", "--flow-unit", "l/h", "--loss-unit", "Pa/m"]
    run("import", file, "--name", "mine", *units, "--temp", 60, "--size", 20, "--bore", "21.6mm")
    [kept] = store.glob("imports/*/source")
    run("import", kept / "raw.csv", "--manifest", kept / "manifest.toml", "--name", "again")
    assert (loss("again").loss_pa_m, loss("again").warnings) == (RIGHT, ())


def test_a_pipe_without_a_size_goes_by_its_bore(run, tmp_path):
    file = write_table(tmp_path / "t.csv", misprinted()[12:24], "flow velocity loss")
    run("import", "-", "--name", "mine", "--temp", 60, "--accept", input=file.read_bytes())
    assert loss(size="21.6").loss_pa_m == RIGHT


def test_what_cannot_be_inferred_names_its_option(run, store, tmp_path):
    file = write_table(tmp_path / "t.csv", points()[12:14], "flow loss")
    refused = run("import", file, "--name", "mine")
    assert refused.exit_code == 2
    assert "--temp" in refused.stderr
    assert "--bore" in refused.stderr
    assert not store.exists()
    run("import", file, "--name", "mine", "--temp", 60, "--bore", "21.6mm", "--size", 20)
    assert loss(flow="450 l/h").loss_pa_m == pytest.approx(true_loss(21.6, 450), rel=2e-3)


@pytest.mark.parametrize("columns", ["size bore flow loss", "size flow loss"])
def test_a_pipe_of_one_point_is_left_out_and_named(run, tmp_path, columns):
    file = write_table(tmp_path / "t.csv", points()[:25], columns)
    said = run("import", file, "--name", "mine", "--temp", 60).stderr
    assert "for want of two rising points: 25" in said
    assert [pipe.size for pipe in refdata.pipes("mine")] == ["15", "20"]


def test_each_series_of_a_file_gets_a_name(run, sound, tmp_path):
    rows = points(series="Light") + points(series="../Heavy", bores={"20": 20.4})
    file = write_table(tmp_path / "t.csv", rows, "series size bore temperature flow loss")
    run("import", file, "--name", "book")
    assert (loss("book-light").bore_mm, loss("book-heavy").bore_mm) == (21.6, 20.4)
    assert "your import book" in run("import", sound, "--name", "book-light", "--force").stderr
    assert "removed whole" in run("remove", "book-light").stderr


def test_those_names_must_be_free_too(run, tmp_path):
    rows = points(series="mm") + points(series="other")
    file = write_table(tmp_path / "t.csv", rows, "series size bore temperature flow loss")
    assert "clashes with steel-mm" in run("import", file, "--name", "steel").stderr


def test_each_temperature_of_a_file_is_a_table(ask, run, tmp_path):
    run(
        "import",
        write_table(tmp_path / "t.csv", misprinted() + points(10)),
        "--name",
        "mine",
        "--accept",
    )
    cold, warm = loss(temp=10), loss(temp=60)
    assert (cold.table, cold.loss_pa_m) == ("mine-10c", round(true_loss(21.6, 800, 10), 1))
    assert (warm.table, warm.loss_pa_m, warm.basis) == ("mine-60c", RIGHT, "corrected")
    assert [finding["line"] for finding in ask("audit", "mine")["findings"]] == [18]


def test_only_imports_are_removed(run, store):
    assert "comes with refdata" in run("remove", "gost3262").stderr
    assert "No import is named" in run("remove", "../x").stderr
    assert not store.exists()


MANIFEST = """
layout = "caleffi-friction"
series = "{series}"
decimal_mark = ","
thousands_mark = "."
units = {{ loss = "mmH2O/m", flow = "l/h", velocity = "m/s" }}
conditions = {{ temperature_c = 80, formula = "caleffi-smooth" }}
"""
PAGES = {
    "copper": ([(12, 10), (15, 13), (18, 16), (22, 20), (35, 32)], "22x1", 22),
    "pex": ([(16, 11.6), (20, 14.4), (25, 18), (32, 26.2)], "25x3.5", 25),
}


@pytest.mark.parametrize("series", PAGES)
def test_a_page_in_caleffis_layout_needs_a_manifest_alone(ask, tmp_path, series):
    sizes, size, outer = PAGES[series]
    text, flows = caleffi_page(sizes, 80)
    (tmp_path / "page.txt").write_text(text, "utf-8")
    (tmp_path / "page.toml").write_text(MANIFEST.format(series=series), "utf-8")
    ask("import", tmp_path / "page.txt", "--manifest", tmp_path / "page.toml", "--name", "real")
    answer = refdata.lookup("real", size, loss="30 mmH2O/m")
    assert (answer.volume_flow_l_h, answer.basis) == (pytest.approx(flows[outer, 30]), "printed")


def test_such_a_page_among_the_raw_tables_replaces_the_computed_table(tmp_path, monkeypatch):
    raw = shutil.copytree(RAW_TABLES, tmp_path / "raw")
    for series, (sizes, _, _) in PAGES.items():
        content = caleffi_page(sizes, 80)[0].encode()
        (raw / "caleffi" / f"real-{series}.txt").write_bytes(content)
        head = (
            f'file = "caleffi/real-{series}.txt"\nsha256 = "{hashlib.sha256(content).hexdigest()}"'
        )
        manifest = head + MANIFEST.format(series=series)
        (raw / "caleffi" / f"real-{series}.toml").write_text(manifest, "utf-8")
    described = [each for each in read_series(raw / "series.toml") if each.name in PAGES]
    tables = prepare_our_tables(described, raw)
    write_bundle(tmp_path / "built", [t for t in tables if PAGES.keys() & t.info.series], described)
    built = Bundle(tmp_path / "built")
    monkeypatch.setattr("refdata.catalogue.packaged", lambda: built)
    for series, (sizes, size, outer) in PAGES.items():
        assert f"{series}-80c" not in built.tables
        answer = refdata.lookup(series, size, loss="30 mmH2O/m")
        assert (answer.table, answer.basis) == (f"real-{series}", "printed")
        assert answer.volume_flow_l_h == pytest.approx(caleffi_page(sizes, 80)[1][outer, 30])
        assert refdata.lookup(series, size, loss="30 mmH2O/m", temp=10).basis == "computed"


def test_an_import_of_several_series_and_temperatures_goes_by_its_own_name(ask, run, tmp_path):
    rows = [row for heat in (20, 60) for name in "AB" for row in points(heat, name)]
    path = write_table(tmp_path / "book.csv", rows, "series size bore temperature flow loss")
    run("import", path, "--name", "book")
    assert len(refdata.table("book")) == len(rows)
    assert [table["table"] for table in ask("audit", "book")["tables"]] == ["book"]
    assert run("export", "book", "--format", "csv", "--out", tmp_path / "out").exit_code == 0


def test_a_correction_is_shown_with_the_tables_own_decimal_mark(run, tmp_path):
    run("import", write_table(tmp_path / "t.csv", misprinted()), "--name", "mine", "--accept")
    assert f"{true_loss(21.6, 800):.1f}*" in run("show", "mine").stdout


def test_a_damaged_parquet_file_is_named_at_every_door(run, sound, store):
    run("import", sound, "--name", "mine")
    for path in store.glob("imports/*/bundle/*.parquet"):
        path.write_bytes(b"PAR1")
    assert "Run `refdata build`" in run("show", "mine").stderr
    with pytest.raises(refdata.StoreError, match="damaged or lost"):
        refdata.table("mine")
