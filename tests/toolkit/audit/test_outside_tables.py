"""Other publishers' tables, through the command."""

import json

import pytest


@pytest.fixture
def audit(run, outside):
    def of(name, *options):
        result = run("audit", outside / name, *options, "--format", "json")
        document = json.loads(result.stdout)
        errors = [each for each in document["findings"] if each["severity"] == "error"]
        assert result.exit_code == bool(errors)
        return document["tables"][0]["fit"], errors

    return of


@pytest.mark.parametrize("options", [(), ("--bore", "0.622in"), ("--temp", "60F")])
def test_two_misprints_in_redundant_columns(audit, options):
    fit, errors = audit("steel-sch40-half-inch-us.csv", *options)
    assert [(error["printed"], error["suggested"]) for error in errors] == [
        ("0.693", 0.0693),
        ("0.01490", pytest.approx(0.0145, abs=3e-5)),
    ]
    assert fit["pipes"][0]["bore_mm"] == pytest.approx(0.622 * 25.4, rel=0.003)


@pytest.mark.parametrize("options", [(), ("--bore", "2.067in")])
def test_a_sound_table(audit, options):
    fit, errors = audit("steel-sch40-2in-metric.csv", *options)
    assert errors == []
    assert (fit["formula"], fit["roughness_mm"]) == ("colebrook", pytest.approx(0.046, rel=0.1))


@pytest.mark.parametrize("options", [(), ("--temp", "50")])
def test_one_small_slip_in_an_exact_table(audit, options):
    units = "--flow-unit", "l/h", "--loss-unit", "mmH2O/m"
    fit, errors = audit("steel-mm-50c-wide.csv", *units, *options)
    assert [(error["printed"], error["suggested"]) for error in errors] == [("15887", 15877)]
    assert fit["formula"] == "caleffi-steel"


@pytest.mark.parametrize("options", [(), ("--temp", "70")])
def test_a_table_below_a_smooth_pipe(audit, options):
    _, errors = audit("copper-70c-implausible.csv", *options)
    assert [(error["kind"], error["line"]) for error in errors] == [("below-smooth-pipe", None)]
