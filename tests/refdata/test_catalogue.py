import pytest

import refdata
from refdata import catalogue


@pytest.mark.parametrize(
    ("series", "size", "name", "bore"),
    [
        ("gost3262", 20, "20", 21.2),
        ("ГОСТ 3262", "Ду20", "20", 21.2),
        ("GOST3262-Light", "dn 20", "20", 21.8),
        ("gost3262", '¾"', "20", 21.2),
        ("gost3262", "26,8x2,8", "20", 21.2),
        ("gost3262", 20.0, "20", 21.2),
        ("pp-pn20", 20, "20x3.4", 13.2),
        ("pp-pn20", "25х4,2", "25x4.2", 16.6),
        ("pp-pn20", "25×4.2", "25x4.2", 16.6),
        ("steel-inch", "1-1/4", '1-1/4"', 36.1),
        ("steel-inch", '1 1/4"', '1-1/4"', 36.1),
        ("steel-inch", "1¼", '1-1/4"', 36.1),
        ("steel-inch", "DN32", '1-1/4"', 36.1),
        ("steel-inch", 2, '2"', 53.2),
        ("copper", "15x1,0", "15x1", 13),
        ("copper-l", "1/2", '1/2"', 13.843),
    ],
)
def test_sizes(series, size, name, bore):
    pipe = refdata.pipe(series, size)
    assert (pipe.size, pipe.bore_mm) == (name, pytest.approx(bore))


def test_a_size_that_fits_several_pipes_lists_them():
    with pytest.raises(refdata.InputError, match=r"22x1\.5 or 22x1 or 22x0\.9"):
        refdata.pipe("copper", 22)


@pytest.mark.parametrize(
    ("series", "size"),
    [
        ("pp-pn20", "DN20"),
        ("gost3262", 21),
        ("gost3262", "../x"),
        ("copper-l", "15"),
        ("pex-sdr9", 20),
    ],
)
def test_a_size_of_another_kind_is_not_taken_for_one_of_these(series, size):
    with pytest.raises(refdata.UnknownNameError, match="Its sizes"):
        refdata.pipe(series, size)


def test_a_near_miss_suggests_and_never_answers():
    with pytest.raises(refdata.UnknownNameError, match="Did you mean gost3262"):
        refdata.pipe("gost3263", 20)


@pytest.mark.parametrize("name", ["П3.1", "п 3.1", "P3.1", "p3-1", "p3-1-gost3262", "gost3262"])
def test_a_table_goes_by_its_id_number_or_series(name):
    assert catalogue.table_info(name).id == "p3-1-gost3262"


def test_a_series_with_several_tables_takes_80_degrees():
    assert catalogue.table_info("steel-inch").number == "10-5"
    assert refdata.pipe("copper", "15x1").temperature_c == 80
    assert refdata.pipe("pe100-pn16", 32).temperature_c == 10


def test_our_series_do_not_depend_on_a_sound_store(store):
    store.mkdir()
    (store / "store.json").write_text("{")
    assert refdata.pipe("gost3262", 20).bore_mm == 21.2


def test_a_frame_has_units_and_can_be_one_tables_rows():
    frame = refdata.table("П3.1")
    assert len(frame) == 1694
    assert frame.attrs["units"]["mass_flow_kg_h"] == "kg/h"
    assert len(refdata.table("gost3262-light")) == 847


def test_a_frame_is_corrected_unless_asked_as_printed():
    point = "series == 'gost3262-light' and size == '10' and loss_pa_m == 55"
    corrected, printed = (refdata.table("friction", as_printed=x).query(point) for x in (0, 1))
    assert (corrected.mass_flow_kg_h.item(), corrected.basis.item()) == (77.9, "corrected")
    assert (printed.mass_flow_kg_h.item(), printed.basis.item()) == (779, "printed")
