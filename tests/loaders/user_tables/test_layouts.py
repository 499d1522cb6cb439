"""A table that is written out in any layout and kind of file is read back as the same points."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from loaders.manifest import Manifest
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
def test_corners_of_the_table_may_be_empty(form, stacked, across):
    points = user_files.steel_table("flow", SIZES[:4])
    for size, flows in (("15", ["1400", "1600", "1800"]), ("20", ["1800"]), ("32", ["400", "450"])):
        for flow in flows:
            del points.texts[size][flow]
    table = read(as_file(handbook_rows(points, across=across, stacked=stacked), form))
    assert points_of(table) == points.expected()
    assert table.damage == []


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
