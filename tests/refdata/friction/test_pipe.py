from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pint
import pytest

import refdata
from refdata.friction.methods import all_methods

SERIES = sorted({pipe.series for pipe in refdata.pipes()})
PRINTED = sorted({pipe.series for pipe in refdata.pipes() if pipe.basis == "printed"})


def assert_rises_and_inverts(pipe, beyond=1.0):
    low, high = pipe.flow_range_kg_h
    flows = np.geomspace((low or high / 1e4) / beyond, high * beyond, 1500)
    losses = pipe.loss(flows)
    assert (np.diff(losses) > 0).all(), pipe
    assert (np.diff(pipe.velocity(flows)) > 0).all(), pipe
    np.testing.assert_allclose(pipe.flow(losses), flows, rtol=1e-9, err_msg=str(pipe))


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize(
    "conditions",
    [{}, {"temp": 10}, {"temp": 1}, {"temp": 150}, {"as_printed": True}, {"glycol": 33}],
    ids=str,
)
def test_every_curve_rises_and_inverts(series, conditions):
    for pipe in refdata.pipes(series):
        assert_rises_and_inverts(refdata.pipe(series, pipe.size, **conditions))


@pytest.mark.parametrize("series", PRINTED)
def test_extrapolated_curves_rise_and_keep_the_printed_part(series):
    for pipe in refdata.pipes(series):
        plain, extended = (refdata.pipe(series, pipe.size, extrapolate=x) for x in (False, True))
        assert_rises_and_inverts(extended, beyond=500)
        flows = np.geomspace(*plain.flow_range_kg_h, 50)
        np.testing.assert_allclose(extended.loss(flows), plain.loss(flows), rtol=1e-12)


@pytest.mark.parametrize(
    "conditions", [{"method": name} for name in all_methods()] + [{"deposits": 1}], ids=str
)
def test_every_formula_rises_and_inverts(conditions):
    assert_rises_and_inverts(refdata.pipe("gost3262", 20, **conditions))


@pytest.mark.parametrize("table", ["П3.1", "П3.2", "П3.3", "10-1", "10-5"])
def test_every_printed_point_is_met_or_warned_of(table):
    for point in refdata.table(table).itertuples():
        flow = f"{point.mass_flow_kg_h} kg/h"
        answer = refdata.lookup(point.series, point.size, flow=flow, temp=point.temperature_c)
        if answer.loss_pa_m != pytest.approx(point.loss_pa_m, rel=1e-9):
            assert any("rising curve" in text or "bridge" in text for text in answer.warnings), (
                point
            )
            assert answer.reynolds < 3400 or table == "П3.3", point


@pytest.fixture
def pipe():
    return refdata.pipe("gost3262", 20)


def test_answers_in_kind(pipe):
    assert pipe.loss(499) == pipe.loss(499.0) == pipe.loss(np.float32(499)) == 150
    assert pipe.loss("0,499 т/ч") == pytest.approx(150)
    assert pipe.loss([499, 516]).tolist() == [150, 160]
    assert pipe.loss(np.array([[499], [516]])).shape == (2, 1)
    assert pipe.loss([]).shape == (0,)
    series = pipe.loss(pd.Series([499, None], index=["a", "b"], dtype="Float64"))
    pd.testing.assert_series_equal(series, pd.Series([150, np.nan], index=["a", "b"]))


def test_takes_quantities_of_any_registry(pipe):
    mine = pint.UnitRegistry()
    assert pipe.loss(mine.Quantity([0.499, 0.516], "t/h")) == pytest.approx([150, 160])
    assert pipe.flow(mine("1.5 mbar/m")) == pytest.approx(499)
    assert pipe.loss(mine.Quantity(499 / 983.2, "m**3/h")) == pytest.approx(150)
    answer = refdata.lookup("gost3262", 20, flow=mine("499 kg/h"), temp=mine.Quantity(140, "degF"))
    assert (answer.loss_pa_m, answer.basis) == (150, "printed")


def test_zero_and_nan_pass_through_an_array(pipe):
    np.testing.assert_array_equal(pipe.loss([0, np.nan, 499]), [0, np.nan, 150])
    assert pipe.loss(0.0) == 0


@pytest.mark.parametrize(
    "flow",
    [-1.0, float("nan"), float("inf"), 1e6, 1.0, [499, -1], [499, np.inf], [1e6], ["x"], None],
)
def test_refuses(pipe, flow):
    with pytest.raises(refdata.InputError):
        pipe.loss(flow)


def test_threads_get_the_answers_that_one_thread_does():
    def ask(celsius):
        return refdata.lookup("gost10704", 65, flow="5400 kg/h", temp=celsius % 97 + 1.25)

    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(ask, range(300)))
    assert together == [ask(celsius) for celsius in range(300)]
