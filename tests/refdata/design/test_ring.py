import pint
import pytest
from pytest import approx

import refdata
from refdata import InputError, circuit
from refdata.design.fitting_list import read_fittings


def ring(*rows, **arguments):
    """Each row changes section 2 of the course notes' table 4.2, which prints 1490 Pa."""
    base = {"size": 20, "flow": "500 kg/h", "length": 5, "zeta": 11.9}
    return circuit([base | row for row in rows], series="gost3262-light", **arguments)


def test_a_section_has_every_printed_column_and_its_cells():
    [section] = ring({}).sections
    ours = (section.velocity_m_s, section.loss_pa_m, section.friction_pa, section.local_pa)
    assert (*ours, section.total_pa) == approx((0.38, 130, 650, 840, 1490), rel=0.005)
    assert section.cells == refdata.lookup("gost3262-light", 20, flow="500 kg/h").cells


def test_a_load_gives_the_printed_flow():
    row = {"flow": None, "load": "4500 W", "size": 15}
    [section] = ring(row, delta_t=25, load_factor=1.06 * 1.1).sections
    assert section.mass_flow_kg_h == approx(180, abs=0.5)


def test_a_flow_that_contradicts_its_load_is_pointed_out():
    [good, bad] = ring({"load": "14.5 kW"}, {"load": "1.45 kW"}, delta_t=25).sections
    assert (good.warnings, bad.mass_flow_kg_h) == ((), 500)
    assert "the load needs 49.87 kg/h" in bad.warnings[0]


@pytest.mark.parametrize(
    "fittings",
    [
        "4 x bend-90; air-collector; radiator-rsv; tap-three-way-run",
        "bend-90 x4, air-collector + radiator-rsv + tap-three-way-run",
        "отвод гнутый, 4 шт; воздухосборник; 1×радиатор РСВ; tap-three-way-run: 1",
        "4 bend-90, 1 air-collector,radiator-rsv, tap-three-way-run",
        "4 bend 90; 1xair-collector; radiator-rsv (1); tap-three-way-run",
        "bend-90 (4); air-collector; radiator-rsv; tap-three-way-run",
        ["4*bend-90", "air-collector", "radiator-rsv", "tap-three-way-run"],
        {"bend-90": 4, "air-collector": 1, "radiator-rsv": 1, "tap-three-way-run": 1},
    ],
)
def test_fittings_by_name_give_the_sum_that_the_notes_print(fittings):
    # Section 3 of table 4.2, with its two tees given by number.
    row = {"size": 15, "flow": "180 kg/h", "zeta": "4.8 + 0.7", "fittings": fittings}
    [section] = ring(row).sections
    assert section.zeta == approx(15.35, abs=0.11)
    assert section.fittings[0].cells


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3 bend 90", [("bend 90", 3)]),  # and not the bend with R/d = 3
        ("90 bend", [("90 bend", 1)]),
        ("3 way valve", [("3 way valve", 1)]),
        ("3 х ходовой кран", [("3 х ходовой кран", 1)]),
        ("Valve, three-way", [("Valve, three-way", 1)]),
        ("tee-run g=0,36, 2 bend-90", [("tee-run", 1), ("bend-90", 2)]),
        ("tee-branch-dividing, g=0.5, d=1", [("tee-branch-dividing", 1)]),
    ],
)
def test_a_count_is_told_from_a_number_in_a_name(text, expected):
    assert [entry[:2] for entry in read_fittings(text)] == expected


def test_tables_for_different_water_are_pointed_out():
    rows = [{}, {"series": "pp-pn20", "size": 25}]
    assert "60 and 80 °C" in ring(*rows).warnings[0]
    assert ring(*rows, temp=70).warnings == ()


def test_a_ring_that_gains_pressure_is_pointed_out():
    assert "gains pressure" in ring({"zeta": -90}).warnings[0]


def test_a_tee_takes_its_ratios():
    [section] = ring({"zeta": None, "fittings": "tee-branch-dividing g=0,5 d=1 x2"}).sections
    assert section.zeta == approx(2 * 5.4, rel=0.05)
    assert "garbled" in section.warnings[0]


def test_valves_and_equipment_add():
    row = {"flow": "1 m3/h", "length": 0, "zeta": 0, "kv": [2, "4"], "equipment": "1 kPa"}
    assert ring(row).total_pa == approx(25_000 + 6250 + 1000)


def test_z_does_not_rest_on_a_rounded_velocity():
    # П3.3 prints 0.1 m/s here; 0.01 l/s in 13.2 mm is 0.0731 m/s.
    row = {"series": "pp-pn20", "size": 20, "flow": "0.01 l/s", "zeta": 10}
    assert ring(row).local_pa == approx(10 * 971.8 * 0.0731**2 / 2, rel=0.002)


