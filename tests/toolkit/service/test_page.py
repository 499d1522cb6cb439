"""The page in a real Chromium. In table П3.1, DN20 has 150 Pa/m at 499 kg/h and 0.4 m/s."""

import math
import os
import re
import shutil
from pathlib import Path

import pytest

from tests.own_tables import misprinted, points, write_table
from tests.serving import serving

pytestmark = pytest.mark.other_programs

EXAMPLES = Path(__file__).parents[3] / "examples"
PRINTED_POINT = "?series=gost3262&size=20&flow=499kg/h"
MARKUP = "<script>alert(1)<img src=x>"
_DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def expect(locator):
    from playwright import sync_api

    sync_api.expect.set_options(timeout=30_000)
    return sync_api.expect(locator)


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, service):
    """Opens the page. A script's error, a pop-up or a request to another host fails the test."""
    faults, pages = [], []

    def open_page(query="", *, server=service, width=1200, locale="en-GB"):
        home = str(server.base_url)
        page = browser.new_page(viewport={"width": width, "height": 800}, locale=locale)
        pages.append(page)
        page.route(
            lambda url: not url.startswith(home),
            lambda route: (faults.append(route.request.url), route.abort()),
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.goto(home + query)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []


def tab_to(page, locator):
    expect(locator).to_be_visible()
    for _ in range(30):
        page.keyboard.press("Tab")
        if locator.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"Tab does not reach {locator}")


def test_a_lookup_by_keyboard_has_an_address_to_share(visit):
    page = visit()
    expect(page.locator(".headline")).to_be_visible()
    tab_to(page, page.get_by_label("Value and unit"))
    page.keyboard.type("0,499 т/ч\n")
    expect(page.locator(".badge")).to_have_text("printed")
    shared = visit(page.url[page.url.index("?") :])
    expect(shared.locator(".headline b")).to_have_text(["150", "0.4"])
    expect(shared.get_by_label("Value and unit")).to_have_value("0,499 т/ч")
    page.go_back()
    expect(page.locator(".badge")).to_have_text("interpolated")


def test_a_load_in_a_computed_series(visit):
    page = visit()
    expect(page.locator(".headline")).to_be_visible()
    for name, choice in (("series", "copper"), ("size", "22x1"), ("given", "load")):
        page.locator(f"#lookup [name={name}]").select_option(choice)
    expect(page.locator("#lookup")).to_have_class(re.compile("stale"))
    page.get_by_label("Value and unit").fill("11.63 kW")
    page.get_by_label("Temperature drop").fill("20")
    page.get_by_role("button", name="Look up").click()
    expect(page.locator(".badge")).to_have_text("computed")
    expect(page.locator("#lookup .result")).to_contain_text("500 kg/h")
    expect(page.locator("#chart")).to_contain_text("Dashed lines are computed")


def test_both_languages(visit):
    page = visit(PRINTED_POINT, locale="ru-RU")
    expect(page.locator(".headline b")).to_have_text(["150", "0,4"])
    expect(page.locator("#chart")).to_contain_text("расход, кг/ч")
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    labels = page.locator("[data-t]").all_text_contents()
    assert [label for label in labels if not re.search("[А-Яа-я]", label)] == []
    page.get_by_role("link", name="English").click()
    expect(page.locator(".headline b")).to_have_text(["150", "0.4"])
    page.get_by_role("link", name="Tables").click()
    expect(page.get_by_role("heading")).to_have_text("The tables as printed")


def test_the_point_lies_where_the_axes_say(visit):
    page = visit(PRINTED_POINT)
    expect(page.locator("#chart circle")).to_be_visible()
    # By their own coordinates: the ticks of the flow come first, and the loss's end at their text.
    x_100, x_1000 = (
        float(page.locator("#chart text").get_by_text(tick, exact=True).first.get_attribute("x"))
        for tick in ("100", "1000")
    )
    losses = page.locator("#chart text[text-anchor=end]")
    y_100, y_1000 = (
        float(losses.get_by_text(tick, exact=True).get_attribute("y")) - 4
        for tick in ("100", "1000")
    )
    x, y = (float(page.locator("#chart circle").get_attribute(name)) for name in ("cx", "cy"))
    assert x == pytest.approx(x_100 + (x_1000 - x_100) * math.log10(4.99), abs=0.3)
    assert y == pytest.approx(y_100 + (y_1000 - y_100) * math.log10(1.5), abs=0.3)


@pytest.mark.parametrize("width", [1200, 360])
def test_the_link_leads_to_the_cells(visit, width):
    page = visit(PRINTED_POINT, width=width)
    expect(page.locator("#lookup .result")).to_contain_text("150 Pa/m · 499 kg/h · 0,400 m/s")
    page.get_by_role("link", name="Table П3.1").click()
    expect(page.locator("td.used")).to_have_text(["150", "499", "0,400"])
    expect(page.locator("td.used").last).to_be_in_viewport()


