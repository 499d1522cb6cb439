import pandas as pd
import pint
import pyarrow.parquet as pq
import pytest

import refdata
from toolkit.export.grid import read_grid


@pytest.mark.parametrize(
    ("text", "flows", "symbol"),
    [
        ("0.1, 0.2, 0.5 l/s", [0.1, 0.2, 0.5], "l/s"),
        ("0,1; 0,2 м³/ч", [0.1, 0.2], "m**3/h"),
        ("0,1, 0,2 l/s", [0.1, 0.2], "l/s"),
        ("1t/h,500kg/h", [1000, 500], "kg/h"),
        ("0.1..0.3:0.1 l/s", [0.1, 0.2, 0.3], "l/s"),
        ("50; 100..350:100 kg/h", [50, 100, 200, 300], "kg/h"),
    ],
)
def test_a_grid_is_read(text, flows, symbol):
    grid = read_grid(text)
    assert (grid.flows, grid.unit.symbol) == (flows, symbol)


@pytest.mark.parametrize(
    "text",
    [
        *("", "1, 2", "100,200,500 kg/h", "100 200 kg/h", "0.1,0.2 l/s", "1,500 kg/h"),
        *("1..5 l/s", "5..1:1 l/s", "1..5:0 l/s", "1..1e300:1e-300 l/s", "-1 l/s", "1 l/s; 2 kg/h"),
    ],
)
def test_a_doubtful_grid_is_refused(text):
    with pytest.raises(refdata.InputError, match="--flows"):
        read_grid(text)


def test_the_printed_page_comes_back_at_its_own_flows_and_units(run, tmp_path):
    out = tmp_path / "steel.csv"
    options = ["--flows", "445, 821 l/h", "--units", "mmH2O/m", "--temp", 10]
    said = run("export", "steel-inch", *options, "--out", out).stderr
    rows = pd.read_csv(out).set_index(["size", "volume_flow_l_h"])
    for place in (('3/4"', 445), ('1"', 821)):  # Caleffi 10-1, the row of 10 mm/m
        assert (rows.loss_mmh2o_m[place], rows.basis[place]) == (pytest.approx(10), "printed")
    assert rows.bore_mm['1"', 821] == 27.4
    assert rows.basis['1"', 445] == "interpolated"
    assert pd.isna(rows.loss_mmh2o_m['6"', 445])
    assert "outside the range" in rows.warnings['6"', 445]
    assert "out of range" in said


def test_each_column_is_in_the_unit_that_it_declares(run, tmp_path):
    out, registry = tmp_path / "us.parquet", pint.UnitRegistry()
    run("export", "gost3262", "--flows", "2 gpm", "--units", "us", "--temp", 80, "--out", out)
    table = pq.read_table(out)
    [row] = [row for row in table.to_pylist() if row["size"] == "20"]
    answer = refdata.lookup("gost3262", 20, flow="2 gpm", temp=80)
    expected = {
        "bore_inch": (21.2, "mm"),
        "temperature_f": (80, "degC"),
        "volume_flow_us_gpm": (answer.volume_flow_l_h, "l/h"),
        "loss_psi_100ft": (answer.loss_pa_m, "Pa/m"),
        "velocity_ft_s": (answer.velocity_m_s, "m/s"),
    }
    for column, (value, unit) in expected.items():
        declared = table.schema.field(column).metadata[b"unit"].decode()
        assert registry.Quantity(row[column], declared).m_as(unit) == pytest.approx(value)
    assert row["basis"] == "scaled"
