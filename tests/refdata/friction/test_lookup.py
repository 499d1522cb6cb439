import csv
from pathlib import Path

import fluids
import pytest
from iapws import IAPWS97

import refdata
from loaders.raw import RAW_TABLES
from refdata import lookup

with (Path(__file__).parents[2] / "data" / "worked-points.csv").open() as worked:
    WORKED_POINTS = list(csv.reader(worked))[1:]


def colebrook_loss(flow_kg_h, bore_mm, roughness_mm, celsius):
    water = IAPWS97(T=celsius + 273.15, P=0.6)
    return fluids.one_phase_dP(
        flow_kg_h / 3600, water.rho, water.mu, bore_mm / 1000, roughness_mm / 1000
    )


def test_between_rows_is_straight_in_logarithms_and_names_its_cells():
    answer = lookup("gost3262", 20, flow="500kg/h")
    assert answer.loss_pa_m == pytest.approx(150.6, abs=0.05)
    assert answer.velocity_m_s == pytest.approx(0.40, abs=0.005)
    assert (answer.basis, answer.regime, answer.warnings) == ("interpolated", "turbulent", ())
    assert [cell.printed for cell in answer.cells] == ["150", "499", "0,400", "160", "516", "0,413"]
    lines = (RAW_TABLES / answer.cells[0].file).read_text("utf-8").split("\n")
    assert all(lines[cell.line - 1].strip() == cell.printed for cell in answer.cells)


@pytest.mark.parametrize(("series", "size", "flow", "velocity", "loss"), WORKED_POINTS)
def test_agrees_with_the_readings_of_the_course_notes(series, size, flow, velocity, loss):
    answer = lookup(series, size, flow=f"{flow} kg/h")
    assert answer.loss_pa_m == pytest.approx(float(loss), rel=0.03)
    assert answer.velocity_m_s == pytest.approx(float(velocity), rel=0.03)


@pytest.mark.parametrize(
    "question",
    [{"flow": "499 kg/h"}, {"flow": "0.499 t/h"}, {"loss": "1.5 mbar/m"}, {"velocity": 0.4}],
)
def test_a_printed_point_is_answered_as_printed(question):
    answer = lookup("gost3262", 20, **question)
    assert (answer.mass_flow_kg_h, answer.loss_pa_m, answer.velocity_m_s) == (499, 150, 0.4)
    assert (answer.basis, len(answer.cells)) == ("printed", 3)


def test_a_point_printed_in_other_units_is_still_exact():
    answer = lookup("steel-inch", "1 1/2", loss="2 mmH2O/m", temp=10)
    assert (answer.volume_flow_l_h, answer.velocity_m_s, answer.basis) == (1090, 0.22, "printed")
    assert lookup("pp-pn20", 25, flow="0,3 л/с").loss_pa_m == 1296


def test_a_load_becomes_a_flow():
    assert lookup("gost3262", 15, load="3489 W", delta_t=25).mass_flow_kg_h == pytest.approx(
        120, 1e-3
    )


@pytest.mark.parametrize(
    "question",
    [{}, {"flow": "1 l/s", "loss": "9 Pa/m"}, {"load": "1 kW"}, {"flow": "1 l/s", "delta_t": 5}],
)
def test_needs_exactly_one_question(question):
    with pytest.raises(refdata.InputError):
        lookup("gost3262", 20, **question)


def test_errata_apply_unless_asked_as_printed():
    corrected = lookup("gost3262-light", 10, loss="55 Pa/m")
    assert (corrected.mass_flow_kg_h, corrected.basis) == (77.9, "corrected")
    assert lookup("gost3262-light", 10, loss="57 Pa/m").basis == "corrected"
    printed = lookup("gost3262-light", 10, loss="55 Pa/m", as_printed=True)
    assert (printed.mass_flow_kg_h, printed.basis) == (779, "printed")
    assert "misprint for 77.9" in printed.warnings[0]


def test_as_printed_a_misprint_does_not_bend_the_curve_beside_it():
    beside = lookup("gost3262-light", 10, loss="57 Pa/m", as_printed=True)
    assert 77.9 < beside.mass_flow_kg_h < 82
    assert "779" in beside.warnings[0]


def test_in_the_bridge_the_rising_curve_wins_and_warns():
    friction = refdata.table("П3.2")
    dips = friction[friction.groupby(["series", "size"]).mass_flow_kg_h.diff() < 0]
    assert set(dips.mass_flow_kg_h) == {74.0, 48.8}
    for dip in dips.itertuples():
        answer = lookup(dip.series, dip.size, loss=f"{dip.loss_pa_m} Pa/m")
        assert answer.mass_flow_kg_h == pytest.approx(dip.mass_flow_kg_h, rel=0.05)
        assert any("bridge" in warning for warning in answer.warnings)


