import csv
import json
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

EXAMPLES = Path(__file__).parents[3] / "examples"
RING = EXAMPLES / "ring-4-2.csv"
HEADER = "section,series,size,flow [kg/h],length [m],zeta"


@pytest.fixture
def worked(run):
    def document(*arguments, text=None):
        result = run("circuit", *arguments, "--format", "json", input=text)
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return document


@pytest.mark.parametrize(
    ("name", "available", "total", "reserve"),
    [("ring-4-2.csv", "6580Pa", 6136, 6.75), ("ring-4-4.csv", "10176Pa", 9156, 10)],
)
def test_the_printed_rings(worked, name, available, total, reserve):
    ring = worked(EXAMPLES / name, "--available", available)
    printed = [
        float(line.split(",")[-1]) for line in (EXAMPLES / name).read_text().split("\n")[1:-1]
    ]
    assert [section["total_pa"] for section in ring["sections"]] == approx(printed, rel=0.03)
    assert ring["total_pa"] == approx(total, rel=0.01)
    assert ring["reserve_percent"] == approx(reserve, abs=0.5)
    assert (ring["compared"], ring["disagreements"], ring["warnings"]) == (len(printed), [], [])


def test_the_printed_secondary_ring(worked):
    main = ("--main", EXAMPLES / "ring-4-4.csv", "--parallel", "3-11")
    ring = worked(EXAMPLES / "ring-4-5.csv", *main, "--mains", "same-direction")
    assert (ring["available_pa"], ring["total_pa"]) == approx((2995, 3017), rel=0.01)
    assert ring["mismatch_percent"] == approx(-0.7, abs=0.5)
    assert (ring["mismatch_limit_percent"], ring["disagreements"]) == (5, [])


def test_natural_pressure_adds_to_a_secondary_ring_alone(worked, run):
    # Problem 3 of the notes: 2726 + 47 Pa.
    arguments = ("-", "--main", RING, "--parallel", "3-7", "--natural", "47Pa")
    text = f"{HEADER}\nriser,gost3262-light,20,320,15.5,9\n"
    assert worked(*arguments, text=text)["available_pa"] == approx(2773, rel=0.005)
    assert "or an orifice of" in run("circuit", *arguments, input=text).stdout


