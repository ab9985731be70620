"""Opens each dashboard in Chromium, checks that every chart draws, and compares a number with the marts.

It does so for the whole chain, and again with the Store filter set. Then it does a buyer's tasks.
"""

import csv
import shutil
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import serve
import yaml
from marts import first_value
from playwright.sync_api import Locator, Page, sync_playwright

PICTURES = Path("target/dashboards")
WAIT_MS = 120_000
OPTIONS = ".ant-select-item-option:visible"
#: The tiles with a title or a figure that does not fit, or that has shrunk below 12 px.
CUT_TILES = """() => [...document.querySelectorAll(".chart-slice:has(.header-line)")]
    .filter((tile) => [...tile.querySelectorAll(".header-title *, .header-line, .subtitle-line")].some((text) =>
        text.scrollWidth > text.clientWidth + 1 && text.clientWidth
        || parseFloat(getComputedStyle(text).fontSize) < 12))
    .map((tile) => tile.innerText)"""
UNEXPLAINED = """() => [...document.querySelectorAll(".dashboard-chart:has(.ant-empty)")]
    .filter((chart) => !getComputedStyle(chart, "::before").content.includes("Empty"))
    .map((chart) => chart.closest(".chart-slice").innerText)"""
#: For each dashboard: the first number on it, the mart that it comes from, and how it is written.
FIRST_NUMBERS = {
    "forecast": ("sum(forecast)", "marts.fct_forecasts where horizon = 1", "{:,.0f}"),
    "accuracy": (
        "sum(abs(forecast - actual)) / sum(abs(actual))",
        "marts.fct_backtests where forecaster = 'ensemble'",
        "{:.1%}",
    ),
    "money": (
        "sum(on_hand * case when (select count(unit_cost) from marts.fct_stock_health) > 0 then unit_cost else 1 end)",
        "marts.fct_stock_health where true",
        "{:,.0f}",
    ),
    "orders": (
        "coalesce(sum(quantity), case when max(is_known) = 1 then 0 end)",
        """(
            select destination as store_id, order_units as quantity, 0 as is_known from marts.fct_supplier_orders
            where status = 'to_send'
            union all
            select store_id, null, 1 from marts.fct_order_recommendations where order_quantity is not null
        ) as lines where true""",
        "{:,.0f}",
    ),
}


def filtered_to(store: str) -> str:
    """The part of an address that sets the Store filter, in Superset's Rison notation."""
    value = "!('" + store.replace("!", "!!").replace("'", "!'") + "')"
    state = f"extraFormData:(filters:!((col:store,op:IN,val:{value}))),filterState:(value:{value})"
    return "?native_filters=" + quote(f"(NATIVE_FILTER-store:(id:NATIVE_FILTER-store,{state}))")


def tooltips(page: Page) -> Iterator[str]:
    for plot in page.locator(".chart-slice canvas").all():
        plot.hover(position={"x": plot.bounding_box()["width"] * 0.9, "y": 150})
        page.wait_for_timeout(1_000)
        yield " ".join(page.locator(".echarts-tooltip:visible").all_inner_texts())


def show(page: Page, slug: str, store: str | None, given) -> int:
    """Returns the number of charts that it should have."""
    layout = yaml.safe_load((serve.HERE / f"bundle/dashboards/{slug}.yaml").read_text())["position"]
    count = sum(name.startswith("CHART-") for name in layout)
    page.goto(
        f"http://127.0.0.1:{given.port}/superset/dashboard/{slug}/{filtered_to(store) if store else ''}"
    )
    page.wait_for_function(
        f"document.querySelectorAll('.chart-slice').length == {count} && !document.querySelector('.loading')"
        " && document.querySelector('.header-line, [role=alert]')",
        timeout=WAIT_MS,
    )
    page.wait_for_timeout(4_000)  # the charts' animations
    return count


