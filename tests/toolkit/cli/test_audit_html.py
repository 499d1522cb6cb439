"""`refdata audit --html OUT`."""

from html.parser import HTMLParser
from pathlib import Path

import pytest

from tests.user_files import as_file, long_rows, steel_table
from toolkit.audit.html_report import grid

EXAMPLE = Path(__file__).parents[3] / "examples" / "handbook-page.csv"


class Page(HTMLParser):
    """Each element as its tag, its attributes, and the text up to the next end tag."""

    def __init__(self, html):
        super().__init__()
        self.html, self.elements, self._open = html, [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append({"tag": tag, "text": "", **dict(attributes)})
        self._open.append(self.elements[-1])

    def handle_endtag(self, tag):
        self._open = []

    def handle_data(self, text):
        for element in self._open:
            element["text"] += text

    def texts(self, **wanted):
        return [each["text"] for each in self.elements if each.items() >= wanted.items()]


@pytest.fixture
def report(run, tmp_path):
    def page(content):
        run("audit", "-", "--html", tmp_path / "out.html", input=content)
        return Page((tmp_path / "out.html").read_text("utf-8"))

    return page


def test_wrong_cells_are_coloured_and_marked_in_their_raw_lines(report):
    page = report(EXAMPLE.read_bytes())
    wrong = ["218", "O.342", "0289"]
    assert page.texts(tag="td", **{"class": "error"}) == page.texts(tag="mark") == wrong
    assert len(page.texts(tag="td")) == 90
    assert "50;124;0,182;<mark>218</mark>;0,225" in page.html
    assert "a swap of two digits explains it" in page.html


def test_the_fit_and_its_residuals_are_plotted(report):
    page = report(EXAMPLE.read_bytes())
    assert {"The fit", "Residuals"} <= set(page.texts(tag="text"))


def test_the_page_needs_nothing_else_and_its_links_lead_somewhere(report):
    page = report(EXAMPLE.read_bytes())
    ids = [each["id"] for each in page.elements if "id" in each]
    links = {each[key] for each in page.elements for key in ("href", "src") if key in each}
    assert len(ids) == len(set(ids))
    assert {"#t1-f1", "#t1-f1-cell"} <= links <= {"data:,", *(f"#{name}" for name in ids)}
    assert "@import" not in page.html
    assert page.html.count("url(") == page.html.count("url(#")


def test_markup_in_a_file_stays_text(report):
    markup = '<script>a("b")</script>'
    rows = [[*row, markup] for row in long_rows(steel_table(sizes=("15", "20")))]
    for row in rows[1:15]:
        row[0] = "<script>"
    rows[20][2] = f'">{markup}'
    page = report(as_file([[markup], *rows], "tab"))
    assert page.texts(tag="script") == []
    assert markup in page.texts(tag="h2")
    assert markup in page.texts(tag="td")


def test_of_a_long_table_the_rows_with_findings_are_shown(report, monkeypatch):
    monkeypatch.setattr(grid, "MAX_SHOWN_CELLS", 40)
    points = steel_table()
    points.texts["50"]["100"]["flow"] = "4176"
    page = report(as_file(long_rows(points)))
    assert page.texts(tag="td", **{"class": "error"}) == ["4176"]
    assert "74 rows left out" in page.html
