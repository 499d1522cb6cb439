"""Tables computed with fluids and iapws, sound and then spoiled."""

from dataclasses import replace
from itertools import pairwise

import pytest

from benchmarks.audit_quality import SHARES, generated, score
from benchmarks.generated_tables import FORMULAS, SERIES, Recipe, generate
from benchmarks.planted_faults import rewritten, with_cells
from loaders.manifest import PipeSpec
from toolkit.audit.engine import audit_tables


def audit(table):
    return audit_tables([table])[0]


def errors(table):
    return [finding for finding in audit(table).findings if finding.severity == "error"]


def point(table, size, axis_text):
    (record,) = (
        record
        for record in table.records
        if record.labels["size"] == size and record.cells[0].text == axis_text
    )
    return record.cells


def spoiled(table, texts):
    return with_cells(table, {cell: rewritten(cell, text) for cell, text in texts.items()})


@pytest.mark.parametrize("axis", ["flow", "loss"])
@pytest.mark.parametrize("formula", FORMULAS)
def test_a_sound_table_has_no_error(formula, axis):
    recipe = Recipe(formula, axis, slowest=0.04, transition=(2000, 4000), states_bores=False)
    assert errors(generate(recipe)) == []


@pytest.mark.parametrize("formula", ["colebrook", "altshul", "blasius", "hazen-williams", "snip-3"])
def test_the_model_and_the_bores_are_found(formula):
    recipe = Recipe(formula, rounding="4 digits", temperature_c=60, states_bores=False)
    fit = audit(generate(recipe)).fit
    assert fit.formula == formula
    assert list(fit.bores_mm.values()) == pytest.approx([b for _, b, _ in recipe.pipes], rel=0.002)
    if formula in ("colebrook", "altshul"):
        assert fit.temperature_c == pytest.approx(60, abs=3)
        assert fit.roughness_mm == pytest.approx(0.046, rel=0.05)


def test_it_says_what_flows_and_losses_alone_cannot_tell():
    fit = audit(generate(Recipe(has_velocity=False, states_bores=False))).fit
    assert any("neither bores nor velocities" in sentence for sentence in fit.undetermined)


def test_planted_misprints():
    total = score(generated(1, 25, SHARES))
    found = total.found["Audit"].total()
    assert found >= 0.97 * total.faults.total() > 100
    assert total.real["Audit"] >= 0.97 * total.reported["Audit"]
    assert total.undone.total() >= 0.95 * found


@pytest.mark.parametrize("is_wide", [True, False])
def test_the_wrong_cell_may_be_the_heading(is_wide):
    table = generate(Recipe(is_wide=is_wide))
    (error,) = errors(spoiled(table, {point(table, "25", "0.35")[0]: "0.53"}))
    assert (error.cell.text, error.kind, error.suggested) == ("0.53", "swapped-digits", 0.35)


def test_a_row_typed_twice_in_place_of_the_next():
    table = generate(Recipe(is_wide=False))
    kept, lost = point(table, "25", "0.3"), point(table, "25", "0.35")
    found = errors(spoiled(table, {cell: twin.text for cell, twin in zip(lost, kept, strict=True)}))
    assert [error.suggested for error in found] == pytest.approx([c.value for c in lost], rel=0.005)


def test_a_misprint_at_the_end_of_a_curve_is_not_laid_on_its_round_heading():
    recipe = Recipe(is_wide=False, has_velocity=False, rounding="4 digits", pipes=(SERIES[0][2],))
    table = generate(recipe)
    loss = table.records[-1].cells[1]
    (error,) = errors(spoiled(table, {loss: f"{loss.value * 1.02:.0f}"}))
    assert (error.cell.quantity, error.suggested) == ("loss", pytest.approx(loss.value, abs=2))


@pytest.mark.parametrize("size", [None, "25"])
@pytest.mark.parametrize(
    ("axis", "quantity", "factor"),
    [
        ("flow", "loss", 0.3048),
        ("flow", "loss", 4),
        ("flow", "loss", 10),
        ("flow", "velocity", 1 / 0.3048),
        ("loss", "flow", 10),
        ("loss", "flow", 3.6),
    ],
)
@pytest.mark.parametrize("states_bores", [True, False])
def test_a_unit_slip_is_one_error_with_no_line(states_bores, axis, quantity, factor, size):
    recipe = Recipe(axis=axis, states_bores=states_bores)
    (error,) = errors(generate(recipe, {(quantity, size): factor}))
    assert (error.cell, error.line, error.size) == (None, None, size)


