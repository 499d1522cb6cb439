import pint
import pytest

import refdata
from refdata import lookup


def factor_on_loss(series, size, velocity, **correction):
    clean = lookup(series, size, velocity=velocity)
    answer = lookup(series, size, velocity=velocity, **correction)
    shown = (answer.glycol_factor or 1) * (answer.deposit_factor or 1)
    assert answer.loss_pa_m / clean.loss_pa_m == pytest.approx(shown)
    return shown


@pytest.mark.parametrize(
    ("series", "size", "glycol", "factor"),
    [
        ("copper", "15x1", 30, 1.19),
        ("pp-pn20", 25, "32,5 %", 1.21),
        ("steel-inch", 1, "30%", 1.12),
        ("gost3262", 20, 45, 1.18),
        ("gost3262", 20, 0, 1),
    ],
)
def test_glycol_by_roughness_class(series, size, glycol, factor):
    assert factor_on_loss(series, size, 1, glycol=glycol) == pytest.approx(factor)


def test_glycol_says_that_it_is_by_volume_and_names_its_cells():
    answer = lookup("gost3262", 20, flow="499 kg/h", glycol=32)
    assert "by volume" in answer.warnings[0]
    assert answer.basis == "scaled"
    assert [cell.printed for cell in answer.cells[-2:]] == ["1,12", "1,14"]


@pytest.mark.parametrize(
    ("series", "size", "velocity", "deposits", "factor"),
    [
        ("steel-mm", "33.7", 1, 0.5, 1.45),
        ("steel-mm", "33.7", 1, "1 mm", 1.90),
        ("steel-mm", "57", 1, 1, 1.80),
        ("steel-mm", "33.7", 1.5, 0.75, (1.45 + 1.60 + 1.90 + 2.00) / 4),
        ("steel-mm", "33.7", 0.2, 0.2, 1.18),
        ("gost3262", 20, 0.4, 0.2, 1),
        ("gost3262", 20, 0.4, 1, 1.70 / 1.18),
    ],
)
def test_deposits_by_bore_and_velocity_counted_once(series, size, velocity, deposits, factor):
    assert factor_on_loss(series, size, velocity, deposits=deposits) == pytest.approx(factor)


def test_a_velocity_beyond_the_deposit_table_warns():
    assert "0.5 to 2 m/s" in lookup("steel-mm", 57, velocity=0.2, deposits=0.5).warnings[-1]


def test_with_a_method_deposits_are_its_roughness():
    answer = lookup("gost3262", 20, velocity=1, method="colebrook", deposits=0.5)
    assert (answer.roughness_mm, answer.deposit_factor) == (0.5, None)


@pytest.mark.parametrize(
    ("series", "size", "correction", "words"),
    [
        ("copper", "15x1", {"deposits": 0.5}, "smooth"),
        ("gost3262", 20, {"deposits": 3}, "0.2 to 1 mm"),
        ("gost3262", 20, {"deposits": 0.1}, "0.2 to 1 mm"),
        ("gost10704", 400, {"deposits": 0.5}, "0 to 400 mm"),
        ("gost3262", 20, {"glycol": 60}, "15 to 45 % by volume"),
        ("gost3262", 20, {"glycol": 0.3}, "15 to 45 % by volume"),
        ("gost3262", 20, {"deposits": 0.5, "method": "snip-3"}, "no roughness"),
    ],
)
def test_refusals(series, size, correction, words):
    with pytest.raises(refdata.InputError, match=words):
        lookup(series, size, velocity=1, **correction)


def test_extrapolated_glycol_says_so():
    answer = lookup("gost3262", 20, velocity=1, glycol=50, extrapolate=True)
    assert (answer.basis, answer.glycol_factor) == ("extrapolated", pytest.approx(1.20))


def test_glycol_warns_where_the_mixture_may_be_laminar():
    slow, fast = (
        refdata.lookup("copper", "15x1", flow=flow, glycol=40, temp=10)
        for flow in ("60 l/h", "900 l/h")
    )
    assert ["laminar" in " ".join(answer.warnings) for answer in (slow, fast)] == [True, False]


def test_glycol_as_a_pint_percentage():
    share = 30 * pint.UnitRegistry().percent
    assert refdata.lookup("copper", "15x1", flow="900 l/h", glycol=share).glycol_factor == 1.19
