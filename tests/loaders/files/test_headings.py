import pytest

from loaders.files.headings import read_heading


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ("flow [l/s]", "flow", "l/s"),
        ("Discharge (CFS)", "flow", "ft3/s"),
        ("Discharge, cubic ft per second", "flow", "ft3/s"),
        ("V, м³/ч", "flow", "m3/h"),
        ("V, м/с", "velocity", "m/s"),
        ("V2/2g (feet)", "velocity_head", "ft"),
        ("hf (m / 100 m of pipe)", "loss", "mH2O/100m"),
        ("Pressure drop, kPa per 100 m", "loss", "kPa/100m"),
        ("Head loss in feet per 1000 ft", "loss", "ftH2O/1000ft"),
        ("Pressure drop (in/100 ft)", "loss", "inH2O/100ft"),
        ("idMm", "bore", "mm"),
        ("Наружный диаметр, мм", "outer", "mm"),
        ("T (°F)", "temperature", "°F"),
    ],
)
def test_a_heading_gives_its_name_and_unit(text, name, unit):
    heading = read_heading(text)
    assert (heading.name, heading.unit.label) == (name, unit)


@pytest.mark.parametrize(
    ("text", "instead"), [("Flow (barrels)", "barrels"), ("Loss, psi", "psi"), ("R, Па", "Па")]
)
def test_what_is_no_unit_of_the_column_is_kept_for_the_message(text, instead):
    heading = read_heading(text)
    assert (heading.unit, heading.unknown_unit) == (None, instead)


@pytest.mark.parametrize(
    "text", ["Re", "Price per m", "Weight, kg/m", "Volume, l/m", "Length, m", "Error, %", "Pд, Па"]
)
def test_other_columns_are_not_taken_for_ours(text):
    assert read_heading(text) is None
