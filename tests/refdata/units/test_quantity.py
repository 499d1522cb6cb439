import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from refdata import InputError
from refdata.units.quantity import FLOW, read_amount, read_temperature, read_temperature_drop
from refdata.units.spellings import RATIOS, SIMPLE
from refdata.units.unit import read_unit, standard_unit

UNITS = pint.UnitRegistry()
EVERY_UNIT = [(symbol, name) for name, (_, units) in SIMPLE.items() for symbol in units] + [
    (f"{top}/{bottom}", name)
    for name, (_, pairs) in RATIOS.items()
    for over, under in pairs
    for top in SIMPLE[over][1]
    for bottom in SIMPLE[under][1]
]


@pytest.mark.parametrize(
    ("text", "dimension", "standard"),
    [
        ("0,5 l/s", "volume_flow", 1800),
        ("1 234 kg/h", "mass_flow", 1234),
        ("1\u00a0234 kg/h", "mass_flow", 1234),
        ("1 1/2 inch", "length", 0.0381),
        ("1 psi/100ft", "loss", 226.2),
        ("2m3/h", "volume_flow", 2000),
        ("2 м³/ч", "volume_flow", 2000),
        ("2 куб. м/ч", "volume_flow", 2000),
        ("500 кг/ч", "mass_flow", 500),
        ("1,2 т/ч", "mass_flow", 1200),
        ("100 Па/м", "loss", 100),
        ("10 мм вод. ст./м", "loss", 98.07),
        ("10 мм в. ст./м", "loss", 98.07),
        ("1 gpm", "volume_flow", 227.12),
        ("1 L/S", "volume_flow", 3600),
        ("500 KG/H", "mass_flow", 500),
        ("1 mPa", "pressure", 1e-3),
        ("1 MPa", "pressure", 1e6),
        ("1 Gcal/h", "power", 1_163_000),
        ("1 Гкал/ч", "power", 1_163_000),
        ("3 ft/100 ft", "loss", 294.2),
    ],
)
def test_reads_quantities_as_people_write_them(text, dimension, standard):
    assert read_amount(text, "x", dimension).value == pytest.approx(standard, rel=1e-4)


@pytest.mark.parametrize("given", ["80", 80, "80 degC", "80°C", "80 °С", "176°F", "353.15 K"])
def test_temperatures_are_the_same_in_every_scale(given):
    assert read_temperature(given) == 80


@pytest.mark.parametrize(
    "given",
    [
        "20",
        "20 °C",
        "20K",
        "36°F",
        UNITS("20 K"),
        UNITS("36 delta_degF"),
        UNITS.Quantity(20, "degC"),
    ],
)
def test_a_drop_has_no_offset(given):
    assert read_temperature_drop(given) == pytest.approx(20)


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ("1,500 kg/h", "1500 or 1.5"),
        ("9**9**9 kg/h", "not a number"),
        ("500", "no unit"),
        (500, "no unit"),
        ("500 Pa", "not a unit of"),
        ("500 kg/hh", "not a unit of"),
        ("-1 kg/h", "negative"),
        ("nan kg/h", "not a number"),
        ("inf kg/h", "not a number"),
        ("1e308 t/s", "not a finite"),
        ("1" * 500 + " kg/h", "not a number"),
        (UNITS("3 m"), "not a unit of"),
        (UNITS.Quantity(float("nan"), "kg/h"), "not a finite"),
        (UNITS.Quantity([1, 2], "kg/h"), "not one number"),
        (True, "not one number"),
    ],
)
def test_refusals_name_the_argument_and_the_cause(given, reason):
    with pytest.raises(InputError, match=f"^flow: .*{reason}"):
        read_amount(given, "flow", *FLOW)


def test_milli_or_mega_is_never_guessed():
    with pytest.raises(InputError):
        read_unit("mpa", "pressure")


def test_every_unit_agrees_with_pint_and_reads_back_from_its_label():
    for symbol, dimension in EVERY_UNIT:
        unit = read_unit(symbol, dimension)
        expected = UNITS.Quantity(7.0, unit.symbol).m_as(standard_unit(dimension).symbol)
        assert unit.to_standard(7.0) == pytest.approx(expected, rel=1e-10), symbol
        assert read_unit(unit.label or "1", dimension) == unit


@given(st.sampled_from(EVERY_UNIT), st.floats(1e-3, 1e6))
def test_units_round_trip(spelling, value):
    unit = read_unit(*spelling)
    assert unit.from_standard(unit.to_standard(value)) == pytest.approx(value, rel=1e-9)