CLASSIC = """\
Кольцо через стояк 2
№ уч.;Q, Вт;Расход воды на участке G, кг/ч;l, м;Dу, мм;w, м/c;R, Па/м;Rl, Па;Σζ;Z, Па;Rl + Z, Па
1;2;3;4;5;6;7;8;9;10;11
1;33 000;1 320;15,0;32;0,355;57;855;2,0;123;978

2;12 500;500;5,0;Ду20;0,38;130;650;11,9;840;1940
4;–;120;0,5;15;0,16;39;20;2,3;29;49
;;;Σl = 20,5;;;;ΣRl = 1525;;ΣZ = 992;2967
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_classic_sheet_and_its_misprint(worked, encoding):
    ring = worked("-", "--series", "gost3262-light", text=CLASSIC.encode(encoding))
    assert ring["total_pa"] == approx(978 + 1490 + 49, rel=0.005)
    found = [(d["section"], d["line"], d["column"], d["value"]) for d in ring["disagreements"]]
    assert found == [("2", 6, 11, 1940), (None, 8, 11, 2967)]
    assert (ring["compared"], ring["warnings"]) == (18, [])


@pytest.mark.parametrize(
    "text",
    [
        "Размер;Расход, т/ч;Длина, м;КМС\n20;0,5;5;10,1+1,8\n".encode("cp1251"),
        b"SIZE\tFLOW\tL [ft]\tZETA\n3/4\t500 kg/h\t16.404\t11.9\n",
        b"size,flow [kg/h],length [m],zeta\n-,kg/h,m,-\n20,500,5,11.9\n",
        b"size,load [kW],delta_t,length,sum zeta,kv\n20,14.54,25,5,11.9,-\n",
        b"size,flow [kg/h],length,zeta,zeta,fittings\n20,500,5,10,0.1,plug-tap; 0 x bend-90\n",
    ],
)
def test_other_spellings_of_one_section(worked, text):
    assert worked("-", "--series", "gost3262-light", text=text)["total_pa"] == approx(1490, abs=5)


def test_printed_results_keep_their_unit_and_rounding(worked):
    rows = "".join(f"{n},gost3262-light,20,500,5,11.9,{n}\n" for n in ("1.5", "1", "1.6", "?"))
    ring = worked("-", text=f"{HEADER},total [kPa]\n{rows}")
    assert [found["printed"] for found in ring["disagreements"]] == ["1.6", "?"]


def test_whatever_is_not_read_is_named(worked):
    ring = worked("-", text="series,size,flow [kg/h],length,zetta\npex,32,500,5,9\nsee page 4\n")
    assert ring["warnings"] == [
        "Columns that were not read: 'zetta'.",
        "Passed over line 3: 'see page 4'.",
    ]


@pytest.mark.parametrize(
    "sums", ["Total,,,500,5,11.9", "Итого по кольцу,,,500,5,", "SUM:,,20,500,5,"]
)
def test_a_row_that_sums_the_flows_too_is_no_section(worked, sums):
    text = f"{HEADER}\nTotal flow,gost3262-light,20,500,5,11.9\n{sums}\n"
    ring = worked("-", "--series", "gost3262-light", "--max-velocity", 1, text=text)
    assert ring["total_pa"] == approx(1490, abs=5)
    assert ring["warnings"] == ["Took line 3 for a row of sums, not a section."]


def test_the_house(worked):
    ring = worked(EXAMPLES / "house.csv", "--delta-t", 20, "--available", "8.8kPa")
    assert [section["size_chosen"] for section in ring["sections"]] == [False, True, True, False]
    assert 5 <= ring["reserve_percent"] <= 10
    litres = 3.6 * 1500 / (4.187 * 20) / 0.9832
    assert ring["valves_pa"] == approx(0.1 * litres**2 * (0.73**-2 + 2.5**-2), rel=1e-4)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2,steel,20,500,5,1", "line 4, column 2: Unknown series"),
        ("2,gost3262,21,500,5,1", "line 4, column 3: gost3262-ordinary has no size"),
        ("2,gost3262,04-Mar,500,5,1", "line 4, column 3: a spreadsheet made a date"),
        ("2,gost3262,,500,5,1", "line 4, column 3: The size is blank"),
        ("2,gost3262,20,5OO,5,1", "line 4, column 4: flow"),
        ("2,gost3262,20,,5,1", "line 4, column 4: Give a flow"),
        ("2,gost3262,20,99000,5,1", "line 4, column 4: Flow 99000 kg/h is outside"),
        ('2,gost3262,20,"1,500",5,1', "line 4, column 4: '1,500' is ambiguous"),
        ("2,gost3262,20,500,-5,1", "line 4, column 5: length"),
        ("2,gost3262,20,500,5,inf", "line 4, column 6: zeta"),
        ("2,gost3262,20,500,5,5,1", "line 4, column 7: the row has more cells"),
    ],
)
def test_a_bad_row_is_named_by_line_and_column(run, row, message):
    result = run("circuit", "-", input=f"{HEADER}\n1,gost3262,20,500,5,1\n\n{row}\n")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "no header"),
        (f"{HEADER}\n", "no sections"),
        ("size,flow [kg/h],lenght\n20,500,5\n", "no column for the length. Not known: 'lenght'"),
        ("size,flow [kg/h],length [m]\n-,-,ft\n20,500,5\n", "line 2"),
        ("size,flow [kg],length\n20,500,5\n", "line 1, column 2: 'kg' is not a unit of flow"),
        ("size,flow [kg/h],length,L\n20,500,5,6\n", "column 3 gives the length too"),
    ],
)
def test_a_bad_file(run, text, message):
    result = run("circuit", "-", input=text)
    assert result.exit_code == 2
    assert message in result.stderr


def test_csv_can_be_read_back(run, worked):
    text = run(
        "circuit",
        EXAMPLES / "house.csv",
        "--delta-t",
        20,
        "--max-loss",
        "90Pa/m",
        "--format",
        "csv",
    ).stdout
    total = float(list(csv.DictReader(text.splitlines()))[-1]["cumulative_pa"])
    again = worked("-", text=text)
    assert (again["total_pa"], again["disagreements"], again["warnings"]) == (approx(total), [], [])


def test_a_workbook_keeps_text_as_text_and_can_be_read_back(run, worked, tmp_path):
    out = tmp_path / "ring.xlsx"
    run("circuit", "-", "--out", out, input=f"{HEADER}\n=1+1,steel-inch,3/4,500,5,2\n")
    sheet = openpyxl.load_workbook(out)["sections"]
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["C2"].value) == ("=1+1", "s", '3/4"')
    assert worked(out)["total_pa"] == approx(sheet["M3"].value)
    sheet["E2"] = "five"
    sheet.parent.save(out)
    assert "cell E2: length" in run("circuit", out).stderr


def test_no_file_is_lost(run, tmp_path):
    own, other = tmp_path / "ring.csv", tmp_path / "other.json"
    own.write_bytes(RING.read_bytes())
    other.write_text("mine")
    assert "the ring itself" in run("circuit", own, "--out", own, "--force").stderr
    assert "--force" in run("circuit", own, "--out", other).stderr
    assert (own.read_bytes(), other.read_text()) == (RING.read_bytes(), "mine")
    run("circuit", own, "--out", other, "--force")
    assert len(json.loads(other.read_text("utf-8"))["sections"]) == 10


def test_the_plot(run, tmp_path):
    run("circuit", RING, "--available", "6580Pa", "--plot", tmp_path / "ring.svg")
    assert "of 6580 Pa available" in (tmp_path / "ring.svg").read_text("utf-8")
    assert ".svg or .png" in run("circuit", RING, "--plot", tmp_path / "ring.bmp").stderr


def test_the_table_in_other_units(run):
    lines = run("circuit", RING, "--units", "us").stdout.splitlines()
    assert "l ft" in lines[2]
    assert next(line for line in lines if line.startswith("ring")).split()[1] == "183.7"