def test_zero_flow_gives_zero_loss():
    answer = lookup("gost3262", 20, flow="0 l/s")
    assert (answer.loss_pa_m, answer.velocity_m_s, answer.cells) == (0, 0, ())


@pytest.mark.parametrize(
    "series_and_size", [("gost10704", 50), ("pp-pn20", 90), ("copper", "15x1")]
)
@pytest.mark.parametrize(
    ("name", "unit"),
    [("flow", "gpm"), ("flow", "kg/s"), ("loss", "psi/100ft"), ("velocity", "ft/s")],
)
def test_a_refusal_gives_limits_that_are_accepted(series_and_size, name, unit):
    with pytest.raises(refdata.OutOfRangeError, match="--extrapolate") as refusal:
        lookup(*series_and_size, **{name: f"99999 {unit}"})
    low, _, high = str(refusal.value).split(": ")[1].split()[:3]
    for limit in (low, high):
        assert lookup(*series_and_size, **{name: f"{limit} {unit}"}).basis != "extrapolated"


@pytest.mark.parametrize(("size", "flow"), [(16, 2500), (110, 60_000), (16, 5)])
def test_extrapolation_follows_the_physics_and_says_so(size, flow):
    answer = lookup("pp-pn20", size, flow=f"{flow} kg/h", extrapolate=True)
    assert answer.basis == "extrapolated"
    assert answer.loss_pa_m == pytest.approx(colebrook_loss(flow, answer.bore_mm, 0.01, 80), 0.07)


@pytest.mark.parametrize("celsius", [5, 40, 95, 105, 130, 150])
@pytest.mark.parametrize("flow", [500, 1900])
def test_another_temperature_scales_as_colebrook_does(celsius, flow):
    own, scaled = (lookup("gost3262", 20, flow=f"{flow}kg/h", temp=t) for t in (60, celsius))
    ratio = colebrook_loss(flow, 21.2, 0.2, celsius) / colebrook_loss(flow, 21.2, 0.2, 60)
    assert scaled.loss_pa_m / own.loss_pa_m == pytest.approx(ratio, rel=0.003)
    assert (own.basis, scaled.basis, scaled.temperature_c) == ("interpolated", "scaled", celsius)


def test_scaling_moves_a_flow_out_of_the_bridge():
    answer = lookup("gost3262", 20, flow="75 kg/h", temp=130)
    assert answer.loss_pa_m == pytest.approx(colebrook_loss(75, 21.2, 0.2, 130), rel=0.02)


def test_scaling_one_of_caleffis_tables_arrives_at_the_other():
    printed = lookup("steel-inch", 2, loss="20 mmH2O/m", temp=10)
    scaled = lookup("steel-inch", 2, flow="7036 l/h", temp=10.01)
    assert scaled.loss_pa_m == pytest.approx(printed.loss_pa_m, rel=1e-3)


@pytest.mark.parametrize(("size", "litres"), [(90, 0.15), (90, 0.19), (110, 0.55), (63, 0.075)])
def test_heavily_rounded_cells_do_not_spoil_the_curve_between_them(size, litres):
    answer = lookup("pp-pn20", size, flow=f"{litres} l/s")
    formula = colebrook_loss(answer.mass_flow_kg_h, answer.bore_mm, 0.01, 80)
    assert answer.loss_pa_m == pytest.approx(1.04 * formula, rel=0.05)
    area = 3.14159 / 4 * (answer.bore_mm / 1000) ** 2
    assert answer.velocity_m_s == pytest.approx(litres / 1000 / area, rel=1e-4)
    assert any("heavily rounded" in warning for warning in answer.warnings)


def test_a_velocity_printed_as_zero_is_not_given_as_zero():
    assert lookup("pp-pn20", 90, flow="0.14 l/s").velocity_m_s == pytest.approx(0.0495, abs=1e-4)


def test_laminar_flow_in_a_table_that_ignores_it_warns():
    answer = lookup("steel-inch", "3/8", flow="44 l/h", temp=10)
    assert answer.regime == "laminar"
    assert any("--method laminar" in warning for warning in answer.warnings)


def test_gallons_say_that_they_are_american():
    assert "US gallons" in lookup("gost3262", 20, flow="4gpm").warnings[0]


def test_the_range_of_a_formula_starts_at_zero():
    with pytest.raises(refdata.OutOfRangeError, match=r"10x1: 0 to 3\.98\d US gpm"):
        refdata.lookup("copper", "10x1", flow="1000 gpm")
    with pytest.raises(refdata.OutOfRangeError, match="too near zero"):
        refdata.lookup("copper", "10x1", flow="1e-20 gpm")
