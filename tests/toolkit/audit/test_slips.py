import pytest

from loaders.cells import Cell
from refdata.units.unit import read_unit
from toolkit.audit.slips import explain


def cell(text):
    step = 10.0 ** -len(text.partition(",")[2])
    unit = read_unit("kg/h", "mass_flow")
    return Cell(text, float(text.replace(",", ".")), step, "mass_flow", unit, 1, 1)


@pytest.mark.parametrize(
    ("printed", "expected", "kind", "right"),
    [
        ("779", 77.85, "lost-comma", 77.9),
        ("0113", 0.1129, "lost-comma", 0.113),
        ("21,45", 2146, "stray-comma", 2145),
        ("0,38", 0.03799, "moved-comma", 0.038),
        ("225", 2256.2, "lost-digit", 2256),
        ("135117", 13518, "doubled-digit", 13517),
        ("694", 649.2, "swapped-digits", 649),
        ("353868", 253900, "misread-digit", 253868),
        ("2428", 2824.3, "wrong-value", 2824),
    ],
)
def test_the_slip_that_explains_a_cell(printed, expected, kind, right):
    steps = [10.0 ** -len(str(right).partition(".")[2])]
    assert explain(cell(printed), expected, 0.001 * expected, steps=steps) == (kind, right)


def test_a_copy_is_mended_to_the_expected_value():
    slip = explain(cell("0,903"), 0.9438, 0.001, neighbours=[cell("0,903")])
    assert slip == ("copied-neighbour", 0.944)
