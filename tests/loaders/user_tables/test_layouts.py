"""A table that is written out in any layout and kind of file is read back as the same points."""

import re
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loaders.manifest import Manifest
from loaders.raw import RAW_TABLES
from refdata.errors import InputError
from tests import user_files
from tests.user_files import as_file, handbook_rows, long_rows, points_of, read

SIZES = tuple(user_files.BORES_MM)
steel_table = cache(user_files.steel_table)


@st.composite
def rendered(draw):
    first = draw(st.integers(0, 3))
    sizes = SIZES[first : first + draw(st.integers(2, 4))]
    heading = draw(st.sampled_from(["loss", "flow"]))
    points = steel_table(heading, sizes, draw(st.integers(4, 12)), draw(st.booleans()))
    titles, prefix, encodings = draw(
        st.sampled_from(
            [
                (user_files.TITLES, "DN", ["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
                (user_files.RUSSIAN, "Ду ", ["utf-8", "utf-16", "cp1251", "cp866"]),
            ]
        )
    )
    rows = long_rows(points, titles)
    if draw(st.integers(0, 4)):
        shape = {name: draw(st.booleans()) for name in ("across", "stacked", "labelled")}
        rows = handbook_rows(points, titles=titles, prefix=prefix, **shape)
    form, encoding = draw(st.sampled_from(user_files.FORMS)), draw(st.sampled_from(encodings))
    return points, as_file(rows, form, decimal_comma=draw(st.booleans()), encoding=encoding)


@settings(max_examples=300)
@given(rendered())
def test_a_rendered_table_is_read_back(case):
    points, content = case
    table = read(content)
    assert points_of(table) == points.expected()
    assert table.damage == []


@given(rendered())
def test_what_was_worked_out_reads_the_file_alike_when_given_as_a_manifest(case):
    points, content = case
    assert points_of(read(content, read(content).manifest)) == points.expected()


@given(rendered())
def test_each_cell_names_the_line_that_holds_its_text(case):
    table = read(case[1])
    assert all(cell.text in table.lines[cell.line - 1] for cell in table.cells())


@pytest.mark.parametrize("form", user_files.FORMS)
@pytest.mark.parametrize("stacked", [False, True])
@pytest.mark.parametrize("across", [True, False])
@pytest.mark.parametrize("with_velocity", [True, False])
@pytest.mark.parametrize("heading", ["loss", "flow"])
def test_corners_of_the_table_may_be_empty(form, stacked, across, with_velocity, heading):
    points = user_files.steel_table(heading, SIZES[:4], with_velocity=with_velocity)
    ends = (slice(-3, None), slice(-1, None), slice(0), slice(2))
    for column, lost in zip(
        points.texts.values(), ends[:: 1 if heading == "flow" else -1], strict=True
    ):
        for key in list(column)[lost]:
            del column[key]
    table = read(as_file(handbook_rows(points, across=across, stacked=stacked), form))
    assert points_of(table) == points.expected()
    assert table.damage == []


@pytest.mark.parametrize("form", ["aligned", "spaced"])
def test_a_row_that_is_mostly_dashes_is_a_row(form):
    rows = handbook_rows(steel_table("flow", with_velocity=False))
    rows[2][2:] = ["—"] * 5
    assert ("15", ("flow", 400), ("loss", 466.57)) in points_of(read(as_file(rows, form)))


def test_a_short_line_that_fits_under_any_headings_is_refused():
    text = "kg/h, Pa/m\nDN 10 20 40 80\n15 52 76 110 160\n20 173 250 360\n25 233 336 486 698\n"
    with pytest.raises(InputError, match="line 4: this line is short"):
        read(text)


@pytest.mark.parametrize("heading", ["loss", "flow"])
@pytest.mark.parametrize("across", [True, False])
def test_the_layout_is_named(heading, across):
    table = read(as_file(handbook_rows(steel_table(heading), across=across)))
    layout = f"{heading}-by-size" if across else f"size-by-{heading}"
    assert table.manifest.layout == layout
    assert layout in table.understood[1]


def test_a_layout_that_is_given_settles_which_edge_is_which():
    text = "kg/h; Pa/m\n;11;13;17\n21;100;110;130\n27;200;220;250\n36;400;450;510\n"
    for layout, sizes in (
        ("size-by-loss", ["21", "27", "36"]),
        ("loss-by-size", ["11", "13", "17"]),
    ):
        assert [pipe.size for pipe in read(text, Manifest(layout=layout)).pipes] == sizes


@pytest.mark.parametrize("single_spaces", [False, True])
@pytest.mark.parametrize("name", ["p3-3-pp-pn20", "10-1-steel-inch-10c", "10-5-steel-inch-80c"])
def test_our_own_pages_are_read_without_their_manifests(raw_tables, name, single_spaces):
    """П3.3 is a band of short lines, which only the numbers place once the spacing is lost."""
    ours = raw_tables[name]
    text = (RAW_TABLES / ours.manifest.file).read_text("utf-8")
    table = read(re.sub(" +", " ", text) if single_spaces else text)
    assert points_of(table) == points_of(ours)


@pytest.mark.parametrize("loss", ["Friction loss", "Pressure loss", "Head loss", "Pressure drop"])
@pytest.mark.parametrize("flow", ["Flow", "Discharge flow"])
def test_a_heading_of_two_names_with_single_spaces_is_one_column(flow, loss):
    points = steel_table()
    titles = {"flow": f"{flow} (kg/h)", "loss": f"{loss} (Pa/m)", "velocity": "Velocity (m/s)"}
    table = read(as_file(long_rows(points, titles), "spaced"))
    assert table.manifest.units == {"flow": "kg/h", "loss": "Pa/m", "velocity": "m/s"}
    assert points_of(table) == points.expected()
