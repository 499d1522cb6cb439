"""Files that are barely friction tables still get a verdict."""

import json

import pytest
from fluids import one_phase_dP


@pytest.fixture
def findings(run):
    def of(text):
        result = run("audit", "-", "--format", "json", input=text)
        return json.loads(result.stdout)["findings"]

    return of


def loss(flow_kg_h, bore=0.0212):
    return one_phase_dP(flow_kg_h / 3600, 983.2, 4.66e-4, bore, 2e-4)


def test_flow_and_loss_under_each_others_headings(findings):
    rows = [f"{flow},{loss(flow):.1f},{loss(flow, 0.0271):.1f}" for flow in range(200, 1100, 100)]
    (only,) = findings("\n".join(['"R, Pa/m",DN20,DN25', ",kg/h,kg/h", *rows]))
    assert (only["kind"], only["severity"], only["line"]) == ("not-friction", "error", None)
    assert "changed places" in only["evidence"]


def test_digits_beyond_any_formulas_are_not_held_against_a_table(findings):
    rows = [
        f"{flow},{loss(flow) * (1 + 3e-6 * (flow % 700 == 0))!r}" for flow in range(200, 3000, 50)
    ]
    assert findings("\n".join(["flow kg/h,loss Pa/m", *rows])) == []


def test_a_table_with_too_few_numbers_for_any_check(findings):
    found = findings("l/h, Pa/m\nde,di,22,,6\n30,25.4,x3x,439,545\n33.7,29.1,436[632,785\n")
    assert "436[632" in [finding["printed"] for finding in found]


def test_two_numbers_in_a_cell_have_a_column_and_their_text(findings):
    rows = [f"{flow};{loss(flow):.1f};{loss(flow, 0.0271):.1f}" for flow in range(200, 1100, 100)]
    both = rows[4].partition(";")[2].replace(";", " ")
    rows[4] = f"600;{both};"
    (only,) = findings("\n".join(["G, kg/h;DN20;DN25", ";Pa/m;Pa/m", *rows]))
    assert [only[key] for key in ("kind", "line", "column", "printed")] == [
        "two-numbers",
        7,
        2,
        both,
    ]


def test_coarse_velocities_that_only_look_like_an_axis(findings):
    litres = [0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5, 2, 2.5, 3]
    rows = [f"{q * 3600:.0f},{q / 1.0179:.1f},{loss(q * 3600 * 0.9832, 0.036):.4g}" for q in litres]
    found = findings("\n".join(["flow l/h,v m/s,loss Pa/m", *rows]))
    assert [finding for finding in found if finding["severity"] == "error"] == []
