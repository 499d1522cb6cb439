"""Each limit refuses a file that is just past it, before its cells are made."""

import io
import zipfile

import pytest

from loaders.files import limits
from loaders.files.limits import TooLargeError, read_source
from loaders.files.sheet import read_sheet
from refdata.errors import InputError
from tests.strangers_files import workbook
from tests.user_files import read

SHEET = "xl/worksheets/sheet1.xml"


def altered(change, part=SHEET):
    original, copy = zipfile.ZipFile(io.BytesIO(workbook("a;b\n1;2"))), io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in original.namelist():
            content = original.read(name)
            archive.writestr(name, change(content) if name == part else content)
    return copy.getvalue()


def test_bytes(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as stream:
        stream.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(TooLargeError, match=r"large\.csv is over the limit of 64 MiB"):
        read_source(path)


@pytest.mark.parametrize("row", [b"1,2,3,4\n", b"1 2 3 4\n", b"|1|2|3|4|\n"])
def test_cells(row):
    with pytest.raises(TooLargeError, match="over the limit of 2,000,000 cells"):
        read_sheet(row * (limits.MAX_CELLS // 4 + 1), "t")


def test_cells_count_the_rectangle_that_one_long_row_makes():
    with pytest.raises(TooLargeError, match="cells"):
        read_sheet(b"1,2\n" * 2000 + b"1," * 2000, "t")


def test_labels():
    rows = "".join(f"pipe {n}a,1,2\n" for n in range(limits.MAX_LABELS + 1))
    with pytest.raises(TooLargeError, match="5,000 labels"):
        read(f"size,flow l/s,loss Pa/m\n{rows}")


def test_what_a_workbook_unpacks_to():
    content = altered(lambda xml: xml + b" " * limits.MAX_UNPACKED_BYTES)
    assert len(content) < 2 * limits.MIB
    with pytest.raises(TooLargeError, match="unpacks to over the limit of 256 MiB"):
        read_sheet(content, "t")


def test_a_workbook_with_a_value_in_its_last_cell():
    with pytest.raises(TooLargeError, match="cells"):
        read_sheet(altered(lambda xml: xml.replace(b'r="B2"', b'r="XFD1048576"')), "t")


def test_a_workbook_may_not_declare_entities():
    content = altered(
        lambda xml: xml.replace(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
    )
    with pytest.raises(InputError, match="is damaged"):
        read_sheet(content, "t")
