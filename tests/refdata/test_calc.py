import json
import shlex

import pytest
from iapws import IAPWS97
from pytest import approx

from refdata import calc
from toolkit.cli.calc import command


def test_guide_problem_1():
    local = calc.local_loss(9.5, velocity=0.2, density=977.7).local_pa
    valves = sum(calc.valve(flow="0.0556 m3/h", kv=kv).loss_pa for kv in (0.73, 2.5))
    assert round(87 * 1.23 + local + valves) == 922


def test_guide_problem_2_which_it_misprints_as_804():
    assert round(87 * 8.04 + calc.local_loss(14.2, velocity=0.2, temp=70).local_pa) == 977


def test_guide_problem_3():
    assert round(calc.valve(flow="0.0598 m3/h", loss="4395 Pa").kv_m3_h, 2) == 0.29


def test_notes_problem_1():
    emitters = [("1163 W", 8), ("930 W", 5), ("1396 W", "2 m")]
    riser = calc.natural_pressure(emitters=emitters, delta_t=25)
    assert (round(riser.mass_flow_kg_h), round(riser.natural_pa)) == (120, 753)


def test_notes_problem_2_has_980_pa_of_natural_pressure():
    emitters = [("1600 W", 3), ("1100 W", 6), ("1800 W", 9.25)]
    riser = calc.natural_pressure(emitters=emitters, flow="180 kg/h", load_factor=1.06 * 1.1)
    assert riser.counted_pa == approx(980, abs=2)
    flow = calc.flow_for_load(load="4500 W", delta_t=25, load_factor=1.06 * 1.1)
    assert flow.mass_flow_kg_h == approx(180, abs=0.5)


def test_notes_problem_5_counts_176_pa():
    assert round(calc.natural_pressure(height=2.8, delta_t=25).counted_pa) == 176


def test_caleffi_rebalancing():
    moved = calc.rebalance(flow="360 l/h", head="700 mmH2O", new_head="980 mmH2O")
    assert round(moved.factor, 3) == 1.193
    assert moved.volume_flow_l_h == approx(429.5, abs=0.1)


def test_kv_is_the_flow_at_its_pressure():
    assert calc.valve(kv=2.5, loss="1 bar").volume_flow_l_h == approx(2500)
    at_centibar = calc.valve(kv001=250, loss="0.01 bar")
    assert (at_centibar.volume_flow_l_h, at_centibar.kv_m3_h) == approx((250, 2.5))
    # The guide's problem 1 turns 54.4 kg/h into 0.0556 m³/h.
    assert calc.valve(kv=1, flow="54.4 kg/h", temp=70).volume_flow_l_h == approx(55.6, abs=0.05)


def test_a_narrow_orifice_warns():
    assert calc.orifice(flow="400 kg/h", loss=10_000) == (approx(7.08), 400, ())
    assert "3 mm" in calc.orifice(flow="25 kg/h", loss=10_000).warnings[0]


def test_the_equivalent_length_loses_what_the_fittings_do():
    # Table 4.2 of the notes, section 2: Z is 840 Pa and R 130 Pa/m.
    found = calc.equivalent_length(11.9, series="gost3262-light", size=20, flow="500 kg/h")
    assert found.length_m == approx(840 / 130, rel=0.01)
    assert found.cells


def test_characteristics():
    # П1.1 prints A = 3.19 and S = 5.74 a metre for DN20, both in 10⁻⁴.
    section = calc.characteristic("gost3262", 20, length=10, zeta=2, flow="100 kg/h")
    assert section.loss_pa == approx(57.4 + 2 * 3.19, abs=0.05)
    assert calc.in_series([1, "3"]).characteristic_pa_h2_kg2 == 4
    both = calc.in_parallel([1, 4], flow="30 kg/h")
    assert (*both.flow_shares, both.loss_pa) == approx((2 / 3, 1 / 3, 1 * 20**2))


def test_water_and_reynolds_agree_with_iapws():
    true = IAPWS97(T=403.15, P=0.5)
    expected = (true.rho, true.nu * 1e6, true.mu * 1e3, 130)
    assert calc.water("266 °F") == approx(expected, rel=0.01)
    found = calc.reynolds(bore=20, velocity=1, temp=130)
    assert (found.reynolds, found.regime) == (approx(0.02 / true.nu, rel=0.01), "turbulent")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("valve --kv 1", "two of"),
        ("valve --kv 1 --kv001 100 --loss 1Pa", "not both"),
        ("valve --flow 1m3/h --loss 0Pa", "above zero"),
        ("valve --flow 1 --kv 1", "has no unit"),
        ("valve --flow 1e300l/h --kv 1", "proportion"),
        ("orifice --flow 1kg/h --loss 100", "has no unit"),
        ("local-loss --zeta 1 --flow 1l/s", "bore"),
        ("local-loss --zeta nan --velocity 1", "zeta"),
        ("equivalent-length --zeta 1 --bore 20", "either"),
        ("equivalent-length --zeta 1 --series pex --size 32 --flow 0l/s", "still water"),
        ("natural-pressure --emitter 1kW --delta-t 20", "LOAD@HEIGHT"),
        ("natural-pressure --emitter 1kW@3 --flow 0kg/h", "above zero"),
        ("natural-pressure --height 3", "delta-t"),
        ("characteristic --series pex --size 32 --length 1", "It has: gost3262-ordinary 10"),
        ("in-parallel 1 0", "above zero"),
        ("water --temp 200", "1 to 150"),
    ],
)
def test_refusals(run, line, message):
    result = run("calc", *line.split())
    assert result.exit_code == 2
    assert message in result.stderr


@pytest.mark.parametrize("name", command.commands)
def test_every_example_in_the_help_gives_what_python_does(run, name):
    examples = [line for line in command.commands[name].help.splitlines() if "refdata calc" in line]
    assert examples
    for example in examples:
        words = shlex.split(example)[1:]
        arguments = command.commands[name].make_context(name, words[2:]).params
        del arguments["output_format"]
        expected = getattr(calc, name.replace("-", "_"))(**arguments)
        answer = json.loads(run(*words, "--format", "json").stdout)
        assert list(answer) == list(expected._fields)
        assert next(iter(answer.values())) == approx(expected[0])
        assert run(*words, "--format", "csv").stdout.startswith(expected._fields[0])
        assert run(*words).exit_code == 0
