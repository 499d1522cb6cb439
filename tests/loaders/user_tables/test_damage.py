"""What OCR or a spreadsheet damaged is put on record with its place, and the rest is still read."""

import pytest

from tests.user_files import FORMS, as_file, handbook_rows, long_rows, points_of, read, steel_table

POINTS = steel_table(sizes=("15", "20", "25"), rows=9)
LAYOUTS = {
    "long": lambda: long_rows(POINTS),
    "beside": lambda: handbook_rows(POINTS),
    "stacked": lambda: handbook_rows(POINTS, stacked=True),
    "down": lambda: handbook_rows(POINTS, across=False),
}


def misprinted(layout, right, wrong):
    rows = LAYOUTS[layout]()
    [row] = [row for row in rows if right in row]
    row[row.index(right)] = wrong
    return rows


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("right", "wrong", "kind"),
    [
        ("0.225", "O,225", "letter-for-digit"),
        ("124", "l24", "letter-for-digit"),
        ("310", "З10", "letter-for-digit"),
        ("0.225", "0..225", "stray-mark"),
        ("546", "546'", "stray-mark"),
    ],
)
def test_a_token_that_can_be_mended(layout, form, right, wrong, kind):
    table = read(as_file(misprinted(layout, right, wrong), form))
    [damage] = table.damage
    assert (damage.kind, damage.cell.text, damage.suggested) == (kind, wrong, float(right))
    assert wrong in table.lines[damage.line - 1]
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("wrong", "kind"),
    [("3#0", "unreadable"), ("illegible", "unreadable"), ("03-Oct", "date"), ("?", "unreadable")],
)
def test_a_token_that_is_lost_keeps_its_place(layout, form, wrong, kind):
    table = read(as_file(misprinted(layout, "310", wrong), form))
    [damage] = table.damage
    assert (damage.kind, damage.cell.text, damage.cell.value) == (kind, wrong, None)
    assert (damage.cell.size, damage.cell.quantity) == ("20", "mass_flow")
    assert len(POINTS.expected() - points_of(table)) == 1


@pytest.mark.parametrize("form", FORMS)
def test_a_lone_letter_for_a_digit(form):
    rows = [
        ["DN", "R, Pa/m", "G, kg/h"],
        *(["15", *p.split()] for p in ("2 22", "З 27", "4 32", "5 36")),
    ]
    [damage] = read(as_file(rows, form)).damage
    assert (damage.kind, damage.suggested) == ("letter-for-digit", 3)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", ["beside", "stacked"])
def test_a_damaged_heading_of_a_row(layout, form):
    table = read(as_file(misprinted(layout, "60", "6O"), form))
    assert [(damage.kind, damage.suggested) for damage in table.damage] == [
        ("letter-for-digit", 60)
    ]
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("form", ["comma", "tab", "markdown", "xlsx"])
@pytest.mark.parametrize("layout", ["long", "beside"])
@pytest.mark.parametrize("leaves_gap", [True, False])
def test_two_numbers_in_a_cell_are_read_as_two_columns(layout, form, leaves_gap):
    rows = LAYOUTS[layout]()
    [row] = [row for row in rows if "310" in row]
    at = row.index("310")
    row[at : at + 2] = ["310 0.248", ""][: 1 + leaves_gap]
    table = read(as_file(rows, form))
    [damage] = table.damage
    assert damage.kind == "two-numbers"
    assert "310 0.248" in table.lines[damage.line - 1]
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("form", ["comma", "tab", "markdown", "xlsx"])
@pytest.mark.parametrize("layout", ["long", "beside", "stacked"])
def test_a_row_shifted_to_the_right(layout, form):
    rows = LAYOUTS[layout]()
    [row] = [row for row in rows if "310" in row]
    row.insert(2, "")
    table = read(as_file(rows, form))
    [damage] = table.damage
    assert damage.kind == "shifted-row"
    assert "310" in table.lines[damage.line - 1]
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("index", [1, 9, 10, 27])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_shifted_first_or_last_row_of_a_pipe_loses_no_value(index, column):
    rows = long_rows(POINTS)
    rows[index].insert(column, "")
    table = read(as_file(rows))
    assert [(damage.kind, damage.line) for damage in table.damage] == [("shifted-row", index + 1)]
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("across", [True, False])
def test_a_row_that_lost_a_cell_is_moved_back(across):
    rows = handbook_rows(steel_table(with_velocity=False), across=across, labelled=False)
    [row] = [row for row in rows if "310" in row]
    row.remove("310")
    table = read(as_file(rows))
    assert [damage.kind for damage in table.damage] == ["shifted-row"]
    expected = steel_table(with_velocity=False).expected()
    assert points_of(table) == expected - {("20", ("flow", 310), ("loss", 60))}


def test_a_number_under_no_heading():
    rows = long_rows(POINTS)
    rows[5].append("77")
    [damage] = read(as_file(rows)).damage
    assert (damage.kind, damage.line) == ("stray-value", 6)


def test_a_row_that_lost_its_heading():
    rows = misprinted("beside", "60", "")
    [damage] = read(as_file(rows)).damage
    assert (damage.kind, damage.line) == ("lost-heading", 8)


@pytest.mark.parametrize("date", ["04-Mar", "2026-03-04", "03.апр", "3/4/2026"])
def test_a_size_that_a_spreadsheet_made_a_date(date):
    table = read(f"ft/100ft\nGPM,1 1/4,{date}\n2,0.1,1.2\n3,0.2,2.7\n4,0.4,4.7\n")
    [damage] = table.damage
    assert damage.kind == "date"
    assert "line 2, column 3" in damage.evidence
    assert table.pipes[1].size == '3/4"'


@pytest.mark.parametrize(
    "text", ["310¹", "310*", "310 †", "310[1]", "(310)", "310 kg/h", "3,1·10²"]
)
def test_what_a_publisher_adds_to_a_number_is_no_damage(text):
    table = read(as_file(misprinted("beside", "310", text), "semicolon"))
    assert table.damage == []
    assert points_of(table) == POINTS.expected()


@pytest.mark.parametrize("text", ["", "-", "—", "n/a", "<0.01", "NaN"])
def test_a_gap_is_no_value_and_no_damage(text):
    table = read(as_file(misprinted("beside", "0.248", text)))
    assert table.damage == []
    assert points_of(table) - POINTS.expected() == {("20", ("flow", 310), ("loss", 60))}
