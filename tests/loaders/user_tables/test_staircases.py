"""Where each size covers only a range of rows, sound rows stay and shifted ones are put back."""

import random

import pytest

from tests.staircases import LAYOUTS, shift, staircase
from tests.user_files import as_file, points_of, read


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("misprinted", [0, 0.1])
@pytest.mark.parametrize("seed", [3, 4, 5, 6, 22, 26, 47, 73, 98, 165, 518, 521])
def test_no_row_is_moved_and_every_point_is_read(layout, misprinted, seed):
    rows, printed = staircase(seed, layout, misprinted)
    table = read(as_file(rows, ("comma", "xlsx", "aligned")[seed % 3]))
    assert table.damage == []
    assert points_of(table) == points_of(printed)


@pytest.mark.parametrize(("layout", "least"), [("across", 18), ("down-stacked", 13)])
def test_shifted_rows_are_found_and_no_others(layout, least):
    found = 0
    for seed in range(20):
        rows, printed = staircase(seed, layout)
        draw, side = random.Random(seed), LAYOUTS[layout]
        index = draw.choice([n for n in range(2, len(rows)) if any(rows[n][side:])])
        shift(rows[index], side, draw)
        table = read(as_file(rows))
        lines = [damage.line for damage in table.damage if damage.kind == "shifted-row"]
        if lines:
            found += 1
            assert lines == [index + 1]
            assert len(points_of(printed) - points_of(table)) <= 1  # a cell may have been lost
    assert found >= least