def faults_of(page: Page, slug: str, store: str | None, given) -> list[str]:
    count = show(page, slug, store, given)
    page.screenshot(path=PICTURES / f"{slug}{'_filtered' if store else ''}.png")
    faults = [alert.inner_text() for alert in page.locator("[role=alert]").all()]
    drawn = (
        page.locator(".chart-slice")
        .filter(has=page.locator("canvas, table, .header-line, .ant-empty"))
        .count()
    )
    if drawn != count:
        faults.append(f"only {drawn} of {count} charts were drawn")
    number, rows, style = FIRST_NUMBERS[slug]
    query = f"select {number} from {rows}"
    if store:
        query += " and store_id = '" + store.replace("'", "''") + "'"
    shown, value = page.locator(".header-line").first.inner_text(), first_value(query, given)
    expected = "No data" if value is None else style.format(value)
    if shown != expected and not (value is None and shown.startswith(expected)):
        faults.append(f"it shows {shown}, and the mart has {expected}")
    faults += [
        f"a tooltip adds up {text!r}" for text in tooltips(page) if "Total" in text or not text
    ]
    faults += [f"the tile {text!r} is cut off" for text in page.evaluate(CUT_TILES)]
    faults += [f"{text!r} is empty, and does not say why" for text in page.evaluate(UNEXPLAINED)]
    if store is None:
        faults += faults_of_paging(page, slug)
    verdict = "; ".join(faults) or f"{count} charts drawn, and {expected} as in the mart"
    print(f"{slug}, {store or 'all stores'}: {verdict}", flush=True)
    return faults


def open_filter(page: Page, name: str) -> None:
    page.locator(
        ".ant-select", has=page.locator(f"input[aria-label='NATIVE_FILTER-{name}']")
    ).click()
    page.wait_for_timeout(1_000)


def choose(page: Page, name: str, value: str) -> None:
    open_filter(page, name)
    page.keyboard.type(value)
    page.locator(OPTIONS).get_by_text(value, exact=True).click()
    page.keyboard.press("Escape")
    page.wait_for_timeout(3_000)  # the other filters are narrowed


def apply_filters(page: Page) -> None:
    page.get_by_role("button", name="Apply filters").click()
    page.wait_for_timeout(2_000)
    page.wait_for_function("!document.querySelector('.loading')")