def test_quantities_nan_and_still_water():
    units = pint.UnitRegistry()
    row = {"flow": 0.5 * units("t/h"), "length": 500 * units.cm, "kv": float("nan")}
    assert ring(row, {"flow": "0 l/s", "kv": 1}).total_pa == approx(ring({}).total_pa)


@pytest.mark.parametrize(
    ("available", "warning"),
    [(1600, ""), (1520, "under the 5"), (2000, "over the 5"), (1000, "490 Pa more")],
)
def test_the_reserve_is_judged(available, warning):
    worked = ring({}, available=available)
    assert worked.reserve_percent == approx(100 * (1 - 1490 / available), abs=0.1)
    assert len(worked.warnings) == bool(warning)
    assert warning in "".join(worked.warnings)


def test_a_blank_size_is_chosen_for_the_mean_loss():
    # Problem 2 of the notes: 6580 Pa over 56 m gives 76 Pa/m, and DN32 for 1320 kg/h.
    worked = ring({"size": "", "flow": "1320 kg/h", "length": 56}, available=5600, natural=980)
    assert worked.max_loss_pa_m == approx(76, abs=0.5)
    assert (worked.sections[0].size, worked.sections[0].size_chosen) == ("32", True)


def test_a_blank_size_may_be_chosen_by_velocity():
    assert ring({"size": None}, max_velocity=0.3).sections[0].size == "25"


def test_chosen_pipes_grow_until_the_ring_fits():
    worked = ring({"size": None}, available=1200)
    assert worked.max_loss_pa_m > 130  # so DN20 is the first guess, and loses 1490 Pa
    assert worked.sections[0].size == "25"
    assert "takes size 25" in worked.warnings[0]


def test_they_do_not_grow_in_vain():
    worked = ring({"size": None, "equipment": "5 kPa"}, available=1200)
    assert worked.sections[0].size == "20"
    assert "more than is available" in worked.warnings[0]


def test_the_balancing_valve_closes_the_mismatch():
    main = ring({}, {}, {})
    rows = [{}, {"flow": "200 kg/h"}]
    secondary = ring(*rows, parallel=main.select("2-3"))
    balance = secondary.balance
    assert (secondary.reserve_percent, balance.section) == (None, "2")
    assert "beyond ±15 %" in secondary.warnings[0]
    assert balance.orifice_mm == approx(3.54 * (200**2 / balance.excess_pa) ** 0.25)
    balanced = ring(rows[0], rows[1] | {"kv": balance.kv_m3_h}, parallel=main.select("2-3"))
    assert balanced.mismatch_percent == approx(0, abs=1e-6)
    assert ring(*rows, parallel=main.sections, balance_at="1").balance.mass_flow_kg_h == 500


def test_the_limit_follows_the_mains_and_no_throttle_cures_a_shortfall():
    beside = ring({}).sections
    assert not ring({"length": 6}, parallel=beside).warnings
    short = ring({"length": 6}, parallel=beside, mains="same-direction")
    assert short.balance is None
    assert "beyond ±5 %" in short.warnings[0]


def test_sections_are_selected_by_name_before_range():
    worked = ring(*({"section": name} for name in ("1-2", "2-3", "3-4", "a", "a")))
    assert [each.section for each in worked.select("3-4, 1-2")] == ["1-2", "3-4"]
    assert len(worked.select("1-2 - 3-4, 2-3")) == 3
    for names, message in [("3-4..1-2", "other way"), ("9", "Unknown"), ("a", "Several")]:
        with pytest.raises(InputError, match=message):
            worked.select(names)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"lenght": 1}, "Did you mean length"),
        ({"length": None}, "length: no value"),
        ({"length": -1}, "negative"),
        ({"flow": 500}, "has no unit"),
        ({"flow": "90 t/h"}, "outside the range"),
        ({"flow": None, "load": "1 kW"}, "delta-t"),
        ({"size": None}, "size is blank"),
        ({"kv": 0}, "above zero"),
        ({"kv": 1e-300}, "proportion"),
        ({"zeta": "+"}, "not a number"),
        ({"fittings": {"bend-90": 1.5}}, "whole number"),
        ({"fittings": "2 x flange of gold"}, "flange of gold"),
    ],
)
def test_a_bad_section_is_named(row, message):
    with pytest.raises(InputError, match=f"^Section 2: .*{message}"):
        ring({}, row)


@pytest.mark.parametrize(
    "arguments",
    [
        {"delta_t": 0},
        {"temp": 300},
        {"available": "6580"},
        {"natural": -5},
        {"mains": "ring"},
        {"balance_at": "1"},
        {"available": 1, "parallel": []},
    ],
)
def test_a_bad_argument_is_not_blamed_on_a_section(arguments):
    with pytest.raises(InputError, match=r"^(?!Section)"):
        ring({}, **arguments)
