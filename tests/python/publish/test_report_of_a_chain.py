"""The report of a chain with awkward names, long lists and a warehouse, in a browser."""

import openpyxl
import pandas as pd
import pytest
from browsing import cells, go_to, open_series, opened, read_every_page
from support import QUICK, Project, steady_sales

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("chain report")]
LONG = "Donaudampfschifffahrtsgesellschaft" * 3
STORES = ["Leeds", "St. John's", "S01", "7", "12"]
PRODUCTS = ["Oil", "Oily fish", "Home", "7", "12", "Wholemeal breadsticks", LONG]
PRODUCTS += [f"Tin {letter}" for letter in "abcdefghijklmn"]
#: The words that the browser has split over two lines, but for the one that fits nowhere.
BROKEN_WORDS = """() => {
    const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT), broken = [];
    for (let text; (text = texts.nextNode()); ) for (const word of text.data.matchAll(/\\p{L}+/gu)) {
        const range = new Range();
        range.setStart(text, word.index);
        range.setEnd(text, word.index + word[0].length);
        if (range.getClientRects().length > 1 && word[0].length < 40) broken.push(word[0]);
    }
    return broken;
}"""


@pytest.fixture(scope="module")
def chain(tmp_path_factory):
    """Every series sells 100 a week. The depot supplies Leeds and S01, and only the tins have a cost."""
    few_pages = {"shelfcast.publish.report.charts.MOST_NUMBERS": 25_000}
    few_pages["shelfcast.publish.report.content.NAMED_ROWS"] = 4
    project = Project(tmp_path_factory.mktemp("chain"), constants=few_pages)
    sales = steady_sales("2023-01-02", "2023-12-25", STORES, 100, "7D").merge(
        pd.DataFrame({"product_id": PRODUCTS}), how="cross"
    )
    sales = sales.astype({"units": float})
    sales.loc[~sales["product_id"].str.startswith("Tin"), "units"] = 155.498
    is_bulk = (sales["date"] == "2023-10-02") & (sales["product_id"] == "Oil")
    sales.loc[is_bulk & (sales["store_id"] == "7"), "units"] = 9000
    project.write("sales.csv", sales)
    costs = [1.005 if name.startswith("Tin") else None for name in PRODUCTS]
    products = {"product_id": PRODUCTS, "unit_cost": costs, "unit_price": 3}
    project.write(
        "products.csv", products | {"supplier": ["Cannery" if each else "Mill" for each in costs]}
    )
    project.write(
        "stores.csv",
        {"store_id": ["Leeds", "S01", "Depot"], "supplied_by": ["Depot", "Depot", None]},
    )
    stock = pd.merge(
        pd.Series([*STORES, "Depot"], name="store_id"),
        pd.Series(PRODUCTS, name="product_id"),
        "cross",
    )
    is_bare = (stock["store_id"] == "12") & (stock["product_id"] == "Home")
    project.write("stock.csv", stock.assign(on_hand=(~is_bare) * 353))
    shut = {"scenario": "Shut Leeds", "date": "2024-01-08", "store_id": "Leeds", "is_open": 0}
    project.write("scenarios.csv", [shut])
    return project.build(
        decimal_mark=".",
        **QUICK | {"forecasters": ["naive", "linear"]},
        series_keys=["store_id", "product_id"],
    )


@pytest.fixture
def page(chain):
    with opened(chain.folder / "published/report.html") as page:
        yield page


def matches(page, typed):
    page.get_by_label("Find a series").fill(typed)
    return page.locator("#matches a").all_inner_texts()


def test_long_names_fit_a_phone_and_only_the_biggest_series_have_pages(chain):
    texts = read_every_page(chain.folder / "published/report.html")
    assert "a page for the biggest series" in texts["Series"]


def test_a_series_with_no_page_is_listed_without_a_link(page):
    go_to(page, "Orders")
    names = page.locator("#lines-section td.series:not(tfoot *)")
    assert 0 < names.locator("a").count() < names.count()


@pytest.mark.parametrize("width", [768, 1024])
def test_no_word_is_broken_and_each_tab_has_its_own_title(page, width):
    page.set_viewport_size({"width": width, "height": 900})
    for title in page.get_by_role("navigation").get_by_role("link").all_inner_texts():
        go_to(page, title)
        assert page.evaluate(BROKEN_WORDS) == [], title
        assert page.title().startswith(f"{title} · ")
    open_series(page, "S01-Home")
    assert page.title().startswith("S01 / Home · ")


def test_search_puts_the_exact_match_first_and_finds_an_order(chain, page):
    go_to(page, "Series")
    assert matches(page, "leeds oil") == ["Leeds / Oil", "Leeds / Oily fish"]
    assert matches(page, "st johns home") == ["St. John's / Home"]
    assert matches(page, "7 / 12") == ["7 / 12", "12 / 7"]
    assert matches(page, "12 / 7") == ["12 / 7", "7 / 12"]
    number, count = chain.rows(
        "select order_number, line_count from marts.fct_supplier_orders order by 1"
    )[0]
    assert matches(page, number) == [number]
    page.keyboard.press("Enter")
    page.locator("#lines-section").wait_for()
    assert len(cells(page.locator("#lines-section"))) == count


