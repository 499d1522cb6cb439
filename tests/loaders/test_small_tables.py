"""The tables other than friction, against the printed page; and damaged copies of them."""

import re
from dataclasses import replace

import pint
import pytest

from loaders.layouts import load_layout
from refdata.errors import InputError
from refdata.glossary import GLOSSARY
from refdata.units.unit import read_unit

# Cells, counted on the page: rows × columns, and the headings that are numbers.
CELLS = {
    "44-1-glycol": 7 * 4,
    "44-2-deposits": 7 * 9 + 3 + 9,
    "46-1-zeta-network": 6 * 4 + 10,
    "46-2-zeta-components": 8 * 4 + 4 * 3 + 2 * 2 + 2,
    "48-1a-local-loss-10c": 46 * 15 + 46 + 15,
    "critical-velocity": 3 * 5 + 3,
    "water-density": 18,
    "water-viscosity": 18,
    "table-1-gost3262-dimensions": 8 * 3,
    "p1-1-dynamic-characteristics": 13 * 5,
    "p2-1-zeta-emitters": 8 * 4 + 9 * 4 * 3,
    "p2-2-zeta-measured": 4 + 12 * 8 + 3 * 6 + 3 + 12 + 6 + 4 * 7 + 5,
    "p2-3-zeta-approximate": 22 * 7 - 8,
    "table-1-friction-coefficients": 12 * 5,
    "table-2-power-law": 11 * 3,
}


def values(table, **labels):
    """The values of each record with these labels, by quantity, in the glossary's units."""
    return [
        {
            cell.quantity: None
            if cell.value is None
            else GLOSSARY[cell.quantity].unit.from_standard(cell.unit.to_standard(cell.value))
            for cell in record.cells
        }
        for record in table.records
        if labels.items() <= record.labels.items()
    ]


def zetas(table, fitting, **labels):
    return [found.get("zeta") for found in values(table, fitting=fitting, **labels)]


def reload(table, line, text):
    lines = list(table.lines)
    lines[line - 1] = text
    return load_layout(table.manifest, "\n".join(lines))


@pytest.mark.parametrize(("name", "count"), CELLS.items())
def test_every_cell_is_on_its_line_and_has_a_unit(raw_tables, name, count):
    table = raw_tables[name]
    cells = list(table.cells())
    assert len({table.cell_id(cell) for cell in cells}) == len(cells) == count
    assert len({len(row) for row in table.grid}) == 1
    assert len({tuple(record.labels) for record in table.records}) == 1
    for cell in cells:
        digits = sorted(re.findall(r"\d+", cell.text))
        assert set(digits) <= set(re.findall(r"\d+", table.lines[cell.line - 1]))
        assert read_unit(cell.unit.symbol, GLOSSARY[cell.quantity].dimension) == cell.unit


def test_pint_agrees_with_every_factor(raw_tables):
    registry = pint.UnitRegistry()
    units = {(c.unit, c.quantity) for name in CELLS for c in raw_tables[name].cells()}
    for unit, quantity in units:
        term = GLOSSARY[quantity]
        ours = term.unit.from_standard(unit.to_standard(3.0))
        assert registry.Quantity(3.0, unit.symbol).m_as(term.symbol) == pytest.approx(ours)


def test_stacked_fractions_are_the_right_way_up(raw_tables):
    measured, emitters = raw_tables["p2-2-zeta-measured"], raw_tables["p2-1-zeta-emitters"]
    # The first three are confirmed by worked examples.
    assert zetas(measured, "radiator-rsv", size="15", wall_class="light") == [0.75]
    assert zetas(measured, "tap-three-way-run", size="15", wall_class="light") == [4.4]
    assert zetas(measured, "tap-double-regulating", size="15", wall_class="ordinary") == [14.0]
    assert zetas(measured, "convector-ritm-island", size="10") == [46, 0.41]
    assert zetas(emitters, "convector-universal-end", size="15") == [1.35, 2.4, 1.9]
    assert zetas(emitters, "convector-universal-s-end", size="25") == [30, 43.8, 37]
    assert zetas(emitters, "convector-accord-end", size="10") == [0.3, 0.9, None]


