"""In a long table, a size misread as another is a fault of the label and not of the values."""

import random

import pytest

from tests.user_files import as_file, long_rows, points_of, read, steel_table

SIZES = ("15", "20", "25", "32")
ROWS = 9


@pytest.mark.parametrize("heading", ["flow", "loss"])
@pytest.mark.parametrize("with_velocity", [True, False])
@pytest.mark.parametrize(
    "misread",  # by a row's number among the values: what its size is read as
    [
        {13: "25"},
        {13: "40"},
        {0: "20"},
        {9: "15"},
        {9: "25"},
        {17: "25"},
        {17: "32"},
        {35: "25"},
        {35: "50"},
        {11: "25", 15: "25"},
        {12: "25", 13: "25"},
        {16: "25", 17: "25"},
        {4: "25", 22: "15"},
    ],
    ids=str,
)
def test_a_misread_size_is_found_in_its_cell(heading, with_velocity, misread):
    points = steel_table(heading, SIZES, ROWS, with_velocity)
    rows = long_rows(points)
    for row, size in misread.items():
        rows[row + 1][0] = size
    table = read(as_file(rows))
    assert [(d.kind, d.line, d.position, d.text) for d in table.damage] == [
        ("misread-label", row + 2, 1, size) for row, size in misread.items()
    ]
    assert points_of(table) == points.expected()


@pytest.mark.parametrize("heading", ["flow", "loss"])
@pytest.mark.parametrize("order", ["by heading", "shuffled", "one row astray"])
def test_sizes_that_interleave_stay_as_they_are(heading, order):
    points = steel_table(heading, SIZES, ROWS)
    header, *rows = long_rows(points)
    if order == "by heading":
        rows.sort(key=lambda row: float(row[1]))
    elif order == "shuffled":
        random.Random(1).shuffle(rows)
    else:
        rows[13], rows[22] = rows[22], rows[13]
    table = read(as_file([header, *rows]))
    assert table.damage == []
    assert points_of(table) == points.expected()


@pytest.mark.parametrize("row", [9, 10, 18])
def test_a_wrong_value_at_the_end_of_a_run_is_no_fault_of_its_size(row):
    rows = long_rows(steel_table("flow", SIZES, ROWS, with_velocity=False))
    rows[row][2] = rows[row + ROWS][2]  # the next size's loss at this flow
    assert read(as_file(rows)).damage == []