def test_what_if_shows_the_change_the_store_and_no_margin_that_is_unknown(page):
    go_to(page, "What if")
    assert cells(page.get_by_role("table", name="What it changes")) == [
        ["is_open from 1 to 0", "Leeds", "21", "2024-01-08", "2024-01-08"]
    ]
    assert "It changes the plans of 21 series" in page.get_by_role("main").inner_text()
    [(store, planned, tried, _, growth, _)] = cells(page.get_by_role("table", name="By store"))
    assert (store, planned, tried, growth) == ("Leeds", "2,488", "0", "-100%")
    assert cells(page.get_by_role("table", name="By series"), "tfoot")[0][-2:] == ["-7,465", "–"]


def test_figures_are_rounded_once(chain, page):
    open_series(page, "Leeds Home")
    assert cells(page.get_by_role("table", name="Forecast").last)[0][1] == "155"
    go_to(page, "Orders")
    totals = {
        row[0]: row[7] for row in cells(page.locator("#purchases-section")) if row[2] == "Cannery"
    }
    assert len(totals) >= 3
    for number, shown in totals.items():
        [path] = chain.folder.glob(f"published/purchase_orders/*{number}.xlsx")
        rows = openpyxl.load_workbook(path, data_only=True).active.values
        [total] = (row for row in rows if "Total" in row)
        assert shown == f"{[each for each in total if each is not None][-1]:,.2f}"


def test_what_runs_out_has_a_date_and_advice_wherever_it_is_named(chain, page):
    advice = "Nothing is on its way. Ask the supplier for a quick delivery."
    item = page.locator(".attention li", has_text="1 series will probably run out")
    assert f"12 / Home, from 2024-01-01. {advice}" in item.inner_text()
    item.get_by_role("link", name="12 / Home").click()
    page.locator("#series").get_by_text(
        f"run out from 2024-01-01, before an order can come. {advice}"
    ).wait_for()
    go_to(page, "Stock")
    dated = chain.value("""select count(runs_out_in)
        from (from marts.fct_order_recommendations union all by name from marts.fct_warehouse_orders)""")
    assert f"of {dated}." in page.locator("#running_out-section [role=status]").inner_text()


def test_a_warehouses_page_has_its_stores_and_its_weeks(page):
    assert open_series(page, "Depot Home") == "Depot / Home (warehouse)"
    assert [row[0] for row in cells(page.get_by_role("table", name="Stores"))] == [
        "Leeds / Home",
        "S01 / Home",
    ]
    assert [row[1] for row in cells(page.get_by_role("table", name="Forecast").last)] == ["311"] * 4
    assert len(cells(page.get_by_role("table", name="Stock to come"))) == 4
    assert page.locator("#series .js-plotly-plot").count() == 2


def test_one_outlier_does_not_flatten_the_chart(page):
    open_series(page, "7 / Oil")
    _, top = page.locator("#series .js-plotly-plot").first.evaluate(
        "(plot) => plot.layout.yaxis.range"
    )
    assert top < 1000
    assert (
        "Above the top of the chart: 9,000 from 2023-10-02." in page.locator("#series").inner_text()
    )


def test_show_more_keeps_the_focus_and_back_keeps_the_place(page):
    go_to(page, "Orders")
    lines = page.locator("#lines-section")
    lines.get_by_role("button", name="Show more").press("Enter")
    assert page.evaluate("document.activeElement.sectionRowIndex") == 50
    link = lines.locator("tbody a").last
    link.scroll_into_view_if_needed()
    place, count = page.evaluate("scrollY"), len(cells(lines))
    link.click()
    page.locator("#series h2").first.wait_for()
    page.go_back()
    lines.wait_for()
    assert (page.evaluate("scrollY"), len(cells(lines))) == (place, count)
    assert place > 0


def test_the_controls_show_what_a_link_asks_for(page):
    page.set_viewport_size({"width": 700, "height": 900})
    page.evaluate(
        "location.hash = '#orders?lines.supplier_name=Gone&lines.sort=order_quantity&suppliers.find=mill'"
    )
    lines = page.locator("#lines-section")
    assert lines.get_by_role("combobox", name="Supplier").input_value() == "Gone"
    assert lines.get_by_role("combobox", name="Sort by").input_value() == "order_quantity"
    assert lines.get_by_role("status").inner_text() == "Nothing matches."
    assert page.locator("#suppliers-section").get_by_label("Find").input_value() == "mill"


def test_every_rule_of_the_style_is_understood(page):
    written = page.locator("head style:not([id])").first.text_content().count("{")
    parsed = "(style) => [...style.sheet.cssRules].map((rule) => rule.cssText).join('').split('{').length - 1"
    assert page.locator("head style:not([id])").first.evaluate(parsed) == written
