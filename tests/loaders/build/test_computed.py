import csv

import pytest

import refdata
from loaders.build.computed import friction_table, local_loss_table
from loaders.build.series import Series, measured_pipes
from loaders.manifest import PipeSpec

STEEL = Series("steel", formula="caleffi-steel")


def digits(records):
    return [[float(cell.text) for cell in record.cells] for record in records]


def values(records):
    return [[cell.value for cell in record.cells] for record in records]


@pytest.mark.parametrize(
    ("name", "celsius", "laminar"),
    [("10-1-steel-inch-10c", 10, False), ("10-5-steel-inch-80c", 80, True)],
)
def test_the_same_code_gives_the_printed_friction_tables(raw_tables, name, celsius, laminar):
    printed = raw_tables[name]
    computed = friction_table(STEEL, measured_pipes(printed, {}), celsius, laminar=laminar)
    assert digits(computed.records) == values(printed.records_of("friction"))


def test_the_same_code_gives_the_printed_local_losses(raw_tables):
    computed = local_loss_table("48-1a", 10, [step / 100 for step in range(10, 101, 2)])
    printed = raw_tables["48-1a-local-loss-10c"].records
    wanted = [[r.find(q).value for q in ("velocity", "zeta", "local_loss")] for r in printed]
    assert digits(computed.records) == wanted


def test_the_same_code_gives_another_publishers_copy_of_a_lost_table(outside):
    with (outside / "steel-mm-50c-wide.csv").open() as file:
        header, *rows = csv.reader(file)
    for _, bore, *flows in rows:
        pipe = PipeSpec("steel", "any", float(bore))
        computed = friction_table(STEEL, [pipe], 50, list(map(float, header[2:])))
        for (_, ours, _), theirs in zip(digits(computed.records), flows, strict=True):
            assert not theirs or ours == pytest.approx(float(theirs), rel=1e-3)


def test_slow_flow_in_a_computed_table_is_poiseuilles():
    row = refdata.table("copper-10c").query("size == '10x1'").iloc[0]
    poiseuille = 32 * 1.304e-6 * 999.7 * row.velocity_m_s / 0.008**2
    assert row.loss_pa_m == pytest.approx(poiseuille, rel=2e-3)


def test_every_lost_table_is_there_and_marked():
    computed = {table.id for table in refdata.tables() if table.basis == "computed"}
    heating = "copper pex multilayer ppr steel-mm steel-press stainless-press copper-k copper-l"
    cold = "pe80-pn12.5 pe80-pn20 pe100-pn10 pe100-pn16 pe100-pn25"
    assert computed == {
        *(f"{name}-{t}c" for name in f"{heating} copper-m pex-sdr9".split() for t in (10, 50, 80)),
        *(f"{name}-10c" for name in cold.split()),
        "steel-inch-50c",
        "48-1b-local-loss-10c",
        "48-2a-local-loss-80c",
        "48-2b-local-loss-80c",
    }
    for kind in ("friction", "local_loss"):
        rows = refdata.table(kind)
        assert (rows.table_id.isin(computed) == (rows.basis == "computed")).all()
    assert not refdata.table("cells").table_id.isin(computed).any()
