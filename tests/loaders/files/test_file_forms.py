"""However a file was saved, it gives the same rows and the same numbers."""

import pytest

from loaders.files.numbers import AmbiguousNumberError, decide_marks, read_marked
from loaders.files.sheet import read_sheet
from refdata.errors import InputError
from tests.strangers_files import workbook

RUSSIAN = [["Диаметр", "Расход"], ["15", "0.5"], ["20", "1.5"]]
WESTERN = [["Diamètre", "Débit m³/h à 60 °C"], ["15", "0.5"], ["20", "1.5"]]


def cells_of(content, **options):
    return [row.cells for row in read_sheet(content, "t", **options).rows]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    ("rows", "encoding"),
    [
        *((RUSSIAN, name) for name in ("utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866")),
        *((WESTERN, name) for name in ("utf-16-le", "utf-16-be", "cp1252")),
    ],
)
def test_encodings_delimiters_and_line_ends(rows, encoding, delimiter, newline):
    assert cells_of(newline.join(map(delimiter.join, rows)).encode(encoding)) == rows


def test_lines_are_counted_as_an_editor_counts_them():
    sheet = read_sheet(b'sep=;\nTitle\n\n;;\n"a\nb";c\n\x0c1;2\n', "t")
    assert [tuple(row) for row in sheet.rows] == [
        (2, ["Title"]),
        (5, ["a\nb", "c"]),
        (7, ["1", "2"]),
    ]


@pytest.mark.parametrize(
    ("column", "beside", "values"),
    [
        (["0,5", "1,25"], [], [0.5, 1.25]),
        (["802", "1.162"], ["0,22", "0,32"], [802, 1162]),
        (["802", "1,162"], ["0.22", "0.32"], [802, 1162]),
        (["0,802", "1,162", "0,9"], ["0.22", "0.32"], [0.802, 1.162, 0.9]),
        (["1 162,5", "12\u00a0000"], [], [1162.5, 12000]),
        (["1,162.5", "1,200"], [], [1162.5, 1200]),
        (["1'162.5", "1.5E+03"], [], [1162.5, 1500]),
        (["1,5·10⁻³", "2×10³"], [], [0.0015, 2000]),
    ],
)
def test_marks_are_decided_by_column(column, beside, values):
    marks = decide_marks({0: column, 1: beside})[0]
    assert [read_marked(text, marks)[0] for text in column] == values


def test_a_comma_that_could_be_either_is_not_guessed():
    with pytest.raises(AmbiguousNumberError, match=r"1500 or 1\.5"):
        decide_marks({0: ["1,500", "2,250"]})


def test_a_raised_digit_is_never_one_of_the_numbers_own():
    assert read_marked("368¹", decide_marks({0: []})[0]) is None


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7", "is a PDF.*pdftotext"),
        (b"\xd0\xcf\x11\xe0\xa1", "old or password-protected workbook"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\x00\x01\x02", "is not a table"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b'a,b\n1,"2\n3,4\n5,6\n7,8\n', "line 2: a quotation mark is never closed"),
        ("Расход;Потери\n1;2\n".encode() + b"\xff;3\n", "line 3: this is not utf-8"),
    ],
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(InputError, match=message):
        read_sheet(content, "t")


def test_an_encoding_may_be_given():
    assert cells_of("Расход;2\n".encode("koi8-r"), encoding="koi8-r") == [["Расход", "2"]]
    with pytest.raises(InputError, match="Unknown encoding 'klingon'"):
        cells_of(b"1;2", encoding="klingon")


def test_a_workbook_opens_at_the_first_worksheet_with_a_table():
    content = workbook("a;b\n1;2\n3;4.5\n5;6", corner=(1, 1), cover=True)
    sheet = read_sheet(content, "t")
    assert (sheet.worksheet, sheet.other_worksheets) == ("Table", ["Cover"])
    assert tuple(sheet.rows[2]) == (4, ["", "3", "4.5"])
    assert cells_of(content, worksheet="cover") == cells_of(content, worksheet="1")
    with pytest.raises(InputError, match="Did you mean Table"):
        cells_of(content, worksheet="Tabel")
