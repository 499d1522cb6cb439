import json
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import refdata
from refdata import InputError, OutOfRangeError, lookup, size


def test_a_maximum_rounds_up_and_shows_the_neighbours():
    # Table 4.2 of the course notes prints 130 Pa/m for DN20 and 37 for DN25 at this flow.
    chosen = size("gost3262-light", flow="500 kg/h", max_loss="76 Pa/m")
    assert (chosen.size, chosen.decided_by) == ("25", "max_loss")
    assert chosen.loss_pa_m == pytest.approx(37, abs=0.5)
    assert chosen.smaller.loss_pa_m == pytest.approx(130, abs=0.5)
    assert (chosen.smaller.breaks, chosen.larger.size) == (("max_loss",), "32")
    assert "carry air" in chosen.warnings[0]


def test_it_is_a_lookup():
    chosen = size("gost3262", load="15 kW", delta_t=20, max_loss="100 Pa/m", temp=70)
    plain = lookup("gost3262", chosen.size, load="15 kW", delta_t=20, temp=70)
    assert isinstance(chosen, refdata.Lookup)
    assert chosen.to_dict().items() >= plain.to_dict().items()


def test_the_stricter_limit_decides():
    limits = {"max_loss": "1000 Pa/m", "max_velocity": 0.3}
    assert size("gost3262", flow="500 kg/h", **limits).decided_by == "max_velocity"


def test_a_minimum_rounds_down():
    # The same table prints 0.38 m/s for DN20 and 0.23 for DN25.
    chosen = size("gost3262-light", flow="500 kg/h", min_velocity=0.25)
    assert (chosen.size, chosen.decided_by, chosen.warnings) == ("20", "min_velocity", ())
    assert (chosen.smaller.size, chosen.larger.breaks) == ("15", ("min_velocity",))


def test_a_limit_that_is_met_exactly_passes():
    loss = lookup("gost3262", 20, flow="500 kg/h").loss_pa_m
    assert size("gost3262", flow="500 kg/h", max_loss=f"{loss / 100} mbar/m").size == "20"


def test_without_a_limit_the_handbooks_velocity_applies():
    chosen = size("copper", flow="3 t/h")
    assert chosen.velocity_m_s <= 1.5 < chosen.smaller.velocity_m_s
    assert "No limit" in chosen.warnings[0]


def test_the_users_own_limits_replace_the_handbooks():
    chosen = size("gost10704", flow="900 t/h", max_loss="100 Pa/m")
    assert chosen.size == "400"
    assert "faster than" in chosen.warnings[0]


def test_below_the_first_row_the_smallest_is_still_taken():
    chosen = size("steel-inch", flow="30 kg/h", max_loss="100 Pa/m")
    assert (chosen.size, chosen.basis) == ('3/8"', "extrapolated")


def test_a_choice_that_rests_on_extrapolation_must_be_asked_for():
    question = {"flow": "450 kg/h", "max_loss": "5 Pa/m"}
    with pytest.raises(OutOfRangeError, match="--extrapolate"):
        size("steel-inch", **question)
    assert size("steel-inch", **question, extrapolate=True).loss_pa_m <= 5


def test_a_size_whose_table_stops_short_is_named():
    question = {"flow": "450 kg/h", "max_velocity": 1.5}
    chosen = size("steel-inch", **question)
    assert (chosen.size, chosen.decided_by) == ('1/2"', "table_range")
    assert '3/8" may do too' in chosen.warnings[0]
    assert size("steel-inch", **question, extrapolate=True).size == '3/8"'


def test_of_several_walls_the_bore_counts():
    chosen = size("copper", flow="515 kg/h", max_loss="200 Pa/m")
    assert chosen.size == "22x1.5"
    assert "22x1, 22x0.9" in chosen.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"flow": "50 t/h", "max_loss": "100 Pa/m"}, "Size 50 .* breaks max-loss 100 Pa/m"),
        ({"flow": "500 kg/h", "max_loss": "100 Pa/m", "min_velocity": 0.3}, "20 .*25 .*min-vel"),
        ({"flow": "1 kg/h", "min_velocity": 0.25}, "Size 10 .* breaks min-velocity"),
        ({"flow": "1e12 kg/h"}, "far outside"),
        ({"flow": "500 kg/h", "max_loss": "0 Pa/m"}, "above zero"),
        ({"flow": "500 kg/h", "max_loss": 100}, "has no unit"),
        ({"flow": "500 kg/h", "max_velocity": 1, "min_velocity": 2}, "above max-velocity"),
        ({"flow": "500 kg/h", "glycol": 90}, "44-1"),
        ({"load": "5 kW"}, "delta-t"),
        ({}, "either a flow"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        size("gost3262", **arguments)


@given(
    st.sampled_from(["gost3262", "gost10704", "pp-pn20", "steel-inch", "multilayer", "ppr"]),
    st.floats(60, 4000),
    st.floats(50, 500),
)
def test_no_narrower_pipe_would_do(series, flow, limit):
    question = {"flow": f"{flow} kg/h", "max_loss": f"{limit} Pa/m", "extrapolate": True}
    bores = [
        pipe.bore_mm
        for pipe in refdata.pipes(series)
        if refdata.pipe(series, pipe.size, extrapolate=True).loss(flow) <= limit
    ]
    if bores:
        assert size(series, **question).bore_mm == min(bores)
    else:
        with pytest.raises(OutOfRangeError, match="No size"):
            size(series, **question)


def test_the_command_gives_the_same(run):
    arguments = ("size", "gost3262", "--flow", "500kg/h", "--max-loss", "1mbar/m")
    expected = size("gost3262", flow="500 kg/h", max_loss="100 Pa/m").to_dict()
    assert json.loads(run(*arguments, "--format", "json").stdout) == expected
    assert run(*arguments, "--format", "csv").stdout.rstrip().endswith("max_loss,20,32")
    table = run(*arguments)
    assert "Size 25, decided by max-loss 1 mbar/m." in table.stdout
    assert "carry air" in table.stderr


def test_design_needs_nothing_heavy_and_waits_until_it_is_used():
    program = """
import sys, refdata
assert "refdata.design" not in sys.modules
refdata.calc.water(70)
row = {"series": "gost3262", "flow": "1 t/h", "length": 9, "fittings": "bend-90"}
refdata.circuit([row], available=900)
print(sorted({"numpy", "pint", "pandas", "toolkit", "loaders"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
