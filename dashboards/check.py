"""Opens each dashboard in Chromium, checks that every chart draws, and compares a number with the marts.

It does so for the whole chain, and again with the Store filter set.
"""

import os
import shutil
import sys
import threading
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

import duckdb
import psycopg2
import serve
import yaml
from playwright.sync_api import Page, sync_playwright

PICTURES = Path("target/dashboards")
WAIT_MS = 180_000
#: For each dashboard: the first number on it, the mart that it comes from, and how it is written.
FIRST_NUMBERS = {
    "forecast": ("sum(forecast)", "marts.fct_forecasts where true", "{:,.0f}"),
    "accuracy": (
        "sum(abs(forecast - actual)) / sum(abs(actual))",
        "marts.fct_backtests where forecaster = 'ensemble'",
        "{:.1%}",
    ),
    "orders": (
        "coalesce(sum(order_quantity), 0)",
        "marts.fct_order_recommendations where true",
        "{:,.0f}",
    ),
}


def from_marts(query: str, given):
    if given.connection:
        connection = psycopg2.connect(os.environ[given.connection])
        query = query.replace(" marts.", f' "{given.schema}".')
    else:
        connection = duckdb.connect()
        connection.execute(
            f"attach '{given.published / 'shelfcast.duckdb'}' as checked (read_only)"
        )
        query = query.replace(" marts.", " checked.marts.")
    with closing(connection):
        cursor = connection.cursor()
        cursor.execute(query)
        return cursor.fetchall()[0][0]


def filtered_to(store: str) -> str:
    """The part of an address that sets the Store filter, in Superset's Rison notation."""
    value = "!('" + store.replace("!", "!!").replace("'", "!'") + "')"
    state = f"extraFormData:(filters:!((col:store,op:IN,val:{value}))),filterState:(value:{value})"
    return "?native_filters=" + quote(f"(NATIVE_FILTER-store:(id:NATIVE_FILTER-store,{state}))")


def faults_of(page: Page, slug: str, store: str | None, given) -> list[str]:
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
    shown, expected = (
        page.locator(".header-line").all_inner_texts()[:1],
        style.format(from_marts(query, given)),
    )
    if shown != [expected]:
        faults.append(f"it shows {shown}, and the mart has {expected}")
    verdict = "; ".join(faults) or f"{count} charts drawn, and {expected} as in the mart"
    print(f"{slug}, {store or 'all stores'}: {verdict}", flush=True)
    return faults


def main() -> int:
    given = serve.options(__doc__)
    app, password = serve.prepared(given)
    threading.Thread(target=serve.server_for(app, given.port).serve_forever, daemon=True).start()
    PICTURES.mkdir(parents=True, exist_ok=True)
    with sync_playwright() as playwright:
        # Superset's pages fetch a tracking pixel, so no other host can be looked up.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[offline, "--no-proxy-server"]
        )
        page = browser.new_page(viewport={"width": 1500, "height": 1400})
        page.set_default_timeout(WAIT_MS)
        page.goto(f"http://127.0.0.1:{given.port}/login/?next=/health")
        page.fill("#username", serve.USER)
        page.fill("#password", password)
        with page.expect_navigation():
            page.press("#password", "Enter")
        stores = dict.fromkeys(
            [None, from_marts("select min(store_id) from marts.dim_series", given)]
        )
        faults = [
            fault
            for slug in FIRST_NUMBERS
            for store in stores
            for fault in faults_of(page, slug, store, given)
        ]
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