def test_beyond_the_table_the_page_offers_its_own_box(visit):
    page = visit("?series=gost3262&size=20&flow=1l/s")
    expect(page.get_by_role("alert")).to_contain_text("Use “Extrapolate”")
    page.get_by_label("Extrapolate", exact=True).check()
    page.get_by_role("button", name="Look up").click()
    expect(page.locator(".badge")).to_have_text("extrapolated")


def test_a_corrected_cell_opens_its_evidence_by_keyboard(visit, service):
    [erratum] = service.get("/v1/tables/errata?table=p2.2").json()["rows"]
    page = visit("?view=tables")
    page.locator("#tables select").select_option("p2-2-zeta-measured")
    expect(page.locator(".erratum")).to_have_text(["46 0.46"])
    tab_to(page, page.locator(".erratum"))
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text(erratum["evidence"])
    page.keyboard.press("Escape")
    expect(page.locator(".erratum")).to_be_focused()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert download.value.suggested_filename == "p2-2-zeta-measured.csv"


def test_every_printed_table_shows_all_its_errata(visit, service):
    page = visit("?view=tables")
    for table in service.get("/v1/tables?basis=printed").json():
        page.locator("#tables select").select_option(table["id"])
        expect(page.locator(".sheet")).to_have_attribute("aria-label", table["id"])
        assert page.locator(".erratum").count() >= table["errata"], table["id"]


def test_the_search_for_a_fitting(visit):
    page = visit("?view=zeta")
    expect(page.get_by_role("status")).to_be_visible()
    page.get_by_role("searchbox").press_sequentially("вентиль муфт")
    expect(page.locator("#fittings button[data-fitting^=radiator]")).to_have_count(0)
    expect(page.get_by_role("searchbox")).to_have_value("вентиль муфт")
    page.locator("#zeta [name=size]").fill("20")
    expect(page.locator("#fittings")).not_to_have_attribute("aria-busy", "true")
    tab_to(page, page.locator("[data-fitting=globe-valve]"))
    page.keyboard.press("Enter")
    expect(page.locator(".headline b")).to_have_text("ζ = 10.5")
    page.reload()
    expect(page.locator("#zeta .result")).to_contain_text("in the pipe")
    expect(page.locator(".unbroken")).to_have_text("10,5")


def test_a_dropped_file_is_audited(visit, tmp_path):
    page = visit("?view=audit")
    text = write_table(tmp_path / "mine.csv", misprinted()).read_text("utf-8")
    page.evaluate(_DROP, [f"{MARKUP}.csv", text])
    expect(page.locator(".findings li")).to_contain_text(["line 18"])
    expect(page.locator("#audit h2")).to_have_text(f"{MARKUP}.csv")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the full report").click()
    assert misprinted()[16]["loss"] in download.value.path().read_text("utf-8")


def test_a_file_without_units_asks_for_them(visit):
    page = visit("?view=audit")
    page.locator("[type=file]").set_input_files(EXAMPLES / "no-units.csv")
    expect(page.get_by_role("alert")).to_contain_text("does not state all that is needed")
    page.get_by_label("Unit of flow").fill("kg/h")
    page.get_by_label("Unit of loss").fill("Pa/m")
    page.keyboard.press("Enter")
    expect(page.locator(".findings")).to_contain_text("1880")


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize(
    ("query", "last"),
    [
        ("series=copper&size=22x1&load=9kW&delta_t=20&glycol=30", "#chart svg circle"),
        ("view=tables&table=p3.2", ".sheet"),
        ("view=zeta&name=globe-valve&size=20", "#fittings ul"),
        ("view=audit", "#drop"),
    ],
)
def test_nothing_overflows_a_phone(visit, query, last, language):
    page = visit(f"?{query}&language={language}", width=320)
    expect(page.locator(last)).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_markup_in_names_stays_text(visit, run, store, tmp_path):
    file = write_table(tmp_path / f"{MARKUP}.csv", points(bores={"<img src=x>": 16.0, "20": 21.6}))
    assert run("import", file, "--name", "mine").exit_code == 0
    with serving(store) as server:
        for query, box, text in (
            ("?series=mine&size=20&flow=800l/h", "#chart", "<img src=x>"),
            ("?series=mine&size=<img src=x>&flow=800l/h", "#lookup .result", "<img src=x>, bore"),
            ("?view=tables&table=mine", "#tables .result", MARKUP),
            (f"?series={MARKUP}&size=20&flow=1l/s", "#lookup .result", MARKUP),
            (f"?view=zeta&name={MARKUP}", "#zeta .result", MARKUP),
        ):
            page = visit(query, server=server)
            expect(page.locator(box)).to_contain_text(text)
            assert page.locator("body script, body img").count() == 0
