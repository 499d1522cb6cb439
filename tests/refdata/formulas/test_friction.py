import fluids.friction as peer
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refdata.formulas import friction

reynolds_numbers = st.floats(3.3, 8).map(lambda power: 10**power)
roughnesses = st.floats(0, 0.05)


@pytest.mark.parametrize(
    ("ours", "theirs", "tolerance"),
    [
        (friction.colebrook, peer.Colebrook, 1e-9),
        (friction.altshul, peer.Alshul_1952, 1e-12),
        # fluids writes 5.74/Re^0.9 as (6.97/Re)^0.9, and Blasius' constant as 0.3164.
        (friction.swamee_jain, peer.Swamee_Jain_1976, 1e-5),
        (lambda reynolds, _: friction.blasius(reynolds), lambda re, _: peer.Blasius(re), 2e-3),
    ],
)
@given(reynolds_numbers, roughnesses)
def test_agrees_with_fluids(ours, theirs, tolerance, reynolds, roughness):
    expected = theirs(reynolds, roughness)
    assert ours(reynolds, roughness) == pytest.approx(expected, rel=tolerance)
    assert ours(np.array([reynolds]), roughness)[0] == pytest.approx(expected, rel=tolerance)


@given(st.floats(-3, 10), roughnesses)
def test_colebrook_solves_its_equation_far_outside_its_range(power, roughness):
    root = friction.colebrook(10**power, roughness) ** 0.5
    assert 1 / root == pytest.approx(-2 * np.log10(roughness / 3.7 + 2.51 / 10**power / root))


def test_fully_rough_is_colebrooks_limit():
    assert friction.fully_rough(0.004) == pytest.approx(peer.von_Karman(0.004), rel=2e-3)


def test_hazen_williams_agrees_with_its_american_form():
    gallons_a_minute, inches, coefficient = 200, 4, 140
    psi_a_foot = 4.52 * gallons_a_minute**1.852 / (coefficient**1.852 * inches**4.8704)
    bore = inches * 0.0254
    velocity = gallons_a_minute * 6.30902e-5 / friction.flow_area(bore)
    factor = friction.hazen_williams(velocity, bore, coefficient)
    loss = friction.darcy_loss(factor, velocity, bore, 999)
    assert loss == pytest.approx(psi_a_foot * 22620.6, rel=0.01)