def test_dashes_and_gaps_are_no_value_and_keep_the_columns_in_step(raw_tables):
    measured = raw_tables["p2-2-zeta-measured"]
    assert zetas(measured, "globe-valve")[:3] == [None, 19.9, 15.9]
    assert zetas(measured, "plug-tap") == [None, 4.4, 3.5, 1.8, 1.5, 1.7, 1.5, None, None, None]
    assert zetas(raw_tables["46-2-zeta-components"], "lockshield-angle") == [1, 1, 0.5, None]


def test_spans_are_spread_and_a_cut_row_is_whole(raw_tables):
    assert zetas(raw_tables["46-2-zeta-components"], "three-way-valve") == [10, 10, 8, 8]
    assert zetas(raw_tables["p2-2-zeta-measured"], "air-collector") == [1.5] * 7
    assert zetas(raw_tables["p2-3-zeta-approximate"], "plug-tap") == [5, 4, 2, 2, 2, None, None]
    assert zetas(raw_tables["p2-3-zeta-approximate"], "bend-90") == [2, 1.5, 1.5, 1, 1, 0.5, 0.5]


def test_scaled_columns_have_their_true_values(raw_tables):
    snip = raw_tables["table-1-friction-coefficients"]
    [fast] = values(snip, pipe_kind=3, velocity_from_m_s=1.2)
    assert (fast["snip_a1"], fast["snip_c"]) == pytest.approx((0.021, 0))
    assert snip.records[2].labels["name_ru"].endswith("или с битумным защитным покрытием")
    [plastic] = values(raw_tables["table-2-power-law"], pipe_kind=10)
    assert plastic == pytest.approx({"snip_k": 0.001052, "snip_p": 4.774, "snip_n": 1.774})
    [pipe] = values(raw_tables["p1-1-dynamic-characteristics"], series="gost10704", size="50")
    assert (pipe["bore"], pipe["dynamic_pressure"]) == pytest.approx((49, 0.113e-4))


def test_headings_go_with_each_value(raw_tables):
    corner = values(raw_tables["44-2-deposits"], bore_from_mm=300, bore_to_mm=400)[-1]
    assert corner == pytest.approx({"roughness": 1, "velocity": 2, "factor": 1.85})
    last = values(raw_tables["44-1-glycol"], roughness_class="medium")[-1]
    assert last == pytest.approx({"glycol": 45, "frost_protection": -30, "factor": 1.18})
    warm = values(raw_tables["critical-velocity"], size='1"')[1]
    expected = {"temperature": 50, "viscosity": 0.543, "bore": 27.4, "critical_velocity": 0.04}
    assert warm == pytest.approx(expected)


@pytest.mark.parametrize("name", CELLS)
def test_a_stray_number_after_any_value_stops_the_load(raw_tables, name):
    table = raw_tables[name]
    separator = "\t" if table.delimited else " "
    lines = sorted({cell.line for cell in table.cells() if cell.text and not cell.is_heading})
    for line in lines:
        with pytest.raises(InputError, match=rf"{table.manifest.file}, line \d+"):
            reload(table, line, f"{table.lines[line - 1]}{separator}77 ")


@pytest.mark.parametrize(
    ("name", "line", "text"),
    [
        ("p2-3-zeta-approximate", 73, "обыкновенные 20 16 10 9 9 8 "),
        ("p2-3-zeta-approximate", 73, "необыкновенные 20 16 10 9 9 8 7 "),
        ("p1-1-dynamic-characteristics", 88, "15 15,7 10,60 2,70 690 "),
        ("p1-1-dynamic-characteristics", 100, "10705–80 "),
        ("table-2-power-law", 85, "6 Железобетонные  1,688  4,89 1,85 "),
        ("44-1-glycol", 6, "20 %\t- 8\t1,1l\t1,08"),
        ("44-2-deposits", 6, "$d \\geq 40$" + "\t1,2" * 9),
        ("critical-velocity", 4, "10\t$1,304 \\cdot 10^{-5}$\t0,16\t0,10\t0,05"),
        ("46-1-zeta-network", 12, "Расширение\t\t\t1,0\t\t"),
    ],
)
def test_damage_is_refused_at_its_line(raw_tables, name, line, text):
    with pytest.raises(InputError, match=f"line {line}:"):
        reload(raw_tables[name], line, text)


@pytest.mark.parametrize("name", CELLS)
def test_a_manifest_without_its_options_is_refused(raw_tables, name):
    table = raw_tables[name]
    with pytest.raises(InputError, match=r"needs options\."):
        load_layout(replace(table.manifest, options={}), "\n".join(table.lines))