def download(page: Page, title: str) -> list[dict[str, str]]:
    page.locator(".chart-slice", has_text=title).get_by_role("button", name="More Options").click()
    page.get_by_role("menuitem", name="Download").first.hover()
    with page.expect_download() as started:
        page.get_by_role("menuitem", name="Export to .CSV").click()
    with open(started.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def faults_of_buying(page: Page, given) -> Iterator[str]:
    """Downloads every line and one supplier's, sorts by risk, and sees that no two filters can clash."""
    title, purchases = "What to order from suppliers", "from marts.fct_supplier_orders"
    supplier = first_value(f"select min(supplier) {purchases} where line_count > 0", given)
    if supplier is None:
        return
    show(page, "orders", None, given)
    lines = download(page, title)
    if len(lines) != first_value(f"select sum(line_count) {purchases}", given):
        yield f"the download has only {len(lines)} lines"
    if any(len(line["Value"].partition(".")[2]) > 2 for line in lines):
        yield "the download has unrounded money"
    if any(line["Order"].endswith(".0") or ".00" in line["Order"] for line in lines):
        yield "the download writes whole numbers with decimals"

    table = page.locator(".chart-slice", has_text=title)
    table.get_by_text("Risk", exact=True).first.click()
    page.wait_for_timeout(4_000)
    risks = [
        float(text.rstrip("%")) for text in table.locator("tbody td:last-child").all_inner_texts()
    ]
    if risks not in (sorted(risks), sorted(risks, reverse=True)) or not risks:
        yield "the orders are not sorted by risk"

    own = [line for line in lines if line["Supplier"] == supplier]
    choose(page, "supplier", supplier)
    apply_filters(page)
    if sorted(map(str, download(page, title))) != sorted(map(str, own)):
        yield f"the download for {supplier} is not its own {len(own)} lines"

    show(page, "orders", None, given)
    choose(page, "series", own[0]["Series"])
    open_filter(page, "supplier")
    if (offered := page.locator(OPTIONS).all_inner_texts()) != [supplier]:
        yield f"for one series of {supplier}, the Supplier filter offers {offered}"
    print(f"orders: downloaded {len(lines)} lines, and {len(own)} for {supplier}", flush=True)


def every_row(table: Locator) -> list[str]:
    """From the last page back, so that it ends on the first."""
    links, found = table.locator(".dt-pagination a"), []
    for link in reversed(links.all()):
        link.click()
        found += table.locator("tbody tr").all_inner_texts()
    return sorted(found)


def faults_of_paging(page: Page, slug: str) -> Iterator[str]:
    """Sorts each table of a few pages by its last column, reads every page, and searches for the end of a name."""
    paged = page.locator(".chart-slice:has(.dt-pagination):not(:has(.dt-pagination-ellipsis))")
    for title in paged.locator(".header-title").all_inner_texts():
        table = page.locator(".chart-slice", has_text=title)
        before = every_row(table)
        table.locator("th:visible").last.click()
        if every_row(table) != before:
            yield f"sorting {title!r} changes its lines"
        end = table.locator("tbody td").first.inner_text().rpartition(" / ")[2]
        table.locator(".dt-global-filter input").fill(end)
        page.wait_for_timeout(1_500)
        if end not in " ".join(table.locator("tbody").all_inner_texts()):
            yield f"{title!r} does not find {end!r}"
        print(f"{slug}: sorted and searched {title!r}, with {len(before)} lines", flush=True)


def faults_of_levels(page: Page, given) -> Iterator[str]:
    """Filters to one total of the first of the total_levels."""
    name = "level || ': ' || member"
    total = first_value(f"select min({name}) from marts.dim_series_levels where place = 1", given)
    if total is None:
        return
    show(page, "forecast", None, given)
    choose(page, "level_1", total)
    apply_filters(page)
    page.wait_for_timeout(4_000)
    page.screenshot(path=PICTURES / "forecast_level.png")
    quoted = total.replace("'", "''")
    expected = first_value(
        f"select sum(forecast) from marts.fct_forecast_totals where horizon = 1 and {name} = '{quoted}'",
        given,
    )
    if (shown := page.locator(".header-line").first.inner_text()) != f"{expected:,.0f}":
        yield f"for {total} it shows {shown}, and the mart has {expected:,.0f}"
    print(f"forecast, {total}: {shown}", flush=True)


def main() -> int:
    given = serve.options(__doc__)
    listener = serve.listening_on(given.port)
    app, password = serve.prepared(given)
    threading.Thread(target=serve.server_for(app, listener).serve_forever, daemon=True).start()
    PICTURES.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        # Should a page ever ask for another host, the check fails, and the host is not reached.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[offline, "--no-proxy-server"]
        )
        page = browser.new_page(viewport={"width": 1024, "height": 4200})
        failed = []
        page.on("requestfailed", lambda request: failed.append(request))
        page.set_default_timeout(WAIT_MS)
        page.goto(f"http://127.0.0.1:{given.port}/login/?next=/health")
        page.fill("#username", serve.user_of(given.port))
        page.fill("#password", password)
        with page.expect_navigation():
            page.press("#password", "Enter")
        stores = dict.fromkeys(
            [None, first_value("select min(store_id) from marts.dim_series", given)]
        )
        faults = [
            fault
            for slug in FIRST_NUMBERS
            for store in stores
            for fault in faults_of(page, slug, store, given)
        ]
        of_tasks = [*faults_of_buying(page, given), *faults_of_levels(page, given)]
        of_tasks += [
            f"it asked for {each.url}" for each in failed if "NAME_NOT_RESOLVED" in each.failure
        ]
        page.emulate_media(color_scheme="dark")
        show(page, "forecast", None, given)
        page.screenshot(path=PICTURES / "forecast_dark.png")
    print(*of_tasks, sep="\n")
    return bool(faults or of_tasks)


if __name__ == "__main__":
    sys.exit(main())