def test_a_size_that_passes_no_more_than_the_one_below_it():
    recipe = Recipe(has_velocity=False, states_bores=False, pipes=tuple(SERIES[0][2:]))
    (error,) = errors(generate(recipe, {("loss", "100"): 4}))
    assert (error.kind, error.size) == ("column-factor", "100")


def test_a_misprint_is_found_beside_a_unit_slip():
    table = generate(Recipe(), {("loss", None): 10})
    loss = point(table, "25", "0.35")[1]
    whole, one = errors(spoiled(table, {loss: f"{loss.value * 1.5:.0f}"}))
    assert (whole.cell, one.suggested) == (None, pytest.approx(loss.value, rel=0.005))


@pytest.mark.parametrize("has_velocity", [True, False])
def test_the_outer_diameter_used_as_the_bore(has_velocity):
    copper = SERIES[1]
    thin = tuple((size, outer, outer) for size, _, outer in copper)
    table = generate(Recipe(pipes=thin, roughness_mm=0.0015, has_velocity=has_velocity))
    stated = [PipeSpec("", str(size), bore, outer) for size, bore, outer in copper]
    (error,) = errors(replace(table, pipes=stated))
    assert (error.kind, error.cell) == ("outer-as-bore", None)


@pytest.mark.parametrize("start", [4, 9])
@pytest.mark.parametrize("move", [1, -1])
@pytest.mark.parametrize("has_velocity", [True, False])
def test_a_column_that_lost_or_gained_a_cell(has_velocity, move, start):
    recipe = Recipe(axis="loss", has_velocity=has_velocity, states_bores=False, slowest=0.4)
    table = generate(recipe)
    flows = [record.cells[1] for record in table.records if record.labels["size"] == "25"]
    table = replace(table, records=[r for r in table.records if flows[-1] not in r.cells])
    moved = flows[start:-1]
    found = errors(spoiled(table, {c: flows[n + move].text for n, c in enumerate(moved, start)}))
    assert {error.kind for error in found} == {"shifted-column"}
    assert [e.suggested for e in found] == pytest.approx([cell.value for cell in moved], rel=0.005)


def test_no_value_is_guessed_between_the_regimes():
    recipe = Recipe(has_velocity=False, transition=(2000, 4000), slowest=0.04, temperature_c=10)
    table = generate(recipe)
    loss = point(table, "15", "0.04")[1]
    (error,) = errors(spoiled(table, {loss: f"{loss.value / 10:.2f}"}))
    assert (error.kind, error.suggested) == ("wrong-value", None)


@pytest.mark.parametrize("size", [None, "25"])
@pytest.mark.parametrize("formula", ["colebrook", "hazen-williams"])
@pytest.mark.parametrize(
    ("axis", "quantity", "factor"), [("loss", "flow", 0.1), ("flow", "velocity", 10)]
)
def test_the_sizes_names_tell_which_column_slipped(axis, quantity, factor, formula, size):
    recipe = Recipe(formula, axis, states_bores=False, slowest=0.4)
    (error,) = errors(generate(recipe, {(quantity, size): factor}))
    if formula == "hazen-williams" and size is None:  # its free C leaves the column open
        assert (error.kind, "times the sizes" in error.evidence) == ("column-factor", True)
    else:
        assert error.quantity.endswith(quantity)


@pytest.mark.parametrize("formula", ["zones", "power-law"])
def test_a_power_law_does_not_soak_up_a_unit_slip(formula):
    recipe = Recipe(formula, roughness_mm=0.2, slowest=0.3, has_velocity=False, states_water=True)
    assert errors(generate(recipe)) == []
    (error,) = errors(generate(recipe, {("loss", None): 1 / 0.3048}))
    assert (error.cell, error.quantity) == (None, "loss")


def test_flows_that_stall_at_a_switch_of_formula_check_each_other():
    table = generate(Recipe(axis="loss", has_velocity=False, slowest=0.04, rounding="4 digits"))
    flows = [record.cells[1] for record in table.records if record.labels["size"] == "15"]
    stalled = [b for a, b in pairwise(flows) if a.text == b.text][1]
    (error,) = errors(spoiled(table, {stalled: f"{stalled.value * 0.95:.5f}"}))
    assert error.suggested == pytest.approx(stalled.value, rel=0.005)
