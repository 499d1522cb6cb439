import fluids
import pytest
from iapws import IAPWS97

import refdata
from refdata import lookup


def test_colebrook_agrees_with_fluids_and_iapws():
    water = IAPWS97(T=353.15, P=0.2)
    answer = lookup("steel-inch", 1, flow="1000 kg/h", method="colebrook")
    expected = fluids.one_phase_dP(1000 / 3600, water.rho, water.mu, 0.0274, 45e-6)
    assert answer.loss_pa_m == pytest.approx(expected, rel=1e-3)
    assert (answer.basis, answer.table, answer.cells, answer.warnings) == ("computed", None, (), ())
    assert answer.roughness_mm == 0.045


@pytest.mark.parametrize("method", ["snip-10", "snip-power-10"])
def test_both_snip_formulas_give_the_check_figure_for_plastic(method):
    # 10 l/s in a bore of 0.1 m: i = 0.0177.
    answer = lookup("steel-mm", "108x3.6", flow="10 l/s", temp=10, method=method)
    gradient = answer.loss_pa_m / (999.7 * 9.80665) * (answer.bore_mm / 100) ** 4.774
    assert gradient == pytest.approx(0.0177, abs=1e-4)


@pytest.mark.parametrize(
    ("velocity", "factor"), [(1, 0.0179 * (1.867 / 0.053) ** 0.3), (2, 0.021 / 0.053**0.3)]
)
def test_old_steel_changes_its_coefficients_at_1_2_m_s(velocity, factor):
    answer = lookup("gost3262", 50, velocity=velocity, temp=10, method="snip-3")
    assert answer.loss_pa_m == pytest.approx(factor * 999.7 * velocity**2 / 0.106, rel=1e-3)


@pytest.mark.parametrize(("flow", "printed"), [(17, 0.5), (499, 150), (2085, 2400)])
def test_the_gost_model_gives_each_branch_of_its_table(flow, printed):
    answer = lookup("gost3262", 20, flow=f"{flow} kg/h", method="gost")
    assert answer.loss_pa_m == pytest.approx(printed, rel=0.01)


def test_the_power_law_is_within_its_stated_error_of_the_table():
    points = refdata.table("gost3262").query("0.1 <= velocity_m_s <= 1.25")
    points = points[points.velocity_m_s * points.bore_mm / 0.479e-3 > 3300]
    for size, rows in points.groupby("size"):
        losses = refdata.pipe("gost3262", size, method="gost-power").loss(rows.mass_flow_kg_h)
        assert (losses / rows.loss_pa_m).between(0.96, 1.05).all()


@pytest.mark.parametrize(
    ("method", "velocity", "words"),
    [
        ("colebrook", 0.02, "Re from 4000"),
        ("laminar", 1, "Re up to 2000"),
        ("gost-power", 2, "velocity 0.1 to 1.25 m/s"),
        ("snip-1", 1, "temperature 10 °C"),
        ("blasius", 1, "low roughness"),
    ],
)
def test_a_formula_warns_outside_its_range(method, velocity, words):
    assert words in " ".join(lookup("gost3262", 20, velocity=velocity, method=method).warnings)


def test_all_methods_stand_beside_the_table():
    table, *formulas = refdata.compare_methods("gost3262", 20, loss="150 Pa/m")
    assert (table["basis"], table["deviation_percent"]) == ("printed", 0)
    assert sum(row["method"].startswith("snip") for row in formulas) == 22
    for row in formulas:
        assert row["mass_flow_kg_h"] == 499
        assert row["deviation_percent"] == pytest.approx(row["loss_pa_m"] / 1.5 - 100, abs=1e-6)


def test_a_computed_series_says_so_and_names_colebrook_where_blasius_runs_low():
    slow, fast = (lookup("pe100-pn10", 250, velocity=speed) for speed in (0.3, 3))
    assert (slow.basis, slow.cells, slow.warnings) == ("computed", (), ())
    assert "--method colebrook" in fast.warnings[0]
    assert lookup("steel-inch", 1, flow="1000 l/h", temp=50).basis == "computed"


def test_a_computed_series_uses_true_water_away_from_its_tables():
    water = IAPWS97(T=393.15, P=0.3)
    answer = lookup("copper", "15x1", velocity=0.5, temp=120)
    factor = fluids.friction.Blasius(0.5 * 0.013 / water.nu)
    assert answer.loss_pa_m == pytest.approx(factor * water.rho * 0.25 / 0.026, rel=5e-3)


@pytest.mark.parametrize(
    ("series", "size", "flow", "makers_pa_m", "deviation"),
    [
        ("pex-sdr9", "1/2", "4 gpm", 0.208 * 22620.6, 13),
        ("pex-sdr9", "3/4", "10 gpm", 0.211 * 22620.6, 8),
        ("multilayer", "16.2x2.6", "0.2 l/s", 5620, -2),
        ("multilayer", "20x2.9", "0.2 l/s", 1650, -1),
    ],
)
def test_computed_tables_beside_makers_figures(series, size, flow, makers_pa_m, deviation):
    loss = lookup(series, size, flow=flow, temp=10).loss_pa_m
    assert round(100 * (loss / makers_pa_m - 1)) == deviation
