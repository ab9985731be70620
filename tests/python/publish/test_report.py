"""The report, by what a planner does and sees in a browser. test_supply.py has the buyer's part."""

import re

import pytest
from browsing import PHONE, cells, go_to, open_series, opened, read_every_page
from support import HOSTILE

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def report(shop):
    return shop.folder / "published/report.html"


@pytest.fixture
def page(report, shop):
    with opened(report) as page:
        yield page


def heading(page):
    return page.locator("#series h2").first


def test_every_page_reads_on_a_phone_and_names_no_table_to_a_planner(shop, report):
    texts = read_every_page(report)
    assert texts["This week"].startswith("What needs your attention this week")
    assert "Nothing has been checked yet" in texts["Accuracy"]
    assert "stock.csv, line" in texts.pop("For the data team")
    for title, text in texts.items():
        assert not re.search(rf"\b(fct|dim)_\w+|{shop.folder}", text), title


def test_the_address_names_the_series(shop, page):
    assert open_series(page, "S2/Dairy") == "S2 / Dairy"
    first_address = page.url
    assert open_series(page, "s1 bak") == "S1 / Bakery"
    go_to(page, "Accuracy")
    page.go_back()
    heading(page).get_by_text("S1 / Bakery").wait_for()
    page.goto(first_address)
    page.reload()
    assert heading(page).inner_text() == "S2 / Dairy"
    expected = shop.rows(
        "select forecast from marts.fct_forecasts where store_id = 'S2' and category = 'Dairy' order by horizon"
    )
    shown = cells(page.get_by_role("table", name="Forecast"))
    assert [row[1] for row in shown] == [f"{forecast:,.0f}" for (forecast,) in expected]


def test_a_whole_word_is_not_taken_for_part_of_another(shop, page):
    """Store 7 is not store 007, which is the smaller and would otherwise be listed too."""
    go_to(page, "Series")
    page.get_by_label("Find a series").fill("7 / dairy")
    assert page.locator("#matches a").all_inner_texts() == ["7 / Dairy"]
    page.get_by_label("Find a series").fill("airy 00")
    assert page.locator("#matches a").all_inner_texts() == ["007 / Dairy"]


def test_a_hostile_name_stays_text(shop, page):
    assert open_series(page, "o'neil dairy") == f"{HOSTILE} / Dairy"
    go_to(page, "What if")
    assert page.get_by_role("heading", name=HOSTILE).is_visible()
    assert not page.locator("b", has_text=re.compile("^O'Neil")).count()


def test_a_series_shows_its_override_and_one_row_for_each_range(shop, page):
    open_series(page, "S1/Dairy")
    assert "second guess" in page.locator("#series .notes").inner_text()
    box = page.locator("#series .nsewdrag").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] - 3, box["y"] + 50)
    rows = page.locator("#series .hoverlayer .legendtext")
    rows.first.wait_for()
    ranges = [text for text in rows.all_text_contents() if "range" in text]
    assert [re.sub(r"[\d,]+ to [\d,]+", "a to b", text) for text in ranges] == [
        "90% range : a to b",
        "80% range : a to b",
    ]


def test_what_if_shows_both_plans(shop, page):
    go_to(page, "What if")
    table = page.get_by_role("table", name="By week")
    planned, tried = shop.rows(
        "select sum(plan_forecast), sum(forecast) from marts.fct_scenario_forecasts"
    )[0]
    assert len(cells(table)) == 2
    assert cells(table, "tfoot")[0][:3] == ["Total", f"{planned:,.0f}", f"{tried:,.0f}"]


def test_a_forecast_can_be_read_with_the_keyboard_alone(shop, page):
    while page.evaluate("document.activeElement.textContent") != "Series":
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.get_by_label("Find a series").wait_for()
    page.keyboard.press("Tab")
    page.keyboard.type("S3 Bakery\n")
    assert len(cells(page.get_by_role("table", name="Forecast").last)) == 2
    assert heading(page).inner_text() == "S3 / Bakery"


def test_a_swipe_over_a_chart_scrolls_the_page(shop, report):
    with opened(report, **PHONE) as page:
        open_series(page, "S1/Dairy")
        chart = page.locator("#series .js-plotly-plot").first
        chart.scroll_into_view_if_needed()
        box, before = chart.bounding_box(), page.evaluate("scrollY")
        touch, top = page.context.new_cdp_session(page), box["y"] + box["height"] * 0.7
        for kind, moved in (("Start", 0), *(("Move", 15 * step) for step in range(1, 9))):
            touch.send(
                "Input.dispatchTouchEvent",
                {"type": f"touch{kind}", "touchPoints": [{"x": 200, "y": top - moved}]},
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.wait_for_function(f"scrollY > {before} + 50")
        assert chart.evaluate("(plot) => plot.layout.yaxis.autorange")


def test_an_old_report_says_that_it_is(shop, page):
    notice = page.get_by_text("A newer report should have come")
    assert not notice.is_visible()
    page.clock.set_fixed_time(page.evaluate("Date.now()") / 1000 + 10 * 86_400)
    page.reload()
    assert notice.is_visible()
