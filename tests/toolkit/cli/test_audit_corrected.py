"""`refdata audit FILE --corrected OUT`."""

import csv
import zipfile

import pytest

from loaders.files.sheet import read_sheet
from tests.books import metric
from tests.user_files import FORMS, RUSSIAN, as_file, handbook_rows, long_rows, steel_table


def misprinted():
    points = steel_table()
    points.texts["25"]["50"]["flow"] = "564"
    points.texts["20"]["80"]["velocity"] = "2.88"
    points.texts["32"]["100"]["flow"] = "l667"
    return points


def rows_of(content):
    return [row.cells for row in read_sheet(content, "t").rows]


@pytest.fixture
def correct(run, tmp_path):
    def corrected(content):
        suffix = ".xlsx" if content.startswith(b"PK") else ".txt"
        source, copy = tmp_path / f"in{suffix}", tmp_path / f"out{suffix}"
        source.write_bytes(content)
        result = run("audit", source, "--corrected", copy)
        assert source.read_bytes() == content
        return copy.read_bytes(), result.stderr

    return corrected


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", [long_rows, handbook_rows])
def test_the_copy_is_the_sound_table_in_the_same_form(correct, layout, form):
    wrong, right = (
        as_file(layout(points, titles=RUSSIAN), form, decimal_comma=True, encoding="cp1251")
        for points in (misprinted(), steel_table())
    )
    copy, _ = correct(wrong)
    if form in ("xlsx", "aligned"):
        assert rows_of(copy) == rows_of(right)
    else:
        assert copy == right


def test_the_changes_are_listed_beside_it(correct, tmp_path):
    correct(as_file(long_rows(misprinted())))
    with (tmp_path / "out.changes.csv").open(encoding="utf-8-sig") as stream:
        changes = [tuple(row[:4]) for row in csv.reader(stream)]
    assert changes == [
        ("line", "column", "printed", "corrected"),
        ("22", "4", "2.88", "0.288"),
        ("34", "3", "564", "546"),
        ("51", "3", "l667", "1667"),
    ]


@pytest.mark.parametrize("form", ["comma", "markdown", "xlsx"])
def test_a_shifted_row_and_a_double_cell_are_put_right(correct, form):
    rows = handbook_rows(steel_table())
    rows[5].insert(3, "")
    rows[9][3:5] = [" ".join(rows[9][3:5])]
    copy, _ = correct(as_file(rows, form))
    right = rows_of(as_file(handbook_rows(steel_table()), form))
    assert rows_of(copy)[:9] == right[:9]
    assert [*map(float, rows_of(copy)[9])] == [*map(float, right[9])]


def test_a_shifted_row_is_left_where_moving_it_would_lose_a_number(correct):
    rows = handbook_rows(steel_table())
    rows[5].insert(3, "7777")
    content = as_file(rows)
    copy, said = correct(content)
    assert copy == content
    assert "Errors left for you to correct: 2" in said


def test_a_cell_of_a_second_panel_is_corrected_in_that_panel(correct):
    page = "DN15,,,DN20,,,DN25\n" + "Q l/s,R Pa/m,," * 3 + "\n" + metric().across("§{q},{r},,")
    copy, _ = correct(page.replace(",454,", ",4S4,").encode())
    assert copy == page.encode()


def test_a_workbook_keeps_its_other_parts(correct, tmp_path):
    correct(as_file(long_rows(misprinted()), "xlsx"))
    with (
        zipfile.ZipFile(tmp_path / "in.xlsx") as old,
        zipfile.ZipFile(tmp_path / "out.xlsx") as new,
    ):
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet1.xml"]


@pytest.mark.parametrize("option", ["--corrected", "--html", "--write-manifest"])
@pytest.mark.parametrize("is_link", [False, True])
def test_the_input_is_never_the_output(run, tmp_path, option, is_link):
    (source := tmp_path / "in.csv").write_bytes(content := as_file(long_rows(misprinted())))
    (link := tmp_path / "link.csv").hardlink_to(source)
    result = run("audit", source, option, link if is_link else source)
    assert (result.exit_code, source.read_bytes()) == (2, content)
    assert "never changed" in result.stderr


def test_a_copy_named_as_another_form_is_refused_before_anything_is_written(run, tmp_path):
    outputs = ("--corrected", tmp_path / "out.xlsx", "--html", tmp_path / "out.html")
    result = run("audit", "-", *outputs, input=as_file(long_rows(misprinted())))
    assert "the copy has the form of the input" in result.stderr
    assert list(tmp_path.iterdir()) == []
