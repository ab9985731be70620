"""Opens a report in Chromium, which can reach no host."""

import re
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
#: The ends of figures that lie past the screen's edge, or are cut off by their cell.
CUT_OFF = """() => [...document.querySelectorAll("td, p, a, h2")]
    .filter((each) => each.checkVisibility() && each.getBoundingClientRect().right > innerWidth + 1)
    .map((each) => each.textContent)"""


@contextmanager
def opened(path, **device):
    """Any script error, or request for anything but the file, fails the test."""
    if BROWSER is None:
        pytest.skip("needs Chromium or Chrome on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=BROWSER, args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )
        page, faults = browser.new_page(**device), []
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on(
            "request",
            lambda sent: sent.url.startswith(("file:", "data:")) or faults.append(sent.url),
        )
        page.goto(path.as_uri())
        yield page
        assert faults == []


def go_to(page, title):
    link = page.get_by_role("navigation").get_by_role("link", name=title, exact=True)
    link.click()
    page.locator("nav a[aria-current]", has_text=title).wait_for()


def open_series(page, typed):
    go_to(page, "Series")
    page.get_by_label("Find a series").fill(typed)
    page.keyboard.press("Enter")
    page.wait_for_function("document.getElementById('search').value === ''")
    return page.locator("#series h2").first.inner_text()


def cells(table, part="tbody"):
    return table.evaluate(
        f"""(table) => [...table.querySelectorAll("{part} tr")]
        .map((row) => [...row.cells].map((cell) => cell.textContent))"""
    )


def read_every_page(path):
    """On a phone, with the biggest series too. Returns each page's text by its title."""
    texts = {}
    with opened(path, **PHONE) as page:
        for title in page.get_by_role("navigation").get_by_role("link").all_inner_texts():
            go_to(page, title)
            if title == "Series":
                page.locator("#matches a").first.click()
                page.locator("#series h2").first.wait_for()
            assert page.evaluate(CUT_OFF) == [], title
            texts[title] = page.get_by_role("main").inner_text()
            assert not {"undefined", "NaN"} & set(texts[title].split()), title
            assert not {"None", "null"} & set(re.split("[\t\n]", texts[title])), title
            charts = page.locator(".page:not([hidden]) .js-plotly-plot")
            assert (
                charts.count()
                == page.locator(".page:not([hidden]) :has(> .js-plotly-plot):has(table)").count()
            )
    return texts
