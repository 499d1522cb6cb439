import pytest

from tests.strangers_files import FILES
from tests.user_files import points_of, read


@pytest.mark.parametrize("name", FILES)
def test_every_point_is_read_in_its_unit_and_nothing_is_called_damaged(name):
    book, content = FILES[name]
    table = read(content)
    assert points_of(table) == book.expected()
    for cell in table.cells():
        quantity = cell.quantity.rpartition("_")[2]
        assert cell.unit.label == book.units.get(quantity, cell.unit.label)
    assert table.damage == []
    assert len(table.pipes) == len(book.sizes)
