from dataclasses import asdict, replace
from pathlib import Path

from loaders.user_tables import read_user_table
from toolkit.store.source import Error, Source, read_source

PAGE = Path(__file__).parents[3] / "examples" / "handbook-page.csv"


def stored_and_read(source, folder):
    source.write(folder)
    return read_source(folder)


def test_every_field_of_a_table_comes_back(raw_tables, tmp_path):
    damaged = read_user_table(PAGE.read_bytes(), PAGE.name)
    assert damaged.damage
    for table in (damaged, raw_tables["p3-3-pp-pn20"], raw_tables["10-5-steel-inch-80c"]):
        back = stored_and_read(Source(table), tmp_path).table
        assert asdict(back) == asdict(table)
        # A row's heading is still one cell in many records.
        assert len(list(back.cells())) == len(list(table.cells()))


def test_an_error_keeps_its_cell_even_one_that_the_table_lacks(tmp_path):
    table = read_user_table(PAGE.read_bytes(), PAGE.name)
    first = next(table.cells())
    errors = [Error(cell, 4, None, "kind", "Why.", 2.0) for cell in (first, replace(first), None)]
    back = stored_and_read(Source(table, tuple(errors)), tmp_path)
    assert [error.cell and error.cell.text for error in back.errors] == ["20", "20", None]
    assert list(back.suggested_errata()) == [next(back.table.cells())]
