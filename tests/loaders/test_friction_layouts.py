import re
import shutil
from collections import Counter

import pytest

from loaders.layouts import load_layout
from loaders.raw import RAW_TABLES, load_table
from refdata import InputError

P31, P32, P33 = "p3-1-gost3262", "p3-2-gost10704", "p3-3-pp-pn20"
COLD, HOT = "10-1-steel-inch-10c", "10-5-steel-inch-80c"


def texts(table, heading, size):
    return [
        [cell.text for cell in record.cells[1:]]
        for record in table.records_of("friction")
        if (record.cells[0].text, record.labels["size"]) == (heading, size)
    ]


@pytest.mark.parametrize(
    ("name", "pairs"), [(P31, 1694), (P32, 1827), (P33, 259), (COLD, 288), (HOT, 288)]
)
def test_every_pair_is_read(raw_tables, name, pairs):
    assert len(raw_tables[name].records_of("friction")) == pairs


@pytest.mark.parametrize(
    ("name", "heading", "size", "expected"),
    [
        (P31, "0,5", "20", [["19", "0,0014"], ["17", "0,014"]]),
        (P32, "0,5", "10", [["1,1", "0,003"]]),
        (P32, "1,9", "32", [["171", "0,053"]]),
        (P32, "9,0", "300", [["155451", "0,557"]]),
        (P32, "38,0", "100", [["16476", "0,566"]]),
        (P32, "180", "400", [["1459286", "3,035"]]),
        (P32, "180", "80", [["21174", "1,096"]]),
        (P32, "850", "50", [["13449", "1,790"]]),
        (P32, "850", "125", []),
        (P32, "2400", "50", [["22599", "3,008"]]),
        (P33, "0,20", "16x2.7", [["5,636", "2.3"]]),
        (P33, "0,40", "16x2.7", []),
        (P33, "5,00", "75x12.5", [["1,033", "2,5"]]),
        (COLD, "2", '1-1/2"', [["1.090", "0,22"]]),
    ],
)
def test_layout_is_undone_and_nothing_else(raw_tables, name, heading, size, expected):
    assert texts(raw_tables[name], heading, size) == expected


def test_values_keep_their_marks_and_misprints(raw_tables):
    assert {c.value for c in raw_tables[COLD].cells() if c.text == "1.090"} == {1090}
    assert {c.value for c in raw_tables[P32].cells() if c.text == "0691"} == {691}


@pytest.mark.parametrize("name", [P31, P32])
def test_every_digit_outside_headers_and_page_numbers_is_in_a_cell(raw_tables, name):
    body = "\n".join(raw_tables[name].lines)
    body = re.sub(r"(?s)(\A.*?|\n \n\n\d\d \n\n)?Потери .*?\n10 15 20[^\n]*", "", body)
    in_cells = "".join(cell.text for cell in raw_tables[name].cells())
    assert Counter(re.findall(r"\d", body)) == Counter(re.findall(r"\d", in_cells))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (P31, "\n779 \n", "\n77x9 \n"),
        (P31, "\n779 \n", "\n779 \n\n5 \n"),
        (P31, "\n779 \n", "\n"),
        (P31, "\nна 1м, \n", "\nна 1м, \n17 \n"),
        (P32, "\n0691 \n", "\n"),
        (P33, " 0,446 0,6", " 0,446"),
        (P33, "\n0,05 ", "\nsee 0,05 "),
        (COLD, "\t1.090\t", "\t1.09.0\t"),
        (COLD, "\t35.979\t", "\t35.979\t7\t"),
        (HOT, "\nP [кг/м]", "\nQ [кг/м]"),
    ],
)
def test_a_token_that_is_not_accounted_for_stops_the_load_on_its_page(raw_tables, name, old, new):
    table = raw_tables[name]
    text = "\n".join(table.lines)
    with pytest.raises(InputError, match=rf"{table.manifest.file}, line \d+") as error:
        load_layout(table.manifest, text.replace(old, new, 1))
    line = int(re.search(r"line (\d+)", str(error.value))[1])
    assert abs(line - text[: text.index(old)].count("\n")) < 700  # a page


def test_edited_raw_text_is_refused(raw_tables, tmp_path):
    manifest = raw_tables[P33].manifest
    shutil.copytree(RAW_TABLES / "guide", tmp_path / "guide")
    with (tmp_path / manifest.file).open("a") as file:
        file.write(" ")
    with pytest.raises(InputError, match="hash"):
        load_table(manifest, tmp_path)
